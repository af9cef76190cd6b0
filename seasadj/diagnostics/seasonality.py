"""The QS test for seasonality, and smoothness."""

import math
from typing import Any, TypeAlias

import numpy as np

from seasadj.diagnostics.subjects import Subjects, adjusted_without_gaps
from seasadj.errors import SpecError
from seasadj.numerics.correlation_kernel import deviation_of_changes, qs_statistic
from seasadj.result import Result
from seasadj.spec import Spec
from seasadj.spec.blocks.spectrum import SpectrumSpec
from seasadj.timeseries import Floats

QsTest: TypeAlias = dict[str, float | None]


def qs_test(values: Floats, period: int, differences: int, noise: float = 0.0, skipped: int = 0) -> QsTest:
    """QS of all the values and, when some are `skipped`, of the rest. None where it can't be computed."""
    test: QsTest = {}
    for prefix, part in (("", values), ("recent_", values[skipped:]))[: 1 + (skipped > 0)]:
        statistic = qs_statistic(part, period, differences, noise)
        known = not math.isnan(statistic)
        test[f"{prefix}statistic"] = statistic if known else None
        test[f"{prefix}p_value"] = math.exp(-statistic / 2) if known else None  # χ² with 2 degrees of freedom
    return test


def qs_tests(subjects: Subjects, options: SpectrumSpec) -> dict[str, QsTest]:
    period, skipped = subjects.span.frequency, subjects.skipped
    tests = {name: _level_test(values, subjects, options, period, skipped) for name, values in subjects.levels.items()}
    for name, values in subjects.irregulars.items():
        tests[name] = qs_test(values, period, 0, subjects.irregular_noise, skipped)
    if (residuals := subjects.residuals) is not None:
        presample = len(residuals) - subjects.effective
        skipped = subjects.start - residuals.start - presample
        tests["residuals"] = qs_test(residuals.values[presample:], period, 0, subjects.residual_noise, skipped)
    return tests


def quarterly_qs_tests(subjects: Subjects, spec: Spec) -> dict[str, QsTest]:
    """QS of monthly series made quarterly: a flow by its sums, a stock by its last months."""
    span = subjects.span
    if span.frequency != 12:
        raise SpecError("Only monthly series can be tested as quarters", "Remove it", option="spectrum.qcheck")
    first = -span.start.ordinal % 3
    count = (len(span) - first) // 3
    skipped = (subjects.skipped - first + 2) // 3
    tests = {}
    for name, values in subjects.levels.items():
        months = values[first : first + 3 * count].reshape(count, 3)
        quarters = months[:, 2] if spec.series.type == "stock" else months.sum(axis=1)
        tests[name] = _level_test(quarters, subjects, spec.spectrum, 4, skipped)
    return tests


def smoothness(result: Result) -> dict[str, Any]:
    """The standard deviation of each series' changes: in per cent, unless a value is not positive."""
    series = {"original": result.prepared.filled.values - result.prepared.constant}
    if (primary := result.primary) is not None:
        series |= {"adjusted": adjusted_without_gaps(primary), "trend": primary.trend}
    others = [adjusted_without_gaps(components) for components in list(result.engines.values())[1:]]
    in_per_cent = not np.fmin.reduce(np.concatenate([*series.values(), *others])) <= 0
    deviations = {name: _deviation(values, in_per_cent) for name, values in series.items()}
    return {"unit": "percent" if in_per_cent else "data", **deviations}


def compare_engines(
    result: Result, subjects: Subjects, primary_qs: QsTest, primary_smoothness: dict[str, Any]
) -> dict[str, dict[str, float | None]]:
    """QS and smoothness of each engine's adjusted series."""
    rows: dict[str, dict[str, float | None]] = {}
    for name, components in result.engines.items():
        test, deviation = primary_qs, primary_smoothness["adjusted"]
        if rows:
            adjusted = adjusted_without_gaps(components)
            lifted = adjusted + result.prepared.constant
            test = _level_test(lifted, subjects, result.spec.spectrum, subjects.span.frequency, 0)
            deviation = _deviation(adjusted, primary_smoothness["unit"] == "percent")
        rows[name] = {"qs": test["statistic"], "qs_p_value": test["p_value"], "smoothness": deviation}
    return rows


def _level_test(values: Floats, subjects: Subjects, options: SpectrumSpec, period: int, skipped: int) -> QsTest:
    values, noise = subjects.logged(values) if options.logqs else (values, subjects.noise)
    return qs_test(values, period, min(max(subjects.differences, 1), 2), noise, skipped)


def _deviation(values: Floats, in_per_cent: bool) -> float | None:
    deviation = deviation_of_changes(np.ascontiguousarray(values), in_per_cent) if len(values) > 2 else math.nan
    return deviation if math.isfinite(deviation) else None
