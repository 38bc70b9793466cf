#pragma once

#include "Vocoder/Analysis/IsolationBlend.h"
#include "Vocoder/Analysis/SpectralEnvelope.h"
#include "Vocoder/Arrays.h"
#include "Vocoder/Layout.h"

#include <lapse/Windows.h>

#include <cstdint>

namespace lapse::vocoder {

/// One channel's peaks. Each peak of the power owns the bins that climb to it. Where channels are linked,
/// each has the measurements of all of them.
struct Peaks {
    explicit Peaks(int bins)
        : power(transform::roundUpToLanes(bins)), magnitudes(transform::roundUpToLanes(bins)),
          magnitudesBefore(magnitudes), detuningBins(magnitudes), peakOfBin(bins) {}

    MarginedFloats power;
    Floats magnitudes, magnitudesBefore;
    Floats detuningBins; ///< how far each bin's frequency lies above its centre
    std::vector<int> peakOfBin;
};

/// Where two channels share a sound, and so must be turned alike.
struct Link {
    int first = 0, second = 0;
    Floats leaders; ///< for each bin: 1 if the first is the louder, -1 if the second is, 0 if not linked
};

/// A frame at one resolution.
struct SpectralFrame {
    int frameSize = 0, bins = 0;
    Spectra spectra;
    std::vector<Peaks> peaks;
    std::vector<Link> links;
};

/// How much a channel is like one voice's train of pulses.
struct Pulses {
    float strength = 0; ///< from 0 to 1
    int periodLag = 0;  ///< in samples of the PulseBand
    bool asChannelBefore = false;
};

struct ChannelAnalysis {
    Floats samples; ///< the 2M that the main frame covers, without its window; the outer eighths fade
    Floats steady;  ///< for each main bin: 1 if the long window is to supply it, else 0
    std::vector<float> unsteadiness; ///< for each ErbBand: 0 if it holds steady partials, up to 1
    Pulses pulses;
};

/// What a voice asks an analyser for, apart from the place.
struct AnalysisOptions {
    std::uint32_t take = 0; ///< frames of different takes are not compared
    DftWindow window = DftWindow::hann;
    bool withEnvelope = false, withPulses = false;

    bool operator==(const AnalysisOptions&) const = default;
};

/// All that is known about one moment of the tape. It holds nothing about speed or pitch, so any number of
/// voices can read it.
struct Analysis {
    AnalysisOptions options;
    IsolationBlend isolation; ///< all below is of what this leaves, but the envelope is of the whole band
    std::int64_t centreSample = 0;
    int hopSamples = 0; ///< from the frame that it was compared with

    SpectralFrame main, longBand; ///< without a long band, that has no channels
    std::vector<ChannelAnalysis> channels;
    std::vector<float> linkedShares; ///< in stereo, of the power in each ErbBand
    SpectralEnvelope envelope;
    double glideRate = 0; ///< as GlideMeter::measure
};

} // namespace lapse::vocoder
