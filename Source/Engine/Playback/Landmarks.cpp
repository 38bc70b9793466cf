#include "Engine/Playback/Landmarks.h"

#include <algorithm>
#include <limits>

namespace lapse::engine {

vocoder::OnsetPair Landmarks::around(double sample) const {
    vocoder::OnsetPair pair = onsets_.around(sample, recordedSamples_);
    while (isNearSeam(pair.previous))
        pair.previous = onsets_.around(static_cast<double>(*pair.previous - 1), recordedSamples_).previous;
    while (isNearSeam(pair.next))
        pair.next = onsets_.around(static_cast<double>(*pair.next), recordedSamples_).next;
    for (const Seam& seam : seams_) {
        if (static_cast<double>(seam.tapeSample) <= sample)
            pair.previous = std::max(pair.previous.value_or(seam.tapeSample), seam.tapeSample);
        else
            pair.next = std::min(pair.next.value_or(seam.tapeSample), seam.tapeSample);
    }
    return pair;
}

double Landmarks::shortestGap(double firstSample, double lastSample) const {
    double shortest = std::numeric_limits<double>::infinity();
    std::optional<double> last;
    for (auto next = around(firstSample).next; next && static_cast<double>(*next) < lastSample;
         next = around(*last).next) {
        if (last)
            shortest = std::min(shortest, static_cast<double>(*next) - *last);
        last = static_cast<double>(*next);
    }
    return shortest;
}

bool Landmarks::isNearSeam(std::optional<std::int64_t> sample) const {
    return sample && std::ranges::any_of(seams_, [&](const Seam& seam) {
               return std::abs(*sample - seam.tapeSample) < clearSamples_;
           });
}

} // namespace lapse::engine
