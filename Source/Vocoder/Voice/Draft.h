#pragma once

#include "Transform/SplitFft.h"
#include "Transform/WindowBank.h"
#include "Vocoder/Layout.h"
#include "Vocoder/Voice/OverlapAdd.h"

namespace lapse::vocoder {

/// The phase vocoder's own output, before its envelopes are corrected. It can be read at once: where later
/// frames have yet to be added, the latest ones stand in for them. A mean of those cancels about as much
/// as the finished sum will.
class Draft {
public:
    explicit Draft(const Layout& layout);
    void reset(std::int64_t firstSample) { sums_.reset(firstSample); }

    /// Adds a frame whose 2M samples begin at `startSample`.
    void add(const Spectra& spectra, DftWindow window, std::int64_t startSample, const FramePlan& plan);

    /// Writes each channel's spectrum under `window`, which is as long as `fft` and centred on
    /// `centreSample`. That is at most M / 2 before the latest frame's centre, and the window at most M long.
    void transform(std::int64_t centreSample, const float* window, transform::SplitFft& fft,
                   Spectra& spectra);

private:
    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    int frameSize_;
    float memory_;
    transform::WindowBank windows_;
    transform::SplitFft toTime_;
    OverlapAdd sums_;

    // Decaying sums of the latest frames and of their analysis windows, with M zeros on each side.
    std::vector<Floats> latest_;
    Floats latestWindow_, gains_;
    std::int64_t latestStartSample_ = 0;
};

} // namespace lapse::vocoder
