#include "Conversion/PlainMethod.h"

#include <algorithm>

namespace lapse::conversion {

PlainMethod::PlainMethod(int channels, int frameSize, transform::Planning planning,
                         transform::InstructionSet set)
    : kernels_(transform::kernelsFor<transform::TransformKernels>(set)),
      synthesiser_(channels, frameSize, planning, set), fft_(frameSize, planning, set),
      allBins_(frameSize + 1) {}

void PlainMethod::convert(const transform::FrameRing& ring, const Request& request,
                          transform::Spectrum& spectrum) {
    const int size = ring.frameSize();
    std::int64_t block = transform::blockOf(request.startSample, size);
    auto skipped = static_cast<int>(request.startSample - block * size);
    for (int done = 0; done < 2 * size; ++block, skipped = 0) {
        const int count = std::min(size - skipped, 2 * size - done);
        kernels_.multiply(synthesiser_.block(ring, request.channel, block) + skipped,
                          request.window.data() + done, fft_.input().data() + done, count);
        done += count;
    }
    const auto [first, end] = request.bins;
    if (end - first == size + 1) {
        fft_.forward(spectrum);
        return;
    }
    fft_.forward(allBins_);
    std::copy_n(allBins_.real.begin() + first, end - first, spectrum.real.begin() + first);
    std::copy_n(allBins_.imag.begin() + first, end - first, spectrum.imag.begin() + first);
}

} // namespace lapse::conversion
