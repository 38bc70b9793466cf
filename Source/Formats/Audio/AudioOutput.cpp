#include "Formats/Audio/AudioOutput.h"

#include "Formats/Audio/AudioReader.h"
#include "Formats/Audio/Conformer.h"
#include "Formats/Audio/WavWriter.h"
#include "Formats/System/Interrupt.h"
#include "Formats/System/Text.h"

#include <cmath>

namespace lapse::formats {
namespace {

constexpr std::size_t outputBlockSamples = 2048;

/// Full-scale audio that came through unchanged is off by rounding alone, and is clamped instead.
constexpr float highestFittingPeak = 1.00001F;

double gainToFit(double peak, std::optional<SampleFormat> format) {
    // Two steps of headroom: the top step does not exist, and dither adds one.
    const int bits = format == SampleFormat::int8 ? 8 : 16;
    return (1 - std::ldexp(2.0, 1 - bits)) / peak;
}

/// A source at the file's rate. Blocks are always full but for the last, so that the dither does not depend
/// on how they were read.
class OutputBlocks {
public:
    OutputBlocks(const AudioOutput& output, AudioSource& source, const std::string& fileName)
        : output_(output), source_(source), block_(outputBlockSamples * output.info.channels) {
        if (output.sourceRateHz != output.info.sampleRateHz)
            resampled_.emplace(source, SoundFormat{output.sourceRateHz, output.info.channels},
                               output.info.sampleRateHz, fileName);
    }

    std::span<float> next() {
        throwIfInterrupted();
        return readFully(resampled_ ? *resampled_ : source_, block_, output_.info.channels);
    }

    void takeAll(WrittenAudio& written, const std::function<void(std::span<const float>)>& take) {
        for (auto block = next(); !block.empty(); block = next()) {
            written.peak = std::max<double>(written.peak, peakOf(block));
            take(block);
            written.samples += std::ssize(block) / output_.info.channels;
            if (output_.info.sampleCount > 0)
                output_.showProgress(static_cast<double>(written.samples) /
                                     static_cast<double>(*output_.info.sampleCount));
        }
    }

private:
    const AudioOutput& output_;
    AudioSource& source_;
    std::optional<Conformer> resampled_;
    std::vector<float> block_;
};

void finishOutput(const AudioOutput& output, AudioWriter& writer, WrittenAudio& written) {
    if (output.sourceRateHz != output.info.sampleRateHz)
        written.warnings.push_back("resampled to " + std::to_string(output.info.sampleRateHz) +
                                   " Hz, because " + nameOf(output.container) + " cannot hold " +
                                   std::to_string(output.sourceRateHz) + " Hz");
    for (const Warnings& more : {writer.finish(), whatIsLeftOut(output.container, output.info.metadata)})
        written.warnings.insert(written.warnings.end(), more.begin(), more.end());
    if (!output.info.metadata.unread.empty())
        written.warnings.push_back("this metadata is not carried over: " +
                                   joined(output.info.metadata.unread, ", "));
}

} // namespace

// Writes as the audio comes, in the hope that everything fits. From the first sample that does not, the rest
// is set aside as floats until the gain is known, and only what came before is made again. No sample is
// rounded twice.
WrittenAudio AudioOutput::writeFile(OutputFile& file,
                                    const std::function<AudioSource&()>& startSource) const {
    const bool keepsLevel = clipsOvers || (info.sampleFormat && isFloat(*info.sampleFormat));
    auto writer = makeWriter(container, file.file(), info);
    WrittenAudio written;
    std::optional<File> setAside;
    std::int64_t blocksWritten = 0;
    OutputBlocks(*this, startSource(), file.file().name())
        .takeAll(written, [&](std::span<const float> block) {
            if (keepsLevel || written.peak <= highestFittingPeak) {
                writer->write(block);
                ++blocksWritten;
                return;
            }
            if (!setAside) {
                writer.reset();
                file.restart();
                setAside = file.makeScratch();
            }
            setAside->write({reinterpret_cast<const char*>(block.data()), block.size_bytes()});
        });
    if (setAside) {
        writer = makeWriter(container, file.file(), info);
        written.gain = gainToFit(written.peak, info.sampleFormat);
        written.warnings.push_back("turned down by " +
                                   fixedNumber(std::max(-20 * std::log10(written.gain), 0.01), 2) +
                                   " dB so that it does not clip; a float file keeps the level");
        const auto write = [&, gain = static_cast<float>(written.gain)](std::span<float> block) {
            for (float& value : block)
                value *= gain;
            writer->write(block);
        };
        if (blocksWritten > 0)
            for (OutputBlocks again(*this, startSource(), file.file().name()); blocksWritten > 0;
                 --blocksWritten)
                write(again.next());
        setAside->seek(0);
        std::vector<float> block(outputBlockSamples * info.channels);
        while (const std::size_t bytes =
                   setAside->read({reinterpret_cast<char*>(block.data()), block.size() * sizeof(float)}))
            write(std::span(block).first(bytes / sizeof(float)));
    }
    finishOutput(*this, *writer, written);
    return written;
}

WrittenAudio AudioOutput::writeStream(File& stream, AudioSource& source) const {
    WavWriter writer(stream, info, true);
    WrittenAudio written;
    OutputBlocks(*this, source, stream.name()).takeAll(written, [&](std::span<const float> block) {
        writer.write(block);
    });
    finishOutput(*this, writer, written);
    return written;
}

} // namespace lapse::formats
