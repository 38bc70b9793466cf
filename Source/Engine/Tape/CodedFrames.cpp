#include "Engine/Tape/CodedFrames.h"

#include "Engine/Tape/Clean.h"

#include <algorithm>

namespace lapse::engine {
namespace {

constexpr int shortBlocks = 8;

transform::SlopeId slopeFor(MdctWindow shape, bool isShort) {
    return static_cast<transform::SlopeId>(static_cast<std::size_t>(shape) +
                                           (isShort ? mdctWindowNames.size() : 0));
}

int flatSamples(int frameSize) {
    return (frameSize - frameSize / shortBlocks) / 2;
}

} // namespace

std::vector<transform::Slope> codedSlopes(int frameSize) {
    std::vector<transform::Slope> slopes = transform::standardSlopes(frameSize);
    const int shortSize = frameSize / shortBlocks;
    for (const MdctWindow shape :
         {MdctWindow::kbd6, MdctWindow::kbd6, MdctWindow::sine, MdctWindow::vorbis}) {
        std::vector<float> values(frameSize, 1);
        std::fill_n(values.begin(), flatSamples(frameSize), 0.0F);
        std::copy_n(makeWindow(shape, shortSize).begin(), shortSize, values.begin() + flatSamples(frameSize));
        slopes.push_back({std::move(values), shortSize});
    }
    return slopes;
}

bool meetsAbruptSlope(const transform::FrameRing& ring, std::int64_t startSample) {
    const int size = ring.frameSize();
    const std::int64_t firstBlock = transform::blockOf(startSample, size);
    for (std::int64_t block = firstBlock; block <= firstBlock + 2; ++block) {
        const int reach = ring.slope(ring.slopeOfBlock(block)).abruptSamples / 2;
        const std::int64_t middle = block * size + size / 2;
        if (reach > 0 && middle + reach > startSample && middle - reach < startSample + 2 * size)
            return true;
    }
    return false;
}

FrameImporter::FrameImporter(int frameSize)
    : long_(frameSize), short_(frameSize / shortBlocks), samples_(2 * frameSize) {}

void FrameImporter::append(const MdctFrame& frame, transform::FrameRing& ring) {
    const bool isShort = frame.sequence == BlockSequence::eightShort;
    if (ring.endFrame() < 0) {
        std::fill_n(ring.nextFrame(0), ring.frameSize(), 0.0F);
        ring.push(slopeFor(MdctWindow::sine, isShort || frame.sequence == BlockSequence::longStop));
    }
    const transform::SlopeId closing =
        slopeFor(frame.shape, isShort || frame.sequence == BlockSequence::longStart);
    clean(frame.coefficients.data(), ring.nextFrame(0), ring.frameSize());
    if (isShort)
        mergeShortBlocks(ring.nextFrame(0),
                         ring.slope(closing).values.data() + flatSamples(ring.frameSize()));
    ring.push(closing);
}

void FrameImporter::mergeShortBlocks(float* coefficients, const float* shortSlope) {
    const int size = long_.frameSize(), shortSize = short_.frameSize(), flat = flatSamples(size);
    const auto folded = [&](int block) { return coefficients + block * shortSize; };
    for (int block = 0; block < shortBlocks; ++block)
        short_.transform(folded(block), folded(block));
    for (int block = 1; block < shortBlocks; ++block)
        short_.unfold(folded(block - 1), folded(block) + shortSize / 2, shortSlope,
                      &samples_[flat + block * shortSize]);

    // The first block's opening values and the last one's closing values stay folded. Between them
    // the long window is 1, where folding only reverses and negates.
    std::copy_n(folded(0) + shortSize / 2, shortSize / 2, samples_.begin());
    std::copy_n(folded(shortBlocks - 1), shortSize / 2, coefficients);
    std::copy_n(samples_.begin(), shortSize / 2, coefficients + size - shortSize / 2);
    for (int n = 0; n < 2 * flat; ++n)
        coefficients[shortSize / 2 + n] = -samples_[size + flat - 1 - n];
    long_.transform(coefficients, coefficients);
}

} // namespace lapse::engine
