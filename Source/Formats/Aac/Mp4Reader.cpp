#include "Formats/Aac/AdtsHeader.h"
#include "Formats/Aac/Packets.h"

namespace lapse::formats {
namespace {

/// ffmpeg copies every frame out as ADTS, and we leave out what the edit list does.
class Mp4Reader final : public PacketReader {
public:
    explicit Mp4Reader(std::shared_ptr<const FfmpegInput> input)
        : input_(std::move(input)),
          ffmpeg_(input_->start("-ignore_editlist 1 -fflags +discardcorrupt", "-c copy -f adts pipe:1")) {
        const Mp4Track& track = input_->mp4;
        const AudioInfo& info = input_->info;
        stream.metadata = info.metadata;
        stream.delaySamples = track.samplesIn(track.delayTicks, info.sampleRateHz);
        if (track.lengthTicks)
            stream.lengthSamples = info.sampleCount;
        if (info.sampleCount)
            stream.packets = *info.sampleCount / 1024;
    }

    bool read(std::string& packet) override {
        packet = ffmpeg_->readUpTo(AdtsHeader::bytes);
        const auto header = AdtsHeader::parse(packet);
        if (header)
            packet += ffmpeg_->readUpTo(header->frameBytes - AdtsHeader::bytes);
        else
            isCutShort = input_->sawDamage(*ffmpeg_);
        return header.has_value();
    }

private:
    std::shared_ptr<const FfmpegInput> input_;
    std::unique_ptr<Process> ffmpeg_;
};

} // namespace

std::unique_ptr<PacketReader> openMp4(std::shared_ptr<const FfmpegInput> input) {
    const bool isPlain = input->container == "mov" && input->codec == "aac" && input->profile == "LC" &&
                         input->info.channels <= 2 && !input->mp4.hasSeveralEdits;
    return isPlain ? std::make_unique<Mp4Reader>(std::move(input)) : nullptr;
}

} // namespace lapse::formats
