#pragma once

#include "Engine/Playback/Stretcher.h"
#include "Players/ClipFeed.h"
#include "Players/HeadSetup.h"
#include "Players/Practice/CountIn.h"
#include "Players/Timeline.h"

#include <array>
#include <optional>

namespace lapse::players {

/// Plays a clip: records it on the stretcher's tape just ahead of the head. A start, a stop or a
/// seek splices in fresh tape after what is already recorded, and jumps there. While the new place is not in
/// memory, the old one plays on.
class ClipHead final : public engine::ReadHead {
public:
    ClipHead(const Timeline& timeline, engine::Stretcher& stretcher)
        : timeline_(timeline), stretcher_(stretcher) {}

    void reset(const HeadSetup& setup);

    /// The clip must live until the next call. Null, or a clip at another sample rate, plays silence.
    void setClip(const Clip* clip);

    /// Lets time pass without rendering.
    void skip(int samples) { clock_.skippedSamples += samples; }

    engine::Cue cueAt(double outputSample) override;
    std::int64_t provideTape(std::int64_t outputSample, std::int64_t wantedSamples) override;

    [[nodiscard]] double playheadSeconds() const;
    [[nodiscard]] std::optional<std::uint32_t> followedSeeks() const {
        return order_ && order_->clipSerial ? std::optional(order_->seeks) : std::nullopt;
    }
    [[nodiscard]] TrainerProgress trainerProgress() const { return trainer_.progress(); }
    [[nodiscard]] const CountIn& countIn() const { return countIn_; }

private:
    /// A change in any of these calls for a splice.
    struct Order {
        bool plays = false;
        std::optional<double> hostJumpSample; ///< set while the host plays
        std::uint32_t seeks = 0;
        std::optional<std::uint32_t> clipSerial;
        std::int64_t clipSamples = 0;
        Loop loop;
        bool reversed = false;
        bool trains = false;
        std::int64_t restSamples = 0; ///< on the tape, so that it is as slow as the music

        bool operator==(const Order&) const = default;
    };

    [[nodiscard]] Order orderAt(const Moment& moment) const;
    [[nodiscard]] double speedAt(const Moment& moment) const;
    [[nodiscard]] double beatSamples(const Moment& moment) const;
    void advance(double presentSample, const Moment& now);

    /// Counts the passes that have ended, and clicks the beats that were passed, since an earlier place.
    void practise(double fromTapeSample, double outputSample, const Moment& now);

    /// False, with the tape as it was, if the clip is not ready to play there.
    bool splice(const Order& order, const Moment& ahead, double aheadSample);

    /// Tells the clip where it may soon be read.
    void foresee(const Order& order, const Moment& ahead) const;

    /// How far into the loop the host's position is.
    [[nodiscard]] double hostSamplesAt(const Moment& moment) const;

    /// Counts a place in the clip in the order's direction of play.
    [[nodiscard]] double travelOf(double placeSample, const Order& order) const;
    [[nodiscard]] std::int64_t feedOffsetAt(double tapeSample) const;
    [[nodiscard]] std::int64_t playheadSample() const { return feed_.placeAt(feedOffsetAt(tapeSample_)); }

    const Timeline& timeline_;
    engine::Stretcher& stretcher_;
    HeadSetup setup_;
    OutputClock clock_;
    const Clip* clip_ = nullptr;

    std::optional<Order> order_;
    ClipFeed feed_;
    std::int64_t feedTapeSample_ = 0; ///< where the feed starts on the tape
    double startTapeSample_ = 0;      ///< where the place that was asked for is
    double tapeSample_ = 0;
    double presentSample_ = 0;
    double speed_ = 1;
    std::optional<double> lockedBeats_; ///< the host's position at the last cue, while it leads the clip
    std::uint32_t take_ = 0;
    Trainer trainer_;
    CountIn countIn_;

    static constexpr int chunkSamples = 256;
    std::array<std::array<float, chunkSamples>, maxChannels> chunk_{};
};

} // namespace lapse::players
