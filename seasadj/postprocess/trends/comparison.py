"""This module describes what a filter did to a series, by the measures of Higo and Nakada (1998)."""

from typing import Any

import numpy as np

from seasadj.diagnostics.spectral_density import Frequencies, triangular_spectrum
from seasadj.numerics.correlation_kernel import autocovariances
from seasadj.postprocess.trends.unit_root import dickey_fuller
from seasadj.timeseries import Floats, Series

_FREQUENCIES = Frequencies.of(np.arange(1, 61) / 120)
# Variation below this share of the level is rounding error.
_ROUNDING = 1e-12


def describe(series: Series, trend: Floats) -> dict[str, Any]:
    """Return the measures of a trend for diagnostics.json. A measure of something that does not vary is None."""
    noise = _ROUNDING * float(np.abs(series.values).max())
    remainder, changes = series.values - trend, np.diff(trend)
    components = {"trend": trend, "change": changes, "remainder": remainder}
    varying = {name: values for name, values in components.items() if np.ptp(values) > noise}
    lags = 2 * series.span.year_length
    return {
        "transmittance": _transmittance(np.diff(series.values), changes, noise),
        "adf": dict.fromkeys(components) | {name: dickey_fuller(values) for name, values in varying.items()},
        "autocorrelations": dict.fromkeys(components) | {k: _autocorrelations(v, lags) for k, v in varying.items()},
        "correlation": {
            "levels": _correlation(trend, remainder, noise),
            "changes": _correlation(changes, np.diff(remainder), noise),
        },
    }


def _transmittance(given: Floats, passed: Floats, noise: float) -> dict[str, list[float]] | None:
    """Return the ratio of the spectrum of the trend's changes to that of the series' changes."""
    if np.ptp(given) <= noise:
        return None
    below = triangular_spectrum(given, _FREQUENCIES)
    ratio = triangular_spectrum(passed, _FREQUENCIES) / np.where(below > noise * noise, below, np.nan)
    return {"frequency": _FREQUENCIES.cycles.tolist(), "ratio": ratio.tolist()}


def _autocorrelations(values: Floats, lags: int) -> list[float]:
    covariances = autocovariances(values, lags)
    return list((covariances[1:] / covariances[0]).tolist())


def _correlation(first: Floats, second: Floats, noise: float) -> float | None:
    if min(np.ptp(first), np.ptp(second)) <= noise:
        return None
    return float(np.corrcoef(first, second)[0, 1])
