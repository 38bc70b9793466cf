#include "Vocoder/Analysis/Analyser.h"

#include <cmath>

namespace lapse::vocoder {
namespace {

// Voices trail one another by up to a synthesis window.
constexpr int framesKeptAlone = 2, framesKeptShared = 10;

void convert(Resolution resolution, std::int64_t centreSample, SpectrumSource& source, SpectralFrame& frame) {
    for (int channel = 0; channel < std::ssize(frame.spectra); ++channel) {
        transform::Spectrum& spectrum = frame.spectra[channel];
        source.convert(resolution, channel, centreSample, spectrum);
        std::fill(spectrum.real.begin() + frame.bins, spectrum.real.end(), 0.0F);
        std::fill(spectrum.imag.begin() + frame.bins, spectrum.imag.end(), 0.0F);
    }
}

} // namespace

Analyser::Analyser(const Layout& layout, int mostVoices)
    : layout_(layout), mainIsolator_(layout.frameSize, layout.frameSize + 1, layout),
      longIsolator_(2 * layout.frameSize, layout.longBins(), layout),
      mainPeaks_(layout.frameSize, layout.frameSize + 1, layout), flux_(layout), pulses_(layout),
      envelopes_(layout.frameSize, layout.sampleRateHz), unwindower_(layout.frameSize),
      bands_(layout.frameSize, layout.sampleRateHz), power_(transform::roundUpToLanes(layout.frameSize + 1)),
      bandPowers_(ErbBands::countAt(layout.sampleRateHz)) {
    if (layout.withLongBand)
        longPeaks_.emplace(2 * layout.frameSize, layout.longBins(), layout);
    standIn_ = makeAnalysis();
    kept_.assign(mostVoices > 1 ? framesKeptShared : framesKeptAlone, standIn_);
}

Analysis Analyser::makeAnalysis() const {
    Analysis analysis;
    analysis.main = mainPeaks_.makeFrame();
    if (longPeaks_)
        analysis.longBand = longPeaks_->makeFrame();
    analysis.channels.assign(layout_.channels, {.samples = Floats(2 * layout_.frameSize),
                                                .steady = Floats(power_.size()),
                                                .unsteadiness = bandPowers_,
                                                .pulses = {}});
    analysis.linkedShares = bandPowers_;
    analysis.envelope = SpectralEnvelope(layout_.frameSize);
    return analysis;
}

void Analyser::reset() {
    keptCount_ = 0;
    newest_ = -1;
}

void Analyser::setIsolation(const IsolationBlend& isolation, bool frozen) {
    isolation_ = isolation;
    frozen_ = frozen;
}

const Analysis& Analyser::near(std::int64_t tapeSample, const AnalysisOptions& options,
                               SpectrumSource& source) {
    // A head that has not moved keeps its frame and its frequencies, which is all that freeze needs.
    if (const Analysis* kept = keptNear(tapeSample, options))
        return *kept;

    const Analysis* last = newest_ >= 0 ? &kept_[newest_] : nullptr;
    const int depth = shared_ ? static_cast<int>(kept_.size()) : framesKeptAlone;
    newest_ = newest_ + 1 < depth ? newest_ + 1 : 0;
    keptCount_ = std::min(std::max(keptCount_, newest_ + 1), depth);
    Analysis& analysis = kept_[newest_];
    analysis.options = options;
    analysis.isolation = isolation_;
    analysis.centreSample =
        layout_.gridSamples * std::llround(static_cast<double>(tapeSample) / layout_.gridSamples);
    source.aim(tapeSample, isolation_.needsCentre());
    analyse(analysis, last, source);
    return analysis;
}

const Analysis* Analyser::keptNear(std::int64_t tapeSample, const AnalysisOptions& options) const {
    if (newest_ < 0)
        return nullptr;
    // Going back would make the source start again, so a place behind the newest frame takes what there is.
    const bool behind = tapeSample < kept_[newest_].centreSample;
    std::int64_t reachSamples = behind ? layout_.frameSize / 4 : layout_.gridSamples / 2;
    // A whole frame serves well from a little further away, but a forecast has aged by then.
    if (shared_ && !behind && layout_.heardShare == 1)
        reachSamples = layout_.frameSize / 5;
    const Analysis* nearest = nullptr;
    for (const Analysis& analysis : std::span(kept_).first(keptCount_)) {
        const std::int64_t distance = std::abs(analysis.centreSample - tapeSample);
        if (distance <= reachSamples && analysis.options == options &&
            (analysis.isolation == isolation_ || (shared_ && !frozen_))) {
            reachSamples = distance;
            nearest = &analysis;
        }
    }
    return nearest;
}

void Analyser::analyse(Analysis& analysis, const Analysis* last, SpectrumSource& source) {
    const std::int64_t movedSamples =
        last != nullptr ? std::abs(analysis.centreSample - last->centreSample) : 0;
    const bool afresh = last == nullptr || last->options.take != analysis.options.take ||
                        movedSamples > 2 * layout_.frameSize;
    mainIsolator_.set(isolation_);
    longIsolator_.set(isolation_);
    if (afresh) {
        mainIsolator_.reset();
        longIsolator_.reset();
        mainPeaks_.reset();
        if (longPeaks_)
            longPeaks_->reset();
        glide_.reset();
    }
    const bool comparable = !afresh && last->options.window == analysis.options.window && movedSamples > 0 &&
                            movedSamples <= layout_.frameSize;
    findPeaks(analysis, comparable ? last : nullptr, source);

    flux_.measure(analysis, afresh);
    analysis.glideRate = glide_.measure(analysis.main, analysis.hopSamples);
    if (layout_.channels == 2)
        weighLinks(analysis);
    if (analysis.options.withPulses)
        pulses_.find(analysis);
    for (int channel = 0; channel < layout_.channels; ++channel)
        unwindower_.samplesOf(analysis.main.spectra[channel], analysis.options.window,
                              analysis.channels[channel].samples);
}

void Analyser::read(Analysis& analysis, SpectrumSource& source) {
    convert(Resolution::main, analysis.centreSample, source, analysis.main);
    mainIsolator_.keepPart(analysis.main.spectra, analysis.centreSample);
    // The band's edges are no formants, and must move with the pitch.
    if (analysis.options.withEnvelope)
        findEnvelope(analysis);
    mainIsolator_.keepBand(analysis.main.spectra);
    if (!layout_.withLongBand)
        return;
    convert(Resolution::longBand, analysis.centreSample, source, analysis.longBand);
    longIsolator_.keepPart(analysis.longBand.spectra, analysis.centreSample);
    longIsolator_.keepBand(analysis.longBand.spectra);
}

void Analyser::findPeaks(Analysis& analysis, const Analysis* before, SpectrumSource& source) {
    if (before == nullptr) {
        standIn_.centreSample = analysis.centreSample - layout_.frameSize / 4;
        read(standIn_, source);
    }
    read(analysis, source);
    analysis.hopSamples =
        static_cast<int>(analysis.centreSample - (before != nullptr ? *before : standIn_).centreSample);

    const auto find = [&](PeakFinder& finder, SpectralFrame Analysis::*frame) {
        if (before != nullptr)
            finder.find(analysis.*frame, before->*frame, analysis.hopSamples);
        else
            finder.findAfresh(analysis.*frame, standIn_.*frame, analysis.hopSamples);
    };
    find(mainPeaks_, &Analysis::main);
    if (longPeaks_)
        find(*longPeaks_, &Analysis::longBand);
}

void Analyser::weighLinks(Analysis& analysis) {
    const float* __restrict left = analysis.main.peaks[0].power.data();
    const float* __restrict right = analysis.main.peaks[1].power.data();
    const float* __restrict leaders = analysis.main.links.front().leaders.data();
    float* __restrict power = power_.data();
    for (std::size_t bin = 0; bin < power_.size(); ++bin)
        power[bin] = left[bin] + right[bin];
    bands_.sum(power, bandPowers_);
    for (std::size_t bin = 0; bin < power_.size(); ++bin)
        power[bin] *= std::abs(leaders[bin]);
    bands_.sum(power, analysis.linkedShares);
    for (std::size_t band = 0; band < bandPowers_.size(); ++band)
        analysis.linkedShares[band] /= bandPowers_[band] + 1e-30F;
}

void Analyser::findEnvelope(Analysis& analysis) {
    std::ranges::fill(power_, 0.0F);
    for (const transform::Spectrum& spectrum : analysis.main.spectra)
        kernels_->smoothPower(binsOf(spectrum), 1, power_.data(), static_cast<int>(power_.size()));
    envelopes_.find(power_, analysis.envelope);
}

} // namespace lapse::vocoder
