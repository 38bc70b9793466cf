#pragma once

#include "Players/Practice/Marks.h"
#include "Plugin/ParameterTable.h"

namespace lapse::plugin {

/// The parameters that belong to a song, beside its tempo.
inline constexpr std::array songIds{Id::speed,       Id::pitch,       Id::formantPreserve, Id::formantShift,
                                    Id::transients,  Id::followTempo, Id::reverse,         Id::varispeed,
                                    Id::part,        Id::spareBass,   Id::bandLow,         Id::bandHigh,
                                    Id::trainerFrom, Id::trainerTo,   Id::trainerStep,     Id::trainerPasses,
                                    Id::gap,         Id::countIn};

/// How a song was left. The defaults are for one that has never been open.
struct SongSettings {
    Values values{}; ///< of `songIds`
    players::Loop loop{};
    double beatsPerMinute = 0, targetBeatsPerMinute = 0; ///< 0 for none
    double placeSeconds = 0;
    std::optional<players::Marks> marks{}; ///< without them, the file's own cues are taken

    bool operator==(const SongSettings&) const = default;
};

} // namespace lapse::plugin
