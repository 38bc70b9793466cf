#include "Demo/DemoLoop.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <numbers>
#include <random>
#include <string_view>

namespace lapse::demo {
namespace demo {
namespace {

using Sound = std::vector<float>;

constexpr double tempoBpm = 96; // four bars are then ten seconds: whole samples at every rate
constexpr int stepsPerBar = 16, barCount = 4;
constexpr double stepSeconds = 60 / tempoBpm / 4;
constexpr double swingSteps = 0.12;
constexpr double turn = 2 * std::numbers::pi;
constexpr float peakLevel = 0.708F;

/// A character a sixteenth note. Digits are loudness, out of 9.
struct Bar {
    std::string_view kick, snare, hat;
    int bassNote;             ///< MIDI
    std::array<int, 4> chord; ///< MIDI
};

// Am9, Fmaj9, Dm9, E7(b13)
constexpr std::array<Bar, barCount> score{{
    {"9.....6...8.....", "....9.......9...", "7.4.6.4.7.4.6.43", 33, {60, 64, 67, 71}},
    {"9.....6...8..5..", "....9..2....9..3", "7.4.6.4.7.4.6.4.", 29, {57, 60, 64, 67}},
    {"9.....6...8.....", "....9.......9...", "7.4.6.4.7.4.6.43", 38, {57, 60, 64, 65}},
    {"9.....6.7.8.....", "....9..2....9.45", "7.4.6.4.7.4.6...", 40, {56, 60, 62, 68}},
}};

struct Note {
    int step, lengthSteps, semitonesAboveRoot;
    double level;
};
constexpr std::array<Note, 5> bassLine{
    {{0, 5, 0, 1.0}, {6, 2, 0, 0.8}, {8, 1, 12, 0.55}, {10, 3, 0, 0.9}, {14, 2, 7, 0.7}}};
constexpr std::array<Note, 3> chordRhythm{{{0, 6, 0, 1.0}, {6, 3, 0, 0.7}, {10, 6, 0, 0.85}}};

double noteHz(int midiNote) {
    return 440 * std::exp2((midiNote - 69) / 12.0);
}

class Instruments {
public:
    explicit Instruments(double sampleRateHz) : rateHz_(sampleRateHz) {}

    Sound kick() {
        Sound sound = silence(0.32);
        for (std::size_t n = 0; n < sound.size(); ++n) {
            const double seconds = static_cast<double>(n) / rateHz_;
            const double cycles = 50 * seconds + 2.6 * (1 - std::exp(-seconds / 0.022));
            sound[n] = static_cast<float>(std::sin(turn * cycles) * std::exp(-seconds / 0.085));
        }
        addNoise(sound, 1500, 0.15, 0.003);
        return faded(sound, 0.0003, 0.05);
    }

    Sound snare() {
        Sound sound = silence(0.3);
        addPartial(sound, 186, 0.55, 0.045);
        addPartial(sound, 331, 0.3, 0.03);
        addNoise(sound, 900, 0.6, 0.055);
        return faded(sound, 0.0003, 0.05);
    }

    Sound hat() {
        Sound sound = silence(0.12);
        addNoise(sound, 7000, 1, 0.02);
        return faded(sound, 0.0003, 0.03);
    }

    [[nodiscard]] Sound bass(double hz, double seconds) const {
        Sound sound = silence(seconds);
        for (int harmonic = 1; harmonic <= 9; ++harmonic)
            addPartial(sound, hz * harmonic, std::pow(harmonic, -1.2), 1.3 / harmonic);
        return faded(sound, 0.004, 0.04);
    }

    /// An electric piano: a few harmonics, and the short ring of the tine.
    [[nodiscard]] Sound key(double hz, double seconds) const {
        Sound sound = silence(seconds);
        for (int harmonic = 1; harmonic <= 5; ++harmonic)
            addPartial(sound, hz * harmonic, std::pow(harmonic, -1.5), 1.4 / harmonic);
        addPartial(sound, hz * 7.03, 0.1, 0.07);
        return faded(sound, 0.003, 0.12);
    }

private:
    [[nodiscard]] Sound silence(double seconds) const {
        return Sound(static_cast<std::size_t>(seconds * rateHz_));
    }

    void addPartial(Sound& sound, double hz, double level, double decaySeconds) const {
        if (hz > 0.45 * rateHz_)
            return;
        const auto step = std::polar(std::exp(-1 / (decaySeconds * rateHz_)), turn * hz / rateHz_);
        std::complex<double> phasor = level;
        for (float& sample : sound) {
            sample += static_cast<float>(phasor.imag());
            phasor *= step;
        }
    }

    /// Decaying noise through two one-pole high-pass filters.
    void addNoise(Sound& sound, double cutoffHz, double level, double decaySeconds) {
        const double follow = 1 - std::exp(-turn * std::min(cutoffHz, 0.2 * rateHz_) / rateHz_);
        const double decay = std::exp(-1 / (decaySeconds * rateHz_));
        std::array<double, 2> lows{};
        for (float& sample : sound) {
            // The standard's distributions differ between libraries; its engines do not.
            double noise = 2.0 * static_cast<double>(random_()) / std::minstd_rand::max() - 1;
            for (double& low : lows) {
                noise -= low;
                low += follow * noise;
                noise *= 1 - follow / 2;
            }
            sample += static_cast<float>(level * noise);
            level *= decay;
        }
    }

    [[nodiscard]] Sound faded(Sound sound, double attackSeconds, double releaseSeconds) const {
        for (std::size_t n = 0; n < sound.size(); ++n) {
            const double attack = static_cast<double>(n) / (attackSeconds * rateHz_);
            const double release = static_cast<double>(sound.size() - n) / (releaseSeconds * rateHz_);
            const double ramp = std::min({attack, release, 1.0});
            sound[n] *= static_cast<float>(ramp * ramp * (3 - 2 * ramp));
        }
        return sound;
    }

    double rateHz_;
    std::minstd_rand random_;
};

/// `pan` runs from -1 to 1. What rings past the end comes in at the start, which hides the seam.
void mixInto(DemoLoop& loop, const Sound& sound, int step, double level, double pan) {
    const double swung = step + (step % 2 == 1 ? swingSteps : 0);
    const double angle = (pan + 1) * turn / 8;
    const auto leftGain = static_cast<float>(level * std::cos(angle));
    const auto rightGain = static_cast<float>(level * std::sin(angle));
    auto at = static_cast<std::size_t>(std::lround(swung * stepSeconds * loop.sampleRateHz));
    for (const float sample : sound) {
        if (at >= loop.left.size())
            at = 0;
        loop.left[at] += leftGain * sample;
        loop.right[at++] += rightGain * sample;
    }
}

void playBar(DemoLoop& loop, Instruments& band, const Bar& bar, int firstStep) {
    const auto drum = [&](std::string_view pattern, Sound (Instruments::*hit)(), double level, double pan) {
        for (int step = 0; step < stepsPerBar; ++step)
            if (pattern[step] != '.')
                mixInto(loop, (band.*hit)(), firstStep + step, level * (pattern[step] - '0') / 9, pan);
    };
    drum(bar.kick, &Instruments::kick, 0.85, 0);
    drum(bar.snare, &Instruments::snare, 0.7, -0.1);
    drum(bar.hat, &Instruments::hat, 0.4, 0.45);

    for (const Note& note : bassLine) {
        const double hz = noteHz(bar.bassNote + note.semitonesAboveRoot);
        mixInto(loop, band.bass(hz, note.lengthSteps * stepSeconds), firstStep + note.step, 0.27 * note.level,
                0);
    }
    constexpr std::array<double, 4> voicePans{-0.65, 0.35, -0.3, 0.65};
    for (const Note& note : chordRhythm)
        for (std::size_t voice = 0; voice < bar.chord.size(); ++voice)
            mixInto(loop, band.key(noteHz(bar.chord[voice]), (note.lengthSteps + 0.5) * stepSeconds),
                    firstStep + note.step, 0.11 * note.level, voicePans[voice]);
}

} // namespace
} // namespace demo

DemoLoop makeDemoLoop(double sampleRateHz) {
    using namespace demo;
    const Sound silence(std::lround(barCount * stepsPerBar * stepSeconds * sampleRateHz));
    DemoLoop loop{sampleRateHz, tempoBpm, silence, silence};

    Instruments band(sampleRateHz);
    for (int bar = 0; bar < barCount; ++bar)
        playBar(loop, band, score[bar], bar * stepsPerBar);

    float peak = 0;
    for (std::size_t n = 0; n < silence.size(); ++n)
        peak = std::max({peak, std::abs(loop.left[n]), std::abs(loop.right[n])});
    for (Sound* channel : {&loop.left, &loop.right})
        for (float& sample : *channel)
            sample *= peakLevel / peak;
    return loop;
}

} // namespace lapse::demo
