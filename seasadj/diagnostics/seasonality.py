"""This module tests series for seasonality with Census's QS statistic, and measures their smoothness."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from seasadj.adjustment.diagnosis import EngineMeasures, QsTest, Smoothness
from seasadj.diagnostics.tested import SeriesToTest, adjusted_without_gaps
from seasadj.engines.components import Components
from seasadj.errors import SpecError
from seasadj.numerics.correlation_kernel import deviation_of_changes, qs_statistic
from seasadj.regarima.prepared import Prepared
from seasadj.spec.blocks.spectrum import SpectrumSpec
from seasadj.timeseries import Floats


def qs_test(values: Floats, seasonal_period: int, differences: int, noise: float, skipped: int = 0) -> QsTest:
    """Test all the values and, when the first ones are `skipped`, the recent ones too.

    The p-value is that of χ² with 2 degrees of freedom, exp(−QS / 2).
    """
    recent = qs_test(values[skipped:], seasonal_period, differences, noise) if skipped > 0 else None
    statistic = qs_statistic(values, seasonal_period, differences, noise)
    return QsTest(None, None, recent) if math.isnan(statistic) else QsTest(statistic, math.exp(-statistic / 2), recent)


def qs_tests(tested: SeriesToTest, options: SpectrumSpec) -> dict[str, QsTest]:
    """Test each series, each irregular and the model's residuals."""
    seasonal_period, skipped = tested.span.seasonal_period, tested.skipped
    tests = {name: _test_level(v, tested, options, seasonal_period, skipped) for name, v in tested.levels.items()}
    for name, values in tested.irregulars.items():
        tests[name] = qs_test(values, seasonal_period, 0, tested.irregular_noise, skipped)
    if (fit := tested.fit) is not None:
        presample = len(fit.residuals) - fit.observations
        values, skipped = fit.residuals.values[presample:], tested.start - fit.residuals.start - presample
        tests["residuals"] = qs_test(values, seasonal_period, 0, tested.residual_noise, skipped)
    return tests


def quarterly_qs_tests(tested: SeriesToTest, options: SpectrumSpec, series_type: str | None) -> dict[str, QsTest]:
    """Test monthly series as quarterly ones: a flow by its sums, and a stock by each quarter's last month."""
    if tested.span.frequency != 12:
        raise SpecError("Only monthly series can be tested as quarters", "Remove it", option="spectrum.qcheck")
    first = -tested.span.start.ordinal % 3
    count, skipped = (len(tested.span) - first) // 3, (tested.skipped - first + 2) // 3
    tests = {}
    for name, values in tested.levels.items():
        months = values[first : first + 3 * count].reshape(count, 3)
        quarters = months[:, 2] if series_type == "stock" else months.sum(axis=1)
        tests[name] = _test_level(quarters, tested, options, 4, skipped)
    return tests


def smoothness_of(prepared: Prepared, engines: Sequence[Components]) -> Smoothness:
    """Measure the original and the first engine's series: in per cent, unless some engine's is not positive."""
    series, adjusted = {"original": prepared.filled.values - prepared.constant}, [*map(adjusted_without_gaps, engines)]
    if engines:
        series |= {"adjusted": adjusted[0], "trend": engines[0].trend}
    unit = "data" if np.fmin.reduce(np.concatenate([*series.values(), *adjusted[1:]])) <= 0 else "percent"
    return Smoothness(unit, {name: _deviation(values, unit) for name, values in series.items()})


def compare_engines(
    engines: Mapping[str, Components],
    constant: float,
    tested: SeriesToTest,
    options: SpectrumSpec,
    qs: Mapping[str, QsTest],
    smoothness: Smoothness,
) -> dict[str, EngineMeasures]:
    """Measure each engine's adjusted series. The first engine's measures are among `qs` and `smoothness` already."""
    measures = {}
    for position, (name, components) in enumerate(engines.items()):
        if position:
            measures[name] = measure_adjusted(
                adjusted_without_gaps(components), constant, tested, options, smoothness.unit
            )
        else:
            measures[name] = EngineMeasures(*qs["adjusted"][:2], smoothness.deviations["adjusted"])
    return measures


def measure_adjusted(
    adjusted: Floats, constant: float, tested: SeriesToTest | None, options: SpectrumSpec, unit: str
) -> EngineMeasures:
    """Measure an adjusted series, and test it as the `tested` ones are, if there are any."""
    test = QsTest(None, None)
    if tested is not None:
        test = _test_level(adjusted + constant, tested, options, tested.span.seasonal_period, 0)
    return EngineMeasures(test.statistic, test.p_value, _deviation(adjusted, unit))


def _test_level(
    values: Floats, tested: SeriesToTest, options: SpectrumSpec, seasonal_period: int, skipped: int
) -> QsTest:
    """Test a series that has a trend, which differencing takes out."""
    values, noise = tested.logged(values) if options.logqs else (values, tested.noise)
    return qs_test(values, seasonal_period, tested.qs_differences, noise, skipped)


def _deviation(values: Floats, unit: str) -> float | None:
    deviation = deviation_of_changes(np.ascontiguousarray(values), unit == "percent") if len(values) > 2 else math.nan
    return deviation if math.isfinite(deviation) else None
