#pragma once

#include "Formats/Audio/InputFile.h"
#include "Plugin/Clips/Recording.h"

#include <thread>

namespace lapse::plugin {

/// Decodes any file that the renderer does, from its start to its end, on a thread of its own. For a long
/// file a second thread, the *scout*, seeks to the pages that are wanted sooner. Channels past the second are
/// mixed into both sides.
class FileRecording final : public Recording {
public:
    struct Options {
        ClipRoom room;

        /// The usual reader looks through all of a file before it starts. From this size on, the scout's
        /// reader says what the file is, and gives the first sound.
        std::int64_t hastyBytes = std::int64_t{32} << 20;

        double knownSeconds = 0; ///< how long it is at least, for a file that does not say
    };

    /// Returns once the header is read. Throws a FileError, or formats::Interrupted.
    FileRecording(const std::string& path, const Options& options)
        : FileRecording(open(path, options), options) {}
    ~FileRecording() override;

    void hurry(std::int64_t page) const override { hurriedPage_ = page; }

private:
    struct Input {
        std::unique_ptr<formats::InputFile> file;
        std::unique_ptr<formats::AudioReader> reader = nullptr;
    };
    struct Inputs {
        Input main, scout;

        [[nodiscard]] const formats::AudioInfo& info() const {
            return (main.reader ? main : scout).reader->info();
        }
    };

    FileRecording(Inputs inputs, const Options& options);
    [[nodiscard]] static Inputs open(const std::string& path, const Options& options);
    [[nodiscard]] bool hasFormatOf(const formats::AudioReader& reader) const;

    [[nodiscard]] Ending decodeAll(Input input);
    void scout(Input input);

    /// Returns the page at which the reader is left, or nothing if it has failed or ended.
    [[nodiscard]] std::optional<std::int64_t> draftAround(std::int64_t page, formats::AudioReader& reader,
                                                          std::optional<std::int64_t> readersPage);

    mutable std::atomic<std::int64_t> hurriedPage_ = -1;
    std::atomic<bool> isQuitting_ = false;
    std::thread decoder_, scout_;
};

} // namespace lapse::plugin
