#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

namespace lapse::vocoder {

/// An attack is noticed at once, with a guess at its place, and located a few milliseconds later.
struct Onset {
    std::int64_t guessedSample = 0, noticedAtSample = 0;
    std::int64_t sample = 0, locatedAtSample = 0;

    /// Where it starts, as far as `recordedSamples` of the audio tell.
    [[nodiscard]] std::int64_t sampleAt(std::int64_t recordedSamples) const {
        return recordedSamples >= locatedAtSample ? sample : guessedSample;
    }
};

/// The onsets on either side of a place.
struct OnsetPair {
    std::optional<std::int64_t> previous, next;
};

/// Finds attacks, to the sample, in audio as it is recorded. An attack is 3 ms with more energy than
/// any 3 ms of the 25 ms before it. Comparing with the loudest moment, not the mean, keeps the pulses
/// of a low voice and the cycles of a bass note from counting. A hit in the decay of another, as in a flam or
/// dense drums, rises only over the last few milliseconds. That counts too, unless it repeats as pulses do.
class OnsetDetector {
public:
    void prepare(double sampleRateHz, int channels, std::int64_t historySamples);
    void reset();

    /// 0 finds nothing, 1 finds the most.
    void setSensitivity(double sensitivity);

    void process(const float* const* input, int samples);

    /// Leaves out onsets that `recordedSamples` of audio would not have revealed.
    [[nodiscard]] OnsetPair around(double sample, std::int64_t recordedSamples) const;

private:
    // The signal and its first and second differences: each hears a higher band than the last.
    static constexpr int views = 3;
    static constexpr int blocksPerSpan = 4;
    static constexpr int blocksKept = 64;
    static constexpr int blocksSearched = 2 * blocksPerSpan;

    /// A small rise over the last few milliseconds.
    struct Bump {
        std::int64_t lastBlock = 0;
        bool alone = false; ///< no other came shortly before it, unless that was an attack
    };

    void addEnergies(const float* input, int samples, std::array<float, 2>& lastSamples);
    void finishBlock();
    void watch();
    [[nodiscard]] float riseOf(int view, int blocks, float threshold) const;
    [[nodiscard]] std::int64_t locateOnset();
    void confirm();
    void add(std::int64_t sample);
    [[nodiscard]] float* energiesOf(int view, std::int64_t block);
    [[nodiscard]] const Onset& onsetAt(std::int64_t index) const;

    int blockSamples_ = 0;
    int filledSamples_ = 0;
    std::int64_t block_ = 0;
    std::int64_t firstComparableBlock_ = 0;
    float riseThreshold_ = 0, briefRiseThreshold_ = 0, bumpThreshold_ = 0;

    std::vector<std::array<float, 2>> lastSamples_;
    std::vector<float> padded_;
    std::vector<float> sampleEnergies_;
    std::array<std::array<float, blocksKept>, views> blockEnergies_{}, spanEnergies_{};

    std::array<float, views> peakEnergies_{}; ///< of a span, dying away slowly
    bool guessed_ = false;                    ///< the latest onset has yet to be located
    int risenView_ = 0;
    int blocksUntilLocating_ = 0;
    std::int64_t attackBlock_ = 0, confirmedAtBlock_ = 0;
    std::array<Bump, views> bumps_{};
    std::optional<std::int64_t> unconfirmedSample_;
    std::vector<Onset> onsets_;
    std::int64_t onsetCount_ = 0;
};

} // namespace lapse::vocoder
