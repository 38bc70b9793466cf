#include "Vocoder/Voice/Draft.h"

namespace lapse::vocoder {
namespace {

// So little that the latest frames tell only where nothing has been summed.
constexpr float latestShare = 1e-6F;

} // namespace

Draft::Draft(const Layout& layout)
    : frameSize_(layout.frameSize), memory_(layout.tuning.draftMemory), toTime_(frameSize_),
      sums_(layout.channels, frameSize_, frameSize_), latest_(layout.channels, Floats(4 * frameSize_)),
      latestWindow_(4 * frameSize_), gains_(frameSize_) {
    windows_.prepare(frameSize_);
}

void Draft::add(const Spectra& spectra, DftWindow window, std::int64_t startSample, const FramePlan& plan) {
    const std::int64_t movedSamples = startSample - frameSize_ - latestStartSample_;
    const bool follows = !plan.jumped && movedSamples >= 0 && movedSamples <= frameSize_;
    latestStartSample_ = startSample - frameSize_;
    const auto remember = [&](std::span<const float> frame, Floats& latest) {
        kernels_->slideAndAdd(frame.data(), follows ? memory_ : 0,
                              follows ? static_cast<int>(movedSamples) : 0, &latest[frameSize_],
                              2 * frameSize_);
    };
    remember(windows_[window], latestWindow_);

    sums_.closeUpTo(plan.stretchedSample - frameSize_);
    sums_.beginFrame(startSample, windows_[window], plan.stretchedSample, plan.halves);
    for (int channel = 0; channel < std::ssize(spectra); ++channel) {
        const std::span<const float> samples =
            toTime_.inverse(spectra[channel], 0.5F / static_cast<float>(frameSize_));
        sums_.add(channel, samples.data());
        remember(samples, latest_[channel]);
    }
}

void Draft::transform(std::int64_t centreSample, const float* window, transform::SplitFft& fft,
                      Spectra& spectra) {
    const auto count = static_cast<int>(fft.input().size());
    const std::int64_t firstSample = centreSample - count / 2,
                       firstInLatest = firstSample - latestStartSample_;
    assert(count <= frameSize_ && firstInLatest >= 0 && firstInLatest + count <= std::ssize(latestWindow_));
    kernels_->divideByBlend(window, sums_.weightsAt(firstSample), &latestWindow_[firstInLatest], latestShare,
                            gains_.data(), count);
    for (int channel = 0; channel < std::ssize(spectra); ++channel) {
        kernels_->scaleBlend(gains_.data(), sums_.at(channel, firstSample), &latest_[channel][firstInLatest],
                             latestShare, fft.input().data(), count);
        fft.forward(spectra[channel]);
    }
}

} // namespace lapse::vocoder
