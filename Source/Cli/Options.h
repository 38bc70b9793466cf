#pragma once

#include "Cli/MapFile.h"
#include "Formats/Audio/Container.h"

#include <lapse/Accuracy.h>
#include <lapse/Settings.h>

#include <cmath>

namespace lapse::cli {

/// The flags that `render` and `snr` share.
struct ConverterOptions {
    Tone tone;
    std::optional<int> frameSize;
    std::optional<double> targetSnrDb; ///< chooses `tone.taps`

    [[nodiscard]] int snrFrameSize() const { return frameSize.value_or(1024); }

    [[nodiscard]] AccuracyModel accuracyModel() const {
        return {makeWindow(tone.mdctWindow, snrFrameSize()), makeWindow(tone.dftWindow, snrFrameSize())};
    }
};

struct RenderOptions {
    std::vector<std::string> inputs;
    std::string output; ///< empty with `outputFolder`
    std::optional<std::string> outputFolder;
    std::optional<Container> container;
    std::optional<SampleFormat> sampleFormat;
    std::optional<int> bitrateKbps;

    std::optional<double> timeRatio, durationSeconds;
    double pitchSemitones = 0, frequencyRatio = 1;
    bool loop = false, reverse = false, varispeed = false;
    std::optional<std::string> timeMapFile, pitchMapFile;
    MapKind pitchMapKind = MapKind::pitch;
    Voices voices;
    Isolation isolation;
    Quality quality = Quality::studio;
    ConverterOptions converter;
    bool fromMdct = false;

    int jobs = 1;
    bool json = false, quiet = false;

    // For scripts that were written for Rubber Band.
    bool hasNoCommand = false, clipsOvers = false;
    std::vector<std::string> ignoredFlags;

    [[nodiscard]] double shiftSemitones() const { return pitchSemitones + 12 * std::log2(frequencyRatio); }
};

struct SnrOptions {
    std::string input;
    ConverterOptions converter;
    bool sweep = false, json = false;
    std::optional<std::string> svgFile;
};

struct DemoOptions {
    std::string output;
};

} // namespace lapse::cli
