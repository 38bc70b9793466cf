#include <lapse/Renderer.h>

#include "Engine/Require.h"
#include "Engine/Score.h"
#include "Engine/Stretcher.h"

#include <algorithm>
#include <cmath>

namespace lapse {
namespace {

constexpr int chunkFrames = 2048;
static_assert(chunkFrames <= engine::maxRecordAheadSamples);

void checkTone(const Tone& tone) {
    using engine::requireWithin;
    requireWithin("the formant shift in semitones", tone.formantShiftSemitones, -limits::maxShiftSemitones,
                  limits::maxShiftSemitones);
    requireWithin("the transient setting", tone.transients, 0, 1);
    requireWithin("the number of taps", tone.taps, 1, limits::maxTaps);
    requireWithin("the MDCT window", static_cast<int>(tone.mdctWindow), 0, mdctWindowNames.size() - 1);
    requireWithin("the DFT window", static_cast<int>(tone.dftWindow), 0, dftWindowNames.size() - 1);
}

class PlanarChunk {
public:
    explicit PlanarChunk(int channels) : samples_(channels * chunkFrames), channels_(channels) {
        for (int channel = 0; channel < channels; ++channel)
            pointers_[channel] = samples_.data() + channel * chunkFrames;
    }

    float* const* channels() { return pointers_.data(); }

    void fillFrom(const float* interleaved, int frames) {
        for (int channel = 0; channel < channels_; ++channel)
            for (int frame = 0; frame < frames; ++frame)
                pointers_[channel][frame] = interleaved[frame * channels_ + channel];
    }

    void copyTo(float* interleaved, int frames) const {
        for (int channel = 0; channel < channels_; ++channel)
            for (int frame = 0; frame < frames; ++frame)
                interleaved[frame * channels_ + channel] = pointers_[channel][frame];
    }

private:
    std::vector<float> samples_;
    std::array<float*, limits::maxChannels> pointers_{};
    int channels_;
};

/// Sums the converter's error over a sample of the frames.
class SnrTally final : public engine::ConversionProbe {
public:
    // A prime, so that the sample meets every offset.
    bool wantsFrame(double /*outputSample*/) override { return frames_++ % 7 == 0; }

    void measure(int /*channel*/, const transform::Spectrum& converted,
                 const transform::Spectrum& exact) override {
        for (int bin = 0; bin < exact.bins; ++bin) {
            const double real = exact.real[bin], imag = exact.imag[bin];
            signal_ += real * real + imag * imag;
            error_ += std::pow(real - converted.real[bin], 2) + std::pow(imag - converted.imag[bin], 2);
        }
    }

    [[nodiscard]] std::optional<double> snrDb() const {
        return signal_ > 0 && error_ > 0 ? std::optional(10 * std::log10(signal_ / error_)) : std::nullopt;
    }

private:
    std::int64_t frames_ = 0;
    double signal_ = 0, error_ = 0;
};

} // namespace

class Renderer::State final : public engine::ReadHead {
public:
    State(const RenderSettings& settings, AudioSource& input)
        : score_(settings), input_(input), channels_(settings.channels) {
        checkTone(settings.tone);
        stretcher_.setTone(settings.tone);
        stretcher_.prepare({settings.sampleRateHz, settings.channels, settings.quality, settings.frameSize});
        if (settings.measureSnr && !settings.tone.exact)
            stretcher_.setProbe(&snr_);
        interleaved_.resize(channels_ * chunkFrames);
        recorded_.emplace(channels_);
        rendered_.emplace(channels_);
    }

    std::size_t read(std::span<float> interleaved) {
        const auto roomFrames = static_cast<std::int64_t>(interleaved.size()) / channels_;
        std::int64_t done = 0;
        while (done < roomFrames && framesLeft() > 0) {
            auto frames =
                static_cast<int>(std::min({roomFrames - done, framesLeft(), std::int64_t{chunkFrames}}));
            stretcher_.render(*this, rendered_->channels(), frames);
            // The tape runs ahead of the output, so the input's end is found before it is passed.
            frames = static_cast<int>(std::min<std::int64_t>(frames, framesLeft()));
            rendered_->copyTo(interleaved.data() + done * channels_, frames);
            done += frames;
            outputFrames_ += frames;
        }
        return static_cast<std::size_t>(done);
    }

    [[nodiscard]] RenderReport report() const {
        return {inputFrames_, outputFrames_, snr_.snrDb(), stretcher_.directShare()};
    }

    engine::Cue cueAt(double outputSample) override { return score_.cueAt(outputSample); }

    std::int64_t provideTape(std::int64_t /*outputSample*/, std::int64_t wantedSamples) override {
        while (stretcher_.recordedSamples() < wantedSamples)
            recordChunk();
        return wantedSamples;
    }

private:
    void recordChunk() {
        int frames = outputLength_
                         ? 0
                         : static_cast<int>(std::min<std::size_t>(input_.read(interleaved_), chunkFrames));
        inputFrames_ += frames;
        if (frames == 0) {
            outputLength_ = score_.outputFrameFor(inputFrames_);
            std::ranges::fill(interleaved_, 0.0F);
            frames = chunkFrames;
        }
        recorded_->fillFrom(interleaved_.data(), frames);
        stretcher_.record(recorded_->channels(), frames);
    }

    [[nodiscard]] std::int64_t framesLeft() const {
        return outputLength_ ? *outputLength_ - outputFrames_ : chunkFrames;
    }

    engine::Score score_;
    AudioSource& input_;
    int channels_;
    engine::Stretcher stretcher_;
    SnrTally snr_;

    std::vector<float> interleaved_;
    std::optional<PlanarChunk> recorded_, rendered_;
    std::int64_t inputFrames_ = 0, outputFrames_ = 0;
    std::optional<std::int64_t> outputLength_; ///< known once the input has ended
};

Renderer::Renderer(const RenderSettings& settings, AudioSource& input)
    : state_(std::make_unique<State>(settings, input)) {}

Renderer::~Renderer() = default;

std::size_t Renderer::read(std::span<float> interleaved) {
    return state_->read(interleaved);
}

RenderReport Renderer::report() const {
    return state_->report();
}

std::int64_t outputFrameFor(const RenderSettings& settings, std::int64_t inputFrame) {
    return engine::Score(settings).outputFrameFor(inputFrame);
}

} // namespace lapse
