#include "Vocoder/Vocoder.h"
#include "Vocoder/Knob.h"

#include <algorithm>
#include <cmath>

namespace lapse::vocoder {
namespace {

// The band limit fades in over this share of its own frequency.
constexpr float bandLimitFadeShare = 0.03F;

void limitBand(std::span<float> gains, float limitBin) {
    const float fadeBins = std::max(2.0F, bandLimitFadeShare * limitBin);
    for (auto bin = std::max(0, static_cast<int>(limitBin - fadeBins)); bin < std::ssize(gains); ++bin) {
        const float x = std::clamp((limitBin - static_cast<float>(bin)) / fadeBins, 0.0F, 1.0F);
        gains[bin] *= x * x * (3 - 2 * x);
    }
}

} // namespace

void Vocoder::prepare(int frameSize, int resolutions, int channels, double sampleRateHz) {
    main_.prepare(0, frameSize, frameSize + 1, channels, sampleRateHz);
    longBands_.resize(resolutions - 1);
    for (int resolution = 1; resolution < resolutions; ++resolution) {
        const bool top = resolution == resolutions - 1;
        longBands_[resolution - 1].prepare(resolution, frameSize << resolution, channels, sampleRateHz,
                                           top ? KNOB(band, 2000) : KNOB(band1, 8000));
        longBands_[resolution - 1].isTop = top;
    }
    windows_.prepare(frameSize);
    turned_.assign(channels, transform::Spectrum(frameSize + 1));

    formants_.prepare(frameSize, sampleRateHz);
    diffuser_.prepare(frameSize);
    levelKeeper_.prepare(frameSize, sampleRateHz);
    gains_.resize(turned_.front().real.size());

    toTime_ = std::make_unique<transform::InverseRealFft>(2 * frameSize);
    output_.prepare(channels, frameSize, 4 * frameSize);
}

void Vocoder::reset(std::int64_t firstSample) {
    main_.reset();
    for (LongBand& band : longBands_)
        band.reset();
    diffuser_.reset();
    levelKeeper_.reset();
    output_.reset(firstSample);
}

void Vocoder::process(const FramePlan& plan, const Colour& colour, SpectrumSource& source) {
    levelKeeper_.check(output_, static_cast<int>(turned_.size()), windows_, plan.neutral);
    turnFrame(plan, colour.window, source);
    applyGains(colour);

    // The frame was read on the offset grid, so it is placed off centre by as much.
    const std::int64_t startSample =
        main_.centreSample() - main_.frameSize() + plan.stretchedSample - plan.tapeSample;
    levelKeeper_.expect(turned_, startSample, main_.window());
    diffuser_.scatter(main_, longBands_.empty() ? nullptr : &longBands_.front(), plan, turned_);
    synthesise(plan, startSample);
}

void Vocoder::turnFrame(const FramePlan& plan, DftWindow window, SpectrumSource& source) {
    const std::int64_t lagSamples = plan.stretchedSample - plan.tapeSample;
    const int shiftSamples = plan.jumped ? 0 : static_cast<int>(lagSamples - lastLagSamples_);
    lastLagSamples_ = lagSamples;

    main_.track(plan, shiftSamples, source, window);
    main_.turn(turned_);
    bool atRest = plan.neutral && main_.atRest();
    for (LongBand& band : longBands_) {
        band.tracker().track(plan, shiftSamples, source, window);
        band.tracker().turn(band.turned());
        atRest = atRest && band.tracker().atRest();
    }
    // With nothing turned, a longer window has nothing to add.
    if (atRest)
        return;
    for (auto band = longBands_.rbegin(); band != longBands_.rend(); ++band) {
        if (const auto shorter = std::next(band); shorter != longBands_.rend())
            band->mergeInto(shorter->tracker(), shorter->windows(), shorter->turned(), plan);
        else
            band->mergeInto(main_, windows_, turned_, plan);
    }
}

void Vocoder::applyGains(const Colour& colour) {
    std::ranges::copy(levelKeeper_.gains(), gains_.begin());
    if (colour.bandLimit < 1)
        limitBand(gains_, static_cast<float>(colour.bandLimit * main_.frameSize()));
    if (colour.formantRatio != 1)
        formants_.move(main_, colour.formantRatio, gains_);
    for (transform::Spectrum& spectrum : turned_) {
        for (Floats* part : {&spectrum.real, &spectrum.imag})
            std::ranges::transform(*part, gains_, part->begin(), std::multiplies<>());
    }
}

void Vocoder::synthesise(const FramePlan& plan, std::int64_t startSample) {
    output_.beginFrame(startSample, windows_[main_.window()], plan.stretchedSample,
                       plan.synthesisHalfSamples);
    const float scale = 1 / static_cast<float>(2 * main_.frameSize());
    for (int channel = 0; channel < std::ssize(turned_); ++channel) {
        const transform::Spectrum& spectrum = turned_[channel];
        std::complex<float>* bins = toTime_->input().data();
        for (int bin = 0; bin < spectrum.bins; ++bin)
            bins[bin] = {scale * spectrum.real[bin], scale * spectrum.imag[bin]};
        toTime_->run();
        output_.add(channel, toTime_->output().data());
    }
}

} // namespace lapse::vocoder
