"""Runs the programs that the reports rest on. Each prints its own reason for failing."""
import subprocess
import sys
from pathlib import Path

import numpy as np


def output_of(command, given=b""):
    done = subprocess.run([*map(str, command)], input=given, stdout=subprocess.PIPE)
    if done.returncode:
        sys.exit(f"reproduce: {Path(command[0]).name} failed")
    return done.stdout


def decode(path, most_samples=None, rate_hz=None):
    """The samples of a file, mixed to mono."""
    rate = ["-ar", rate_hz] if rate_hz else []
    samples = np.frombuffer(output_of(["ffmpeg", "-v", "error", "-protocol_whitelist", "file", "-i", f"file:{path}",
                                       "-map", "0:a:0", "-ac", 1, *rate, "-f", "f32le", "-"]), "<f4")[:most_samples]
    if not np.isfinite(samples).all() or not samples.any():
        sys.exit(f"reproduce: {path} is silent, or has samples that are not finite")
    return samples
