"""latency.py LAPSE_LIVE_BENCH RECORDING...: real-time pitch shifters, by latency, sound and CPU time.

Prints a Markdown table in which lower is better. docs/measurements.md defines the rows.
"""
import subprocess
import sys
from collections import defaultdict

import numpy as np
from scipy import signal

from compare import CHORD_HZ, RATE, attacks, chord, excerpt, hits_over_chord, impurity, seconds, spectral_distance

SHIFTS = (-12, -4, 5, 12)
BASS_HZ = (43.7, 65.4, 49.0, 98.0, 58.3, 43.7, 73.4)


def bass_line(ratio=1.0):
    """Plucked notes of 0.4 s, as they would be if played `ratio` times as high."""
    time, harmonics = seconds()[:RATE * 2 // 5], np.arange(1, 25)
    loudness = 0.15 / harmonics ** 1.3 * np.exp(-time * (2 + harmonics / 3)) * np.minimum(1, (0.4 - time) / 0.05)
    return np.vstack([(loudness * np.sin(2 * np.pi * ratio * hz * harmonics * time)).sum(1, keepdims=True)
                      for hz in BASS_HZ])


def measure(program, name, recordings):
    rows = defaultdict(list)

    def shifted(audio, semitones):
        answer = subprocess.run([program, name, str(semitones)], input=audio.astype(np.float32).tobytes(),
                                capture_output=True, check=True).stdout
        values = np.frombuffer(answer, np.float32).astype(float)
        rows["latency, ms"].append(1000 * values[0] / RATE)
        return values[1:, None]

    for semitones in SHIFTS:
        ratio = 2 ** (semitones / 12)
        purity = impurity(shifted(chord(), semitones), CHORD_HZ * ratio)
        rows["chord, dB"].append(purity)
        rows["bass line, dB"].append(spectral_distance(bass_line(ratio), shifted(bass_line(), semitones), RATE))
        rows["pre-echo, dB"] += [echo for echo, _ in attacks(shifted(hits_over_chord(), semitones), 1)]
    for audio in recordings:
        rows["up and back down, dB"].append(spectral_distance(audio, shifted(shifted(audio, 3), -3), RATE))
    return {row: np.mean(values) for row, values in rows.items()}


def main():
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    recordings = [signal.resample_poly(audio.mean(1, keepdims=True), RATE, rate)
                  for audio, rate in map(excerpt, sys.argv[2:])]
    listing = subprocess.run([sys.argv[1]], capture_output=True, text=True, check=True).stdout
    cpu_shares = dict(line.split("\t") for line in listing.splitlines())
    table = {name: measure(sys.argv[1], name, recordings) for name in cpu_shares}

    rows = list(table["R2"])
    print("| | " + " | ".join(rows) + " | CPU, share of R2's |")
    print("| --- |" + " ---: |" * (len(rows) + 1))
    for name in sorted(table, key=lambda each: table[each]["latency, ms"]):
        print(f"| {name} | " + " | ".join(f"{table[name][row]:.1f}" for row in rows) + f" | {cpu_shares[name]} |")


if __name__ == "__main__":
    main()
