#include "Formats/Audio/Container.h"

#include "Formats/Audio/OggWriter.h"
#include "Formats/Audio/SndfileWriter.h"
#include "Formats/Audio/WavWriter.h"
#include "Formats/Ffmpeg/Mp4Writer.h"
#include "Formats/System/Errors.h"
#include "Formats/System/Text.h"

#include <algorithm>

namespace lapse::formats {
namespace {

/// The lowest of `ratesHz` that loses nothing, or else the highest.
int rateAmong(std::initializer_list<int> ratesHz, int rateHz) {
    return *std::lower_bound(ratesHz.begin(), ratesHz.end() - 1, rateHz);
}

int chooseSampleRate(Container container, int inputRateHz) {
    switch (container) {
    case Container::opus:
        return rateAmong({8000, 12000, 16000, 24000, 48000}, inputRateHz);
    case Container::mp3:
        return rateAmong({8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000}, inputRateHz);
    case Container::m4a:
    case Container::m4b:
        return rateAmong({8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000, 64000, 88200, 96000},
                         inputRateHz);
    case Container::ogg:
        return std::min(inputRateHz, 192000);
    case Container::flac: // a frame's header counts a high rate in tens
        return inputRateHz > 65535 ? (inputRateHz + 9) / 10 * 10 : inputRateHz;
    default:
        return inputRateHz;
    }
}

/// Empty for a lossy codec.
std::optional<SampleFormat> chooseSampleFormat(const Encoding& encoding, const AudioInfo& input,
                                               const std::string& outputName) {
    using enum SampleFormat;
    const auto [container, wanted, bitrateKbps] = encoding;
    if (isMp4(container) && (wanted || (input.isAppleLossless && !bitrateKbps))) {
        if (wanted && wanted != int16 && wanted != int24)
            throw FileError(outputName, "Apple Lossless is written with 16 or 24 bits");
        return wanted.value_or(input.sampleFormat > int16 ? int24 : int16);
    }
    if (isLossy(container)) {
        if (wanted)
            throw FileError(outputName, nameOf(container) + " has no bit depth; leave out --bits");
        return {};
    }
    if (container == Container::flac) {
        if (wanted > int24)
            throw FileError(outputName, "flac is written with at most 24 bits; use --bits 24, or wav");
        return wanted.value_or(std::min(input.sampleFormat.value_or(int24), int24));
    }
    // Lossy codecs decode to float, but few programs read float AIFF.
    return wanted.value_or(input.sampleFormat.value_or(container == Container::aiff ? int24 : float32));
}

} // namespace

std::string nameOf(Container container) {
    return std::string(containerNames[static_cast<std::size_t>(container)]);
}

std::optional<Container> containerFor(const std::string& fileName) {
    constexpr std::array<std::pair<std::string_view, Container>, 6> otherSpellings{
        {{".wave", Container::wav},
         {".bwf", Container::wav},
         {".rf64", Container::wav},
         {".aif", Container::aiff},
         {".aifc", Container::aiff},
         {".oga", Container::ogg}}};
    const std::string name = lowerCase(fileName);
    for (std::size_t index = 0; index < containerNames.size(); ++index)
        if (name.ends_with("." + std::string(containerNames[index])))
            return static_cast<Container>(index);
    for (const auto& [extension, container] : otherSpellings)
        if (name.ends_with(extension))
            return container;
    return {};
}

AudioInfo fitTo(const Encoding& encoding, AudioInfo input, const std::string& outputName) {
    const Container container = encoding.container;
    const int mostChannels = container == Container::mp3                        ? 2
                             : container == Container::flac || isMp4(container) ? 8
                                                                                : INT32_MAX;
    if (input.channels > mostChannels)
        throw FileError(outputName, nameOf(container) + " cannot hold the input's " +
                                        std::to_string(input.channels) + " channels; choose another format");
    input.sampleFormat = chooseSampleFormat(encoding, input, outputName);
    if (encoding.bitrateKbps && input.sampleFormat)
        throw FileError(outputName, nameOf(container) + (isMp4(container) ? " with --bits" : "") +
                                        " is lossless, and has no bitrate to set");
    input.bitrateKbps = encoding.bitrateKbps;
    if (container == Container::ogg && input.bitrateKbps) // libvorbis has no bitrates for higher rates
        input.sampleRateHz = std::min(input.sampleRateHz, 48000);
    if (!isMp4(container) || !input.sampleFormat)
        input.sampleRateHz = chooseSampleRate(container, input.sampleRateHz);
    return input;
}

std::unique_ptr<AudioWriter> makeWriter(Container container, File& file, const AudioInfo& info) {
    if (container == Container::wav)
        return std::make_unique<WavWriter>(file, info, false);
    AudioInfo withTempo = info; // only WAV has the acid chunk
    if (const auto bpm = info.metadata.tempoBpm(); bpm && info.metadata.acid && container != Container::caf)
        withTempo.metadata.tags.insert({"BPM", {shortNumber(*bpm, 5)}});
    if (isMp4(container))
        return makeMp4Writer(container, file, std::move(withTempo));
    if (container == Container::ogg || container == Container::opus)
        return makeOggWriter(container, file, withTempo);
    return std::make_unique<SndfileWriter>(container, file, std::move(withTempo));
}

Warnings whatIsLeftOut(Container container, const Metadata& metadata) {
    Warnings warnings;
    if (container == Container::wav)
        return warnings;
    const std::string leftOut = " left out of " + nameOf(container);
    if (container != Container::aiff && !(metadata.cues.empty() && metadata.loops.empty()))
        warnings.push_back("cue and loop points are" + leftOut + "; wav and aiff keep them");
    if (container != Container::aiff && metadata.rootNote)
        warnings.push_back("the sampler's root note and key range (smpl, inst) are" + leftOut +
                           "; wav and aiff keep them");
    if (container == Container::caf &&
        !(metadata.pictures.empty() && metadata.chapters.empty() && metadata.timedTexts.empty()))
        warnings.push_back("timed lyrics, pictures and chapters are" + leftOut +
                           "; the other formats keep them");

    std::vector<std::string> chunks(metadata.acid ? 1 : 0, "acid");
    for (const WavChunk& chunk : metadata.wavChunks)
        chunks.push_back(chunk.id);
    if (!chunks.empty())
        warnings.push_back("these chunks are" + leftOut + ": " + joined(chunks, ", ") + "; wav keeps them");
    return warnings;
}

} // namespace lapse::formats
