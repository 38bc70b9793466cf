"""speed.py LAPSE_BENCH: the paper's Table I and the converter's speed targets, as ratios within one run."""
import json
import subprocess
import sys

from tables import table

SIZES = (256, 512, 1024, 2048, 4096, 8192)
TARGET_SIZES = SIZES[2:]
TAPS = (5, 10, 15, 20, 32, 48, 64)
CASES = r"^(direct|plain|exact|offgrid|offgrid-exact|subband|peak|new-offset|construct|avx2-[a-z]+|baseline-[a-z]+)(/|$)"


def timed_runs(bench, cases, *flags, seconds=0.002, repetitions=25):
    done = subprocess.run([bench, *flags, f"--benchmark_filter={cases}", "--benchmark_format=json",
                           f"--benchmark_min_time={seconds}", f"--benchmark_repetitions={repetitions}",
                           "--benchmark_enable_random_interleaving"],
                          stdout=subprocess.PIPE, check=True)
    runs = [run for run in json.loads(done.stdout)["benchmarks"] if run["run_type"] == "iteration"]
    for run in runs:
        if run.get("error_occurred"):
            sys.exit(f"speed.py: {run['name']}: {run['error_message']}")
    return runs


def quickest(runs):
    """Other programs only ever add time, so each case counts with the quickest of many short runs."""
    return {run["name"]: run for run in sorted(runs, key=lambda run: -run["cpu_time"])}


def break_even(ns, size):
    """The m_tot at which the direct method is as slow as the plain one, or None beyond those timed."""
    plain = ns[f"plain/{size}"]
    for fewer, more in zip(TAPS, TAPS[1:]):
        quicker, slower = ns[f"direct/{size}/{fewer}"], ns[f"direct/{size}/{more}"]
        if slower >= plain:
            return int(fewer + (more - fewer) * (plain - quicker) / (slower - quicker))
    return None


def verdict(values, target):
    """For a value at each of SIZES."""
    missed = [str(size) for size, value in zip(SIZES, values)
              if size in TARGET_SIZES and value is not None and value < target]
    return f"{target}: " + (f"missed at {', '.join(missed)}" if missed else "met")


def report(bench):
    runs = quickest(run for _ in range(6) for run in timed_runs(bench, CASES))
    ns = {name: run["cpu_time"] for name, run in runs.items()}
    peak_multiplies_per_ns = runs["peak"]["multiplies"] / ns["peak"]

    def per_second(name, size):
        return round(ns[name] * 44100 / size / 1000)

    def direct(size):
        return ns[f"direct/{size}/20"]

    def row(label, value_at, target=None):
        values = [value_at(size) for size in SIZES]
        cells = [f"over {TAPS[-1]}" if value is None else f"{value:.2f}" if isinstance(value, float) else value
                 for value in values]
        return [label, *cells, verdict(values, target) if target else ""]

    return "".join([
        table("Table I: microseconds for a second of 44.1 kHz mono",
              ["M", *(f"m_tot {taps}" for taps in TAPS), "plain"],
              [[size, *(per_second(f"direct/{size}/{taps}", size) for taps in TAPS),
                per_second(f"plain/{size}", size)] for size in SIZES]),
        table("Speed at 20 taps, unless stated", ["M", *SIZES, "target from 1024 up"], [
            row("plain over direct", lambda size: ns[f"plain/{size}"] / direct(size), 2),
            row("break-even m_tot", lambda size: break_even(ns, size), 48),
            row("full band over 1/16", lambda size: direct(size) / ns[f"subband/{size}/20"], 10),
            row("ns a bin", lambda size: direct(size) / (size + 1)),
            row("% of peak FMA rate", lambda size: round(
                100 * runs[f"direct/{size}/20"]["multiplies"] / direct(size) / peak_multiplies_per_ns)),
            row("`exact` over plain", lambda size: ns[f"exact/{size}"] / ns[f"plain/{size}"]),
            *(row(f"off the grid: `exact` over {taps} taps",
                  lambda size: ns[f"offgrid-exact/{size}"] / ns[f"offgrid/{size}/{taps}"]) for taps in (20, 32))]),
        table("Single cases", ["case", "microseconds"],
              [[name, f"{ns[name] / 1000:.2f}"] for name in sorted(ns)
               if name.startswith(("avx2-", "baseline-", "new-offset", "construct"))
               or name in ("direct/1024/20", "offgrid/1024/32", "plain/1024")])])


if __name__ == "__main__":
    print(report(sys.argv[1]), end="")
