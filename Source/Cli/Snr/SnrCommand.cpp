#include "Cli/Commands.h"
#include "Cli/Reports.h"
#include "Cli/Snr/SnrMeter.h"
#include "Cli/Snr/SnrPlot.h"
#include "Formats/Audio/InputFile.h"

#include <set>

namespace lapse::cli {
namespace {

/// The sweep takes in the setting that the flags chose.
std::vector<SnrRow> predictedRows(const SnrOptions& options) {
    const Tone& tone = options.converter.tone;
    std::set<int> tapCounts;
    if (options.sweep)
        tapCounts = {1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 24, 32, 40, 48, 64, 96, 128};
    if (!tone.exact)
        tapCounts.insert(tone.taps);

    const AccuracyModel model = options.converter.accuracyModel();
    std::vector<SnrRow> rows;
    rows.reserve(tapCounts.size() + 1);
    for (const int taps : tapCounts)
        rows.push_back({taps, model.predict(taps), {}});
    if (tone.exact)
        rows.emplace_back();
    return rows;
}

std::string describeWindows(const ConverterOptions& converter) {
    return std::string(mdctWindowNames[static_cast<std::size_t>(converter.tone.mdctWindow)])
        .append(" to ")
        .append(dftWindowNames[static_cast<std::size_t>(converter.tone.dftWindow)])
        .append(", M = " + std::to_string(converter.snrFrameSize()));
}

} // namespace

ExitStatus runCommand(const SnrOptions& options, Console& console) {
    ProtectedFiles protectedFiles;
    protectedFiles.protectInput(options.input);
    InputFile input(options.input, true);
    const auto reader = input.open();
    std::optional<OutputFile> plot;
    if (options.svgFile)
        plot.emplace(*options.svgFile, protectedFiles);

    std::vector<SnrRow> rows = predictedRows(options);
    console.showProgress(1);
    measureSnr(*reader, options.converter.tone, options.converter.snrFrameSize(), rows,
               [&](double fraction) { console.setProgress(0, fraction); });
    console.hideProgress();
    for (const std::string& warning : reader->warnings())
        console.warning(input.name() + ": " + warning);

    if (plot) {
        plot->file().write(plotSnr(rows, "Conversion SNR of " + toName(toPath(input.name()).filename()),
                                   describeWindows(options.converter)));
        plot->commit();
    }
    if (options.svgFile != standardStream)
        printResult(options.json ? snrJson(rows, options.sweep) : snrTable(rows));
    return success;
}

} // namespace lapse::cli
