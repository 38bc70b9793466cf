#include "Plugin/Exporter.h"

#include "Formats/Audio/AudioOutput.h"
#include "Formats/Metadata/Retiming.h"
#include "Formats/System/Interrupt.h"
#include "Formats/System/Text.h"
#include "Players/ClipFeed.h"
#include "Plugin/Clips/PagedClip.h"

namespace lapse::plugin {
namespace {

/// One pass of the loop, or the whole clip, as the player hears it: the seam is crossfaded.
class ClipSource final : public AudioSource {
public:
    ClipSource(const PagedClip& clip, const players::Loop& loop, bool isReversed, int channels)
        : clip_(clip), feed_(clip, loop, clip.rangeOf(loop, isReversed).start, isReversed),
          channels_(channels), samples_(clip.rangeOf(loop).length()) {}

    std::size_t read(std::span<float> interleaved) override {
        side_.resize(std::min<std::int64_t>(samples_ - samplesRead_, std::ssize(interleaved) / channels_));
        for (int channel = 0; channel < channels_; ++channel) {
            feed_.read(clip_, samplesRead_, channel, channels_, side_);
            for (std::size_t sample = 0; sample < side_.size(); ++sample)
                interleaved[sample * channels_ + channel] = side_[sample];
        }
        if (const std::optional<std::string> problem = clip_.takeProblem())
            throw std::runtime_error(*problem);
        samplesRead_ += std::ssize(side_);
        return side_.size();
    }

private:
    const PagedClip& clip_;
    players::ClipFeed feed_;
    int channels_;
    std::int64_t samples_, samplesRead_ = 0;
    std::vector<float> side_;
};

/// A mono clip needs two sides for a voice to be panned between, or for a part to be taken from.
int channelsFor(const ExportJob& job, const players::Clip& clip) {
    return engine::isPanned(job.controls.voices) || job.controls.isolation.part != Part::both ? 2
                                                                                              : clip.channels;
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
    ExportedAudio(const ExportJob& job, const PagedClip& clip)
        : source_(clip, job.controls.clip.loop, job.controls.reverse, channelsFor(job, clip)),
          renderer_(settingsFor(job, clip), players::heardVoices(job.controls, job.speed),
                    job.controls.isolation, source_),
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

/// An excerpt keeps what describes the music, and loses what points to places in the whole.
void dropPlaces(formats::Metadata& metadata) {
    metadata.cues.clear();
    metadata.loops.clear();
    metadata.chapters.clear();
    metadata.timedTexts.clear();
    metadata.wavChunks.clear();
    metadata.acid.reset();
    for (const char* name : {"LOOPSTART", "LOOPLENGTH", "LOOPEND"})
        metadata.tags.erase(name);
}

/// The file's own, with the tempo that the musician has settled on, moved as the audio is.
formats::Metadata metadataFor(const ExportJob& job, const players::Clip& clip, int outputRateHz) {
    formats::Metadata metadata = job.clip->metadata;
    const players::SampleRange range = clip.rangeOf(job.controls.clip.loop);
    if (range.length() < clip.samples())
        dropPlaces(metadata);
    const double tempo = job.controls.clip.beatsPerMinute;
    for (const char* name : formats::tempoTags)
        metadata.tags.erase(name);
    metadata.tags["BPM"] = {formats::shortNumber(tempo, 5)};
    if (metadata.acid)
        metadata.acid->tempoBpm = static_cast<float>(tempo);

    const RenderSettings settings = settingsFor(job, clip);
    const auto landing = [&](std::int64_t fileSample) -> std::int64_t {
        const std::int64_t sample = std::clamp(
            clip.sampleAt(static_cast<double>(fileSample) / job.clip->sampleRateHz), range.start, range.end);
        const std::int64_t travel = job.controls.reverse ? range.end - sample : sample - range.start;
        return std::llround(static_cast<double>(outputFrameFor(settings, travel)) * outputRateHz /
                            clip.sampleRateHz);
    };
    return formats::retime(std::move(metadata), {static_cast<int>(job.clip->sampleRateHz), outputRateHz,
                                                 landing, 1 / settings.timeRatio, settings.pitchSemitones});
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
    info.metadata = metadataFor(job, clip, info.sampleRateHz);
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

    if (job.clip->awaitEnding().isMisjudged)
        throw std::runtime_error("the clip is still loading");
    constexpr std::int64_t memoryBytes = 2 << 20;
    const PagedClip clip(job.clip,
                         std::clamp(job.clip->sampleRateHz, limits::minSampleRateHz, limits::maxSampleRateHz),
                         0, memoryBytes);
    clip.setPatient(true);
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
