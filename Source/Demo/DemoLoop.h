#pragma once

#include <vector>

namespace lapse::demo {

/// Four bars of drums, bass and chords that repeat without a seam.
struct DemoLoop {
    double sampleRateHz = 0;
    double beatsPerMinute = 0;
    std::vector<float> left, right;
};

/// Synthesises the loop, the same every time, with its peak at -3 dBFS.
[[nodiscard]] DemoLoop makeDemoLoop(double sampleRateHz);

} // namespace lapse::demo
