"""SEATS's standard errors, against dense matrices (McElroy 2008) and against simulated components."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import toeplitz
from scipy.signal import lfilter

from agreement import both
from samples import run, sample
from seasadj.engines.seats.allocation import allocate
from seasadj.engines.seats.canonical import canonical
from seasadj.engines.seats.extraction import extract
from seasadj.engines.seats.model import SeatsModel
from seasadj.engines.seats.signals import Signal
from seasadj.engines.seats.standard_errors import FiniteSample
from seasadj.spec.blocks.seats import SeatsSpec

MODELS = {
    "airline": SeatsModel(12, (), 1, (0.4,), (), 1, (0.6,), False),
    "a fixed seasonal": SeatsModel(12, (), 1, (0.05,), (), 1, (0.99,), False),
    "a transitory": SeatsModel(12, (-0.36, -0.06), 1, (), (), 1, (0.9,), False),
    "a long MA": SeatsModel(4, (), 1, (0.5, 0.2, -0.1), (), 1, (0.8,), False),
    "no MA": SeatsModel(4, (), 1, (), (), 1, (), False),
}
ALL = {"trend", "seasonal", "transitory", "irregular"}


def decomposed(model):
    decomposition = canonical(model, allocate(model, SeatsSpec()))
    assert decomposition.admissible
    return decomposition


def precision(component, count):
    """Return Δ'Σ⁻¹Δ, where Δ applies the component's AR polynomial, and Σ is the covariance of what that leaves."""
    rows, lags = count - len(component.ar) + 1, component.numerator[len(component.numerator) // 2 :]
    delta = np.array([np.pad(component.ar[::-1], (row, rows - 1 - row)) for row in range(rows)])
    return delta.T @ np.linalg.solve(toeplitz(np.pad(lags, (0, rows))[:rows]), delta)


@pytest.mark.parametrize("count", [48, 73])
@pytest.mark.parametrize("name", ["trend", "seasonal"])
@pytest.mark.parametrize("case", MODELS)
def test_error_variances_equal_those_of_dense_matrices(case, name, count):
    model = MODELS[case]
    signal, rest = (Signal(decomposed(model), model.full_ma, names) for names in ({name}, ALL - {name}))
    expected = np.linalg.inv(precision(signal.model, count) + precision(rest.model, count)).diagonal()
    # The matrices take a stationary start as unknown, which only the early dates show.
    rows = slice(count // 2 if model.ar else 0, count)
    np.testing.assert_allclose(FiniteSample(model, count).error_variances(signal)[rows], expected[rows], rtol=1e-5)


def test_the_filters_make_errors_of_that_size():
    model, count, random = MODELS["a fixed seasonal"], 60, np.random.default_rng(1)
    decomposition, errors = decomposed(model), []
    models = {name: component.describe() for name, component in decomposition.components.items()}
    for _ in range(400):
        parts = {
            name: lfilter(m["ma_polynomial"], m["ar_polynomial"], random.normal(0, m["variance"] ** 0.5, 2 * count))
            for name, m in models.items()
        }
        series = sum(parts.values())[count:] + random.normal(0, decomposition.irregular_variance**0.5, count)
        errors.append(extract(model, decomposition, series, 0)[1]["seasonal"] - parts["seasonal"][count:])
    stated = FiniteSample(model, count).error_variances(Signal(decomposition, model.full_ma, ["seasonal"]))
    assert np.square(errors).mean() == pytest.approx(stated.mean(), rel=0.08)


@settings(max_examples=30)
@given(st.floats(-0.3, 0.95), st.floats(0.05, 0.99), st.sampled_from([4, 12]), st.integers(36, 200))
def test_a_signal_and_the_rest_have_one_error_which_more_data_lower(ma, seasonal_ma, period, count):
    model = SeatsModel(period, (), 1, (ma,), (), 1, (seasonal_ma,), False)
    seasonal, rest = (Signal(decomposed(model), model.full_ma, names) for names in ({"seasonal"}, ALL - {"seasonal"}))
    variances = FiniteSample(model, count).error_variances(seasonal)
    np.testing.assert_allclose(FiniteSample(model, count).error_variances(rest), variances, rtol=1e-4)
    assert np.all(FiniteSample(model, count + period).error_variances(seasonal)[:count] <= variances * (1 + 1e-6))
    np.testing.assert_allclose(seasonal.filter_weights(30) + rest.filter_weights(30), np.eye(30)[0], atol=1e-7)


def test_the_columns_are_at_the_level_of_their_components():
    blocks = {"transform": {"function": "log"}, "arima": {"model": "(0 1 1)(0 1 1)"}, "seats": {"save": ["ase", "tse"]}}
    air = sample("air_passengers")
    ours, theirs = both(air, blocks)
    for name, table in (("adjusted", "ase"), ("trend", "tse")):
        errors = ours.tables["components"][f"{name}_std_error"]
        np.testing.assert_allclose(errors, theirs.table(table)[: len(air)], rtol=0.015)
    scale = np.where(np.arange(len(air)) < 72, 1, 10)
    plain, shifted = (
        run(series, blocks | {"regression": {"variables": ["ls1955.1"]}}).tables["components"]["trend_std_error"]
        for series in (air, air.with_values(scale * air.values))
    )
    np.testing.assert_allclose(shifted, scale * plain, rtol=1e-3)
