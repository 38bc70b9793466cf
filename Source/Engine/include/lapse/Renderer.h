#pragma once

#include <lapse/MdctSource.h>
#include <lapse/Settings.h>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace lapse {

/// Pins a frame of the input to a frame of the output.
struct TimeAnchor {
    std::int64_t inputFrame = 0;
    std::int64_t outputFrame = 0;
};

/// A shift that is added to the pitch from `inputFrame` until the next change.
struct PitchChange {
    std::int64_t inputFrame = 0;
    double semitones = 0;
};

/// The frames from `startFrame` up to, but not including, `endFrame`, which are to be played round and round.
struct Loop {
    std::int64_t startFrame = 0;
    std::int64_t endFrame = 0;
};

struct RenderSettings {
    double sampleRateHz = 44100;
    int channels = 2;
    double timeRatio = 1; ///< output length over input length; with a time map, after its last anchor
    double pitchSemitones = 0;
    std::vector<TimeAnchor> timeMap;   ///< both columns rise; (0, 0) is implied and may be given
    std::vector<PitchChange> pitchMap; ///< in rising order of frames
    Quality quality = Quality::studio;
    std::optional<int> frameSize; ///< one resolution with this M, in place of the quality's
    Tone tone;
    bool measureSnr = false; ///< also converts a sample of the frames exactly, for the report

    /// Makes the output join itself, from `outputFrameFor` the loop's end to that of its start, as smoothly
    /// as the input does. For a circular input it is the whole of it. A loop of under 0.1 s keeps its number
    /// of cycles, so the pitch alone sets its length. Within 0.1 s of it, the pitch is rounded to make that a
    /// whole number of frames.
    std::optional<Loop> loop;
};

struct RenderReport {
    std::int64_t inputFrames = 0;
    std::int64_t outputFrames = 0;
    std::optional<double> snrDb; ///< empty unless measured; also for silence and for `Tone::exact`
    double directShare = 0;      ///< the share of DFT frames that the direct converter made
};

class AudioSource {
public:
    virtual ~AudioSource() = default;

    /// Writes whole interleaved frames and returns how many. Zero means that the audio has ended.
    virtual std::size_t read(std::span<float> interleaved) = 0;
};

/// Stretches a stream of any length in constant memory. The output is aligned with the input, and
/// does not depend on the sizes of the reads.
class Renderer final : public AudioSource {
public:
    /// Throws std::invalid_argument, naming the cause, for settings outside `limits`.
    /// `input` must outlive the renderer; what it throws passes through `read`.
    Renderer(const RenderSettings& settings, AudioSource& input);

    /// The same, straight from a decoder's coefficients. The input decides the frame size and the MDCT
    /// window, so `quality`, `frameSize` and `tone.mdctWindow` have no effect.
    Renderer(const RenderSettings& settings, MdctSource& input);

    /// Either of those with more voices. The pitch and its map are the main voice's alone.
    Renderer(const RenderSettings& settings, const Voices& voices, AudioSource& input);
    Renderer(const RenderSettings& settings, const Voices& voices, MdctSource& input);

    /// Either of those with only a part of the input. A part other than `both` needs two channels.
    Renderer(const RenderSettings& settings, const Voices& voices, const Isolation& isolation,
             AudioSource& input);
    Renderer(const RenderSettings& settings, const Voices& voices, const Isolation& isolation,
             MdctSource& input);
    ~Renderer() override;

    std::size_t read(std::span<float> interleaved) override;

    /// Covers what has been read so far.
    [[nodiscard]] RenderReport report() const;

private:
    class State;
    std::unique_ptr<State> state_;
};

/// Where a frame of the input lands: floor(inputFrame * timeRatio + 0.5) without a time map or a loop.
/// For the input's length this is the output's length.
[[nodiscard]] std::int64_t outputFrameFor(const RenderSettings& settings, std::int64_t inputFrame);

} // namespace lapse
