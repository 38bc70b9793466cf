#pragma once

#include "Players/Controls.h"
#include "Players/SnrMeter.h"

namespace lapse::players {

/// The largest sample of each channel, since the reader last set it to zero.
using Peaks = std::array<std::atomic<float>, maxChannels>;

/// What the audio thread shows of itself. Any thread may read the atomics.
struct Meters {
    SnrMeter snr;
    Peaks inputPeak{}, outputPeak{};
    std::atomic<float> cpuShare = 0;

    std::atomic<double> hostBeatsPerMinute = 0; ///< 0 where there is no transport
    std::atomic<bool> hostPlaying = false;
    std::atomic<double> cyclePhase = 0; ///< from 0 to 1
    std::atomic<double> cycleSeconds = 0;
    std::atomic<double> lagSeconds = 0;
    std::atomic<double> playheadSeconds = 0;
    std::atomic<std::uint32_t> playheadSeeks = 0; ///< the last of `ClipControls::seeks` that it has followed
    std::atomic<TrainerProgress> trainer = TrainerProgress{};
};

} // namespace lapse::players
