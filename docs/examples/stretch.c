/* Plays raw mono floats at 48 kHz at another speed, in the same key, a block at a time as a player would.
 *
 *     cc stretch.c $(pkg-config --cflags --libs lapse) -o stretch
 *     ffmpeg -i song.flac -ac 1 -ar 48000 -f f32le in.raw
 *     ./stretch in.raw out.raw 0.8
 *     ffplay -f f32le -ar 48000 out.raw
 */

#include <lapse/lapse.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BLOCK_SAMPLES 256
#define MOST_INPUT_SAMPLES 32768 /* more than the pre-roll at the highest speed */

static int fail(const char* subject, const char* reason) {
    fprintf(stderr, "%s: %s\n", subject, reason);
    return EXIT_FAILURE;
}

static void play(lapse_stretcher* stretcher, FILE* from, FILE* to) {
    static float input[MOST_INPUT_SAMPLES], output[BLOCK_SAMPLES];
    const float* inputs[] = {input}; /* one pointer for each channel */
    float* outputs[] = {output};

    /* With the pre-roll given first, the output begins at once, and not after the latency. */
    size_t got = fread(input, sizeof(float), (size_t)lapse_stretcher_pre_roll_samples(stretcher), from);
    lapse_stretcher_start(stretcher, inputs, (int64_t)got, 0);

    /* Input that comes short marks the end. The blocks stay full until all of it has been heard. */
    for (int64_t played = BLOCK_SAMPLES; played == BLOCK_SAMPLES;) {
        const int64_t wanted = lapse_stretcher_input_samples_for(stretcher, BLOCK_SAMPLES);
        got = fread(input, sizeof(float), (size_t)wanted, from);
        played = lapse_stretcher_process(stretcher, inputs, (int64_t)got, outputs, BLOCK_SAMPLES);
        fwrite(output, sizeof(float), (size_t)played, to);
    }
}

int main(int argc, char** argv) {
    if (argc != 4)
        return fail("Usage", "stretch IN.raw OUT.raw SPEED");
    char* end = NULL;
    const double speed = strtod(argv[3], &end);
    if (*end != 0 || !(speed >= 0.01 && speed <= 10)) /* 0 would freeze the sound, and never end */
        return fail(argv[3], "not a number from 0.01 to 10");
    FILE* from = fopen(argv[1], "rb");
    if (from == NULL)
        return fail(argv[1], "cannot be read");
    if (strcmp(argv[1], argv[2]) == 0)
        return fail(argv[2], "is the input");
    FILE* to = fopen(argv[2], "wb");
    if (to == NULL)
        return fail(argv[2], "cannot be written");

    lapse_stretcher* stretcher = NULL;
    if (lapse_stretcher_create(&stretcher, 48000, 1, LAPSE_QUALITY_BALANCED) != LAPSE_OK)
        return fail("Lapse", lapse_last_error());
    lapse_stretcher_set(stretcher, LAPSE_SPEED, speed); /* it may change before any block */
    play(stretcher, from, to);
    lapse_stretcher_destroy(stretcher);

    fclose(from);
    return !ferror(to) && fclose(to) == 0 ? EXIT_SUCCESS : fail(argv[2], "cannot be written");
}
