#include "Formats/Audio/OggReader.h"

#include "Formats/Audio/ChannelLayout.h"
#include "Formats/Audio/OggLinks.h"
#include "Formats/Metadata/XiphComments.h"
#include "Formats/System/HeldError.h"
#include "Formats/System/SharedLibrary.h"

#define OV_EXCLUDE_STATIC_CALLBACKS
#include <opus/opusfile.h>
#include <vorbis/vorbisfile.h>

namespace lapse::formats {
namespace {

/// What the two libraries have in common: they reach our file through callbacks, and give Vorbis's order.
class OggReader : public AudioReader {
public:
    explicit OggReader(File& file) : file_(file) { file.seek(0); }

    [[nodiscard]] bool isOpen() const { return info_.channels > 0; }
    [[nodiscard]] const AudioInfo& info() const override { return info_; }
    [[nodiscard]] Warnings warnings() const override {
        // This goes through the whole file, so it waits until it is asked for.
        const std::int64_t decodersPosition = file_.position();
        const bool isCutShort = findOggLinks(file_).isCutShort;
        file_.seek(decodersPosition);
        return isDamaged_ || isCutShort ? Warnings{truncationWarning} : Warnings{};
    }

    std::size_t read(std::span<float> interleaved) override {
        long samples = -1;
        for (int faults = 0; samples < 0 && faults < maxFaultsInARow; ++faults) {
            samples =
                decode(interleaved.data(),
                       static_cast<int>(std::min<std::size_t>(interleaved.size() / info_.channels, 1 << 16)));
            error_.rethrow();
            isDamaged_ = isDamaged_ || samples < 0;
        }
        samples = std::max(samples, 0L);
        reorderChannels(interleaved.first(samples * info_.channels), fileOrder_, wavOrder_);
        return samples;
    }

    bool seek(std::int64_t sample) override {
        const bool isThere = seekSample(sample) == 0;
        error_.rethrow();
        return isThere;
    }

protected:
    /// Returns zero if it succeeds.
    virtual int seekSample(std::int64_t sample) = 0;

    /// Returns the samples, zero at the end, or less for a fault that the next call goes past.
    virtual long decode(float* interleaved, int samples) = 0;

    void describe(XiphFormat format, long sampleRateHz, int channels, std::int64_t samples) {
        info_.sampleRateHz = static_cast<int>(std::min<long>(sampleRateHz, INT32_MAX));
        info_.channels = channels;
        requireWithinLimits(info_.sampleRateHz, channels, file_.name());
        info_.sampleCount = std::max<std::int64_t>(samples, 0);
        fileOrder_ = vorbisSpeakers(channels);
        info_.speakerMask = maskOf(fileOrder_);
        wavOrder_ = speakersOf(info_.speakerMask);
        const std::int64_t decodersPosition = file_.position();
        info_.metadata = readXiphComments(file_, format, static_cast<double>(samples) / info_.sampleRateHz);
        file_.seek(decodersPosition);
    }

    static std::size_t readBytes(void* bytes, std::size_t size, std::size_t count, void* reader) {
        auto& self = *static_cast<OggReader*>(reader);
        errno = 0; // vorbisfile tells the end from a failure by it
        return self.error_.guard(std::size_t{0}, [&] {
            return self.file_.read({static_cast<char*>(bytes), size * count});
        });
    }

    static int seekBytes(void* reader, ogg_int64_t offset, int whence) {
        auto& self = *static_cast<OggReader*>(reader);
        return self.error_.guard(-1, [&] {
            self.file_.seek(offset + (whence == SEEK_CUR   ? self.file_.position()
                                      : whence == SEEK_END ? self.file_.size()
                                                           : 0));
            return 0;
        });
    }

    template <typename Offset>
    static Offset tell(void* reader) {
        return static_cast<Offset>(static_cast<OggReader*>(reader)->file_.position());
    }

    HeldError error_;

private:
    static constexpr int maxFaultsInARow = 10'000; // some faults are never got past

    File& file_;
    AudioInfo info_;
    Speakers fileOrder_, wavOrder_;
    bool isDamaged_ = false;
};

struct Opusfile {
    SharedLibrary library{"opusfile", 0};
    LAPSE_IMPORT(op_open_callbacks);
    LAPSE_IMPORT(op_free);
    LAPSE_IMPORT(op_channel_count);
    LAPSE_IMPORT(op_pcm_total);
    LAPSE_IMPORT(op_read_float);
    LAPSE_IMPORT(op_pcm_seek);
};

class OpusReader final : public OggReader {
public:
    explicit OpusReader(File& file)
        : OggReader(file), opus_(importFor<Opusfile>(file.name())), handle_(nullptr, opus_.op_free) {
        const OpusFileCallbacks callbacks{
            [](void* reader, unsigned char* bytes, int count) {
                return static_cast<int>(readBytes(bytes, 1, count, reader));
            },
            [](void* reader, opus_int64 offset, int whence) { return seekBytes(reader, offset, whence); },
            tell<opus_int64>, nullptr};
        handle_.reset(
            opus_.op_open_callbacks(static_cast<OggReader*>(this), &callbacks, nullptr, 0, nullptr));
        error_.rethrow();
        if (handle_)
            describe(XiphFormat::opus, 48000, opus_.op_channel_count(handle_.get(), 0),
                     opus_.op_pcm_total(handle_.get(), 0));
    }

private:
    long decode(float* interleaved, int samples) override {
        int link = 0;
        const int count = opus_.op_read_float(handle_.get(), interleaved, samples * info().channels, &link);
        return opus_.op_channel_count(handle_.get(), link) == info().channels ? count : OP_HOLE;
    }

    int seekSample(std::int64_t sample) override { return opus_.op_pcm_seek(handle_.get(), sample); }

    const Opusfile& opus_;
    std::unique_ptr<OggOpusFile, void (*)(OggOpusFile*)> handle_;
};

struct Vorbisfile {
    SharedLibrary library{"vorbisfile", 3};
    LAPSE_IMPORT(ov_open_callbacks);
    LAPSE_IMPORT(ov_clear);
    LAPSE_IMPORT(ov_info);
    LAPSE_IMPORT(ov_pcm_total);
    LAPSE_IMPORT(ov_read_float);
    LAPSE_IMPORT(ov_pcm_seek);
};

class VorbisReader final : public OggReader {
public:
    explicit VorbisReader(File& file)
        : OggReader(file), vorbis_(importFor<Vorbisfile>(file.name())), opened_(nullptr, vorbis_.ov_clear) {
        if (vorbis_.ov_open_callbacks(static_cast<OggReader*>(this), &state_, nullptr, 0,
                                      {readBytes, seekBytes, nullptr, tell<long>}) == 0)
            opened_.reset(&state_);
        error_.rethrow();
        if (const vorbis_info* stream = opened_ ? vorbis_.ov_info(&state_, 0) : nullptr)
            describe(XiphFormat::vorbis, stream->rate, stream->channels, vorbis_.ov_pcm_total(&state_, 0));
    }

private:
    long decode(float* interleaved, int samples) override {
        float** planes = nullptr;
        const long count = vorbis_.ov_read_float(&state_, &planes, samples, nullptr);
        const int channels = info().channels;
        if (count > 0 && vorbis_.ov_info(&state_, -1)->channels != channels)
            return OV_HOLE;
        for (long sample = 0; sample < count; ++sample)
            for (int channel = 0; channel < channels; ++channel)
                *interleaved++ = planes[channel][sample];
        return count;
    }

    int seekSample(std::int64_t sample) override { return vorbis_.ov_pcm_seek(&state_, sample); }

    const Vorbisfile& vorbis_;
    OggVorbis_File state_{};
    std::unique_ptr<OggVorbis_File, int (*)(OggVorbis_File*)> opened_;
};

} // namespace

std::unique_ptr<AudioReader> openOpusOrVorbis(File& file) {
    const std::string firstPages = file.bytesAt(0, 1024); // one for each track, with its codec's name
    const std::size_t opusAt = firstPages.find("OpusHead"), vorbisAt = firstPages.find("\1vorbis");
    std::unique_ptr<OggReader> reader;
    if (opusAt < vorbisAt)
        reader = std::make_unique<OpusReader>(file);
    else if (vorbisAt < opusAt)
        reader = std::make_unique<VorbisReader>(file);
    return reader && reader->isOpen() ? std::move(reader) : nullptr;
}

} // namespace lapse::formats
