#include "Vocoder/Voice/Voice.h"

#include "Vocoder/Voice/Formants.h"

namespace lapse::vocoder {

Voice::Voice(const Layout& layout, int oversampling, int keptSamples)
    : layout_(layout), rotator_(layout.frameSize, layout.frameSize + 1, layout), pulseAligner_(layout),
      diffuser_(layout), turned_(layout.channels, transform::Spectrum(layout.frameSize + 1)),
      moved_(layout.frameSize + 1), gains_(moved_.real.size()), unwindower_(layout.frameSize),
      movedSamples_(layout.channels, Floats(2 * layout.frameSize)), draft_(layout),
      matcher_(layout, oversampling, 2 * layout.frameSize + keptSamples) {
    if (layout.withLongBand)
        longBand_.emplace(layout);
}

void Voice::reset() {
    rotator_.reset();
    if (longBand_)
        longBand_->rotator().reset();
    diffuser_.reset();
    draft_.reset(-layout_.frameSize);
    matcher_.reset(-layout_.frameSize);
}

void Voice::add(const Analysis& analysis, const FramePlan& plan, const Filtering& filtering) {
    const std::int64_t lagSamples = plan.stretchedSample - plan.tapeSample;
    const int shiftSamples = plan.jumped ? 0 : static_cast<int>(lagSamples - lagSamples_);
    lagSamples_ = lagSamples;

    const bool turned = turn(analysis, plan, shiftSamples);
    diffuser_.scatter(analysis, plan, turned_);
    const bool movesFormants = filtering.formantRatio != 1;
    if (movesFormants)
        moveFormants(analysis, filtering.formantRatio);

    // The frame was not read exactly at the plan's place, so it is put off centre by as much.
    draft_.add(turned_, analysis.options.window, analysis.centreSample - layout_.frameSize + lagSamples,
               plan);
    matcher_.follow(draft_, plan,
                    {.analysis = analysis,
                     .samples = movesFormants ? movedSamples_ : std::span<const Floats>(),
                     .diffuser = diffuser_,
                     .unturned = !turned,
                     .bandLimit = filtering.bandLimit});
}

bool Voice::turn(const Analysis& analysis, const FramePlan& plan, int shiftSamples) {
    rotator_.advance(analysis.main, plan, shiftSamples);
    if (longBand_)
        longBand_->rotator().advance(analysis.longBand, plan, shiftSamples);
    const bool atRest = plan.neutral() && rotator_.atRest() && (!longBand_ || longBand_->rotator().atRest());

    const bool nearSeam = plan.seam && plan.seam->share > 0.1F;
    const float pull = layout_.tuning.pulsePull(plan.speed);
    if (pull > 0 && analysis.options.withPulses && !plan.neutral() && !plan.jumped && !nearSeam)
        pulseAligner_.align(analysis, pull, rotator_);

    rotator_.turn(analysis.main, turned_);
    // The long window also tells the middle from the sides where their partials are close.
    if (longBand_ && (!atRest || (layout_.channels == 2 && analysis.isolation.needsCentre())))
        longBand_->mergeInto(analysis, rotator_, turned_);
    return !atRest;
}

void Voice::moveFormants(const Analysis& analysis, double ratio) {
    assert(analysis.options.withEnvelope);
    std::ranges::fill(gains_, 1.0F);
    vocoder::moveFormants(analysis.envelope, ratio, gains_);
    for (int channel = 0; channel < layout_.channels; ++channel) {
        std::ranges::copy(analysis.main.spectra[channel].real, moved_.real.begin());
        std::ranges::copy(analysis.main.spectra[channel].imag, moved_.imag.begin());
        for (Floats* values : {&turned_[channel].real, &turned_[channel].imag, &moved_.real, &moved_.imag})
            kernels_->scaleBins(gains_.data(), values->data(), static_cast<int>(gains_.size()));
        unwindower_.samplesOf(moved_, analysis.options.window, movedSamples_[channel]);
    }
}

} // namespace lapse::vocoder
