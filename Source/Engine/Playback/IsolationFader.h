#pragma once

#include "Vocoder/Analysis/IsolationBlend.h"

#include <cmath>
#include <optional>

namespace lapse::engine {

/// Crossfades from one isolation to the next, since the shortest grains overlap too little to hide a step.
/// One that comes during a fade waits for its end.
class IsolationFader {
public:
    void prepare(double sampleRateHz) { fadeSamples_ = fadeSeconds * sampleRateHz; }

    /// The first frame after this has the wanted isolation at once.
    void reset() { startSample_.reset(); }

    /// An edge that is no number is open, and an unknown part is both sides.
    void moveTo(const Isolation& isolation) {
        wanted_ = isolation;
        if (std::isnan(wanted_.lowHz))
            wanted_.lowHz = Isolation{}.lowHz;
        if (std::isnan(wanted_.highHz))
            wanted_.highHz = Isolation{}.highHz;
        if (wanted_.part > Part::sides)
            wanted_.part = Part::both;
    }

    /// `outputSample` must not go back.
    const vocoder::IsolationBlend& at(std::int64_t outputSample) {
        if (!startSample_) {
            blend_ = {wanted_, wanted_};
            startSample_ = outputSample;
        }
        const double place = static_cast<double>(outputSample - *startSample_) / fadeSamples_;
        if (blend_.share < 1 && place < 1) {
            blend_.share = static_cast<float>(place * place * (3 - 2 * place));
        } else {
            blend_ = {blend_.to, wanted_, wanted_ == blend_.to ? 1.0F : 0.0F};
            startSample_ = outputSample;
        }
        return blend_;
    }

private:
    static constexpr double fadeSeconds = 0.03;

    double fadeSamples_ = 1;
    Isolation wanted_;
    vocoder::IsolationBlend blend_;
    std::optional<std::int64_t> startSample_;
};

} // namespace lapse::engine
