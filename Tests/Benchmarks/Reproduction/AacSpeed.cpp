// lapse-aac-bench FILE: the time from an AAC-LC bitstream to spectra, straight from its coefficients and by
// decoding and an FFT, as a Markdown table.

#include "AacFrames.h"
#include "Engine/Tape/CodedFrames.h"
#include "Engine/Tape/Track.h"

#include <chrono>
#include <cstdio>
#include <deque>

namespace lapse::reproduction {
namespace {

constexpr int timedTaps = 20, timedPasses = 15;

struct Pass {
    double seconds = std::numeric_limits<double>::infinity();
    double directShare = 0;
};

template <typename Work>
double secondsFor(Work work) {
    const auto began = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
}

Pass parseOnly(formats::InputFile& file) {
    AacFrames frames(file);
    return {secondsFor([&] {
        while (!frames.next().empty()) {
        }
    })};
}

/// The product's own path from a decoder's frames to spectra.
Pass fromCoefficients(formats::InputFile& file, int spectraPerFrame, const Tone& tone) {
    AacFrames frames(file);
    const int size = frames.source().frameSize();
    engine::FrameImporter importer(size);
    std::deque<engine::Track> tracks;
    for (int channel = 0; channel < frames.info().channels; ++channel)
        tracks.emplace_back(1, size, 4 * size, engine::codedSlopes(size));
    transform::Spectrum spectrum(size + 1);
    double spectra = 0, direct = 0;
    const double seconds = secondsFor([&] {
        for (auto frame = frames.next(); !frame.empty(); frame = frames.next()) {
            for (std::size_t channel = 0; channel < frame.size(); ++channel) {
                engine::Track& track = tracks[channel];
                importer.append(frame[channel], track.ring());
                const std::int64_t firstCentre = (track.ring().endFrame() - 2) * size;
                for (int step = 0; step < spectraPerFrame; ++step, ++spectra)
                    direct +=
                        track.convert(0, firstCentre + step * size / spectraPerFrame, tone, spectrum) ? 1 : 0;
            }
        }
    });
    return {seconds, direct / spectra};
}

/// FAAD2's samples, then a Hann window and the quickest FFT that we have.
Pass decodeThenFft(formats::InputFile& file, int size, int spectraPerFrame) {
    const auto reader = file.open();
    const int channels = reader->info().channels;
    const auto& kernels = transform::kernelsFor<transform::TransformKernels>();
    const std::vector<float> hann = makeWindow(DftWindow::hann, size);
    transform::SplitFft fft(size, transform::Planning::fastest);
    transform::Spectrum spectrum(size + 1);
    std::vector<float> interleaved(channels * size);
    std::vector<std::vector<float>> recent(channels, std::vector<float>(3 * size));
    return {secondsFor([&] {
        while (!formats::readFully(*reader, interleaved, channels).empty()) {
            for (int channel = 0; channel < channels; ++channel) {
                float* const samples = recent[channel].data();
                std::copy(samples + size, samples + 3 * size, samples);
                for (int n = 0; n < size; ++n)
                    samples[2 * size + n] = interleaved[n * channels + channel];
                for (int step = 0; step < spectraPerFrame; ++step) {
                    kernels.multiply(samples + step * size / spectraPerFrame, hann.data(), fft.input().data(),
                                     2 * size);
                    fft.forward(spectrum);
                }
            }
        }
    })};
}

// Other programs only ever add time.
void keepQuickest(Pass& best, const Pass& pass) {
    if (pass.seconds < best.seconds)
        best = pass;
}

void printAacSpeed(formats::InputFile& file) {
    const int size = AacFrames(file).source().frameSize();
    const double audioSeconds = static_cast<double>(file.countSamples()) / file.open()->info().sampleRateHz;
    const auto microseconds = [&](const Pass& pass) { return 1e6 * pass.seconds / audioSeconds; };
    std::printf("| hop | direct share | parsing alone | direct | `exact` | decode + FFT | decode + FFT over "
                "direct |\n"
                "| --- | --- | --- | --- | --- | --- | --- |\n");
    for (const int spectraPerFrame : {1, 2}) {
        Pass parsing, direct, exact, decoded;
        for (int pass = 0; pass < timedPasses; ++pass) {
            keepQuickest(parsing, parseOnly(file));
            keepQuickest(direct, fromCoefficients(file, spectraPerFrame, {.taps = timedTaps}));
            keepQuickest(exact, fromCoefficients(file, spectraPerFrame, {.exact = true}));
            keepQuickest(decoded, decodeThenFft(file, size, spectraPerFrame));
        }
        std::printf("| %d | %.2f | %.0f | %.0f | %.0f | %.0f | %.2f |\n", size / spectraPerFrame,
                    direct.directShare, microseconds(parsing), microseconds(direct), microseconds(exact),
                    microseconds(decoded), decoded.seconds / direct.seconds);
    }
    std::printf("\nTimes are microseconds for a second of audio; direct is at %d taps.\n", timedTaps);
}

} // namespace
} // namespace lapse::reproduction

int main(int argc, char** argv) try {
    if (argc != 2)
        throw std::invalid_argument("it takes one FILE");
    lapse::formats::InputFile file(argv[1]);
    lapse::reproduction::printAacSpeed(file);
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "lapse-aac-bench: %s\n", error.what());
    return 1;
}
