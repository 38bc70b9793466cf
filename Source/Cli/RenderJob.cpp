#include "Cli/RenderJob.h"

#include "Formats/Audio/InputFile.h"
#include "Formats/Audio/WavWriter.h"
#include "Formats/System/Interrupt.h"
#include "Formats/System/Text.h"

#include <chrono>
#include <cmath>

namespace lapse::cli {
namespace {

constexpr std::size_t blockFrames = 2048;

/// Full-scale audio that came through unchanged is off by rounding alone, and is clamped instead.
constexpr float highestFittingPeak = 1.00001F;

double gainToFit(float peak, std::optional<SampleFormat> format) {
    // Two steps of headroom: the top step does not exist, and dither adds one.
    const int bits = format == SampleFormat::int8 ? 8 : 16;
    return (1 - std::ldexp(2.0, 1 - bits)) / peak;
}

/// A float WAV needs no level check and no length, so it can go down a pipe as it is made.
bool canGoLive(const Job& job, std::optional<SampleFormat> format) {
    return job.container == Container::wav && format && isFloat(*format) && isStream(job.output);
}

class FileRender {
public:
    FileRender(const Job& job, const Recipe& recipe, const std::function<void(double)>& showProgress)
        : job_(job), showProgress_(showProgress), fromMdct_(recipe.options.fromMdct),
          input_(job.input, canGoLive(job, recipe.options.sampleFormat) && !recipe.needsLength()) {
        const auto countedFrames = recipe.needsLength() ? std::optional(input_.countFrames()) : std::nullopt;
        reader_ = input_.open();
        AudioInfo& info = result_.output = reader_->info();
        if (countedFrames) {
            info.frames = countedFrames;
            info.framesAreExact = true;
        }
        settings_ = planRender(recipe, info, input_.name());
        info.sampleFormat = chooseSampleFormat(job.container, info, recipe.options.sampleFormat, job.output);
        info.metadata = stretchMetadata(std::move(info.metadata), settings_);
        if (info.frames)
            info.frames = outputFrameFor(settings_, *info.frames);
        if (fromMdct_)
            explainFromMdct();
        block_.resize(blockFrames * info.channels);
    }

    RenderResult run(ProtectedFiles& protectedFiles) {
        const AudioInfo& info = result_.output;
        if (canGoLive(job_, info.sampleFormat) && (info.framesAreExact || input_.isLive())) {
            File stream = File::openStream(job_.output);
            WavWriter writer(stream, info, true);
            renderAll([&](std::span<const float> samples) { writer.write(samples); });
            addWarnings(stream.name(), writer.finish());
            stream.close();
        } else {
            OutputFile output(job_.output, protectedFiles);
            renderToFit(output);
            output.commit();
        }
        return std::move(result_);
    }

private:
    void explainFromMdct() {
        const MdctSource* frames = reader_->mdctFrames();
        if (frames == nullptr)
            addWarnings(input_.name(), {"it is " + reader_->kind() +
                                        ", so it is decoded first; --from-mdct takes mono or stereo AAC-LC"});
        else if (settings_.frameSize.value_or(frames->frameSize()) != frames->frameSize())
            addWarnings(input_.name(),
                        {"--from-mdct keeps the file's frame size, " + std::to_string(frames->frameSize())});
    }

    Renderer startRenderer() {
        if (MdctSource* frames = fromMdct_ ? reader_->mdctFrames() : nullptr)
            return {settings_, *frames};
        return {settings_, *reader_};
    }

    /// Blocks are always full but for the last, so that the dither does not depend on how they were read.
    std::span<float> nextBlock(Renderer& renderer) {
        throwIfInterrupted();
        return readFully(renderer, block_, settings_.channels);
    }

    void renderAll(const std::function<void(std::span<const float>)>& take) {
        Renderer renderer = startRenderer();
        const double expectedSamples =
            static_cast<double>(result_.output.frames.value_or(0)) * settings_.channels;
        double samples = 0;
        for (auto block = nextBlock(renderer); !block.empty(); block = nextBlock(renderer)) {
            result_.peak = std::max<double>(result_.peak, peakOf(block));
            take(block);
            samples += static_cast<double>(block.size());
            if (expectedSamples > 0)
                showProgress_(samples / expectedSamples);
        }
        result_.report = renderer.report();
        addWarnings(input_.name(), reader_->warnings());
    }

    /// Writes as it renders, in the hope that everything fits. From the first sample that does not, the
    /// rest is set aside as floats until the gain is known, and only what came before is rendered again.
    /// No sample is rounded twice.
    void renderToFit(OutputFile& output) {
        const auto format = result_.output.sampleFormat;
        const bool keepsOvers = format && isFloat(*format);
        auto writer = makeWriter(job_.container, output.file(), result_.output);
        std::optional<File> setAside;
        std::int64_t blocksWritten = 0;
        renderAll([&](std::span<const float> samples) {
            if (keepsOvers || result_.peak <= highestFittingPeak) {
                writer->write(samples);
                ++blocksWritten;
                return;
            }
            if (!setAside) {
                writer.reset();
                output.restart();
                setAside = output.makeScratch();
            }
            setAside->write({reinterpret_cast<const char*>(samples.data()), samples.size_bytes()});
        });
        if (setAside) {
            writer = makeWriter(job_.container, output.file(), result_.output);
            writeTurnedDown(*writer, blocksWritten, *setAside);
        }
        addWarnings(job_.output, writer->finish());
    }

    void writeTurnedDown(AudioWriter& writer, std::int64_t blocksToRenderAgain, File& rest) {
        result_.gain = gainToFit(static_cast<float>(result_.peak), result_.output.sampleFormat);
        addWarnings(job_.output,
                    {"turned down by " + fixedNumber(std::max(-20 * std::log10(result_.gain), 0.01), 2) +
                     " dB so that it does not clip; a float file (--bits float) keeps the level"});
        const auto write = [&, gain = static_cast<float>(result_.gain)](std::span<float> samples) {
            for (float& sample : samples)
                sample *= gain;
            writer.write(samples);
        };
        if (blocksToRenderAgain > 0) {
            reader_.reset();
            reader_ = input_.open();
            settings_.measureSnr = false;
            Renderer renderer = startRenderer();
            for (std::int64_t block = 0; block < blocksToRenderAgain; ++block)
                write(nextBlock(renderer));
        }
        rest.seek(0);
        while (const std::size_t bytes =
                   rest.read({reinterpret_cast<char*>(block_.data()), block_.size() * sizeof(float)}))
            write(std::span(block_).first(bytes / sizeof(float)));
    }

    void addWarnings(const std::string& fileName, const Warnings& warnings) {
        for (const std::string& warning : warnings)
            result_.warnings.push_back(std::string(fileName).append(": ").append(warning));
    }

    const Job& job_;
    const std::function<void(double)>& showProgress_;
    bool fromMdct_;
    InputFile input_;
    std::unique_ptr<AudioReader> reader_;
    RenderSettings settings_;
    RenderResult result_;
    std::vector<float> block_;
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
