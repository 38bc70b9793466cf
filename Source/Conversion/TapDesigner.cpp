#include "Conversion/TapDesigner.h"

#include <algorithm>

namespace lapse::conversion {

TapDesigner::TapDesigner(int frameSize)
    : mdct_(frameSize), blocks_(3 * frameSize), frames_(filterCount * frameSize) {
    for (auto& filter : filters_)
        filter.resize(frameSize);
    for (auto& energies : energies_)
        energies.reserve(frameSize);
}

// (24) says that the taps are (MDCT - j MDST) / 2 of the DFT window itself. The MDST of a frame is
// -(-1)^l times the MDCT of the frame reversed.
const Filters& TapDesigner::design(const BlockSlopes& slopes, std::span<const float> dftWindow,
                                   int offsetSamples) {
    const int size = mdct_.frameSize();
    std::ranges::fill(blocks_, 0.0F);
    std::ranges::copy(dftWindow, blocks_.begin() + offsetSamples);
    transformBlocks(slopes);
    for (int filter = 0; filter < filterCount; ++filter)
        for (int l = 0; l < size; ++l)
            filters_[filter][l].real(frames_[filter * size + l] / 2);

    std::ranges::reverse(blocks_);
    transformBlocks({slopes[2], slopes[1], slopes[0]});
    for (int filter = 0; filter < filterCount; ++filter)
        for (int l = 0; l < size; ++l)
            filters_[filter][l].imag(frames_[(filterCount - 1 - filter) * size + l] *
                                     (l % 2 == 0 ? 0.5F : -0.5F));

    const bool onGrid = offsetSamples == 0;
    for (int l = 0; onGrid && l < size; ++l) {
        const std::complex<float> previous = filters_[0][l], next = filters_[2][l];
        filters_[0][l] = next + previous;
        filters_[2][l] = next - previous;
    }
    for (int filter = 0; filter < filterCount; ++filter) {
        energies_[filter].resize(onGrid && filter == filterCount - 1 ? 0 : size);
        for (int l = 0; l < std::ssize(energies_[filter]); ++l) {
            const std::complex<float> tap = filters_[filter][l];
            energies_[filter][l] = tap.real() * tap.real() + tap.imag() * tap.imag();
        }
    }
    return filters_;
}

void TapDesigner::transformBlocks(const BlockSlopes& slopes) {
    const int size = mdct_.frameSize();
    std::ranges::fill(frames_, 0.0F);
    for (int block = 0; block < std::ssize(slopes); ++block)
        mdct_.fold(&blocks_[block * size], slopes[block], &frames_[block * size],
                   &frames_[(block + 1) * size + size / 2]);
    for (int frame = 0; frame < filterCount; ++frame)
        mdct_.transform(&frames_[frame * size], &frames_[frame * size]);
}

} // namespace lapse::conversion
