// lapse-classic-vocoder FILE own|long SPEED TAPS|exact OUTPUT
// The paper's application (section V-E), for table_two.py. Stretches mono AAC-LC into raw 32-bit floats, and
// prints the share of the DFT frames that were converted directly. `own` takes the file's MDCT frames, and
// `long` the same audio in long KBD frames, which is the only kind that the paper treats.

#include "AacFrames.h"
#include "ClassicVocoder.h"
#include "Conversion/DirectMethod.h"
#include "Conversion/PlainMethod.h"
#include "Engine/Require.h"
#include "Engine/Tape/CodedFrames.h"
#include "Recording.h"

#include <lapse/Settings.h>

#include <fstream>
#include <iostream>

namespace lapse::reproduction {
namespace {

/// As in the product: direct, but for the frames that meet short blocks. Without `taps` all are exact.
class MixedMethod final : public conversion::Method {
public:
    MixedMethod(int frameSize, std::optional<int> taps) : plain_(1, frameSize) {
        if (taps)
            direct_.emplace(frameSize, 1, *taps);
    }

    void convert(const transform::FrameRing& ring, const conversion::Request& request,
                 transform::Spectrum& spectrum) override {
        ++frames_;
        if (direct_ && !engine::meetsAbruptSlope(ring, request.startSample)) {
            direct_->convert(ring, request, spectrum);
            ++directFrames_;
        } else {
            plain_.convert(ring, request, spectrum);
        }
    }

    [[nodiscard]] double directShare() const { return static_cast<double>(directFrames_) / frames_; }

private:
    std::optional<conversion::DirectMethod> direct_;
    conversion::PlainMethod plain_;
    int frames_ = 0, directFrames_ = 0;
};

transform::FrameRing importWhole(formats::InputFile& file) {
    const std::int64_t samples = file.countSamples();
    AacFrames frames(file);
    if (frames.info().channels != 1)
        throw std::invalid_argument(file.name() + " is not mono");
    const int size = frames.source().frameSize();
    transform::FrameRing ring;
    ring.prepare(1, size, (samples + frames.source().delaySamples()) / size + 4, engine::codedSlopes(size));
    engine::FrameImporter importer(size);
    for (auto frame = frames.next(); !frame.empty(); frame = frames.next())
        importer.append(frame.front(), ring);
    return ring;
}

void stretchFile(const std::vector<std::string>& words) {
    if (words.size() != 5 || (words[1] != "own" && words[1] != "long"))
        throw std::invalid_argument("it takes FILE own|long SPEED TAPS|exact OUTPUT");
    const double speed = std::stod(words[2]);
    engine::requireWithin("the speed", speed, 1 / limits::maxTimeRatio, 1 / limits::minTimeRatio);
    const auto taps = words[3] == "exact" ? std::nullopt : std::optional(std::stoi(words[3]));
    engine::requireWithin("the number of taps", taps.value_or(1), 1, limits::maxTaps);

    formats::InputFile file(words[0]);
    transform::FrameRing ring = importWhole(file);
    const int size = ring.frameSize();
    if (words[1] == "long")
        ring = record(playBack(ring), size, MdctWindow::kbd);
    MixedMethod method(size, taps);
    const std::vector<float> audio = classicVocoder(ring, method, makeWindow(DftWindow::hann, size), speed);

    std::ofstream output(words[4], std::ios::binary);
    output.write(reinterpret_cast<const char*>(audio.data()), std::ssize(std::as_bytes(std::span(audio))));
    if (!output.flush())
        throw std::runtime_error(words[4] + " cannot be written");
    std::cout << method.directShare() << '\n';
}

} // namespace
} // namespace lapse::reproduction

int main(int argc, char** argv) try {
    lapse::reproduction::stretchFile({argv + 1, argv + argc});
    return 0;
} catch (const std::exception& error) {
    std::cerr << "lapse-classic-vocoder: " << error.what() << '\n';
    return 1;
}
