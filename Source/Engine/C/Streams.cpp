#include "Engine/C/Boundary.h"
#include "Engine/ToneLimits.h"
#include "Engine/Voices.h"

#include <lapse/Realtime.h>

#include <algorithm>

static_assert(LAPSE_QUALITY_INSTANT == static_cast<int>(lapse::Quality::instant));
static_assert(LAPSE_DFT_WINDOW - LAPSE_PRESERVE_FORMANTS ==
              static_cast<int>(lapse::engine::ToneSetting::dftWindow));

namespace lapse::c {

template <typename Stream>
struct Held {
    Held(double sampleRateHz, int channelCount, int quality)
        : stream({sampleRateHz, channelCount, lapse::c::choice<lapse::Quality>(quality)}),
          channels(channelCount) {}

    Stream stream;
    int channels;

    // Always within their limits.
    lapse::Tone tone;
    lapse::Voices voices;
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

/// Input may be of any length, since only what the output needs is read.
bool isCount(std::int64_t samples) {
    return samples >= 0 && samples <= lapse::limits::maxSamples;
}

template <typename Stream>
int checkOutput(const Held<Stream>* held, const float* const* audio, std::int64_t samples) {
    const int status = checkAudio(held, audio, samples);
    return status != LAPSE_OK || isCount(samples) ? status : LAPSE_ERROR_COUNT;
}

double& voiceSetting(lapse::Voices& voices, int parameter) {
    if (parameter == LAPSE_VOICE_1_LEVEL_DB)
        return voices.mainLevelDb;
    constexpr std::array settings{&lapse::Voice::pitchSemitones, &lapse::Voice::levelDb, &lapse::Voice::pan};
    const int index = parameter - LAPSE_VOICE_2_PITCH_SEMITONES;
    return voices.extra[index / settings.size()].*settings[index % settings.size()];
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
    if (parameter >= LAPSE_VOICE_1_LEVEL_DB && parameter <= LAPSE_VOICE_4_PAN) {
        lapse::Voices wanted = held->voices;
        voiceSetting(wanted, parameter) = value;
        const bool taken = lapse::engine::assignWithin(held->voices, wanted);
        held->stream.setVoices(held->voices);
        return taken ? LAPSE_OK : LAPSE_ERROR_RANGE;
    }
    if (parameter < LAPSE_PRESERVE_FORMANTS || parameter > LAPSE_DFT_WINDOW)
        return LAPSE_ERROR_PARAMETER;
    const auto setting = static_cast<lapse::engine::ToneSetting>(parameter - LAPSE_PRESERVE_FORMANTS);
    const bool taken = lapse::engine::assignWithin(held->tone, setting, value);
    held->stream.setTone(held->tone);
    return taken ? LAPSE_OK : LAPSE_ERROR_RANGE;
}

template <typename Stream>
std::int64_t flushStream(Held<Stream>* held, float* const* output, std::int64_t samples) {
    const int status = checkOutput(held, output, samples);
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
    const int status = isCount(place) ? checkAudio(held, input, samples) : LAPSE_ERROR_COUNT;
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
    const int status = std::min(checkAudio(shifter, input, samples), checkOutput(shifter, output, samples));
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
    if (!isCount(output_samples))
        return LAPSE_ERROR_COUNT;
    return stretcher->stream.inputSamplesFor(output_samples);
}

int64_t lapse_stretcher_process(lapse_stretcher* stretcher, const float* const* input, int64_t input_samples,
                                float* const* output, int64_t output_samples) {
    const int status =
        std::min(checkAudio(stretcher, input, input_samples), checkOutput(stretcher, output, output_samples));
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
