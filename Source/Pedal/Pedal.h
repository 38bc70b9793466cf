#pragma once

#include "Pedal/Path.h"
#include "Pedal/Ramp.h"

namespace lapse::pedal {

/// The pedal's audio path. It holds a shifter for every quality, so only the constructor allocates.
/// On a change, the old quality plays on until the new one has filled, and then fades into it.
class Pedal {
public:
    /// Throws std::invalid_argument for a sample rate that cannot be played.
    Pedal(double sampleRateHz, int channels);

    void reset();

    /// Any input may share its buffer with any output. A null input is silent, and a null output is dropped.
    void process(const float* const* input, float* const* output, std::int64_t samples,
                 const Controls& controls);

    [[nodiscard]] int latencySamples(Quality quality) const {
        return paths_[static_cast<std::size_t>(quality)].latencySamples();
    }

private:
    void beginTick(const Controls& controls);
    void followQuality(Quality quality);
    void processInPlace(Piece& audio, int samples);

    double sampleRateHz_;
    int channels_, fadeSamples_;
    std::vector<Path> paths_;                   ///< in the order of Quality
    Path *heard_ = nullptr, *coming_ = nullptr; ///< there is none to hear before the first sample
    int fillingSamples_ = 0;                    ///< until the coming path has sound to fade in
    Ramp comingShare_, dryGain_, wetGain_;      ///< a step is a sample
    Ramp bendSemitones_;                        ///< a step is a tick
    int samplesIntoTick_ = 0;
};

} // namespace lapse::pedal
