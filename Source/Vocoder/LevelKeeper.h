#pragma once

#include "Transform/Fft.h"
#include "Transform/WindowBank.h"
#include "Vocoder/OverlapAdd.h"
#include "Vocoder/PhaseTracker.h"

#include <memory>

namespace lapse::vocoder {

/// Overlapping frames of a steady tone add in phase, but those of noise partly cancel, so a plain
/// vocoder loses noise, cymbals and reverberation. This compares, band by band, the power that went
/// into a frame with the power that came out at its place, and makes up the loss in later frames.
class LevelKeeper {
public:
    void prepare(int frameSize, double sampleRateHz);
    void reset();

    /// Notes a frame, gains included, on its way to the output.
    void expect(const Spectra& frame, std::int64_t startSample, DftWindow window);

    /// Checks the noted frames whose place in the output is finished.
    void check(const OverlapAdd& output, int channels, const transform::WindowBank& windows, bool neutral);

    [[nodiscard]] std::span<const float> gains() const { return gains_; }

private:
    struct Expectation {
        std::int64_t startSample = 0;
        DftWindow window = DftWindow::hann;
        std::vector<float> bandPowers;
    };

    void measureOutput(const OverlapAdd& output, int channels, std::span<const float> window,
                       std::int64_t startSample);
    void updateGains();

    int frameSize_ = 0;
    std::vector<int> bandEdges_;
    std::array<Expectation, 8> expectations_;
    std::int64_t notedCount_ = 0, checkedCount_ = 0, nextNotedSample_ = 0;

    std::unique_ptr<transform::RealFft> fft_;
    Floats binPowers_;
    std::vector<float> expectedPowers_, foundPowers_, bandGains_;
    Floats gains_;
};

} // namespace lapse::vocoder
