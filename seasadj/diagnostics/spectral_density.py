"""This module estimates the spectrum of any array. Frequencies are in cycles per observation.

The estimates are scaled as Census scales them: white noise has its variance at every frequency.
"""

from typing import NamedTuple

import numpy as np

from seasadj.numerics.correlation_kernel import autocovariances, autoregression, squared_gain
from seasadj.timeseries import Floats

# Census's AR fit stops when the innovations are less than this share of the variance.
_PERFECT_FIT = 1e-5


class Frequencies(NamedTuple):
    """A Frequencies holds frequencies with their cosines and sines, which many spectra can share."""

    cycles: Floats
    cosines: Floats
    sines: Floats

    @staticmethod
    def of(cycles: Floats) -> "Frequencies":
        return Frequencies(cycles, np.cos(2 * np.pi * cycles), np.sin(2 * np.pi * cycles))


def ar_spectrum(values: Floats, frequencies: Frequencies, order: int = 30) -> Floats:
    """Return the spectrum σ² / |φ(e^(2πif))|² of the Yule–Walker autoregression of this order."""
    covariances = autocovariances(values, min(order, len(values) - 1))
    polynomial, _, variance = autoregression(covariances, _PERFECT_FIT)
    return variance / squared_gain(polynomial, frequencies.cosines, frequencies.sines)


def periodogram(values: Floats, frequencies: Frequencies) -> Floats:
    """Return the periodogram |Σ x(t)·e^(2πift)|² / T, with the mean left in as Census leaves it."""
    return squared_gain(np.ascontiguousarray(values), frequencies.cosines, frequencies.sines) / len(values)


def triangular_spectrum(values: Floats, frequencies: Frequencies) -> Floats:
    """Return the periodogram about the mean, averaged with triangular weights over 0.75·√T ordinates.

    The number of ordinates is rounded to an odd one, and they lie 1/T apart (Higo and Nakada 1998).
    """
    half_width = int(0.75 * np.sqrt(len(values)) / 2)
    steps = np.arange(-half_width, half_width + 1)
    weights = (half_width + 1 - np.abs(steps)) / (half_width + 1) ** 2
    neighbours = np.add.outer(steps / len(values), frequencies.cycles)
    ordinates = periodogram(values - values.mean(), Frequencies.of(neighbours.ravel()))
    smoothed: Floats = (weights[:, np.newaxis] * ordinates.reshape(neighbours.shape)).sum(axis=0)
    return smoothed


def tukey_spectrum(values: Floats, lags: int) -> Floats:
    """Return the Blackman–Tukey estimate with the Tukey–Hanning window of so many lags, at the frequencies k / lags.

    As in Census, the mean is left in, and at frequency zero each lag counts on one side only. It can be negative.
    """
    steps = np.arange(lags + 1)
    products = np.correlate(np.pad(values, (0, lags)), values, "valid") / len(values)
    weighted = products * (1 + np.cos(np.pi * steps / lags)) / 2
    power: Floats = 2 * np.cos(2 * np.pi * np.outer(steps[: lags // 2 + 1], steps) / lags) @ weighted - weighted[0]
    power[0] = weighted.sum()
    return power
