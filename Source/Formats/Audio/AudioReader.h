#pragma once

#include "Formats/Audio/AudioInfo.h"

#include <lapse/Renderer.h>

namespace lapse::formats {

/// One pass over an input, in any format. InputFile chooses the implementation.
class AudioReader : public AudioSource {
public:
    [[nodiscard]] virtual const AudioInfo& info() const = 0;

    /// What was wrong with the file. Complete once `read` has returned zero.
    [[nodiscard]] virtual Warnings warnings() const = 0;

    /// For a reader from `InputFile::openToSeek`. False if it cannot go there, after which only another seek
    /// is of use. A lossy codec takes some frames to settle, and even then may round otherwise.
    [[nodiscard]] virtual bool seek(std::int64_t /*sample*/) { return false; }

    /// The audio as the codec's own MDCT frames, to be read in place of `read`. Null if it has none to give.
    [[nodiscard]] virtual MdctSource* mdctFrames() { return nullptr; }

    /// What it is, as far as that explains a lack of MDCT frames.
    [[nodiscard]] virtual std::string kind() const { return "not AAC"; }
};

/// Returns the part of `interleaved` that was filled, which is all of it until the audio ends.
inline std::span<float> readFully(AudioSource& source, std::span<float> interleaved, int channels) {
    std::size_t filled = 0;
    for (std::size_t sampleCount = 1; sampleCount > 0 && filled < interleaved.size();
         filled += sampleCount * channels)
        sampleCount = source.read(interleaved.subspan(filled));
    return interleaved.first(filled);
}

inline constexpr const char* truncationWarning =
    "the file is cut short or damaged; using the audio that is there";

} // namespace lapse::formats
