"""This module describes what a filter did to a series, by the measures of Higo and Nakada (1998)."""

from collections.abc import Mapping
from itertools import combinations
from typing import Any

import numpy as np

from seasadj.diagnostics.spectral_density import Frequencies, triangular_spectrum
from seasadj.numerics.correlation_kernel import autocovariances
from seasadj.postprocess.trends.unit_root import dickey_fuller
from seasadj.timeseries import Floats, Series

_FREQUENCIES = Frequencies.of(np.arange(1, 61) / 120)
# Variation below this share of the level is rounding error.
_ROUNDING = 1e-12


def describe(series: Series, trend: Floats, parts: Mapping[str, Floats]) -> dict[str, Any]:
    """Return the measures of a trend and of any other `parts`. A measure of something that does not vary is None."""
    noise = _ROUNDING * float(np.abs(series.values).max())
    remainder, changes = series.values - trend, np.diff(trend)
    components = {"trend": trend, "change": changes, "remainder": remainder}
    varying = {name: values for name, values in components.items() if np.ptp(values) > noise}
    lags = 2 * series.span.year_length
    every = {"trend": trend, "remainder": remainder, **parts}
    spectra = {
        name: triangular_spectrum(np.diff(values), _FREQUENCIES)
        for name, values in {"input": series.values, **every}.items()
    }
    return {
        "spectra": {name: values.tolist() for name, values in {"frequency": _FREQUENCIES.cycles, **spectra}.items()},
        "crossover": {
            name: _crossover(spectra["trend"], spectra[name], noise) for name in ("remainder", "ar") if name in spectra
        },
        "transmittance": _transmittance(spectra, noise) if np.ptp(np.diff(series.values)) > noise else None,
        "adf": dict.fromkeys(components) | {name: dickey_fuller(values) for name, values in varying.items()},
        "autocorrelations": dict.fromkeys(components) | {k: _autocorrelations(v, lags) for k, v in varying.items()},
        "correlation": _correlations(trend, remainder, noise),
        "correlations": {f"{a} {b}": _correlations(every[a], every[b], noise) for a, b in combinations(every, 2)},
    }


def _crossover(trend: Floats, other: Floats, noise: float) -> float | None:
    """Return the period down to which the trend's spectrum lies above the other, or None if they do not cross."""
    if min(trend.max(), other.max()) <= noise * noise:
        return None
    excess = np.log(np.maximum(trend, noise * noise) / np.maximum(other, noise * noise))
    if not (below := int(np.argmax(excess < 0))):
        return None
    around = slice(below - 1, below + 1)
    return float(1 / np.interp(0, -excess[around], _FREQUENCIES.cycles[around]))


def _transmittance(spectra: Mapping[str, Floats], noise: float) -> dict[str, list[float]]:
    """Return the ratio of the spectrum of the trend's changes to that of the series' changes."""
    ratio = spectra["trend"] / np.where(spectra["input"] > noise * noise, spectra["input"], np.nan)
    return {"frequency": _FREQUENCIES.cycles.tolist(), "ratio": ratio.tolist()}


def _autocorrelations(values: Floats, lags: int) -> list[float]:
    covariances = autocovariances(values, lags)
    return list((covariances[1:] / covariances[0]).tolist())


def _correlations(first: Floats, second: Floats, noise: float) -> dict[str, float | None]:
    return {
        "levels": _correlation(first, second, noise),
        "changes": _correlation(np.diff(first), np.diff(second), noise),
    }


def _correlation(first: Floats, second: Floats, noise: float) -> float | None:
    if min(np.ptp(first), np.ptp(second)) <= noise:
        return None
    return float(np.corrcoef(first, second)[0, 1])
