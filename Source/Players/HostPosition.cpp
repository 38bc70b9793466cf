#include "Players/HostPosition.h"

#include <algorithm>
#include <cmath>

namespace lapse::players {
namespace {

// Wider than a host's rounding, and narrower than any note that a metre is counted in.
constexpr double roundingBeats = 1.0 / 32;

void dropUnlessWithin(std::optional<double>& value, double least, double most) {
    const bool within = value && *value >= least && *value <= most;
    if (!within)
        value.reset();
}

} // namespace

void HostPosition::hear(HostReport report) {
    dropUnlessWithin(report.beatsPerMinute, 1, 2000);
    dropUnlessWithin(report.beatsPerBar, 1.0 / 16, 1024);
    for (auto* place :
         {&report.seconds, &report.beats, &report.barStartBeats, &report.bar, &report.beatsIntoBar})
        dropUnlessWithin(*place, -1e9, 1e9);

    const Transport expected = now_;
    now_.playing = report.playing.value_or(now_.playing);
    now_.beatsPerMinute = report.beatsPerMinute.value_or(now_.beatsPerMinute);
    now_.beatsPerBar = report.beatsPerBar.value_or(now_.beatsPerBar);
    now_.seconds = report.seconds.value_or(now_.seconds);
    if (report.bar && report.beatsIntoBar) {
        placeByBar(*report.bar, *report.beatsIntoBar, expected);
    } else {
        placeByTime(report, expected);
        findBarLine(report, expected);
    }

    // Before the start of the song, JUCE's VST3 holds the seconds at zero, and Ardour's LV2 the beats.
    if (now_.beats < 0 && now_.seconds == 0 && now_.beatsPerMinute > 0)
        now_.seconds = now_.beats * 60 / now_.beatsPerMinute;
    else if (now_.seconds < 0 && now_.beats == 0)
        now_.beats = now_.seconds * now_.beatsPerMinute / 60;
    countBars();
}

void HostPosition::advance(double seconds) {
    const double playedSeconds = now_.playing ? seconds : 0;
    lastStepBeats_ = playedSeconds * now_.beatsPerMinute / 60;
    now_.seconds += playedSeconds;
    now_.beats += lastStepBeats_;
    countBars();
}

// The lengths of earlier bars are known only if they were played. Others are taken to be like this one.
void HostPosition::placeByBar(double bar, double beatsIntoBar, const Transport& expected) {
    const double startBeats = origin_.beats + (bar - origin_.bar) * expected.beatsPerBar;
    if (now_.beatsPerBar != expected.beatsPerBar) {
        const bool playedInto = std::abs(startBeats + beatsIntoBar - expected.beats) < 0.5;
        origin_ = playedInto ? BarLine{startBeats, bar} : BarLine{};
    } else if (bar < origin_.bar) {
        origin_ = {};
    }
    now_.beats = origin_.beats + (bar - origin_.bar) * now_.beatsPerBar + beatsIntoBar;
}

void HostPosition::placeByTime(const HostReport& report, const Transport& expected) {
    const double beatsPerSecond = now_.beatsPerMinute / 60;
    if (report.beats) {
        now_.beats = *report.beats;
        if (!report.seconds && beatsPerSecond > 0 && std::abs(now_.beats - expected.beats) > roundingBeats)
            now_.seconds = now_.beats / beatsPerSecond;
    } else if (expected.beatsPerMinute == 0 ||
               std::abs(now_.seconds - expected.seconds) * beatsPerSecond > roundingBeats) {
        // After a jump, the tempo is taken to have held from the start, unless the bar says otherwise.
        now_.beats = now_.seconds * beatsPerSecond;
        const double barStartBeats = report.bar.value_or(0) * now_.beatsPerBar;
        const double intoBar = now_.beats - barStartBeats;
        if (report.bar && now_.seconds >= 0 && (intoBar < -roundingBeats || intoBar >= now_.beatsPerBar))
            now_.beats = barStartBeats;
    }
}

void HostPosition::findBarLine(const HostReport& report, const Transport& expected) {
    // A change of tempo within the last block moves the position by some part of that block.
    const double slackBeats = roundingBeats + lastStepBeats_;
    const bool playedOn = expected.playing && std::abs(now_.beats - expected.beats) <= slackBeats;
    const bool newMetre = now_.beatsPerBar != expected.beatsPerBar;
    const std::optional<double> mark = report.barStartBeats ? report.barStartBeats : report.bar;
    const bool newBar = playedOn && mark && barMark_ && mark != barMark_;
    barMark_ = mark;

    if (report.barStartBeats && !countsBarsInFours_) {
        const double intoBar = now_.beats - *report.barStartBeats;
        const double mostBeats = newBar && !newMetre ? 2 * slackBeats : now_.beatsPerBar + roundingBeats;
        if (intoBar > -roundingBeats && intoBar < mostBeats) {
            origin_.beats = *report.barStartBeats;
            return;
        }
        // Ardour's VST3 gives four beats for each bar in any metre, which can look right by chance.
        countsBarsInFours_ = std::fmod(*report.barStartBeats, 4) == 0;
        if (countsBarsInFours_)
            origin_ = {};
    }
    if (playedOn && (newBar || newMetre)) {
        const double lineBeats = barLineJustPassed(expected);
        if (newMetre || std::abs(std::remainder(lineBeats - origin_.beats, now_.beatsPerBar)) > roundingBeats)
            origin_.beats = lineBeats;
    } else if (newMetre || now_.beats < origin_.beats - roundingBeats) {
        origin_ = {};
    }
}

// The line that was due, or else the place within the last block that the longest note value falls on.
double HostPosition::barLineJustPassed(const Transport& expected) const {
    const double dueBeats =
        now_.beats - std::remainder(now_.beats - expected.barStartBeats, expected.beatsPerBar);
    if (std::abs(now_.beats - dueBeats) <= roundingBeats + lastStepBeats_)
        return dueBeats;
    for (const double noteBeats : {1.0, 0.5, 0.25, 0.125}) {
        const double lineBeats = std::floor((now_.beats + roundingBeats) / noteBeats) * noteBeats;
        if (now_.beats - lineBeats <= roundingBeats + lastStepBeats_)
            return lineBeats;
    }
    return now_.beats;
}

void HostPosition::countBars() {
    now_.barStartBeats =
        origin_.beats + std::floor((now_.beats - origin_.beats) / now_.beatsPerBar) * now_.beatsPerBar;
}

} // namespace lapse::players
