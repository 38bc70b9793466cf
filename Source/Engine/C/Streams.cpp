#include "Engine/C/Boundary.h"

#include <lapse/Realtime.h>

#include <algorithm>
#include <cmath>

static_assert(LAPSE_QUALITY_STUDIO == static_cast<int>(lapse::Quality::studio));

namespace lapse::c {

template <typename Stream>
struct Held {
    Held(double sampleRateHz, int channelCount, int quality)
        : stream({sampleRateHz, channelCount, lapse::c::choice<lapse::Quality>(quality)}),
          channels(channelCount) {}

    Stream stream;
    int channels;
    lapse::Tone tone; ///< always within its limits
};

} // namespace lapse::c

namespace {

using lapse::c::Held;

/// Whether `samples` can be read from or written to `audio`.
template <typename Stream>
int checkAudio(const Held<Stream>* held, const float* const* audio, std::int64_t samples) {
    if (held == nullptr)
        return LAPSE_ERROR_NULL;
    if (samples <= 0)
        return samples == 0 ? LAPSE_OK : LAPSE_ERROR_COUNT;
    const bool whole =
        audio != nullptr && std::find(audio, audio + held->channels, nullptr) == audio + held->channels;
    return whole ? LAPSE_OK : LAPSE_ERROR_NULL;
}

template <typename Value>
int assignClamped(Value& setting, double value, double least, double most) {
    if (!std::isnan(value)) {
        const double clamped = std::clamp(value, least, most);
        setting = static_cast<Value>(std::is_integral_v<Value> ? std::round(clamped) : clamped);
    }
    return value >= least && value <= most ? LAPSE_OK : LAPSE_ERROR_RANGE;
}

template <typename Window>
int assignWindow(Window& setting, double value, std::size_t windows) {
    if (!(value >= 0 && value <= static_cast<double>(windows - 1)))
        return LAPSE_ERROR_RANGE;
    setting = static_cast<Window>(std::lround(value));
    return LAPSE_OK;
}

int changeTone(lapse::Tone& tone, int parameter, double value) {
    constexpr double mostSemitones = lapse::limits::maxShiftSemitones;
    switch (parameter) {
    case LAPSE_PRESERVE_FORMANTS:
        return assignClamped(tone.preserveFormants, value, 0, 1);
    case LAPSE_FORMANT_SHIFT_SEMITONES:
        return assignClamped(tone.formantShiftSemitones, value, -mostSemitones, mostSemitones);
    case LAPSE_TRANSIENTS:
        return assignClamped(tone.transients, value, 0, 1);
    case LAPSE_TAPS:
        return assignClamped(tone.taps, value, 1, lapse::limits::maxTaps);
    case LAPSE_EXACT:
        return assignClamped(tone.exact, value, 0, 1);
    case LAPSE_MDCT_WINDOW:
        return assignWindow(tone.mdctWindow, value, lapse::mdctWindowNames.size());
    case LAPSE_DFT_WINDOW:
        return assignWindow(tone.dftWindow, value, lapse::dftWindowNames.size());
    default:
        return LAPSE_ERROR_PARAMETER;
    }
}

template <typename Stream>
int setParameter(Held<Stream>* held, int parameter, double value) {
    if (held == nullptr)
        return LAPSE_ERROR_NULL;
    if constexpr (std::is_same_v<Stream, lapse::Stretcher>)
        if (parameter == LAPSE_SPEED)
            return held->stream.setSpeed(value) ? LAPSE_OK : LAPSE_ERROR_RANGE;
    if (parameter == LAPSE_PITCH_SEMITONES)
        return held->stream.setPitchSemitones(value) ? LAPSE_OK : LAPSE_ERROR_RANGE;
    const int status = changeTone(held->tone, parameter, value);
    held->stream.setTone(held->tone);
    return status;
}

template <typename Stream>
std::int64_t flushStream(Held<Stream>* held, float* const* output, std::int64_t samples) {
    const int status = checkAudio(held, output, samples);
    return status == LAPSE_OK ? held->stream.flush(output, samples) : status;
}

template <typename Stream>
int resetStream(Held<Stream>* held) {
    if (held == nullptr)
        return LAPSE_ERROR_NULL;
    held->stream.reset();
    return LAPSE_OK;
}

template <typename Stream>
int startStream(Held<Stream>* held, const float* const* input, std::int64_t samples, std::int64_t place) {
    const int status = place < 0 ? LAPSE_ERROR_COUNT : checkAudio(held, input, samples);
    if (status == LAPSE_OK)
        held->stream.start(input, samples, place);
    return status;
}

} // namespace

// NOLINTBEGIN(readability-identifier-naming): the names are the C header's.

struct lapse_shifter : lapse::c::Held<lapse::Shifter> {
    using Held::Held;
};

struct lapse_stretcher : lapse::c::Held<lapse::Stretcher> {
    using Held::Held;
};

int lapse_shifter_create(lapse_shifter** shifter, double sample_rate_hz, int channels, int quality) {
    return lapse::c::create(shifter, true,
                            [&] { return new lapse_shifter(sample_rate_hz, channels, quality); });
}

void lapse_shifter_destroy(lapse_shifter* shifter) {
    delete shifter;
}

int lapse_shifter_set(lapse_shifter* shifter, int parameter, double value) {
    return setParameter(shifter, parameter, value);
}

int lapse_shifter_latency_samples(const lapse_shifter* shifter) {
    return shifter != nullptr ? shifter->stream.latencySamples() : LAPSE_ERROR_NULL;
}

int lapse_shifter_process(lapse_shifter* shifter, const float* const* input, float* const* output,
                          int64_t samples) {
    const int status = std::min(checkAudio(shifter, input, samples), checkAudio(shifter, output, samples));
    if (status == LAPSE_OK)
        shifter->stream.process(input, output, samples);
    return status;
}

int64_t lapse_shifter_flush(lapse_shifter* shifter, float* const* output, int64_t samples) {
    return flushStream(shifter, output, samples);
}

int lapse_shifter_reset(lapse_shifter* shifter) {
    return resetStream(shifter);
}

int lapse_shifter_start(lapse_shifter* shifter, const float* const* input, int64_t input_samples,
                        int64_t place) {
    return startStream(shifter, input, input_samples, place);
}

int lapse_stretcher_create(lapse_stretcher** stretcher, double sample_rate_hz, int channels, int quality) {
    return lapse::c::create(stretcher, true,
                            [&] { return new lapse_stretcher(sample_rate_hz, channels, quality); });
}

void lapse_stretcher_destroy(lapse_stretcher* stretcher) {
    delete stretcher;
}

int lapse_stretcher_set(lapse_stretcher* stretcher, int parameter, double value) {
    return setParameter(stretcher, parameter, value);
}

int lapse_stretcher_input_latency_samples(const lapse_stretcher* stretcher) {
    return stretcher != nullptr ? stretcher->stream.inputLatencySamples() : LAPSE_ERROR_NULL;
}

int lapse_stretcher_output_latency_samples(const lapse_stretcher* stretcher) {
    return stretcher != nullptr ? stretcher->stream.outputLatencySamples() : LAPSE_ERROR_NULL;
}

int lapse_stretcher_pre_roll_samples(const lapse_stretcher* stretcher) {
    return stretcher != nullptr ? stretcher->stream.preRollSamples() : LAPSE_ERROR_NULL;
}

double lapse_stretcher_position_samples(const lapse_stretcher* stretcher) {
    return stretcher != nullptr ? stretcher->stream.positionSamples()
                                : std::numeric_limits<double>::quiet_NaN();
}

int64_t lapse_stretcher_input_samples_for(const lapse_stretcher* stretcher, int64_t output_samples) {
    if (stretcher == nullptr)
        return LAPSE_ERROR_NULL;
    if (output_samples < 0)
        return LAPSE_ERROR_COUNT;
    return stretcher->stream.inputSamplesFor(output_samples);
}

int64_t lapse_stretcher_process(lapse_stretcher* stretcher, const float* const* input, int64_t input_samples,
                                float* const* output, int64_t output_samples) {
    const int status =
        std::min(checkAudio(stretcher, input, input_samples), checkAudio(stretcher, output, output_samples));
    return status == LAPSE_OK ? stretcher->stream.process(input, input_samples, output, output_samples)
                              : status;
}

int64_t lapse_stretcher_flush(lapse_stretcher* stretcher, float* const* output, int64_t samples) {
    return flushStream(stretcher, output, samples);
}

int lapse_stretcher_reset(lapse_stretcher* stretcher) {
    return resetStream(stretcher);
}

int lapse_stretcher_start(lapse_stretcher* stretcher, const float* const* input, int64_t input_samples,
                          int64_t place) {
    return startStream(stretcher, input, input_samples, place);
}

// NOLINTEND(readability-identifier-naming)
