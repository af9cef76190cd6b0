"""SEATS against dense matrices, and on awkward input."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import convolution_matrix, toeplitz

from samples import run, sample
from seasadj.engines.seats.allocation import allocate
from seasadj.engines.seats.canonical import canonical
from seasadj.engines.seats.choice import choose
from seasadj.engines.seats.extraction import extract
from seasadj.engines.seats.model import SeatsModel
from seasadj.errors import DataError, EstimationError, SpecError
from seasadj.output.summary import summarise
from seasadj.spec.blocks.seats import SeatsSpec
from seasadj.timeseries import Period, Series

AIR = sample("air_passengers")
AUTO = {"transform": {"function": "auto"}, "regression": {"aictest": "td easter"}, "outlier": {}, "automdl": {}}


def spec(model="(0 1 1)(0 1 1)", seats=None, **arima):
    return {"transform": {"function": "log"}, "arima": {"model": model, **arima}, "seats": seats or {}}


def assert_multiplies_back(result):
    c = result.primary
    whole = c.trend * c.seasonal * c.calendar * c.irregular * (1 if c.cycle is None else c.cycle)
    np.testing.assert_allclose(whole, result.prepared.filled.values, rtol=1e-10)
    np.testing.assert_allclose(c.adjusted * c.seasonal * c.calendar, result.prepared.filled.values, rtol=1e-10)


@settings(max_examples=25)
@given(st.floats(-0.6, 0.95), st.floats(0.05, 0.95), st.sampled_from([2, 3, 4, 6, 12]))
def test_filters_equal_the_least_squares_solution(ma, seasonal_ma, period):
    """Trend and seasonal minimise the weighted squares of their differences and of what is left (McElroy 2008)."""
    model, values = SeatsModel(period, (), 1, (ma,), (), 1, (seasonal_ma,), mean=False), np.log(AIR.values[:60])
    found = canonical(model, allocate(model, SeatsSpec()))

    def precision(component):
        differences = convolution_matrix(component.ar, len(values), "valid")
        covariances = np.pad(component.numerator[len(component.numerator) // 2 :], (0, len(values)))
        return differences.T @ np.linalg.solve(toeplitz(covariances[: len(differences)]), differences)

    noise = np.eye(len(values)) / found.irregular_variance
    trend, seasonal = (precision(found.components[name]) + noise for name in ("trend", "seasonal"))
    expected = np.linalg.solve(np.block([[trend, noise], [noise, seasonal]]), np.tile(noise @ values, 2))
    ours = extract(model, found, values, 0)[1]
    np.testing.assert_allclose(np.concatenate([ours["trend"], ours["seasonal"]]), expected, atol=1e-6)


def _stable(partials):
    coefficients = np.zeros(0)
    for partial in partials:
        coefficients = np.append(coefficients - partial * coefficients[::-1], partial)
    return tuple(coefficients.tolist())


def _factors(most):
    return st.lists(st.integers(-9990, 9990).map(lambda k: k / 1e4), max_size=most).map(_stable)


@settings(max_examples=80)
@given(
    st.builds(
        SeatsModel,
        st.sampled_from([4, 12]),
        *(_factors(3), st.integers(0, 2), _factors(3)),
        *(_factors(1), st.integers(0, 1), _factors(1)),
        st.booleans(),
        st.just(False),
    ),
    st.booleans(),
)
def test_any_model_ends_in_spectra_that_add_up_and_are_not_negative(given_model, has_trading_day):
    choice = choose(given_model, np.log(AIR.values), SeatsSpec(), 1e9, has_trading_day)
    z = np.exp(1j * np.linspace(0.1, 3.1, 41))

    def spectrum(ma, ar):
        return np.abs(np.polyval(ma, z) / np.polyval(ar, z)) ** 2

    models = [component.describe() for component in choice.canonical.components.values()]
    assert min([m["variance"] for m in models] + [choice.canonical.irregular_variance]) > -1e-9
    total = sum(m["variance"] * spectrum(m["ma_polynomial"], m["ar_polynomial"]) for m in models)
    whole = spectrum(choice.model.full_ma, choice.model.full_ar)
    np.testing.assert_allclose(total + choice.canonical.irregular_variance, whole, rtol=0.02, atol=1e-3)


@pytest.mark.parametrize("ma", [-0.99, -0.5, 0, 0.99])
@pytest.mark.parametrize("seasonal_ma", [-0.99, -0.3, 0, 0.99])
def test_extreme_airline_parameters(ma, seasonal_ma):
    result = run(AIR, spec(ma=[f"{ma}f", f"{seasonal_ma}f"]))
    assert_multiplies_back(result)
    assert np.abs(np.log(result.primary.irregular)).max() < 0.2
    assert bool(result.diagnostics["seats"]["changes"]) == any(n.code == "seats_model_changed" for n in result.warnings)


def test_a_stationary_seasonal_model_is_decomposed_as_it_is():
    result = run(AIR, spec("(1 1 0)(1 0 0)"))
    assert_multiplies_back(result)
    assert result.diagnostics["seats"]["model"] == result.diagnostics["seats"]["given_model"]


@pytest.mark.parametrize(
    ("blocks", "used", "reason"),
    [
        (spec("(2 1 1)(0 2 0)"), "(2 1 1)(0 1 0)", "one seasonal difference"),
        (spec(ma=["0.4f", "-0.6f"]), "(0 1 1)(0 1 0)", "no admissible decomposition"),
    ],
)
def test_both_models_and_the_reason_are_on_record(blocks, used, reason):
    result = run(AIR, blocks)
    found, message = result.diagnostics["seats"], summarise("job", result).message
    assert (found["given_model"]["arima"], found["model"]["arima"]) == (blocks["arima"]["model"], used)
    assert reason in found["changes"][0]
    assert all(text in message for text in (blocks["arima"]["model"], used, reason))
    assert_multiplies_back(result)


def test_noadmiss_no_refuses():
    with pytest.raises(EstimationError, match="no admissible decomposition"):
        run(AIR, spec(ma=["0.4f", "-0.6f"], seats={"noadmiss": "no"}))


def test_a_very_smooth_index():
    months, noise = np.arange(240), np.random.default_rng(1).normal(size=240)
    seasonal = 1 + 0.001 * np.sin(2 * np.pi * months / 12)
    values = 100 * np.exp(0.002 * months + 2e-5 * noise.cumsum().cumsum()) * seasonal
    result = run(Series(Period.of(2000, 1, 12), values.round(3)), {**AUTO, "seats": {}})
    np.testing.assert_allclose(result.primary.adjusted, values / seasonal, rtol=2e-4)


def test_reaching_the_iteration_limit_is_reported():
    result = run(AIR, spec("(1 1 0)(1 0 0)", seats={"statseas": "yes", "maxit": 2}))
    assert not result.diagnostics["seats"]["converged"]
    assert "seats_not_converged" in [notice.code for notice in result.warnings]


def test_a_long_series_and_a_gap():
    rng, months = np.random.default_rng(2), np.arange(1347)
    seasonal = np.exp(0.1 * np.sin(2 * np.pi * months / 12))
    values = 100 * np.exp(0.01 * rng.normal(size=1347).cumsum()) * seasonal
    values[700] = np.nan
    result = run(Series(Period.of(1910, 1, 12), values), spec())
    assert_multiplies_back(result)
    np.testing.assert_allclose(result.primary.seasonal, seasonal, rtol=0.02)


def test_half_years():
    assert_multiplies_back(run(Series(Period.of(1949, 1, 2), AIR.values.reshape(-1, 6).sum(axis=1)), spec()))


def test_a_model_without_a_seasonal_part_says_so():
    result = run(AIR, spec("(0 1 1)"))
    np.testing.assert_allclose(result.primary.adjusted, AIR.values)
    assert "seats_no_seasonal" in [notice.code for notice in result.warnings]


def test_automatic_modelling_keeps_within_what_seats_takes():
    assert_multiplies_back(run(sample("uk_gas"), {**spec(), "arima": "no", "automdl": {"maxorder": [4, 2]}}))


@pytest.mark.parametrize(
    ("blocks", "error", "words"),
    [
        (spec("(4 1 0)(0 1 1)"), SpecError, "can't decompose"),
        (spec() | {"transform": {"function": "sqrt"}}, SpecError, "log, none or auto"),
        (spec() | {"series": {"span": ["1958.2", "1960.12"]}}, DataError, "36 observations"),
        ({"seats": {}}, SpecError, "arima or automdl"),
        (spec(seats={"bias": -1}), SpecError, "force"),
        (spec(seats={"hplan": 1600}), SpecError, "trend.hp"),
    ],
)
def test_refusals(blocks, error, words):
    with pytest.raises(error, match=words):
        run(AIR, blocks)
