/* Lapse for C99, and for any language that can call C.
 *
 * The shifter and the stretcher are those of <lapse/Realtime.h>, and the converter is that of
 * <lapse/Converter.h>. Audio is planar, one pointer per channel, and a sample is one value of all channels.
 * A function whose name has `create`, `destroy` or `make` may allocate and lock; no other does.
 * An object serves one thread at a time. */

#ifndef LAPSE_LAPSE_H
#define LAPSE_LAPSE_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN(modernize-use-using, readability-identifier-naming) */

/* A function that returns an int or an int64_t reports failure with one of the negative values. */
enum lapse_status {
    LAPSE_OK = 0,
    LAPSE_ERROR_NULL = -1,     /* a pointer that is needed is null */
    LAPSE_ERROR_SETTINGS = -2, /* lapse_last_error says which, and why */
    LAPSE_ERROR_MEMORY = -3,   /* there is not enough */
    LAPSE_ERROR_COUNT = -4,    /* a count or a place is negative or over 2^59, or a bin lies outside 0 .. M */
    LAPSE_ERROR_PARAMETER = -5, /* the object has no such parameter */
    LAPSE_ERROR_RANGE = -6,     /* the value was clamped; a NaN or an unknown window was ignored */
    LAPSE_ERROR_INTERNAL = -7
};

enum lapse_quality {
    LAPSE_QUALITY_LIVE,
    LAPSE_QUALITY_BALANCED,
    LAPSE_QUALITY_STUDIO,
    LAPSE_QUALITY_INSTANT
};
enum lapse_mdct_window { LAPSE_MDCT_KBD, LAPSE_MDCT_KBD6, LAPSE_MDCT_SINE, LAPSE_MDCT_VORBIS };
enum lapse_dft_window {
    LAPSE_DFT_HANN,
    LAPSE_DFT_HAMMING,
    LAPSE_DFT_BLACKMAN,
    LAPSE_DFT_BLACKMAN_HARRIS,
    LAPSE_DFT_RECTANGULAR
};

/* What may change at any block, with its range and its first value. Whole-numbered ones are rounded. */
enum lapse_parameter {
    LAPSE_SPEED,                   /* 0 to 10; 1. The stretcher's alone. Under 0.001 the sound is frozen. */
    LAPSE_PITCH_SEMITONES,         /* -24 to 24; 0 */
    LAPSE_PRESERVE_FORMANTS,       /* 0 or 1; 0 */
    LAPSE_FORMANT_SHIFT_SEMITONES, /* -24 to 24; 0 */
    LAPSE_TRANSIENTS,              /* 0 is smooth, 1 is crisp; 0.5 */
    LAPSE_TAPS,                    /* 1 to 256; 32 */
    LAPSE_EXACT,                   /* 1 for IMDCT then FFT, in place of the direct converter; 0 */
    LAPSE_MDCT_WINDOW,             /* a lapse_mdct_window; KBD */
    LAPSE_DFT_WINDOW,              /* a lapse_dft_window; Hann */

    /* Voice 1 is the main one, at LAPSE_PITCH_SEMITONES. A level of -60 turns a voice off. */
    LAPSE_VOICE_1_LEVEL_DB,        /* -60 to 6; 0 */
    LAPSE_VOICE_2_PITCH_SEMITONES, /* from the input, -24 to 24; 0 */
    LAPSE_VOICE_2_LEVEL_DB,        /* -60 to 6; -60 */
    LAPSE_VOICE_2_PAN,             /* -1, left, to 1, where there are 2 channels; 0 */
    LAPSE_VOICE_3_PITCH_SEMITONES,
    LAPSE_VOICE_3_LEVEL_DB,
    LAPSE_VOICE_3_PAN,
    LAPSE_VOICE_4_PITCH_SEMITONES,
    LAPSE_VOICE_4_LEVEL_DB,
    LAPSE_VOICE_4_PAN
};

/* Such as "1.0.0". */
const char* lapse_version(void);

/* A fixed sentence for each status. */
const char* lapse_status_text(int status);

/* Why this thread's latest `create` or `make` failed, or "". It lasts until the thread's next one. */
const char* lapse_last_error(void);

/* ---- Shifting: n samples in and n out, at a fixed latency ---- */

typedef struct lapse_shifter lapse_shifter;

/* For 8000 to 384000 Hz and 1 to 64 channels. On failure *shifter is null, which `destroy` accepts. */
int lapse_shifter_create(lapse_shifter** shifter, double sample_rate_hz, int channels, int quality);
void lapse_shifter_destroy(lapse_shifter* shifter);

int lapse_shifter_set(lapse_shifter* shifter, int parameter, double value);
int lapse_shifter_latency_samples(const lapse_shifter* shifter);

/* `output` may be `input`. */
int lapse_shifter_process(lapse_shifter* shifter, const float* const* input, float* const* output,
                          int64_t samples);

/* Plays on with silence for input. Fills all of `output`, and returns how much of it is the tail. */
int64_t lapse_shifter_flush(lapse_shifter* shifter, float* const* output, int64_t samples);

/* Forgets the audio, and keeps the parameters. */
int lapse_shifter_reset(lapse_shifter* shifter);

/* Resets, so that the output begins at once with sample `place` of `input`. Reads `place` plus the latency;
 * if `input_samples` is less, the rest is silence. */
int lapse_shifter_start(lapse_shifter* shifter, const float* const* input, int64_t input_samples,
                        int64_t place);

/* ---- Playing at a speed that changes ---- */

typedef struct lapse_stretcher lapse_stretcher;

int lapse_stretcher_create(lapse_stretcher** stretcher, double sample_rate_hz, int channels, int quality);
void lapse_stretcher_destroy(lapse_stretcher* stretcher);

int lapse_stretcher_set(lapse_stretcher* stretcher, int parameter, double value);

/* The latency has two fixed parts. The input runs the first ahead, in input samples. The output then comes
 * the second later, in output samples, and so does a change of speed, pitch or voices. */
int lapse_stretcher_input_latency_samples(const lapse_stretcher* stretcher);
int lapse_stretcher_output_latency_samples(const lapse_stretcher* stretcher);

/* Where in the input the next output sample lies, counted from the last reset or start. NaN for null. */
double lapse_stretcher_position_samples(const lapse_stretcher* stretcher);

/* For the next block at the present speed. It is within 1 of speed * `output_samples`, and never drifts. */
int64_t lapse_stretcher_input_samples_for(const lapse_stretcher* stretcher, int64_t output_samples);

/* Reads that many samples; if `input_samples` is less, the rest is silence. Fills all of `output`, which must
 * not overlap `input`, and returns how much of it precedes the input's end. */
int64_t lapse_stretcher_process(lapse_stretcher* stretcher, const float* const* input, int64_t input_samples,
                                float* const* output, int64_t output_samples);

int64_t lapse_stretcher_flush(lapse_stretcher* stretcher, float* const* output, int64_t samples);
int lapse_stretcher_reset(lapse_stretcher* stretcher);

/* The whole latency at the present speed, in input samples. */
int lapse_stretcher_pre_roll_samples(const lapse_stretcher* stretcher);

/* As the shifter's, with the pre-roll for the latency. */
int lapse_stretcher_start(lapse_stretcher* stretcher, const float* const* input, int64_t input_samples,
                          int64_t place);

/* ---- MDCT frames to a DFT frame. M is `frame_size`, a multiple of 16 from 32 to 65536. ---- */

typedef struct lapse_converter lapse_converter;

/* Each writes 2M values. */
int lapse_make_mdct_window(int window, int frame_size, float* values);
int lapse_make_dft_window(int window, int frame_size, float* values);

/* MDCT frame t is X(l) = sqrt(2/M) sum_n mdct_window(n) x(tM + n) cos(pi/M (n + 1/2 + M/2)(l + 1/2)).
 * The converter gives, for k = 0 .. M,
 * Z(k) = sum_n dft_window(n) x(tM + offset_samples + n) exp(-j pi/M (n + shift_samples)(k + shift_bins)).
 * The windows have 2M values and are copied. The offset is from 0 to M - 1, and `shift_bins` from -1 to 1. */
int lapse_converter_create(lapse_converter** converter, int frame_size, const float* mdct_window,
                           const float* dft_window, int taps, int offset_samples, double shift_samples,
                           double shift_bins);

/* For the MCLT of frame t. Its real part is the MDCT, and its imaginary part is minus the MDST. */
int lapse_converter_create_mclt(lapse_converter** converter, int frame_size, const float* mdct_window,
                                int taps);
void lapse_converter_destroy(lapse_converter* converter);

/* `frames` points to frames t-1, t, t+1 and, unless the offset is 0, t+2, of M coefficients each.
 * Writes 2 * `bin_count` values: the real and then the imaginary part of each Z from `first_bin` on. */
int lapse_converter_convert(lapse_converter* converter, const float* const* frames, int first_bin,
                            int bin_count, float* bins);

/* NOLINTEND(modernize-use-using, readability-identifier-naming) */

#ifdef __cplusplus
}
#endif

#endif
