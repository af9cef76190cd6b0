"""This module derives the model, the filter and the estimation error of a signal: a component, or a sum of them.

The error has two independent parts (Maravall 1995). That of the final estimator, which has all the past and future,
never goes away. The revision is due to the shocks that are still to come.
Variances are in units of that of the shocks.
"""

from collections.abc import Collection
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from seasadj.engines.seats.canonical import Canonical, ComponentModel, squared, widened
from seasadj.engines.seats.extraction import filter_halves
from seasadj.numerics.recursion_kernel import divided
from seasadj.support.lazy import cached_property
from seasadj.timeseries import Floats


class _Spectrum(NamedTuple):
    """A _Spectrum is numerator(B, F) / ar(B)ar(F)."""

    ar: Floats
    numerator: Floats

    def plus(self, other: "_Spectrum") -> "_Spectrum":
        parts = np.convolve(self.numerator, squared(other.ar)), np.convolve(other.numerator, squared(self.ar))
        lag = max(map(len, parts)) // 2
        return _Spectrum(np.convolve(self.ar, other.ar), widened(parts[0], lag) + widened(parts[1], lag))


class Signal:
    """A Signal is the sum of the named components, "irregular" among them, in a model with the MA polynomial `ma`."""

    def __init__(self, canonical: Canonical, ma: Floats, names: Collection[str]) -> None:
        spectra = {name: _Spectrum(c.ar, c.numerator) for name, c in canonical.components.items()}
        spectra["irregular"] = _Spectrum(np.ones(1), np.array([max(canonical.irregular_variance, 0.0)]))
        self._ma = ma
        self._own = _total([spectrum for name, spectrum in spectra.items() if name in names])
        self._rest = _total([spectrum for name, spectrum in spectra.items() if name not in names])

    @property
    def model(self) -> ComponentModel:
        """Return the signal's own model."""
        return ComponentModel(*self._own, np.convolve(self._own.numerator, squared(self._rest.ar)))

    def filter_weights(self, count: int) -> Floats:
        """Return so many weights of the symmetric Wiener–Kolmogorov filter, from the central one on."""
        half = self._half(self.model.weights)
        weights = divided(np.pad(half, (0, count))[:count], self._ma)
        weights[0] *= 2
        return weights

    @cached_property
    def final_variance(self) -> float:
        """Return the variance of the final estimator's error."""
        return max(self._variance(np.convolve(self._own.numerator, self._rest.numerator)), 0.0)

    def revision_variances(self, count: int) -> Floats:
        """Return the variance of the revision of an estimate that has 0, 1, … later observations, and all the past."""
        on_future = self._shock_polynomials[1]
        weights = divided(np.concatenate([[0.0], on_future, np.zeros(count)]), self._ma)[:count]
        variances: Floats = np.maximum(self._variance(squared(on_future)) - (weights**2).cumsum(), 0.0)
        return variances

    def forecast_variances(self, leads: int) -> Floats:
        """Return what the revision of each forecast has more in variance than that of the last estimate."""
        weights = divided(np.concatenate([self._shock_polynomials[0], np.zeros(leads)]), self._own.ar)[:leads]
        variances: Floats = (weights**2).cumsum()
        return variances

    def response(self, shocks: Floats, count: int) -> Floats:
        """Return how the final estimator responds to errors in `count` shocks, that are due to the unknown past.

        Each column of `shocks` solves ma(B)x = 0, and so does the response to the past. It goes on past `count`.
        """
        on_past, on_future = self._shock_polynomials
        first = max(len(on_past), len(self._own.ar)) - 1
        rows = np.arange(first, first + shocks.shape[1])[:, np.newaxis]
        left, right = (polynomial @ shocks[rows - np.arange(len(polynomial))] for polynomial in (self._own.ar, on_past))
        past = shocks[:count] @ np.linalg.lstsq(left, right, rcond=None)[0]
        # In reversed time, so that F is the lag of a recursion.
        later = np.vstack([np.zeros((len(on_future), shocks.shape[1])), divided(shocks[:count][::-1], self._ma)])
        future = sliding_window_view(later, len(on_future), axis=0)[:count] @ on_future[::-1]
        response: Floats = past + future[::-1]
        return response

    def _variance(self, numerator: Floats) -> float:
        return 2 * float(self._half(numerator)[0])

    @cached_property
    def _shock_polynomials(self) -> tuple[Floats, Floats]:
        """Return a and b of the final estimator as a filter of the shocks, a(B)/ar(B) + F·b(F)/ma(F)."""
        (ar, numerator), ma = self._own, self._ma
        lag = len(numerator) // 2
        target = np.convolve(numerator, self._rest.ar)  # from B^lag to the highest power of F
        past, future = max(lag + 1, len(ar) - 1), max(len(target) - lag - 1, len(ma) - 1, 1)
        # The rows are the powers from B^(past − 1) to F^future, and so are the unknowns.
        system, constants = np.zeros((past + future, past + future)), np.zeros(past + future)
        for column in range(past):
            system[column : column + len(ma), column] = ma
        for column in range(past, past + future):
            system[column - len(ar) + 1 : column + 1, column] = ar[::-1]
        constants[past - 1 - lag : past - 1 - lag + len(target)] = target
        solution = np.linalg.solve(system, constants).astype(np.float64, copy=False)
        return solution[:past][::-1], solution[past:]

    def _half(self, numerator: Floats) -> Floats:
        """Return the g with g(F)/ma(F) + g(B)/ma(B) = numerator(B, F) / ma(B)ma(F)."""
        lag = max(len(self._ma) - 1, len(numerator) // 2)
        half: Floats = filter_halves(widened(numerator, lag)[np.newaxis, lag:], self._ma)[0]
        return half


def _total(spectra: list[_Spectrum]) -> _Spectrum:
    return reduce(_Spectrum.plus, spectra) if spectra else _Spectrum(np.ones(1), np.zeros(1))
