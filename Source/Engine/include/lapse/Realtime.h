#pragma once

// Shifting and stretching from an audio callback. For both classes:
//  - Audio is planar, one pointer per channel. A sample is one value of all channels.
//  - Only construction allocates, locks or throws. An object serves one thread at a time.
//  - Blocks may have any length. If the settings change at the same samples, it changes no output.
//  - A setter clamps a value that is outside `limits`, ignores a NaN, and then returns false.
//  - Input that is not finite counts as silence, and a negative count as zero.
//  - A place, or the count given to `inputSamplesFor`, is clamped to `limits::maxSamples`.

#include <lapse/Settings.h>

#include <cstdint>
#include <memory>

namespace lapse {

/// What stays fixed for the life of a Shifter or a Stretcher.
struct StreamSettings {
    double sampleRateHz = 48000;
    int channels = 2;
    Quality quality = Quality::balanced;
};

/// Shifts the pitch of a stream: n samples in and n out, at a fixed latency.
///
///     lapse::Shifter shifter({.sampleRateHz = 48000, .channels = 2, .quality = lapse::Quality::live});
///     tellHost(shifter.latencySamples());
///     // In each callback:
///     shifter.setPitchSemitones(7);
///     shifter.process(buffers, buffers, samples);
class Shifter {
public:
    /// Throws std::invalid_argument, naming the cause, for settings outside `limits`.
    explicit Shifter(const StreamSettings& settings);
    Shifter(Shifter&&) noexcept;
    Shifter& operator=(Shifter&&) noexcept;
    ~Shifter();

    bool setPitchSemitones(double semitones) noexcept;
    bool setTone(const Tone& tone) noexcept;
    bool setVoices(const Voices& voices) noexcept;

    /// The same at every pitch and tone.
    [[nodiscard]] int latencySamples() const noexcept;

    /// `output` may be `input`.
    void process(const float* const* input, float* const* output, std::int64_t samples) noexcept;

    /// Plays on with silence for input. Fills all of `output`, and returns how much of it is the tail.
    std::int64_t flush(float* const* output, std::int64_t samples) noexcept;

    /// Forgets the audio, and keeps the pitch, the tone and the voices.
    void reset() noexcept;

    /// Resets, so that the output begins at once with sample `place` of `input`. Reads `place` +
    /// `latencySamples()` samples; if `inputSamples` is less, the rest is silence.
    void start(const float* const* input, std::int64_t inputSamples, std::int64_t place = 0) noexcept;

private:
    class State;
    std::unique_ptr<State> state_;
};

/// Plays a stream at a speed and a pitch that may change. It says how much input the next output needs.
///
///     lapse::Stretcher stretcher({.sampleRateHz = 48000, .channels = 2});
///     stretcher.start(input, source.read(input, stretcher.preRollSamples()));
///     // In each callback:
///     stretcher.setSpeed(0.8);
///     const std::int64_t got = source.read(input, stretcher.inputSamplesFor(samples));
///     const bool ended = stretcher.process(input, got, output, samples) < samples;
class Stretcher {
public:
    static constexpr double maxSpeed = 10;

    /// Throws std::invalid_argument, naming the cause, for settings outside `limits`.
    explicit Stretcher(const StreamSettings& settings);
    Stretcher(Stretcher&&) noexcept;
    Stretcher& operator=(Stretcher&&) noexcept;
    ~Stretcher();

    /// Input samples per output sample, from 0 to `maxSpeed`. Under 0.001 the sound is frozen.
    bool setSpeed(double speed) noexcept;
    bool setPitchSemitones(double semitones) noexcept;
    bool setTone(const Tone& tone) noexcept;
    bool setVoices(const Voices& voices) noexcept;

    /// The latency has two fixed parts. The input runs the first ahead, in input samples. The output then
    /// comes the second later, in output samples, and so does a change of speed, pitch or voices.
    [[nodiscard]] int inputLatencySamples() const noexcept;
    [[nodiscard]] int outputLatencySamples() const noexcept;

    /// Where in the input the next output sample lies, counted from the last `reset` or `start`.
    [[nodiscard]] double positionSamples() const noexcept;

    /// For the next block at the present speed. It is within 1 of speed * `outputSamples`, and never drifts.
    [[nodiscard]] std::int64_t inputSamplesFor(std::int64_t outputSamples) const noexcept;

    /// Reads `inputSamplesFor(outputSamples)` samples; if `inputSamples` is less, the rest is silence. Fills
    /// all of `output`, which must not overlap `input`, and returns how much of it precedes the input's end.
    std::int64_t process(const float* const* input, std::int64_t inputSamples, float* const* output,
                         std::int64_t outputSamples) noexcept;

    /// `process` with no input.
    std::int64_t flush(float* const* output, std::int64_t samples) noexcept;

    /// Forgets the audio, and keeps the speed, the pitch, the tone and the voices.
    void reset() noexcept;

    /// The whole latency at the present speed, in input samples.
    [[nodiscard]] int preRollSamples() const noexcept;

    /// Resets, so that the output begins at once with sample `place` of `input`. Reads `place` +
    /// `preRollSamples()` samples; if `inputSamples` is less, the rest is silence.
    void start(const float* const* input, std::int64_t inputSamples, std::int64_t place = 0) noexcept;

private:
    class State;
    std::unique_ptr<State> state_;
};

} // namespace lapse
