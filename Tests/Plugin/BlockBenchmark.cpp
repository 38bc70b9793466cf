// Times each processBlock call: stereo, 48 kHz, 64-sample blocks, pitch +7, on the demo loop.
#include "Plugin/ClipFile.h"
#include "Plugin/Processor.h"

#include <chrono>
#include <cstdio>
#include <numeric>

namespace {

using namespace lapse;
using plugin::Id;

constexpr double rateHz = 48000;
constexpr int blockSamples = 64, blockCount = 15000, passes = 5;
constexpr double meanTargetPercent = 1.5, tailTargetPercent = 20;

struct Case {
    const char* name;
    players::Source source;
    bool metered;
};

// Each block's time, as a percentage of the time that it plays for.
std::vector<double> timeBlocks(const players::Clip& input, int quality, const Case& chosen) {
    plugin::Processor processor;
    processor.parameter(Id::quality).change(quality);
    processor.parameter(Id::pitch).change(7);
    processor.parameter(Id::source).change(static_cast<double>(chosen.source));
    processor.meters().snr.setWatched(chosen.metered);
    processor.prepareToPlay(rateHz, blockSamples);
    processor.clipSlot().waitUntilLoaded();
    processor.clipSlot().setPlaying(true);

    juce::AudioBuffer<float> audio(2, blockSamples);
    juce::MidiBuffer midi;
    std::vector<double> percents(blockCount);
    for (int block = 0; block < blockCount; ++block) {
        for (const int channel : {0, 1})
            audio.copyFrom(channel, 0, &input.channels[channel][block * blockSamples % input.samples()],
                           blockSamples);
        const auto began = std::chrono::steady_clock::now();
        processor.processBlock(audio, midi);
        const std::chrono::duration<double> took = std::chrono::steady_clock::now() - began;
        percents[block] = 100 * took.count() * rateHz / blockSamples;
    }
    return percents;
}

double tailOf(std::vector<double> percents) {
    std::ranges::sort(percents);
    return percents[percents.size() * 999 / 1000];
}

} // namespace

int main() {
    const juce::ScopedJuceInitialiser_GUI library;
    const players::Clip input = plugin::demoClip(rateHz);
    std::printf(
        "Percent of a block's %.2f ms. Each block counts with its median over %d identical passes, which\n"
        "leaves out what the system interrupts; \"raw\" is the 99.9th percentile of all passes as timed.\n"
        "Targets: 99.9th percentile %.0f; mean %.1f, but for live, which `./run bench` sets beside Rubber "
        "Band.\n\n%-10s%-14s%8s%8s%8s%8s\n",
        1000 * blockSamples / rateHz, passes, tailTargetPercent, meanTargetPercent, "quality", "source",
        "mean", "99.9th", "worst", "raw");
    for (int quality = 0; quality < std::ssize(qualityNames); ++quality) {
        for (const Case& chosen :
             {Case{"live", players::Source::live, false}, Case{"live, metered", players::Source::live, true},
              Case{"clip", players::Source::clip, false}}) {
            std::vector<double> raw, medians(blockCount);
            for (int pass = 0; pass < passes; ++pass)
                std::ranges::copy(timeBlocks(input, quality, chosen), std::back_inserter(raw));
            for (int block = 0; block < blockCount; ++block) {
                std::array<double, passes> times{};
                for (int pass = 0; pass < passes; ++pass)
                    times[pass] = raw[pass * blockCount + block];
                std::ranges::sort(times);
                medians[block] = times[passes / 2];
            }
            const double mean = std::accumulate(medians.begin(), medians.end(), 0.0) / blockCount,
                         tail = tailOf(medians);
            std::printf(
                "%-10s%-14s%8.2f%8.1f%8.1f%8.1f%s\n", qualityNames[quality].data(), chosen.name, mean, tail,
                std::ranges::max(medians), tailOf(raw),
                (quality > 0 && mean > meanTargetPercent) || tail > tailTargetPercent ? "  over target" : "");
        }
    }
}
