"""The paper's figures and tables, from Lapse's own code."""
import argparse
import collections
import sys
from pathlib import Path

import numpy as np

import figures
import speed
import table_two
from programs import decode, output_of
from tables import table

PAPER_SAMPLES = 5_000_000  # as in Figure 7; longer files are cut to this


def measure(program, study, samples=b""):
    """A row 'name... x y' becomes curves[name...][x] = y."""
    curves = collections.defaultdict(dict)
    for row in output_of([program, study], samples).decode().splitlines():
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
    return "".join(parts)


def main(build, stock_speech, *words):
    parser = argparse.ArgumentParser(prog="./run reproduce", description=__doc__)
    parser.add_argument("audio", nargs="*", type=Path, metavar="AUDIO", help="measured beside noise in Figure 7")
    parser.add_argument("--speech", type=Path, metavar="FILE", help=f"for Table II, in place of {stock_speech}")
    given = parser.parse_intermixed_args(words)
    programs, folder = Path(build, "bin"), Path(build, "reproduction")
    audio = {"noise": 0.1 * np.random.default_rng(0).standard_normal(PAPER_SAMPLES, np.float32)}
    for path in given.audio:
        audio[str(path.resolve()) if path.name in audio else path.name] = decode(path, PAPER_SAMPLES)

    print("Measuring Table II", file=sys.stderr)
    if given.speech or Path(stock_speech).exists():
        second_table = table_two.report(programs, given.speech or Path(stock_speech), Path(build, "pesq"))
    else:
        second_table = "Table II needs a recording: name one with --speech FILE.\n\n"
    model, signals = measure(programs / "lapse-reproduce", "model"), {}
    for name, samples in audio.items():
        print(f"Measuring {name}", file=sys.stderr)
        signals[name] = measure(programs / "lapse-reproduce", "signal", samples.tobytes())

    folder.mkdir(parents=True, exist_ok=True)
    figures.taps(model, folder / "figure-6.png")
    figures.accuracy(model, signals, folder / "figure-7.png")
    figures.saturation(model, folder / "figure-8.png")
    print("Timing", file=sys.stderr)
    report = accuracy_report(model, signals) + speed.report(programs / "lapse-bench") + second_table
    (folder / "tables.md").write_text(report, encoding="utf-8")
    print(f"{report}The figures and these tables are in {folder}")


if __name__ == "__main__":
    main(*sys.argv[1:])
