#include "Formats/Audio/InputFile.h"

#include "Formats/Aac/OpenAac.h"
#include "Formats/Audio/BitstreamGuard.h"
#include "Formats/Audio/FlacReader.h"
#include "Formats/Audio/JoinedReader.h"
#include "Formats/Audio/Mp3Reader.h"
#include "Formats/Audio/OggLinks.h"
#include "Formats/Audio/OggReader.h"
#include "Formats/Audio/SndfileReader.h"
#include "Formats/Audio/WavReader.h"
#include "Formats/Ffmpeg/FfmpegReader.h"
#include "Formats/Metadata/Id3.h"

#include <utility>

namespace lapse::formats {
namespace {

std::unique_ptr<AudioReader> openWithSndfile(File& file, const std::optional<WavHeader>& wav = {}) {
    auto reader = std::make_unique<SndfileReader>(file, wav);
    return reader->readsCorrectly() ? std::move(reader) : nullptr;
}

std::unique_ptr<AudioReader> openCompressedWav(File& file, const WavHeader& wav) {
    auto reader = wav.isMpeg ? openMp3InWav(file, wav) : openWithSndfile(file, wav);
    return reader ? std::move(reader) : openWithFfmpeg(file);
}

std::unique_ptr<AudioReader> openOggLink(File& link) {
    if (auto flac = openFlac(link))
        return flac;
    if (auto reader = openOpusOrVorbis(link))
        return reader;
    try {
        return openWithFfmpeg(link);
    } catch (const FileError&) {
        // libsndfile also takes Opus without a layout, but loses samples of some files.
        if (auto reader = openWithSndfile(link))
            return reader;
        throw;
    }
}

bool startsLikeMp4(std::string_view head) {
    return head.ends_with("ftyp") || head.ends_with("moov");
}

/// Null where the usual reader will do.
std::unique_ptr<AudioReader> openFirstStream(File& file) {
    const std::string head = file.bytesAt(0, 8);
    if (head.starts_with("OggS"))
        return openOpusOrVorbis(file);
    if (startsLikeMp4(head))
        return openWithFfmpeg(file);
    return startsLikeMp3(file) && !findAdtsStart(file) ? openMp3ToSeek(file) : openFlacToSeek(file);
}

/// First what the opening bytes give away, then libsndfile, and FFmpeg last because it is slow to start.
std::unique_ptr<AudioReader> openOtherThanWav(File& file) {
    const std::string head = file.bytesAt(0, 8);
    if (head.starts_with("OggS"))
        return openJoined(file, findOggLinks(file).laterStarts, openOggLink);
    if (startsLikeMp4(head))
        return openMp4Audio(file);
    if (auto flac = openFlac(file))
        return flac;
    const auto adtsStart = findAdtsStart(file);
    if (adtsStart == skipId3(file, 0))
        return openBareAac(file);
    if (startsLikeMp3(file) && !adtsStart)
        return openMp3(file);
    auto reader = std::make_unique<SndfileReader>(file, std::nullopt);
    if (reader->readsCorrectly())
        return reader;

    // Frames that are not at the start may be inside a container, or a stream that was cut in mid-frame.
    std::shared_ptr<FfmpegInput> input;
    try {
        input = std::make_shared<FfmpegInput>(file);
    } catch (const FileError&) {
        if (const auto complaint = reader->complaint(); complaint && !adtsStart)
            throw FileError(file.name(), "its header is damaged or of a kind that Lapse does not read" +
                                             std::string(ffmpegIsInstalled() ? "" : " without FFmpeg") +
                                             " (" + *complaint + ")");
        if (!adtsStart)
            throw;
    }
    if (adtsStart && (!input || input->container == "aac"))
        return openBareAac(file);
    return input->container == "mp3" ? openMp3(file) : openWithFfmpeg(input);
}

} // namespace

InputFile::InputFile(const std::string& name, bool onePassIsEnough) : file_(File::openToRead(name)) {
    if (file_.isSeekable() && file_.position() == 0)
        return;
    if (name == standardStream && isTerminal(stdin))
        throw FileError(file_.name(), "it is a terminal; pipe audio into it");

    constexpr std::size_t headerBytes = 1 << 16;
    const std::string start = file_.readUpTo(headerBytes);
    pipe_ = std::exchange(file_, File::scratch());
    file_.write(start);
    const std::string scratchName = file_.reportAs(pipe_->name());
    const auto wav = readWavHeader(file_);
    if (wav)
        requireWithinLimits(wav->info.sampleRateHz, wav->info.channels, file_.name());
    // Where 24 bits lie in 4 bytes is known only from all the samples.
    if (onePassIsEnough && wav && !wav->isCompressed &&
        wav->storedBytes == bytesPerSample(*wav->info.sampleFormat) && start.size() == headerBytes)
        return;
    file_.reportAs(scratchName);
    file_.seek(std::ssize(start));
    pipe_->copyRestTo(file_);
    file_.flush();
    file_.reportAs(pipe_->name());
    pipe_.reset();
}

std::unique_ptr<AudioReader> InputFile::open() {
    if (file_.size() == 0)
        throw FileError(name(), "it is empty");
    auto wav = readWavHeader(file_);
    if (wav) {
        requireWithinLimits(wav->info.sampleRateHz, wav->info.channels, name());
        if (!wav->isCompressed)
            return guardAgainstBitstreams(
                std::make_unique<WavReader>(std::move(*wav), file_, pipe_ ? &*pipe_ : nullptr), name());
    }
    auto reader = wav ? openCompressedWav(file_, *wav) : openOtherThanWav(file_);
    requireWithinLimits(reader->info().sampleRateHz, reader->info().channels, name());
    return guardAgainstBitstreams(std::move(reader), name());
}

std::unique_ptr<AudioReader> InputFile::openToSeek() {
    auto reader = openFirstStream(file_);
    if (!reader)
        return open();
    requireWithinLimits(reader->info().sampleRateHz, reader->info().channels, name());
    return guardAgainstBitstreams(std::move(reader), name());
}

std::int64_t InputFile::countSamples() {
    const auto reader = open();
    if (reader->info().countIsExact)
        return reader->info().sampleCount.value();
    std::vector<float> block(std::size_t{4096} * reader->info().channels);
    std::int64_t sampleCount = 0;
    while (const std::size_t count = reader->read(block))
        sampleCount += static_cast<std::int64_t>(count);
    return sampleCount;
}

} // namespace lapse::formats
