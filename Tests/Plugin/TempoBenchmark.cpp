// Prints the tempo that a clip without metadata would get, or 0 for none. tempo.py feeds it recordings.
// The clip comes on standard input, as one channel of 32-bit floats at 44.1 kHz.

#include "Players/Tempo/Tempo.h"

#include <cstdio>

int main() {
    constexpr double sampleRateHz = 44100;
    std::vector<std::vector<float>> channels(1);
    for (float sample = 0; std::fread(&sample, sizeof sample, 1, stdin) == 1;)
        channels.front().push_back(sample);

    const double seconds = static_cast<double>(channels.front().size()) / sampleRateHz;
    std::printf("%.3f\n", lapse::players::estimateTempo(channels, sampleRateHz)
                              .value_or(lapse::players::tempoOfLength(seconds).value_or(0)));
}
