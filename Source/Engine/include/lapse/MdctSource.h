#pragma once

#include <lapse/Windows.h>

#include <cstddef>
#include <span>

namespace lapse {

/// AAC's window sequences. Short blocks have M/8 coefficients and lie in the middle of their frame.
enum class BlockSequence : std::uint8_t { onlyLong, longStart, eightShort, longStop };

/// One channel of frame t, which covers samples [tM, tM + 2M).
struct MdctFrame {
    /// Room for M coefficients, or for eight short blocks in turn. A block of m coefficients is
    /// X(l) = sqrt(2/m) sum_n w(n) x(n) cos(pi/m (n + 1/2 + m/2)(l + 1/2)), with full scale at 1.
    std::span<float> coefficients;
    BlockSequence sequence = BlockSequence::onlyLong;

    /// Of every overlap but the first, which has the shape of the frame before, or `sine` at the start.
    /// As in AAC, `kbd` means alpha 6 between short blocks.
    MdctWindow shape = MdctWindow::sine;
};

/// A decoder that stops before its inverse transform.
class MdctSource {
public:
    virtual ~MdctSource() = default;

    /// M: a multiple of 32 from 256 to 8192.
    [[nodiscard]] virtual int frameSize() const = 0;

    /// The samples at the start that are the encoder's and not the audio's.
    [[nodiscard]] virtual std::int64_t delaySamples() const = 0;

    /// Fills the next frame of each channel, and returns the number of samples that it completes: M, or
    /// fewer if it is the last. Zero means that there was no frame left.
    virtual std::size_t readFrame(std::span<MdctFrame> channels) = 0;
};

} // namespace lapse
