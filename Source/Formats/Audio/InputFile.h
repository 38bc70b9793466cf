#pragma once

#include "Formats/Audio/AudioReader.h"
#include "Formats/System/File.h"

namespace lapse::formats {

/// An input, known by its content and not by its name. It can be read any number of times, one reader at
/// a time, because a pipe is first copied to a scratch file.
class InputFile {
public:
    /// With `onePassIsEnough`, WAV from a pipe is read as it comes.
    explicit InputFile(const std::string& name, bool onePassIsEnough = false);

    /// Throws a FileError for anything that is not audio within Lapse's limits.
    [[nodiscard]] std::unique_ptr<AudioReader> open();

    /// A reader that can seek, if the format allows it. It also opens a large file at once, because it does
    /// not look for streams that are joined to the first. So its length may be a guess, and its warnings
    /// false.
    [[nodiscard]] std::unique_ptr<AudioReader> openToSeek();

    /// The true length. For a compressed file this decodes it all.
    [[nodiscard]] std::int64_t countSamples();

    [[nodiscard]] const std::string& name() const { return file_.name(); }

    /// True if it is read as it comes, and so only once.
    [[nodiscard]] bool isLive() const { return pipe_.has_value(); }

private:
    File file_;
    std::optional<File> pipe_; ///< the rest of the stream, if `file_` holds only its start
};

} // namespace lapse::formats
