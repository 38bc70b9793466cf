#include "Engine/Offline/Feed.h"

#include "Engine/Offline/Continuation.h"
#include "Engine/Offline/PlanarChunk.h"
#include "Engine/Require.h"

#include <algorithm>

namespace lapse::engine {
namespace {

static_assert(PlanarChunk::length <= maxRecordAheadSamples);

// Longer than the later half of any quality's longest window.
constexpr double continuedSeconds = 0.08;

/// Audio that is cut off goes on by prediction, so that no window sees an edge at the input's end. The start
/// of a loop is no edge either, so there the prediction also runs backward.
class AudioFeed final : public Feed {
public:
    AudioFeed(AudioSource& input, const RenderSettings& settings)
        : input_(input), channels_(settings.channels),
          continuedSamples_(static_cast<int>(continuedSeconds * settings.sampleRateHz)),
          delaySamples_(settings.loop ? continuedSamples_ : 0), chunk_(channels_) {}

    int recordMore(Stretcher& stretcher) override {
        if (!ended_ && nextSample_ == heldSamples())
            readMore();
        const int inputSamples = std::clamp(inputEndSample_ - nextSample_, 0, PlanarChunk::length);
        const int samples = inputSamples > 0 ? inputSamples : PlanarChunk::length;
        if (nextSample_ + samples > heldSamples()) {
            held_.erase(held_.begin(), held_.begin() + nextSample_ * channels_);
            held_.resize(samples * channels_);
            nextSample_ = inputEndSample_ = 0;
        }
        chunk_.fillFrom(&held_[nextSample_ * channels_], samples);
        stretcher.record(chunk_.channels(), samples);
        nextSample_ += samples;
        return inputSamples;
    }

    [[nodiscard]] std::int64_t delaySamples() const override { return delaySamples_; }

private:
    [[nodiscard]] int heldSamples() const { return static_cast<int>(held_.size()) / channels_; }

    // Always a whole chunk, so that the sizes of the input's reads change no prediction.
    void readMore() {
        const bool first = held_.empty();
        nextSample_ = std::min(nextSample_, fittedSamples);
        held_.erase(held_.begin(), held_.end() - nextSample_ * channels_);
        inputEndSample_ = nextSample_;
        held_.resize((nextSample_ + std::max(fittedSamples, PlanarChunk::length)) * channels_);
        while (!ended_ && inputEndSample_ < heldSamples()) {
            const std::size_t samples = input_.read(std::span(held_).subspan(inputEndSample_ * channels_));
            inputEndSample_ +=
                static_cast<int>(std::min<std::size_t>(samples, heldSamples() - inputEndSample_));
            ended_ = samples == 0;
        }
        held_.resize(inputEndSample_ * channels_);

        if (first && delaySamples_ > 0) {
            prependContinuation(held_, channels_, delaySamples_);
            inputEndSample_ += delaySamples_;
        }
        if (ended_)
            appendContinuation(held_, channels_, continuedSamples_);
    }

    AudioSource& input_;
    int channels_, continuedSamples_, delaySamples_;
    bool ended_ = false;
    std::vector<float> held_; ///< interleaved: some that is recorded, then the rest
    int nextSample_ = 0, inputEndSample_ = 0;
    PlanarChunk chunk_;
};

class MdctFeed final : public Feed {
public:
    MdctFeed(MdctSource& input, int channels)
        : input_(input), frameSize_(input.frameSize()), coefficients_(channels * frameSize_),
          frames_(channels) {}

    int recordMore(Stretcher& stretcher) override {
        pointFramesAtRoom();
        const std::size_t samples = ended_ ? 0 : std::min(input_.readFrame(frames_), frameSize_);
        ended_ = samples < frameSize_;
        if (samples == 0) {
            pointFramesAtRoom();
            std::ranges::fill(coefficients_, 0.0F);
        }
        for (const MdctFrame& frame : frames_) {
            requireWithin("a frame's window shape", static_cast<int>(frame.shape), 0,
                          mdctWindowNames.size() - 1);
            if (frame.coefficients.size() != frameSize_)
                throw std::invalid_argument("a frame must keep its " + std::to_string(frameSize_) +
                                            " coefficients");
        }
        stretcher.record(frames_);
        return static_cast<int>(samples);
    }

    [[nodiscard]] std::int64_t delaySamples() const override { return input_.delaySamples(); }

private:
    void pointFramesAtRoom() {
        for (std::size_t channel = 0; channel < frames_.size(); ++channel)
            frames_[channel] = {std::span(coefficients_).subspan(channel * frameSize_, frameSize_)};
    }

    MdctSource& input_;
    bool ended_ = false;
    std::size_t frameSize_;
    std::vector<float> coefficients_;
    std::vector<MdctFrame> frames_;
};

} // namespace

std::unique_ptr<Feed> makeFeed(AudioSource& input, const RenderSettings& settings) {
    return std::make_unique<AudioFeed>(input, settings);
}

std::unique_ptr<Feed> makeFeed(MdctSource& input, const RenderSettings& settings) {
    return std::make_unique<MdctFeed>(input, settings.channels);
}

} // namespace lapse::engine
