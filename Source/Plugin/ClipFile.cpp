#include "Plugin/ClipFile.h"

#include "Engine/DemoLoop.h"

#include <juce_audio_formats/juce_audio_formats.h>
#include <samplerate.h>

#include <span>

namespace lapse::plugin {
namespace {

constexpr int clipChunkSamples = 1 << 14;

std::unique_ptr<juce::AudioFormatReader> openReader(const juce::File& file) {
    if (!file.existsAsFile())
        throw std::runtime_error(file.isDirectory() ? "it is a folder" : "the file is missing");
    auto stream = std::make_unique<juce::FileInputStream>(file);
    if (stream->failedToOpen())
        throw std::runtime_error(stream->getStatus().getErrorMessage().toStdString());

    juce::AudioFormatManager formats;
    formats.registerBasicFormats();
    std::unique_ptr<juce::AudioFormatReader> reader(formats.createReaderFor(std::move(stream)));
    if (reader == nullptr)
        throw std::runtime_error("it is not audio that Lapse can read (WAV, AIFF, FLAC, Ogg Vorbis or MP3)");
    if (reader->lengthInSamples <= 0 || reader->numChannels == 0)
        throw std::runtime_error("it holds no audio");
    if (reader->numChannels > 64)
        throw std::runtime_error("it claims " + std::to_string(reader->numChannels) + " channels");
    if (!(reader->sampleRate >= 1000 && reader->sampleRate <= 768000))
        throw std::runtime_error("its sample rate is outside 1 to 768 kHz");
    if (static_cast<double>(reader->lengthInSamples) > longestClipMinutes * 60 * reader->sampleRate)
        throw std::runtime_error("it is longer than " + std::to_string(std::lround(longestClipMinutes)) +
                                 " minutes");
    return reader;
}

} // namespace

std::optional<players::Clip> readClip(const juce::File& file, const Progress& progress) {
    const std::unique_ptr<juce::AudioFormatReader> reader = openReader(file);
    const auto fileChannels = static_cast<int>(reader->numChannels);
    const std::int64_t samples = reader->lengthInSamples;

    players::Clip clip{reader->sampleRate, {}};
    clip.channels.resize(std::min(fileChannels, players::maxChannels));
    for (std::vector<float>& channel : clip.channels)
        channel.reserve(samples);

    juce::AudioBuffer<float> chunk(fileChannels, clipChunkSamples);
    for (std::int64_t done = 0; done < samples; done += clipChunkSamples) {
        if (!progress(static_cast<double>(done) / static_cast<double>(samples)))
            return std::nullopt;
        const auto count = static_cast<int>(std::min<std::int64_t>(clipChunkSamples, samples - done));
        chunk.clear();
        // An MP3's length is an estimate, so a failure at the very end is no damage.
        if (!reader->read(chunk.getArrayOfWritePointers(), fileChannels, done, count) &&
            done + 2 * clipChunkSamples < samples)
            throw std::runtime_error("it is damaged after " + std::to_string(std::lround(clip.seconds())) +
                                     " s");
        for (int side = 0; side < std::ssize(clip.channels); ++side) {
            for (int extra = players::maxChannels; extra < fileChannels; ++extra)
                chunk.addFrom(side, 0, chunk, extra, 0, count, 0.5F);
            for (const float sample : std::span(chunk.getReadPointer(side), count))
                clip.channels[side].push_back(std::isfinite(sample) ? sample : 0);
        }
    }
    return clip;
}

std::optional<players::Clip> resampleClip(const players::Clip& clip, double sampleRateHz,
                                          const Progress& progress) {
    const double ratio = sampleRateHz / clip.sampleRateHz;
    const std::int64_t samples =
        std::max<std::int64_t>(1, std::llround(static_cast<double>(clip.samples()) * ratio));
    players::Clip result{sampleRateHz, {}, clip.serial};
    for (const std::vector<float>& input : clip.channels) {
        int error = 0;
        const std::unique_ptr<SRC_STATE, decltype(&src_delete)> state(
            src_new(SRC_SINC_MEDIUM_QUALITY, 1, &error), src_delete);
        const auto channelsDone = static_cast<double>(result.channels.size());
        std::vector<float>& output = result.channels.emplace_back(samples);
        for (std::int64_t read = 0, written = 0; error == 0 && written < samples;) {
            if (!progress((channelsDone + static_cast<double>(written) / static_cast<double>(samples)) /
                          static_cast<double>(clip.channels.size())))
                return std::nullopt;
            SRC_DATA data{};
            data.data_in = input.data() + read;
            data.input_frames = static_cast<long>(clip.samples() - read);
            data.data_out = output.data() + written;
            data.output_frames =
                static_cast<long>(std::min<std::int64_t>(clipChunkSamples, samples - written));
            data.end_of_input = 1;
            data.src_ratio = ratio;
            error = src_process(state.get(), &data);
            if (data.output_frames_gen == 0)
                break;
            read += data.input_frames_used;
            written += data.output_frames_gen;
        }
        if (error != 0)
            throw std::runtime_error(std::string("it could not be resampled: ") + src_strerror(error));
    }
    return result;
}

players::Clip demoClip(double sampleRateHz) {
    engine::DemoLoop loop = engine::makeDemoLoop(sampleRateHz);
    return {sampleRateHz, {std::move(loop.left), std::move(loop.right)}};
}

} // namespace lapse::plugin
