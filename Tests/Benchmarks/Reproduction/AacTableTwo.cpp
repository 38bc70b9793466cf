#include "AacStudy.h"
#include "Conversion/DirectMethod.h"
#include "Conversion/PlainMethod.h"
#include "Engine/Tape/CodedFrames.h"
#include "TableTwo.h"

#include <cstdio>

namespace lapse::reproduction {
namespace {

/// As in the product: direct, but for the frames that meet short blocks.
class MixedMethod final : public conversion::Method {
public:
    MixedMethod(int frameSize, int taps) : direct_(frameSize, 1, taps), plain_(1, frameSize) {}

    void convert(const transform::FrameRing& ring, const conversion::Request& request,
                 transform::Spectrum& spectrum) override {
        if (engine::meetsAbruptSlope(ring, request.startSample))
            plain_.convert(ring, request, spectrum);
        else
            direct_.convert(ring, request, spectrum);
    }

private:
    conversion::DirectMethod direct_;
    conversion::PlainMethod plain_;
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

/// `stretch` takes m_tot, or nothing for exact spectra.
template <typename Stretch>
void printSnrRow(const char* vocoder, double speed, Stretch stretch) {
    const std::vector<float> exact = stretch(std::nullopt);
    std::printf("| %s, %.1f |", vocoder, speed);
    for (const int taps : tableTwoTaps)
        std::printf(" %.1f |", waveformSnrDb(stretch(taps), exact));
    std::printf("\n");
}

} // namespace

void printAacTableTwo(formats::InputFile& file) {
    const transform::FrameRing ring = importWhole(file);
    const int size = ring.frameSize();
    const std::vector<float> hann = makeWindow(DftWindow::hann, size);

    std::printf("| vocoder, r; m_tot |");
    for (const int taps : tableTwoTaps)
        std::printf(" %d |", taps);
    std::printf("\n| --- |");
    for ([[maybe_unused]] const int taps : tableTwoTaps)
        std::printf(" --- |");
    std::printf("\n");

    for (const double speed : tableTwoSpeeds)
        printSnrRow("classic", speed, [&](std::optional<int> taps) {
            conversion::PlainMethod plain(1, size);
            MixedMethod mixed(size, taps.value_or(1));
            return classicVocoder(ring, taps ? static_cast<conversion::Method&>(mixed) : plain, hann, speed);
        });
    for (const double speed : tableTwoSpeeds)
        printSnrRow("Lapse's", speed, [&](std::optional<int> taps) {
            const AacFrames frames(file);
            return productVocoder(frames.source(), frames.info().sampleRateHz, taps, speed);
        });

    int direct = 0;
    for (std::int64_t block = 0; block < ring.endFrame(); ++block)
        direct += engine::meetsAbruptSlope(ring, block * size) ? 0 : 1;
    std::printf("\nOf %d DFT frames on the grid, %d are converted directly.\n",
                static_cast<int>(ring.endFrame()), direct);
}

} // namespace lapse::reproduction
