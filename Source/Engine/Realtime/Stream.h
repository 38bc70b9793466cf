#pragma once

#include "Engine/Geometry.h"
#include "Engine/Playback/Stretcher.h"
#include "Engine/Realtime/Course.h"

#include <lapse/Realtime.h>

namespace lapse::engine {

/// The read head behind lapse::Shifter and lapse::Stretcher, whose comments describe its methods.
///
/// With D(t) the integral of the speed, D(t) samples are recorded when output sample t is rendered, and that
/// sample plays the tape at D(t - outputLatency) - inputLatency. The output latency is as far ahead as the
/// engine asks for cues, so every cue is answered from settings that have already been given.
class Stream : private ReadHead {
public:
    enum class Speed : std::uint8_t { fixed, variable };

    Stream(const StreamSettings& settings, Speed speed);

    bool setSpeed(double speed);
    bool setPitchSemitones(double semitones);
    bool setTone(const Tone& tone);
    bool setVoices(const Voices& voices);

    [[nodiscard]] int inputLatencySamples() const { return inputLatencySamples_; }
    [[nodiscard]] int outputLatencySamples() const { return geometry_.leadSamples; }
    [[nodiscard]] int preRollSamples() const;
    [[nodiscard]] double positionSamples() const;
    [[nodiscard]] std::int64_t inputSamplesFor(std::int64_t outputSamples) const;

    void reset();
    void start(const float* const* input, std::int64_t inputSamples, std::int64_t place);
    std::int64_t process(const float* const* input, std::int64_t inputSamples, float* const* output,
                         std::int64_t outputSamples);

private:
    Cue cueAt(double outputSample) override;
    std::int64_t provideTape(std::int64_t outputSample, std::int64_t wantedSamples) override;

    [[nodiscard]] double preRollDistance() const;
    [[nodiscard]] Course::Leg nextLeg() const;
    [[nodiscard]] std::int64_t tapeLengthAt(const Course::Leg& leg, std::int64_t outputSample) const;
    [[nodiscard]] Cue cueFor(double outputSample) const;
    [[nodiscard]] int samplesBeforeEnd(int samples) const;

    /// Fills the tape up to `tapeSamples`, from an input that begins at `firstTapeSample` and then silence.
    void recordUpTo(std::int64_t tapeSamples, const float* const* input, std::int64_t inputSamples,
                    std::int64_t firstTapeSample);

    int channels_;
    Geometry geometry_;
    int inputLatencySamples_;
    Stretcher stretcher_;
    Course course_;

    Course::Settings settings_;
    Tone tone_;
    bool underWay_ = false;
    std::int64_t startPlace_ = 0; ///< the tape's samples that the course does not count
    std::int64_t endSample_ = 0;  ///< on the tape, after the last input that was not padding
};

} // namespace lapse::engine
