#pragma once

#include "Vocoder/Analysis/CentreFinder.h"
#include "Vocoder/Analysis/IsolationBlend.h"
#include "Vocoder/Layout.h"

#include <optional>

namespace lapse::vocoder {

/// Leaves only a part and a band in the converter's spectra of one resolution. All later steps take the
/// result for the input, so none can bring back what is gone.
class Isolator {
public:
    Isolator(int frameSize, int bins, const Layout& layout);
    void reset();
    void set(const IsolationBlend& blend);

    /// Acts only on two channels.
    void keepPart(Spectra& spectra, std::int64_t centreSample);
    void keepBand(Spectra& spectra) const;

private:
    /// From 0 below `edgeHz` to 1 above it.
    [[nodiscard]] float riseAt(int bin, double edgeHz) const;
    void weighCentre();

    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    double sampleRateHz_, binHz_;
    IsolationBlend blend_;
    bool limitsBand_ = false;
    Floats bandGains_;

    std::optional<CentreFinder> centre_;
    std::int64_t centreSample_ = 0;
    Floats removedShares_; ///< how much of the middle the blend takes out
    Floats centreGains_;   ///< with which the CentreFinder's mean is added to both channels
};

} // namespace lapse::vocoder
