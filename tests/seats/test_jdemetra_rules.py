"""The rules that `seats.rules: jdemetra` changes. tests/jdemetra compares whole series with JDemetra+'s."""

import numpy as np
import pytest

from seasadj.engines.seats import jdemetra_rules
from seasadj.engines.seats.model import SeatsModel, product
from seasadj.errors import SpecError
from seasadj.spec.blocks.seats import SeatsSpec
from seasadj.spec.spec import build_spec

OPTIONS = SeatsSpec(rules="jdemetra")


def model(ar=(), ma=(0.4,), seasonal_ar=(), seasonal_ma=(0.6,), mean=False):
    return SeatsModel(12, ar, 1, ma, seasonal_ar, 1, seasonal_ma, mean)


def test_ma_roots_are_drawn_in():
    bounded = jdemetra_rules.bounded(model(ma=(0.99 + 0.2, -0.99 * 0.2), seasonal_ma=(0.97,)), OPTIONS)
    np.testing.assert_allclose([*bounded.ma, *bounded.seasonal_ma], [0.95 + 0.2, -0.95 * 0.2, 0.95])


@pytest.mark.parametrize(
    ("ar", "seasonal_ar", "added"),
    [
        ((0.6,), (), (1, 0, 0)),
        ((-0.7,), (), (0, 0, 1)),
        ((-0.85,), (), (0, 1, 0)),
        ((0.0, -0.04), (), (0, 2, 0)),
        ((), (0.3,), (1, 11, 0)),
        ((), (0.01,), (1, 10, 1)),
        ((), (-0.3,), (0, 0, 12)),
    ],
)
def test_ar_roots_are_shared_out(ar, seasonal_ar, added):
    given = model(ar=ar, seasonal_ar=seasonal_ar)
    trend, seasonal, transitory, _ = jdemetra_rules.allocate(given, OPTIONS)
    assert (len(trend) - 3, len(seasonal) - 12, len(transitory) - 1) == added
    np.testing.assert_allclose(product(trend, seasonal, transitory), given.full_ar, atol=1e-10)


def test_the_mean_is_that_of_generalised_least_squares():
    given = jdemetra_rules.bounded(model(ma=(0.9,), seasonal_ma=(), mean=True), OPTIONS)
    values = np.random.default_rng(1).normal(size=60).cumsum()
    differences = np.convolve(values, given.differencing, "valid")
    count = len(differences)
    weights = np.linalg.solve(1.81 * np.eye(count) - 0.9 * (np.eye(count, k=1) + np.eye(count, k=-1)), np.ones(count))
    assert given.differenced(values)[1] == pytest.approx(weights @ differences / weights.sum())


@pytest.mark.parametrize("options", [{"smod": 0.7}, {"rules": "jdemetra", "qmax": 30}])
def test_an_option_of_the_other_rules_is_refused(options):
    with pytest.raises(SpecError, match="no effect under the rules"):
        build_spec({"seats": options})
