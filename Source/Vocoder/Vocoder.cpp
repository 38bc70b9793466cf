#include "Vocoder/Vocoder.h"

#include <algorithm>
#include <cmath>

namespace lapse::vocoder {
namespace {

void limitBand(std::span<float> gains, float edgeBin, const FrameTraits& traits) {
    constexpr float mostLostShare = 0.23F;
    const float squeeze = std::min(1.0F, mostLostShare * edgeBin / (traits.guardBins + traits.fadeBins));
    const float limitBin = edgeBin - squeeze * traits.guardBins, fadeBins = squeeze * traits.fadeBins;
    for (auto bin = std::max(0, static_cast<int>(limitBin - fadeBins)); bin < std::ssize(gains); ++bin) {
        const float x = std::clamp((limitBin - static_cast<float>(bin)) / fadeBins, 0.0F, 1.0F);
        gains[bin] *= x * x * (3 - 2 * x);
    }
}

} // namespace

void Vocoder::prepare(int frameSize, bool withLongBand, int channels, double sampleRateHz, int oversampling,
                      int keptSamples, const FrameTraits& traits) {
    traits_ = traits;
    main_.prepare(Resolution::main, frameSize, frameSize + 1, channels, sampleRateHz, traits);
    longBand_.reset();
    if (withLongBand)
        longBand_.emplace(frameSize, channels, sampleRateHz, traits);
    pulseKeeper_.emplace(frameSize, sampleRateHz);
    windows_.prepare(frameSize);
    turned_.assign(channels, transform::Spectrum(frameSize + 1));

    formants_.prepare(frameSize, sampleRateHz, traits);
    diffuser_.prepare(frameSize, traits);
    levelKeeper_.prepare(frameSize + 1, channels, traits.shortGrains);
    gains_.resize(turned_.front().real.size());
    settled_.assign(channels, gains_);

    synthesis_.emplace(frameSize, channels, oversampling, 2 * frameSize + keptSamples);
}

void Vocoder::reset(std::int64_t firstSample) {
    main_.reset();
    if (longBand_)
        longBand_->reset();
    diffuser_.reset();
    glideMeter_.reset();
    levelKeeper_.reset();
    synthesis_->reset(firstSample);
}

void Vocoder::process(const FramePlan& plan, const Colour& colour, SpectrumSource& source) {
    const std::int64_t lagSamples = plan.stretchedSample - plan.tapeSample;
    const int shiftSamples = plan.jumped ? 0 : static_cast<int>(lagSamples - lastLagSamples_);
    lastLagSamples_ = lagSamples;
    turnFrame(plan, shiftSamples, colour, source);

    if (plan.jumped || plan.neutral || traits_.shortGrains)
        glideMeter_.reset();
    else
        glideMeter_.measure(main_);
    diffuser_.scatter(main_, settled_, plan, turned_);
    levelKeeper_.restore(main_, settled_, plan, shiftSamples, turned_);
    applyColour(colour);

    // The frame was read on the offset grid, so it is placed off centre by as much.
    synthesis_->add(turned_, main_.window(), plan, main_.centreSample() - main_.frameSize() + lagSamples);
}

void Vocoder::turnFrame(const FramePlan& plan, int shiftSamples, const Colour& colour,
                        SpectrumSource& source) {
    main_.track(plan, shiftSamples, source, colour.window);
    if (longBand_)
        longBand_->tracker().track(plan, shiftSamples, source, colour.window);
    // With nothing turned, a longer window has nothing to add.
    const bool merges = longBand_ && !(plan.neutral && main_.atRest() && longBand_->tracker().atRest());
    if (merges)
        longBand_->choosePeaks(main_, plan.jumped);
    for (int channel = 0; channel < main_.channels(); ++channel) {
        std::ranges::fill(settled_[channel], 0.0F);
        if (merges)
            std::ranges::copy(longBand_->held(channel), settled_[channel].begin());
    }
    const bool nearSeam = plan.seam && plan.seam->share > 0.1F;
    if (colour.pulsePull > 0 && !plan.neutral && !plan.jumped && !nearSeam)
        pulseKeeper_->align(main_, settled_, colour.pulsePull);
    main_.turn(turned_);
    if (merges)
        longBand_->mergeInto(main_, windows_[main_.window()], turned_);
}

void Vocoder::applyColour(const Colour& colour) {
    if (!colour.bandLimit && colour.formantRatio == 1)
        return;
    std::ranges::fill(gains_, 1.0F);
    if (colour.bandLimit)
        limitBand(gains_, static_cast<float>(*colour.bandLimit * main_.frameSize()), traits_);
    if (colour.formantRatio != 1)
        formants_.move(main_, colour.formantRatio, gains_);
    for (transform::Spectrum& spectrum : turned_)
        for (Floats* values : {&spectrum.real, &spectrum.imag})
            kernels_->scaleBins(gains_.data(), values->data(), static_cast<int>(gains_.size()));
}

} // namespace lapse::vocoder
