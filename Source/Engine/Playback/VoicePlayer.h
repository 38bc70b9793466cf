#pragma once

#include "Engine/Playback/CueLog.h"
#include "Engine/Playback/Fader.h"
#include "Engine/Playback/FramePlanner.h"
#include "Engine/Playback/IsolationFader.h"
#include "Engine/Tape/Tape.h"
#include "Vocoder/Voice/Voice.h"

namespace lapse::engine {

/// What the voices of a stretcher have in common.
struct Shared {
    Tone tone;
    IsolationFader isolation;
    Tape tape;
    CueLog cues;
    std::optional<vocoder::Analyser> analyser;
    ConversionProbe* probe = nullptr;
};

/// One voice's way from cues to output: plan a frame, stretch it, resample, and fade.
class VoicePlayer {
public:
    /// `index` is 0 for the main voice.
    VoicePlayer(int index, const Setup& setup, const Geometry& geometry);

    [[nodiscard]] VoiceCue partIn(const Cue& cue) const;

    /// Its first frame is centred on `outputSample`, and it is silent before that.
    void start(double outputSample);
    void stop() { playing_ = false; }
    [[nodiscard]] bool isPlaying() const { return playing_; }

    /// The first output sample that needs another frame.
    [[nodiscard]] std::int64_t endSample() const { return endSample_; }
    void addFrame(std::int64_t outputSample, ReadHead& head, Shared& shared);

    /// Writes to `output[channel][offset...]`, without the fader.
    void render(std::int64_t outputSample, float* const* output, int offset, int samples);

    [[nodiscard]] Fader& fader() { return fader_; }

private:
    int index_;
    Geometry geometry_;
    FramePlanner planner_;
    vocoder::Voice voice_;
    Resampler resampler_;
    Fader fader_;
    bool playing_ = false;
    std::int64_t endSample_ = 0;
    double pitchSemitones_ = 0, glideRate_ = 0;
};

} // namespace lapse::engine
