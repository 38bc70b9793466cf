"""compare.py LAPSE RECORDING...: Lapse's three qualities beside the stretchers that Debian packages.

Prints a Markdown table in which lower is better. docs/measurements.md defines the rows.
"""
import os
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import numpy as np
import soundfile
from scipy import signal

RATE = 48000
RATIOS = (2 / 3, 1.2, 1.8)
SHIFTS = (-3, 5)
EXCERPT_SECONDS = 6
CHORD_HZ = np.array([61.7, 123.5, 185.0, 246.9, 293.7, 370.0, 493.9, 587.3, 740.0, 1108.7])
HIT_SECONDS = np.array([0.61, 0.93, 1.42, 1.70, 2.19, 2.55])


def commands(lapse):
    def ours(quality):
        return lambda source, target, ratio, shift: [lapse, "render", source, target, "-q", "-t", ratio,
                                                     "-p", shift, "--quality", quality]

    def rubber_band(engine):
        return lambda source, target, ratio, shift: ["rubberband", "-q", *engine, "-t", ratio, "-p", shift,
                                                     source, target]

    def soundtouch(source, target, ratio, shift):
        return ["soundstretch", source, target, f"-tempo={100 * (1 / ratio - 1)}", f"-pitch={shift}"]

    return {"studio": ours("studio"), "balanced": ours("balanced"), "live": ours("live"),
            "Rubber Band R2": rubber_band(["-2"]), "Rubber Band R3": rubber_band(["-3"]),
            "SoundTouch": soundtouch}


class Contestant:
    def __init__(self, command, folder):
        self.command, self.cpu_seconds = command, 0.0
        self.files = (folder / "source.wav", folder / "target.wav")

    def render(self, audio, rate=RATE, ratio=1.0, shift=0):
        soundfile.write(self.files[0], audio, rate, "PCM_16")
        words = [str(word) for word in self.command(*self.files, ratio, shift)]
        child = subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        if status != 0:
            sys.exit(f"compare.py: this failed: {' '.join(words)}")
        self.cpu_seconds += usage.ru_utime + usage.ru_stime
        return soundfile.read(self.files[1], frames=round(len(audio) * ratio), fill_value=0, always_2d=True)[0]


def decibels(error, whole):
    return 10 * np.log10(max(np.sum(np.abs(error) ** 2) / np.sum(np.abs(whole) ** 2), 1e-7))


def seconds(ratio=1.0):
    return np.arange(round(3.2 * RATE * ratio))[:, None] / RATE


def chord():
    return 0.04 * np.sin(2 * np.pi * CHORD_HZ * seconds() + np.arange(len(CHORD_HZ)) ** 2).sum(1, keepdims=True)


def voice(ratio=1.0):
    """A note with vibrato, as it would be if sung `ratio` times as slowly."""
    turns = np.cumsum(262 * (1 + 0.03 * np.sin(2 * np.pi * 6 * seconds(ratio) / ratio)), axis=0) / RATE
    harmonics = np.arange(1, 17)
    return (0.12 * np.sin(2 * np.pi * turns * harmonics) / harmonics).sum(1, keepdims=True)


def hits_over_chord():
    audio, random = 0.6 * chord(), np.random.default_rng(11)
    decay = 0.15 * np.exp(-np.arange(4000) / (0.008 * RATE))
    for start in np.round(HIT_SECONDS * RATE).astype(int):
        audio[start:start + len(decay), 0] += decay * random.standard_normal(len(decay))
    return audio


def impurity(audio, partials_hz):
    piece = audio[len(audio) // 2 - RATE // 4:][:RATE // 2, 0]
    waves = np.exp(2j * np.pi * partials_hz * seconds()[:len(piece)])
    waves = np.hstack([waves.real, waves.imag])
    return decibels(piece - waves @ np.linalg.lstsq(waves, piece, rcond=None)[0], piece)


def spectral_distance(wanted, result, rate, ratio=1.0):
    """Between magnitudes to the power 0.6, under 20, 40 and 80 ms windows, at mapped moments."""
    moments = np.arange(0.3 * rate, len(wanted) - 0.3 * rate, 0.017 * rate)

    def loudness(audio, centres, size):
        rows = np.round(centres).astype(int)[:, None] + np.arange(size) - size // 2
        return np.abs(np.fft.rfft(audio[rows] * np.hanning(size)[:, None], axis=1)) ** 0.6

    distances = []
    for size in (round(rate * length) for length in (0.02, 0.04, 0.08)):
        reference = loudness(wanted, moments, size)
        distances.append(decibels(loudness(result, moments * ratio, size) - reference, reference))
    return np.mean(distances)


def attacks(audio, ratio):
    """Yields each hit's pre-echo in dB and its distance from its due time in ms."""
    treble = signal.sosfilt(signal.cheby2(8, 90, 1800, "high", fs=RATE, output="sos"), audio[:, 0])
    per_ms = RATE // 1000
    for due in np.round(HIT_SECONDS * ratio * RATE).astype(int):
        around = np.abs(treble[due - 50 * per_ms:due + 50 * per_ms])
        start = due - 50 * per_ms + np.flatnonzero(around > around.max() / 2)[0]
        split = start - 2 * per_ms
        yield (decibels(treble[split - 30 * per_ms:split], treble[split:split + 30 * per_ms]),
               abs(start - due) / per_ms)


def stereo_image(audio, rate):
    """The complex coherence of left and right in half-octave bands from 125 Hz."""
    hz, cross = signal.csd(audio[:, 0], audio[:, 1], rate, nperseg=4096, noverlap=3072)
    left, right = signal.welch(audio.T, rate, nperseg=4096, noverlap=3072)[1]
    edges = np.searchsorted(hz, 125 * 2 ** (np.arange(13) / 2))
    cross, left, right = (np.add.reduceat(values, edges)[:-1] for values in (cross, left, right))
    return cross / np.sqrt(left * right)


def measure(contestant, recordings):
    render, rows, level_errors = contestant.render, defaultdict(list), []
    hiss = np.random.default_rng(5).normal(0, 0.08, (2 * RATE, 1))
    for ratio in RATIOS:
        rows["chord, dB"].append(impurity(render(chord(), ratio=ratio), CHORD_HZ))
        rows["vibrato, dB"].append(spectral_distance(voice(ratio), render(voice(), ratio=ratio), RATE))
        for echo, lateness in attacks(render(hits_over_chord(), ratio=ratio), ratio):
            rows["pre-echo, dB"].append(echo)
            rows["timing, ms"].append(lateness)
        level_errors.append(render(hiss, ratio=ratio).std() / hiss.std())
        for audio, rate in recordings:
            stretched = render(audio, rate, ratio)
            rows["recordings, dB"].append(spectral_distance(audio, stretched, rate, ratio))
            rows["there and back, dB"].append(spectral_distance(audio, render(stretched, rate, 1 / ratio), rate))
            level_errors.append(stretched.std() / audio.std())
            if audio.shape[1] == 2:
                change = stereo_image(stretched, rate) - stereo_image(audio, rate)
                rows["stereo, dB"].append(decibels(change, np.ones(len(change))))
    for shift in SHIFTS:
        rows["shifted chord, dB"].append(impurity(render(chord(), shift=shift), CHORD_HZ * 2 ** (shift / 12)))
    for audio, rate in recordings:
        restored = render(render(audio, rate, shift=3), rate, shift=-3)
        rows["up and back down, dB"].append(spectral_distance(audio, restored, rate))
    means = {name: np.mean(values) for name, values in rows.items()}
    return means | {"level, dB": np.abs(20 * np.log10(level_errors)).max()}


def excerpt(path):
    audio, rate = soundfile.read(path, always_2d=True)
    if len(audio) < 2 * rate:
        sys.exit(f"compare.py: {path} is shorter than 2 seconds")
    audio = audio[max(0, len(audio) - EXCERPT_SECONDS * rate) // 2:][:EXCERPT_SECONDS * rate]
    return 0.35 * audio / np.abs(audio).max(), rate


def main():
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    recordings = [excerpt(path) for path in sys.argv[2:]]
    with tempfile.TemporaryDirectory() as folder:
        contestants = {name: Contestant(command, Path(folder)) for name, command in commands(sys.argv[1]).items()}
        columns = [measure(contestant, recordings) for contestant in contestants.values()]

    def line(*cells):
        print("| " + " | ".join(cells) + " |")

    line("", *contestants)
    line("---", *["---:"] * len(columns))
    for row in columns[0]:
        line(row, *(f"{column[row]:.1f}" for column in columns))
    unit = contestants["Rubber Band R2"].cpu_seconds
    line("CPU, share of R2's", *(f"{each.cpu_seconds / unit:.3f}" for each in contestants.values()))


if __name__ == "__main__":
    main()
