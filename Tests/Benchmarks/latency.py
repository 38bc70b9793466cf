"""latency.py LAPSE_LIVE_BENCH RECORDING...: real-time pitch shifters, by latency, sound and CPU time.

Prints a Markdown table in which lower is better, with a row for each shifter that LAPSE_LIVE_BENCH lists.
docs/measurements.md defines the columns.
"""
import subprocess
import sys

import numpy as np
from scipy import signal

import ear
import measures
import sounds
from markdown_table import print_table
from sounds import CHORD_HZ, RATE
from trials import made, means

SHIFTS = (-12, -4, 5, 12)


def measure(program, name, recordings):
    latencies_ms = {}

    def shifted(audio, semitones):
        # In 16 bits, as offline. With no noise at all, R2 finds more false attacks in a steady chord.
        rounded = np.round(audio * 32768) / 32768
        answer = subprocess.run([program, name, str(semitones)], input=rounded.astype(np.float32).tobytes(),
                                capture_output=True, check=True).stdout
        values = np.frombuffer(answer, np.float32).astype(float)
        latencies_ms[semitones] = 1000 * values[0] / RATE
        return values[1:, None]

    def rows():
        for semitones in SHIFTS:
            ratio = 2 ** (semitones / 12)
            residue_db, cents = measures.impurity(shifted(made(sounds.chord), semitones), CHORD_HZ * ratio)
            yield "chord, dB", residue_db
            yield "tuning, cents", cents
            bass = shifted(made(sounds.bass_line), semitones)
            yield "bass line, dB", measures.spectral_distance(made(sounds.bass_line, ratio), bass, RATE)
            for echo_db, _ in measures.attacks(shifted(made(sounds.hits_over_chord), semitones), 1):
                yield "pre-echo, dB", echo_db
            note = shifted(made(sounds.vibrato), semitones)
            yield "crackle, dB", measures.crackle_db(note, sounds.VIBRATO_TOP_HZ * ratio)
            for each in recordings:
                yield "ear, %", each.distance_percent(shifted(each.samples, semitones)[:, 0], 1, semitones)
        for each in recordings:
            restored = shifted(shifted(each.samples, 3), -3)
            yield "up and back down, dB", measures.spectral_distance(each.samples[:, None], restored, RATE)

    sound = means(rows())
    return {"latency, ms": np.mean([latencies_ms[semitones] for semitones in SHIFTS])} | sound


def main():
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    recordings = [ear.Reference(signal.resample_poly(each.mono[:, 0], RATE, each.rate), RATE)
                  for each in map(sounds.Recording, sys.argv[2:])]
    listing = subprocess.run([sys.argv[1]], capture_output=True, text=True, check=True).stdout
    cpu_shares = dict(line.split("\t") for line in listing.splitlines())
    table = {name: measure(sys.argv[1], name, recordings) for name in cpu_shares}
    print_table("", [*table["R2"], "CPU, share of R2's"],
                {name: [f"{value:.1f}" for value in table[name].values()] + [cpu_shares[name]]
                 for name in sorted(table, key=lambda each: table[each]["latency, ms"])})


if __name__ == "__main__":
    main()
