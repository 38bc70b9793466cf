"""The rows of the tables: which sound is stretched how, and what is measured. Lower is better in each.

A trial takes render(audio, rate, ratio, shift, keep_formants) and the recordings, and yields rows' names and values.
"""
from collections import defaultdict
from functools import cache

import numpy as np

import ear
import measures
import sounds
from sounds import CHORD_HZ, RATE

RATIOS = (2 / 3, 1.2, 1.8)
SHIFTS = (-3, 5)
EAR_SPEEDS = (0.5, 0.75, 1.5, 2)
EAR_SHIFTS = (-12, -3, 7)
FORMANT_SHIFTS = (-4, 5)


@cache
def made(sound, *arguments):
    """What `sound` returns, computed once."""
    return sound(*arguments)


def chords(render, _):
    for row, ratio, shift in ([("chord, dB", ratio, 0) for ratio in RATIOS] +
                              [("shifted chord, dB", 1, shift) for shift in SHIFTS]):
        output = render(made(sounds.chord), RATE, ratio, shift)
        residue_db, cents = measures.impurity(output, CHORD_HZ * 2 ** (shift / 12))
        yield row, residue_db
        yield "tuning, cents", cents


def vibrato(render, _):
    for ratio in RATIOS:
        output = render(made(sounds.vibrato), RATE, ratio)
        yield "vibrato, dB", measures.spectral_distance(made(sounds.vibrato, ratio), output, RATE)


def hits(render, _):
    for ratio in RATIOS:
        for echo_db, lateness_ms in measures.attacks(render(made(sounds.hits_over_chord), RATE, ratio), ratio):
            yield "pre-echo, dB", echo_db
            yield "timing, ms", lateness_ms


def stereo_and_level(render, recordings, on_stretched=lambda recording, stretched, ratio: ()):
    gains = []
    for ratio in RATIOS:
        gains.append(render(made(sounds.hiss), RATE, ratio).std() / made(sounds.hiss).std())
        for each in recordings:
            stretched = render(each.audio, each.rate, ratio)
            gains.append(stretched.std() / each.audio.std())
            yield from on_stretched(each, stretched, ratio)
            if each.audio.shape[1] == 2:
                change = measures.stereo_image(stretched, each.rate) - made(image_of, each)
                yield "stereo, dB", measures.decibels(change, np.ones(len(change)))
    yield "level, dB", np.abs(20 * np.log10(gains)).max()


def image_of(recording):
    return measures.stereo_image(recording.audio, recording.rate)


def spectra_stereo_and_level(render, recordings):
    def distances(each, stretched, ratio):
        yield "recordings, dB", measures.spectral_distance(each.audio, stretched, each.rate, ratio)
        restored = render(stretched, each.rate, 1 / ratio)
        yield "there and back, dB", measures.spectral_distance(each.audio, restored, each.rate)

    yield from stereo_and_level(render, recordings, distances)
    for each in recordings:
        restored = render(render(each.audio, each.rate, shift=3), each.rate, shift=-3)
        yield "up and back down, dB", measures.spectral_distance(each.audio, restored, each.rate)


def by_ear(render, recordings):
    for each in recordings:
        for row, ratio, shift in ([(f"ear, {speed}x, %", 1 / speed, 0) for speed in EAR_SPEEDS] +
                                  [(f"ear, {shift:+}, %", 1, shift) for shift in EAR_SHIFTS]):
            yield row, each.heard.distance_percent(render(each.mono, each.rate, ratio, shift)[:, 0], ratio, shift)


def formants(render, recordings):
    """Keeping no formants would win the second row, and lose the first."""
    for shift in FORMANT_SHIFTS:
        sung = ear.Reference(made(sounds.vowels, 2 ** (shift / 12))[:, 0], RATE)
        output = render(made(sounds.vowels), RATE, 1, shift, True)
        yield "ear, formants of vowels, %", sung.distance_percent(output[:, 0])
        for each in recordings:
            if each.is_voice:
                restored = render(render(each.mono, each.rate, 1, shift, True), each.rate, 1, -shift, True)
                yield "ear, formants there and back, %", each.heard.distance_percent(restored[:, 0])


def crackle(render, _):
    for ratio, shift in ((1.5, 0), *((1, shift) for shift in SHIFTS)):
        output = render(made(sounds.vibrato), RATE, ratio, shift)
        yield "crackle, dB", measures.crackle_db(output, sounds.VIBRATO_TOP_HZ * 2 ** (shift / 12))


def soft_attacks(render, _):
    yield "soft attack, ms", measures.rise_ms(render(made(sounds.soft_notes), RATE, 2), 2)


def edges(render, _):
    """Sounds that each need one part of the vocoder, and that recordings hold too few of to show in a mean."""
    def share_db(part, whole):
        return 10 * np.log10((part ** 2).sum() / (whole ** 2).sum() + 1e-7)

    output = render(made(sounds.flam), RATE, 2.5)
    first, second = (round(2.5 * start) for start in sounds.FLAM_STARTS)
    yield "between a flam's hits, dB", share_db(output[first + 700:second - 100], output)

    powers = (render(made(sounds.sweep), RATE, 4)[RATE:4 * RATE].reshape(-1, 100) ** 2).mean(1)
    yield "ripple of a sweep, dB", 10 * np.log10(powers.max() / powers.min())

    for shift in (-7, 12):
        output = render(made(sounds.clicks), RATE, 1, shift).reshape(-1, sounds.CLICK_SPACING)
        yield "echo of a click, dB", share_db(output[:, sounds.CLICK_SPACING // 2 + 100:], output)
        output = render(made(sounds.cut_off_notes), RATE, 1, shift)
        yield "spike at a cut, dB", 20 * np.log10(np.abs(output).max() / np.abs(made(sounds.cut_off_notes)).max())


def noise(render, _):
    for ratio in (2, 4):
        yield "tonality of noise, dB", measures.tonality_db(render(made(sounds.hiss), RATE, ratio))


def pulses(render, _):
    for ratio, shift in ((1.4, 0), (0.75, 0), (1, 4)):
        output = render(made(sounds.pulses), RATE, ratio, shift)
        yield "pulses lost, %", 100 * (1 - measures.kurtosis(output) / measures.kurtosis(made(sounds.pulses)))


def means(rows):
    """Each row's mean, from pairs of a row's name and a value."""
    values = defaultdict(list)
    for name, value in rows:
        values[name].append(value)
    return {name: np.mean(each) for name, each in values.items()}


def run(trials, render, recordings):
    return means(row for trial in trials for row in trial(render, recordings))
