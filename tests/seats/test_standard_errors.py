"""SEATS's standard errors, against dense matrices (McElroy 2008) and against simulated components."""

import numpy as np
import pytest
from scipy.linalg import toeplitz
from scipy.signal import lfilter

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
