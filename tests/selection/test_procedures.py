"""The interface of model selection, and the rules of `pickmdl` and of the tests of regressors."""

import subprocess
import sys
from types import SimpleNamespace

import numpy as np
import pytest

from agreement import assert_same_model, both
from samples import ROOT, run, sample
from seasadj.errors import DataError, EstimationError, SpecError
from seasadj.regarima.model import Arima
from seasadj.regarima.selection import given
from seasadj.regarima.selection.adequacy import backcast_error, forecast_error
from seasadj.spec.values import ArimaOrder
from seasadj.timeseries import Period, Series

AIR = sample("air_passengers")
LOGS = {"transform": {"function": "log"}}
AIRLINE = LOGS | {"arima": {"model": "(0 1 1)(0 1 1)"}, "estimate": {}}


def codes(result):
    return [notice.code for notice in result.warnings]


def test_a_procedure_gets_the_chosen_transform_and_its_options_and_its_model_is_used(monkeypatch):
    def choose_model(fitter, terms, start, options):
        order = ArimaOrder.of((options.firstar, 1, 0), (0, 1, 0))
        return given.choose_model(fitter, terms, Arima(order))

    monkeypatch.setitem(sys.modules, "seasadj.regarima.selection.automdl", SimpleNamespace(choose_model=choose_model))
    ours = run(AIR, {"transform": {"function": "auto"}, "automdl": {"firstar": 3}, "outlier": {}, "x11": {}})
    expected = run(AIR, LOGS | {"arima": {"model": "(3 1 0)(0 1 0)"}, "outlier": {}, "x11": {}})
    np.testing.assert_array_equal(ours.primary.adjusted, expected.primary.adjusted)


def test_a_given_model_imports_no_automatic_procedure():
    script = f"import sys; from samples import *; run(sample('air_passengers'), {AIRLINE}); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT / "tests", text=True).split()
    imported = {name.rpartition(".")[2] for name in modules if name.startswith("seasadj.regarima.selection.")}
    assert imported == {"candidates", "given", "results"}


def test_a_constant_series_is_refused():
    with pytest.raises(DataError, match="every value is 7"):
        run(AIR.with_values(np.full(144, 7.0)), AIRLINE)


def test_the_transform_is_chosen_without_a_model():
    result = run(AIR, {"transform": {"function": "auto"}})
    assert (result.prepared.fit, result.diagnostics["automatic"]["transform"]["chosen"]) == (None, "log")


@pytest.mark.parametrize("tlimit", [1e-9, 1.5])
def test_tlimit_drops_the_weak_outliers_of_a_sequence(tlimit):
    blocks = AIRLINE | {"regression": {"variables": "aos1960.1-1960.6"}}
    strong = [row["name"] for row in run(AIR, blocks).diagnostics["model"]["regressors"] if abs(row["t"]) >= tlimit]
    result = run(AIR, AIRLINE | {"regression": blocks["regression"] | {"tlimit": tlimit}})
    assert [row["name"] for row in result.diagnostics["model"]["regressors"]] == strong
    assert (len(strong) == 6) == (tlimit < 1)


@pytest.mark.parametrize(
    "blocks",
    [
        {"regression": {"variables": "td", "aictest": "td"}},
        {"regression": {"variables": "tdstock[31]", "aictest": "td"}},
        {"regression": {"aictest": ["tdnolpyear", "lpyear"]}},
        {"regression": {"aictest": ["td", "easter"]}, "series": {"type": "stock"}},
    ],
    ids=str,
)
def test_the_candidates_of_aictest_are_those_of_census(blocks):
    assert_same_model(*both(AIR, AIRLINE | blocks))


@pytest.mark.parametrize(
    ("regression", "words"),
    [
        ({"variables": "td", "aictest": "td1coef"}, "td1coef is to be tested, and the model has td"),
        ({"variables": "easter[8]", "aictest": "orthodoxeaster"}, "The Orthodox Easter is to be tested"),
    ],
)
def test_aictest_refuses_another_variable_than_the_model_has(regression, words):
    with pytest.raises(SpecError, match=words):
        run(AIR, AIRLINE | {"regression": regression})


def test_the_leap_year_is_not_tested_beside_trading_days_that_include_it():
    result = run(AIR, AIRLINE | {"regression": {"aictest": "td lpyear"}})
    assert list(result.diagnostics["automatic"]) == ["aictest_td"]


def test_calendar_tests_are_skipped_for_half_years():
    halves = Series(Period.of(1949, 1, 2), AIR.values.reshape(-1, 6).sum(axis=1))
    result = run(halves, AIRLINE | {"regression": {"aictest": "td easter"}})
    assert "calendar_tests_skipped" in codes(result)
    assert not result.diagnostics["model"]["regressors"]


def test_a_candidate_that_is_collinear_is_dropped():
    days = run(AIR, AIRLINE | {"regression": {"variables": "easter[8]"}}).prepared.regressors[0].values
    blocks = AIRLINE | {"regression": {"user": "spring", "data": days.tolist(), "aictest": "easter"}}
    result = run(AIR, blocks, user_regressors=(AIR.with_values(days),))
    assert "candidate_dropped" in codes(result)
    assert "easter[8]" not in result.diagnostics["automatic"]["aictest_easter"]["aicc"]


def test_seasonal_user_regressors_are_not_tested():
    column = np.random.RandomState(0).normal(size=156).round(3)
    regression = {"user": "noise", "usertype": "seasonal", "data": column.tolist(), "aictest": "user"}
    result = run(AIR, AIRLINE | {"regression": regression}, user_regressors=(AIR.with_values(column),))
    assert [row["name"] for row in result.diagnostics["model"]["regressors"]] == ["noise"]


@pytest.mark.parametrize("effect", [0, 0.05])
def test_chi2test_keeps_the_holidays_that_census_keeps(effect):
    column = np.random.RandomState(0).normal(size=156).round(3)
    series = AIR.with_values(AIR.values * np.exp(effect * column[:144]))
    regression = {"variables": "td", "user": "feast", "usertype": "holiday", "data": column.tolist(), "chi2test": "yes"}
    ours, theirs = both(series, AIRLINE | {"regression": regression}, user_regressors=(AIR.with_values(column),))
    assert ours.diagnostics["model"]["aicc"] == pytest.approx(float(theirs.udg["aicc"]), abs=5e-3)
    assert bool(ours.diagnostics["automatic"]["chi2test"]["dropped"]) == (not effect)


@pytest.mark.parametrize("limit", [{"fcstlim": 1}, {"qlim": 99}, {"overdiff": 0}], ids=str)
def test_each_criterion_of_pickmdl_can_fail_every_candidate(limit):
    orders = tuple(ArimaOrder.of((0, 1, q), (0, 1, 1)) for q in (1, 2))
    result = run(AIR, LOGS | {"pickmdl": limit, "x11": {}}, candidate_models=orders, default_model=orders[1])
    assert "no_model_picked" in codes(result)
    assert (result.prepared.fit.order, len(result.prepared.extended)) == (orders[1], len(AIR))


def test_pickmdl_drops_a_candidate_that_can_not_be_fitted():
    too_large, airline = ArimaOrder.of((0, 1, 1), (6, 1, 6)), ArimaOrder.of((0, 1, 1), (0, 1, 1))
    result = run(AIR, LOGS | {"pickmdl": {}}, candidate_models=(too_large, airline))
    assert (codes(result), result.prepared.fit.order) == (["candidate_dropped"], airline)


def test_pickmdl_fails_if_no_candidate_converges():
    with pytest.raises(EstimationError, match="None of the candidate models"):
        run(AIR, LOGS | {"pickmdl": {}, "estimate": {"maxiter": 1}})


def test_pickmdl_passes_no_model_of_a_series_too_short_to_judge_forecasts():
    result = run(AIR.with_values(AIR.values[:60]), LOGS | {"pickmdl": {}})
    assert "no_model_picked" in codes(result)
    assert forecast_error(result.prepared.fit) == backcast_error(result.prepared.fit) == np.inf


@pytest.mark.parametrize(("bcstlim", "warned"), [(1, True), (18, False)])
def test_pickmdl_warns_of_poor_backcasts(bcstlim, warned):
    result = run(AIR, LOGS | {"pickmdl": {"bcstlim": bcstlim}, "forecast": {"maxback": 12}})
    assert ("poor_backcasts" in codes(result)) == warned


@pytest.mark.parametrize("outofsample", ["no", "yes"])
def test_the_forecast_error_is_that_of_census(outofsample):
    blocks = LOGS | {"pickmdl": {"outofsample": outofsample}, "regression": {"variables": "ao1960.mar"}}
    ours, theirs = both(AIR, blocks)
    chosen = next(row for row in ours.prepared.tried if row["chosen"])
    assert chosen["forecast_error"] == pytest.approx(float(theirs.udg["aape.0"]), rel=1e-3)


def test_identify_refuses_differences_that_leave_a_constant():
    line = AIR.with_values(np.arange(1.0, 145.0))
    with pytest.raises(SpecError, match="Differencing leaves a constant"):
        run(line, {"identify": {"diff": [1]}})
