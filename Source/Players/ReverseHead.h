#pragma once

#include "Engine/Playback/Stretcher.h"
#include "Players/HeadSetup.h"
#include "Players/Timeline.h"
#include "Transform/FrameRing.h"

#include <array>
#include <atomic>
#include <optional>

namespace lapse::players {

/// Plays the input backwards: each cycle starts at the present and runs into the past, so at speed 1 it
/// is the last cycle reversed. A stretcher only plays forwards, so this keeps the input's samples and
/// records them on the tape in reverse, just ahead of the head.
class ReverseHead final : public engine::ReadHead {
public:
    ReverseHead(const Timeline& timeline, engine::Stretcher& stretcher)
        : timeline_(timeline), stretcher_(stretcher) {}

    /// The only call that allocates.
    void prepare(const HeadSetup& setup);
    void reset();

    /// Takes all the input, heard or not, in runs that do not cross a tick.
    void listen(const float* const* input, int samples);

    /// Spends memory on only as much input as a cycle at this speed reaches back to.
    void keepFor(double cycleSamples, double speed);

    /// For one other thread: readies the memory that `keepFor` has asked for.
    void commitHistory();

    /// Lets time pass without rendering.
    void skip(int samples);

    engine::Cue cueAt(double outputSample) override;
    std::int64_t provideTape(std::int64_t outputSample, std::int64_t wantedSamples) override;

private:
    static constexpr int tickSamples = Timeline::tickSamples;

    [[nodiscard]] std::int64_t ticksIn(double seconds) const;

    /// Starts a new take that runs back from this sample of the input.
    void splice(double inputSample);
    [[nodiscard]] float sampleAt(int channel, std::int64_t tapeSample) const;

    const Timeline& timeline_;
    engine::Stretcher& stretcher_;
    HeadSetup setup_;
    OutputClock clock_;

    transform::FrameRing input_; ///< used as a ring of plain samples, one tick to each slot
    int intoTickSamples_ = 0;
    double historySamples_ = 0;
    std::atomic<std::int64_t> wantedTicks_ = 0;

    std::optional<double> cycle_; ///< empty until the first cue, and after a skip
    bool frozen_ = false;
    double presentSample_ = 0, tapeSample_ = 0, speed_ = 1;
    std::int64_t feedTapeSample_ = 0;  ///< where the take starts on the tape ...
    std::int64_t feedInputSample_ = 0; ///< ... with the input just before this sample
    std::uint32_t take_ = 0;

    std::array<std::array<float, tickSamples>, maxChannels> chunk_{};
};

} // namespace lapse::players
