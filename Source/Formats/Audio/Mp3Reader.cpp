#include "Formats/Audio/Mp3Reader.h"

#include "Formats/Metadata/Id3.h"
#include "Formats/System/Bytes.h"
#include "Formats/System/SharedLibrary.h"

#include <mpg123.h>

namespace lapse::formats {
namespace {

struct Mpg123 {
    SharedLibrary library{"libmpg123.so.0"};
    LAPSE_IMPORT(mpg123_new);
    LAPSE_IMPORT(mpg123_delete);
    LAPSE_IMPORT(mpg123_param);
    LAPSE_IMPORT(mpg123_open_feed);
    LAPSE_IMPORT(mpg123_feed);
    LAPSE_IMPORT(mpg123_getformat);
    LAPSE_IMPORT(mpg123_format_none);
    LAPSE_IMPORT(mpg123_format);
    LAPSE_IMPORT(mpg123_length);
    LAPSE_IMPORT(mpg123_read);
};

class Mp3Reader final : public AudioReader {
public:
    Mp3Reader(File& file, std::int64_t audioOffset, Metadata metadata)
        : file_(file), mpg123_(importFor<Mpg123>(file.name())),
          handle_(mpg123_.mpg123_new(nullptr, nullptr), mpg123_.mpg123_delete) {
        info_.metadata = std::move(metadata);
        file_.seek(audioOffset);

        mpg123_handle* handle = handle_.get();
        mpg123_.mpg123_param(handle, MPG123_ADD_FLAGS, MPG123_QUIET | MPG123_GAPLESS | MPG123_FORCE_FLOAT, 0);
        mpg123_.mpg123_param(handle, MPG123_RESYNC_LIMIT, -1, 0); // goes on after any amount of damage
        mpg123_.mpg123_open_feed(handle);
        long rateHz = 0;
        int encoding = 0, status = MPG123_NEED_MORE;
        while (status == MPG123_NEED_MORE && feed())
            status = mpg123_.mpg123_getformat(handle, &rateHz, &info_.channels, &encoding);
        if (status != MPG123_OK || encoding != MPG123_ENC_FLOAT_32)
            throw FileError(file_.name(), "it starts like MP3, but holds no audio that can be decoded");
        info_.sampleRateHz = static_cast<int>(rateHz);
        if (const std::int64_t frames = mpg123_.mpg123_length(handle); frames > 0)
            info_.frames = frames;

        // Where files of different kinds were joined, the later ones are converted to match the first.
        mpg123_.mpg123_format_none(handle);
        mpg123_.mpg123_format(handle, rateHz, info_.channels, encoding);
    }

    [[nodiscard]] const AudioInfo& info() const override { return info_; }

    [[nodiscard]] Warnings warnings() const override {
        return hasFailed_ || framesRead_ < info_.frames ? Warnings{truncationWarning} : Warnings{};
    }

    std::size_t read(std::span<float> interleaved) override {
        const std::size_t frameBytes = info_.channels * sizeof(float);
        const std::size_t roomBytes = interleaved.size_bytes() / frameBytes * frameBytes;
        std::size_t bytes = 0;
        while (bytes == 0 && roomBytes > 0 && !hasFailed_) {
            const int status = mpg123_.mpg123_read(
                handle_.get(), reinterpret_cast<unsigned char*>(interleaved.data()), roomBytes, &bytes);
            if (status == MPG123_DONE || (status == MPG123_NEED_MORE && !feed()))
                break;
            hasFailed_ = status != MPG123_OK && status != MPG123_NEED_MORE && status != MPG123_NEW_FORMAT;
        }
        framesRead_ += static_cast<std::int64_t>(bytes / frameBytes);
        return bytes / frameBytes;
    }

private:
    bool feed() {
        const std::string bytes = file_.readUpTo(1 << 14);
        return !bytes.empty() &&
               mpg123_.mpg123_feed(handle_.get(), reinterpret_cast<const unsigned char*>(bytes.data()),
                                   bytes.size()) == MPG123_OK;
    }

    File& file_;
    const Mpg123& mpg123_;
    std::unique_ptr<mpg123_handle, void (*)(mpg123_handle*)> handle_;
    AudioInfo info_;
    std::int64_t framesRead_ = 0;
    bool hasFailed_ = false;
};

} // namespace

std::unique_ptr<AudioReader> openMp3(File& file, const std::optional<WavHeader>& wav) {
    if (wav)
        return wav->isMpeg ? std::make_unique<Mp3Reader>(file, wav->dataOffset, wav->info.metadata) : nullptr;
    std::int64_t offset = 0;
    while (const std::int64_t tagBytes = id3Bytes(file.bytesAt(offset, id3HeaderBytes)))
        offset += tagBytes;
    const std::string start = file.bytesAt(offset, 1 << 16);
    const std::size_t padding = std::min(start.find_first_not_of('\0'), start.size());
    // Eleven bits of sync, then a layer, which AAC's otherwise equal header leaves at zero.
    const std::uint32_t head = bigEndianAt(start, padding, 2);
    if ((head & 0xFFE0) != 0xFFE0 || (head & 6) == 0)
        return nullptr;
    Metadata metadata;
    metadata.tags = readId3(file.bytesAt(0, std::min(offset, maxMetadataBytes)));
    metadata.tags.merge(readId3(file.bytesAt(file.size() - std::int64_t{id3v1Bytes}, id3v1Bytes)));
    return std::make_unique<Mp3Reader>(file, offset + static_cast<std::int64_t>(padding),
                                       std::move(metadata));
}

} // namespace lapse::formats
