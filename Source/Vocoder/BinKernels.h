#pragma once

#include "Transform/InstructionSet.h"

namespace lapse::vocoder {

/// Flatness is measured in bands of this many bins, which is a whole number of vectors.
inline constexpr int binsPerBand = 16;

struct Bins {
    const float* real = nullptr;
    const float* imag = nullptr;
};

/// The bins that a band covers, rounded out to whole vectors.
struct BandSpan {
    int firstBin = 0, endBin = 0;
};

struct SlopeSums {
    float timesChange = 0, squared = 0;
};

/// The vocoder's heavy per-bin loops, once for each instruction set. Arrays are aligned, `count` is
/// a whole number of vectors, and angles are in turns, from -1/2 to 1/2.
struct BinKernels {
    /// Adds |Z|^2 to `power`, and Z conj(Zbefore) to the cross spectrum, wherever `marks` is not 0. If that
    /// is null, it starts the sums, in every bin.
    void (*addPowerAndCross)(Bins frame, Bins before, const float* marks, float* power, float* crossReal,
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

    /// Gives both values the first one's where `leaders` is positive, and the second one's where it is
    /// negative.
    void (*followLeaders)(const float* leaders, float* firstValues, float* secondValues, int count);

    /// How far each bin's frequency lies above its centre, from the phase advance over `hopSamples`
    /// of the bin and its two neighbours. Reads one value beyond each end of the cross spectrum.
    void (*measureDetuning)(const float* crossReal, const float* crossImag, int hopSamples, int windowSamples,
                            float* detuningBins, int count);

    /// `angles` plus what each bin's frequency turns through in `shiftSamples`.
    void (*advanceAngles)(const float* angles, const float* detuningBins, int shiftSamples, int windowSamples,
                          float* advanced, int count);

    /// Replaces each angle by the circular mean of it and its two neighbours, weighted by their magnitudes in
    /// two frames. `cosines` and `sines` are scratch, with a zero beyond each end.
    void (*poolAngles)(const float* magnitudes, const float* magnitudesBefore, float sideWeight,
                       float* cosines, float* sines, float* angles, int count);

    void (*makeRotors)(const float* angles, float* cosines, float* sines, int count);

    /// Z (cosine + j sine). May work in place.
    void (*rotate)(const float* real, const float* imag, const float* cosines, const float* sines,
                   float* turnedReal, float* turnedImag, int count);

    void (*squareRoots)(const float* values, float* roots, int count);

    /// With the slope along the bins of the mean of two frames, sums it times the change from one to the
    /// other, and its square. The first and the last band are left out.
    SlopeSums (*sumSlopes)(const float* values, const float* before, int count);

    /// `scale` times the square of each difference.
    void (*squareChanges)(const float* values, const float* before, float scale, float* changes, int count);

    /// `weights` holds those of each span in turn. One takes weighted sums of `values`, and the other adds
    /// each band's value times its weights to them.
    void (*sumSpans)(const BandSpan* spans, int bands, const float* weights, const float* values,
                     float* sums);
    void (*spreadSpans)(const BandSpan* spans, int bands, const float* weights, const float* bandValues,
                        float* values);

    /// The real part of `first` conj(`second`).
    void (*multiplyBins)(Bins first, Bins second, float* products, int count);

    void (*scaleBins)(const float* gains, float* values, int count);

    /// Scales each side by its gain, and adds the other side times the cross gain.
    void (*mixBins)(const float* leftGains, const float* rightGains, const float* crossGains, float* left,
                    float* right, int count);

    /// The square of the cosine of (`firstStep` + n) `stepTurns`, which must stay within half a turn of zero.
    /// `values` needs no alignment, and is written up to a whole vector past `count`.
    void (*squareCosines)(int firstStep, float stepTurns, float* values, int count);

    /// Adds a times b to `sums`. From here on, any alignment and any `count` will do.
    void (*addProducts)(const float* a, const float* b, float* sums, int count);

    /// Divides each value by its weight, or by `least` if that is more.
    void (*divide)(const float* weights, float least, float* values, int count);

    /// `numerators` / (`a` + `share` `b`), and `gains` (`a` + `share` `b`).
    void (*divideByBlend)(const float* numerators, const float* a, const float* b, float share,
                          float* quotients, int count);
    void (*scaleBlend)(const float* gains, const float* a, const float* b, float share, float* products,
                       int count);

    /// `values` = `frame` + `memory` `values`(n + `moved`), where `moved` is not negative.
    void (*slideAndAdd)(const float* frame, float memory, int moved, float* values, int count);

    /// The peak that each bin climbs to. `power` has a negative value beyond each end.
    void (*findPeaks)(const float* power, int* peakOfBin, int* scratch, int count);

    void (*lookUp)(const float* table, const int* indices, float* values, int count);
};

} // namespace lapse::vocoder
