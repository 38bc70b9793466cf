#pragma once

#include "Transform/Spectrum.h"
#include "Vocoder/BinKernels.h"
#include "Vocoder/Forecast/ForecastKernels.h"

namespace lapse::vocoder {

/// A bin of short frames, followed from one frame to the next, is a complex signal with only a few partials
/// in it. This fits a linear predictor to each bin of a band, in each channel, and runs it on.
class BinPredictor {
public:
    struct Design {
        transform::BinRange bins;
        int spanFrames = 0; ///< the fit covers this many of the latest frames
        int order = 0;
        int mostSteps = 0;
    };

    BinPredictor(int channels, const Design& design,
                 transform::InstructionSet set = transform::bestInstructionSet());

    /// Predicts two channels as their sum and difference, so that what they share is predicted alike in both.
    /// Returns whether that is a change, which needs a new fit.
    bool setMidSide(bool midSide);

    /// Keeps a frame in place of the one that came a span before it.
    void remember(std::int64_t frame, int channel, const transform::Spectrum& spectrum);

    /// `fit` takes the span before `endFrame`, which must have been remembered. `predict` then gives `steps`
    /// frames from there on, or from a little later.
    void fit(std::int64_t endFrame);
    void predict(std::int64_t endFrame, int steps);

    /// From the band's first bin on.
    [[nodiscard]] Bins predicted(int step, int channel) const;
    [[nodiscard]] const Design& design() const { return design_; }

private:
    void swapBasis(float* rows, int count) const;
    [[nodiscard]] float* historyRow(std::int64_t frame);

    const ForecastKernels* kernels_;
    Design design_;
    int bins_;
    bool midSide_ = false;
    SignalRows shape_;
    /// A ring that is held twice over, so that any span is in one piece.
    transform::AlignedVector<float> history_;
    transform::AlignedVector<float> weights_, taps_, future_;
};

} // namespace lapse::vocoder
