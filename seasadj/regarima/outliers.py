"""Automatic detection of outliers: forward addition, then backward deletion (Findley and others 1998)."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from seasadj.errors import EstimationError
from seasadj.numerics.distributions import normal_quantile
from seasadj.regarima.fit import Fit, estimate
from seasadj.regarima.likelihood.scan_kernel import median_size
from seasadj.regarima.model import Arima, Sample
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.regarima.spans import outlier_span
from seasadj.regarima.variables import outlier_regressor, tc_rate
from seasadj.spec.regarima import RegarimaSpec
from seasadj.timeseries import Floats, Span

KINDS = ("ao", "ls", "tc")
_NORMAL_QUARTILE = 0.6745
# t values closer than this are a tie, which the earlier date wins, and at one date the earlier kind.
_TIE = 1e-8


class Detection(NamedTuple):
    """What to look for."""

    critical: tuple[float, ...]  # for each of KINDS; infinite for one that is not looked for
    span: Span
    rate: float
    add_all: bool


def detection_of(spec: RegarimaSpec, sample: Sample) -> Detection | None:
    options = spec.outlier
    if options is None or "none" in options.types:
        return None
    whole = sample.model_span
    # It may lie past the data so far, as when a frozen spec looks for outliers in new periods only.
    span = outlier_span(options, sample.span, whole)
    if not len(span):
        return None
    # The critical value of a few last periods would be low, and take ordinary values for outliers.
    count = len(whole if options.last else span)
    default = default_critical(count, options.criticalalpha, options.defaultcritical == "ljung")
    given = options.critical * 3 if len(options.critical) == 1 else (*options.critical, None, None, None)
    critical = tuple(
        (value or default) if kind in options.types or "all" in options.types else math.inf
        for kind, value in zip(KINDS, given, strict=False)
    )
    return Detection(critical, span, tc_rate(spec, whole.frequency), options.method == "addall")


@lru_cache(maxsize=256)
def default_critical(count: int, alpha: float = 0.05, ljung: bool = False) -> float:
    """Ljung's (1993) limit for the largest of `count` t values; Census bends it to be exact for two."""
    if count == 1:
        return normal_quantile(1 - alpha / 2)

    def terms(size: float) -> tuple[float, float, float]:
        root = math.sqrt(2 * math.log(size))
        return 1.0, (math.log(math.log(size)) + math.log(4 * math.pi)) / (2 * root), root

    def asymptotic(size: float) -> float:
        _, shift, root = terms(size)
        return root - shift - math.log(-math.log(2 - math.sqrt(1 + alpha)) / 2) / root

    if ljung:
        return asymptotic(count)
    known = {2: normal_quantile((1 + math.sqrt(1 - alpha)) / 2), 100: asymptotic(100), 200: asymptotic(200)}
    return float(np.linalg.solve([terms(size) for size in known], list(known.values())) @ terms(count))


def detect_outliers(
    fit: Fit, detection: Detection, spec: RegarimaSpec, first_pass: tuple[float, Arima] | None = None
) -> Fit:
    """`first_pass` stands for the fit's robust deviation and its restart, until an outlier is added."""
    limits = _limits(fit, detection)
    # Each pass takes a candidate off the list, and the model must keep some degrees of freedom.
    while (room := fit.observations - fit.parameters - 3) > 0 and fit.converged:
        found = _significant(fit, detection, limits, first_pass[0] if first_pass else robust_deviation(fit))
        if not found:
            break
        fit, first_pass = (
            _with_added(fit, found[:room], first_pass[1] if first_pass else fit.restart, spec),
            None,
        )
    while weakest := _weakest(fit, detection):
        fit = estimate(fit.sample, [r for r in fit.regressors if r is not weakest], fit.restart, spec.estimate)
    return fit


def robust_deviation(fit: Fit) -> float:
    # When most residuals vanish, as for a series with a few spikes, the plain deviation stands in.
    median, plain = median_size(fit.innovations) / _NORMAL_QUARTILE, math.sqrt(fit.variance)
    return median if median > 1e-8 * plain else plain


def describe_detection(fit: Fit, spec: RegarimaSpec) -> dict[str, Any]:
    """The critical values, the candidates that came near them, and the tests that `lsrun` asks for."""
    detection = detection_of(spec, fit.sample)
    if detection is None or spec.outlier is None:
        return {}
    limits, start = _limits(fit, detection), fit.sample.model_span.start
    t_values = fit.outlier_ratios(detection.rate, len(limits)) / robust_deviation(fit)
    near = np.argwhere((np.abs(t_values) > limits - spec.outlier.almost).T).tolist()
    return {
        "critical": {kind: value for kind, value in zip(KINDS, detection.critical, strict=True) if value < math.inf},
        "almost": [
            {"name": f"{KINDS[kind].upper()}{(start + row).census}", "t": float(t_values[kind, row])}
            for row, kind in near
        ],
        "level_shift_runs": _level_shift_runs(fit, spec.outlier.lsrun),
    }


def _level_shift_runs(fit: Fit, longest: int) -> list[dict[str, Any]]:
    """A small t value says that successive level shifts cancel."""
    dates = {i: r.date for i, r in enumerate(fit.regressors) if r.effect is Effect.LS and r.date and r.fixed is None}
    shifts = sorted(dates, key=dates.__getitem__)
    runs = [shifts[first : first + size] for size in range(2, longest + 1) for first in range(len(shifts) - size + 1)]
    return [
        {
            "names": [fit.regressors[index].name for index in run],
            "t": float(fit.coefficients[run].sum() / math.sqrt(fit.covariance_of(run).sum())),
        }
        for run in runs
    ]


def _limits(fit: Fit, detection: Detection) -> Floats:
    """The critical value of each candidate, by kind and date; infinite where there is no candidate."""
    span = fit.sample.model_span
    kinds = 1 + max(k for k, value in enumerate(detection.critical) if value < math.inf)
    limits = np.full((len(KINDS), len(span)), np.inf)
    limits[:, span.rows(detection.span)] = np.array(detection.critical)[:, np.newaxis]
    limits[1, 0] = np.inf
    if detection.critical[0] < math.inf:  # these are an AO under another name
        limits[1, 1] = limits[1, -1] = limits[2, -1] = np.inf
    for regressor in fit.regressors:
        date = regressor.date
        if date is not None and date in span:
            kind = slice(None) if regressor.effect is Effect.MISSING else KINDS.index(regressor.effect)
            limits[kind, date - span.start] = np.inf
    return limits[:kinds]


def _significant(fit: Fit, detection: Detection, limits: Floats, scale: float) -> list[Regressor]:
    """The strongest candidate or, to add all, the strongest of each date. They are then struck off."""
    strength = np.abs(fit.outlier_ratios(detection.rate, len(limits)))
    strength[strength <= limits * scale] = 0.0
    by_date = np.maximum.reduce(strength)
    top = by_date[by_date.argmax()]
    if not top:
        return []
    rows = by_date.nonzero()[0].tolist() if detection.add_all else [int((by_date > top * (1 - _TIE)).argmax())]
    found = []
    for row in rows:
        values = strength[:, row].tolist()
        kind = next(k for k, value in enumerate(values) if value > max(values) * (1 - _TIE))
        limits[kind, row] = np.inf
        date = fit.sample.model_span.start + row
        found.append(outlier_regressor(KINDS[kind], date, fit.sample.frame, detection.rate, automatic=True))
    return found


def _with_added(fit: Fit, found: list[Regressor], start: Arima, spec: RegarimaSpec) -> Fit:
    try:
        return estimate(fit.sample, in_order([*fit.regressors, *found]), start, spec.estimate)
    except EstimationError:
        # Outliers that were found together can be collinear, and the last one can make the fit exact.
        if len(found) > 1:
            for regressor in found:
                fit = _with_added(fit, [regressor], start, spec)
        return fit


def in_order(regressors: Sequence[Regressor]) -> list[Regressor]:
    """Detected outliers go last, by date."""
    detected = sorted((r for r in regressors if r.automatic), key=lambda r: (r.date, r.name))
    return [r for r in regressors if not r.automatic] + detected


def _weakest(fit: Fit, detection: Detection) -> Regressor | None:
    weakest, lowest = None, math.inf
    for regressor, t in zip(fit.regressors, fit.t_values, strict=True):
        if regressor.automatic and abs(t) <= lowest and abs(t) < detection.critical[KINDS.index(regressor.effect)]:
            weakest, lowest = regressor, abs(t)
    return weakest
