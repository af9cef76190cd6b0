"""This module finds the dates at which an outlier can be the best of its kind, by a few FFTs for all dates.

An AO, a TC and an LS are each a step that decays at some rate: 0, the TC's own, and 1. Away from the ends, the
coordinates of one that starts at t are a wave, Re(amplitude · exp(−iωt)), plus two fixed vectors with weights that
depend on t: one for the anchor, and one for what is left of the step at the end of the series.
"""

import numpy as np
from numpy.typing import NDArray

from seasadj.engines.siml.bands import Bands
from seasadj.engines.siml.regression import BandRegression
from seasadj.engines.siml.transform import anchor_weights, rotate
from seasadj.numerics.recursion_kernel import divided
from seasadj.timeseries import Floats

Mask = NDArray[np.bool_]
_ROUNDING = 1e-11  # the scan's error in a sum of squares, as a share of its terms
_SPANNED = 1e-15  # the band's regression may reject an outlier that has less than this share left
_TIE = 1e-6


class Scan:
    """A Scan judges the steps that decay at `rate`, at the `inner` rows, which the padding does not repeat."""

    def __init__(self, bands: Bands, rate: float) -> None:
        length = bands.length
        self.inner = np.arange(bands.seasonal_period + 1, bands.count - bands.seasonal_period - 1)
        self.times = self.inner + bands.padding
        angles = np.pi * (2 * np.arange(length) + 1) / (2 * length + 1)
        lag = np.exp(-1j * angles)
        phase = -np.exp(1j * angles * (length + 0.5)) if bands.backward else np.exp(-0.5j * angles)
        self.amplitudes = 2 / np.sqrt(2 * length + 1) * phase * (1 - lag) / (1 - rate * lag)

        first, last = np.eye(1, length)[0], self.inner[-1]
        start, end = anchor_weights(length, bands.trend_size)
        first_difference = first[::-1] - end if bands.backward else first - start
        anchor = divided(first_difference[::-1], np.array([1.0, -rate]))[::-1][self.times]
        step = np.concatenate([np.zeros(last), rate ** np.arange(bands.count - last)])
        wave = (self.amplitudes * np.exp(-1j * angles * self.times[-1])).real
        self.vectors = np.array([rotate(first), bands.analyse(step)[0] - wave])
        self.vectors[1] -= anchor[-1] * self.vectors[0]
        self.weights = np.array([anchor, rate ** (last - self.inner)])

    def shortlist(self, band: BandRegression, allowed: Mask) -> Mask:
        """Return the allowed rows, less those that are sure to lower the AIC by less than another."""
        fitted = np.zeros((band.vectors.shape[1] + 1, len(band.rows)))
        fitted[:, band.rows] = np.vstack([band.residuals, band.vectors.T])
        products, squares = self._products(fitted), self._squares(band.rows)
        left = squares - (products[1:] ** 2).sum(axis=0)
        powers = np.abs(self.amplitudes) ** 2
        doubt = _ROUNDING * (squares + powers[band.rows].sum()) + _SPANNED * powers.sum()
        sure = allowed[self.inner] & (left > doubt)
        least, most = (products[0, sure] ** 2 / (left + sign * doubt)[sure] for sign in (1, -1))
        kept = allowed.copy()
        kept[self.inner[sure]] = most >= (1 - _TIE) * least.max(initial=0.0)
        return kept

    def _products(self, others: Floats) -> Floats:
        """Return the product of each row of `others` with the coordinates of each inner step."""
        return _waves(others * self.amplitudes, self.times) + others @ self.vectors.T @ self.weights

    def _squares(self, rows: Mask) -> Floats:
        """Return the sum of squares of each inner step's coordinates in these rows."""
        amplitudes, vectors = self.amplitudes * rows, self.vectors * rows
        waves = (np.vdot(amplitudes, amplitudes).real + _waves(amplitudes**2, 2 * self.times)) / 2
        mixed = 2 * _waves(vectors * amplitudes, self.times) + vectors @ vectors.T @ self.weights
        squares: Floats = waves + (self.weights * mixed).sum(axis=0)
        return squares


def _waves(amplitudes: NDArray[np.complex128], times: NDArray[np.int64]) -> Floats:
    """Return the sum over the coordinates of Re(amplitude · exp(−iωt)), at each of these times."""
    size = 2 * amplitudes.shape[-1] + 1
    sums: Floats = (np.fft.fft(amplitudes, size)[..., times] * np.exp(-1j * np.pi / size * times)).real
    return sums
