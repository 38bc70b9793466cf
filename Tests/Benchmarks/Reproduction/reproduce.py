"""reproduce.py BIN_FOLDER OUTPUT_FOLDER [AUDIO...]: the paper's figures and tables, from Lapse's own code."""
import collections
import subprocess
import sys
from pathlib import Path

import numpy as np

import figures
import speed
from tables import table

PAPER_SAMPLES = 5_000_000  # as in Figure 7; longer files are cut to this


def output_of(command, given=b""):
    done = subprocess.run(command, input=given, stdout=subprocess.PIPE)
    if done.returncode:
        sys.exit(f"reproduce: {Path(command[0]).name} failed")
    return done.stdout


def decode(path):
    """The rate in Hz and the samples of a file, mixed to mono."""
    source = ["-v", "error", "-protocol_whitelist", "file", "-i", f"file:{path}"]
    rate = output_of(["ffprobe", *source, "-select_streams", "a:0", "-show_entries", "stream=sample_rate",
                      "-of", "default=nw=1:nk=1"]).split()
    if not rate:
        sys.exit(f"reproduce: {path} holds no audio")
    samples = np.frombuffer(output_of(["ffmpeg", *source, "-map", "0:a:0", "-ac", "1", "-f", "f32le", "-"]), "<f4")
    if not np.isfinite(samples).all() or not samples[:PAPER_SAMPLES].any():
        sys.exit(f"reproduce: {path} is silent, or has samples that are not finite")
    return int(rate[0]), samples[:PAPER_SAMPLES]


def measure(program, *arguments, samples=b""):
    """A row 'name... x y' becomes curves[name...][x] = y."""
    curves = collections.defaultdict(dict)
    for row in output_of([program, *map(str, arguments)], samples).decode().splitlines():
        *name, x, y = row.split()
        curves[tuple(name)][int(x)] = float(y)
    return dict(curves)


def snr_by_counting(model, total):
    """The weighted prediction for the paper's split, which counts the largest taps of each filter."""
    energies = np.array([list(model["energy", name].values()) for name in ("h0", "h+", "h-")])
    counts = np.bincount(np.argsort(-energies, axis=None)[:total] // energies.shape[1], minlength=3)
    weighted = energies * [[1], [0.5], [0.5]]
    return 10 * np.log10(weighted.sum() / sum(row[count:].sum() for row, count in zip(weighted, counts)))


def curve_table(title, corner, curves, xs):
    return table(title, [corner, *xs], [[label, *(curve[x] for x in xs)] for label, curve in curves])


def accuracy_report(model, signals):
    parts = [curve_table(f"Figure 7: SNR in dB, {title} to Hann, M = 1024", "m_tot",
                         [("predicted by (29)", model["paper", window, "1024"]),
                          ("predicted, weighted", model["weighted", window, "1024"]),
                          *((name, measured["measured", window]) for name, measured in signals.items())],
                         (1, 5, 10, 15, 20, 32, 64)) for window, title in figures.WINDOWS.items()]
    gains = {total: best - snr_by_counting(model, total) for total, best in model["weighted", "kbd", "1024"].items()}
    most = max(gains, key=gains.get)
    parts.append(f"KBD to Hann: the best split beats the paper's by up to {gains[most]:.1f} dB, at {most} taps.\n\n")
    parts.append(curve_table("Off the grid: SNR in dB on noise, KBD to Hann", "offset; m_tot",
                             [(f"{eighths}/8 M", signals["noise"]["offset", eighths]) for eighths in "01234"],
                             (20, 32, 64)))
    for vocoder in ("classic", "product"):
        parts.append(curve_table(f"Table II: SNR in dB after the {vocoder} vocoder", "signal, r; m_tot",
                                 [(f"{name}, {r}", measured[vocoder, r])
                                  for name, measured in signals.items() for r in ("0.8", "0.6")],
                                 (1, 5, 10, 15, 20, 32)))
    return "".join(parts) + "The MOS rows of Table II need PESQ, and are not reproduced.\n\n"


def main(programs, folder, *paths):
    program = programs / "lapse-reproduce"
    audio = {"noise": (44100, 0.1 * np.random.default_rng(0).standard_normal(PAPER_SAMPLES, np.float32))}
    for path in paths:
        audio[str(path.resolve()) if path.name in audio else path.name] = decode(path)
    model, signals = measure(program), {}
    for name, (rate_hz, samples) in audio.items():
        print(f"Measuring {name}", file=sys.stderr)
        signals[name] = measure(program, rate_hz, samples=samples.tobytes())

    folder.mkdir(parents=True, exist_ok=True)
    figures.taps(model, folder / "figure-6.png")
    figures.accuracy(model, signals, folder / "figure-7.png")
    figures.saturation(model, folder / "figure-8.png")
    print("Timing", file=sys.stderr)
    report = accuracy_report(model, signals) + speed.report(programs / "lapse-bench")
    (folder / "tables.md").write_text(report, encoding="utf-8")
    print(f"{report}The figures and these tables are in {folder}")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
