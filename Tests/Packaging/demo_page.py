"""demo_page.py LAPSE: the page of ./run demo is whole, needs no network, and tells the truth."""
import array
import math
import re
import shlex
import subprocess
import sys
import tempfile
import unittest
import wave
from pathlib import Path

LAPSE = Path(sys.argv.pop(1)).resolve()
DEMO = Path(__file__).resolve().parents[2] / "Resources" / "Demo"
RATE_HZ, SECONDS = 48000, 2
TONES_HZ = (100, 1000, 5000)  # the marks on each spectrogram


def run(*command, folder=None):
    return subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE).stdout


def write_tones(path):
    """Silence, and then the tones. In place of the loop, they are quick and show where a picture puts them."""
    half = RATE_HZ * SECONDS // 2
    values = [0] * half + [round(3000 * sum(math.sin(math.tau * hz * n / RATE_HZ) for hz in TONES_HZ))
                           for n in range(half)]
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 2, RATE_HZ, 0, "NONE", ""))
        file.writeframes(array.array("h", values))


class Page(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        temporary = tempfile.TemporaryDirectory(suffix=" it's #1: é")
        cls.addClassCleanup(temporary.cleanup)
        cls.folder = Path(temporary.name)
        write_tones(cls.folder / "loop.wav")
        run("bash", DEMO / "make-page.bash", LAPSE, cls.folder)
        cls.text = (cls.folder / "index.html").read_text(encoding="utf-8")
        cls.cards = dict(re.findall(r'<article [^>]*id="(.*?)">(.*?)</article>', cls.text, re.S))

    def test_uses_only_the_files_beside_it(self):
        self.assertEqual(list(self.cards), ["loop", "slowed", "dropped", "harmonised", "taps-1", "taps-5", "taps-32"])
        files = {f"{name}.{kind}" for name in self.cards for kind in ("wav", "png")}
        self.assertEqual(set(re.findall(r'(?:src|href)="(?!data:)(.*?)"', self.text)), files)
        self.assertEqual({file.name for file in self.folder.iterdir()}, files | {"index.html"})
        self.assertNotRegex(self.text, r"url\(|@import|@include|@snr|fetch\(")

    def test_each_command_makes_its_sound(self):
        for name, card in list(self.cards.items())[1:]:
            _, *words = shlex.split(re.sub("<.*?>", "", re.search("<code>(.*)</code>", card)[1]))
            sound = self.folder / f"{name}.wav"
            played = sound.read_bytes()
            sound.unlink()
            run(LAPSE, *words, "--quiet", folder=self.folder)
            self.assertTrue(sound.read_bytes() == played, name)

    def test_more_taps_show_a_higher_snr(self):
        one, five, many = map(float, re.findall(r"SNR ([-\d.]+) dB", self.text))
        self.assertTrue(one < five < 30 < many, (one, five, many))

    def test_a_picture_agrees_with_its_marks_and_its_playhead(self):
        picture = self.folder / "loop.png"
        width = int.from_bytes(picture.read_bytes()[16:20], "big")
        pixels = run("ffmpeg", "-v", "error", "-i", f"file:{picture}", "-pix_fmt", "gray", "-f", "rawvideo", "-")
        rows = [pixels[start:start + width] for start in range(0, len(pixels), width)][::-1]
        marks = [float(percent) / 100 for percent in re.findall(r"bottom: ([\d.]+)%", self.text)]
        self.assertEqual(len(marks), len(TONES_HZ))
        for mark in marks:
            near = range(round((mark - 0.08) * len(rows)), round((mark + 0.08) * len(rows)))
            brightest = max(near, key=lambda row: rows[row][width * 3 // 4])
            self.assertAlmostEqual(brightest / len(rows), mark, delta=0.015)
        # The tones' sudden start is a click, which shows between them.
        between = rows[len(rows) // 3][:width * 3 // 4]
        self.assertAlmostEqual(between.index(max(between)), width / 2, delta=1.5)


unittest.main()
