#pragma once

#include "Engine/Playback/Stretcher.h"

#include <lapse/Renderer.h>

namespace lapse::engine {

/// Moves a render's input onto the tape.
class Feed {
public:
    virtual ~Feed() = default;

    /// Records some more, and returns how many of those samples were the delay's or the input's. Once it has
    /// returned zero, it records what follows the end.
    virtual int recordMore(Stretcher& stretcher) = 0;

    /// How much is recorded before the input's first sample.
    [[nodiscard]] virtual std::int64_t delaySamples() const = 0;
};

[[nodiscard]] std::unique_ptr<Feed> makeFeed(AudioSource& input, const RenderSettings& settings);
[[nodiscard]] std::unique_ptr<Feed> makeFeed(MdctSource& input, const RenderSettings& settings);

} // namespace lapse::engine
