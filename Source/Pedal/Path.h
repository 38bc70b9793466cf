#pragma once

#include "Pedal/Controls.h"

#include <lapse/Realtime.h>

#include <vector>

namespace lapse::pedal {

inline constexpr int maxChannels = 2;

/// The controls are read this often, counted from the first sample, so that the block size changes nothing.
inline constexpr int tickSamples = 16;

/// Up to a tick of audio.
using Piece = std::array<std::array<float, tickSamples>, maxChannels>;

/// The way through one quality: its shifter, and the dry signal delayed to match.
class Path {
public:
    explicit Path(const StreamSettings& settings);

    void reset();
    void follow(const Controls& controls, double bendSemitones);

    /// Fills that many samples of `dry` and `wet`.
    void process(const Piece& input, int samples);

    [[nodiscard]] int latencySamples() const { return shifter_.latencySamples(); }

    Piece dry{}, wet{};

private:
    Shifter shifter_;
    std::vector<std::vector<float>> delays_; ///< one for each channel
    int delaySlot_ = 0;
};

} // namespace lapse::pedal
