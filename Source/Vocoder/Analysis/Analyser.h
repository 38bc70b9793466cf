#pragma once

#include "Vocoder/Analysis/FluxMeter.h"
#include "Vocoder/Analysis/GlideMeter.h"
#include "Vocoder/Analysis/Isolator.h"
#include "Vocoder/Analysis/PeakFinder.h"
#include "Vocoder/Analysis/PulseFinder.h"
#include "Vocoder/Analysis/Unwindower.h"

#include <optional>

namespace lapse::vocoder {

/// Gives an Analyser the converter's frames.
class SpectrumSource {
public:
    virtual ~SpectrumSource() = default;

    /// Comes before the conversions at the grid's nearest place, and those up to M / 4 before it. With
    /// `keepsCentre`, whatever is predicted of a centred sound must stay centred.
    virtual void aim(std::int64_t tapeSample, bool keepsCentre) = 0;

    /// Fills `spectrum.bins` bins of the DFT whose window is centred on a sample of the offset grid.
    virtual void convert(Resolution resolution, int channel, std::int64_t centreSample,
                         transform::Spectrum& spectrum) = 0;
};

/// Analyses the tape frame by frame, and keeps the latest few, so that a voice that follows another finds its
/// frame already made.
///
///     const Analysis& analysis = analyser.near(plan.tapeSample, options, source);
///     voice.add(analysis, plan, filtering);
class Analyser {
public:
    Analyser(const Layout& layout, int mostVoices);
    void reset();

    /// While several voices sound, frames are kept for longer, and serve from further away.
    void setShared(bool shared) { shared_ = shared; }

    /// For the frames to come. Voices that move on may still share those already made.
    void setIsolation(const IsolationBlend& isolation, bool frozen);

    /// A frame within M / 4 of `tapeSample`. It stays valid until the next call.
    const Analysis& near(std::int64_t tapeSample, const AnalysisOptions& options, SpectrumSource& source);

private:
    [[nodiscard]] Analysis makeAnalysis() const;
    [[nodiscard]] const Analysis* keptNear(std::int64_t tapeSample, const AnalysisOptions& options) const;
    void analyse(Analysis& analysis, const Analysis* last, SpectrumSource& source);
    void read(Analysis& analysis, SpectrumSource& source);
    void findPeaks(Analysis& analysis, const Analysis* before, SpectrumSource& source);
    void weighLinks(Analysis& analysis);
    void findEnvelope(Analysis& analysis);

    const BinKernels* kernels_ = &transform::kernelsFor<BinKernels>();
    Layout layout_;
    Isolator mainIsolator_, longIsolator_;
    PeakFinder mainPeaks_;
    std::optional<PeakFinder> longPeaks_;
    FluxMeter flux_;
    PulseFinder pulses_;
    GlideMeter glide_;
    EnvelopeFinder envelopes_;
    Unwindower unwindower_;
    ErbBands bands_;
    Floats power_;
    std::vector<float> bandPowers_;

    std::vector<Analysis> kept_;
    Analysis standIn_; ///< the frame to compare with, when the last one will not do
    int keptCount_ = 0, newest_ = -1;
    IsolationBlend isolation_;
    bool shared_ = false, frozen_ = false;
};

} // namespace lapse::vocoder
