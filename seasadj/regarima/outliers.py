"""This module detects outliers by forward addition and then backward deletion (Findley and others 1998)."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from seasadj.errors import EstimationError
from seasadj.numerics.distributions import normal_quantile
from seasadj.regarima.fit import Fit, estimate
from seasadj.regarima.model import Arima, Sample
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.regarima.spans import outlier_span
from seasadj.regarima.variables import outlier_regressor, tc_rate
from seasadj.spec.blocks.outlier import OutlierSpec
from seasadj.spec.regarima import RegarimaSpec
from seasadj.timeseries import Floats, Span, TimeUnit

KINDS = ("ao", "ls", "tc")
_ALPHA_OF_DAYS = 0.01  # and of weeks, whose shocks have heavier tails than those of months
_NORMAL_QUARTILE = 0.6745
# t values closer than this are a tie, which the earlier date wins, and at one date the earlier kind.
_TIE = 1e-8


class Detection(NamedTuple):
    """A Detection says which outliers to look for, where, and how strong they must be."""

    critical: tuple[float, ...]  # for each of KINDS; infinite for one that is not looked for
    span: Span
    rate: float  # at which a temporary change decays
    add_all: bool  # each pass adds every significant date, and not only the strongest


def detection_of(spec: RegarimaSpec, sample: Sample) -> Detection | None:
    """Return the search that the spec asks for in this sample, or None if there is nothing to search."""
    return detection_within(spec, sample.span, sample.model_span)


def detection_within(spec: RegarimaSpec, whole: Span, model_span: Span) -> Detection | None:
    """Return the search that the spec asks for in this span and model span, if any."""
    options = spec.outlier
    if options is None or "none" in options.types:
        return None
    # It may lie past the data so far, as when a frozen spec looks for outliers in new periods only.
    span = outlier_span(options, whole, model_span)
    if not len(span):
        return None
    # The critical value of a few last periods would be low, and take ordinary values for outliers.
    count = len(model_span if options.last else span)
    default = default_critical(count, *critical_rule(options, whole.unit))
    given = options.critical * 3 if len(options.critical) == 1 else (*options.critical, None, None, None)
    critical = tuple(
        (value or default) if kind in options.types or "all" in options.types else math.inf
        for kind, value in zip(KINDS, given, strict=False)
    )
    return Detection(critical, span, tc_rate(spec, whole.unit.per_year), options.method == "addall")


def critical_rule(options: OutlierSpec, unit: TimeUnit) -> tuple[float, bool]:
    """Return the significance level behind the default critical value, and whether that value is Ljung's."""
    alpha = options.criticalalpha if unit.is_part_of_year or options.has("criticalalpha") else _ALPHA_OF_DAYS
    return alpha, options.defaultcritical == "ljung"


@lru_cache(maxsize=256)
def default_critical(count: int, alpha: float = 0.05, ljung: bool = False) -> float:
    """Return the critical value for the largest of `count` t values.

    With `ljung` it is Ljung's (1993) asymptotic value. Otherwise it is Census's, a curve of the same form that is exact
    for two values, and agrees with Ljung's at 100 and 200.
    """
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
    """Return the fit with the significant outliers added, and those that are then too weak taken out again.

    `first_pass` stands for the fit's robust deviation and its restart, until an outlier is added.
    """
    limits = _limits(fit, detection)
    # Each pass takes a candidate off the list, and the model must keep some degrees of freedom.
    while (room := fit.observations - fit.parameters - 3) > 0 and fit.converged:
        deviation = first_pass[0] if first_pass else robust_deviation(fit)
        if not (outliers := _significant(fit, detection, limits, deviation)):
            break
        fit = _with_added(fit, outliers[:room], first_pass[1] if first_pass else fit.restart, spec)
        first_pass = None
    while weakest := _weakest(fit, detection):
        fit = estimate(fit.sample, [r for r in fit.regressors if r is not weakest], fit.restart, spec.estimate)
    return fit


def robust_deviation(fit: Fit) -> float:
    """Return the residuals' standard deviation, as their median absolute value over 0.6745 estimates it.

    It has `stall_scale` in it, so that a search finds the outliers that Census's does.
    """
    sizes, count = np.abs(fit.innovations), fit.observations
    sizes.sort()  # np.median takes as long as a whole scan
    median = (sizes.item((count - 1) // 2) + sizes.item(count // 2)) / 2
    # When most residuals vanish, as for a series with a few spikes, the plain deviation stands in.
    robust, plain = fit.stall_scale * median / _NORMAL_QUARTILE, math.sqrt(fit.variance)
    return robust if robust > 1e-8 * plain else plain


def describe_detection(fit: Fit, spec: RegarimaSpec) -> dict[str, Any]:
    """Return for diagnostics.json the critical values, the candidates near them, and the tests of `lsrun`."""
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


def candidate_t_values(fit: Fit, detection: Detection) -> Floats:
    """Return the t value of each candidate, by kind and date of the model span. It is zero where there is none."""
    limits = _limits(fit, detection)
    return np.where(limits < np.inf, fit.outlier_ratios(detection.rate, len(limits)) / robust_deviation(fit), 0.0)


def _level_shift_runs(fit: Fit, longest: int) -> list[dict[str, Any]]:
    """Test the sum of each run of successive level shifts. A small t value says that they cancel."""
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
    """Return the critical value of each candidate, by kind and date. It is infinite where there is no candidate."""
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
    """Return the strongest candidate or, to add all, the strongest of each date, and strike them off `limits`."""
    strength = np.abs(fit.outlier_ratios(detection.rate, len(limits)))
    strength[strength <= limits * scale] = 0.0
    by_date = np.maximum.reduce(strength)
    top = by_date[by_date.argmax()]
    if not top:
        return []
    rows = by_date.nonzero()[0].tolist() if detection.add_all else [int((by_date > top * (1 - _TIE)).argmax())]
    outliers = []
    for row in rows:
        values = strength[:, row].tolist()
        kind = next(k for k, value in enumerate(values) if value > max(values) * (1 - _TIE))
        limits[kind, row] = np.inf
        date = fit.sample.model_span.start + row
        outliers.append(outlier_regressor(KINDS[kind], date, fit.sample.frame, detection.rate, automatic=True))
    return outliers


def _with_added(fit: Fit, outliers: list[Regressor], start: Arima, spec: RegarimaSpec) -> Fit:
    """Refit with these outliers, or with as many of them as can be estimated."""
    try:
        return estimate(fit.sample, in_order([*fit.regressors, *outliers]), start, spec.estimate)
    except EstimationError:
        # Outliers that were found together can be collinear, and the last one can make the fit exact.
        if len(outliers) > 1:
            for regressor in outliers:
                fit = _with_added(fit, [regressor], start, spec)
        return fit


def in_order(regressors: Sequence[Regressor]) -> list[Regressor]:
    """Return the regressors with the detected outliers last, by date."""
    detected = sorted((r for r in regressors if r.automatic), key=lambda r: (r.date, r.name))
    return [r for r in regressors if not r.automatic] + detected


def _weakest(fit: Fit, detection: Detection) -> Regressor | None:
    """Return the detected outlier with the smallest t value among those under their critical values, if any."""
    weakest, lowest = None, math.inf
    for regressor, t in zip(fit.regressors, fit.t_values, strict=True):
        if regressor.automatic and abs(t) <= lowest and abs(t) < detection.critical[KINDS.index(regressor.effect)]:
            weakest, lowest = regressor, abs(t)
    return weakest
