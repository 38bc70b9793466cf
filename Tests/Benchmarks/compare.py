"""compare.py LAPSE RECORDING...: Lapse's three qualities beside the stretchers that Debian packages.

Prints a Markdown table in which lower is better. docs/measurements.md defines the rows.
"""
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import soundfile

import trials
from markdown_table import print_table
from sounds import Recording

TIMED_TRIALS = (trials.chords, trials.vibrato, trials.hits, trials.spectra_stereo_and_level)
OTHER_TRIALS = (trials.crackle, trials.soft_attacks, trials.by_ear)


def commands(lapse):
    def ours(quality):
        return lambda source, target, ratio, shift: [lapse, "render", source, target, "-q", "-t", ratio,
                                                     "-p", shift, "--quality", quality]

    def rubber_band(engine):
        return lambda source, target, ratio, shift: ["rubberband", "-q", engine, "-t", ratio, "-p", shift,
                                                     source, target]

    def soundtouch(source, target, ratio, shift):
        return ["soundstretch", source, target, f"-tempo={100 * (1 / ratio - 1)}", f"-pitch={shift}"]

    # Each with its flag for keeping formants.
    return {"studio": (ours("studio"), "-F"), "balanced": (ours("balanced"), "-F"), "live": (ours("live"), "-F"),
            "Rubber Band R2": (rubber_band("-2"), "-F"), "Rubber Band R3": (rubber_band("-3"), "-F"),
            "SoundTouch": (soundtouch, None)}


class Contestant:
    def __init__(self, command, formant_flag):
        self.command, self.formant_flag, self.cpu_seconds = command, formant_flag, 0.0

    def render(self, audio, rate, ratio=1.0, shift=0, keep_formants=False):
        with tempfile.TemporaryDirectory() as folder:
            source, target = Path(folder, "source.wav"), Path(folder, "target.wav")
            soundfile.write(source, audio, rate, "PCM_16")
            words = [str(word) for word in self.command(source, target, ratio, shift)]
            words += [self.formant_flag] if keep_formants else []
            child = subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            _, status, usage = os.wait4(child.pid, 0)
            if status != 0:
                sys.exit(f"compare.py: this failed: {' '.join(words)}")
            self.cpu_seconds += usage.ru_utime + usage.ru_stime
            return soundfile.read(target, frames=round(len(audio) * ratio), fill_value=0, always_2d=True)[0]


def main():
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    recordings = [Recording(path) for path in sys.argv[2:]]
    contestants = {name: Contestant(*command) for name, command in commands(sys.argv[1]).items()}

    # The timed trials run alone, and are the same for all.
    timed = [trials.run(TIMED_TRIALS, each.render, recordings) for each in contestants.values()]
    cpu_shares = [each.cpu_seconds / contestants["Rubber Band R2"].cpu_seconds for each in contestants.values()]

    def others(each):
        return trials.run(OTHER_TRIALS + ((trials.formants,) if each.formant_flag else ()), each.render, recordings)

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        columns = [first | second for first, second in zip(timed, pool.map(others, contestants.values()))]
    rows = {row: [f"{column[row]:.1f}" if row in column else "n/a" for column in columns] for row in columns[0]}
    print_table("", contestants, rows | {"CPU, share of R2's": [f"{share:.3f}" for share in cpu_shares]})


if __name__ == "__main__":
    main()
