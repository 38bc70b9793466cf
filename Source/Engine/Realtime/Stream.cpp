#include "Engine/Realtime/Stream.h"

#include "Engine/ToneLimits.h"
#include "Engine/Voices.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace lapse::engine {
namespace {

constexpr double maxSpeed = lapse::Stretcher::maxSpeed, leastMovingSpeed = 0.001;

// Each step's input is recorded before its output is written, which lets the two share a buffer at speed 1.
constexpr int stepSamples = 256;
static_assert(stepSamples * maxSpeed + 1 <= maxRecordAheadSamples);

constexpr std::array<float, 1024> silence{};

// At other speeds than 1, the planner holds each attack unstretched. It must hear of the attack sooner, and
// reads ahead of the head meanwhile. Both distances grow with the synthesis window, as the lead does.
constexpr int leadsForHolds = 3;

Setup setupOf(const StreamSettings& settings) {
    return {settings.sampleRateHz, settings.channels, settings.quality, std::nullopt};
}

} // namespace

Stream::Stream(const StreamSettings& settings, Speed speed)
    : channels_(settings.channels), geometry_(geometryFor(setupOf(settings))),
      inputLatencySamples_(geometry_.latencySamples - geometry_.leadSamples +
                           (speed == Speed::variable ? leadsForHolds * geometry_.leadSamples : 0)),
      course_(2 * geometry_.leadSamples) {
    Setup setup = setupOf(settings);
    setup.voices = mostVoices;
    // The first frame after a start is centred one lead before the first output sample.
    if (speed == Speed::variable)
        setup.historySeconds =
            (inputLatencySamples_ + 2 * maxSpeed * geometry_.leadSamples) / settings.sampleRateHz;
    stretcher_.prepare(setup);
    reset();
}

bool Stream::setSpeed(double speed) {
    const bool taken = assignWithin(settings_.speed, speed, 0.0, maxSpeed);
    if (settings_.speed < leastMovingSpeed)
        settings_.speed = 0;
    return taken;
}

bool Stream::setPitchSemitones(double semitones) {
    return assignWithin(settings_.pitchSemitones, semitones, -limits::maxShiftSemitones,
                        limits::maxShiftSemitones);
}

bool Stream::setTone(const Tone& tone) {
    const bool taken = assignWithin(tone_, tone);
    stretcher_.setTone(tone_);
    return taken;
}

bool Stream::setVoices(const Voices& voices) {
    return assignWithin(settings_.voices, voices);
}

double Stream::preRollDistance() const {
    return inputLatencySamples_ + settings_.speed * outputLatencySamples();
}

int Stream::preRollSamples() const {
    return static_cast<int>(std::lround(preRollDistance()));
}

double Stream::positionSamples() const {
    return underWay_ ? cueFor(static_cast<double>(stretcher_.renderedSamples())).tapeSample
                     : -preRollDistance();
}

std::int64_t Stream::inputSamplesFor(std::int64_t outputSamples) const {
    if (outputSamples <= 0)
        return 0;
    return tapeLengthAt(nextLeg(),
                        stretcher_.renderedSamples() + std::min(outputSamples, limits::maxSamples)) -
           stretcher_.recordedSamples();
}

void Stream::reset() {
    stretcher_.reset();
    course_.restart({});
    underWay_ = false;
    startPlace_ = endSample_ = 0;
}

void Stream::start(const float* const* input, std::int64_t inputSamples, std::int64_t place) {
    reset();
    underWay_ = true;
    startPlace_ = std::clamp<std::int64_t>(place, 0, limits::maxSamples);
    course_.restart({0, preRollDistance(), settings_});
    recordUpTo(startPlace_ + preRollSamples(), input, inputSamples, 0);
}

std::int64_t Stream::process(const float* const* input, std::int64_t inputSamples, float* const* output,
                             std::int64_t outputSamples) {
    if (outputSamples <= 0)
        return 0;
    const Course::Leg leg = nextLeg();
    if (std::exchange(underWay_, true))
        course_.follow(leg);
    else
        course_.restart(leg);

    const std::int64_t firstTapeSample = stretcher_.recordedSamples();
    std::int64_t playedSamples = 0;
    std::array<float*, limits::maxChannels> outputs{};
    for (std::int64_t done = 0; done < outputSamples; done += stepSamples) {
        const auto samples = static_cast<int>(std::min<std::int64_t>(stepSamples, outputSamples - done));
        recordUpTo(tapeLengthAt(leg, stretcher_.renderedSamples() + samples), input, inputSamples,
                   firstTapeSample);
        playedSamples += samplesBeforeEnd(samples);
        for (int channel = 0; channel < channels_; ++channel)
            outputs[channel] = output[channel] + done;
        stretcher_.render(*this, outputs.data(), samples);
    }
    return playedSamples;
}

Cue Stream::cueAt(double outputSample) {
    return withVoices(cueFor(outputSample),
                      course_.legAt(outputSample - outputLatencySamples()).settings.voices);
}

// Not what the step has recorded, which would let the length of the block show in the output.
std::int64_t Stream::provideTape(std::int64_t outputSample, std::int64_t /*wantedSamples*/) {
    return tapeLengthAt(course_.legAt(static_cast<double>(outputSample)), outputSample + 1);
}

Course::Leg Stream::nextLeg() const {
    return course_.legFrom(stretcher_.renderedSamples(), settings_);
}

std::int64_t Stream::tapeLengthAt(const Course::Leg& leg, std::int64_t outputSample) const {
    return startPlace_ + std::llround(leg.distanceAt(static_cast<double>(outputSample)));
}

Cue Stream::cueFor(double outputSample) const {
    const double setAtSample = outputSample - outputLatencySamples();
    const Course::Leg& leg = course_.legAt(setAtSample);
    return {leg.distanceAt(setAtSample) + static_cast<double>(startPlace_ - inputLatencySamples_),
            leg.settings.speed, leg.settings.pitchSemitones};
}

// A sample counts if its middle does, which rounds the output's length as the renderer does.
int Stream::samplesBeforeEnd(int samples) const {
    const auto firstSample = static_cast<double>(stretcher_.renderedSamples());
    while (samples > 0 && cueFor(firstSample + samples - 0.5).tapeSample > static_cast<double>(endSample_))
        --samples;
    return samples;
}

void Stream::recordUpTo(std::int64_t tapeSamples, const float* const* input, std::int64_t inputSamples,
                        std::int64_t firstTapeSample) {
    std::array<const float*, limits::maxChannels> inputs{};
    while (stretcher_.recordedSamples() < tapeSamples) {
        const std::int64_t readSamples = stretcher_.recordedSamples() - firstTapeSample;
        const bool padding = readSamples >= inputSamples;
        std::int64_t samples =
            std::min<std::int64_t>(tapeSamples - stretcher_.recordedSamples(), std::ssize(silence));
        if (!padding) {
            samples = std::min(samples, inputSamples - readSamples);
            endSample_ = stretcher_.recordedSamples() + samples;
        }
        for (int channel = 0; channel < channels_; ++channel)
            inputs[channel] = padding ? silence.data() : input[channel] + readSamples;
        stretcher_.record(inputs.data(), static_cast<int>(samples));
    }
}

} // namespace lapse::engine
