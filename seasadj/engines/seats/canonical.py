"""The canonical decomposition splits the spectrum into partial fractions, with all white noise in the irregular.

A spectrum's numerator or denominator is held as its coefficients of B⁻ⁿ to Bⁿ, so products are convolutions.
Variances are in units of that of the model's shocks.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from seasadj.engines.seats.allocation import Allocation
from seasadj.engines.seats.model import SeatsModel, product
from seasadj.timeseries import Floats

_ROUNDING = 1e-10
_NEAR_TREND_POLE = math.cos(math.radians(2))  # Census looks no closer for the trend's minimum


class ComponentModel(NamedTuple):
    """A ComponentModel holds the AR polynomial, the spectrum and the filter of one component."""

    ar: Floats
    numerator: Floats  # of its spectrum
    weights: Floats  # the numerator of its Wiener–Kolmogorov filter, over θ(B)θ(F)

    def describe(self) -> dict[str, Any]:
        """Return the component's ARIMA model as diagnostics.json has it."""
        ma = _spectral_factor(self.numerator)
        variance = self.numerator[len(self.numerator) // 2] / (ma @ ma)
        return {"ar_polynomial": self.ar.tolist(), "ma_polynomial": ma.tolist(), "variance": float(variance)}


class Canonical(NamedTuple):
    """A Canonical is the canonical decomposition of a model."""

    components: dict[str, ComponentModel]  # of trend, seasonal and transitory, those that the model has
    irregular_variance: float

    @property
    def admissible(self) -> bool:
        """Tell whether the decomposition exists, which it does unless the irregular's variance is negative."""
        return self.irregular_variance >= -_ROUNDING


def canonical(model: SeatsModel, allocation: Allocation) -> Canonical:
    """Decompose the model. The minimum of each component's spectrum is white noise, and goes to the irregular."""
    ar = {"trend": allocation.trend, "seasonal": allocation.seasonal, "transitory": allocation.transitory}
    denominators = {name: squared(polynomial) for name, polynomial in ar.items()}
    others = {name: product(*(d for other, d in denominators.items() if other != name)) for name in ar}
    terms = {name: len(polynomial) - 1 for name, polynomial in ar.items()}
    # The transitory also takes the quotient, where the MA part is as long as the AR part or longer.
    terms["transitory"] += max(0, len(model.full_ma) - sum(terms.values()))
    try:
        numerators = _partial_fractions(squared(model.full_ma), others, terms)
    except np.linalg.LinAlgError:  # two components share a root
        return Canonical({}, -math.inf)
    components, noise = {}, 0.0
    for name, numerator in numerators.items():
        has_pole = name == "trend" and model.d + model.seasonal_d > 0
        floor = _minimum(numerator, ar[name], _NEAR_TREND_POLE if has_pole else 1.0)
        noise += floor
        lag = max(len(numerator), len(denominators[name])) // 2
        if lag:
            lowered = widened(numerator, lag) - floor * widened(denominators[name], lag)
            components[name] = ComponentModel(ar[name], lowered, product(lowered, others[name]))
    return Canonical(components, noise)


def widened(symmetric: Floats, lag: int) -> Floats:
    """Return the coefficients with zeros out to ±`lag`."""
    wide, half = np.zeros(2 * lag + 1), len(symmetric) // 2
    wide[lag - half : lag + half + 1] = symmetric
    return wide


def squared(polynomial: Floats) -> Floats:
    """Return the coefficients of p(B)p(F), where F = 1/B."""
    return np.convolve(polynomial, polynomial[::-1])


def _partial_fractions(total: Floats, others: dict[str, Floats], terms: dict[str, int]) -> dict[str, Floats]:
    """Return the numerators n, of so many `terms` each, with Σ n·others = total."""
    size = sum(terms.values())
    lags, blocks = np.arange(size)[:, None], []
    for name, count in terms.items():
        wide, shifts = widened(others[name], 2 * size), np.arange(count)
        blocks.append(wide[2 * size + lags - shifts] + wide[2 * size + lags + shifts] * (shifts > 0))
    solution = np.linalg.solve(np.hstack(blocks), widened(total, size - 1)[size - 1 :])
    halves = np.split(solution, np.cumsum(list(terms.values()))[:-1])
    return {name: np.concatenate([half[:0:-1], half]) for name, half in zip(terms, halves, strict=True) if len(half)}


def _cosine_roots(series: Floats) -> Any:
    """Return the values of cos ω, complex ones too, at which Σ series[k]·cos kω is zero."""
    from numpy.polynomial.chebyshev import chebroots, chebtrim

    return chebroots(chebtrim(series, 1e-14 * np.abs(series).max()))


def _cosine_series(symmetric: Floats) -> Floats:
    """Return the coefficients of cos kω in a symmetric polynomial, at B = exp(iω)."""
    series = 2 * symmetric[len(symmetric) // 2 :]
    series[0] /= 2
    return series


def _minimum(numerator: Floats, ar: Floats, largest_cosine: float) -> float:
    """Return the minimum of numerator / |ar|², which lies at an end or where the derivative is zero."""
    denominator = squared(ar)
    top, bottom = (np.arange(len(side)) - len(side) // 2 for side in (numerator, denominator))
    slope = np.convolve(top * numerator, denominator) - np.convolve(numerator, bottom * denominator)
    # The slope is odd. Divided by sin ω, which is B − F, it is a cosine series.
    even = np.zeros(max(1, len(slope) - 2))
    even[0::2], even[1::2] = slope[0::2].cumsum()[: len(even[0::2])], slope[1::2].cumsum()[: len(even[1::2])]
    turning = _cosine_roots(_cosine_series(even)).real
    angles = np.arccos(np.concatenate([turning, [-1.0, 1.0]]).clip(-1.0, largest_cosine))[:, None]
    gain = np.abs(np.exp(1j * angles * np.arange(len(ar))) @ ar) ** 2
    away = gain > 1e-20
    return float(((np.cos(angles * top) @ numerator)[away] / gain[away]).min())


def _spectral_factor(numerator: Floats) -> Floats:
    """Return the MA polynomial, with no root inside the unit circle, whose spectrum has this shape."""
    cosines = _cosine_roots(_cosine_series(numerator)).astype(complex)
    # A zero of the spectrum inside (0, π) is a double root in cos ω, and a pair of roots on the circle.
    on_circle = (cosines.imag == 0) & (np.abs(cosines.real) < 1 - 1e-7)
    doubles = np.sort(cosines[on_circle].real)
    pairs = [np.array([1, -low - high, 1]) for low, high in zip(doubles[::2], doubles[1::2], strict=False)]
    rest = np.concatenate([cosines[~on_circle], np.sign(doubles[2 * len(pairs) :])])
    roots = rest - np.sqrt(rest - 1) * np.sqrt(rest + 1)
    return product(np.atleast_1d(np.poly(roots)).real, *pairs)
