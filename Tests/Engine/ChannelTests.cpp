// Channels are turned alike where they share a sound, and apart where they do not.

#include "Engine/Signals.h"

#include <catch2/catch.hpp>

#include <algorithm>
#include <cmath>

using namespace lapse;
using namespace lapse::signals;

TEST_CASE("Neighbouring notes on different channels keep their tuning") {
    const double lowHz = GENERATE(73.4, 233.1, 5100.0);
    const auto [timeRatio, semitones] = GENERATE(table<double, double>({{1.6, 0}, {1, -4}}));
    const bool withSharedNote = GENERATE(false, true);
    const Quality quality = GENERATE(from_range(everyQuality));
    CAPTURE(lowHz, timeRatio, withSharedNote, quality);
    const std::array hz{lowHz, lowHz + 11};
    Audio input{tones({hz[0]}, 2), tones({hz[1]}, 2)};
    for (Channel& channel : input)
        addAt(channel, tones({1500}, 2, withSharedNote ? 0.2 : 0), 0);
    const Audio output = render(stretchBy(timeRatio, semitones, quality), input);
    for (const int side : {0, 1})
        CHECK(residueDb(middleHalf(output[side]), allShifted({hz[side], 1500}, semitones)) <
              (quality == Quality::instant && timeRatio > 1 ? -18 : -30));
}

TEST_CASE("Two stereo stems in one file keep their tuning and their images") {
    const Channel first = tones({146.8}, 2), second = tones({164.8}, 2);
    const auto delayed = [](Channel channel) {
        std::shift_right(channel.begin(), channel.end(), 40);
        return channel;
    };
    const Audio output = render(stretchBy(1.4), {first, delayed(first), second, delayed(second)});
    for (const int stem : {0, 1}) {
        CHECK(centsBetween(frequencyHz(middleHalf(output[2 * stem])), stem == 0 ? 146.8 : 164.8) < 1);
        CHECK(nullDepthDb(middleHalf(delayed(output[2 * stem])), middleHalf(output[2 * stem + 1])) > 40);
    }
}

TEST_CASE("Kicks on one side leave a bass note on the other alone") {
    const Quality quality = GENERATE(from_range(everyQuality));
    CAPTURE(quality);
    Audio input{Channel(samplesIn(3)), tones({61.7}, 3, 0.08)};
    for (int place = 15000; place < samplesIn(3); place += 17011)
        addAt(input[0], kick(), place);
    const Channel bass = render(stretchBy(1.3, 0, quality), input)[1];
    for (int first = samplesIn(0.3); first < samplesIn(3.5); first += 400)
        REQUIRE(peak(part(bass, first, 400)) == Approx(0.08).epsilon(0.1));
}

TEST_CASE("Noise that the sides share only a little keeps that little") {
    const Channel shared = noise(samplesIn(3), 0.05, 1);
    Audio input{noise(samplesIn(3), 0.1, 2), noise(samplesIn(3), 0.1, 3)};
    for (Channel& channel : input)
        addAt(channel, shared, 0);
    const Audio output = render(stretchBy(GENERATE(0.8, 1.3, 2.5)), input);
    CHECK(correlation(output) == Approx(correlation(input)).margin(0.02));
}
