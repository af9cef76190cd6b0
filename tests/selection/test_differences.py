"""The test for differences: each rule by itself, and on a series where it decides what Census finds."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from arma_series import arma_series
from oracle import census
from samples import run, sample
from seasadj.regarima.roots import Factor
from seasadj.regarima.selection.automdl.differences import Round, next_round
from seasadj.regarima.selection.automdl.hannan_rissanen import starting_at
from seasadj.regarima.selection.orders import Linearized, Orders, unit_roots

CANCEL, UB2 = 0.098, 0.88


def after(ar, ma=(0, 0), *, differences=(0, 0), roots=(0.5, 0.4), number=1, ub2=UB2):
    return next_round(Round(number, differences, roots), ar, ma, CANCEL, ub2)


@pytest.mark.parametrize(
    ("ar", "ma", "expected"),
    [
        ((0.865, 0), (0, 0), (2, 0)),
        ((0.863, 0), (0, 0), (1, 0)),
        ((0, 0.811), (0, 0), (1, 1)),
        ((0, 0.809), (0, 0), (1, 0)),
        ((0.95, 0), (0.86, 0), (1, 0)),
        ((0.95, 0), (0.85, 0), (2, 0)),
        ((0, 0.95), (0, 0.86), (1, 0)),
    ],
)
def test_an_ar_coefficient_near_one_that_is_not_cancelled_is_a_unit_root(ar, ma, expected):
    outcome = after(ar, ma, differences=(1, 0))
    assert (outcome.differences, outcome.again, outcome.doubtful) == (expected, expected != (1, 0), False)


def test_a_lower_ub2_widens_what_is_near_one():
    assert after((0.81, 0), differences=(1, 0), ub2=0.8).differences == (2, 0)


def test_there_is_no_second_seasonal_difference():
    assert after((0, 0.99), differences=(0, 1)).differences == (0, 1)


@pytest.mark.parametrize(("roots", "expected"), [((0.6, 0.5), (1, 0)), ((0.5, 0.6), (0, 1)), ((0.5, 0.5), (0, 1))])
def test_of_two_unit_roots_the_larger_in_round_one_is_taken(roots, expected):
    assert after((0.99, 0.99), roots=roots).differences == expected


@pytest.mark.parametrize(
    ("ar", "ma", "roots", "expected"),
    [
        pytest.param((0.3, 0), (0.3, 0.5), (0.9, 0), (1, 0), id="cancelled"),
        pytest.param((0.3, 0), (0.3, 0.5), (0.899, 0), (0, 0), id="cancelled, small root"),
        pytest.param((0.855, 0), (0, 0.5), (0, 0.88), (0, 1), id="regular shows again"),
        pytest.param((0.3, 0.845), (0, 0.8), (0, 0.88), (0, 1), id="seasonal shows again"),
        pytest.param((0.3, 0), (0, 0.5), (0.91, 0), (1, 0), id="the slip: any seasonal coefficient passes"),
        pytest.param((0.3, 0), (0, 0.5), (0, 0.89), (0, 1), id="the slip, seasonal root"),
        pytest.param((0.3, 0), (0, 0.5), (0.909, 0.889), (0, 0), id="the slip, small roots"),
        pytest.param((0.3, math.nan), (0, math.nan), (0.91, -1), (0, 0), id="no slip without a seasonal factor"),
        pytest.param((0.845, math.nan), (0, math.nan), (0.91, -1), (1, 0), id="without a seasonal factor"),
    ],
)
def test_a_large_root_of_round_one_that_persists(ar, ma, roots, expected):
    outcome = after(ar, ma, roots=roots)
    assert (outcome.differences, outcome.again) == (expected, any(expected))
    assert not after(ar, ma, roots=roots, number=2).again


@pytest.mark.parametrize(
    ("ar", "expected"),
    [((0.851, 0.5), (1, 0)), ((0.5, 0.751), (0, 1)), ((0.8, 0.76), (1, 0)), ((0.849, 0.749), (0, 0))],
)
def test_a_series_without_differences_gets_one_for_a_coefficient_fairly_near_one(ar, expected):
    outcome = after(ar)
    assert (outcome.differences, outcome.again) == (expected, False)


@pytest.mark.parametrize(
    ("ar", "doubtful"),
    [((1.021, 0), True), ((1.019, 0), False), ((0, 1.021), True), ((-1.121, 0), True), ((-1.119, 0), False)],
)
def test_a_doubtful_coefficient_is_estimated_again(ar, doubtful):
    outcome = after(ar, ar, differences=(1, 0))
    assert (outcome.differences, outcome.again, outcome.doubtful) == ((1, 0), doubtful, doubtful)


def test_a_seasonal_difference_settles_a_doubt():
    outcome = after((1.05, 0.95), differences=(1, 0))
    assert (outcome.differences, outcome.again, outcome.doubtful) == ((1, 1), True, False)


PAIRS = st.tuples(st.floats(-1.3, 1.3), st.floats(-1.3, 1.3))


@given(PAIRS, PAIRS, PAIRS, st.tuples(st.integers(0, 2), st.integers(0, 1)), st.integers(1, 6))
def test_a_round_adds_at_most_one_difference(ar, ma, roots, differences, number):
    outcome = after(ar, ma, differences=differences, roots=roots, number=number)
    assert tuple(np.subtract(outcome.differences, differences)) in ((0, 0), (1, 0), (0, 1))
    # So Census's rule that a later round without differences uses maximum likelihood needs no code of its own.
    assert any(outcome.differences) or outcome.doubtful or not outcome.again


def test_unit_roots_of_a_factor():
    assert unit_roots(Factor(1, (1, 2), (1.48, -0.49)), 1.05) == (1, pytest.approx(0.5))
    assert unit_roots(Factor(1, (1,), (-0.99,)), 1.05) == (0, -1)


def test_explosive_estimates_are_no_starting_values():
    orders = Orders(1, 0, 1)
    assert starting_at(orders, [1.1], [0.3], 12) == orders.arima
    assert starting_at(orders, [0.9], [0.3], 12).ar[0].value == 0.9


# Without the rule, the series of each seed would get other differences.
DECIDED_BY = {
    "an explosive autoregression": 74,
    "cancellation": 81,
    "two unit roots, regular": 64,
    "two unit roots, seasonal": 149,
    "a root hidden by cancellation": 2016,
    "a root that shows again": 8,
    "the slip, regular": 126,
    "the slip, seasonal": 563,
    "fairly near one": 22,
    "a doubt": 48,
    "a settled doubt": 393,
    "a doubt that outlasts a difference": 992,
}


@pytest.mark.parametrize("seed", DECIDED_BY.values(), ids=list(DECIDED_BY))
def test_differences_are_those_of_census(seed):
    series, blocks = arma_series(seed), {"automdl": {}}
    udg = census(series, blocks).udg
    expected = [int(udg["idnonseasonaldiff.first"]), int(udg["idseasonaldiff.first"])]
    assert run(series, blocks).diagnostics["automatic"]["differences"] == expected


@pytest.mark.parametrize("exactdiff", ["yes", "no"])
def test_the_likelihood_for_a_doubt_is_that_of_census(exactdiff):
    series, blocks = arma_series(18), {"automdl": {"exactdiff": exactdiff}}
    udg = census(series, blocks).udg
    expected = [int(udg["idnonseasonaldiff.first"]), int(udg["idseasonaldiff.first"])]
    assert run(series, blocks).diagnostics["automatic"]["differences"] == expected


@pytest.mark.parametrize("limits", [[0, 0], [1, 0], [0, 1]])
def test_maxdiff_limits_the_differences(limits):
    result = run(sample("air_passengers"), {"transform": {"function": "log"}, "automdl": {"maxdiff": limits}})
    assert all(np.less_equal(result.diagnostics["automatic"]["differences"], limits))


@pytest.mark.parametrize(("exactdiff", "gives_up"), [("first", False), ("yes", True)])
def test_an_exact_fit_that_does_not_converge(monkeypatch, exactdiff, gives_up):
    fit = Linearized.fit

    def stalling(series, start, options, *regressors):
        stalls = str(start.order) == "(2 0 0)(1 0 0)" and options.exact == "arma"
        return fit(series, start, options.updated({"maxiter": "1"}, []) if stalls else options, *regressors)

    monkeypatch.setattr(Linearized, "fit", stalling)
    result = run(arma_series(74), {"automdl": {"exactdiff": exactdiff}})
    assert ("default_model" in [notice.code for notice in result.warnings]) == gives_up
    assert ("differences" in result.diagnostics.get("automatic", {})) != gives_up
