#pragma once

#include "Players/Controls.h"

#include <optional>

namespace lapse::players {

/// What a host says of its position at one sample. It may leave out any part. Beats are quarter notes.
struct HostReport {
    std::optional<bool> playing{};
    std::optional<double> beatsPerMinute{};
    std::optional<double> beatsPerBar{};
    std::optional<double> seconds{};
    std::optional<double> beats{};
    std::optional<double> barStartBeats{};
    std::optional<double> bar{}; ///< counted from 0
    std::optional<double> beatsIntoBar{};
    double beatsPerNote = 1; ///< of the note value that the metre is counted in
};

/// Makes a whole transport out of a host's reports, which may be rare, partial or wrong.
///
///     if (report)
///         position.hear(*report);
///     play(block, position.transport());
///     position.advance(blockSeconds);
class HostPosition {
public:
    void hear(HostReport report);

    /// Runs on at the last tempo, if the host is playing.
    void advance(double seconds);

    [[nodiscard]] const Transport& transport() const { return now_; }

private:
    /// A bar line from which the others in its metre are counted.
    struct BarLine {
        double beats = 0;
        double bar = 0;
    };

    void placeByBar(double bar, double beatsIntoBar, const Transport& expected);
    void placeByTime(const HostReport& report, const Transport& expected);
    void findBarLine(const HostReport& report, const Transport& expected);
    [[nodiscard]] double barLineJustPassed(const Transport& expected) const;
    void countBars();

    Transport now_;
    BarLine origin_;
    double lastStepBeats_ = 0;      ///< how far the last block moved the position
    std::optional<double> barMark_; ///< what the host last called its bar: this changes at a bar line
    bool countsBarsInFours_ = false;
};

} // namespace lapse::players
