#include "Vocoder/Voice/EnvelopeMatcher.h"

#include <cmath>

namespace lapse::vocoder {
namespace {

// A shorter synthesis window spreads each bin further, so it needs a wider guard below the edge. The fade
// below that is as wide again, and smears no attack.
void limitBand(transform::Spectrum& spectrum, float edgeBin, float binsPerLobe) {
    constexpr float lobesInGuard = 2.5F, mostGuardBins = 14.5F, mostGuardShare = 0.07F;
    const float fadeBins = std::min({lobesInGuard * binsPerLobe, mostGuardBins, mostGuardShare * edgeBin});
    const float limitBin = edgeBin - fadeBins;
    const int endBin = static_cast<int>(limitBin) + 1;
    for (Floats* values : {&spectrum.real, &spectrum.imag}) {
        for (auto bin = static_cast<int>(limitBin - fadeBins); bin < endBin; ++bin) {
            const float x = std::min((limitBin - static_cast<float>(bin)) / fadeBins, 1.0F);
            (*values)[bin] *= x * x * (3 - 2 * x);
        }
        std::fill(values->begin() + endBin, values->end(), 0.0F);
    }
}

} // namespace

EnvelopeMatcher::EnvelopeMatcher(const Layout& layout, int oversampling, int keptSamples)
    : frameSize_(layout.frameSize / 2), leastWindowShare_(layout.tuning.leastEnvelopeWindow),
      leastHopPerHalf_(layout.leastEnvelopeHop), mostHopPerHalf_(layout.mostEnvelopeHop),
      bands_(frameSize_, layout), fft_(frameSize_), window_(frameSize_),
      spectra_(layout.channels, transform::Spectrum(frameSize_ + 1)),
      synthesis_(frameSize_, layout.channels, oversampling, keptSamples) {}

void EnvelopeMatcher::reset(std::int64_t firstSample) {
    synthesis_.reset(firstSample);
    waiting_ = false;
    lastPlan_.reset();
    comparedSample_.reset();
}

void EnvelopeMatcher::follow(Draft& draft, const FramePlan& plan, const Input& input) {
    if (waiting_)
        play(draft, input.bandLimit);

    const FramePlan& last = lastPlan_ ? *lastPlan_ : plan;
    const auto hop = static_cast<int>(plan.stretchedSample - last.stretchedSample);
    const std::int64_t tapeHop = plan.jumped ? hop : plan.tapeSample - last.tapeSample;
    const int half = step_.analysisHalfSamples = analysisHalfFor(plan, input.analysis);
    const auto limited = [most = std::min(half, plan.halfSamples)](int before, int after) {
        return Halves{std::min(before, most), std::min(after, most)};
    };
    // Between close onsets, the input's window would hold attacks that the output's does not.
    const bool corrects = !input.unturned && !plan.onsetsClose && !plan.atSeam();

    if (hop > mostHopPerHalf_ * half) {
        const int back = hop / 2;
        step_.stretchedSample = plan.stretchedSample - back;
        step_.halves = limited(std::min(last.halves.before + hop - back, plan.halfSamples - back),
                               plan.halves.after + back);
        step_.corrects = corrects && !last.atSeam() && !plan.jumped;
        measureInput(plan.tapeSample - tapeHop / 2, input);
        play(draft, input.bandLimit);
    }
    step_.stretchedSample = plan.stretchedSample;
    step_.halves = limited(plan.halves.before, plan.halves.after);
    step_.corrects = corrects;
    measureInput(plan.tapeSample, input);
    waiting_ = plan.stretchedSample - step_.halves.before >= plan.finishedSample;
    if (!waiting_)
        play(draft, input.bandLimit);

    synthesis_.finishUpTo(plan.finishedSample);
    lastPlan_ = plan;
}

// A window of less than a few periods would follow a voice's pulses, which fall elsewhere in the output.
int EnvelopeMatcher::analysisHalfFor(const FramePlan& plan, const Analysis& analysis) const {
    double share = std::clamp(plan.pitchRatio, leastWindowShare_, 1.0);
    for (const ChannelAnalysis& channel : analysis.channels)
        share = std::lerp(share, 1.0, analysis.options.withPulses ? channel.pulses.strength : 0);
    return static_cast<int>(share * frameSize_);
}

void EnvelopeMatcher::measureInput(std::int64_t tapeSample, const Input& input) {
    const bool recent = comparedSample_ && static_cast<double>(step_.stretchedSample - *comparedSample_) <
                                               leastHopPerHalf_ * step_.analysisHalfSamples;
    step_.compares = step_.corrects && !recent;
    if (!step_.compares)
        return;
    comparedSample_ = step_.stretchedSample;
    const float* window = window_.shaped({step_.analysisHalfSamples, step_.analysisHalfSamples}) - frameSize_;
    const auto first =
        std::clamp<std::int64_t>(tapeSample - input.analysis.centreSample + frameSize_, 0, 2 * frameSize_);
    for (std::size_t channel = 0; channel < spectra_.size(); ++channel) {
        const Floats& samples =
            input.samples.empty() ? input.analysis.channels[channel].samples : input.samples[channel];
        transformKernels_->multiply(&samples[first], window, fft_.input().data(), 2 * frameSize_);
        fft_.forward(spectra_[channel]);
    }
    input.diffuser.allowForSpreading(spectra_);
    bands_.aimAt(spectra_, input.analysis);
}

void EnvelopeMatcher::play(Draft& draft, std::optional<double> bandLimit) {
    draft.transform(step_.stretchedSample,
                    window_.shaped({step_.analysisHalfSamples, step_.analysisHalfSamples}) - frameSize_, fft_,
                    spectra_);
    if (step_.compares)
        bands_.compare(spectra_);
    if (step_.corrects)
        bands_.correct(spectra_);
    for (transform::Spectrum& spectrum : spectra_)
        if (bandLimit)
            limitBand(spectrum, static_cast<float>(*bandLimit * frameSize_),
                      static_cast<float>(frameSize_) /
                          static_cast<float>(std::max(step_.halves.before, step_.halves.after)));
    synthesis_.add(spectra_, step_.stretchedSample, step_.analysisHalfSamples, step_.halves);
}

} // namespace lapse::vocoder
