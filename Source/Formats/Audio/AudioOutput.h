#pragma once

#include "Formats/Audio/Container.h"
#include "Formats/System/OutputFile.h"

#include <lapse/Renderer.h>

#include <functional>

namespace lapse::formats {

struct WrittenAudio {
    std::int64_t samples = 0;
    double peak = 0; ///< before `gain`
    double gain = 1; ///< below 1 if the output was turned down to fit
    Warnings warnings;
};

/// Writes audio in any container, at a rate and a level that the container holds.
///
///     const AudioOutput output{Container::flac, info, sourceRateHz};
///     output.writeFile(file, [&]() -> AudioSource& { return renderer.emplace(settings, input); });
///     file.commit();
struct AudioOutput {
    Container container = Container::wav;
    AudioInfo info; ///< of the file, as `fitTo` has it
    int sourceRateHz = 0;
    bool clipsOvers = false; ///< otherwise the whole file is turned down to fit

    /// Hears the fraction done, if the length is known.
    std::function<void(double)> showProgress = [](double) {};

    /// `startSource` gives the audio from its start. If a sample turns out not to fit, it is called again
    /// once the first pass has ended.
    [[nodiscard]] WrittenAudio writeFile(OutputFile& file,
                                         const std::function<AudioSource&()>& startSource) const;

    /// A float WAV, as it comes.
    [[nodiscard]] WrittenAudio writeStream(File& stream, AudioSource& source) const;
};

} // namespace lapse::formats
