#include "Formats/Audio/InputFile.h"

#include "Formats/Aac/OpenAac.h"
#include "Formats/Audio/Mp3Reader.h"
#include "Formats/Audio/SndfileReader.h"
#include "Formats/Audio/WavReader.h"
#include "Formats/System/Errors.h"
#include "Formats/System/Text.h"

#include <utility>

namespace lapse::formats {
namespace {

void requireWithinLimits(const AudioInfo& info, const std::string& name) {
    if (info.channels < 1 || info.channels > limits::maxChannels)
        throw FileError(name, "it has " + std::to_string(info.channels) + " channels; Lapse takes 1 to " +
                                  std::to_string(limits::maxChannels));
    if (info.sampleRateHz < limits::minSampleRateHz || info.sampleRateHz > limits::maxSampleRateHz)
        throw FileError(name, "its sample rate is " + std::to_string(info.sampleRateHz) +
                                  " Hz; Lapse takes " + shortNumber(limits::minSampleRateHz) + " to " +
                                  shortNumber(limits::maxSampleRateHz) + " Hz");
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
        requireWithinLimits(wav->info, file_.name());
    if (onePassIsEnough && wav && !wav->isCompressed && start.size() == headerBytes)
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
        requireWithinLimits(wav->info, name());
        if (!wav->isCompressed)
            return std::make_unique<WavReader>(std::move(*wav), file_, pipe_ ? &*pipe_ : nullptr);
    }
    if (auto aac = openAac(file_)) {
        requireWithinLimits(aac->info(), name());
        return aac;
    }
#ifdef LAPSE_HAS_MPG123
    if (auto mp3 = openMp3(file_, wav))
        return mp3;
#endif
    auto reader = std::make_unique<SndfileReader>(file_, wav);
    requireWithinLimits(reader->info(), name());
    return reader;
}

std::int64_t InputFile::countFrames() {
    const auto reader = open();
    if (reader->info().framesAreExact)
        return reader->info().frames.value();
    std::vector<float> block(std::size_t{4096} * reader->info().channels);
    std::int64_t frames = 0;
    while (const std::size_t count = reader->read(block))
        frames += static_cast<std::int64_t>(count);
    return frames;
}

} // namespace lapse::formats
