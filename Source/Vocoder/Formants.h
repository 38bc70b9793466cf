#pragma once

#include "Vocoder/PhaseTracker.h"

namespace lapse::vocoder {

/// Moves the spectral envelope without moving the partials. The envelope joins the peaks that are
/// not in the shadow of a louder neighbour, which in a voice leaves the harmonics.
class Formants {
public:
    void prepare(int frameSize, double sampleRateHz);

    /// Scales `gains` so that the envelope's frequencies are multiplied by `ratio`, at equal power.
    void move(const PhaseTracker& frame, double ratio, std::span<float> gains);

private:
    struct Point {
        float bin = 0;
        float levelNepers = 0;
    };

    void findPoints(const PhaseTracker& frame);
    [[nodiscard]] float levelAt(float bin, std::size_t& cursor) const;

    float shadowNepersPerBin_ = 0;
    std::vector<Point> points_;
    std::vector<float> peakGains_;
};

} // namespace lapse::vocoder
