#pragma once

#include "Vocoder/Envelope.h"
#include "Vocoder/PhaseTracker.h"

namespace lapse::vocoder {

/// Moves the spectral envelope without moving the partials: each peak's region gets one gain.
class Formants {
public:
    void prepare(int frameSize, double sampleRateHz, const FrameTraits& traits);

    /// Scales `gains` so that the envelope's frequencies are multiplied by `ratio`, at equal power.
    void move(const PhaseTracker& frame, double ratio, std::span<float> gains);

private:
    const PeakTrack& peaksOfAll(const PhaseTracker& frame);
    void lowerLonePeaks();

    float binHz_ = 0;
    std::optional<PeakTrack> mix_; ///< of all channels, since envelopes of their own would move the image
    std::vector<int> peakBins_;
    std::vector<LevelPoint> peaks_;
    Envelope envelope_;
    std::vector<float> loneness_, peakGains_, peakShares_;
};

} // namespace lapse::vocoder
