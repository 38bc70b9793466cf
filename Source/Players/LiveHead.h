#pragma once

#include "Engine/Playback/ReadHead.h"
#include "Players/HeadSetup.h"
#include "Players/Timeline.h"

#include <optional>

namespace lapse::players {

/// Plays the input at another speed by restarting once a cycle. Slower than 1, it starts at the
/// present and falls behind; faster, it starts behind and meets the present as the cycle ends.
class LiveHead final : public engine::ReadHead {
public:
    explicit LiveHead(const Timeline& timeline) : timeline_(timeline) {}

    void reset(const HeadSetup& setup);

    /// How far behind the present the tape may be read.
    void setHistory(double samples) { historySamples_ = samples; }

    /// Lets time pass without rendering.
    void skip(int samples);

    engine::Cue cueAt(double outputSample) override;
    std::int64_t provideTape(std::int64_t outputSample, std::int64_t wantedSamples) override;

    /// How far behind the present the last cue was.
    [[nodiscard]] double lagSeconds() const;

private:
    void move(double presentSample, double speed, const ClockReading& ahead);
    void jumpTo(double lagSamples);

    const Timeline& timeline_;
    HeadSetup setup_;
    OutputClock clock_;

    std::optional<double> cycle_; ///< empty until the first cue, and after a skip
    double startSample_ = 0;      ///< where the cycle began; a slow head waits at the present until then
    double historySamples_ = 0;
    double presentSample_ = 0;
    double lagSamples_ = 0;
    double speed_ = 1;
    std::optional<double> frozenSample_;
    std::uint32_t take_ = 0;
};

} // namespace lapse::players
