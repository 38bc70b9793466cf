"""instruction_sets.py LAPSE_BENCH LAPSE_BENCH_WIDE: the converter's lead with each instruction set and each FFTW."""
import subprocess
import sys

from speed import SIZES, quickest, timed_runs, verdict
from tables import table

SETS = {"avx512": "AVX-512", "avx2": "AVX2"}
ANY_SIZE = f"({'|'.join(map(str, SIZES))})"
CASES = f"^(peak|(direct|subband)/{ANY_SIZE}/20|offgrid/{ANY_SIZE}/32|(plain|offgrid-exact)/{ANY_SIZE})$"
ROUNDS = 6


def can_run(bench, instruction_set):
    return subprocess.run([bench, f"--instruction-set={instruction_set}", "--benchmark_list_tests"],
                          capture_output=True).returncode == 0


def report(system_bench, wide_bench):
    sets = [name for name in SETS if can_run(system_bench, name)]
    if not sets:
        sys.exit("instruction_sets.py: this processor has neither AVX2 nor AVX-512")
    benches = {"system's": system_bench, "wide": wide_bench}
    runs = {(name, fftw): [] for name in sets for fftw in benches}
    for _ in range(ROUNDS):  # in turn, so that a busy spell does not fall on one of them alone
        for (name, fftw), kept in runs.items():
            kept += timed_runs(benches[fftw], CASES, f"--instruction-set={name}", seconds=0.0005, repetitions=10)
    best = {key: quickest(kept) for key, kept in runs.items()}

    def ns(name, case, fftw="system's"):
        return best[name, fftw][case]["cpu_time"]

    def lead(label, plain, direct, target):
        for name, fftw in runs:
            ratios = [ns(name, plain % size, fftw) / ns(name, direct % size, fftw) for size in SIZES]
            yield [label, SETS[name], fftw, *(f"{ratio:.2f}" for ratio in ratios), verdict(ratios, target)]

    def own(label, value_at):
        return [[label, SETS[name], *(value_at(name, size) for size in SIZES)] for name in sets]

    def share_of_peak(case):
        def percent(name, size):
            run, peak = (best[name, "system's"][key] for key in (case % size, "peak"))
            return round(100 * run["multiplies"] / run["cpu_time"] * peak["cpu_time"] / peak["multiplies"])
        return percent

    grid, off_grid = "direct/%d/20", "offgrid/%d/32"
    return table("The plain method's time over the converter's", ["", "set", "FFTW", *SIZES, "target from 1024 up"], [
        *lead("20 taps, on the grid", "plain/%d", grid, 2),
        *lead("32 taps, off the grid", "offgrid-exact/%d", off_grid, 1.5),
    ]) + table("The converter alone", ["", "set", *SIZES], [
        *own("ns a bin, on the grid", lambda name, size: f"{ns(name, grid % size) / (size + 1):.2f}"),
        *own("ns a bin, off the grid", lambda name, size: f"{ns(name, off_grid % size) / (size + 1):.2f}"),
        *own("% of the peak FMA rate, on the grid", share_of_peak(grid)),
        *own("% of the peak FMA rate, off the grid", share_of_peak(off_grid)),
        *own("full band over a 1/16 subband",
             lambda name, size: f"{ns(name, grid % size) / ns(name, f'subband/{size}/20'):.1f}"),
    ])


if __name__ == "__main__":
    print(report(*sys.argv[1:]), end="")
