#include "Cli/Commands.h"
#include "Cli/Destinations.h"
#include "Demo/DemoLoop.h"
#include "Formats/System/Text.h"

namespace lapse::cli {

ExitStatus runCommand(const DemoOptions& options, Console& console) {
    constexpr int rateHz = 48000; // every container holds this rate
    const Container container = containerForOutput(options.output, {});
    const demo::DemoLoop loop = demo::makeDemoLoop(rateHz);

    AudioInfo info;
    info.sampleRateHz = rateHz;
    info.channels = 2;
    info.sampleCount = std::ssize(loop.left);
    info.sampleFormat = isLossy(container) ? std::nullopt : std::optional(SampleFormat::int24);
    info.metadata.tags["TITLE"] = {"Lapse demo loop"};

    ProtectedFiles none;
    OutputFile output(options.output, none);
    const auto writer = makeWriter(container, output.file(), info);
    std::vector<float> block;
    for (std::size_t place = 0; place < loop.left.size(); ++place) {
        block.insert(block.end(), {loop.left[place], loop.right[place]});
        if (block.size() == 4096 || place + 1 == loop.left.size()) {
            writer->write(block);
            block.clear();
        }
    }
    writer->finish();
    output.commit();
    console.note(options.output + ": four bars at " + shortNumber(loop.beatsPerMinute) + " BPM");
    return success;
}

} // namespace lapse::cli
