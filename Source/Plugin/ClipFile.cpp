#include "Plugin/ClipFile.h"

#include "Demo/DemoLoop.h"
#include "Formats/Audio/InputFile.h"
#include "Formats/Audio/RateConverter.h"
#include "Formats/System/Interrupt.h"

namespace lapse::plugin {
namespace {

constexpr int clipChunkSamples = 1 << 14;

void requireFile(const juce::File& file) {
    if (!file.existsAsFile())
        throw std::runtime_error(file.isDirectory() ? "it is a folder" : "the file is missing");
    // Pipes and devices have no size either, and opening one could wait for ever.
    if (file.getSize() == 0)
        throw std::runtime_error("the file is empty");
}

void requireFits(const formats::AudioInfo& info, std::int64_t samples) {
    if (static_cast<double>(samples) > longestClipMinutes * 60 * info.sampleRateHz)
        throw std::runtime_error("it is longer than " + std::to_string(std::lround(longestClipMinutes)) +
                                 " minutes");
}

float sideOf(std::span<const float> frame, std::size_t side) {
    float sample = frame[side];
    for (std::size_t extra = players::maxChannels; extra < frame.size(); ++extra)
        sample += 0.5F * frame[extra];
    return std::isfinite(sample) ? sample : 0;
}

DecodedClip decodeClip(formats::AudioReader& reader, double& doneShare) {
    const formats::AudioInfo& info = reader.info();
    const std::int64_t expectedSamples = info.sampleCount.value_or(0);
    requireFits(info, expectedSamples);

    players::Clip clip{static_cast<double>(info.sampleRateHz), {}};
    clip.channels.resize(std::min(info.channels, players::maxChannels));
    for (std::vector<float>& channel : clip.channels)
        channel.reserve(expectedSamples + clipChunkSamples); // the length may be a few milliseconds short

    std::vector<float> chunk(info.channels * clipChunkSamples);
    while (const auto samples = static_cast<std::int64_t>(reader.read(chunk))) {
        requireFits(info, clip.samples() + samples);
        for (std::size_t side = 0; side < clip.channels.size(); ++side)
            for (std::int64_t sample = 0; sample < samples; ++sample)
                clip.channels[side].push_back(
                    sideOf(std::span(chunk).subspan(sample * info.channels, info.channels), side));
        if (expectedSamples > 0)
            doneShare =
                std::min(1.0, static_cast<double>(clip.samples()) / static_cast<double>(expectedSamples));
        formats::throwIfInterrupted();
    }
    if (clip.samples() == 0)
        throw std::runtime_error("it holds no audio");
    std::vector<FileCue> cues = cuesIn(info.metadata, info.sampleRateHz, clip.samples());
    return {std::move(clip), !reader.warnings().empty(), info.metadata.tempoBpm(), std::move(cues)};
}

} // namespace

std::optional<DecodedClip> readClip(const juce::File& file, const Progress& progress) {
    requireFile(file);
    double doneShare = 0;
    const formats::InterruptWhen givenUp([&] { return !progress(doneShare); });
    try {
        formats::InputFile input(file.getFullPathName().toStdString());
        return decodeClip(*input.open(), doneShare);
    } catch (const formats::Interrupted&) {
        return std::nullopt;
    } catch (const formats::FileError& error) {
        throw std::runtime_error(error.cause());
    }
}

std::optional<players::Clip> resampleClip(const players::Clip& clip, double sampleRateHz,
                                          const Progress& progress) {
    const std::int64_t samples = std::max<std::int64_t>(1, std::llround(clip.seconds() * sampleRateHz));
    players::Clip result{sampleRateHz, {}, clip.serial};
    for (std::span<const float> input : clip.channels) {
        formats::RateConverter converter(clip.sampleRateHz, sampleRateHz, 1, "the clip");
        const auto channelsDone = static_cast<double>(result.channels.size());
        std::vector<float>& output = result.channels.emplace_back();
        output.reserve(samples + clipChunkSamples);
        while (!input.empty()) {
            if (!progress((channelsDone + static_cast<double>(output.size()) / static_cast<double>(samples)) /
                          static_cast<double>(clip.channels.size())))
                return std::nullopt;
            const std::size_t taken = std::min<std::size_t>(clipChunkSamples, input.size());
            converter.convert(input.first(taken), output);
            input = input.subspan(taken);
        }
        converter.convert({}, output);
        output.resize(samples);
    }
    return result;
}

players::Clip demoClip(double sampleRateHz) {
    demo::DemoLoop loop = demo::makeDemoLoop(sampleRateHz);
    return {sampleRateHz, {std::move(loop.left), std::move(loop.right)}};
}

} // namespace lapse::plugin
