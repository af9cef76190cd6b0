"""This module gives a job its quality warnings. Each rule returns a message that says what to try, or None."""

from collections.abc import Callable

import numpy as np

from seasadj.adjustment import Adjustment
from seasadj.adjustment.diagnosis import CycleTest, Peaks, QsTest
from seasadj.diagnostics import advice
from seasadj.diagnostics.jumps import Jump, find_jumps
from seasadj.engines.details import Quality
from seasadj.errors import Notice
from seasadj.readers.table import listing
from seasadj.regarima.regressor import OUTLIERS
from seasadj.regarima.variables.unlisted import NEW_VALUES_GROUP
from seasadj.spec.blocks.verdict import VerdictSpec
from seasadj.timeseries import Span

_SAME_VALUE = 1e-9
_OF_A_METHOD = (
    "residual_seasonality",
    "residual_trading_day",
    "high_q",
    "high_m7",
    "unstable_spans",
    "negative_adjusted",
)


def judge(result: Adjustment) -> Adjustment:
    """Return the result with a warning for each limit of the `verdict` block that it exceeds."""
    limits = result.spec.verdict
    silenced = {*limits.ignore, *(warning.code for warning in result.warnings)}
    constant = _nearly_constant(result, limits)
    # Tests of a series that hardly moves would describe its few spikes.
    messages: dict[str, str | None] = {"nearly_constant": constant}
    if not constant:
        messages = {**_suspect_jumps(result), **{code: rule(result, limits) for code, rule in RULES.items()}}
    warnings = [Notice(code, text) for code, text in messages.items() if text and code not in silenced]
    return result.adding(warnings=warnings) if warnings else result


def judge_method(result: Adjustment) -> dict[str, str]:
    """Return the warnings, by code, that are about the adjustment by the result's one engine and not about its data."""
    limits = result.spec.verdict
    codes = () if _nearly_constant(result, limits) else (code for code in _OF_A_METHOD if code not in limits.ignore)
    return {code: message for code in codes if (message := RULES[code](result, limits))}


def seasonality_left(result: Adjustment) -> float:
    """Return the smallest p value of the tests for seasonality in the adjusted series, or 1 if none was made."""
    tests = map(result.diagnosis.qs.get, ("robust_adjusted", "robust_irregular"))
    p_value = _smallest_p(*tests, *result.diagnosis.cycles.get("adjusted", {}).values())
    return 1.0 if p_value is None else p_value


def _nearly_constant(result: Adjustment, limits: VerdictSpec) -> str | None:
    values = np.sort(result.prepared.original.values)  # gaps go last
    count = int(values.searchsorted(np.inf))
    middle = values[count // 2]
    same = np.count_nonzero(np.abs(values - middle) <= _SAME_VALUE * abs(middle))
    what = f"are {middle:g}"
    if 100 * same < limits.constantshare * count:  # it may still be constant between a few steps
        in_order = result.prepared.original.values
        same, what = np.count_nonzero(in_order[1:] == in_order[:-1]), "repeat the one before"
    if 100 * same < limits.constantshare * count:
        return None
    return (
        f"The series is {'constant' if same == count else 'nearly constant'}: {same} of its {count} values"
        f" {what}. It needs no adjustment; check that the right column was read."
    )


def _suspect_jumps(result: Adjustment) -> dict[str, str]:
    jumps, messages = find_jumps(result.prepared, result.primary), {}
    if result.primary and (run := result.primary.details.frozen_run()):  # its history was judged in that run
        jumps = [jump for jump in jumps if jump.date > run.end]
    for code, in_last_year in (("suspect_value", True), ("suspect_history", False)):
        if in_group := [jump for jump in jumps if jump.in_last_year == in_last_year]:
            messages[code] = _describe_jumps(in_group, code)
    return messages


def _describe_jumps(jumps: list[Jump], code: str) -> str:
    first, others = jumps[0], listing(jump.date for jump in jumps[1:])
    usual, date = float(f"{first.expected:.3g}"), first.date.census.lower()
    return (
        f"The value for {first.date} is {first.value:.10g}, where about {usual:.10g} would be usual"
        f"{f', and the data also jump in {others}' if others else ''}. Check for a typing error or a change of unit."
        f" If the data are right, put ao{date} or ls{date} in regression.variables, or {code} in verdict.ignore."
    )


def _short_series(result: Adjustment, limits: VerdictSpec) -> str | None:
    span = result.prepared.span
    if len(span) >= limits.years * span.unit.per_year:
        return None
    return (
        f"The series is short: {len(span)} observations, under {limits.years:g} years. Its estimates will"
        " be revised a great deal and its tests are weak. Add earlier data, or keep the model simple."
    )


def _no_convergence(result: Adjustment, _: VerdictSpec) -> str | None:
    fit = result.prepared.fit
    if fit is None or fit.converged:
        return None
    return (
        f"The estimation of {fit.order} did not converge in {fit.iterations} iterations."
        " Raise estimate.maxiter, or use a model with fewer parameters."
    )


def _no_seasonality(result: Adjustment, limits: VerdictSpec) -> str | None:
    tests = [test for name in ("original", "preadjusted") if (test := result.diagnosis.qs.get(name))]
    cycles = result.diagnosis.cycles.get("original", {}).values()
    p_value = _smallest_p(*tests, *(test.recent for test in tests), *cycles)
    if result.primary and (decision := result.primary.passthrough) and decision.passed:
        p_value = decision.qs_p_value  # None if the spec says so itself
    elif p_value is not None and p_value < limits.qs:
        return None
    if not result.engines or p_value is None:
        return None
    return (
        f"No seasonality was found in the original series ({'QS test, ' if tests else ''}p = {p_value:.2g})."
        f" {advice.for_no_seasonality(result)}."
    )


def _residual_seasonality(result: Adjustment, limits: VerdictSpec) -> str | None:
    if result.diagnosis.cycles:
        return _residual_cycles(result, limits)
    evidence = _shared_peaks([peaks.seasonal_peaks for peaks in _peaks(result, limits)])
    if (p_value := seasonality_left(result)) < limits.qs:
        evidence.insert(0, f"QS test, p = {p_value:.2g}")
    if not evidence:
        return None
    cure = advice.for_residual_seasonality(result)
    return f"Seasonality is left in the adjusted series ({'; '.join(evidence)}). {cure}."


def _residual_cycles(result: Adjustment, limits: VerdictSpec) -> str | None:
    tests = result.diagnosis.cycles.get("adjusted", {})
    left = [f"of the {cycle} (p = {test.p_value:.2g})" for cycle, test in tests.items() if test.p_value < limits.qs]
    if not left:
        return None
    return (
        f"A pattern {' and '.join(left)} is left in the adjusted series."
        " Give the engine that period, or try a seasonal that moves faster or a later start."
    )


def _residual_trading_day(result: Adjustment, limits: VerdictSpec) -> str | None:
    if not (evidence := _shared_peaks([peaks.trading_day_peaks for peaks in _peaks(result, limits)])):
        return None
    cure = advice.for_residual_trading_day(result)
    return f"A trading-day effect is left in the adjusted series ({'; '.join(evidence)}). {cure}."


def _high_q(result: Adjustment, limits: VerdictSpec) -> str | None:
    q = _quality(result).q
    if q is None or q <= limits.q:
        return None
    return (
        f"X-11's quality statistic Q is {q:.2f}, above {limits.q:g}. See which of M1 to M11 exceed 1,"
        " and try outlier detection, calendar variables or other filters."
    )


def _high_m7(result: Adjustment, limits: VerdictSpec) -> str | None:
    m7 = _quality(result).m7
    if m7 is None or m7 <= limits.m7:
        return None
    return (
        f"X-11's M7 is {m7:.2f}, above {limits.m7:g}: the seasonal pattern is too weak, or moves too much,"
        " to be identified. Try a later start, or publish the series unadjusted."
    )


def _unstable_spans(result: Adjustment, limits: VerdictSpec) -> str | None:
    flagged = result.sliding_spans.primary.flagged.get("seasonal") if result.sliding_spans else None
    if flagged is None or flagged <= limits.unstableshare:
        return None
    return (
        f"Sliding spans flag {flagged:.1f}% of the seasonal factors as unstable, more than"
        f" {limits.unstableshare:g}%. Try longer spans, a seasonal that moves more slowly, or outlier detection."
    )


def _autocorrelated_residuals(result: Adjustment, limits: VerdictSpec) -> str | None:
    check = result.diagnosis.check
    if check is None or (p_value := check.p_values[-1]) is None or p_value >= limits.autocorrelation:
        return None
    test = "Ljung–Box" if check.qtype == "ljungbox" else "Box–Pierce"
    return (
        f"The model's residuals are autocorrelated ({test} at lag {len(check.p_values)}, p = {p_value:.2g})."
        f" {advice.for_autocorrelated_residuals(result)}."
    )


def _many_outliers(result: Adjustment, limits: VerdictSpec) -> str | None:
    count = sum(r.effect in OUTLIERS and not r.user and r.group != NEW_VALUES_GROUP for r in result.prepared.regressors)
    observations = len(result.prepared.span)
    if count < 2 or 100 * count <= limits.outliershare * observations:
        return None
    return (
        f"Outliers are a large share of the data: {count} in {observations} observations, more than"
        f" {limits.outliershare:g}%. {advice.for_many_outliers(result)}."
    )


def _recent_outlier(result: Adjustment, limits: VerdictSpec) -> str | None:
    span, detected = result.prepared.span, sorted({r.name for r in result.prepared.regressors if r.automatic})
    if not detected:
        return None
    count = _recent_periods(span) if limits.recent is None else min(limits.recent, len(span))
    dates = [(span.end - back).census for back in reversed(range(count))]
    recent = [name for date in dates for name in detected if name[2:] == date]
    if not recent:
        return None
    return (
        f"An outlier was found at the end of the series ({', '.join(recent)}), where its type can't be told"
        " yet. Check the data; if the cause is known, name the outlier in regression.variables."
    )


def _recent_periods(span: Span) -> int:
    """Count the last periods in which an outlier's type can't be told: a quarter, four weeks, or a week of days."""
    if span.unit.is_part_of_year:
        return max(1, span.year_length // 4)
    return max(4, round(span.year_length / 52))


def _negative_adjusted(result: Adjustment, _: VerdictSpec) -> str | None:
    for name, components in result.engines.items():
        if np.fmin.reduce(components.adjusted) < 0 <= np.fmin.reduce(result.prepared.original.values):
            negative = (components.adjusted < 0).nonzero()[0]
            return (
                f"The data are never negative, but {len(negative)} of {name}'s adjusted values are, the first"
                f" in {components.span.start + int(negative[0])}. {advice.for_negative_values(result)}."
            )
    return None


def _smallest_p(*tests: QsTest | CycleTest | None) -> float | None:
    return min((test.p_value for test in tests if test and test.p_value is not None), default=None)


def _peaks(result: Adjustment, limits: VerdictSpec) -> list[Peaks]:
    """Return the peaks of the adjusted series and the irregular. Census's test of them is made for months alone."""
    spectra = result.diagnosis.spectra
    if not limits.peaks or not spectra or result.prepared.span.unit.per_year != 12:
        return []
    return [spectra.peaks[name] for name in ("adjusted", "irregular") if name in spectra.peaks]


def _shared_peaks(peaks: list[list[float]]) -> list[str]:
    """Describe the frequencies at which all these spectra have a peak, if there are any."""
    shared = sorted(set(peaks[0]).intersection(*peaks)) if peaks else []
    return [f"a spectral peak at {' and '.join(f'{f:.3f}' for f in shared)} cycles a month"] if shared else []


def _quality(result: Adjustment) -> Quality:
    """Return the M statistics of the first engine that has them."""
    return next(filter(any, (components.details.quality() for components in result.engines.values())), Quality())


RULES: dict[str, Callable[[Adjustment, VerdictSpec], str | None]] = {
    "short_series": _short_series,
    "no_convergence": _no_convergence,
    "no_seasonality": _no_seasonality,
    "residual_seasonality": _residual_seasonality,
    "residual_trading_day": _residual_trading_day,
    "high_q": _high_q,
    "high_m7": _high_m7,
    "unstable_spans": _unstable_spans,
    "autocorrelated_residuals": _autocorrelated_residuals,
    "many_outliers": _many_outliers,
    "recent_outlier": _recent_outlier,
    "negative_adjusted": _negative_adjusted,
}
