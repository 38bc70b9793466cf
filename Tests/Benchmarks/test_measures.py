"""Checks the benchmarks' measures on sounds whose answers are known. ./run bench runs this first."""
import unittest

import numpy as np
from scipy import signal

import ear
import measures
import sounds
from sounds import CHORD_HZ, RATE, seconds


def phrase(time_ratio=1.0, semitones=0):
    time = seconds(2 * time_ratio)[:, 0]
    swell = np.sin(2 * np.pi * time / time_ratio) ** 2
    return swell * sum(np.sin(2 * np.pi * hz * 2 ** (semitones / 12) * time) for hz in (300, 1100, 4000))


class Ear(unittest.TestCase):
    def test_a_band_is_one_erb_wide(self):
        click = np.zeros(RATE)
        click[RATE // 2] = 1
        energy = 96 * ear.excitation(click, RATE, [1000], 96).sum()
        self.assertAlmostEqual(energy * RATE / 2, 132.6, delta=1)

    def test_a_true_stretch_or_shift_is_near_and_a_wrong_one_is_far(self):
        reference = ear.Reference(phrase(), RATE)
        for time_ratio, semitones in ((2, 0), (0.5, 0), (1, -12), (1.5, 7)):
            self.assertLess(reference.distance_percent(phrase(time_ratio, semitones), time_ratio, semitones), 3)
            self.assertGreater(reference.distance_percent(phrase(time_ratio, semitones + 1), time_ratio, semitones), 15)

    def test_a_delay_is_free_and_a_flutter_is_not(self):
        reference = ear.Reference(phrase(), RATE)
        self.assertLess(reference.distance_percent(np.roll(phrase(), RATE // 50)), 0.5)
        self.assertGreater(reference.distance_percent(phrase() * (1 + 0.3 * np.sin(100 * seconds(2)[:, 0]))), 5)


class Measures(unittest.TestCase):
    def test_a_mistuning_is_not_noise(self):
        chord = np.sin(2 * np.pi * CHORD_HZ * 2 ** (-13 / 1200) * seconds(2)).sum(1, keepdims=True)
        noise = sounds.hiss() * chord.std() / sounds.hiss().std() / 100
        residue_db, cents = measures.impurity(chord + noise, CHORD_HZ)
        self.assertAlmostEqual(residue_db, -40, delta=0.3)
        self.assertAlmostEqual(cents, 13, delta=0.01)

    def test_a_ramp_rises_in_four_fifths_of_its_length(self):
        time = seconds(2 * sounds.SOFT_NOTE_SECONDS)
        ramps = np.minimum(1, np.minimum(time, time[::-1]) / 0.1)
        notes = [ramps * np.sin(2 * np.pi * hz * time) for hz in sounds.SOFT_NOTES_HZ]
        self.assertAlmostEqual(measures.rise_ms(np.vstack(notes), 2), 80, delta=2)

    def test_a_click_is_crackle(self):
        note = sounds.vibrato()
        self.assertLess(measures.crackle_db(note, sounds.VIBRATO_TOP_HZ), -85)
        note[RATE] += np.abs(note).max() / 100
        self.assertAlmostEqual(measures.crackle_db(note, sounds.VIBRATO_TOP_HZ), -43, delta=5)

    def test_a_comb_filter_makes_noise_tonal(self):
        self.assertLess(measures.tonality_db(sounds.hiss()), 0.1)
        # The power's mean is 1 / (1 - g^2), and its geometric mean 1.
        ringing = signal.lfilter([1], [1, *[0] * 199, -0.7], sounds.hiss(), axis=0)
        self.assertAlmostEqual(measures.tonality_db(ringing), -10 * np.log10(1 - 0.7 ** 2), delta=0.2)

    def test_noise_has_a_kurtosis_of_three(self):
        self.assertAlmostEqual(measures.kurtosis(sounds.hiss()), 3, delta=0.1)


if __name__ == "__main__":
    unittest.main()
