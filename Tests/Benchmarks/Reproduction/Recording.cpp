#include "Recording.h"

#include "Conversion/PlainMethod.h"
#include "Transform/Analyser.h"

#include <cmath>

namespace lapse::reproduction {

transform::FrameRing record(std::span<const float> audio, int frameSize, MdctWindow window) {
    const std::vector<float> silence(4 * frameSize);
    transform::FrameRing frames;
    frames.prepare(1, frameSize, std::ssize(audio) / frameSize + 4, transform::standardSlopes(frameSize));
    transform::Analyser analyser(1, frameSize);
    for (const std::span<const float> part : {audio, std::span(silence)})
        analyser.process(std::array{part.data()}.data(), static_cast<int>(part.size()),
                         static_cast<transform::SlopeId>(window), frames);
    return frames;
}

std::vector<float> playBack(const transform::FrameRing& frames) {
    transform::Synthesiser synthesiser(1, frames.frameSize());
    std::vector<float> audio;
    for (std::int64_t block = 0; block < frames.endFrame(); ++block) {
        const float* samples = synthesiser.block(frames, 0, block);
        audio.insert(audio.end(), samples, samples + frames.frameSize());
    }
    return audio;
}

std::int64_t dftFrameCount(const transform::FrameRing& frames) {
    return frames.endFrame() - 2;
}

double conversionSnrDb(const transform::FrameRing& frames, conversion::Method& method,
                       std::span<const float> dftWindow, int offsetSamples) {
    const int size = frames.frameSize();
    conversion::PlainMethod plain(1, size);
    transform::Spectrum converted(size + 1), exact(size + 1);
    double signal = 0, error = 0;
    for (std::int64_t block = 0; block < dftFrameCount(frames); ++block) {
        const conversion::Request request{0, block * size + offsetSamples, dftWindow, {0, size + 1}};
        method.convert(frames, request, converted);
        plain.convert(frames, request, exact);
        for (int k = 0; k <= size; ++k) {
            const std::complex<double> bin(exact.real[k], exact.imag[k]);
            signal += std::norm(bin);
            error += std::norm(bin - std::complex<double>(converted.real[k], converted.imag[k]));
        }
    }
    return 10 * std::log10(signal / error);
}

} // namespace lapse::reproduction
