#include "Cli/RenderJob.h"

#include "Cli/MonoAsStereo.h"
#include "Engine/Voices.h"
#include "Formats/Audio/InputFile.h"
#include "Formats/Audio/SpooledAudio.h"
#include "Formats/System/Text.h"

#include <chrono>

namespace lapse::cli {
namespace {

/// A float WAV needs no level check and no length, so it can go down a pipe as it is made.
bool canGoLive(const Job& job, std::optional<SampleFormat> format) {
    return job.container == Container::wav && format && isFloat(*format) && isStream(job.output);
}

void requireIsolable(const Isolation& isolation, const AudioInfo& input, const std::string& inputName) {
    if (isolation.part != Part::both && input.channels != 2)
        throw FileError(
            inputName,
            "--part " + std::string(partNames[static_cast<std::size_t>(isolation.part)]) +
                " needs stereo, but it " +
                (input.channels == 1 ? "is mono" : "has " + std::to_string(input.channels) + " channels") +
                "; --band works on any");
    if (const double topHz = input.sampleRateHz / 2.0; isolation.lowHz >= topHz)
        throw FileError(inputName, "--band starts at " + shortNumber(isolation.lowHz) +
                                       " Hz, but it holds nothing above " + shortNumber(topHz) + " Hz");
}

class FileRender {
public:
    FileRender(const Job& job, const Recipe& recipe, const std::function<void(double)>& showProgress)
        : job_(job), isolation_(recipe.options.isolation), fromMdct_(recipe.options.fromMdct),
          input_(job.input, canGoLive(job, recipe.options.sampleFormat) && !recipe.needsLength()) {
        AudioInfo info = openInput(recipe);
        requireIsolable(isolation_, info, input_.name());
        if (engine::isPanned(recipe.options.voices))
            makeRoomToPan(info);
        plan_ = planRender(recipe, info, input_.name());
        if (recipe.timeMap)
            addWarnings(recipe.timeMap->name, plan_.warnings);
        voices_ = planVoices(recipe.options, plan_.settings, input_.name());
        result_.inputRateHz = info.sampleRateHz;
        info = fitTo({job.container, recipe.options.sampleFormat, recipe.options.bitrateKbps},
                     std::move(info), job.output);
        const Retiming retiming = retimingFor(plan_, info.sampleCount, info.sampleRateHz);
        info.metadata = retime(std::move(info.metadata), retiming);
        if (info.sampleCount)
            info.sampleCount = retiming.outputSampleFor(*info.sampleCount);
        output_ = {job.container, std::move(info), result_.inputRateHz, recipe.options.clipsOvers,
                   showProgress};
        if (fromMdct_)
            explainFromMdct();
    }

    RenderResult run(ProtectedFiles& protectedFiles) {
        if (canGoLive(job_, output_.info.sampleFormat) && (output_.info.countIsExact || input_.isLive())) {
            File stream = File::openStream(job_.output);
            finish(stream.name(), output_.writeStream(stream, startPass()));
            stream.close();
        } else {
            OutputFile file(job_.output, protectedFiles);
            finish(job_.output, output_.writeFile(file, [this]() -> AudioSource& { return startPass(); }));
            file.commit();
        }
        return std::move(result_);
    }

private:
    /// Describes the audio as the renderer will get it.
    AudioInfo openInput(const Recipe& recipe) {
        const bool reverse = recipe.options.reverse;
        auto exactSamples =
            recipe.needsLength() && !reverse ? std::optional(input_.countSamples()) : std::nullopt;
        reader_ = input_.open();
        AudioInfo info = reader_->info();
        if (reverse) {
            exactSamples = spooled_.emplace(*reader_, info.channels).samples();
            info.metadata = retime(std::move(info.metadata), reversal(*exactSamples, info.sampleRateHz));
        }
        if (exactSamples) {
            info.sampleCount = exactSamples;
            info.countIsExact = true;
        }
        return info;
    }

    void makeRoomToPan(AudioInfo& info) {
        if (info.channels > 2)
            addWarnings(input_.name(), {"it has " + std::to_string(info.channels) +
                                        " channels, so no voice is panned; that takes mono or stereo"});
        widensMono_ = info.channels == 1;
        if (widensMono_) {
            info.channels = 2;
            info.speakerMask = 0;
            info.isAmbisonic = false;
        }
    }

    void explainFromMdct() {
        const MdctSource* sampleCount = reader_->mdctFrames();
        if (spooled_)
            addWarnings(input_.name(), {"it is decoded first, because --from-mdct reads only forwards"});
        else if (widensMono_)
            addWarnings(input_.name(), {"it is decoded first, to make it stereo for a voice's pan"});
        else if (!plan_.splices.empty())
            addWarnings(input_.name(), {"it is decoded first, because the time map cuts it or adds silence"});
        else if (sampleCount == nullptr)
            addWarnings(input_.name(), {"it is " + reader_->kind() +
                                        ", so it is decoded first; --from-mdct takes mono or stereo AAC-LC"});
        else if (plan_.settings.frameSize.value_or(sampleCount->frameSize()) != sampleCount->frameSize())
            addWarnings(input_.name(), {"--from-mdct keeps the file's frame size, " +
                                        std::to_string(sampleCount->frameSize())});
    }

    /// A second pass makes only the start again, so the first gives the report.
    AudioSource& startPass() {
        const bool isSecondPass = renderer_.has_value();
        if (isSecondPass) {
            reportFirstPass();
            renderer_.reset();
            plan_.settings.measureSnr = false;
        }
        if (spooled_) {
            backwards_ = spooled_->backwards();
            return startOn(*backwards_);
        }
        if (isSecondPass) {
            reader_.reset();
            reader_ = input_.open();
        }
        const bool takesFrames = fromMdct_ && !widensMono_ && plan_.splices.empty();
        if (MdctSource* frames = takesFrames ? reader_->mdctFrames() : nullptr)
            return renderer_.emplace(plan_.settings, voices_, isolation_, *frames);
        return startOn(*reader_);
    }

    AudioSource& startOn(AudioSource& audio) {
        AudioSource& wide = widensMono_ ? stereo_.emplace(audio) : audio;
        return renderer_.emplace(
            plan_.settings, voices_, isolation_,
            plan_.splices.empty() ? wide : spliced_.emplace(wide, plan_.splices, plan_.settings));
    }

    void reportFirstPass() {
        if (std::exchange(isReported_, true))
            return;
        result_.report = renderer_->report();
        for (const Splice& splice : plan_.splices)
            result_.report.inputFrames += splice.cutFrames - splice.silentFrames;
        addWarnings(input_.name(), reader_->warnings());
    }

    void finish(const std::string& outputName, WrittenAudio written) {
        reportFirstPass();
        addWarnings(outputName, written.warnings);
        result_.written = std::move(written);
        result_.output = output_.info;
        result_.output.metadata = {}; // a long batch must not keep every file's artwork
    }

    void addWarnings(const std::string& fileName, const Warnings& warnings) {
        for (const std::string& warning : warnings)
            result_.warnings.push_back(std::string(fileName).append(": ").append(warning));
    }

    const Job& job_;
    Isolation isolation_;
    bool fromMdct_, widensMono_ = false, isReported_ = false;
    InputFile input_;
    std::unique_ptr<AudioReader> reader_;
    std::optional<SpooledAudio> spooled_;
    std::unique_ptr<AudioSource> backwards_;
    std::optional<MonoAsStereo> stereo_;
    std::optional<SplicedSource> spliced_;
    RenderPlan plan_;
    Voices voices_;
    std::optional<Renderer> renderer_;
    AudioOutput output_;
    RenderResult result_;
};

} // namespace

RenderResult renderJob(const Job& job, const Recipe& recipe, ProtectedFiles& protectedFiles,
                       const std::function<void(double)>& showProgress) {
    const auto start = std::chrono::steady_clock::now();
    protectedFiles.check(job.output);
    RenderResult result = FileRender(job, recipe, showProgress).run(protectedFiles);
    result.elapsedSeconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return result;
}

} // namespace lapse::cli
