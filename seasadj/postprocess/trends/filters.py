"""This module applies the Henderson, Hodrick–Prescott and DECOMP filters to a series without gaps."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from seasadj.errors import Notice, SpecError
from seasadj.numerics.henderson import TREND_TERMS, default_ic_ratio, henderson_average
from seasadj.spec.blocks.decomp import DecompModelSpec
from seasadj.spec.blocks.trend import HendersonSpec, HodrickPrescottSpec
from seasadj.timeseries import Floats, Series


class Trend(NamedTuple):
    """A Trend holds the values that one filter gives, and how it was set."""

    values: Floats
    settings: Mapping[str, Any]  # what was given, chosen and estimated, for the diagnostics
    notices: tuple[Notice, ...] = ()
    parts: Mapping[str, Floats] = {}  # of the remainder, from a method that divides it further


def henderson(series: Series, options: HendersonSpec) -> dict[str, Trend]:
    """Return Henderson's moving average of each length, with X-11's end weights."""
    first = _henderson(series, options.terms or TREND_TERMS[series.frequency].usual, "terms")
    return {"henderson": first} | {f"henderson_{terms}": _henderson(series, terms, "also") for terms in options.also}


def _henderson(series: Series, terms: int, option: str) -> Trend:
    if terms > len(series):
        cause = f"The average has {terms} terms, and the series has {len(series)} values"
        raise SpecError(cause, "Give fewer", option=f"trend.henderson.{option}")
    return Trend(henderson_average(terms, default_ic_ratio(terms, series.frequency))(series.values), {"terms": terms})


def hodrick_prescott(series: Series, options: HodrickPrescottSpec) -> Trend:
    """Return the trend τ that minimises Σ(y − τ)² + λ·Σ(Δ²τ)²."""
    from scipy.linalg import solveh_banded

    smoothness = options.lambda_ or 100.0 * series.frequency**2
    # With D for the second difference, the remainder is D'(DD' + I/λ)⁻¹ D y: the level never enters the system.
    bands = np.repeat([[1.0], [-4.0], [6 + 1 / smoothness]], len(series) - 2, axis=1)
    remainder = np.convolve(solveh_banded(bands, np.diff(series.values, 2)), [1.0, -2.0, 1.0])
    return Trend(series.values - remainder, {"lambda": smoothness})


def decomp(series: Series, options: DecompModelSpec) -> dict[str, Trend]:
    """Return DECOMP's trend and, if the model has an AR component, the sum of the two."""
    from seasadj.engines.decomp.fit import DecompSample
    from seasadj.engines.decomp.model import DecompModel

    model = DecompModel(options, series.span.seasonal_period, "trend.decomp")
    sample = DecompSample(model, series.values, np.empty((len(series), 0)))
    estimate = sample.estimate()
    readings = sample.readings(("trend", None), ("cycle", None), ("seasonal", None))
    trend, cycle, seasonal = sample.smooth(estimate.point, readings).smoothed
    parts = {"ar": cycle} if model.order else {}
    parts |= {"seasonal": seasonal} if model.seasonal_blocks else {}
    parts["irregular"] = series.values - trend - cycle - seasonal
    settings = {**model.written(estimate.point), "loglik": sample.evaluate(estimate.point)[0]}
    trends = {"decomp": Trend(trend, settings, estimate.notices, parts)}
    return trends | {"decomp_ar": Trend(trend + cycle, settings)} if model.order else trends
