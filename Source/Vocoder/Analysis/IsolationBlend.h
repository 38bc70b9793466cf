#pragma once

#include <lapse/Settings.h>

namespace lapse::vocoder {

/// A moment in the crossfade from one isolation to the next.
struct IsolationBlend {
    Isolation from, to;
    float share = 1; ///< of `to`

    [[nodiscard]] bool uses(Part part) const { return from.part == part || to.part == part; }
    [[nodiscard]] bool needsCentre() const { return uses(Part::middle) || uses(Part::sides); }

    bool operator==(const IsolationBlend&) const = default;
};

} // namespace lapse::vocoder
