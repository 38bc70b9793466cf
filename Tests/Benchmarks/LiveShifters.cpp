// Real-time pitch shifters at 48 kHz, in blocks of 64 samples.
//
//     lapse-live-bench                      prints each one's name and its CPU time over that of Rubber Band
//     R2 lapse-live-bench NAME SEMITONES       shifts mono floats from stdin to stdout, and puts the latency
//     first
#include "Demo/DemoLoop.h"

#include <lapse/Realtime.h>

#include <rubberband/RubberBandStretcher.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <string_view>

namespace {

using RubberBand::RubberBandStretcher;
using Channels = std::vector<std::vector<float>>;

constexpr int rateHz = 48000, blockSamples = 64;

struct Played {
    Channels output; ///< aligned with the input
    int latencySamples = 0;
    double seconds = 0;
};

std::array<float*, 2> pointersAt(Channels& audio, int sample) {
    return {audio.front().data() + sample, audio.back().data() + sample};
}

/// Times `playBlock(firstSample)` over the whole of `audio`.
double timeBlocks(const Channels& audio, const std::function<void(int)>& playBlock) {
    const auto began = std::chrono::steady_clock::now();
    for (int first = 0; first + blockSamples <= std::ssize(audio.front()); first += blockSamples)
        playBlock(first);
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
}

Played playLapse(lapse::Quality quality, Channels audio, double semitones) {
    lapse::Shifter shifter({rateHz, static_cast<int>(audio.size()), quality});
    shifter.setPitchSemitones(semitones);
    const double seconds = timeBlocks(audio, [&](int first) {
        shifter.process(pointersAt(audio, first).data(), pointersAt(audio, first).data(), blockSamples);
    });
    for (std::vector<float>& channel : audio)
        std::shift_left(channel.begin(), channel.end(), shifter.latencySamples());
    return {audio, shifter.latencySamples(), seconds};
}

// Its output comes in bursts. The latency is the least delay at which a steady reader would never run dry.
Played playRubberBand(RubberBandStretcher::Options options, Channels input, double semitones) {
    RubberBandStretcher stretcher(rateHz, input.size(), options | RubberBandStretcher::OptionProcessRealTime,
                                  1, std::exp2(semitones / 12));
    Played played{Channels(input.size(), std::vector<float>(input.front().size() + rateHz))};
    stretcher.process(pointersAt(played.output, 0).data(), stretcher.getPreferredStartPad(), false);
    const auto delaySamples = static_cast<int>(stretcher.getStartDelay());
    int retrieved = 0;
    played.seconds = timeBlocks(input, [&](int first) {
        stretcher.process(pointersAt(input, first).data(), blockSamples, false);
        retrieved += static_cast<int>(
            stretcher.retrieve(pointersAt(played.output, retrieved).data(), stretcher.available()));
        played.latencySamples =
            std::max(played.latencySamples, first + blockSamples - (retrieved - delaySamples));
    });
    for (std::vector<float>& channel : played.output)
        std::shift_left(channel.begin(), channel.end(), delaySamples);
    return played;
}

struct Contestant {
    std::string_view name;
    std::function<Played(const Channels&, double)> play;
};

// The first is the measure of the others' CPU time.
std::vector<Contestant> contestants() {
    constexpr auto finer = RubberBandStretcher::OptionEngineFiner;
    constexpr auto brief = RubberBandStretcher::OptionWindowShort;
    return {{"R2", std::bind_front(playRubberBand, 0)},
            {"R2, short", std::bind_front(playRubberBand, brief)},
            {"R3", std::bind_front(playRubberBand, finer)},
            {"R3, short", std::bind_front(playRubberBand, int{finer} | int{brief})},
            {"instant", std::bind_front(playLapse, lapse::Quality::instant)},
            {"live", std::bind_front(playLapse, lapse::Quality::live)},
            {"balanced", std::bind_front(playLapse, lapse::Quality::balanced)},
            {"studio", std::bind_front(playLapse, lapse::Quality::studio)}};
}

// In stereo, over shifts down and up, each the quickest of several interleaved passes.
void printCpuShares() {
    const lapse::demo::DemoLoop loop = lapse::demo::makeDemoLoop(rateHz);
    Channels input{loop.left, loop.right};
    for (std::vector<float>& channel : input)
        channel.resize(rateHz);
    const std::vector<Contestant> all = contestants();
    std::vector<double> totals(all.size());
    for (const double semitones : {-5, -2, 7}) {
        std::vector<double> quickest(all.size(), HUGE_VAL);
        for (int pass = 0; pass < 7; ++pass)
            for (std::size_t index = 0; index < all.size(); ++index)
                quickest[index] = std::min(quickest[index], all[index].play(input, semitones).seconds);
        std::ranges::transform(totals, quickest, totals.begin(), std::plus<>());
    }
    for (std::size_t index = 0; index < all.size(); ++index)
        std::printf("%s\t%.2f\n", all[index].name.data(), totals[index] / totals.front());
}

void shiftStream(const Contestant& contestant, double semitones) {
    std::vector<float> input;
    for (float sample = 0; std::fread(&sample, sizeof sample, 1, stdin) == 1;)
        input.push_back(sample);
    const std::size_t length = input.size();
    input.resize(length + rateHz / 2);
    const Played played = contestant.play({input}, semitones);
    const auto latency = static_cast<float>(played.latencySamples);
    std::fwrite(&latency, sizeof latency, 1, stdout);
    std::fwrite(played.output.front().data(), sizeof(float), length, stdout);
}

} // namespace

int main(int count, char** words) {
    if (count == 1) {
        printCpuShares();
        return 0;
    }
    for (const Contestant& contestant : contestants()) {
        if (count == 3 && contestant.name == words[1]) {
            shiftStream(contestant, std::strtod(words[2], nullptr));
            return 0;
        }
    }
    std::fputs("Usage: lapse-live-bench [NAME SEMITONES]\n", stderr);
    return 2;
}
