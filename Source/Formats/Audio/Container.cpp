#include "Formats/Audio/Container.h"

#include "Formats/Audio/SndfileWriter.h"
#include "Formats/Audio/WavWriter.h"
#include "Formats/System/Errors.h"
#include "Formats/System/Text.h"

#include <algorithm>

namespace lapse::formats {
namespace {

/// The lowest of `ratesHz` that loses nothing, or else the highest.
int rateAmong(std::initializer_list<int> ratesHz, int rateHz) {
    return *std::lower_bound(ratesHz.begin(), ratesHz.end() - 1, rateHz);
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

int chooseSampleRate(Container container, int inputRateHz) {
    switch (container) {
    case Container::opus:
        return rateAmong({8000, 12000, 16000, 24000, 48000}, inputRateHz);
    case Container::mp3:
        return rateAmong({8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000}, inputRateHz);
    case Container::ogg:
        return std::min(inputRateHz, 192000);
    case Container::flac: // a frame's header counts a high rate in tens
        return inputRateHz > 65535 ? (inputRateHz + 9) / 10 * 10 : inputRateHz;
    default:
        return inputRateHz;
    }
}

std::optional<SampleFormat> chooseSampleFormat(Container container, const AudioInfo& input,
                                               std::optional<SampleFormat> wanted,
                                               const std::string& outputName) {
    if ((container == Container::mp3 && input.channels > 2) ||
        (container == Container::flac && input.channels > 8))
        throw FileError(outputName, nameOf(container) + " cannot hold the input's " +
                                        std::to_string(input.channels) + " channels; choose another format");
    if (isLossy(container)) {
        if (wanted)
            throw FileError(outputName, nameOf(container) + " has no bit depth; leave out --bits");
        return {};
    }
    if (container == Container::flac) {
        if (wanted > SampleFormat::int24)
            throw FileError(outputName, "flac is written with at most 24 bits; use --bits 24, or wav");
        return wanted.value_or(
            std::min(input.sampleFormat.value_or(SampleFormat::int24), SampleFormat::int24));
    }
    // Lossy codecs decode to float, but few programs read float AIFF.
    const auto forLossy = container == Container::aiff ? SampleFormat::int24 : SampleFormat::float32;
    return wanted.value_or(input.sampleFormat.value_or(forLossy));
}

std::unique_ptr<AudioWriter> makeWriter(Container container, File& file, const AudioInfo& info) {
    if (container == Container::wav)
        return std::make_unique<WavWriter>(file, info, false);
    AudioInfo withTempo = info; // only WAV has the acid chunk
    if (const auto bpm = info.metadata.tempoBpm(); bpm && info.metadata.acid && container != Container::caf)
        withTempo.metadata.tags.emplace("BPM", shortNumber(*bpm, 5));
    return std::make_unique<SndfileWriter>(container, file, std::move(withTempo));
}

} // namespace lapse::formats
