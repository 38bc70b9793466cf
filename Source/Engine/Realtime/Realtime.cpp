#include <lapse/Realtime.h>

#include "Engine/Realtime/Stream.h"

namespace lapse {

class Shifter::State final : public engine::Stream {
public:
    explicit State(const StreamSettings& settings) : Stream(settings, Speed::fixed) {}
};

Shifter::Shifter(const StreamSettings& settings) : state_(std::make_unique<State>(settings)) {}
Shifter::Shifter(Shifter&&) noexcept = default;
Shifter& Shifter::operator=(Shifter&&) noexcept = default;
Shifter::~Shifter() = default;

bool Shifter::setPitchSemitones(double semitones) noexcept {
    return state_->setPitchSemitones(semitones);
}

bool Shifter::setTone(const Tone& tone) noexcept {
    return state_->setTone(tone);
}

bool Shifter::setVoices(const Voices& voices) noexcept {
    return state_->setVoices(voices);
}

int Shifter::latencySamples() const noexcept {
    return state_->preRollSamples();
}

void Shifter::process(const float* const* input, float* const* output, std::int64_t samples) noexcept {
    state_->process(input, samples, output, samples);
}

std::int64_t Shifter::flush(float* const* output, std::int64_t samples) noexcept {
    return state_->process(nullptr, 0, output, samples);
}

void Shifter::reset() noexcept {
    state_->reset();
}

void Shifter::start(const float* const* input, std::int64_t inputSamples, std::int64_t place) noexcept {
    state_->start(input, inputSamples, place);
}

class Stretcher::State final : public engine::Stream {
public:
    explicit State(const StreamSettings& settings) : Stream(settings, Speed::variable) {}
};

Stretcher::Stretcher(const StreamSettings& settings) : state_(std::make_unique<State>(settings)) {}
Stretcher::Stretcher(Stretcher&&) noexcept = default;
Stretcher& Stretcher::operator=(Stretcher&&) noexcept = default;
Stretcher::~Stretcher() = default;

bool Stretcher::setSpeed(double speed) noexcept {
    return state_->setSpeed(speed);
}

bool Stretcher::setPitchSemitones(double semitones) noexcept {
    return state_->setPitchSemitones(semitones);
}

bool Stretcher::setTone(const Tone& tone) noexcept {
    return state_->setTone(tone);
}

bool Stretcher::setVoices(const Voices& voices) noexcept {
    return state_->setVoices(voices);
}

int Stretcher::inputLatencySamples() const noexcept {
    return state_->inputLatencySamples();
}

int Stretcher::outputLatencySamples() const noexcept {
    return state_->outputLatencySamples();
}

double Stretcher::positionSamples() const noexcept {
    return state_->positionSamples();
}

std::int64_t Stretcher::inputSamplesFor(std::int64_t outputSamples) const noexcept {
    return state_->inputSamplesFor(outputSamples);
}

std::int64_t Stretcher::process(const float* const* input, std::int64_t inputSamples, float* const* output,
                                std::int64_t outputSamples) noexcept {
    return state_->process(input, inputSamples, output, outputSamples);
}

std::int64_t Stretcher::flush(float* const* output, std::int64_t samples) noexcept {
    return state_->process(nullptr, 0, output, samples);
}

void Stretcher::reset() noexcept {
    state_->reset();
}

int Stretcher::preRollSamples() const noexcept {
    return state_->preRollSamples();
}

void Stretcher::start(const float* const* input, std::int64_t inputSamples, std::int64_t place) noexcept {
    state_->start(input, inputSamples, place);
}

} // namespace lapse
