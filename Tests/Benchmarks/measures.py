"""Measures of one stretcher's output. docs/measurements.md defines them, and ear.py has the model of the ear."""
import numpy as np
from scipy import optimize, signal

from sounds import HIT_SECONDS, RATE, SOFT_NOTE_SECONDS, SOFT_NOTES_HZ, seconds


def decibels(error, whole):
    return 10 * np.log10(max(np.sum(np.abs(error) ** 2) / np.sum(np.abs(whole) ** 2), 1e-7))


def treble(audio, edge_hz):
    """90 dB down below `edge_hz`."""
    return signal.sosfilt(signal.cheby2(8, 90, edge_hz, "high", fs=RATE, output="sos"), audio[:, 0])


def impurity(audio, partials_hz):
    """What steady sines leave unexplained in dB, once tuned together, and how far they were tuned in cents."""
    piece, time = audio[len(audio) // 2 - RATE // 4:][:RATE // 2, 0], seconds(0.5)

    def residue(cents):
        radians = 2 * np.pi * partials_hz * 2 ** (cents / 1200) * time
        waves = np.hstack([np.cos(radians), np.sin(radians)])
        return piece - waves @ np.linalg.solve(waves.T @ waves, waves.T @ piece)

    # The residue has many local minima, so the spectrum gives the first guess.
    size, trials_cents = 1 << 19, np.arange(-100, 100, 0.25)
    bins = np.round(partials_hz * 2 ** (trials_cents[:, None] / 1200) * size / RATE).astype(int)
    guess = trials_cents[np.square(np.abs(np.fft.rfft(piece, size)[bins])).sum(1).argmax()]
    cents = optimize.minimize_scalar(lambda each: np.square(residue(each)).sum(), bounds=(guess - 1, guess + 1),
                                     method="bounded", options={"xatol": 1e-3}).x
    return decibels(residue(cents), piece), abs(cents)


def spectral_distance(wanted, result, rate, ratio=1.0):
    """Between magnitudes to the power 0.6, under 20, 40 and 80 ms windows, at mapped moments."""
    moments = np.arange(0.3 * rate, len(wanted) - 0.3 * rate, 0.017 * rate)

    def loudness(audio, centres, size):
        rows = np.round(centres).astype(int)[:, None] + np.arange(size) - size // 2
        return np.abs(np.fft.rfft(audio[rows] * np.hanning(size)[:, None], axis=1)) ** 0.6

    distances = []
    for size in (round(rate * length) for length in (0.02, 0.04, 0.08)):
        reference = loudness(wanted, moments, size)
        distances.append(decibels(loudness(result, moments * ratio, size) - reference, reference))
    return np.mean(distances)


def attacks(audio, ratio):
    """Yields each hit's pre-echo in dB and its distance from its due time in ms."""
    high, per_ms = treble(audio, 1800), RATE // 1000
    for due in np.round(HIT_SECONDS * ratio * RATE).astype(int):
        around = np.abs(high[due - 50 * per_ms:due + 50 * per_ms])
        start = due - 50 * per_ms + np.flatnonzero(around > around.max() / 2)[0]
        split = start - 2 * per_ms
        yield decibels(high[split - 30 * per_ms:split], high[split:split + 30 * per_ms]), abs(start - due) / per_ms


def rise_ms(audio, ratio):
    """The mean time in which a soft note's fundamental rises from 10 to 90 % of its peak."""
    rises, reach = [], round(0.15 * RATE)
    window = np.hanning(round(0.02 * RATE))  # shuts out the note before, which is over 100 Hz away
    for index, hz in enumerate(SOFT_NOTES_HZ[1:], 1):
        due = round(index * SOFT_NOTE_SECONDS * ratio * RATE)
        piece = audio[due - reach:due + reach, 0]
        level = np.abs(signal.fftconvolve(piece * np.exp(2j * np.pi * hz * seconds(0.3)[:, 0]), window, "valid"))
        rises.append(np.argmax(level > 0.9 * level.max()) - np.argmax(level > 0.1 * level.max()))
    return 1000 * np.mean(rises) / RATE


def crackle_db(audio, top_hz):
    """The highest peak well above a sound's top partial, against the sound's own."""
    middle = slice(RATE // 2, -RATE // 2)
    return 20 * np.log10(np.abs(treble(audio, 1.2 * top_hz)[middle]).max() / np.abs(audio[middle]).max())


def tonality_db(audio):
    """How far the spectral flatness of each 170 ms is from white noise's, which is e^-gamma."""
    hz, _, power = signal.spectrogram(audio[RATE // 4:-RATE // 4, 0], RATE, "hann", 8192, 4096)
    power = power[(hz > 200) & (hz < 12000)]
    return 10 / np.log(10) * abs(np.mean(np.log(power / power.mean(0))) + np.euler_gamma)


def kurtosis(audio):
    """The mean over pieces of 30 ms: high for pulses, and 3 for noise."""
    size = round(0.03 * RATE)
    squares = audio[:len(audio) // size * size, 0].reshape(-1, size)[5:-5] ** 2
    return np.mean((squares ** 2).mean(1) / squares.mean(1) ** 2)


def stereo_image(audio, rate):
    """The complex coherence of left and right in half-octave bands from 125 Hz."""
    hz, cross = signal.csd(audio[:, 0], audio[:, 1], rate, nperseg=4096, noverlap=3072)
    left, right = signal.welch(audio.T, rate, nperseg=4096, noverlap=3072)[1]
    edges = np.searchsorted(hz, 125 * 2 ** (np.arange(13) / 2))
    cross, left, right = (np.add.reduceat(values, edges[edges < len(hz)])[:-1] for values in (cross, left, right))
    return cross / np.sqrt(left * right)
