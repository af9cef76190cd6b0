"""This module splits the airline model of one period into a trend, a seasonal and an irregular, and estimates them.

The split is canonical (Hillmer and Tiao 1982): the trend and the seasonal give all the white noise that they can to
the irregular. Spectra are in units of the shocks' variance, and x stands for |1 − B|².
"""

from typing import NamedTuple

import numpy as np

from seasadj.numerics.recursion_kernel import divided
from seasadj.regarima.fractional.filters_kernel import filtered
from seasadj.regarima.fractional.likelihood import FractionalFit
from seasadj.regarima.fractional.model import DIFFERENCE, lag_factor, product, seasonal_sum
from seasadj.timeseries import Floats

_X = np.array([-1.0, 2.0, -1.0])
_SECOND_DIFFERENCE = [DIFFERENCE, DIFFERENCE]
_POINTS_PER_HARMONIC = 32  # at which the seasonal's spectrum is searched for its lowest value
_REFINEMENTS = 5
_POLE = 1e-9  # a denominator that is zero but for rounding


class Canonical(NamedTuple):
    """A Canonical holds the autocovariances of the differenced components, from the most negative lag on."""

    period: float
    trend: Floats  # of its second differences
    seasonal: Floats  # of its sums over a period
    irregular: float  # negative if the model has no such split


class Extracted(NamedTuple):
    """Extracted holds the expected components, given the whole sample."""

    trend: Floats
    seasonal: Floats  # with its forecasts


def canonical(period: float, theta: Floats) -> Canonical:
    """Split the model by partial fractions."""
    ma, sums = product([lag_factor(1, theta[0]), lag_factor(period, theta[1])]), seasonal_sum(period)
    # Near frequency zero the spectrum is (level + slope·x) / x², and the rest is the seasonal's.
    level = (ma.sum() / period) ** 2
    slope = level * (_spread(sums) - _spread(ma))
    trend = np.pad(slope * _X + [0.0, level, 0.0], 1)
    squared_sums = _squared(sums)
    rest = _squared(ma) - np.convolve(trend, squared_sums)
    half = filtered(rest[: len(sums)], over=_SECOND_DIFFERENCE * 2)
    seasonal = np.concatenate([half, half[-2::-1]])
    at = min(4.0, -2 * level / slope) if slope < 0 else 4.0
    trend_noise, seasonal_noise = (level + slope * at) / at**2, _lowest_ratio(seasonal, squared_sums)
    return Canonical(
        period,
        trend - trend_noise * np.convolve(_X, _X),
        seasonal - seasonal_noise * squared_sums,
        float(trend_noise + seasonal_noise),
    )


def extract(fit: FractionalFit, parts: Canonical, leads: int) -> Extracted:
    """Return the conditional means of the trend and the seasonal, under a model that has the one period.

    A component's expected differences are its autocovariances times the weights of the series' differences. The
    seasonal's sums then give it at every date from its first values, which the trend's differences settle.
    """
    sums = seasonal_sum(parts.period)
    known = len(sums) - 1
    weights = filtered(fit.residuals, over=fit.ma, backward=True)
    of_sums = filtered(weights, _SECOND_DIFFERENCE, backward=True)
    of_trend = filtered(weights, [sums], backward=True)
    irregular = parts.irregular * filtered(of_sums, [sums], backward=True)
    seasonal_sums = np.convolve(np.pad(of_sums, (0, leads)), parts.seasonal, "same")

    first = slice(min(2 * len(sums), len(irregular)))
    trend_but_line = filtered(np.convolve(of_trend, parts.trend, "same")[first], over=_SECOND_DIFFERENCE)
    start = (fit.linearized - irregular)[first] - trend_but_line
    line = np.vander(np.arange(len(start), dtype=np.float64), 2)
    excess = (filtered(start, [sums]) - seasonal_sums[first])[known:]
    start -= line @ np.linalg.lstsq(filtered(line, [sums])[known:], excess)[0]

    seasonal_sums[:known] = start[:known]
    seasonal = divided(seasonal_sums, sums, known)
    adjusted = fit.linearized - seasonal[: len(irregular)]
    return Extracted(adjusted - irregular if parts.irregular > 0 else adjusted, seasonal)


def _squared(polynomial: Floats) -> Floats:
    return np.convolve(polynomial, polynomial[::-1])


def _spread(polynomial: Floats) -> float:
    """Return the variance of the lags, with the coefficients as weights. The squared gain falls by that times x."""
    lags, weights = np.arange(len(polynomial)), polynomial / polynomial.sum()
    return float(weights @ (lags - weights @ lags) ** 2)


def _lowest_ratio(numerator: Floats, denominator: Floats) -> float:
    """Return the least ratio of two spectra, which are given by their autocovariances, over all frequencies."""
    middle = len(numerator) // 2
    sides = np.array([numerator[middle:], denominator[middle:]])
    sides[:, 1:] *= 2

    def ratios(spectra: Floats) -> Floats:
        return np.where(spectra[1] > _POLE, spectra[0] / np.maximum(spectra[1], _POLE), np.inf)

    points = 2 * _POINTS_PER_HARMONIC * (middle + 1)
    step = 2 * np.pi / points
    best = step * ratios(np.fft.rfft(sides, points).real).argmin()
    for _ in range(_REFINEMENTS):
        nearby = best + step * np.linspace(-1, 1, 9)
        values = ratios(sides @ np.cos(np.outer(np.arange(middle + 1), nearby)))
        best, step = nearby[values.argmin()], step / 4
    return float(values.min())
