#pragma once

#include <lapse/Renderer.h>

namespace lapse::cli {

/// Where a time map asks for more than a stretch can do, audio is cut out of the input or silence is put in.
struct Splice {
    std::int64_t inputFrame = 0, cutFrames = 0, silentFrames = 0;
    std::int64_t splicedFrame = 0; ///< where `inputFrame` is after the splices before this one
};

/// Where a frame of the input is after the splices, which are in order. One at a silence comes after it.
[[nodiscard]] std::int64_t splicedFrameFor(std::span<const Splice> splices, std::int64_t inputFrame);

/// The input with its splices made, and a short fade on each side of them. `input` and `splices` must outlive
/// it.
class SplicedSource final : public AudioSource {
public:
    SplicedSource(AudioSource& input, std::span<const Splice> splices, const RenderSettings& settings);

    std::size_t read(std::span<float> interleaved) override;

private:
    std::int64_t readInput(std::span<float> interleaved, std::int64_t mostFrames);

    AudioSource& input_;
    std::span<const Splice> splices_; ///< those to come
    std::int64_t channels_;
    double fadeFrames_;
    std::int64_t inputFrame_ = 0, silentFramesLeft_ = 0;
    std::optional<std::int64_t> resumedFrame_; ///< where the input went on after the last splice
};

} // namespace lapse::cli
