#include "Formats/Ffmpeg/Mp4Writer.h"

#include "Formats/Audio/ChannelLayout.h"
#include "Formats/Audio/Quantiser.h"
#include "Formats/Audio/WavHeader.h"
#include "Formats/Ffmpeg/Programs.h"
#include "Formats/Metadata/Mp4Tags.h"
#include "Formats/System/Text.h"

#include <cmath>

namespace lapse::formats {
namespace {

/// In FFmpeg's format for metadata.
std::string chapterList(const AudioInfo& info) {
    std::vector<Chapter> chapters = info.metadata.chapters;
    if (info.sampleCount) // a chapter that ran on would make players show a longer file
        for (Chapter& chapter : chapters)
            chapter.endSeconds = std::max(
                chapter.startSeconds,
                std::min(chapter.endSeconds, static_cast<double>(*info.sampleCount) / info.sampleRateHz));
    if (!chapters.empty() && chapters.front().startSeconds >= 0.001) // MP4's first always starts at 0
        chapters.insert(chapters.begin(), {0, chapters.front().startSeconds, ""});
    std::string list = ";FFMETADATA1\n";
    for (const Chapter& chapter : chapters) {
        list += "[CHAPTER]\nTIMEBASE=1/1000\nSTART=" + fixedNumber(chapter.startSeconds * 1000, 0) +
                "\nEND=" + fixedNumber(chapter.endSeconds * 1000, 0) + "\ntitle=";
        for (const char letter : asUtf8(chapter.title))
            list.append(std::string_view("=;#\\\n\r").find(letter) != std::string_view::npos ? "\\" : "") +=
                letter;
        list += chapter.title.ends_with('\\') ? " \n" : "\n"; // which would join the next line to this one
    }
    return list;
}

/// A layout that the codec has. Channels without one get no LFE in AAC, which would keep only its bass.
std::uint32_t speakerMaskFor(const AudioInfo& info) {
    constexpr std::array<std::uint32_t, 8> alac{0x4, 0x3, 0x7, 0x107, 0x37, 0x3F, 0x13F, 0xFF},
        aacWithoutLfe{0x4, 0x3, 0x7, 0x107, 0x37, 0x137, 0x637, 0x737};
    const std::uint32_t usual = usualSpeakerMask(info.channels);
    if (info.sampleFormat)
        return alac.at(info.channels - 1);
    return info.speakerMask != 0 && isSameLayout(info.speakerMask, usual)
               ? usual
               : aacWithoutLfe.at(info.channels - 1);
}

std::string codecOptions(const AudioInfo& info, const std::string& fileName) {
    if (info.sampleFormat)
        return info.sampleFormat == SampleFormat::int16 ? "-c:a alac -sample_fmt s16p"
                                                        : "-c:a alac -sample_fmt s32p";
    // A frame holds at most 6 bits a sample. With 2, stereo at 48 kHz has 192 kbit/s.
    requireBitrateWithin(8 * info.channels, 6 * info.sampleRateHz * info.channels / 1000, info, fileName);
    return "-c:a aac -b:a " +
           std::to_string(
               info.bitrateKbps.value_or(2 * std::min(info.sampleRateHz, 48000) * info.channels / 1000)) +
           "k";
}

class Mp4Writer final : public AudioWriter {
public:
    Mp4Writer(Container container, File& file, AudioInfo info) : file_(file), info_(std::move(info)) {
        if (!ffmpegIsInstalled())
            throw FileError(file.name(), "to write " + nameOf(container) + ", " + installFfmpeg);
        chapters_.write(chapterList(info_));
        chapters_.flush();
        Arguments arguments;
        arguments.add("-nostdin -v error -f wav -ignore_length 1 -i pipe:0 -f ffmetadata -i")
            .addFile(chapters_.path());
        arguments.add("-map 0:a -map_chapters 1 -f ipod -y").add(codecOptions(info_, file.name()));
        if (container == Container::m4b)
            arguments.add("-brand").words.emplace_back("M4B ");
        ffmpeg_ = startFfmpeg("ffmpeg", arguments.addFile(file.path()));

        if (info_.sampleFormat)
            quantiser_.emplace(*info_.sampleFormat, info_.channels);
        AudioInfo sent = info_;
        sent.sampleFormat = quantiser_ ? SampleFormat::int32 : SampleFormat::float32;
        sent.speakerMask = speakerMaskFor(info_);
        sent.isAmbisonic = false;
        const std::string header = makeWavHeader(sent, "", std::nullopt, false);
        send(std::span(header));
    }

    void write(std::span<const float> interleaved) override {
        if (quantiser_)
            send(quantiser_->quantiseToTopBits(interleaved));
        else
            send(interleaved);
    }

    Warnings finish() override {
        if (!ffmpeg_->finish() || !ffmpeg_->log().empty()) // some versions succeed on a full disk
            fail();
        Warnings warnings = writeMp4Tags(file_, info_.metadata);
        if (info_.isAmbisonic ||
            (info_.speakerMask != 0 && !isSameLayout(info_.speakerMask, speakerMaskFor(info_))))
            warnings.emplace_back(layoutWarning);
        return warnings;
    }

private:
    template <typename Value>
    void send(std::span<const Value> values) {
        if (!ffmpeg_->write({reinterpret_cast<const char*>(values.data()), values.size_bytes()}))
            fail();
    }

    [[noreturn]] void fail() {
        ffmpeg_->finish();
        throw FileError(file_.name(), "cannot write it: " + complaintOf(*ffmpeg_));
    }

    File& file_;
    AudioInfo info_;
    File chapters_ = File::temporary();
    std::optional<Quantiser> quantiser_;
    std::unique_ptr<Process> ffmpeg_;
};

} // namespace

std::unique_ptr<AudioWriter> makeMp4Writer(Container container, File& file, AudioInfo info) {
    return std::make_unique<Mp4Writer>(container, file, std::move(info));
}

} // namespace lapse::formats
