#include "Conversion/PlainMethod.h"

#include <algorithm>
#include <functional>

namespace lapse::conversion {

PlainMethod::PlainMethod(int channels, int frameSize, transform::Planning planning)
    : synthesiser_(channels, frameSize, planning), fft_(2 * frameSize, planning) {}

void PlainMethod::convert(const transform::FrameRing& ring, const Request& request,
                          transform::Spectrum& spectrum) {
    const int size = ring.frameSize();
    std::int64_t block = transform::blockOf(request.startSample, size);
    auto skipped = static_cast<int>(request.startSample - block * size);
    for (int done = 0; done < 2 * size; ++block, skipped = 0) {
        const int count = std::min(size - skipped, 2 * size - done);
        const float* samples = synthesiser_.block(ring, request.channel, block) + skipped;
        std::transform(samples, samples + count, request.window.data() + done, fft_.input().data() + done,
                       std::multiplies<>());
        done += count;
    }
    fft_.run();
    const std::complex<float>* bins = fft_.output().data();
    for (int bin = request.bins.first; bin < request.bins.end; ++bin) {
        spectrum.real[bin] = bins[bin].real();
        spectrum.imag[bin] = bins[bin].imag();
    }
}

} // namespace lapse::conversion
