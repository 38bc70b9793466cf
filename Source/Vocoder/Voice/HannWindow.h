#pragma once

#include "Vocoder/Arrays.h"
#include "Vocoder/FramePlan.h"

#include <cassert>

namespace lapse::vocoder {

/// A Hann window whose two halves may change in length with every frame.
class HannWindow {
public:
    explicit HannWindow(int mostHalfSamples)
        : mostHalfSamples_(mostHalfSamples), values_(2 * mostHalfSamples + transform::widestLanes) {}

    /// Returns its centre. It can be read up to the most on both sides, and is zero beyond `halves`.
    const float* shaped(Halves halves) {
        assert(std::min(halves.before, halves.after) > 0 &&
               std::max(halves.before, halves.after) <= mostHalfSamples_);
        float* centre = values_.data() + mostHalfSamples_;
        if (halves != halves_) {
            std::fill(centre - halves_.before, centre - std::min(halves.before, halves_.before), 0.0F);
            kernels_->squareCosines(-halves.before, 0.25F / static_cast<float>(halves.before),
                                    centre - halves.before, halves.before);
            kernels_->squareCosines(0, 0.25F / static_cast<float>(halves.after), centre, halves.after);
            std::fill(centre + halves.after,
                      centre + std::max(halves.after + transform::widestLanes, halves_.after), 0.0F);
            halves_ = halves;
        }
        return centre;
    }

private:
    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    int mostHalfSamples_;
    Floats values_;
    Halves halves_;
};

} // namespace lapse::vocoder
