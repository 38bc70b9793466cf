#pragma once

#include "Players/ClipHead.h"
#include "Players/Limiter.h"
#include "Players/LiveHead.h"
#include "Players/Meters.h"
#include "Players/ReverseHead.h"

namespace lapse::players {

/// The plugin's audio path: the input forwards and reversed, the clip, the delayed dry signal, and their mix.
/// Only the constructor allocates. The output does not depend on the sizes of the blocks.
class Player {
public:
    /// Throws std::invalid_argument for a sample rate or channel count that cannot be played.
    Player(double sampleRateHz, int channels, Quality quality, Meters& meters);

    /// Forgets all that has been played, but for the dry signal that is on its way through.
    void reset();
    void clearDry();

    /// Works in place. `clip` may be null.
    void process(float* const* audio, int samples, const Controls& controls, const Transport& transport,
                 const Clip* clip);

    /// For one other thread, several times a second: readies the memory that a longer cycle is about to use,
    /// so that `process` takes no page fault.
    void commitHistory();

    [[nodiscard]] int latencySamples() const { return setup_.latencySamples; }
    [[nodiscard]] int channels() const { return setup_.channels; }

private:
    static constexpr int tickSamples = Timeline::tickSamples;

    /// One of those signals: up to a tick of it, and its gain, which moves in straight lines.
    struct Strip {
        std::array<std::array<float, tickSamples>, maxChannels> samples{};
        float gain = 0, targetGain = 0, gainStep = 0;
        int rampSamples = 0;
        std::int64_t untilSample = 0; ///< a head is not run once it has faded out

        void aimAt(float target, int overSamples);
        void addTo(float* const* audio, int channels, int count);
    };

    [[nodiscard]] Strip& stripFor(const Controls& controls);
    void raisePeaks(Peaks& peaks, const float* const* audio, int samples) const;
    void beginTick(const Moment& moment);
    void processWithinTick(float* const* audio, int samples);
    void delayDry(const float* const* audio, int samples);
    void show(const float* const* audio, int samples, const Transport& transport);

    HeadSetup setup_;
    int rampSamples_ = 0;
    Meters& meters_;

    HostClock clock_;
    Timeline timeline_;
    engine::Stretcher liveStretcher_, reverseStretcher_, clipStretcher_;
    LiveHead liveHead_{timeline_};
    ReverseHead reverseHead_{timeline_, reverseStretcher_};
    ClipHead clipHead_{timeline_, clipStretcher_};
    std::array<std::vector<float>, maxChannels> dryDelay_;
    int drySlot_ = 0;

    Strip direct_, dry_, live_, reverse_, clip_;
    Limiter limiter_;
    std::int64_t inputSample_ = 0;
    std::atomic<std::int64_t> wantedHistorySamples_ = 0;
};

} // namespace lapse::players
