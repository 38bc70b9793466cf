#pragma once

#include "Engine/Players/ClipHead.h"
#include "Engine/Players/LiveHead.h"
#include "Engine/Players/Meters.h"

namespace lapse::players {

/// The plugin's audio path: both sources, the delayed dry signal, and the mix of the three.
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

    [[nodiscard]] int latencySamples() const { return setup_.latencySamples; }
    [[nodiscard]] int channels() const { return setup_.channels; }

private:
    static constexpr int tickSamples = Timeline::tickSamples;

    /// One of the three signals: up to a tick of it, and its gain, which moves in straight lines.
    struct Strip {
        std::array<std::array<float, tickSamples>, maxChannels> samples{};
        float gain = 0, targetGain = 0, gainStep = 0;
        int rampSamples = 0;

        void aimAt(float target, int overSamples);
        void addTo(float* const* audio, int channels, int count);
    };

    void beginTick(const Moment& moment);
    void processWithinTick(float* const* audio, int samples);
    void delayDry(const float* const* audio, int samples);
    void show(const float* const* audio, int samples, const Transport& transport);

    HeadSetup setup_;
    int rampSamples_ = 0;
    Meters& meters_;

    HostClock clock_;
    Timeline timeline_;
    engine::Stretcher liveStretcher_, clipStretcher_;
    LiveHead liveHead_{timeline_};
    ClipHead clipHead_{timeline_, clipStretcher_};
    std::array<std::vector<float>, maxChannels> dryDelay_;
    int drySlot_ = 0;

    Strip dry_, live_, clip_;
    std::int64_t inputSample_ = 0;
    std::int64_t liveUntilSample_ = 0, clipUntilSample_ = 0; ///< a source is not run once it has faded out
};

} // namespace lapse::players
