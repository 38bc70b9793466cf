#include <lapse/Renderer.h>

#include "Conversion/ErrorSum.h"
#include "Engine/Offline/Feed.h"
#include "Engine/Offline/PlanarChunk.h"
#include "Engine/Offline/Score.h"
#include "Engine/Offline/SeamMender.h"
#include "Engine/Playback/Stretcher.h"
#include "Engine/Require.h"
#include "Engine/ToneLimits.h"
#include "Engine/Voices.h"

#include <algorithm>
#include <cmath>

namespace lapse {
namespace {

constexpr std::int64_t chunkSamples = engine::PlanarChunk::length;

engine::Setup setupFor(const RenderSettings& settings, const AudioSource& /*input*/) {
    return {settings.sampleRateHz, settings.channels, settings.quality, settings.frameSize};
}

engine::Setup setupFor(const RenderSettings& settings, const MdctSource& input) {
    engine::requireWithin("the decoder's frame size", input.frameSize(), 256, limits::maxFrameSize);
    if (input.frameSize() % 32 != 0)
        throw std::invalid_argument("the decoder's frame size must be a multiple of 32");
    if (input.delaySamples() < 0)
        throw std::invalid_argument("the decoder's delay must not be negative");
    return {.sampleRateHz = settings.sampleRateHz,
            .channels = settings.channels,
            .frameSize = input.frameSize(),
            .codedInput = true};
}

void requireUsable(const Isolation& isolation, const RenderSettings& settings) {
    engine::requireWithin("the part", static_cast<int>(isolation.part), 0, partNames.size() - 1);
    if (isolation.part != Part::both && settings.channels != 2)
        throw std::invalid_argument("the part '" +
                                    std::string(partNames[static_cast<std::size_t>(isolation.part)]) +
                                    "' needs 2 channels, not " + std::to_string(settings.channels));
    engine::requireWithin("the band's low end in Hz", isolation.lowHz, 0,
                          std::nextafter(settings.sampleRateHz / 2, 0.0));
    if (std::isnan(isolation.highHz) || isolation.highHz <= isolation.lowHz)
        throw std::invalid_argument("the band's high end must be above its low end");
}

/// Sums the converter's error over a sample of the frames.
class SnrTally final : public engine::ConversionProbe {
public:
    // A prime, so that the sample meets every offset. Frames before the start are nearly silent.
    bool wantsFrame(double outputSample) override { return outputSample >= 0 && frames_++ % 17 == 0; }

    void measure(int /*channel*/, const transform::Spectrum& converted,
                 const transform::Spectrum& exact) override {
        sum_.add(converted, exact);
    }

    [[nodiscard]] std::optional<double> snrDb() const { return sum_.snrDb(); }

private:
    std::int64_t frames_ = 0;
    conversion::ErrorSum sum_;
};

} // namespace

class Renderer::State final : public engine::ReadHead {
public:
    template <typename Source>
    State(const RenderSettings& settings, const Voices& voices, const Isolation& isolation, Source& input)
        : score_(settings), voices_(voices), channels_(settings.channels) {
        engine::requireWithinLimits(settings.tone);
        engine::requireWithinLimits(voices);
        stretcher_.setTone(settings.tone);
        engine::Setup setup = setupFor(settings, input);
        setup.voices = std::ranges::any_of(voices.extra, engine::sounds) ? engine::mostVoices : 1;
        setup.shiftsPitch = settings.pitchSemitones != 0 || !settings.pitchMap.empty() || setup.voices > 1;
        stretcher_.prepare(setup);
        requireUsable(isolation, settings);
        stretcher_.setIsolation(isolation);
        if (settings.measureSnr && !settings.tone.exact)
            stretcher_.setProbe(&snr_);
        feed_ = engine::makeFeed(input, settings);
        delaySamples_ = feed_->delaySamples();
        if (settings.loop)
            for (const std::int64_t end : {settings.loop->startFrame, settings.loop->endFrame})
                seams_.push_back({end + delaySamples_, score_.outputFrameFor(end)});
        if (settings.loop && isolation != Isolation{})
            mender_.emplace(seams_.front().outputSample, seams_.back().outputSample, channels_,
                            settings.sampleRateHz);
        rendered_.emplace(channels_);
    }

    std::size_t read(std::span<float> interleaved) {
        const auto roomSamples = static_cast<std::int64_t>(interleaved.size()) / channels_;
        std::int64_t done = 0;
        while (done < roomSamples && samplesLeft() > 0) {
            auto samples = static_cast<int>(std::min({roomSamples - done, samplesLeft(), chunkSamples}));
            stretcher_.render(*this, rendered_->channels(), samples);
            // The tape runs ahead of the output, so the input's end is found before it is passed.
            samples = static_cast<int>(std::min<std::int64_t>(samples, samplesLeft()));
            rendered_->copyTo(interleaved.data() + done * channels_, samples);
            done += samples;
            outputSamples_ += samples;
        }
        if (mender_)
            mender_->mend(interleaved.first(done * channels_));
        return static_cast<std::size_t>(done);
    }

    [[nodiscard]] RenderReport report() const {
        return {inputSamples(), outputSamples_, snr_.snrDb(), stretcher_.directShare()};
    }

    engine::Cue cueAt(double outputSample) override {
        engine::Cue cue = engine::withVoices(score_.cueAt(outputSample), voices_);
        cue.tapeSample += static_cast<double>(delaySamples_);
        return cue;
    }

    std::int64_t provideTape(std::int64_t /*outputSample*/, std::int64_t wantedSamples) override {
        while (stretcher_.recordedSamples() < wantedSamples) {
            const int samples = feed_->recordMore(stretcher_);
            fedSamples_ += samples;
            if (samples == 0)
                outputLength_ = score_.outputFrameFor(inputSamples());
        }
        return wantedSamples;
    }

    [[nodiscard]] std::span<const engine::Seam> seams() const override { return seams_; }

private:
    [[nodiscard]] std::int64_t inputSamples() const {
        return std::max<std::int64_t>(0, fedSamples_ - delaySamples_);
    }

    [[nodiscard]] std::int64_t samplesLeft() const {
        return outputLength_ ? *outputLength_ - outputSamples_ : chunkSamples;
    }

    engine::Score score_;
    Voices voices_;
    int channels_;
    std::int64_t delaySamples_ = 0;
    std::vector<engine::Seam> seams_;
    std::optional<engine::SeamMender> mender_;
    engine::Stretcher stretcher_;
    SnrTally snr_;

    std::unique_ptr<engine::Feed> feed_;
    std::optional<engine::PlanarChunk> rendered_;
    std::int64_t fedSamples_ = 0, outputSamples_ = 0;
    std::optional<std::int64_t> outputLength_; ///< known once the input has ended
};

Renderer::Renderer(const RenderSettings& settings, AudioSource& input) : Renderer(settings, {}, input) {}

Renderer::Renderer(const RenderSettings& settings, MdctSource& input) : Renderer(settings, {}, input) {}

Renderer::Renderer(const RenderSettings& settings, const Voices& voices, AudioSource& input)
    : Renderer(settings, voices, {}, input) {}

Renderer::Renderer(const RenderSettings& settings, const Voices& voices, MdctSource& input)
    : Renderer(settings, voices, {}, input) {}

Renderer::Renderer(const RenderSettings& settings, const Voices& voices, const Isolation& isolation,
                   AudioSource& input)
    : state_(std::make_unique<State>(settings, voices, isolation, input)) {}

Renderer::Renderer(const RenderSettings& settings, const Voices& voices, const Isolation& isolation,
                   MdctSource& input)
    : state_(std::make_unique<State>(settings, voices, isolation, input)) {}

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
