// lapse-parts: renders raw floats with one of the vocoder's heuristics turned off. parts.py drives it.

#include "Engine/Geometry.h"
#include "Engine/Playback/Stretcher.h"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <stdexcept>
#include <string>
#include <vector>

using namespace lapse;

namespace {

using vocoder::never;
using vocoder::Tuning;

struct Heuristic {
    std::string_view name;
    void (*turnOff)(Tuning&);
};

constexpr std::array parts{
    Heuristic{"long-band", [](Tuning& tuning) { tuning.steadyFlux = 0; }},
    Heuristic{"links", [](Tuning& tuning) { tuning.linkStrictness = never; }},
    Heuristic{"holds", [](Tuning& tuning) { tuning.holdPerHop = 0; }},
    Heuristic{"gap-narrowing", [](Tuning& tuning) { tuning.mostHalfPerGap = never; }},
    Heuristic{"close-onsets", [](Tuning& tuning) { tuning.closeGapFrames = 0; }},
    Heuristic{"sweep-narrowing", [](Tuning& tuning) { tuning.mostGlideCycles = never; }},
    Heuristic{"side-bins", [](Tuning& tuning) { tuning.sideBinWeight = 0; }},
    Heuristic{"attack-peaks", [](Tuning& tuning) { tuning.attackPowerRatio = never; }},
    Heuristic{"ripple-peaks", [](Tuning& tuning) { tuning.ripplePowerRatio = 0; }},
    Heuristic{"skirts", [](Tuning& tuning) { tuning.skirtBins = never; }},
    Heuristic{"pulses", [](Tuning& tuning) { tuning.stretchedPulsePull = tuning.shiftedPulsePull = 0; }},
    Heuristic{"diffuser", [](Tuning& tuning) { tuning.diffusedSpeed = 0; }},
    Heuristic{"soft-attacks", [](Tuning& tuning) { tuning.softAttackPowerRatio = never; }},
    Heuristic{"draft-memory", [](Tuning& tuning) { tuning.draftMemory = 0; }},
    Heuristic{"envelopes", [](Tuning& tuning) { tuning.mostEnvelopeGain = 1; }},
    Heuristic{"short-envelopes", [](Tuning& tuning) { tuning.leastEnvelopeWindow = 1; }},
    Heuristic{"sparing", [](Tuning& tuning) { tuning.sparedFlux = 0; }},
};

/// Plays interleaved samples at one speed and pitch.
class SteadyRun final : public engine::ReadHead {
public:
    SteadyRun(const engine::Setup& setup, const Tone& tone, std::vector<float> input)
        : input_(std::move(input)), chunk_(setup.channels, std::vector<float>(chunkSamples)) {
        for (std::vector<float>& channel : chunk_)
            channels_.push_back(channel.data());
        stretcher_.setTone(tone);
        stretcher_.prepare(setup);
    }

    std::vector<float> render(double timeRatio, double semitones) {
        cue_ = {.speed = 1 / timeRatio, .pitchSemitones = semitones};
        const std::size_t inputSamples = input_.size() / chunk_.size();
        const auto samples =
            static_cast<std::size_t>(std::lround(timeRatio * static_cast<double>(inputSamples)));
        std::vector<std::vector<float>> planar(chunk_.size(), std::vector<float>(samples));
        std::vector<float*> outputs(planar.size());
        std::ranges::transform(planar, outputs.begin(),
                               [](std::vector<float>& channel) { return channel.data(); });
        stretcher_.render(*this, outputs.data(), static_cast<int>(samples));
        std::vector<float> interleaved(samples * planar.size());
        for (std::size_t index = 0; index < interleaved.size(); ++index)
            interleaved[index] = planar[index % planar.size()][index / planar.size()];
        return interleaved;
    }

    engine::Cue cueAt(double outputSample) override {
        cue_.tapeSample = outputSample * cue_.speed;
        return cue_;
    }

    std::int64_t provideTape(std::int64_t /*outputSample*/, std::int64_t wantedSamples) override {
        while (stretcher_.recordedSamples() < wantedSamples) {
            for (std::size_t index = 0; index < chunkSamples * chunk_.size(); ++index, ++read_)
                chunk_[index % chunk_.size()][index / chunk_.size()] =
                    read_ < input_.size() ? input_[read_] : 0;
            stretcher_.record(channels_.data(), chunkSamples);
        }
        return wantedSamples;
    }

private:
    static constexpr int chunkSamples = 256;

    engine::Stretcher stretcher_;
    engine::Cue cue_;
    std::vector<float> input_;
    std::size_t read_ = 0;
    std::vector<std::vector<float>> chunk_;
    std::vector<const float*> channels_;
};

engine::Setup setupFrom(const std::vector<std::string>& words) {
    const auto quality = std::ranges::find(allQualityNames, words[1]) - allQualityNames.begin();
    engine::Setup setup{std::stod(words[2]), std::stoi(words[3]), static_cast<Quality>(quality),
                        std::nullopt};
    Tuning tuning = engine::geometryFor(setup).layout.tuning;
    if (const auto* const part = std::ranges::find(parts, words[0], &Heuristic::name); part != parts.end())
        part->turnOff(tuning);
    else if (words[0] != "none")
        throw std::invalid_argument("there is no part '" + words[0] + "'");
    setup.tuning = tuning;
    return setup;
}

void renderStandardInput(const std::vector<std::string>& words) {
    if (words.size() != 7)
        throw std::invalid_argument("it takes PART QUALITY RATE CHANNELS TIME_RATIO SEMITONES KEEP_FORMANTS");
    std::vector<float> input, block(65536);
    while (const auto count = static_cast<long>(std::fread(block.data(), sizeof(float), block.size(), stdin)))
        input.insert(input.end(), block.begin(), block.begin() + count);
    const std::vector<float> output =
        SteadyRun(setupFrom(words), {.preserveFormants = words[6] == "1"}, std::move(input))
            .render(std::stod(words[4]), std::stod(words[5]));
    if (std::fwrite(output.data(), sizeof(float), output.size(), stdout) != output.size())
        throw std::runtime_error("the output cannot be written");
}

} // namespace

int main(int count, char** words) try {
    if (count > 1)
        renderStandardInput({words + 1, words + count});
    else
        for (const Heuristic& part : parts)
            std::printf("%.*s\n", static_cast<int>(part.name.size()), part.name.data());
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "lapse-parts: %s\n", error.what());
    return 1;
}
