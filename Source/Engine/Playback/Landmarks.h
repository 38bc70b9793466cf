#pragma once

#include "Engine/Playback/ReadHead.h"
#include "Vocoder/Onsets/OnsetDetector.h"

namespace lapse::engine {

/// The places that must pass unstretched: a head's seams, and the onsets that are not close to one.
class Landmarks {
public:
    /// Knows the onsets that `recordedSamples` of the tape reveal.
    Landmarks(const vocoder::OnsetDetector& onsets, std::int64_t recordedSamples, std::span<const Seam> seams,
              int clearSamples)
        : onsets_(onsets), recordedSamples_(recordedSamples), seams_(seams), clearSamples_(clearSamples) {}

    [[nodiscard]] vocoder::OnsetPair around(double sample) const;

    [[nodiscard]] std::int64_t recordedSamples() const { return recordedSamples_; }
    [[nodiscard]] std::span<const Seam> seams() const { return seams_; }

    /// The same places, as far as less of the tape reveals them.
    [[nodiscard]] Landmarks within(std::int64_t recordedSamples) const {
        return {onsets_, recordedSamples, seams_, clearSamples_};
    }

    /// The least distance between two successive ones, of those that lie between two places.
    [[nodiscard]] double shortestGap(double firstSample, double lastSample) const;

private:
    [[nodiscard]] bool isNearSeam(std::optional<std::int64_t> sample) const;

    const vocoder::OnsetDetector& onsets_;
    std::int64_t recordedSamples_;
    std::span<const Seam> seams_;
    int clearSamples_;
};

} // namespace lapse::engine
