#include "Plugin/ClipFile.h"

#include "Engine/DemoLoop.h"
#include "Plugin/Decoder.h"

#include <soxr.h>

namespace lapse::plugin {
namespace {

constexpr int clipChunkSamples = 1 << 14;

void requireFits(const Decoder& decoder, std::int64_t frames) {
    if (decoder.channels < 1 || decoder.channels > 64)
        throw std::runtime_error("it claims " + std::to_string(decoder.channels) + " channels");
    if (!(decoder.sampleRateHz >= 1000 && decoder.sampleRateHz <= 768000))
        throw std::runtime_error("its sample rate is outside 1 to 768 kHz");
    if (static_cast<double>(frames) > longestClipMinutes * 60 * decoder.sampleRateHz)
        throw std::runtime_error("it is longer than " + std::to_string(std::lround(longestClipMinutes)) +
                                 " minutes");
}

float sideOf(std::span<const float> frame, std::size_t side) {
    float sample = frame[side];
    for (std::size_t extra = players::maxChannels; extra < frame.size(); ++extra)
        sample += 0.5F * frame[extra];
    return std::isfinite(sample) ? sample : 0;
}

} // namespace

std::optional<DecodedClip> readClip(const juce::File& file, const Progress& progress) {
    const Decoder decoder = openDecoder(file);
    requireFits(decoder, decoder.expectedFrames);
    const auto expectedFrames = static_cast<double>(decoder.expectedFrames);

    players::Clip clip{decoder.sampleRateHz, {}};
    clip.channels.resize(std::min(decoder.channels, players::maxChannels));
    for (std::vector<float>& channel : clip.channels)
        channel.reserve(decoder.expectedFrames);

    std::vector<float> chunk(decoder.channels * clipChunkSamples);
    for (std::int64_t frames = 0; (frames = decoder.read(chunk)) > 0;) {
        requireFits(decoder, clip.samples() + frames);
        for (std::size_t side = 0; side < clip.channels.size(); ++side)
            for (std::int64_t frame = 0; frame < frames; ++frame)
                clip.channels[side].push_back(
                    sideOf(std::span(chunk).subspan(frame * decoder.channels, decoder.channels), side));
        if (!progress(expectedFrames > 0 ? std::min(1.0, static_cast<double>(clip.samples()) / expectedFrames)
                                         : 0))
            return std::nullopt;
    }
    if (clip.samples() == 0)
        throw std::runtime_error("it holds no audio");
    // An MP3's length may be an estimate.
    const bool cutShort = static_cast<double>(clip.samples()) < 0.98 * expectedFrames - clipChunkSamples;
    return DecodedClip{std::move(clip), cutShort};
}

std::optional<players::Clip> resampleClip(const players::Clip& clip, double sampleRateHz,
                                          const Progress& progress) {
    // soxr keeps its FFT tables in globals, which not every build of it guards.
    static std::mutex tables;
    const std::scoped_lock lock(tables);

    const std::int64_t samples = std::max<std::int64_t>(1, std::llround(clip.seconds() * sampleRateHz));
    players::Clip result{sampleRateHz, {}, clip.serial};
    for (const std::vector<float>& input : clip.channels) {
        soxr_error_t error = nullptr;
        const std::unique_ptr<soxr, decltype(&soxr_delete)> resampler(
            soxr_create(clip.sampleRateHz, sampleRateHz, 1, &error, nullptr, nullptr, nullptr), soxr_delete);
        const auto channelsDone = static_cast<double>(result.channels.size());
        std::vector<float>& output = result.channels.emplace_back(samples);
        for (std::size_t read = 0, written = 0; error == nullptr && written < output.size();) {
            if (!progress((channelsDone + static_cast<double>(written) / static_cast<double>(samples)) /
                          static_cast<double>(clip.channels.size())))
                return std::nullopt;
            // No input tells soxr to give up what it still holds.
            const std::size_t offered = std::min<std::size_t>(clipChunkSamples, input.size() - read);
            std::size_t taken = 0, made = 0;
            error = soxr_process(resampler.get(), offered > 0 ? &input[read] : nullptr, offered, &taken,
                                 &output[written], output.size() - written, &made);
            if (taken == 0 && made == 0)
                break;
            read += taken;
            written += made;
        }
        if (error != nullptr)
            throw std::runtime_error(std::string("it could not be resampled: ") + error);
    }
    return result;
}

players::Clip demoClip(double sampleRateHz) {
    engine::DemoLoop loop = engine::makeDemoLoop(sampleRateHz);
    return {sampleRateHz, {std::move(loop.left), std::move(loop.right)}};
}

} // namespace lapse::plugin
