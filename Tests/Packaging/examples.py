"""examples.py FOLDER [TEST...]: checks what the programs of docs/examples, built in FOLDER, put out."""
import array
import math
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

FOLDER = Path(sys.argv.pop(1)).resolve()
RATE_HZ, TONE_HZ = 48000, 440
TONE_START, SAMPLES = 12000, 36005  # not a whole number of blocks


def frequency_hz(values):
    crossings = [n + a / (a - b) for n, (a, b) in enumerate(zip(values, values[1:])) if a < 0 <= b]
    return RATE_HZ * (len(crossings) - 1) / (crossings[-1] - crossings[0])


class FileExample(unittest.TestCase):
    """Runs `program` on silence that is followed by a tone."""
    program = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.input, self.output = Path(folder.name, "in.raw"), Path(folder.name, "out.raw")
        tone = (0.5 * math.sin(math.tau * TONE_HZ * n / RATE_HZ) for n in range(SAMPLES - TONE_START))
        self.input.write_bytes(array.array("f", [0] * TONE_START + [*tone]))

    def run_with(self, value, output=None):
        return subprocess.run([FOLDER / self.program, self.input, output or self.output, str(value)],
                              capture_output=True, text=True, timeout=120)

    def check_tone(self, value, samples, start, hz):
        done = self.run_with(value)
        self.assertEqual(done.returncode, 0, done.stderr)
        output = array.array("f", self.output.read_bytes())
        self.assertAlmostEqual(len(output), samples, delta=0.99)
        self.assertAlmostEqual(next(n for n, x in enumerate(output) if abs(x) > 0.1), start, delta=RATE_HZ / 500)
        middle = output[(2 * start + len(output)) // 3:(start + 2 * len(output)) // 3]
        self.assertAlmostEqual(1200 * math.log2(frequency_hz(middle) / hz), 0, delta=1)
        self.assertAlmostEqual(max(middle), 0.5, delta=0.05)
        return done.stdout

    def check_refusals(self, *values):
        for value in ("", "1x", "nan", *values):
            self.assertIn(f"{value}: not a number", self.run_with(value).stderr)
        self.assertIn("is the input", self.run_with(1, self.input).stderr)
        self.assertEqual(self.input.stat().st_size, 4 * SAMPLES)
        self.input.unlink()
        done = self.run_with(1)
        self.assertEqual((done.returncode, done.stderr), (1, f"{self.input}: cannot be read\n"))
        self.assertFalse(self.output.exists())


class Shift(FileExample):
    program = "shift"

    def test_shifts_at_the_latency_that_it_states(self):
        for semitones in (-5, 7):
            self.assertIn(" 480 samples late",
                          self.check_tone(semitones, SAMPLES, TONE_START + 480, TONE_HZ * 2 ** (semitones / 12)))

    def test_names_bad_input(self):
        self.check_refusals(25)


class Stretch(FileExample):
    program = "stretch"

    def test_changes_the_length_and_not_the_pitch(self):
        for speed in (0.8, 2):
            self.check_tone(speed, SAMPLES / speed, round(TONE_START / speed), TONE_HZ)

    def test_has_room_for_the_highest_speed(self):
        self.assertEqual(self.run_with(10).returncode, 0)
        self.assertAlmostEqual(self.output.stat().st_size / 4, SAMPLES / 10, delta=0.99)

    def test_names_bad_input(self):
        self.check_refusals(0, 11)


class Convert(unittest.TestCase):
    def test_reaches_each_target(self):
        lines = subprocess.run([FOLDER / "convert"], check=True, capture_output=True, text=True).stdout.splitlines()
        rows = [[*map(float, re.findall(r"-?[\d.]+", line))] for line in lines]
        self.assertEqual([row[0] for row in rows], [40, 60, 80])
        self.assertLessEqual(rows[1][1], 20)  # the paper's taps for 60 dB
        for target_db, _, predicted_db, measured_db in rows:
            self.assertGreaterEqual(predicted_db, target_db)
            self.assertAlmostEqual(measured_db, predicted_db, delta=1.5)  # one frame of noise


unittest.main()
