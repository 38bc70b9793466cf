#include "Plugin/Exporter.h"

#include "Formats/Audio/AudioOutput.h"
#include "Formats/System/Interrupt.h"
#include "Formats/System/Text.h"
#include "Plugin/ClipFile.h"

namespace lapse::plugin {
namespace {

class ClipSource final : public AudioSource {
public:
    ClipSource(const players::Clip& clip, players::SampleRange range, bool isReversed, int channels)
        : clip_(clip), channels_(channels), left_(range), isReversed_(isReversed) {}

    std::size_t read(std::span<float> interleaved) override {
        const std::int64_t samples =
            std::min<std::int64_t>(left_.length(), std::ssize(interleaved) / channels_);
        auto value = interleaved.begin();
        for (std::int64_t done = 0; done < samples; ++done) {
            const std::int64_t sample = isReversed_ ? --left_.end : left_.start++;
            for (int channel = 0; channel < channels_; ++channel)
                *value++ = clip_.channels[channel % clip_.channels.size()][sample];
        }
        return samples;
    }

private:
    const players::Clip& clip_;
    int channels_;
    players::SampleRange left_;
    bool isReversed_;
};

/// A mono clip needs two sides for a voice to be panned between.
int channelsFor(const ExportJob& job, const players::Clip& clip) {
    return engine::isPanned(job.controls.voices) ? 2 : static_cast<int>(clip.channels.size());
}

RenderSettings settingsFor(const ExportJob& job, const players::Clip& clip) {
    RenderSettings settings;
    settings.sampleRateHz = clip.sampleRateHz;
    settings.channels = channelsFor(job, clip);
    settings.timeRatio = std::clamp(1 / job.speed, limits::minTimeRatio, limits::maxTimeRatio);
    settings.pitchSemitones = players::heardPitchSemitones(job.controls, job.speed);
    if (job.controls.clip.loop.on)
        settings.loop = Loop{0, clip.rangeOf(job.controls.clip.loop).length()};
    settings.quality = job.quality;
    settings.tone = job.controls.tone;
    return settings;
}

/// The stretched clip, at the export's gain.
class ExportedAudio final : public AudioSource {
public:
    ExportedAudio(const ExportJob& job, const players::Clip& clip)
        : source_(clip, clip.rangeOf(job.controls.clip.loop), job.controls.reverse, channelsFor(job, clip)),
          renderer_(settingsFor(job, clip), players::heardVoices(job.controls, job.speed), source_),
          channels_(channelsFor(job, clip)), gain_(job.controls.gain) {}

    std::size_t read(std::span<float> interleaved) override {
        const std::size_t samples = renderer_.read(interleaved);
        for (float& value : interleaved.first(samples * channels_))
            value *= gain_;
        return samples;
    }

private:
    ClipSource source_;
    Renderer renderer_;
    std::size_t channels_;
    float gain_;
};

formats::Container checkedContainer(const ExportJob& job, const std::string& path) {
    const auto identity = formats::fileIdentity(path);
    if (identity && identity == formats::fileIdentity(job.clipFile.getFullPathName().toStdString()))
        throw std::runtime_error("that is the clip's own file");
    if (formats::isStream(path)) // opening one could wait for ever
        throw std::runtime_error("that is a pipe or a device");
    const auto container = formats::containerFor(path);
    if (!container)
        throw std::runtime_error("the name must end in ." + formats::joined(formats::containerNames, ", ."));
    return *container;
}

/// A clip is floats, so it is written as deep as the renderer writes a lossy input.
formats::AudioOutput outputFor(const ExportJob& job, const players::Clip& clip,
                               formats::Container container) {
    formats::AudioOutput output{container, {}, static_cast<int>(std::lround(clip.sampleRateHz))};
    formats::AudioInfo& info = output.info;
    info.sampleRateHz = output.sourceRateHz;
    info.channels = channelsFor(job, clip);
    info = formats::fitTo({.container = container, .bitrateKbps = job.bitrateKbps}, info, "");
    info.sampleCount = outputFrameFor(settingsFor(job, clip), clip.rangeOf(job.controls.clip.loop).length()) *
                       info.sampleRateHz / output.sourceRateHz;
    return output;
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
        const auto fail = [&](const std::string& cause) {
            notice_.warn("Could not export: " + cause + ". " + path);
        };
        try {
            if (const formats::Warnings warnings = render(job); warnings.empty())
                notice_.tell("Exported " + path);
            else
                notice_.warn("Exported, but " + formats::joined(warnings, ", and ") + ". " + path);
        } catch (const formats::Interrupted&) {
            notice_.tell("The export was cancelled; nothing was written.");
        } catch (const formats::FileError& error) {
            fail(error.cause());
        } catch (const std::exception& error) {
            fail(formats::causeOf(error));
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

formats::Warnings Exporter::render(const ExportJob& job) {
    if (job.clip == nullptr)
        throw std::runtime_error("no clip is loaded");
    const std::string path = job.target.getFullPathName().toStdString();
    const formats::Container container = checkedContainer(job, path);
    const formats::InterruptWhen cancelled([this] { return cancelled_.load(); });

    std::optional<players::Clip> resampled;
    const double rateHz =
        std::clamp(job.clip->sampleRateHz, limits::minSampleRateHz, limits::maxSampleRateHz);
    if (rateHz != job.clip->sampleRateHz) {
        resampled = resampleClip(*job.clip, rateHz, [this](double) { return !cancelled_; });
        formats::throwIfInterrupted();
    }

    const players::Clip& clip = resampled ? *resampled : *job.clip;
    formats::AudioOutput output = outputFor(job, clip, container);
    output.showProgress = [this](double share) { doneShare_ = std::min(share, 1.0); };
    formats::ProtectedFiles none;
    formats::OutputFile file(path, none);
    std::optional<ExportedAudio> audio;
    formats::WrittenAudio written =
        output.writeFile(file, [&]() -> AudioSource& { return audio.emplace(job, clip); });
    file.commit();
    return std::move(written.warnings);
}

} // namespace lapse::plugin
