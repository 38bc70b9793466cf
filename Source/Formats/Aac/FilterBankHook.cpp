#include "Formats/Aac/FilterBankHook.h"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <numeric>

namespace lapse::formats {
namespace {

thread_local FilterBankHook* currentHook = nullptr;

// 12 dB above a full-scale square wave.
constexpr float highestMeanSquare = 16;

} // namespace

FilterBankHook::FilterBankHook(std::span<MdctFrame> frames) : frames_(frames) {
    currentHook = this;
}

FilterBankHook::~FilterBankHook() {
    currentHook = nullptr;
}

bool FilterBankHook::take(std::span<float> coefficients, int sequence, bool isKbd) {
    frameSize = coefficients.size();
    const auto blocks = static_cast<BlockSequence>(sequence);
    // AAC's inverse transform divides by the block size, and its full scale is 32768.
    const auto size = static_cast<float>(frameSize);
    const float scale = 1 / (32768 * std::sqrt(blocks == BlockSequence::eightShort ? size / 4 : size * 2));
    const float energy =
        std::transform_reduce(coefficients.begin(), coefficients.end(), coefficients.begin(), 0.0F);
    if (!(energy * scale * scale <= highestMeanSquare * size)) {
        sawDamage = true;
        std::ranges::fill(coefficients, 0.0F);
    }
    if (channels < frames_.size() && frames_[channels].coefficients.size() == frameSize) {
        MdctFrame& frame = frames_[channels];
        std::ranges::transform(coefficients, frame.coefficients.begin(),
                               [scale](float value) { return value * scale; });
        frame.sequence = blocks;
        frame.shape = isKbd ? MdctWindow::kbd : MdctWindow::sine;
    }
    ++channels;
    return frames_.empty();
}

} // namespace lapse::formats

std::FILE* lapseFaadStderr = stderr; // CMakeLists.txt says why

using FilterBank = void(void* bank, std::uint8_t sequence, std::uint8_t shape, std::uint8_t lastShape,
                        float* coefficients, float* samples, float* overlap, std::uint8_t objectType,
                        std::uint16_t frameSize);

// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names.
extern "C" FilterBank __real_ifilter_bank;
extern "C" void __wrap_ifilter_bank(void* bank, std::uint8_t sequence, std::uint8_t shape,
                                    std::uint8_t lastShape, float* coefficients, float* samples,
                                    float* overlap, std::uint8_t objectType, std::uint16_t frameSize) {
    using lapse::formats::currentHook;
    if (currentHook == nullptr || currentHook->take({coefficients, frameSize}, sequence, shape != 0))
        __real_ifilter_bank(bank, sequence, shape, lastShape, coefficients, samples, overlap, objectType,
                            frameSize);
}
// NOLINTEND(bugprone-reserved-identifier)
