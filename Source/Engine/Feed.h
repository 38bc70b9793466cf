#pragma once

#include "Engine/Stretcher.h"

#include <lapse/Renderer.h>

namespace lapse::engine {

/// Moves a render's input onto the tape.
class Feed {
public:
    virtual ~Feed() = default;

    /// Records some more, and returns how many of those samples the input had. Once it has returned
    /// zero, it records silence.
    virtual int recordMore(Stretcher& stretcher) = 0;
};

[[nodiscard]] std::unique_ptr<Feed> makeFeed(AudioSource& input, int channels);
[[nodiscard]] std::unique_ptr<Feed> makeFeed(MdctSource& input, int channels);

} // namespace lapse::engine
