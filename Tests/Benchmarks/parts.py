"""Turns each part of the vocoder off in turn, and prints what every measure loses.

The first column has the figures with every part on, and lower is better. The others have the change without one
part: a positive number is what that part earns. A dot is no change in the digits shown.
"""
import argparse
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

import trials
from markdown_table import print_table
from sounds import Recording

EXCERPT_SECONDS = 4
TRIALS = (trials.by_ear, trials.formants, trials.chords, trials.vibrato, trials.hits, trials.soft_attacks,
          trials.edges, trials.crackle, trials.stereo_and_level, trials.noise, trials.pulses)


def output_of(words, given=b""):
    done = subprocess.run(words, input=given, capture_output=True)
    if done.returncode != 0:
        sys.exit(f"parts.py: this failed: {' '.join(words)}\n{done.stderr.decode().strip()}")
    return done.stdout


def render(program, part, quality, audio, rate, ratio=1.0, shift=0, keep_formants=False):
    channels, length = audio.shape[1], round(len(audio) * ratio)
    words = [program, part, quality, *map(str, (rate, channels, ratio, shift, int(keep_formants)))]
    result = np.frombuffer(output_of(words, audio.astype(np.float32).tobytes()), np.float32).reshape(-1, channels)
    if abs(len(result) - length) > 1 or not np.isfinite(result).all():
        sys.exit(f"parts.py: this did not give {length} finite samples: {' '.join(words)}")
    return np.pad(result.astype(float), ((0, 1), (0, 0)))[:length]


def change(difference):
    return f"{difference:+.2f}" if round(difference, 2) != 0 else "."


def main():
    parser = argparse.ArgumentParser(prog="./run bench-parts", description=__doc__)
    parser.add_argument("--program", required=True, help=argparse.SUPPRESS)
    parser.add_argument("--stock", nargs="+", default=[], help=argparse.SUPPRESS)
    parser.add_argument("--qualities", default="studio,live", help="with commas between; default: %(default)s")
    parser.add_argument("--parts", help="with commas between; default: all")
    parser.add_argument("recordings", nargs="*", metavar="RECORDING", help="default: those of ./run bench")
    arguments = parser.parse_args()

    known = output_of([arguments.program]).decode().splitlines()
    parts = arguments.parts.split(",") if arguments.parts else known
    if not set(parts) <= set(known):
        parser.error(f"the parts are {', '.join(known)}")
    recordings = [Recording(path, EXCERPT_SECONDS) for path in arguments.recordings or arguments.stock]

    def column(quality, part):
        return trials.run(TRIALS, partial(render, arguments.program, part, quality), recordings)

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for quality in arguments.qualities.split(","):
            whole, *without = pool.map(partial(column, quality), ["none", *parts])
            print_table(quality, ["all on", *(f"no {part}" for part in parts)],
                        {row: [f"{value:.2f}", *(change(each[row] - value) for each in without)]
                         for row, value in whole.items()})
            print()


if __name__ == "__main__":
    main()
