"""ardour.py ARDOUR_LUA [TEXT]: exports scenes through the VST3 and the LV2 in Ardour, and measures them.

Each session is also saved, reopened and exported again. TEXT picks the scenes whose names contain it.
HOME must be a scratch folder that holds the plugins: presets and sessions are written there.
"""
import math
import struct
import subprocess
import sys
import wave
from array import array
from base64 import b64encode
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

RATE = 48000
HOME = Path.home()
LV2_URI = "https://lapse.invalid/plugins/lapse"
VST3_CLASS = "ABCDEF019182FAEB" + b"LapsLap1".hex().upper()
MOST_ERROR_MS = 1
CLIP_TEMPO = 100
FOLLOW_STATE = (f"Lapse state 1\nsource=1\nfollow_tempo=1\nclip_tempo={CLIP_TEMPO}\n"
                f"clip={HOME}/beat.wav\nend\n").encode()


@dataclass
class Scene:
    name: str
    preset: str
    bars: list  # each is (quarter notes a minute, notes, note value)
    start_seconds: float = 0

    def beats_in(self, bar):
        _, notes, value = self.bars[bar]
        return 4 * notes / value

    def sample_at(self, bar, beat=0):
        seconds = sum(self.beats_in(earlier) * 60 / self.bars[earlier][0] for earlier in range(bar))
        return round(RATE * (seconds + (beat * 60 / self.bars[bar][0] if beat else 0)))

    def every(self, step_beats):
        """The samples that lie a multiple of so many quarter notes into their bars."""
        return [self.sample_at(bar, beat) for bar in range(len(self.bars))
                for beat in range(0, math.ceil(self.beats_in(bar)), step_beats)]

    def sections(self):
        return [" ".join(map(str, (sum(map(self.beats_in, range(index))), *bar)))
                for index, bar in enumerate(self.bars) if index == 0 or bar != self.bars[index - 1]]

    @property
    def span(self):
        return round(self.start_seconds * RATE), self.sample_at(len(self.bars))


TEMPO_CHANGE = [(120, 4, 4)] * 2 + [(93, 4, 4)] * 4
SCENES = [
    Scene("a tone, an octave down", "Octave Down", [(120, 4, 4)] * 2),
    Scene("half speed in 4/4", "Half Time", [(131, 4, 4)] * 5),
    Scene("half speed in 3/4", "Half Time", [(131, 3, 4)] * 6),
    Scene("half speed in 5/4, then 7/8", "Half Time", [(140, 5, 4)] * 3 + [(140, 7, 8)] * 4),
    Scene("half speed in 3/2", "Half Time", [(160, 3, 2)] * 4),
    Scene("half speed across a tempo change", "Half Time", TEMPO_CHANGE),
    Scene("half speed from mid-bar, after a tempo change", "Half Time", TEMPO_CHANGE, start_seconds=7.5),
    Scene("a clip that follows a tempo change", "Follow", TEMPO_CHANGE),
]


def write_wav(path, samples):
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 2, RATE, 0, "NONE", ""))
        file.writeframes(struct.pack(f"<{len(samples)}h", *(round(32767 * sample) for sample in samples)))


def read_channel(path, channel=1):
    return array("f", subprocess.run(["sox", "-V1", path, "-t", "f32", "-", "remix", str(channel)],
                                     check=True, stdout=subprocess.PIPE).stdout)


def clicks(places, length):
    samples = [0.0] * length
    for place in places:
        samples[place] = 0.8
    return samples


@contextmanager
def editing_session(folder):
    tree = ElementTree.parse(folder / "lapse.ardour")
    yield tree.getroot()
    tree.write(folder / "lapse.ardour")


def new_id(session):
    free = session.get("id-counter")
    session.set("id-counter", str(int(free) + 1))
    return free


def put_following_vst3_on_track(folder):
    """Ardour 7.3 deadlocks on loading a .vstpreset into a JUCE plugin, so this goes into the session's file."""
    header = struct.Struct("<4si32sq")
    chunk = (header.pack(b"VST3", 1, VST3_CLASS.encode(), header.size + len(FOLLOW_STATE)) + FOLLOW_STATE +
             struct.pack("<4si4sqq", b"List", 1, b"Comp", header.size, len(FOLLOW_STATE)))
    with editing_session(folder) as session:
        insert = ElementTree.SubElement(session.find("Routes/Route[@name='input']"), "Processor", {
            "id": new_id(session), "name": "Lapse", "active": "1", "type": "vst3", "unique-id": VST3_CLASS})
        ElementTree.SubElement(ElementTree.SubElement(insert, "vst3"), "chunk").text = b64encode(chunk).decode()


def write_following_lv2_preset():
    # JUCE's own base 64: the length, then six bits at a time from the low end.
    digits = ".ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+"
    bits, size = int.from_bytes(FOLLOW_STATE, "little"), len(FOLLOW_STATE)
    text = f"{size}." + "".join(digits[bits >> shift & 63] for shift in range(0, 8 * size, 6))
    folder = HOME / ".lv2/follow.lv2"
    folder.mkdir()
    (folder / "manifest.ttl").write_text(f"""
        <{LV2_URI}:follow> a <http://lv2plug.in/ns/ext/presets#Preset> ;
            <http://lv2plug.in/ns/lv2core#appliesTo> <{LV2_URI}> ;
            <http://www.w3.org/2000/01/rdf-schema#label> "Follow" ;
            <http://lv2plug.in/ns/ext/state#state> [ <{LV2_URI}:StateString> "{text}" ] .
        """)


def write_export_preset(ardour):
    """Ardour comes with a format for float WAV, but no preset that uses it."""
    folder = HOME / ".config" / ardour.removesuffix("-lua") / "export"
    folder.mkdir(parents=True)
    (folder / "float.preset").write_text("""
        <ExportPreset id="6c617073-6500-4000-8000-000000000001" name="float">
          <ExportFormat id="20b4ab09-6452-4cb3-bd66-b921cdbd2942"/>
          <ExportFilename><Field name="session" enabled="0"/><Field name="timespan" enabled="1"/></ExportFilename>
        </ExportPreset>""")


def put_audio_on_track(folder, samples):
    """Ardour cannot import without its window, so the audio is written into the session's file."""
    write_wav(next(folder.glob("interchange/*/audiofiles")) / "input.wav", samples)
    with editing_session(folder) as session:
        source = new_id(session)
        superclocks = len(samples) * int(session.find("TempoMap").get("superclocks-per-second")) // RATE
        ElementTree.SubElement(session.find("Sources"), "Source", name="input.wav", type="audio", id=source,
                               flags="", channel="0", origin="")
        ElementTree.SubElement(session.find("Playlists/Playlist"), "Region", {
            "name": "input", "id": new_id(session), "type": "audio", "start": "a0", "length": f"a{superclocks}@a0",
            "channels": "1", "source-0": source, "master-source-0": source,
            "fade-in-active": "0", "fade-out-active": "0"})


def take_step(ardour, folder, product, *arguments):
    done = subprocess.run(["timeout", "120", ardour, Path(__file__).with_suffix(".lua"), folder, *map(str, arguments)],
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    # The exit status says nothing: Ardour 7.3 sometimes aborts once an export is written, even with no plugin.
    if not (folder / product).exists():
        sys.exit(f"{done.stdout}\nardour.py: the step '{arguments[0]}' failed")


def judge_tone(output):
    middle = output[RATE:2 * RATE + 1]
    hertz = sum(before < 0 <= after for before, after in zip(middle, middle[1:]))
    return abs(hertz - 500) <= 1, f"1000 Hz in, {hertz} Hz out"


def judge_clicks(scene, output):
    """At half speed, the clicks of a bar's first half come out on every second beat. A clip's are on every beat."""
    first = scene.span[0]
    # A cycle that is broken into plays from there, so judging starts at the first bar line.
    judged_from = min(sample for sample in map(scene.sample_at, range(len(scene.bars))) if sample >= first)
    due = [sample - first for sample in scene.every(1 if scene.preset == "Follow" else 2) if sample >= judged_from]
    reach, found = RATE // 20, []
    for sample in range(max(0, judged_from - first - reach), len(output) - reach):
        if abs(output[sample]) > 0.1 and (not found or sample > found[-1] + reach):
            found.append(max(range(sample, sample + reach), key=lambda near: abs(output[near])))
    if len(found) != len(due):
        return False, f"clicks are due at the samples {due}, and came at {found}"
    error_ms = max(abs(came - sample) for came, sample in zip(found, due)) * 1000 / RATE
    return error_ms <= MOST_ERROR_MS, f"{len(due)} clicks, the worst {error_ms:.2f} ms from its place"


def check(ardour, scene, plugin_format, folder):
    length, is_tone = scene.span[1], scene.preset == "Octave Down"
    take_step(ardour, folder, "lapse.ardour", "create", *scene.sections())
    if is_tone:
        put_audio_on_track(folder, [0.5 * math.sin(2 * math.pi * 1000 * sample / RATE) for sample in range(length)])
    else:
        put_audio_on_track(folder, clicks([] if scene.preset == "Follow" else scene.every(1), length))
    to_insert = (plugin_format, scene.preset)
    if to_insert == ("VST3", "Follow"):
        put_following_vst3_on_track(folder)
        to_insert = ()
    take_step(ardour, folder, "first.wav", "first", *scene.span, *to_insert)
    take_step(ardour, folder, "reopened.wav", "reopen", *scene.span)

    output = read_channel(folder / "first.wav")
    right, finding = judge_tone(output) if is_tone else judge_clicks(scene, output)
    if len(output) != length - scene.span[0]:
        right, finding = False, f"the export has {len(output)} samples, and its range {length - scene.span[0]}"
    repeats = read_channel(folder / "reopened.wav") == output
    print(f"{'ok' if right and repeats else 'FAILED':6} {plugin_format:4} {scene.name}: {finding}; "
          f"{'the same' if repeats else 'DIFFERENT'} when reopened", flush=True)
    return right and repeats


def main(ardour, text=""):
    runs = [(scene, plugin_format) for scene in SCENES if text in scene.name for plugin_format in ("VST3", "LV2")]
    if not runs:
        sys.exit(f"ardour.py: no scene's name contains '{text}'")
    write_wav(HOME / "beat.wav", clicks([0], RATE * 60 // CLIP_TEMPO))
    write_following_lv2_preset()
    write_export_preset(ardour)
    return all([check(ardour, *run, HOME / f"session-{index}") for index, run in enumerate(runs)])


if __name__ == "__main__":
    sys.exit(0 if main(*sys.argv[1:]) else 1)
