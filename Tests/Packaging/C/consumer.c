/* Uses an installed Lapse from C99. Its argument is the version that pkg-config gives. */
#include <lapse/lapse.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EXPECT(condition) expect(condition, #condition, __LINE__)

#define LENGTH 20000
#define M 64
static const double pi = 3.14159265358979323846;
static float input[LENGTH], output[2 * LENGTH];

static void expect(int holds, const char* text, int line) {
    if (!holds) {
        fprintf(stderr, "line %d: %s\n", line, text);
        exit(1);
    }
}

static int peak_of_output(void) {
    int peak = 0;
    for (int n = 0; n < 2 * LENGTH; ++n)
        if (fabsf(output[n]) > fabsf(output[peak]))
            peak = n;
    return peak;
}

static void shift_a_click(int quality) {
    lapse_shifter* shifter;
    const float* in = input;
    float *out = output, *tail = output + LENGTH;
    EXPECT(lapse_shifter_create(&shifter, 48000, 1, quality) == LAPSE_OK);
    const int latency = lapse_shifter_latency_samples(shifter);
    EXPECT(lapse_shifter_set(shifter, LAPSE_PITCH_SEMITONES, 5) == LAPSE_OK);
    EXPECT(lapse_shifter_process(shifter, &in, &out, LENGTH) == LAPSE_OK);
    EXPECT(lapse_shifter_flush(shifter, &tail, LENGTH) == latency);
    EXPECT(abs(peak_of_output() - (15000 + latency)) <= 2);

    EXPECT(lapse_shifter_start(shifter, &in, LENGTH, 14900) == LAPSE_OK);
    lapse_shifter_flush(shifter, &out, 2 * LENGTH);
    EXPECT(abs(peak_of_output() - 100) <= 2);
    EXPECT(lapse_shifter_start(shifter, &in, LENGTH, 14900) == LAPSE_OK);
    EXPECT(lapse_shifter_reset(shifter) == LAPSE_OK);
    lapse_shifter_flush(shifter, &out, 2 * LENGTH);
    EXPECT(output[peak_of_output()] == 0);
    lapse_shifter_destroy(shifter);
}

static void stretch_a_click(int quality) {
    lapse_stretcher* stretcher;
    const float* in = input;
    float* out = output;
    EXPECT(lapse_stretcher_create(&stretcher, 48000, 1, quality) == LAPSE_OK);
    EXPECT(lapse_stretcher_set(stretcher, LAPSE_SPEED, 0.5) == LAPSE_OK);
    const int pre_roll = lapse_stretcher_pre_roll_samples(stretcher);
    EXPECT(pre_roll == lapse_stretcher_input_latency_samples(stretcher) +
                           lapse_stretcher_output_latency_samples(stretcher) / 2);
    EXPECT(lapse_stretcher_start(stretcher, &in, LENGTH, 1000) == LAPSE_OK);
    in += 1000 + pre_roll;
    EXPECT(lapse_stretcher_input_samples_for(stretcher, 2 * LENGTH) == LENGTH);
    EXPECT(lapse_stretcher_process(stretcher, &in, input + LENGTH - in, &out, 2 * LENGTH) == 38000);
    EXPECT(abs(peak_of_output() - 28000) <= 2);
    EXPECT(lapse_stretcher_position_samples(stretcher) == 1000 + LENGTH);
    EXPECT(lapse_stretcher_reset(stretcher) == LAPSE_OK);
    EXPECT(lapse_stretcher_position_samples(stretcher) == -pre_roll);
    lapse_stretcher_destroy(stretcher);
}

/* Against the header's two sums. */
static void convert_a_frame(void) {
    const int offset = 9, first_bin = 5;
    const double shift_samples = 1.5, shift_bins = 0.25;
    float mdct_window[2 * M], dft_window[2 * M], signal[5 * M], frames[4][M] = {{0}}, bins[2 * 20];
    const float* pointers[4] = {frames[0], frames[1], frames[2], frames[3]};
    lapse_converter* converter;
    EXPECT(lapse_make_mdct_window(LAPSE_MDCT_KBD, M, mdct_window) == LAPSE_OK);
    EXPECT(lapse_make_dft_window(LAPSE_DFT_HANN, M, dft_window) == LAPSE_OK);
    for (int n = 0; n < 5 * M; ++n)
        signal[n] = (float)sin(0.7 * n * n);
    for (int t = 0; t < 4; ++t)
        for (int l = 0; l < M; ++l)
            for (int n = 0; n < 2 * M; ++n)
                frames[t][l] += (float)(sqrt(2.0 / M) * mdct_window[n] * signal[t * M + n] *
                                        cos(pi / M * (n + 0.5 + M / 2.0) * (l + 0.5)));

    EXPECT(lapse_converter_create(&converter, M, mdct_window, dft_window, 4 * M, offset, shift_samples,
                                  shift_bins) == LAPSE_OK);
    EXPECT(lapse_converter_convert(converter, pointers, first_bin, 20, bins) == LAPSE_OK);
    lapse_converter_destroy(converter);
    for (int k = 0; k < 20; ++k) {
        double real = 0, imaginary = 0;
        for (int n = 0; n < 2 * M; ++n) {
            const double angle = -pi / M * (n + shift_samples) * (first_bin + k + shift_bins);
            real += dft_window[n] * signal[M + offset + n] * cos(angle);
            imaginary += dft_window[n] * signal[M + offset + n] * sin(angle);
        }
        EXPECT(hypot(bins[2 * k] - real, bins[2 * k + 1] - imaginary) < 1e-3);
    }

    EXPECT(lapse_converter_create_mclt(&converter, M, mdct_window, 4 * M) == LAPSE_OK);
    EXPECT(lapse_converter_convert(converter, pointers, 0, 20, bins) == LAPSE_OK);
    lapse_converter_destroy(converter);
    for (int k = 0; k < 20; ++k)
        EXPECT(fabsf(bins[2 * k] - frames[1][k]) < 1e-4);

    EXPECT(lapse_converter_create_mclt(&converter, M, dft_window, 20) == LAPSE_ERROR_SETTINGS);
    EXPECT(converter == NULL && strstr(lapse_last_error(), "does not reconstruct") != NULL);
    EXPECT(lapse_converter_create_mclt(&converter, -1, mdct_window, 20) == LAPSE_ERROR_SETTINGS);
    EXPECT(lapse_make_dft_window(256, M, dft_window) == LAPSE_ERROR_SETTINGS);
}

int main(int count, char** arguments) {
    EXPECT(count == 2 && strcmp(lapse_version(), arguments[1]) == 0);
    input[15000] = 1;
    for (int quality = LAPSE_QUALITY_LIVE; quality <= LAPSE_QUALITY_INSTANT; ++quality) {
        shift_a_click(quality);
        stretch_a_click(quality);
    }
    convert_a_frame();
    return 0;
}
