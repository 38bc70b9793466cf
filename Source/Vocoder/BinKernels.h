#pragma once

#include "Transform/InstructionSet.h"

namespace lapse::vocoder {

/// The vocoder's heavy per-bin loops, once for each instruction set. Arrays are aligned, `count` is
/// a whole number of vectors, and angles are in turns, from -1/2 to 1/2.
struct BinKernels {
    /// Adds |Z|^2 to `power`, and Z conj(Zbefore) to the cross spectrum.
    void (*addPowerAndCross)(const float* real, const float* imag, const float* realBefore,
                             const float* imagBefore, float* power, float* crossReal, float* crossImag,
                             int count);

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
};

} // namespace lapse::vocoder
