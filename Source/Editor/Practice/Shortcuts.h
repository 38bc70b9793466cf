#pragma once

#include "Plugin/Practice/Action.h"

#include <array>

namespace lapse::editor {

/// An action's key and its button. The keys are letters, which no focused control takes for itself.
struct Shortcut {
    plugin::Action action;
    char32_t letter;
    const char *caption, *tip;
};

/// In the order of the actions.
inline constexpr std::array<Shortcut, plugin::actionCount> shortcuts{{
    {plugin::Action::loopStart, 'R', "Restart", "Goes back to the loop's start."},
    {plugin::Action::back, 'B', "Back 5 s", "Goes back five seconds."},
    {plugin::Action::nextLoop, 'N', "Next loop",
     "Plays the next saved loop. With none, goes to the next marker."},
    {plugin::Action::previousLoop, 'P', "Previous", "Plays the saved loop before this one."},
    {plugin::Action::slower, 'S', "Slower", "5 % slower, or one step of the trainer."},
    {plugin::Action::faster, 'F', "Faster", "5 % faster, or one step of the trainer."},
    {plugin::Action::addMarker, 'M', "Marker", "Drops a marker at the playhead."},
    {plugin::Action::saveLoop, 'L', "Save loop",
     "Adds the loop to this song's list. It remembers its speed."},
}};

} // namespace lapse::editor
