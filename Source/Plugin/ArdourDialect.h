#pragma once

#include "Players/HostPosition.h"

#include <juce_core/juce_core.h>

namespace lapse::plugin {

/// Mends the faults in Ardour's reports that cannot be told from the reports alone.
class ArdourDialect {
public:
    /// Mixbus is built on Ardour, and luasession is Ardour without its window.
    [[nodiscard]] static bool isSpoken() {
        const juce::String name =
            juce::File::getSpecialLocation(juce::File::hostApplicationPath).getFileName();
        return name.containsIgnoreCase("ardour") || name.containsIgnoreCase("mixbus") || name == "luasession";
    }

    /// Up to 7.3, it asks a VST3 that takes MIDI for mono on a mono track, and then sends two channels. JUCE
    /// answers those with silence.
    [[nodiscard]] static bool keepsToStereo() {
        static const bool keeps = [] {
            const juce::String path = juce::File::getSpecialLocation(juce::File::hostApplicationPath)
                                          .getFullPathName()
                                          .toLowerCase()
                                          .removeCharacters("-");
            return isSpoken() &&
                   (path.contains("ardour6") || path.contains("ardour7") || path.contains("mixbus"));
        }();
        return keeps;
    }

    [[nodiscard]] players::HostReport translate(players::HostReport report, bool bouncing) {
        // It tells an LV2 that it is stopped until its output reaches the start of the song. Later versions
        // also rest at such a time, and then repeat it. Their first block of play looks the same, and a
        // bounce must not miss it.
        const bool moved = std::exchange(lastSeconds_, report.seconds) != report.seconds;
        if (report.seconds.value_or(0) < 0 && (moved || bouncing))
            report.playing = true;

        if (report.beatsPerNote > 1) {
            // In a metre of half notes, it rounds every second quarter note up, even into the next bar.
            report.bar = report.barStartBeats = report.beatsIntoBar = std::nullopt;
        } else if (report.beatsIntoBar) {
            // It counts the notes of the metre that have passed, and adds the rest in quarter notes.
            const double notes = *report.beatsIntoBar / report.beatsPerNote, passed = std::floor(notes);
            report.beatsIntoBar = passed * report.beatsPerNote + notes - passed;
        }
        return report;
    }

private:
    std::optional<double> lastSeconds_;
};

} // namespace lapse::plugin
