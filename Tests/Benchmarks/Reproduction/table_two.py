"""The paper's Table II: a vocoder's output from converted spectra against its output from exact ones."""
import json
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from programs import decode, output_of
from tables import table

RATE_HZ, BITRATE = 16000, "32k"
MOST_SECONDS = 12  # PESQ is made for a few sentences, and has room for only 50 utterances
SPEEDS, TAPS = (0.8, 0.6), (1, 5, 10, 15, 20)
PAPER = {("SNR", 0.8): (2.26, 4.50, 11.94, 18.02, 20.68), ("SNR", 0.6): (0.70, 1.95, 8.17, 15.18, 15.59),
         ("MOS", 0.8): (2.96, 3.16, 3.92, 4.16, 4.31), ("MOS", 0.6): (2.67, 2.78, 3.63, 4.08, 4.01)}


def encode(speech, coded):
    samples = decode(speech, MOST_SECONDS * RATE_HZ, RATE_HZ)
    if len(samples) < RATE_HZ:
        sys.exit(f"reproduce: {speech} lasts under a second, which is too short for Table II")
    # No noise substitution, whose bands are not coefficients of the speech.
    output_of(["ffmpeg", "-v", "error", "-f", "f32le", "-ar", RATE_HZ, "-i", "-", "-c:a", "aac", "-aac_pns", 0,
               "-b:a", BITRATE, f"file:{coded}"], samples.tobytes())


def vocoders(programs, coded):
    """Each writes raw floats to `output`, and returns the share of its frames that it converted directly."""
    def classic(frames):
        return lambda speed, taps, output: float(
            output_of([programs / "lapse-classic-vocoder", coded, frames, speed, taps, output]))

    def lapse(speed, taps, output):
        wav = output.with_name(output.name + ".wav")
        done = output_of([programs / "lapse", "render", coded, wav, "--from-mdct", "--tempo", speed, "--taps", taps,
                          "--bits", "float", "--quiet", "--json"])
        decode(wav).tofile(output)
        return json.loads(done)["direct_share"]

    return {"classic": classic("own"), "classic, long frames": classic("long"), "Lapse": lapse}


def snr_db(actual, exact):
    return 10 * np.log10(np.sum(np.square(exact, dtype=float)) / np.sum(np.square(actual - exact, dtype=float)))


def python_with_pesq(environment):
    for python in (environment / "bin" / "python", "python3", sys.executable):
        if shutil.which(python) and not subprocess.run([python, "-c", "import pesq"], capture_output=True).returncode:
            return python
    return None


def report(programs, speech, pesq_environment):
    if not (programs / "lapse-classic-vocoder").exists():
        return "Table II needs a build that reads AAC's own frames; see docs/aac.md.\n\n"
    python = python_with_pesq(pesq_environment)
    rows, shares = {row: {"the paper": values} for row, values in PAPER.items()}, {}
    with tempfile.TemporaryDirectory() as folder:
        coded = Path(folder, "speech.aac")
        encode(speech, coded)
        for name, stretch in vocoders(programs, coded).items():
            for speed in SPEEDS:
                files = {taps: Path(folder, f"{name} {speed} {taps}") for taps in ("exact", *TAPS)}
                for taps, file in files.items():
                    shares[name] = stretch(speed, taps, file)
                if not shares[name]:
                    continue  # short blocks throughout leave no error to measure
                exact, *converted = (np.fromfile(file, np.float32) for file in files.values())
                rows["SNR", speed][name] = [snr_db(samples, exact) for samples in converted]
                if python:
                    scores = output_of([python, "-B", Path(__file__).with_name("mos.py"), RATE_HZ, *files.values()])
                    rows["MOS", speed][name] = [*map(float, scores.split())]

    text = table(f"Table II: {speech.name}, as 16 kHz mono AAC at 32 kbit/s",
                 ["measure", "r", "vocoder", *(f"m_tot {taps}" for taps in TAPS)],
                 [[measure, speed, name, *(f"{value:.2f}" for value in values)]
                  for (measure, speed), named in rows.items() for name, values in named.items()])
    text += "Frames converted directly: " + "; ".join(f"{name} {share:.0%}" for name, share in shares.items()) + ".\n"
    if python:
        return text + "SNR is in dB, and MOS is the raw score of PESQ (P.862), at most 4.5.\n\n"
    return text + ("SNR is in dB. Our MOS rows need PESQ: the package `pesq`, in the python3 on the path or from\n\n"
                   f"    micromamba create -p {shlex.quote(str(pesq_environment))} -c conda-forge pesq\n\n")
