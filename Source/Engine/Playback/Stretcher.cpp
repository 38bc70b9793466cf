#include "Engine/Playback/Stretcher.h"

#include "Engine/Playback/FramePlanner.h"
#include "Engine/Playback/NoDenormals.h"
#include "Engine/Playback/Resampler.h"
#include "Engine/Tape/Tape.h"
#include "Vocoder/Vocoder.h"

#include <cmath>

namespace lapse::engine {

class Stretcher::State {
public:
    void addFrame(ReadHead& head) {
        FramePlanner::Step step = planner.next(head, renderedSamples, tape.onsets(), vocoder.glideRate());
        const double pitchRatio = step.frame.pitchRatio;
        const vocoder::Colour colour{.window = tone.dftWindow,
                                     .pulsePull = geometry.pulsePull(step.frame.speed),
                                     .formantRatio = std::exp2(tone.formantShiftSemitones / 12) /
                                                     (tone.preserveFormants ? pitchRatio : 1),
                                     .bandLimit = Resampler::bandLimit(pitchRatio)};

        // A short frame that is wanted may not be converted until a later grain.
        if (probe != nullptr && probe->wantsFrame(step.knot.outputSample))
            tape.setProbe(probe);
        tape.aim(step.frame, step.recordedSamples);
        vocoder.process(step.frame, colour, tape);
        vocoder.finishUpTo(step.nextFrameStartSample);
        resampler.addKnot(step.knot);
    }

    /// What the tape must hold besides the history.
    [[nodiscard]] int marginSamples() const {
        return 2 * FramePlanner::reachSamples(geometry) + maxRecordAheadSamples;
    }

    Geometry geometry;
    Tone tone;
    ConversionProbe* probe = nullptr;
    std::int64_t renderedSamples = 0;

    Tape tape;
    FramePlanner planner;
    vocoder::Vocoder vocoder;
    Resampler resampler;
};

Stretcher::Stretcher() : state_(std::make_unique<State>()) {}
Stretcher::~Stretcher() = default;

void Stretcher::prepare(const Setup& setup) {
    State& state = *state_;
    const Geometry geometry = state.geometry = geometryFor(setup);
    const auto historySamples = static_cast<std::int64_t>(setup.historySeconds * setup.sampleRateHz);
    state.tape.prepare(setup, geometry, historySamples + state.marginSamples());
    state.tape.setTone(state.tone);
    state.planner.prepare(geometry, setup.startsSilent ? 0 : -geometry.leadSamples);
    const int oversampling = setup.shiftsPitch ? 2 : 1;
    state.vocoder.prepare(geometry.frameSize, geometry.withLongBand, setup.channels, setup.sampleRateHz,
                          oversampling, sincTaps,
                          geometry.forecastsMain ? vocoder::forecastFrames : vocoder::realFrames);
    state.resampler.prepare(setup.channels, oversampling, geometry.frameSize + sincTaps);
    reset();
}

void Stretcher::reset() {
    State& state = *state_;
    if (state.geometry.frameSize == 0)
        return;
    state.tape.reset();
    state.planner.reset();
    state.vocoder.reset(-state.geometry.frameSize);
    state.resampler.reset();
    state.renderedSamples = 0;
}

std::int64_t Stretcher::keepHistory(std::int64_t samples) {
    return state_->tape.keep(samples + state_->marginSamples()) - state_->marginSamples();
}

void Stretcher::setTone(const Tone& tone) {
    if (tone == state_->tone)
        return;
    state_->tone = tone;
    state_->tape.setTone(tone);
}

void Stretcher::setProbe(ConversionProbe* probe) {
    state_->probe = probe;
    state_->tape.setProbe(nullptr);
}

void Stretcher::record(const float* const* input, int samples) {
    const NoDenormals noDenormals;
    state_->tape.record(input, samples);
}

void Stretcher::record(std::span<const MdctFrame> channels) {
    const NoDenormals noDenormals;
    state_->tape.record(channels);
}

void Stretcher::render(ReadHead& head, float* const* output, int samples) {
    const NoDenormals noDenormals;
    State& state = *state_;
    for (int done = 0; done < samples;) {
        const int count = state.resampler.render(state.vocoder.output(), state.renderedSamples, output, done,
                                                 samples - done);
        if (count == 0)
            state.addFrame(head);
        done += count;
        state.renderedSamples += count;
    }
}

std::int64_t Stretcher::recordedSamples() const {
    return state_->tape.recordedSamples();
}

std::int64_t Stretcher::renderedSamples() const {
    return state_->renderedSamples;
}

double Stretcher::directShare() const {
    return state_->tape.directShare();
}

} // namespace lapse::engine
