#pragma once

#include <array>

namespace lapse::engine {

/// A voice's level and pan, which move in straight lines so that they do not click. In stereo, panning moves
/// the far side's sound across, so nothing is lost, and a centred sound keeps its power.
class Fader {
public:
    Fader(int channels, double sampleRateHz);

    void moveTo(float gain, float pan);
    void jumpTo(float gain, float pan);

    [[nodiscard]] bool isSilent() const { return samplesLeft_ == 0 && gain_ == 0; }
    [[nodiscard]] bool changesNothing() const { return samplesLeft_ == 0 && gain_ == 1 && pan_ == 0; }

    /// Adds `input` to `output[channel][offset...]`.
    void add(const float* const* input, float* const* output, int offset, int samples);

private:
    struct Line {
        float end = 0, step = 0;

        [[nodiscard]] float before(int samples) const { return end - step * static_cast<float>(samples); }
    };

    void addLine(const Line& line, const float* input, float* output, int samples) const;

    int channels_, rampSamples_;
    int samplesLeft_ = 0;
    float gain_ = 0, pan_ = 0;
    std::array<Line, 2> own_, crossed_; ///< into the left side and the right; other layouts have no sides
};

} // namespace lapse::engine
