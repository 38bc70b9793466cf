#include "Engine/Signals.h"

#include <catch2/catch.hpp>

#include <cmath>
#include <complex>
#include <fstream>

using namespace lapse;
using namespace lapse::signals;

namespace {

struct Vowel {
    double firstHz, secondHz, thirdHz;
    double widthsHz = 75; ///< of the first resonance; the next are 1.8 and 1.5 times as wide

    /// Five resonances over a source that falls by 6 dB an octave.
    [[nodiscard]] double levelDb(double hz) const {
        double gain = 100 / hz;
        for (const auto& [centre, width] : {std::pair{firstHz, widthsHz},
                                            {secondHz, 1.8 * widthsHz},
                                            {thirdHz, 1.5 * widthsHz},
                                            {3650, 280},
                                            {4700, 330}})
            gain /= std::abs(std::complex(1 - hz * hz / (centre * centre), hz * width / (centre * centre)));
        return 20 * std::log10(gain);
    }

    [[nodiscard]] Channel sungAt(double fundamentalHz) const {
        Channel voice(samplesIn(0.8));
        for (int harmonic = 1; harmonic * fundamentalHz < 8000; ++harmonic) {
            const double hz = harmonic * fundamentalHz;
            addAt(voice, tones({hz}, 0.8, 0.02 * std::pow(10, levelDb(hz) / 20)), 0);
        }
        addAt(voice, noise(samplesIn(0.8), 1e-5, 1), 0);
        return voice;
    }
};

/// Searches half an octave around `start` for the vowel that best explains the harmonics' levels.
Vowel fitVowel(const Channel& voice, double fundamentalHz, const Vowel& start) {
    std::vector<double> levelsDb;
    for (int harmonic = 1; harmonic * fundamentalHz < start.thirdHz * 1.2; ++harmonic)
        levelsDb.push_back(20 * std::log10(amplitudeAt(middleHalf(voice), harmonic * fundamentalHz)));

    Vowel best = start;
    double leastVariance = 1e30;
    for (int first = -56; first <= 56; ++first) {
        for (int second = -56; second <= 56; ++second) {
            const Vowel vowel{shifted(start.firstHz, first / 8.0), shifted(start.secondHz, second / 8.0),
                              start.thirdHz, start.widthsHz};
            double sum = 0, squares = 0;
            for (int index = 0; index < std::ssize(levelsDb); ++index) {
                const double error = levelsDb[index] - vowel.levelDb((index + 1) * fundamentalHz);
                sum += error;
                squares += error * error;
            }
            if (const double variance = squares - sum * sum / static_cast<double>(levelsDb.size());
                vowel.firstHz < vowel.secondHz && variance < leastVariance) {
                leastVariance = variance;
                best = vowel;
            }
        }
    }
    return best;
}

/// The spread of some differences in decibels about their mean, with a weight for each.
class Spread {
public:
    void add(double differenceDb, double weight) {
        weights_ += weight;
        sum_ += weight * differenceDb;
        squares_ += weight * differenceDb * differenceDb;
    }

    [[nodiscard]] double db() const { return std::sqrt(squares_ / weights_ - std::pow(sum_ / weights_, 2)); }

private:
    double weights_ = 0, sum_ = 0, squares_ = 0;
};

RenderSettings keepingFormants(double semitones, Quality quality) {
    auto settings = stretchBy(1, semitones, quality);
    settings.tone.preserveFormants = true;
    return settings;
}

// Instant hears too little of a frame to show the gaps between close partials.
constexpr std::array resolvingQualities{Quality::live, Quality::balanced, Quality::studio};

} // namespace

TEST_CASE("Preserved formants stay within 5 percent") {
    const Vowel vowel =
        GENERATE(Vowel{730, 1090, 2440}, Vowel{530, 1840, 2480, 130}, Vowel{390, 1990, 2550, 60});
    const double fundamentalHz = GENERATE(100, 140, 190, 250);
    const double semitones = GENERATE(-7, 7);
    // Harmonics that lie further apart than two formants cannot show where each is. The next test has such
    // voices.
    if (shifted(fundamentalHz, semitones) > vowel.secondHz - vowel.firstHz)
        return;
    const auto settings = keepingFormants(semitones, GENERATE(from_range(resolvingQualities)));
    CAPTURE(vowel.firstHz, fundamentalHz, semitones, settings.quality);
    const Vowel found =
        fitVowel(renderMono(settings, vowel.sungAt(fundamentalHz)), shifted(fundamentalHz, semitones), vowel);
    // With the fundamental on the first formant, its level alone places that formant, and the input's
    // harmonics do not show how tall the formant is.
    const bool onFundamental = shifted(fundamentalHz, semitones) > 0.9 * vowel.firstHz;
    CHECK(found.firstHz == Approx(vowel.firstHz).epsilon(onFundamental ? 0.25 : 0.05));
    CHECK(found.secondHz == Approx(vowel.secondHz).epsilon(0.05));
}

TEST_CASE("Formants follow the pitch unless preserved, and shift on their own") {
    const Vowel vowel{600, 1500, 2500};
    auto settings = stretchBy(1);
    const bool byPitch = GENERATE(true, false);
    (byPitch ? settings.pitchSemitones : settings.tone.formantShiftSemitones) = 4;
    const Vowel found =
        fitVowel(renderMono(settings, vowel.sungAt(120)), shifted(120, settings.pitchSemitones),
                 {vowel.firstHz, vowel.secondHz, shifted(vowel.thirdHz, 4)});
    CHECK(found.firstHz == Approx(shifted(vowel.firstHz, 4)).epsilon(0.05));
    CHECK(found.secondHz == Approx(shifted(vowel.secondHz, 4)).epsilon(0.05));
}

TEST_CASE("A high voice comes out close to the same vowel sung at the new pitch") {
    const auto [fundamentalHz, mostDb] =
        GENERATE(table<double, double>({{250, 2}, {330, 2}, {392, 2.5}, {494, 3.5}, {600, 4.2}}));
    const Quality quality = GENERATE(from_range(everyQuality));
    CAPTURE(fundamentalHz, quality);
    const std::vector<Vowel> vowels{
        {850, 1220, 2810, 140}, {610, 2330, 2990, 70}, {470, 1160, 2680, 100}, {760, 1400, 2780, 60}};
    double meanDb = 0;
    for (const Vowel& vowel : vowels) {
        for (const double semitones : {-4, 3}) {
            const Channel output =
                renderMono(keepingFormants(semitones, quality), vowel.sungAt(fundamentalHz));
            const double pitchHz = shifted(fundamentalHz, semitones);
            Spread error;
            for (int harmonic = 1; harmonic * pitchHz < 4000; ++harmonic) {
                const double wantedDb = vowel.levelDb(harmonic * pitchHz);
                // Weighed by loudness, which goes as the amplitude to the power 0.6.
                error.add(20 * std::log10(amplitudeAt(middleHalf(output), harmonic * pitchHz)) - wantedDb,
                          std::pow(10, 0.03 * wantedDb));
            }
            meanDb += error.db() / static_cast<double>(2 * vowels.size());
        }
    }
    CHECK(meanDb < mostDb + (forecasts(quality) ? 0.6 : 0) + (quality == Quality::instant ? 0.2 : 0));
}

TEST_CASE("Preserving formants leaves a whistle its level, alone or over noise and a chord") {
    const double hz = GENERATE(1400, 3300, 7000);
    const double background = GENERATE(0, 1);
    const auto settings = keepingFormants(GENERATE(-6, 5), GENERATE(from_range(everyQuality)));
    CAPTURE(hz, background, settings.pitchSemitones, settings.quality);
    Channel input = tones({hz}, 0.5, 0.3);
    addAt(input, noise(samplesIn(0.5), 0.002 * background, 1), 0);
    addAt(input, tones({147, 220, 294, 370, 440}, 0.5, 0.05 * background), 0);
    CHECK(amplitudeAt(middleHalf(renderMono(settings, input)), shifted(hz, settings.pitchSemitones)) ==
          Approx(0.3).epsilon(0.1));
}

TEST_CASE("Preserving formants leaves mains hum its level") {
    const double humHz = GENERATE(50, 60), amplitude = GENERATE(0.0005, 0.005);
    const auto settings = keepingFormants(GENERATE(7, 12), GENERATE(from_range(everyQuality)));
    CAPTURE(humHz, amplitude, settings.pitchSemitones, settings.quality);
    Channel input = Vowel{530, 1840, 2480}.sungAt(220);
    addAt(input, tones({humHz}, 0.8, amplitude), 0);
    const double found =
        amplitudeAt(middleHalf(renderMono(settings, input)), shifted(humHz, settings.pitchSemitones));
    CHECK(20 * std::log10(found / amplitude) == Approx(0).margin(1.5));
}

TEST_CASE("Preserving formants neither loses a few close tones nor bursts at their ends") {
    const auto hz = GENERATE(std::vector<double>{1400, 1500}, std::vector<double>{440, 554, 659});
    const auto settings = keepingFormants(GENERATE(-7, 12), GENERATE(from_range(resolvingQualities)));
    CAPTURE(hz, settings.pitchSemitones, settings.quality);
    Channel input = noise(samplesIn(0.8), 1e-5, 1);
    addAt(input, tones(hz, 0.6, 0.05), samplesIn(0.1));
    const Channel output = renderMono(settings, input);
    CHECK(decibels(energy(middleHalf(output)) / energy(middleHalf(input))) == Approx(0).margin(3));
    CHECK(peak(output) < 4 * peak(input));
}

#ifdef LAPSE_SPEECH_FILE
TEST_CASE("Preserving formants keeps the envelope of real speech") {
    constexpr double speechRateHz = 16000;
    constexpr int headerBytes = 44, pieceSamples = 400;
    std::vector<std::int16_t> recorded(samplesIn(4, speechRateHz));
    std::ifstream file(LAPSE_SPEECH_FILE, std::ios::binary);
    REQUIRE(file.seekg(headerBytes).read(reinterpret_cast<char*>(recorded.data()), 2 * std::ssize(recorded)));
    Channel speech;
    for (const std::int16_t sample : recorded)
        speech.push_back(static_cast<float>(sample) / 32768);

    // In each 25 ms, the spread of the change in level of bands that are 400 Hz wide.
    const auto envelopeErrorDb = [&speech](RenderSettings settings) {
        settings.sampleRateHz = speechRateHz;
        const Channel output = renderMono(settings, speech);
        double sum = 0, weights = 0;
        for (int first = 0; first < std::ssize(speech); first += 4 * pieceSamples) {
            Spread error;
            for (int lowHz = 200; lowHz < 3600; lowHz += 400) {
                const auto power = [&](const Channel& channel) {
                    double total = 0;
                    for (int hz = lowHz; hz < lowHz + 400; hz += 50)
                        total +=
                            std::pow(amplitudeAt(part(channel, first, pieceSamples), hz, speechRateHz), 2);
                    return total + 1e-12;
                };
                error.add(decibels(power(output) / power(speech)), 1);
            }
            const double weight = std::sqrt(energy(part(speech, first, pieceSamples)));
            sum += weight * error.db();
            weights += weight;
        }
        return sum / weights;
    };
    const double semitones = GENERATE(-5, 5);
    const Quality quality = GENERATE(from_range(everyQuality));
    CAPTURE(semitones, quality);
    CHECK(envelopeErrorDb(keepingFormants(semitones, quality)) <
          0.5 * envelopeErrorDb(stretchBy(1, semitones, quality)));
}
#endif
