#include "Plugin/Exporter.h"

#include "Plugin/ClipFile.h"

#include <lapse/Renderer.h>

#include <juce_audio_formats/juce_audio_formats.h>

#include <filesystem>

namespace lapse::plugin {
namespace {

class ClipSource final : public AudioSource {
public:
    ClipSource(const players::Clip& clip, players::SampleRange range) : clip_(clip), left_(range) {}

    std::size_t read(std::span<float> interleaved) override {
        const std::int64_t frames =
            std::min<std::int64_t>(left_.length(), std::ssize(interleaved) / std::ssize(clip_.channels));
        auto sample = interleaved.begin();
        for (const std::int64_t end = left_.start + frames; left_.start < end; ++left_.start)
            for (const std::vector<float>& channel : clip_.channels)
                *sample++ = channel[left_.start];
        return frames;
    }

private:
    const players::Clip& clip_;
    players::SampleRange left_;
};

RenderSettings settingsFor(const ExportJob& job, const players::Clip& clip) {
    RenderSettings settings;
    settings.sampleRateHz = clip.sampleRateHz;
    settings.channels = static_cast<int>(clip.channels.size());
    settings.timeRatio = std::clamp(1 / job.speed, limits::minTimeRatio, limits::maxTimeRatio);
    settings.pitchSemitones = job.controls.pitchSemitones;
    settings.quality = job.quality;
    settings.tone = job.controls.tone;
    return settings;
}

// Returns false if given up.
bool writeWav(const ExportJob& job, const players::Clip& clip, const juce::File& file,
              const Progress& progress) {
    const RenderSettings settings = settingsFor(job, clip);
    const players::SampleRange range = clip.rangeOf(job.controls.clip.loop);
    ClipSource source(clip, range);
    Renderer renderer(settings, source);

    auto owned = std::make_unique<juce::FileOutputStream>(file);
    juce::FileOutputStream& stream = *owned;
    const auto check = [&](bool wrote) {
        if (!wrote || stream.getStatus().failed())
            throw std::runtime_error(stream.getStatus().failed()
                                         ? stream.getStatus().getErrorMessage().toStdString()
                                         : "the disk may be full");
    };
    check(stream.openedOk());
    const std::unique_ptr<juce::AudioFormatWriter> writer(juce::WavAudioFormat().createWriterFor(
        owned.release(), clip.sampleRateHz, settings.channels, 32, {}, 0));

    constexpr int chunkFrames = 4096;
    const std::int64_t outputFrames = outputFrameFor(settings, range.length());
    std::vector<float> interleaved(chunkFrames * clip.channels.size());
    juce::AudioBuffer<float> chunk(settings.channels, chunkFrames);
    std::int64_t done = 0;
    while (const auto frames = static_cast<int>(renderer.read(interleaved))) {
        for (int channel = 0; channel < settings.channels; ++channel)
            for (int frame = 0; frame < frames; ++frame)
                chunk.setSample(channel, frame,
                                job.controls.gain * interleaved[frame * settings.channels + channel]);
        check(writer->writeFromAudioSampleBuffer(chunk, 0, frames));
        done += frames;
        if (!progress(static_cast<double>(done) / static_cast<double>(outputFrames)))
            return false;
    }
    check(writer->flush());
    stream.flush();
    check(file.getSize() >= done * settings.channels * static_cast<std::int64_t>(sizeof(float)));
    return true;
}

} // namespace

void Exporter::start(ExportJob job) {
    cancel();
    notice_.clear();
    cancelled_ = false;
    doneShare_ = 0;
    running_ = true;
    worker_ = std::thread([this, job = std::move(job)] {
        const std::string path = job.target.getFullPathName().toStdString();
        try {
            notice_.tell(render(job) ? "Exported " + path : "The export was cancelled; nothing was written.");
        } catch (const std::exception& error) {
            notice_.warn(std::string("Could not export: ") + error.what() + ". " + path);
        }
        running_ = false;
    });
}

void Exporter::cancel() {
    cancelled_ = true;
    if (worker_.joinable())
        worker_.join();
}

std::optional<double> Exporter::doneShare() const {
    return running_ ? std::optional(doneShare_.load()) : std::nullopt;
}

bool Exporter::render(const ExportJob& job) {
    if (job.clip == nullptr)
        throw std::runtime_error("no clip is loaded");
    std::error_code unrelated;
    const auto pathOf = [](const juce::File& file) {
        const std::string utf8 = file.getFullPathName().toStdString();
        return std::filesystem::path(std::u8string(utf8.begin(), utf8.end()));
    };
    if (std::filesystem::equivalent(pathOf(job.target), pathOf(job.clipFile), unrelated))
        throw std::runtime_error("that is the clip's own file");
    if (job.target.isDirectory())
        throw std::runtime_error("that is a folder");
    const Progress progress = [this](double share) {
        doneShare_ = share;
        return !cancelled_;
    };

    std::optional<players::Clip> resampled;
    const double rateHz =
        std::clamp(job.clip->sampleRateHz, limits::minSampleRateHz, limits::maxSampleRateHz);
    if (rateHz != job.clip->sampleRateHz) {
        resampled = resampleClip(*job.clip, rateHz, [this](double) { return !cancelled_; });
        if (!resampled)
            return false;
    }

    const juce::TemporaryFile partial(job.target, juce::TemporaryFile::useHiddenFile);
    if (!writeWav(job, resampled ? *resampled : *job.clip, partial.getFile(), progress))
        return false;
    std::error_code failure;
    std::filesystem::rename(pathOf(partial.getFile()), pathOf(job.target), failure);
    if (failure)
        throw std::runtime_error(failure.message());
    return true;
}

} // namespace lapse::plugin
