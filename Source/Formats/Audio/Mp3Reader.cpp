#include "Formats/Audio/Mp3Reader.h"

#include "Formats/Audio/JoinedReader.h"
#include "Formats/Metadata/Id3.h"
#include "Formats/System/Bytes.h"
#include "Formats/System/SharedLibrary.h"

#include <mpg123.h>

namespace lapse::formats {
namespace {

struct Mpg123 {
    SharedLibrary library{"mpg123", 0};
    LAPSE_IMPORT(mpg123_new);
    LAPSE_IMPORT(mpg123_delete);
    LAPSE_IMPORT(mpg123_param);
    LAPSE_IMPORT(mpg123_open_feed);
    LAPSE_IMPORT(mpg123_feed);
    LAPSE_IMPORT(mpg123_feedseek);
    LAPSE_IMPORT(mpg123_getformat);
    LAPSE_IMPORT(mpg123_format_none);
    LAPSE_IMPORT(mpg123_format);
    LAPSE_IMPORT(mpg123_length);
    LAPSE_IMPORT(mpg123_read);
    LAPSE_IMPORT(mpg123_framebyframe_next);
    LAPSE_IMPORT(mpg123_framepos);
    LAPSE_IMPORT(mpg123_info);
    LAPSE_IMPORT(mpg123_spf);
};

/// libmpg123, fed from a file.
class Mp3Stream {
public:
    Mp3Stream(File& file, std::int64_t startByte)
        : mpg123_(importFor<Mpg123>(file.name())),
          handle_(mpg123_.mpg123_new(nullptr, nullptr), mpg123_.mpg123_delete), file_(file),
          startByte_(startByte) {
        file_.seek(startByte);
        mpg123_.mpg123_param(handle_.get(), MPG123_ADD_FLAGS,
                             MPG123_QUIET | MPG123_GAPLESS | MPG123_FORCE_FLOAT | MPG123_SKIP_ID3V2, 0);
        mpg123_.mpg123_param(handle_.get(), MPG123_RESYNC_LIMIT, -1, 0); // goes on after any amount of damage
        mpg123_.mpg123_open_feed(handle_.get());
    }

    /// Where the rate or the number of channels changes, in bytes. This reads the headers and decodes
    /// nothing.
    std::vector<std::int64_t> findChanges() {
        std::vector<std::int64_t> changes;
        std::optional<std::pair<long, bool>> lastFormat;
        for (int status = MPG123_NEED_MORE; status != MPG123_NEED_MORE || feed();) {
            status = mpg123_.mpg123_framebyframe_next(handle_.get());
            if (status == MPG123_NEED_MORE)
                continue;
            mpg123_frameinfo frame{};
            if ((status != MPG123_OK && status != MPG123_NEW_FORMAT) ||
                mpg123_.mpg123_info(handle_.get(), &frame) != MPG123_OK)
                break;
            const std::pair format(frame.rate, frame.mode == MPG123_M_MONO);
            if (std::exchange(lastFormat, format).value_or(format) != format)
                changes.push_back(startByte_ + mpg123_.mpg123_framepos(handle_.get()));
        }
        return changes;
    }

    /// Where the frame of that number starts, counting from 1. Empty if there are fewer.
    std::optional<std::int64_t> findFrame(int number) {
        for (int frames = 0; frames < number;)
            if (const int status = mpg123_.mpg123_framebyframe_next(handle_.get());
                status == MPG123_OK || status == MPG123_NEW_FORMAT)
                ++frames;
            else if (status != MPG123_NEED_MORE || !feed())
                return std::nullopt;
        return startByte_ + mpg123_.mpg123_framepos(handle_.get());
    }

    /// From the sizes of the first minutes' frames. One frame would not do, as the bitrate may vary.
    std::optional<std::int64_t> guessSamples() {
        constexpr int frames = 10'000;
        const auto endByte = findFrame(frames + 1);
        if (endByte <= startByte_)
            return std::nullopt;
        return (file_.size() - startByte_) * frames / (endByte.value_or(0) - startByte_) *
               mpg123_.mpg123_spf(handle_.get());
    }

protected:
    /// The next read goes through the headers of the frames up to there that it has not yet met.
    bool seekSample(std::int64_t sample) {
        off_t byte = 0;
        if (mpg123_.mpg123_feedseek(handle_.get(), static_cast<off_t>(sample), SEEK_SET, &byte) < 0)
            return false;
        file_.seek(startByte_ + byte);
        return true;
    }

    bool feed() {
        const std::string bytes = file_.readUpTo(1 << 14);
        return !bytes.empty() &&
               mpg123_.mpg123_feed(handle_.get(), reinterpret_cast<const unsigned char*>(bytes.data()),
                                   bytes.size()) == MPG123_OK;
    }

    const Mpg123& mpg123_;
    std::unique_ptr<mpg123_handle, void (*)(mpg123_handle*)> handle_;

private:
    File& file_;
    std::int64_t startByte_;
};

/// Fraunhofer's encoders start with a frame that holds a table and no audio, which libmpg123 would play.
std::int64_t skipVbriFrame(File& file, std::int64_t startByte) {
    constexpr std::size_t vbriAt = 36;
    const std::string head = file.bytesAt(startByte, vbriAt + 4);
    if (head.size() < vbriAt + 4 || !head.ends_with("VBRI"))
        return startByte;
    return Mp3Stream(file, startByte).findFrame(2).value_or(startByte);
}

class Mp3Reader final : public AudioReader, private Mp3Stream {
public:
    Mp3Reader(File& file, std::int64_t startByte, Metadata metadata,
              std::optional<std::int64_t> guessedSamples = {})
        : Mp3Stream(file, skipVbriFrame(file, startByte)) {
        info_.metadata = std::move(metadata);
        mpg123_handle* handle = handle_.get();
        long rateHz = 0;
        int encoding = 0, status = MPG123_NEED_MORE;
        while (status == MPG123_NEED_MORE && feed())
            status = mpg123_.mpg123_getformat(handle, &rateHz, &info_.channels, &encoding);
        if (status != MPG123_OK || encoding != MPG123_ENC_FLOAT_32)
            throw FileError(file.name(), "it starts like MP3, but holds no audio that can be decoded");
        info_.sampleRateHz = static_cast<int>(rateHz);
        const std::int64_t statedSamples = mpg123_.mpg123_length(handle);
        info_.sampleCount = statedSamples > 0 ? statedSamples : guessedSamples;

        // A stray frame of another format is converted to match.
        mpg123_.mpg123_format_none(handle);
        mpg123_.mpg123_format(handle, rateHz, info_.channels, encoding);
    }

    [[nodiscard]] const AudioInfo& info() const override { return info_; }

    [[nodiscard]] Warnings warnings() const override {
        return hasFailed_ || samplesRead_ < info_.sampleCount ? Warnings{truncationWarning} : Warnings{};
    }

    std::size_t read(std::span<float> interleaved) override {
        const std::size_t instantBytes = info_.channels * sizeof(float);
        const std::size_t roomBytes = interleaved.size_bytes() / instantBytes * instantBytes;
        std::size_t bytes = 0;
        while (bytes == 0 && roomBytes > 0 && !hasFailed_) {
            const int status = mpg123_.mpg123_read(
                handle_.get(), reinterpret_cast<unsigned char*>(interleaved.data()), roomBytes, &bytes);
            if (status == MPG123_DONE || (status == MPG123_NEED_MORE && !feed()))
                break;
            hasFailed_ = status != MPG123_OK && status != MPG123_NEED_MORE && status != MPG123_NEW_FORMAT;
        }
        samplesRead_ += static_cast<std::int64_t>(bytes / instantBytes);
        return bytes / instantBytes;
    }

    bool seek(std::int64_t sample) override {
        hasFailed_ = !seekSample(sample);
        return !hasFailed_;
    }

private:
    AudioInfo info_;
    std::int64_t samplesRead_ = 0;
    bool hasFailed_ = false;
};

} // namespace

bool startsLikeMp3(File& file) {
    const std::string start = file.bytesAt(skipId3(file, 0), 1 << 16);
    // Eleven bits of sync, then a layer, which AAC's otherwise equal header leaves at zero.
    const std::uint32_t head = bigEndianAt(start, std::min(start.find_first_not_of('\0'), start.size()), 2);
    return (head & 0xFFE0) == 0xFFE0 && (head & 6) != 0;
}

std::unique_ptr<AudioReader> openMp3(File& file) {
    return openJoined(file, Mp3Stream(file, skipId3(file, 0)).findChanges(), [](File& part) {
        return std::make_unique<Mp3Reader>(part, skipId3(part, 0), readTagsAroundStream(part));
    });
}

std::unique_ptr<AudioReader> openMp3ToSeek(File& file) {
    const std::int64_t start = skipId3(file, 0);
    const auto guessedSamples = Mp3Stream(file, start).guessSamples();
    return std::make_unique<Mp3Reader>(file, start, readTagsAroundStream(file), guessedSamples);
}

std::unique_ptr<AudioReader> openMp3InWav(File& file, const WavHeader& wav) {
    return std::make_unique<Mp3Reader>(file, wav.dataOffset, wav.info.metadata);
}

} // namespace lapse::formats
