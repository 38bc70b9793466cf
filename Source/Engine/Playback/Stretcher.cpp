#include "Engine/Playback/Stretcher.h"

#include "Engine/Playback/NoDenormals.h"
#include "Engine/Playback/VoiceMixer.h"

namespace lapse::engine {

class Stretcher::State {
public:
    Shared shared;
    VoiceMixer mixer{shared};
    int marginSamples = 0; ///< what the tape must hold besides the history
};

Stretcher::Stretcher() : state_(std::make_unique<State>()) {}
Stretcher::~Stretcher() = default;

void Stretcher::prepare(const Setup& setup) {
    State& state = *state_;
    const Geometry geometry = geometryFor(setup);
    state.marginSamples = 2 * FramePlanner::reachSamples(geometry) + maxRecordAheadSamples;
    const auto historySamples = static_cast<std::int64_t>(setup.historySeconds * setup.sampleRateHz);
    state.shared.tape.prepare(setup, geometry, historySamples + state.marginSamples);
    state.shared.tape.setTone(state.shared.tone);
    state.shared.isolation.prepare(setup.sampleRateHz);
    state.shared.analyser.emplace(geometry.layout, setup.voices);
    state.mixer.prepare(setup, geometry);
    reset();
}

void Stretcher::reset() {
    State& state = *state_;
    if (!state.shared.analyser)
        return;
    state.shared.tape.reset();
    state.shared.cues.reset();
    state.shared.isolation.reset();
    state.shared.analyser->reset();
    state.mixer.reset();
}

std::int64_t Stretcher::keepHistory(std::int64_t samples) {
    return state_->shared.tape.keep(samples + state_->marginSamples) - state_->marginSamples;
}

void Stretcher::commitHistory(std::int64_t samples) {
    state_->shared.tape.commit(samples + state_->marginSamples);
}

void Stretcher::setTone(const Tone& tone) {
    if (tone == state_->shared.tone)
        return;
    state_->shared.tone = tone;
    state_->shared.tape.setTone(tone);
}

void Stretcher::setIsolation(const Isolation& isolation) {
    state_->shared.isolation.moveTo(isolation);
}

void Stretcher::setProbe(ConversionProbe* probe) {
    state_->shared.probe = probe;
    state_->shared.tape.setProbe(nullptr);
}

void Stretcher::record(const float* const* input, int samples) {
    const NoDenormals noDenormals;
    state_->shared.tape.record(input, samples);
}

void Stretcher::record(std::span<const MdctFrame> channels) {
    const NoDenormals noDenormals;
    state_->shared.tape.record(channels);
}

void Stretcher::render(ReadHead& head, float* const* output, int samples) {
    const NoDenormals noDenormals;
    state_->mixer.render(head, output, samples);
}

std::int64_t Stretcher::recordedSamples() const {
    return state_->shared.tape.recordedSamples();
}

std::int64_t Stretcher::renderedSamples() const {
    return state_->mixer.renderedSamples();
}

double Stretcher::directShare() const {
    return state_->shared.tape.directShare();
}

} // namespace lapse::engine
