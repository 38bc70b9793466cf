"""What the stretchers are given: synthetic sounds, and excerpts of recordings. Each has a column per channel."""
import sys
from pathlib import Path

import numpy as np
import soundfile

import ear

RATE = 48000
CHORD_HZ = np.array([61.7, 123.5, 185.0, 246.9, 293.7, 370.0, 493.9, 587.3, 740.0, 1108.7])
HIT_SECONDS = np.array([0.61, 0.93, 1.42, 1.70, 2.19, 2.55])
BASS_HZ = (43.7, 65.4, 49.0, 98.0, 58.3, 43.7, 73.4)
VIBRATO_TOP_HZ = 16 * 262 * 1.03
SOFT_NOTES_HZ = (261.6, 392.0, 277.2, 415.3, 293.7, 440.0, 311.1, 466.2)
SOFT_NOTE_SECONDS = 0.45

# The pitch, and the first three formants.
VOWELS_HZ = ((104, 730, 1090, 2440), (131, 300, 2200, 2950), (165, 570, 840, 2410), (196, 530, 1840, 2480),
             (247, 850, 1220, 2810), (294, 470, 1160, 2680), (349, 610, 2330, 2990), (415, 760, 1400, 2780))


def seconds(length=3.2):
    return np.arange(round(length * RATE))[:, None] / RATE


def hiss():
    return np.random.default_rng(5).normal(0, 0.08, (2 * RATE, 1))


def chord():
    return 0.04 * np.sin(2 * np.pi * CHORD_HZ * seconds() + np.arange(len(CHORD_HZ)) ** 2).sum(1, keepdims=True)


def hits_over_chord():
    audio, random = 0.6 * chord(), np.random.default_rng(11)
    decay = 0.15 * np.exp(-np.arange(4000) / (0.008 * RATE))
    for start in np.round(HIT_SECONDS * RATE).astype(int):
        audio[start:start + len(decay), 0] += decay * random.standard_normal(len(decay))
    return audio


def vibrato(ratio=1.0):
    """A note with vibrato, as it would be if sung `ratio` times as slowly."""
    turns = np.cumsum(262 * (1 + 0.03 * np.sin(2 * np.pi * 6 * seconds(3.2 * ratio) / ratio)), axis=0) / RATE
    harmonics = np.arange(1, 17)
    return (0.12 * np.sin(2 * np.pi * turns * harmonics) / harmonics).sum(1, keepdims=True)


def bass_line(ratio=1.0):
    """Plucked notes of 0.4 s, as they would be if played `ratio` times as high."""
    time, harmonics = seconds(0.4), np.arange(1, 25)
    loudness = 0.15 / harmonics ** 1.3 * np.exp(-time * (2 + harmonics / 3)) * np.minimum(1, (0.4 - time) / 0.05)
    return np.vstack([(loudness * np.sin(2 * np.pi * ratio * hz * harmonics * time)).sum(1, keepdims=True)
                      for hz in BASS_HZ])


def soft_notes():
    """A legato piano: dull notes with no click, each swelling for 10 ms while the one before rings on."""
    step, time, harmonics = round(SOFT_NOTE_SECONDS * RATE), seconds(1.5 * SOFT_NOTE_SECONDS), np.arange(1, 4)
    shape = np.sin(np.pi / 2 * np.minimum(1, time / 0.01)) ** 2 * np.minimum(1, time[::-1] / 0.05)
    loudness = 0.15 / harmonics ** 2 * np.exp(-0.7 * harmonics * time) * shape
    audio = np.random.default_rng(3).normal(0, 0.001, ((len(SOFT_NOTES_HZ) + 1) * step, 1))
    for index, hz in enumerate(SOFT_NOTES_HZ):
        audio[index * step:][:len(time), 0] += (loudness * np.sin(2 * np.pi * hz * harmonics * time)).sum(1)
    return audio


FLAM_STARTS = (9000, 9900)
CLICK_SPACING = 7000


def flam():
    audio, decay = np.zeros((RATE // 2, 1)), np.exp(-np.arange(2000)[:, None] / 110)
    for start in FLAM_STARTS:
        audio[start:start + len(decay)] += decay * np.random.default_rng(start).normal(0, 0.2, decay.shape)
    return audio


def sweep():
    time = seconds(1.25)
    return 0.3 * np.sin(2 * np.pi * time * (400 + 4000 * time))


def clicks():
    return 0.5 * (np.arange(6 * CLICK_SPACING)[:, None] % CLICK_SPACING == CLICK_SPACING // 2)


def cut_off_notes():
    """Each swells, and stops dead."""
    time = seconds(0.5)
    return np.concatenate([0.3 * np.sin(2 * np.pi * hz * time) * np.exp((time - 0.4) / 0.08) * (time < 0.4)
                           for hz in (47, 61, 93, 151, 318, 777)])


def pulses():
    """The excitation of a low voice whose pitch wanders."""
    time = seconds(2)
    turns = np.cumsum(120 + 15 * np.sin(2 * np.pi * 1.3 * time) + 5 * np.sin(2 * np.pi * 4.7 * time), axis=0) / RATE
    return 0.01 * np.cos(2 * np.pi * turns * np.arange(1, 33)).sum(1, keepdims=True)


def vowels(ratio=1.0):
    """Equally loud vowels of 0.4 s, as they would be if the same mouth sang them `ratio` times as high."""
    time, notes = seconds(0.4), []
    for pitch_hz, *formants_hz in VOWELS_HZ:
        harmonics = np.arange(1, 7000 / (pitch_hz * ratio))
        wavering_hz = pitch_hz * ratio * (1 + 0.015 * np.sin(2 * np.pi * 5 * time))
        hz = wavering_hz * harmonics
        gains = 1 / np.hypot(200, hz)
        for centre, width in zip((*formants_hz, 3600, 4600), (90, 110, 160, 250, 300)):
            gains /= np.hypot(1 - (hz / centre) ** 2, hz * width / centre ** 2)
        note = (gains * np.sin(2 * np.pi * np.cumsum(hz, axis=0) / RATE + harmonics ** 2)).sum(1, keepdims=True)
        notes.append(0.05 * note / note.std() * np.minimum(1, np.minimum(time, 0.4 - time) / 0.04))
    return np.vstack(notes)


class Recording:
    """The middle of a file. It is taken for a voice if its name says so."""

    def __init__(self, path, most_seconds=6):
        try:
            audio, self.rate = soundfile.read(path, always_2d=True)
        except RuntimeError as error:
            sys.exit(str(error))
        audio = audio[max(0, len(audio) - most_seconds * self.rate) // 2:][:most_seconds * self.rate]
        if len(audio) < 2 * self.rate or not audio.mean(1).any():
            sys.exit(f"{path} is shorter than 2 seconds, or its middle is silent in mono")
        self.audio = 0.35 * audio / np.abs(audio).max()
        self.mono = self.audio.mean(1, keepdims=True)
        self.heard = ear.Reference(self.mono[:, 0], self.rate)
        self.is_voice = any(word in Path(path).name.lower() for word in ("speech", "voice"))
