#pragma once

#include "Transform/InstructionSet.h"

namespace lapse::vocoder {

/// Levels are kept in bands of this many bins, which is a whole number of vectors.
inline constexpr int binsPerBand = 16;

struct Bins {
    const float* real = nullptr;
    const float* imag = nullptr;
};

/// Two successive frames of the signal `first` + `second` times its band's gain, and how they were turned.
struct TurnedFrames {
    Bins first, second, firstBefore, secondBefore;
    const float* secondGains = nullptr;
    const float* angles = nullptr;
    const float* anglesBefore = nullptr;
    const float* exempt = nullptr; ///< the share of each bin's mismatch that does not count
    int hopSamples = 0, shiftSamples = 0, windowSamples = 0;
};

struct SlopeSums {
    float timesChange = 0, squared = 0;
};

/// The vocoder's heavy per-bin loops, once for each instruction set. Arrays are aligned, `count` is
/// a whole number of vectors, and angles are in turns, from -1/2 to 1/2.
struct BinKernels {
    /// Adds |Z|^2 to `power`, and Z conj(Zbefore) to the cross spectrum, each times `weights` unless that is
    /// null.
    void (*addPowerAndCross)(Bins frame, Bins before, const float* weights, float* power, float* crossReal,
                             float* crossImag, int count);

    /// Multiplies the sums by `memory`, then adds |Z|^2, or `first` conj(`second`).
    void (*smoothPower)(Bins frame, float memory, float* power, int count);
    void (*smoothCross)(Bins first, Bins second, float memory, float* crossReal, float* crossImag, int count);

    /// |cross|^2 over the product of the powers. Each is first summed over the bin and its two neighbours, so
    /// this reads one value beyond each end.
    void (*measureCoherence)(Bins cross, const float* firstPower, const float* secondPower, float* coherence,
                             int count);

    /// Sums the power, and its square root, over each band.
    void (*sumBands)(const float* power, float* bandPowers, float* bandMagnitudes, int count);

    /// Where `marks` is not 0, gives both values that of the one with more power.
    void (*followLouder)(const float* marks, const float* firstPower, const float* secondPower,
                         float* firstValues, float* secondValues, int count);

    /// How far each bin's frequency lies above its centre, from the phase advance over `hopSamples`
    /// of the bin and its two neighbours. Reads one value beyond each end of the cross spectrum.
    void (*measureDetuning)(const float* crossReal, const float* crossImag, int hopSamples, int windowSamples,
                            float* detuningBins, int count);

    /// `angles` plus what each bin's frequency turns through in `shiftSamples`.
    void (*advanceAngles)(const float* angles, const float* detuningBins, int shiftSamples, int windowSamples,
                          float* advanced, int count);

    void (*makeRotors)(const float* angles, float* cosines, float* sines, int count);

    /// Z (cosine + j sine). May work in place.
    void (*rotate)(const float* real, const float* imag, const float* cosines, const float* sines,
                   float* turnedReal, float* turnedImag, int count);

    void (*squareRoots)(const float* values, float* roots, int count);

    /// With the slope along the bins of the mean of two frames, sums it times the change from one to the
    /// other, and its square. The first and the last band are left out.
    SlopeSums (*sumSlopes)(const float* values, const float* before, int count);

    /// Sums over each band the power, and the power times 1 - cos of the mismatch: the step in a bin's
    /// angle less the step that its own frequency asks for.
    void (*measureMismatch)(const TurnedFrames& frames, float* bandPowers, float* bandMismatches, int count);

    /// Sums over each band the power of `first` + `second` times its band's gain, in the middle of the
    /// frame's window: of each bin and two on either side, added with alternating signs. The first and the
    /// last band get zero.
    void (*measureMiddle)(Bins first, Bins second, const float* secondGains, float* bandPowers, int count);

    void (*scaleBins)(const float* gains, float* values, int count);
    void (*scaleBands)(const float* bandGains, float* values, int count);

    /// Scales each side by its gain, and adds the other side times the cross gain.
    void (*mixBands)(const float* leftGains, const float* rightGains, const float* crossGains, float* left,
                     float* right, int count);

    /// Adds a times b to `sums`. From here on, any alignment and any `count` will do.
    void (*addProducts)(const float* a, const float* b, float* sums, int count);

    /// The peak that each bin climbs to. `power` has a negative value beyond each end.
    void (*findPeaks)(const float* power, int* peakOfBin, int* scratch, int count);

    void (*lookUp)(const float* table, const int* indices, float* values, int count);
};

} // namespace lapse::vocoder
