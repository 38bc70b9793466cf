#include "Formats/Audio/OggWriter.h"

#include "Formats/Audio/ChannelLayout.h"
#include "Formats/Metadata/XiphComments.h"
#include "Formats/System/HeldError.h"
#include "Formats/System/SharedLibrary.h"

#include <opus/opusenc.h>
#include <vorbis/vorbisenc.h>

#include <functional>
#include <random>

namespace lapse::formats {
namespace {

/// What the two encoders have in common: Vorbis's order of channels, and the tags.
class OggWriter : public AudioWriter {
public:
    /// Without `hasSpeakers`, the channels stay in their order.
    OggWriter(XiphFormat format, File& file, AudioInfo info, bool hasSpeakers)
        : file_(file), info_(std::move(info)), format_(format) {
        if (hasSpeakers) {
            fileOrder_ = vorbisSpeakers(info_.channels);
            wavOrder_ = speakersOf(maskOf(fileOrder_));
        }
    }

    void write(std::span<const float> interleaved) override {
        reordered_.assign(interleaved.begin(), interleaved.end());
        reorderChannels(reordered_, wavOrder_, fileOrder_);
        if (!reordered_.empty())
            encode(reordered_.data(), static_cast<int>(reordered_.size()) / info_.channels);
    }

    Warnings finish() override {
        encode(nullptr, 0);
        writeXiphComments(file_, format_, info_.metadata);
        return info_.isAmbisonic || (info_.speakerMask != 0 && !hasUsualSpeakers(info_))
                   ? Warnings{layoutWarning}
                   : Warnings{};
    }

protected:
    static bool hasUsualSpeakers(const AudioInfo& info) {
        return info.speakerMask != 0 && isSameLayout(info.speakerMask, usualSpeakerMask(info.channels));
    }

    /// No samples mean the end.
    virtual void encode(const float* interleaved, int samples) = 0;

    void writeBytes(const unsigned char* bytes, long count) {
        file_.write({reinterpret_cast<const char*>(bytes), static_cast<std::size_t>(count)});
    }

    void require(bool isDone) const {
        if (!isDone)
            throw FileError(file_.name(), "the encoder cannot take this audio");
    }

    File& file_;
    AudioInfo info_;

private:
    XiphFormat format_;
    Speakers wavOrder_, fileOrder_;
    std::vector<float> reordered_;
};

struct Opusenc {
    SharedLibrary library{"opusenc", 0};
    LAPSE_IMPORT(ope_comments_create);
    LAPSE_IMPORT(ope_comments_destroy);
    LAPSE_IMPORT(ope_encoder_create_callbacks);
    LAPSE_IMPORT(ope_encoder_ctl);
    LAPSE_IMPORT(ope_encoder_write_float);
    LAPSE_IMPORT(ope_encoder_drain);
    LAPSE_IMPORT(ope_encoder_destroy);
};

class OpusWriter final : public OggWriter {
public:
    OpusWriter(File& file, const AudioInfo& info)
        : OggWriter(XiphFormat::opus, file, info, hasUsualSpeakers(info)),
          opus_(importFor<Opusenc>(file.name())), encoder_(nullptr, opus_.ope_encoder_destroy) {
        requireBitrateWithin(std::max(6, 4 * info.channels), 256 * info.channels, info, file.name());
        constexpr int monoOrStereo = 0, surround = 1, noLayout = 255; // Opus's mapping families
        const int family = info.channels <= 2 ? monoOrStereo : hasUsualSpeakers(info) ? surround : noLayout;
        const OpusEncCallbacks callbacks{takePage, [](void*) { return 0; }};
        const std::unique_ptr<OggOpusComments, void (*)(OggOpusComments*)> none(opus_.ope_comments_create(),
                                                                                opus_.ope_comments_destroy);
        require(none != nullptr);
        encoder_.reset(opus_.ope_encoder_create_callbacks(&callbacks, this, none.get(), info.sampleRateHz,
                                                          info.channels, family, nullptr));
        require(encoder_ != nullptr);
        opus_.ope_encoder_ctl(encoder_.get(), OPE_SET_SERIALNO_REQUEST,
                              static_cast<opus_int32>(std::random_device()() >> 1));
        if (info.bitrateKbps) {
            opus_.ope_encoder_ctl(encoder_.get(), OPUS_SET_BITRATE_REQUEST, *info.bitrateKbps * 1000);
            opus_.ope_encoder_ctl(encoder_.get(), OPUS_SET_VBR_CONSTRAINT_REQUEST,
                                  1); // or pure tones take up to twice that
        }
    }

private:
    static int takePage(void* writer, const unsigned char* bytes, opus_int32 count) {
        auto& self = *static_cast<OpusWriter*>(writer);
        return self.error_.guard(1, [&] {
            self.writeBytes(bytes, count);
            return 0;
        });
    }

    void encode(const float* interleaved, int samples) override {
        if (std::exchange(isEmpty_, false) && samples == 0) // libopusenc aborts if it ends without a sample
            encode(std::vector<float>(info_.channels).data(), 1);
        const int status = samples > 0 ? opus_.ope_encoder_write_float(encoder_.get(), interleaved, samples)
                                       : opus_.ope_encoder_drain(encoder_.get());
        error_.rethrow();
        require(status == OPE_OK);
    }

    const Opusenc& opus_;
    HeldError error_;
    bool isEmpty_ = true;
    std::unique_ptr<OggOpusEnc, void (*)(OggOpusEnc*)> encoder_;
};

struct Vorbisenc {
    SharedLibrary library{"vorbisenc", 2}; // which brings libvorbis and libogg
    LAPSE_IMPORT(ogg_stream_init);
    LAPSE_IMPORT(ogg_stream_clear);
    LAPSE_IMPORT(ogg_stream_packetin);
    LAPSE_IMPORT(ogg_stream_pageout);
    LAPSE_IMPORT(ogg_stream_flush);
    LAPSE_IMPORT(vorbis_info_init);
    LAPSE_IMPORT(vorbis_info_clear);
    LAPSE_IMPORT(vorbis_encode_setup_vbr);
    LAPSE_IMPORT(vorbis_encode_setup_managed);
    LAPSE_IMPORT(vorbis_encode_setup_init);
    LAPSE_IMPORT(vorbis_encode_ctl);
    LAPSE_IMPORT(vorbis_analysis_init);
    LAPSE_IMPORT(vorbis_analysis_headerout);
    LAPSE_IMPORT(vorbis_analysis_buffer);
    LAPSE_IMPORT(vorbis_analysis_wrote);
    LAPSE_IMPORT(vorbis_analysis_blockout);
    LAPSE_IMPORT(vorbis_analysis);
    LAPSE_IMPORT(vorbis_bitrate_addblock);
    LAPSE_IMPORT(vorbis_bitrate_flushpacket);
    LAPSE_IMPORT(vorbis_block_init);
    LAPSE_IMPORT(vorbis_block_clear);
    LAPSE_IMPORT(vorbis_dsp_clear);
};

/// One of libvorbis's structs, which it can clear even if they were never set up.
template <typename Struct>
struct Cleared : Struct {
    explicit Cleared(std::function<void(Struct*)> clearing) : Struct{}, clear(std::move(clearing)) {}
    ~Cleared() { clear(this); }
    Cleared(const Cleared&) = delete;
    Cleared& operator=(const Cleared&) = delete;

    std::function<void(Struct*)> clear;
};

/// Vorbis cannot say that channels have no layout, and every decoder puts them in WAV's order.
class VorbisWriter final : public OggWriter {
public:
    VorbisWriter(File& file, const AudioInfo& info)
        : OggWriter(XiphFormat::vorbis, file, info, true), vorbis_(importFor<Vorbisenc>(file.name())) {
        if (!setUp(settings_, info.bitrateKbps))
            refuseBitrate();
        require(vorbis_.vorbis_encode_setup_init(&settings_) == 0 &&
                vorbis_.vorbis_analysis_init(&analysis_, &settings_) == 0 &&
                vorbis_.vorbis_block_init(&analysis_, &block_) == 0 &&
                vorbis_.ogg_stream_init(&stream_, static_cast<int>(std::random_device()() >> 1)) == 0);
        vorbis_comment none{};
        std::array<ogg_packet, 3> headers{};
        require(vorbis_.vorbis_analysis_headerout(&analysis_, &none, &headers[0], &headers[1], &headers[2]) ==
                0);
        for (ogg_packet& header : headers)
            vorbis_.ogg_stream_packetin(&stream_, &header);
        writePages(vorbis_.ogg_stream_flush);
    }

private:
    bool setUp(vorbis_info& settings, std::optional<int> kbps) const {
        constexpr float usualQuality = 0.6F; // oggenc -q 6
        vorbis_.vorbis_info_init(&settings);
        if ((kbps ? vorbis_.vorbis_encode_setup_managed(&settings, info_.channels, info_.sampleRateHz, -1,
                                                        *kbps * 1000L, -1)
                  : vorbis_.vorbis_encode_setup_vbr(&settings, info_.channels, info_.sampleRateHz,
                                                    usualQuality)) != 0)
            return false;
        int isCoupled = 0; // coupling is what filters the LFE channel, which may be a track like any other
        return info_.channels <= 2 ||
               vorbis_.vorbis_encode_ctl(&settings, OV_ECTL_COUPLING_SET, &isCoupled) == 0;
    }

    /// Only trying tells what libvorbis has tables for.
    [[noreturn]] void refuseBitrate() const {
        std::vector<int> takenKbps;
        for (int kbps = 1; kbps <= 256 * info_.channels; ++kbps)
            if (Cleared<vorbis_info> trial(vorbis_.vorbis_info_clear); setUp(trial, kbps))
                takenKbps.push_back(kbps);
        if (!takenKbps.empty())
            requireBitrateWithin(takenKbps.front(), takenKbps.back(), info_, file_.name());
        throw FileError(file_.name(),
                        "Vorbis takes no such bitrate at " + std::to_string(info_.sampleRateHz) + " Hz");
    }

    void encode(const float* interleaved, int samples) override {
        float** planes = vorbis_.vorbis_analysis_buffer(&analysis_, samples);
        for (int sample = 0; sample < samples; ++sample)
            for (int channel = 0; channel < info_.channels; ++channel)
                planes[channel][sample] = *interleaved++;
        vorbis_.vorbis_analysis_wrote(&analysis_, samples);
        while (vorbis_.vorbis_analysis_blockout(&analysis_, &block_) == 1) {
            vorbis_.vorbis_analysis(&block_, nullptr);
            vorbis_.vorbis_bitrate_addblock(&block_);
            for (ogg_packet packet{}; vorbis_.vorbis_bitrate_flushpacket(&analysis_, &packet) == 1;)
                vorbis_.ogg_stream_packetin(&stream_, &packet);
            writePages(vorbis_.ogg_stream_pageout);
        }
    }

    void writePages(int (*nextPage)(ogg_stream_state*, ogg_page*)) {
        for (ogg_page page{}; nextPage(&stream_, &page) != 0;) {
            writeBytes(page.header, page.header_len);
            writeBytes(page.body, page.body_len);
        }
    }

    const Vorbisenc& vorbis_;
    Cleared<vorbis_info> settings_{vorbis_.vorbis_info_clear};
    Cleared<vorbis_dsp_state> analysis_{vorbis_.vorbis_dsp_clear};
    Cleared<vorbis_block> block_{vorbis_.vorbis_block_clear};
    Cleared<ogg_stream_state> stream_{vorbis_.ogg_stream_clear};
};

} // namespace

std::unique_ptr<AudioWriter> makeOggWriter(Container container, File& file, const AudioInfo& info) {
    if (container == Container::opus)
        return std::make_unique<OpusWriter>(file, info);
    return std::make_unique<VorbisWriter>(file, info);
}

} // namespace lapse::formats
