#pragma once

#include "Formats/Audio/ChannelLayout.h"
#include "Formats/System/File.h"
#include "Formats/System/HeldError.h"

#include <sndfile.h>

#include <array>

namespace lapse::formats {

/// The tags that libsndfile knows, which is all that CAF gets.
inline constexpr std::array<std::pair<std::string_view, int>, 10> sndfileTags{
    {{"TITLE", SF_STR_TITLE},
     {"ARTIST", SF_STR_ARTIST},
     {"ALBUM", SF_STR_ALBUM},
     {"COMMENT", SF_STR_COMMENT},
     {"DATE", SF_STR_DATE},
     {"GENRE", SF_STR_GENRE},
     {"COPYRIGHT", SF_STR_COPYRIGHT},
     {"LICENSE", SF_STR_LICENSE},
     {"TRACKNUMBER", SF_STR_TRACKNUMBER},
     {"ENCODER", SF_STR_SOFTWARE}}};

/// How a file appears to libsndfile.
struct FileView {
    std::int64_t origin = 0; ///< what comes before this is hidden
    std::int64_t patchOffset = 0;
    std::string patch; ///< read in place of the bytes at `patchOffset`
};

/// libsndfile at work on one of our Files, so that its reads and writes fail as all others do.
class Sndfile {
public:
    /// `mode` is SFM_READ or SFM_WRITE. Look at `isOpen` next.
    Sndfile(File& file, int mode, SF_INFO& info, FileView view);
    ~Sndfile();
    Sndfile(const Sndfile&) = delete;
    Sndfile& operator=(const Sndfile&) = delete;

    [[nodiscard]] bool isOpen() const { return handle_ != nullptr; }
    [[nodiscard]] int openError() const { return openError_; }
    [[nodiscard]] std::string describe(int error) const;
    [[nodiscard]] int lastError() const;
    [[nodiscard]] std::string log();

    std::int64_t read(float* interleaved, std::int64_t sampleCount);
    [[nodiscard]] bool seek(std::int64_t sample);
    void write(const float* interleaved, std::int64_t sampleCount);
    void write(const std::int32_t* interleaved, std::int64_t sampleCount);
    void close();

    int command(int code, void* data, std::size_t bytes);
    [[nodiscard]] const char* tag(int type) const;
    void setTag(int type, const std::string& text);

    /// Empty unless every channel has a speaker of its own that WAV knows.
    [[nodiscard]] Speakers speakers(int channels);
    bool setSpeakers(const Speakers& speakers);

private:
    struct Library;

    template <typename Action>
    static sf_count_t guarded(void* self, Action action) noexcept;
    sf_count_t seekInView(sf_count_t offset, int whence);
    sf_count_t readInView(std::span<char> bytes);
    void checkWritten(bool isWhole);

    File& file_;
    FileView view_;
    const Library& library_;
    SNDFILE* handle_ = nullptr;
    int openError_ = 0;
    HeldError fileError_;
};

} // namespace lapse::formats
