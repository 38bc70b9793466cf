"""hosts.py [TEXT]: plays a tone through the pedal in other people's LV2 hosts, and measures its pitch.

TEXT picks the hosts whose names contain it. HOME and XDG_RUNTIME_DIR must be a scratch folder, with the
bundles in its .lv2.
"""
import math
import os
import statistics
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import ardour
from ardour import HOME, RATE

HERE = Path(__file__).parent
TONE_HZ, SEMITONES, MOST_ERROR_CENTS = 440, -3, 2
TONE = [0.3 * math.sin(2 * math.pi * TONE_HZ * sample / RATE) for sample in range(4 * RATE)]
CHANNELS = {"mono": 1, "stereo": 2}


def uri(layout):
    return f"https://lapse.invalid/plugins/pedal-{layout}"


def run(*command):
    return subprocess.run(list(map(str, command)), check=True, timeout=60, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout


@contextmanager
def running(*command):
    with open(HOME / "log", "a") as log:
        process = subprocess.Popen(list(map(str, command)), stdin=subprocess.PIPE, stdout=log, stderr=log)
    try:
        yield process
    finally:
        process.terminate()
        try:
            process.communicate(timeout=10)
        except subprocess.TimeoutExpired:
            process.kill()


def once_ready(*command):
    """Repeats a command that fails until a server or its ports have appeared."""
    for _ in range(100):
        try:
            return run(*command)
        except subprocess.CalledProcessError:
            time.sleep(0.1)
    return run(*command)


def tone_file(layout):
    ardour.write_wav(HOME / "tone.wav", TONE)
    run("sox", HOME / "tone.wav", "-c", CHANNELS[layout], HOME / f"{layout}.wav")
    return HOME / f"{layout}.wav"


# Each host writes `output`, and returns the semitones that it asked for.

def in_ffmpeg(layout, output):
    escaped = uri(layout).replace(":", r"\\:")
    run("ffmpeg", "-nostdin", "-i", tone_file(layout), "-af", f"lv2=p={escaped}:c=pitch={SEMITONES}|quality=3", output)
    return SEMITONES


def in_lv2apply(layout, output):
    run("lv2apply", "-i", tone_file(layout), "-o", output, "-c", "pitch", SEMITONES, uri(layout))
    return SEMITONES


def in_lv2file(layout, output):
    run("lv2file", "-i", tone_file(layout), "-o", output, "-p", f"pitch:{SEMITONES}", uri(layout))
    return SEMITONES


def in_jalv(layout, output):
    os.environ.update(JACK_DEFAULT_SERVER="lapse-hosts", JACK_NO_START_SERVER="1", JACK_NO_AUDIO_RESERVATION="1")
    sides = [""] if layout == "mono" else ["_left", "_right"]
    with running("jackd", "--no-realtime", "--sync", "-n", "lapse-hosts", "-d", "dummy", "-r", RATE, "-p", 2048):
        run("jack_wait", "--wait", "--timeout", 20)
        with (running("jalv", "-n", "pedal", "-c", f"pitch={SEMITONES}", uri(layout)),
              running("jack_metro", "--bpm", 1, "--duration", 59000, "--frequency", TONE_HZ, "--amplitude", 0.3)):
            for side in sides:
                once_ready("jack_connect", "metro:1_bpm", f"pedal:in{side}")
            run("jack_rec", "-f", output, "-d", 4, *(f"pedal:out{side}" for side in sides))
    return SEMITONES


def in_pipewire(layout, output):
    """Runs the manual's own configuration. `layout` may also be "full", for Lapse.lv2."""
    chain = (HERE.parents[1] / "docs/pedal.md").read_text().split("```")[1]
    own_ports = "adapter.auto-port-config = { mode = dsp, position = preserve }"  # a session manager's job
    chain = chain.replace(".props = {", f".props = {{ audio.rate = {RATE}, {own_ports},")
    chain = chain.replace(uri("mono"), ardour.LV2_URI if layout == "full" else uri(layout))
    sides = ["MONO"] if layout == "mono" else ["FL", "FR"]
    chain = chain.replace("MONO", " ".join(sides))
    folder = HOME / ".config/pipewire"
    (folder / "pipewire.conf.d").mkdir(parents=True, exist_ok=True)
    (folder / "pipewire.conf.d/lapse.conf").write_text(chain)
    (folder / "pipewire.conf").write_text((HERE / "pipewire.conf").read_text())

    def stream(name):
        return "--target", 0, "--properties", f"{{ node.name = {name}, {own_ports} }}"

    tone = tone_file("mono" if layout == "mono" else "stereo")
    with running("pipewire"):
        once_ready("pw-link", "--output")
        with (running("pw-play", *stream("tone"), tone) as player,
              running("pw-record", *stream("recorder"), "--channels", len(sides), output)):
            for side in sides:
                once_ready("pw-link", f"lapse_out:capture_{side}", f"recorder:input_{side}")
            for side in sides:
                once_ready("pw-link", f"tone:output_{side}", f"lapse_in:input_{side}")
            player.wait(timeout=30)
    return 0 if layout == "full" else SEMITONES


def in_ardour(layout, output):
    lua = max(Path("/usr/bin").glob("ardour*-lua")).name
    if not (HOME / ".config" / lua.removesuffix("-lua")).exists():
        ardour.write_export_preset(lua)
    folder = HOME / f"session-{layout}"
    ardour.take_step(lua, folder, "lapse.ardour", "create", "0 120 4 4")
    ardour.put_audio_on_track(folder, TONE)
    ardour.take_step(lua, folder, "first.wav", "first", 0, len(TONE), "LV2", "Whole Step Down", uri(layout))
    run("sox", folder / "first.wav", output, "remix", 1)
    return -2


def pitch_hz(samples):
    """The median over runs of 20 cycles, which a server's dropouts do not move. None without a second of tone."""
    crossings = [index + before / (before - after) for index, (before, after) in enumerate(zip(samples, samples[1:]))
                 if before < 0 <= after and after - before > 0.005]
    if len(crossings) < TONE_HZ:
        return None
    return 20 * RATE / statistics.median(last - first for first, last in zip(crossings, crossings[20:]))


def check(host, play, layout):
    output = HOME / f"{host}-{layout}.wav"
    (HOME / "log").write_text("")
    try:
        wanted_hz = TONE_HZ * 2 ** (play(layout, output) / 12)
        channels = range(1, int(run("soxi", "-V1", "-c", output)) + 1)
        found = [pitch_hz(ardour.read_channel(output, channel)) for channel in channels]
        right = all(hz and abs(1200 * math.log2(hz / wanted_hz)) <= MOST_ERROR_CENTS for hz in found)
        finding = f"{wanted_hz:.2f} Hz due, " + " and ".join(f"{hz:.2f}" if hz else "no tone" for hz in found) + " out"
    except subprocess.SubprocessError as error:
        right, finding = False, f"{error}\n{error.output or ''}{(HOME / 'log').read_text()}"
    print(f"{'ok' if right else 'FAILED':6} {host:8} {layout:6} {finding}", flush=True)
    return right


def main(text=""):
    hosts = {"ffmpeg": in_ffmpeg, "lv2apply": in_lv2apply, "lv2file": in_lv2file, "jalv": in_jalv,
             "pipewire": in_pipewire, "ardour": in_ardour}
    runs = [(host, play, layout) for host, play in hosts.items() if text.lower() in host
            for layout in [*CHANNELS, *(["full"] if host == "pipewire" else [])]]
    if not runs:
        sys.exit(f"hosts.py: no host's name contains '{text}'")
    return all([check(*each) for each in runs])


if __name__ == "__main__":
    sys.exit(0 if main(*sys.argv[1:]) else 1)
