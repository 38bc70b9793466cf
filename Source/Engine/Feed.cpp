#include "Engine/Feed.h"

#include "Engine/PlanarChunk.h"
#include "Engine/Require.h"

#include <algorithm>

namespace lapse::engine {
namespace {

static_assert(PlanarChunk::frames <= maxRecordAheadSamples);

class AudioFeed final : public Feed {
public:
    AudioFeed(AudioSource& input, int channels)
        : input_(input), interleaved_(channels * PlanarChunk::frames), chunk_(channels) {}

    int recordMore(Stretcher& stretcher) override {
        const int frames =
            ended_ ? 0
                   : static_cast<int>(std::min<std::size_t>(input_.read(interleaved_), PlanarChunk::frames));
        ended_ = frames == 0;
        if (ended_)
            std::ranges::fill(interleaved_, 0.0F);
        const int recorded = ended_ ? PlanarChunk::frames : frames;
        chunk_.fillFrom(interleaved_.data(), recorded);
        stretcher.record(chunk_.channels(), recorded);
        return frames;
    }

private:
    AudioSource& input_;
    bool ended_ = false;
    std::vector<float> interleaved_;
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

std::unique_ptr<Feed> makeFeed(AudioSource& input, int channels) {
    return std::make_unique<AudioFeed>(input, channels);
}

std::unique_ptr<Feed> makeFeed(MdctSource& input, int channels) {
    return std::make_unique<MdctFeed>(input, channels);
}

} // namespace lapse::engine
