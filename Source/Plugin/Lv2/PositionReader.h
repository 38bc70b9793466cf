#pragma once

#include "Players/HostPosition.h"

#include <lv2/atom/atom.h>
#include <lv2/urid/urid.h>

namespace lapse::plugin {

/// Reads LV2's time:Position events.
class PositionReader {
public:
    PositionReader(const LV2_URID_Map& map, double sampleRateHz);

    /// Empty for an event of any other kind.
    [[nodiscard]] std::optional<players::HostReport> read(const LV2_Atom& event);

private:
    [[nodiscard]] std::optional<double> numberAt(const LV2_Atom_Object& object, LV2_URID key) const;

    double sampleRateHz_;
    double quartersPerBeat_ = 1; ///< kept, since a host may send only what has changed
    LV2_URID object_, blank_, int_, long_, float_, double_;
    LV2_URID position_, speed_, frame_, tempo_, beatUnit_, beatsPerBar_, beat_, bar_, barBeat_;
};

} // namespace lapse::plugin
