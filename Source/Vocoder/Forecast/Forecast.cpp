#include "Vocoder/Forecast/Forecast.h"

#include "Transform/FrameRing.h"

#include <algorithm>
#include <cmath>

namespace lapse::vocoder {
namespace {

using transform::blockOf;

constexpr double predictedBandHz = 3000;

// A longer span holds a chord more purely, and a shorter one follows a voice more closely.
constexpr double spanSeconds = 0.085, orderPerSpan = 0.375;

// A fit costs its span times its order, and changes slowly. Larger ones than this are not made for every
// frame.
constexpr int mostFitCostPerFrame = 64 * 24;

BinPredictor::Design lowDesign(int shortFrameSize, int mostSteps, double sampleRateHz) {
    const double framesPerSecond = sampleRateHz / shortFrameSize;
    const auto bins = 2 * static_cast<int>(std::lround(predictedBandHz / framesPerSecond));
    const int span =
        std::clamp(static_cast<int>(std::lround(spanSeconds * framesPerSecond)), 8, mostFittedRows);
    const int order = std::min(static_cast<int>(std::lround(orderPerSpan * span)), mostPredictorOrder);
    return {{0, std::min(bins, shortFrameSize)}, span, order, mostSteps};
}

// Above that band a tone need only fade out smoothly. Cut off, it would splash over its neighbours' bins.
BinPredictor::Design highDesign(transform::BinRange bins, double framesPerSecond) {
    constexpr double fitSeconds = 0.016, fadeSeconds = 0.0107;
    const auto frames = [framesPerSecond](double seconds) {
        return std::max(4, static_cast<int>(std::lround(seconds * framesPerSecond)));
    };
    return {.bins = bins, .spanFrames = frames(fitSeconds), .order = 1, .mostSteps = frames(fadeSeconds)};
}

} // namespace

Forecast::Forecast(const Layout& layout, int shortFrameSize, bool withMain)
    : channels_(layout.channels), shortFrameSize_(shortFrameSize),
      predictor_(channels_,
                 lowDesign(shortFrameSize_, samplesAfter(2 * layout.frameSize) / shortFrameSize_ + 3,
                           layout.sampleRateHz)),
      keptFrames_(
          (samplesBefore(2 * layout.frameSize) + samplesAfter(2 * layout.frameSize)) / shortFrameSize_ + 4) {
    // The joined band is twice as wide as the long band, since its top is not right.
    const int decimation = std::max(1, layout.decimation() / 2);
    const int lowBins = predictor_.design().bins.end;
    auto& [main, longBand] = joiners_;
    longBand.emplace(FrameJoiner::Sizes{shortFrameSize_, 2 * layout.frameSize, decimation, keptFrames_},
                     channels_, lowBins);
    if (withMain)
        main.emplace(FrameJoiner::Sizes{shortFrameSize_, layout.frameSize, 1, keptFrames_}, channels_,
                     lowBins);
    if (withMain && lowBins < shortFrameSize_)
        highPredictor_.emplace(channels_,
                               highDesign({lowBins, shortFrameSize_}, layout.sampleRateHz / shortFrameSize_));
    shortFrame_ = transform::Spectrum((main ? main : longBand)->shortBins());
}

void Forecast::setMidSide(bool midSide) {
    if (highPredictor_)
        highPredictor_->setMidSide(midSide);
    if (predictor_.setMidSide(midSide))
        fittedFrame_.reset();
}

void Forecast::aim(std::int64_t centreSample, std::int64_t heardSamples, DftWindow window,
                   ShortFrameSource& source) {
    const auto endFrameFor = [&](const FrameJoiner& joiner) {
        return blockOf(centreSample + samplesAfter(joiner.longFrameSize()), shortFrameSize_) + 1;
    };
    const FrameJoiner& longest = *joiners_.back();
    // A frame covers two blocks, and the converter needs a third.
    const std::int64_t endFrame = std::min(blockOf(heardSamples, shortFrameSize_) - 2, endFrameFor(longest));
    const std::int64_t firstFrame =
        std::min(endFrame - predictor_.design().spanFrames,
                 blockOf(centreSample - samplesBefore(longest.longFrameSize()), shortFrameSize_) - 1);

    if (window != window_ || firstFrame < firstFrame_ || firstFrame > endFrame_ || endFrame < endFrame_) {
        window_ = window;
        firstFrame_ = endFrame_ = firstFrame;
        fittedFrame_.reset();
        for (auto& joiner : joiners_)
            if (joiner)
                joiner->setWindow(window);
    }
    if (endFrame == endFrame_ && endFrameFor(longest) <= predictedEndFrame_)
        return;
    catchUp(firstFrame, endFrame, source);
    predictedEndFrame_ = endFrameFor(longest);

    if (const auto steps = static_cast<int>(endFrameFor(longest) - endFrame); steps > 0) {
        const int fitCost = predictor_.design().spanFrames * predictor_.design().order;
        if (!fittedFrame_ || (endFrame - *fittedFrame_) * mostFitCostPerFrame >= fitCost) {
            predictor_.fit(endFrame);
            fittedFrame_ = endFrame;
        }
        predictor_.predict(endFrame, steps);
        if (highPredictor_) {
            highPredictor_->fit(endFrame);
            highPredictor_->predict(endFrame, highPredictor_->design().mostSteps);
        }
        auto& [main, longBand] = joiners_;
        longBand->addPredicted(endFrame, steps, predictor_, nullptr);
        if (main)
            main->addPredicted(endFrame, static_cast<int>(endFrameFor(*main) - endFrame), predictor_,
                               highPredictor_ ? &*highPredictor_ : nullptr);
    }
}

void Forecast::catchUp(std::int64_t firstFrame, std::int64_t endFrame, ShortFrameSource& source) {
    for (firstFrame_ = firstFrame; endFrame_ < endFrame; ++endFrame_) {
        for (int channel = 0; channel < channels_; ++channel) {
            source.convertShort(channel, endFrame_, shortFrame_);
            predictor_.remember(endFrame_, channel, shortFrame_);
            if (highPredictor_)
                highPredictor_->remember(endFrame_, channel, shortFrame_);
            for (auto& joiner : joiners_)
                if (joiner)
                    joiner->addReal(endFrame_, channel, shortFrame_);
        }
    }
}

void Forecast::transform(Resolution resolution, int channel, std::int64_t centreSample,
                         transform::Spectrum& spectrum) {
    joiners_[static_cast<std::size_t>(resolution)]->transform(channel, centreSample, spectrum);
}

} // namespace lapse::vocoder
