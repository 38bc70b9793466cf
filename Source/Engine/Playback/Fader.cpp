#include "Engine/Playback/Fader.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace lapse::engine {

Fader::Fader(int channels, double sampleRateHz)
    : channels_(channels), rampSamples_(static_cast<int>(0.01 * sampleRateHz)) {}

void Fader::moveTo(float gain, float pan) {
    pan = channels_ == 2 ? pan : 0;
    if (gain == gain_ && (pan == pan_ || isSilent())) // a voice that is off must stay silent
        return;
    gain_ = gain;
    pan_ = pan;
    const float moved = std::sin(std::abs(pan) * std::numbers::pi_v<float> / 2);
    const float scale = gain / std::sqrt(1 + moved);
    const auto aim = [this](Line& line, float end) {
        line = {end, (end - line.before(samplesLeft_)) / static_cast<float>(rampSamples_)};
    };
    const int nearSide = pan > 0 ? 1 : 0, farSide = 1 - nearSide;
    aim(own_[nearSide], scale);
    aim(crossed_[nearSide], scale * moved);
    aim(own_[farSide], scale * std::sqrt(1 - moved * moved));
    aim(crossed_[farSide], 0);
    samplesLeft_ = rampSamples_;
}

void Fader::jumpTo(float gain, float pan) {
    moveTo(gain, pan);
    samplesLeft_ = 0;
}

void Fader::add(const float* const* input, float* const* output, int offset, int samples) {
    for (int channel = 0; channel < channels_; ++channel) {
        addLine(own_[channel % 2], input[channel], output[channel] + offset, samples);
        if (channels_ == 2)
            addLine(crossed_[channel], input[1 - channel], output[channel] + offset, samples);
    }
    samplesLeft_ = std::max(0, samplesLeft_ - samples);
}

void Fader::addLine(const Line& line, const float* __restrict input, float* __restrict output,
                    int samples) const {
    const int moving = std::min(samples, samplesLeft_);
    for (int n = 0; n < moving; ++n)
        output[n] += line.before(samplesLeft_ - n) * input[n];
    if (const float gain = line.end; gain != 0)
        for (int n = moving; n < samples; ++n)
            output[n] += gain * input[n];
}

} // namespace lapse::engine
