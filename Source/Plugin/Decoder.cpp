#include "Plugin/Decoder.h"

#include <juce_audio_formats/juce_audio_formats.h>

#ifdef LAPSE_HAS_SNDFILE
#include <sndfile.h>
#endif

namespace lapse::plugin {
namespace {

// JUCE alone reads no double-precision or compressed WAV, and no MP3 below 32 kHz.
std::optional<Decoder> sndfileDecoder([[maybe_unused]] const juce::File& file) {
#ifdef LAPSE_HAS_SNDFILE
    // Opening writes to globals of the library's.
    static std::mutex opening;
    const std::scoped_lock lock(opening);
    SF_INFO info{};
    if (SNDFILE* const opened = sf_open(file.getFullPathName().toRawUTF8(), SFM_READ, &info))
        return Decoder{
            static_cast<double>(info.samplerate), info.channels,
            info.frames == SF_COUNT_MAX ? 0 : info.frames,
            [handle = std::shared_ptr<SNDFILE>(opened, sf_close), info](std::span<float> interleaved) {
                return sf_readf_float(handle.get(), interleaved.data(),
                                      std::ssize(interleaved) / info.channels);
            }};
#endif
    return std::nullopt;
}

std::optional<Decoder> juceDecoder(std::unique_ptr<juce::InputStream> stream) {
    juce::AudioFormatManager formats;
    formats.registerBasicFormats();
    const std::shared_ptr<juce::AudioFormatReader> reader(formats.createReaderFor(std::move(stream)));
    if (reader == nullptr)
        return std::nullopt;
    const auto channels = static_cast<int>(reader->numChannels);
    const auto read = [reader, channels, done = std::int64_t{0}](std::span<float> interleaved) mutable {
        const auto frames = static_cast<int>(
            std::min<std::int64_t>(std::ssize(interleaved) / channels, reader->lengthInSamples - done));
        juce::AudioBuffer<float> planar(channels, frames);
        if (frames == 0 || !reader->read(planar.getArrayOfWritePointers(), channels, done, frames))
            return 0;
        for (int index = 0; index < frames * channels; ++index)
            interleaved[index] = planar.getSample(index % channels, index / channels);
        done += frames;
        return frames;
    };
    return Decoder{reader->sampleRate, channels, reader->lengthInSamples, read};
}

} // namespace

Decoder openDecoder(const juce::File& file) {
    if (!file.existsAsFile())
        throw std::runtime_error(file.isDirectory() ? "it is a folder" : "the file is missing");
    // Pipes and devices have no size either, and opening one could wait for ever.
    if (file.getSize() == 0)
        throw std::runtime_error("the file is empty");
    auto stream = std::make_unique<juce::FileInputStream>(file);
    if (stream->failedToOpen())
        throw std::runtime_error(stream->getStatus().getErrorMessage().toStdString());

    std::optional<Decoder> decoder = sndfileDecoder(file);
    if (!decoder)
        decoder = juceDecoder(std::move(stream));
    if (!decoder)
        throw std::runtime_error("it is not audio that Lapse can read (WAV, AIFF, FLAC, Ogg or MP3)");
    return *decoder;
}

} // namespace lapse::plugin
