"""tempo.py LAPSE_TEMPO_BENCH: how often Lapse, aubio and SoundTouch find the tempo of real recordings."""
import math
import re
import subprocess
import sys
import tempfile
import wave
from pathlib import Path

import mido
import numpy as np

RATE_HZ = 44100
SHARE = Path("/usr/share")
LOOPS = [*SHARE.glob("sonic-pi/samples/loop_*.flac"),
         *(file for folder in ("beats", "bassloops", "latin") for file in SHARE.glob(f"lmms/samples/{folder}/*"))]
SONGS = [notes.parent for notes in SHARE.glob("games/fretsonfire/data/songs/*/*/notes.mid")]


def decoded(file):
    command = ["ffmpeg", "-v", "fatal", "-i", file, "-ac", "1", "-ar", str(RATE_HZ), "-f", "f32le", "-"]
    return np.frombuffer(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout, np.float32)


def cases():
    """Yields the name of a set, a clip, and its tempo."""
    for file in sorted(LOOPS):
        loop = decoded(file)
        # The loops carry no tempo. Each is taken to be 2, 4, 8 ... beats long, at 85 to 170 BPM.
        tempo = 85 * 2 ** (math.log2(60 * RATE_HZ / len(loop) / 85) % 1)
        yield "loops, as published", loop, tempo
        yield "the same, repeated to 13.7 s", np.resize(loop, round(13.7 * RATE_HZ)), tempo
    for folder in sorted(SONGS):
        tempos = {event.tempo for event in mido.MidiFile(folder / "notes.mid") if event.type == "set_tempo"}
        if len(tempos) != 1:
            continue
        tempo = mido.tempo2bpm(tempos.pop())
        song, guitar = decoded(folder / "song.ogg"), decoded(folder / "guitar.ogg")
        mix = (song[:len(guitar)] + guitar[:len(song)]) / 2
        yield "whole songs", mix, tempo
        for sixth in range(1, 6):
            yield "four bars of those", mix[sixth * len(mix) // 6:][:round(16 * 60 / tempo * RATE_HZ)], tempo


def printed_tempo(command, pattern):
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    found = re.search(pattern, done.stdout + done.stderr)
    return float(found[1]) if found else 0


def estimates(clip, bench):
    ours = float(subprocess.run([bench], input=clip.tobytes(), stdout=subprocess.PIPE, check=True).stdout)
    with tempfile.NamedTemporaryFile(suffix=".wav") as file:
        with wave.open(file.name, "wb") as writer:
            writer.setparams((1, 2, RATE_HZ, 0, "NONE", ""))
            writer.writeframes((np.clip(clip, -1, 1) * 32767).astype("<i2").tobytes())
        return {"Lapse": ours,
                "aubio": printed_tempo(["aubio", "tempo", file.name], r"([\d.]+) bpm"),
                "SoundTouch": printed_tempo(["soundstretch", file.name, "-bpm"], r"BPM rate ([\d.]+)")}


def main(bench):
    ratios = {}
    for name, clip, tempo in cases():
        for method, estimate in estimates(clip, bench).items():
            ratios.setdefault(name, {}).setdefault(method, []).append(estimate / tempo)
    if not ratios:
        sys.exit("tempo.py: no recordings are installed")
    print("Clips within 2 % of their tempo or of its half or double, and in brackets of the tempo itself")
    for name, methods in ratios.items():
        print(f"{name} ({len(methods['Lapse'])}):")
        for method, found in methods.items():
            half, same, double = (sum(abs(ratio / factor - 1) < 0.02 for ratio in found) for factor in (0.5, 1, 2))
            print(f"  {method:10} {half + same + double:3} ({same})")


if __name__ == "__main__":
    main(sys.argv[1])
