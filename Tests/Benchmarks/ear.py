"""A model of the ear, and the distance between what it makes of two sounds.

1. Gammatone filters of order 4, each 1.019 ERB wide (Holdsworth, Nimmo-Smith, Patterson and Rice, 1988,
   "Implementing a gammatone filter bank"), on the ERB scale of Glasberg and Moore (1990, Hearing Research 47).
2. Each band's power under a window of 8 ms equivalent rectangular duration ("The shape of the ear's temporal
   window", Moore, Glasberg, Plack and Biswas, 1988). Theirs is asymmetric, and this is a Hann window.
3. Specific loudness, (E + A)^0.2 - A^0.2 (Moore, Glasberg and Baer, 1997, J. Audio Eng. Soc. 45).

4. Beside that, adaptation after Dau, Püschel and Kohlrausch (1996, J. Acoust. Soc. Am. 99): quick changes pass
   linearly and steady levels by the power 1/32, and then a low-pass filter of 20 ms follows. One forward stage of
   50 ms stands for their five feedback loops.

It leaves out the outer ear, the filters' change with level, fine structure and the second ear.
"""
import numpy as np
from scipy import fft, ndimage, signal

LOWEST_HZ, HIGHEST_HZ = 50, 14000
BANDS_PER_ERB = 1.5
WINDOW_SECONDS = 0.016
LOUDNESS_EXPONENT = 0.2
ADAPTED_EXPONENT = 1 / 32
ADAPTATION_SECONDS, MODULATION_SECONDS = 0.05, 0.02
THRESHOLD_DB = -55  # A, against the mean power of the whole reference
BLOCK_SECONDS = 0.002
MARGIN_SECONDS = 0.2  # left out at each end
MOST_DELAY_SECONDS = 0.03  # nobody hears a constant delay


def centres_hz(highest_hz):
    low, high = 21.4 * np.log10(1 + 0.00437 * np.array([LOWEST_HZ, highest_hz]))
    return (10 ** (np.arange(low, high, 1 / BANDS_PER_ERB) / 21.4) - 1) / 0.00437


def excitation(samples, rate_hz, bands_hz, block_samples):
    """The power of each band, in rows, over each block. The filters have zero phase, so no band is late."""
    blocks = fft.next_fast_len(int(len(samples) + MARGIN_SECONDS * rate_hz) // block_samples + 1)
    spectrum = fft.rfft(samples.astype(np.float32), blocks * block_samples, norm="forward")
    hz = fft.rfftfreq(blocks * block_samples, 1 / rate_hz).astype(np.float32)
    rows = []
    for centre in map(float, bands_hz):
        width = 1.019 * 24.7 * (1 + 0.00437 * centre)
        # Five widths away the filter is 57 dB down. The bins within them give the envelope at a low rate.
        bins = slice(*np.searchsorted(hz, np.float32([centre - 5 * width, centre + 5 * width])))
        band = spectrum[bins] / np.square(1 + np.square((hz[bins] - centre) / width))
        envelope = fft.ifft(band, blocks * fft.next_fast_len(len(band) // blocks + 1), norm="forward")
        rows.append(2 * np.square(np.abs(envelope)).reshape(blocks, -1).mean(1))
    return np.array(rows)


def low_passed(values, time_blocks):
    memory = np.float32(np.exp(-1 / time_blocks))
    return signal.lfilter(np.float32([1 - memory]), np.float32([1, -memory]), values)


def patterns(powers, threshold, blocks_per_second):
    """The specific loudness and the adapted response, both zero in silence."""
    window_blocks = WINDOW_SECONDS * blocks_per_second
    offsets = np.arange(-(window_blocks // 2), window_blocks // 2 + 1)
    window = np.cos(np.pi * offsets / window_blocks) ** 2
    level = 1 + ndimage.convolve1d(powers, window / window.sum()) / threshold
    amplitude = np.sqrt(level)
    recent = 1 + low_passed(amplitude - 1, ADAPTATION_SECONDS * blocks_per_second)
    adapted = amplitude / recent ** (1 - ADAPTED_EXPONENT) - 1
    return level ** LOUDNESS_EXPONENT - 1, low_passed(adapted, MODULATION_SECONDS * blocks_per_second)


class Reference:
    """A mono sound that others are compared with. It keeps what it has analysed."""

    def __init__(self, samples, rate_hz):
        self.samples, self.rate_hz, self.excitations = samples, rate_hz, {}
        self.block_samples = fft.next_fast_len(round(BLOCK_SECONDS * rate_hz), real=True)
        self.threshold = float(10 ** (THRESHOLD_DB / 10) * np.mean(samples ** 2))

    def distance_percent(self, result, time_ratio=1.0, semitones=0):
        """The patterns' mean relative error, each as a root mean square, at the best delay.

        `result` should be the reference, `time_ratio` times as long and higher by `semitones`. So the reference
        is heard as if its sample rate were higher, and its moments are mapped to the result's.
        """
        pitch_ratio = 2 ** (semitones / 12)
        bands_hz = centres_hz(min(HIGHEST_HZ, 0.45 * self.rate_hz * min(1, pitch_ratio)))
        if semitones not in self.excitations:
            self.excitations[semitones] = excitation(self.samples, self.rate_hz * pitch_ratio, bands_hz,
                                                     self.block_samples)
        blocks_per_second = self.rate_hz / self.block_samples

        # Time constants span the same stretch of the music in both. The shorter sound has the ear's own.
        pace = blocks_per_second / min(1, time_ratio)
        wanted = patterns(self.excitations[semitones], self.threshold, pace)
        heard = patterns(excitation(result, self.rate_hz, bands_hz, self.block_samples), self.threshold,
                         pace * time_ratio)

        margin, most_delay = (round(seconds * blocks_per_second) for seconds in (MARGIN_SECONDS, MOST_DELAY_SECONDS))
        blocks = np.arange(margin, len(result) // self.block_samples - margin, 2)
        before, share = np.divmod((blocks + 0.5) / time_ratio - 0.5, 1)
        before, share = before.astype(int), share.astype(np.float32)

        def errors(wanted, heard):
            wanted, heard = wanted.T, np.ascontiguousarray(heard.T)
            mapped = wanted[before] + share[:, None] * (wanted[before + 1] - wanted[before])
            return [np.linalg.norm(heard[blocks + delay] - mapped) / np.linalg.norm(mapped)
                    for delay in range(-most_delay, most_delay + 1)]

        return 100 * np.mean(list(map(errors, wanted, heard)), axis=0).min()
