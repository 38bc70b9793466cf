#pragma once

#include <cmath>
#include <vector>

namespace lapse::rig {

/// A song's true time, for tests to derive a host's reports from. Beats are quarter notes.
struct TempoMap {
    struct Section {
        int firstBar = 0;
        double beatsPerMinute = 120;
        int notesPerBar = 4, noteValue = 4;

        [[nodiscard]] double barBeats() const { return 4.0 * notesPerBar / noteValue; }
        [[nodiscard]] double barSeconds() const { return barBeats() * 60 / beatsPerMinute; }
    };
    struct Place {
        Section section;
        int bar = 0;
        double barStartBeats = 0, beatsIntoBar = 0;

        [[nodiscard]] double beats() const { return barStartBeats + beatsIntoBar; }
    };

    std::vector<Section> sections;

    [[nodiscard]] const Section& sectionOf(int bar) const {
        std::size_t index = 0;
        while (index + 1 < sections.size() && sections[index + 1].firstBar <= bar)
            ++index;
        return sections[index];
    }

    [[nodiscard]] double secondsAt(int bar, double beatsIntoBar = 0) const {
        double seconds = beatsIntoBar * 60 / sectionOf(bar).beatsPerMinute;
        for (int earlier = 0; earlier < bar; ++earlier)
            seconds += sectionOf(earlier).barSeconds();
        return seconds;
    }

    /// For a time from zero on.
    [[nodiscard]] Place at(double seconds) const {
        Place place{sections.front()};
        for (; seconds >= place.section.barSeconds() - 1e-9; place.section = sectionOf(++place.bar)) {
            seconds -= place.section.barSeconds();
            place.barStartBeats += place.section.barBeats();
        }
        place.beatsIntoBar = std::fmax(0, seconds) * place.section.beatsPerMinute / 60;
        return place;
    }
};

} // namespace lapse::rig
