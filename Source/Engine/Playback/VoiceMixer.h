#pragma once

#include "Engine/Playback/VoicePlayer.h"

#include <deque>

namespace lapse::engine {

/// Starts and stops the voices as the cues ask, keeps each supplied with frames, and sums them.
class VoiceMixer {
public:
    explicit VoiceMixer(Shared& shared) : shared_(shared) {}

    void prepare(const Setup& setup, const Geometry& geometry);
    void reset();
    void render(ReadHead& head, float* const* output, int samples);

    [[nodiscard]] std::int64_t renderedSamples() const { return renderedSamples_; }

private:
    /// Makes the frames that the next sample needs, and returns how many samples can be mixed in one go.
    std::int64_t getReady(ReadHead& head);
    void mix(float* const* output, int offset, int samples);

    /// Returns the first sample that needs more.
    std::int64_t addFrames(ReadHead& head);
    void ask(double outputSample, ReadHead& head);
    void startVoices();
    [[nodiscard]] std::int64_t nextDueSample() const;

    /// Gives the faders the cues whose time has come, and stops each voice that has faded out for good.
    void takeDueCues();
    [[nodiscard]] bool isCued(const VoicePlayer& voice) const;

    Shared& shared_;
    Geometry geometry_;
    std::deque<VoicePlayer> voices_; ///< a deque, as they cannot be moved
    std::vector<float> partSamples_;
    int firstCueSample_ = 0;
    std::int64_t renderedSamples_ = 0;
    std::int64_t dueCue_ = 0; ///< the first that the faders have not had
};

} // namespace lapse::engine
