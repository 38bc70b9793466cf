"""consumer.py LIBRARY: uses an installed Lapse through ctypes."""
import math
import sys
import unittest
from ctypes import CDLL, POINTER, byref, c_char_p, c_double, c_float, c_int, c_int64, c_void_p

RATE_HZ, BALANCED, SPEED, PITCH_SEMITONES, ERROR_SETTINGS, ERROR_RANGE = 48000, 1, 0, 1, -2, -6
Channels = POINTER(POINTER(c_float))

lapse = CDLL(sys.argv.pop(1))
for name, result, arguments in [
    ("last_error", c_char_p, []),
    ("status_text", c_char_p, [c_int]),
    ("stretcher_create", c_int, [POINTER(c_void_p), c_double, c_int, c_int]),
    ("stretcher_destroy", None, [c_void_p]),
    ("stretcher_set", c_int, [c_void_p, c_int, c_double]),
    ("stretcher_input_samples_for", c_int64, [c_void_p, c_int64]),
    ("stretcher_process", c_int64, [c_void_p, Channels, c_int64, Channels, c_int64]),
]:
    function = getattr(lapse, "lapse_" + name)
    function.restype, function.argtypes = result, arguments


def channels(*arrays):
    return (POINTER(c_float) * len(arrays))(*arrays)


def frequency_hz(values):
    crossings = [n + a / (a - b) for n, (a, b) in enumerate(zip(values, values[1:])) if a < 0 <= b]
    return RATE_HZ * (len(crossings) - 1) / (crossings[-1] - crossings[0])


class Stretcher(unittest.TestCase):
    def test_slows_and_shifts_each_channel(self):
        stretcher = c_void_p()
        self.assertEqual(lapse.lapse_stretcher_create(byref(stretcher), RATE_HZ, 2, BALANCED), 0)
        self.addCleanup(lapse.lapse_stretcher_destroy, stretcher)
        self.assertEqual(lapse.lapse_stretcher_set(stretcher, SPEED, 0.75), 0)
        self.assertEqual(lapse.lapse_stretcher_set(stretcher, PITCH_SEMITONES, 12), 0)
        self.assertEqual(lapse.lapse_stretcher_set(stretcher, SPEED, math.nan), ERROR_RANGE)
        needed = lapse.lapse_stretcher_input_samples_for(stretcher, 32000)
        self.assertEqual(needed, 24000)

        tones = [(c_float * needed)(*(math.sin(math.tau * hz * n / RATE_HZ) for n in range(needed)))
                 for hz in (440, 1000)]
        outputs = [(c_float * 32000)() for _ in tones]
        played = lapse.lapse_stretcher_process(stretcher, channels(*tones), needed, channels(*outputs), 32000)
        self.assertEqual(played, 32000)
        self.assertAlmostEqual(frequency_hz(outputs[0][16000:]), 880, delta=0.1)
        self.assertAlmostEqual(frequency_hz(outputs[1][16000:]), 2000, delta=0.1)

    def test_names_the_cause_of_a_failure(self):
        stretcher = c_void_p(1)
        self.assertEqual(lapse.lapse_stretcher_create(byref(stretcher), 100, 2, BALANCED), ERROR_SETTINGS)
        self.assertIsNone(stretcher.value)
        self.assertRegex(lapse.lapse_last_error(), b"sample rate.*not 100")
        self.assertIn(b"settings", lapse.lapse_status_text(ERROR_SETTINGS))


unittest.main()
