// Times each processBlock call: stereo, 48 kHz, pitch +7, on the demo loop.
#include "Demo/DemoLoop.h"
#include "Plugin/Processor.h"

#include <chrono>
#include <cstdio>
#include <numeric>

namespace {

using namespace lapse;
using plugin::Id;

constexpr double rateHz = 48000;
constexpr int playedSamples = 960000, passes = 5;
constexpr double voicesTarget = 2.5;

/// In the order of the Quality menu. Targets are percentages of a block's time.
struct Trial {
    int blockSamples;
    double meanTarget, tailTarget;
};
constexpr std::array<Trial, 4> trials{{{32, HUGE_VAL, 30}, {64, HUGE_VAL, 20}, {64, 1.5, 20}, {64, 1.5, 20}}};

struct Case {
    const char* name;
    players::Source source = players::Source::live;
    bool metered = false, fourVoices = false;
};
constexpr std::array<Case, 4> cases{{{.name = "input"},
                                     {.name = "input, metered", .metered = true},
                                     {.name = "clip", .source = players::Source::clip},
                                     {.name = "four voices", .fourVoices = true}}};

// Each block's time, as a percentage of the time that it plays for.
std::vector<double> timeBlocks(const demo::DemoLoop& input, int qualityPlace, const Case& chosen) {
    plugin::Values values;
    values.setQualityPlace(qualityPlace);
    values[Id::pitch] = 7;
    values[Id::source] = static_cast<double>(chosen.source);
    constexpr std::array voicePitches{-12, 12, 4};
    for (std::size_t voice = 0; chosen.fourVoices && voice < voicePitches.size(); ++voice) {
        values[plugin::extraVoiceIds[voice].pitch] = voicePitches[voice];
        values[plugin::extraVoiceIds[voice].level] = -6;
    }
    const int blockSamples = trials[qualityPlace].blockSamples;
    plugin::Processor processor;
    processor.editTo(values);
    processor.meters().snr.setWatched(chosen.metered);
    processor.prepareToPlay(rateHz, blockSamples);
    processor.clipSlot().waitUntilLoaded();
    processor.clipSlot().setPlaying(true);

    juce::AudioBuffer<float> audio(2, blockSamples);
    juce::MidiBuffer midi;
    std::vector<double> percents(playedSamples / blockSamples);
    for (int block = 0; block < std::ssize(percents); ++block) {
        for (const int channel : {0, 1})
            audio.copyFrom(
                channel, 0,
                &(channel == 0 ? input.left : input.right)[block * blockSamples % std::ssize(input.left)],
                blockSamples);
        const auto began = std::chrono::steady_clock::now();
        processor.processBlock(audio, midi);
        const std::chrono::duration<double> took = std::chrono::steady_clock::now() - began;
        percents[block] = 100 * took.count() * rateHz / blockSamples;
    }
    return percents;
}

/// `raw` holds one pass after another.
std::vector<double> mediansOf(const std::vector<double>& raw) {
    std::vector<double> medians(raw.size() / passes);
    for (std::size_t block = 0; block < medians.size(); ++block) {
        std::array<double, passes> times{};
        for (int pass = 0; pass < passes; ++pass)
            times[pass] = raw[pass * medians.size() + block];
        std::ranges::sort(times);
        medians[block] = times[passes / 2];
    }
    return medians;
}

double tailOf(std::vector<double> percents) {
    std::ranges::sort(percents);
    return percents[percents.size() * 999 / 1000];
}

void printRows(const demo::DemoLoop& input, int qualityPlace) {
    std::array<std::vector<double>, cases.size()> raw;
    for (int pass = 0; pass < passes; ++pass)
        for (std::size_t index = 0; index < cases.size(); ++index)
            std::ranges::copy(timeBlocks(input, qualityPlace, cases[index]), std::back_inserter(raw[index]));

    const Trial& trial = trials[qualityPlace];
    double firstMean = 0;
    for (std::size_t index = 0; index < cases.size(); ++index) {
        const std::vector<double> medians = mediansOf(raw[index]);
        const double mean = std::reduce(medians.begin(), medians.end()) / static_cast<double>(medians.size());
        const double tail = tailOf(medians);
        firstMean = index == 0 ? mean : firstMean;
        const bool over = cases[index].fourVoices ? mean > voicesTarget * firstMean
                                                  : mean > trial.meanTarget || tail > trial.tailTarget;
        std::printf("%-10s%5d  %-16s%8.2f%8.1f%8.1f%8.1f%8.2f%s\n",
                    plugin::qualityMenuSpec().choices[qualityPlace].data(), trial.blockSamples,
                    cases[index].name, mean, tail, std::ranges::max(medians), tailOf(raw[index]),
                    mean / firstMean, over ? "  over target" : "");
    }
}

} // namespace

int main() {
    const juce::ScopedJuceInitialiser_GUI library;
    const demo::DemoLoop input = demo::makeDemoLoop(rateHz);
    std::printf("Percent of a block's time. Each block counts with its median over %d identical passes, "
                "which leaves\n"
                "out what the system interrupts; \"raw\" is the 99.9th percentile of all passes as timed, "
                "and \"ratio\"\n"
                "is the mean over that of the quality's first row.\n"
                "Targets: a 99.9th percentile of %.0f, or %.0f for Instant; a ratio of %.1f for four voices; "
                "a mean of %.1f,\n"
                "but for Instant and Live, which `./run bench` sets beside Rubber Band.\n\n%-10s%5s  "
                "%-16s%8s%8s%8s%8s%8s\n",
                passes, trials.back().tailTarget, trials.front().tailTarget, voicesTarget,
                trials.back().meanTarget, "quality", "block", "case", "mean", "99.9th", "worst", "raw",
                "ratio");
    for (int place = 0; place < std::ssize(trials); ++place)
        printRows(input, place);
}
