#include "Formats/Ffmpeg/FfmpegReader.h"

#include "Formats/Audio/Conformer.h"
#include "Formats/Audio/WavHeader.h"
#include "Formats/System/Text.h"

#include <sstream>

namespace lapse::formats {
namespace {

/// Left alone, ffmpeg brings all to the format of the first frame. These options ask for the widest instead.
/// It builds its filters anew at each change, so the first frame that they see shows each format.
std::string optionsForWidestFormat(const FfmpegInput& input) {
    const auto survey = input.start("-v info", "-af aselect=eq(n\\,0),ashowinfo -f null -");
    survey->finish();
    std::istringstream log(survey->log());
    SoundFormat widest;
    std::string layout;
    int formats = 0;
    for (std::string line; std::getline(log, line);) {
        const auto after = [&](const std::string& key) {
            return line.substr(std::min(line.find(key), line.size() - key.size()) + key.size());
        };
        if (!line.starts_with("[Parsed_ashowinfo") || line.find(" chlayout:") == line.npos)
            continue;
        const SoundFormat format{std::atoi(after(" rate:").c_str()), std::atoi(after(" channels:").c_str())};
        if (format.channels > widest.channels)
            std::istringstream(after(" chlayout:")) >> layout;
        widest.widenTo(format);
        ++formats;
    }
    if (formats < 2)
        return "";
    // Its own way to make stereo of mono is 3 dB down.
    return "-ar " + std::to_string(widest.sampleRateHz) + " -af " +
           (layout == "stereo" ? "pan=stereo|FL=FL+FC|FR=FR+FC" : "aformat=channel_layouts=" + layout);
}

/// ffmpeg sends a float WAV, whose header says what the decoder really found.
class FfmpegReader final : public AudioReader {
public:
    explicit FfmpegReader(std::shared_ptr<const FfmpegInput> input)
        : input_(std::move(input)), info_(input_->info) {
        const auto format = start("", input_->isStreamOfFrames() ? optionsForWidestFormat(*input_) : "");
        if (!format)
            throw FileError(input_->fileName,
                            "its audio (" + input_->codec + ") is empty, or FFmpeg cannot decode it");
        setFormat(info_, *format);
        samplesLeft_ = samplesFrom(0);
    }

    [[nodiscard]] const AudioInfo& info() const override { return info_; }
    [[nodiscard]] Warnings warnings() const override {
        return isDamaged_ ? Warnings{truncationWarning} : Warnings{};
    }

    [[nodiscard]] std::string kind() const override {
        if (input_->codec != "aac")
            return AudioReader::kind();
        if (info_.channels > 2)
            return "AAC with " + std::to_string(info_.channels) + " channels";
        return input_->profile == "LC" ? "AAC that only FFmpeg reads here"
                                       : "AAC of the profile " + input_->profile;
    }

    std::size_t read(std::span<float> interleaved) override {
        const std::size_t instantBytes = info_.channels * sizeof(float);
        const std::span room(reinterpret_cast<char*>(interleaved.data()),
                             std::min<std::int64_t>(std::ssize(interleaved) / info_.channels, samplesLeft_) *
                                 instantBytes);
        const std::size_t earlyBytes = unread_.copy(room.data(), room.size());
        unread_.erase(0, earlyBytes);
        const std::size_t bytes = earlyBytes + ffmpeg_->read(room.subspan(earlyBytes));
        samplesLeft_ -= static_cast<std::int64_t>(bytes / instantBytes);
        if (bytes < room.size() || samplesLeft_ == 0) {
            samplesLeft_ = 0;
            isDamaged_ = input_->sawDamage(*ffmpeg_);
        }
        return bytes / instantBytes;
    }

    bool seek(std::int64_t sample) override {
        // FFmpeg only guesses at the times in a stream that has no index.
        if (input_->isStreamOfFrames() || samplesFrom(sample) <= 0)
            return false;
        const double seconds = static_cast<double>(sample) / info_.sampleRateHz;
        const bool isThere = start("-ss " + fixedNumber(seconds, 6), "") == formatOf(info_);
        samplesLeft_ = isThere ? samplesFrom(sample) : 0;
        return isThere;
    }

private:
    /// Empty if no audio comes.
    std::optional<SoundFormat> start(const std::string& inputOptions, const std::string& outputOptions) {
        ffmpeg_ = input_->start(inputOptions, outputOptions + " -c:a pcm_f32le -f wav pipe:1");
        File head = File::scratch();
        unread_ = ffmpeg_->readUpTo(4096);
        head.write(unread_);
        const auto wav = readWavHeader(head);
        if (!wav || wav->dataOffset == std::ssize(unread_))
            return std::nullopt;
        unread_.erase(0, wav->dataOffset);
        return formatOf(wav->info);
    }

    [[nodiscard]] std::int64_t samplesFrom(std::int64_t sample) const {
        const Mp4Track& track = input_->mp4;
        return track.lengthTicks ? track.samplesIn(*track.lengthTicks, info_.sampleRateHz) - sample
                                 : INT64_MAX;
    }

    std::shared_ptr<const FfmpegInput> input_;
    AudioInfo info_;
    std::unique_ptr<Process> ffmpeg_;
    std::string unread_; ///< the samples that came with the header
    std::int64_t samplesLeft_ = 0;
    bool isDamaged_ = false;
};

} // namespace

std::unique_ptr<AudioReader> openWithFfmpeg(std::shared_ptr<const FfmpegInput> input) {
    return std::make_unique<FfmpegReader>(std::move(input));
}

} // namespace lapse::formats
