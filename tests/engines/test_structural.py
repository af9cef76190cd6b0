"""The structural engine, against dense matrices and simulations with a known seasonal."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from samples import run, sample
from seasadj.engines.structural.banded_kernel import likelihood_terms
from seasadj.engines.structural.model import StructuralModel, Variances
from seasadj.errors import SeasadjError
from seasadj.timeseries import Period, Series, Span

AIR = sample("air_passengers")
LOGS = {"transform": {"function": "log"}, "structural": {}}


def dense_covariances(pattern, variances, count):
    """Those of the trend, the seasonal and the irregular, each starting from zero."""
    seasons, time = len(pattern), np.arange(count)
    summing = np.tril(np.ones((count, count)))
    walk, lags = summing @ summing.T, np.subtract.outer(time, time)
    shape = sum(
        j**-1.5 * (0.5 if 2 * j == seasons else 1) * np.cos(2 * np.pi * j * lags / seasons)
        for j in range(1, seasons // 2 + 1)
    )
    repeated = np.resize(pattern, count)
    return (
        variances.level * walk + variances.slope * summing @ walk @ summing.T,
        walk * (variances.seasonal * shape + variances.amplitude * np.outer(repeated, repeated)),
        variances.irregular * np.eye(count),
    )


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.sampled_from([2, 3, 4, 6, 12]), st.integers(37, 70), st.integers(0, 1000))
def test_the_smoother_and_the_likelihood_are_those_of_dense_matrices(seasons, count, seed):
    rng = np.random.default_rng(seed)
    pattern, values = rng.standard_normal(seasons), rng.standard_normal(count).cumsum()
    pattern -= pattern.mean()
    variances = Variances(*rng.random(5) ** 3 + [0.01, 0, 0, 0, 0])
    trend, seasonal, irregular = dense_covariances(pattern, variances, count)
    total, time = trend + seasonal + irregular, np.arange(count)
    contrasts = np.eye(seasons)[time % seasons, 1:] - 1 / seasons
    design = np.column_stack([contrasts, np.ones(count), time])
    fixed = np.linalg.solve(design.T @ np.linalg.solve(total, design), design.T @ np.linalg.solve(total, values))
    expected = contrasts @ fixed[:-2] + seasonal @ np.linalg.solve(total, values - design @ fixed)

    model = StructuralModel(pattern)
    np.testing.assert_allclose(model.smooth(values, variances).patterns[time, time % seasons], expected, atol=1e-7)
    differencing = np.array([model.differenced(unit) for unit in np.eye(count)]).T
    covariance, differences = differencing @ total @ differencing.T, differencing @ values
    terms = likelihood_terms(np.tensordot([variances], model.bands, 1), differences)
    dense = np.linalg.slogdet(covariance)[1], differences @ np.linalg.solve(covariance, differences)
    np.testing.assert_allclose(np.ravel(terms), dense, rtol=1e-6)


@pytest.mark.parametrize("frequency", [2, 3, 4, 6, 12])
def test_a_line_and_a_fixed_pattern_are_found_exactly(frequency):
    time, pattern = np.arange(5 * frequency + 1), np.arange(frequency) - (frequency - 1) / 2
    series = Series(Period.of(2000, 2, frequency), 50 + 2 * time + pattern[time % frequency])
    components = run(series, {"structural": {}}).primary
    np.testing.assert_allclose(components.adjusted, 50 + 2 * time)
    np.testing.assert_allclose(components.projected_seasonal, np.roll(pattern, -1), atol=1e-9)


def test_a_growing_seasonal_goes_to_the_amplitude_and_a_fixed_one_does_not():
    rng, time = np.random.default_rng(1), np.arange(180)
    pattern, rest = np.resize(rng.standard_normal(12), 180) * 10, rng.standard_normal(180)
    pattern -= pattern.mean()
    found = {}
    for name, seasonal in (("fixed", pattern), ("growing", pattern * (0.5 + time / 180))):
        result = run(Series(AIR.start, 100 + seasonal + rest), {"structural": {}})
        assert np.std(result.primary.seasonal - seasonal) < 0.4
        found[name] = result.diagnostics["structural"]["variances"]["amplitude"]
    assert found["growing"] > 10 * found["fixed"]


def test_the_components_multiply_to_the_data_with_every_kind_of_effect():
    regression = {"variables": "td easter[8] ao1951.may ls1953.jun tc1954.feb so1956.jan"}
    c = run(AIR, LOGS | {"regression": regression, "arima": {"model": "(0 1 1)(0 1 1)"}}).primary
    np.testing.assert_allclose(c.trend * c.irregular, c.adjusted)
    np.testing.assert_allclose(c.adjusted * c.seasonal * c.calendar, AIR.values)


def test_large_factors_keep_the_level_under_logs():
    factors = np.resize([0.05] * 9 + [3, 5.55, 3], 120)
    values = 100 * factors * np.exp(0.02 * np.random.default_rng(2).standard_normal(120))
    assert run(Series(AIR.start, values), LOGS).primary.adjusted.mean() == pytest.approx(100, rel=0.01)


def test_held_parameters_follow_the_calendar_and_the_model_span():
    part = AIR.cut(Span(AIR.start + 5, AIR.end - 24))
    held = {path.partition(".")[2]: value for path, value in run(part, LOGS).primary.held.parameters.items()}
    assert np.argmax(held["pattern"]) == 6  # July
    by_span = run(AIR, LOGS | {"series": {"modelspan": "1949.6, 1958.12"}}).primary
    np.testing.assert_allclose(run(AIR, LOGS | {"structural": held}).primary.adjusted, by_span.adjusted)


@pytest.mark.parametrize(
    ("blocks", "message"),
    [
        ({"structural": {"variances": [0, 0, 0, 1, 1]}}, "no variance"),
        ({"structural": {"pattern": [1, -1]}}, "The pattern has 2 values"),
        ({"transform": {"function": "sqrt"}}, "levels or in logs"),
        ({"series": {"span": "1959.1,"}}, "needs 36 observations"),
    ],
)
def test_refusals(blocks, message):
    with pytest.raises(SeasadjError, match=message):
        run(AIR, LOGS | blocks)
