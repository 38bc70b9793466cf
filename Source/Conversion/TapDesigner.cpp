#include "Conversion/TapDesigner.h"

#include <algorithm>

namespace lapse::conversion {

TapDesigner::TapDesigner(int frameSize)
    : mdct_(frameSize), blocks_(3 * frameSize), forwardFrames_(filterCount * frameSize),
      reversedFrames_(filterCount * frameSize) {
    for (auto& filter : taps_.filters)
        filter.reserve(frameSize);
}

// (24) says that the taps are (MDCT - j MDST) / 2 of the DFT window itself. The MDST of a frame is
// -(-1)^l times the MDCT of the frame reversed.
const Taps& TapDesigner::design(const BlockSlopes& slopes, std::span<const float> dftWindow,
                                int offsetSamples, int mostTaps) {
    const int size = mdct_.frameSize(), count = std::min(size, mostTaps);
    std::ranges::fill(blocks_, 0.0F);
    std::ranges::copy(dftWindow, blocks_.begin() + offsetSamples);
    transformBlocks(slopes, forwardFrames_.data());
    std::ranges::reverse(blocks_);
    transformBlocks({slopes[2], slopes[1], slopes[0]}, reversedFrames_.data());

    auto& filters = taps_.filters;
    for (int filter = 0; filter < filterCount; ++filter) {
        filters[filter].resize(count);
        for (int l = 0; l < count; ++l)
            filters[filter][l] = {forwardFrames_[filter * size + l] / 2,
                                  reversedFrames_[(filterCount - 1 - filter) * size + l] *
                                      (l % 2 == 0 ? 0.5F : -0.5F)};
    }

    taps_.onGrid = offsetSamples == 0;
    taps_.symmetric = taps_.onGrid && std::equal(slopes[0], slopes[0] + size, slopes[1]) &&
                      std::equal(dftWindow.begin(), dftWindow.begin() + size, dftWindow.rbegin());
    if (taps_.onGrid) {
        for (int l = 0; l < count; ++l) {
            const std::complex<float> previous = filters[0][l], next = filters[2][l];
            filters[0][l] = next + previous;
            filters[2][l] = next - previous;
        }
        filters[3].clear();
    }
    return taps_;
}

void TapDesigner::transformBlocks(const BlockSlopes& slopes, float* frames) {
    const int size = mdct_.frameSize();
    std::fill_n(frames + size / 2, size / 2, 0.0F);
    std::fill_n(frames + (filterCount - 1) * size, size / 2, 0.0F);
    for (int block = 0; block < std::ssize(slopes); ++block)
        mdct_.fold(&blocks_[block * size], slopes[block], frames + block * size,
                   frames + (block + 1) * size + size / 2);
    for (int frame = 0; frame < filterCount; ++frame)
        mdct_.transform(frames + frame * size, frames + frame * size);
}

} // namespace lapse::conversion
