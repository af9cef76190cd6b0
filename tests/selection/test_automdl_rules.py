"""`automdl`'s rules for the ARMA orders, for comparing two models, and for its final checks."""

import math
import re
from types import SimpleNamespace

import numpy as np
import pytest

from agreement import assert_same_model, both
from arma_series import arma_series
from samples import run, sample
from seasadj.errors import EstimationError
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.selection import automdl
from seasadj.regarima.selection.adequacy import ResidualCheck, check_residuals
from seasadj.regarima.selection.automdl import residuals_favour_old, trimming
from seasadj.regarima.selection.automdl.arma_orders import Ranked, preferred_orders
from seasadj.regarima.selection.automdl.hannan_rissanen import hannan_rissanen
from seasadj.regarima.selection.candidates import CandidateModel, Fitter, Terms
from seasadj.regarima.selection.orders import Linearized, Orders
from seasadj.spec.blocks.automdl import AutomdlSpec

AIR, LOGS = sample("air_passengers"), {"transform": {"function": "log"}}


def orders(digits):
    return Orders(*map(int, digits.replace(" ", "")))


@pytest.mark.parametrize(
    ("best", "other", "balanced", "allowed"),
    [
        pytest.param("211 011", "111 011", False, 0.0075, id="fewer AR terms"),
        pytest.param("012 011", "011 011", False, 0.0025, id="fewer regular terms"),
        pytest.param("011 111", "011 011", False, 0.0025, id="fewer seasonal terms"),
        pytest.param("010 011", "011 011", False, 0.0025, id="one regular term for none"),
        pytest.param("011 011", "010 011", False, 0, id="not no regular term"),
        pytest.param("011 011", "011 010", False, 0, id="not no seasonal term"),
        pytest.param("110 011", "011 011", True, 0.01, id="more balanced at the same size"),
        pytest.param("011 110", "011 011", True, 0.01, id="seasonally more balanced"),
        pytest.param("011 110", "112 110", True, 0.0025, id="balanced by regular terms"),
        pytest.param("110 010", "110 011", True, 0.0025, id="balanced by seasonal terms"),
        pytest.param("110 010", "112 011", True, 0.0025, id="wholly balanced"),
        pytest.param("011 011", "111 011", True, 0, id="less balanced"),
    ],
)
def test_the_loss_of_bic_that_is_allowed_for_a_preferred_model(best, other, balanced, allowed):
    def chosen(loss):
        return preferred_orders([Ranked(0, orders(best)), Ranked(loss, orders(other))], balanced)

    assert chosen(allowed + 1e-6) == orders(best)
    assert chosen(max(allowed - 1e-6, 0)) == orders(other if allowed else best)


@pytest.mark.parametrize(("spread", "allowed"), [(0.0029, 0.0025 / 16), (0.029, 0.0025 / 4), (0.031, 0.0025)])
def test_the_allowance_shrinks_when_the_best_five_are_close(spread, allowed):
    rest = [Ranked(spread, orders(digits)) for digits in ("212 011", "112 011", "211 011")]
    for loss, expected in ((allowed * 0.99, "011 011"), (allowed * 1.01, "012 011")):
        ranking = [Ranked(0, orders("012 011")), Ranked(loss, orders("011 011")), *rest]
        assert preferred_orders(ranking, balanced=False) == orders(expected)


def test_a_model_without_arma_coefficients_gives_way():
    ranking = [Ranked(0, orders("010 010")), Ranked(1, orders("012 010"))]
    assert preferred_orders(ranking, balanced=False) == orders("012 010")


@pytest.mark.parametrize(
    ("old", "new", "slack_if_rejected", "favoured"),
    [
        pytest.param((0.94, 9), (0.95, 1), math.inf, True, id="new rejected in round 1"),
        pytest.param((0.94, 1.01), (0.95, 1), 1.02, True, id="new rejected, old close"),
        pytest.param((0.5, 1.03), (0.95, 1), 1.02, False, id="new rejected, old far"),
        pytest.param((0.95, 0.5), (0.99, 1), math.inf, False, id="both rejected"),
        pytest.param((0.74, 0.99), (0.1, 1), 1, True, id="old white and lower"),
        pytest.param((0.75, 0.99), (0.9, 1), 1, False, id="old not clearly white"),
        pytest.param((0.5, 1.01), (0.6, 1), 1, True, id="old whiter and close"),
        pytest.param((0.5, 1.01), (0.4, 1), 1, False, id="old close but not whiter"),
        pytest.param((0.5, 1.03), (0.6, 1), 1, False, id="old whiter but not close"),
    ],
)
def test_the_comparison_of_residuals(old, new, slack_if_rejected, favoured):
    assert residuals_favour_old(ResidualCheck(*old, 0), ResidualCheck(*new, 0), 1.02, slack_if_rejected) == favoured


OUTLIERS = {"outlier": {"critical": 3}}
CASES = {
    "last resort": (18, OUTLIERS | {"automdl": {"ljungboxlimit": 0.3, "armalimit": 2, "mixed": "no"}}),
    "seasonal overdifferencing": (61, {"automdl": {"diff": [0, 0], "seasonaloverdiff": "yes"}}),
    "seasonal unit root": (67, OUTLIERS | {"automdl": {"armalimit": 3, "maxorder": [3, 1]}}),
    "second round without outliers": (60, {"automdl": {}, "outlier": {}}),
    "second round of the default model": (44, {"automdl": {"seasonaloverdiff": "yes", "diff": [1, 1]}, "outlier": {}}),
    "critical values at their lowest": (1, {"automdl": {"ljungboxlimit": 0.3}, "outlier": {"critical": 2.8}}),
    "unit root with a constant": (6, {"automdl": {}, "outlier": {}}),
    "no ARMA coefficients": (
        7,
        {"automdl": {"maxdiff": [1, 1], "urfinal": 1.2, "checkmu": "no", "maxorder": [2, 0], "ljungboxlimit": 0.3}},
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_the_final_model_is_that_of_census(case):
    seed, blocks = CASES[case]
    assert_same_model(*both(arma_series(seed), blocks))


STRICT = {"automdl": {"armalimit": 3, "maxorder": [3, 1]}, "outlier": {"critical": 3.2}}


def test_several_weak_coefficients_start_a_round_with_lower_critical_values(monkeypatch):
    def rounds_and_critical_value(seed):
        result = run(arma_series(seed), STRICT)
        rounds = sum(row["step"] == "automdl" and row["chosen"] for row in result.prepared.tried)
        return rounds, result.diagnostics["automatic"]["critical_value"]

    # Which series takes this branch depends on the last digits of the system's mathematical library.
    seed = next(seed for seed in range(127, 400) if rounds_and_critical_value(seed)[1] == 2.8)
    monkeypatch.setattr(trimming, "weak_coefficients", lambda *_: None)
    assert rounds_and_critical_value(seed) == (1, 3.2)


@pytest.mark.parametrize(("mean_t", "added"), [(2.6, True), (2.4, False), (-2.6, False)])
def test_a_mean_in_the_residuals_adds_a_constant(monkeypatch, mean_t, added):
    monkeypatch.setattr(automdl, "check_residuals", lambda fit: check_residuals(fit)._replace(mean_t=mean_t))
    assert ("const" in map(str, run(AIR, LOGS | {"automdl": {}}).prepared.variables)) == added


def fitted(model, variables=(), **coefficients):
    """A fitter and a candidate, from a spec that gives the model."""
    regression = {"regression": {"variables": list(variables)}} if variables else {}
    result = run(AIR, LOGS | regression | {"arima": {"model": model, **coefficients}})
    prepared = result.prepared
    fitter = Fitter(ModelSetup(result.spec.regarima, prepared.inputs))
    return fitter, CandidateModel(Terms(prepared.transform, prepared.variables), prepared.fit)


def test_a_seasonal_unit_root_beside_fixed_seasonal_effects_is_left():
    fitter, model = fitted("(0 1 1)(1 0 0)", ["seasonal"], ar=["0.99f"])
    assert trimming.with_unit_roots_differenced(fitter, model, AutomdlSpec(), None) is None


@pytest.mark.parametrize("checkmu", [True, False])
def test_a_constant_in_place_of_a_cancelled_difference_is_tested_under_checkmu(checkmu):
    fitter, model = fitted("(0 2 1)(0 1 0)", ma=["0.9995f"])
    corrected = trimming.without_overdifferencing(fitter, model, AutomdlSpec(checkmu=checkmu), None)
    assert (str(corrected.fit.order), corrected.terms.has("const")) == ("(0 1 0)(0 1 0)", not checkmu)


@pytest.mark.parametrize(("t", "kept"), [(1.95, False), (1.97, True)])
def test_a_significant_sunday_keeps_the_trading_days(monkeypatch, t, kept):
    model = fitted("(0 1 1)(0 1 1)", ["tdstock[15]"])[1]
    monkeypatch.setattr(model.fit, "t_values", [1.0] * 6)
    monkeypatch.setattr(trimming, "derived_coefficient", lambda *_: SimpleNamespace(t=t))
    assert trimming.without_weak_regressors(model, {"td"}, 0).has("tdstock") == kept


@pytest.mark.parametrize(
    ("model", "ar", "nearly"),
    [("(1 0 0)(0 1 1)", 0.82, True), ("(1 0 1)(0 1 1)", 0.81, False), ("(0 1 1)(1 0 0)", 0.65, True)],
)
def test_models_that_are_nearly_the_airline_model(model, ar, nearly):
    assert automdl._nearly_airline(fitted(model, ar=[f"{ar}f"])[1].fit) == nearly


def test_a_search_that_may_not_mix_fits_no_mixed_model():
    result = run(AIR, LOGS | {"automdl": {"mixed": "no"}})
    tried = [orders(re.sub(r"\D", "", row["model"])) for row in result.prepared.tried]
    assert tried
    assert not any((o.p and o.q) or (o.seasonal_p and o.seasonal_q) for o in tried)


@pytest.mark.parametrize(("fcstlim", "rejected"), [(1, True), (15, False)])
def test_poor_forecasts_do_not_extend_the_series(fcstlim, rejected):
    result = run(AIR, LOGS | {"automdl": {"rejectfcst": "yes", "fcstlim": fcstlim}, "x11": {}})
    assert ("forecasts_rejected" in [notice.code for notice in result.warnings]) == rejected
    assert len(result.prepared.extended) == len(AIR) + (0 if rejected else 12)


def test_the_default_model_stands_if_no_candidate_can_be_fitted(monkeypatch):
    def failing(*_):
        raise EstimationError("It can't be fitted")

    monkeypatch.setattr(Linearized, "fit", failing)
    result = run(AIR, LOGS | {"automdl": {"diff": [1, 0]}})
    assert result.diagnostics["model"]["arima"] == "(0 1 1)(0 1 1)"
    assert [notice.code for notice in result.warnings] == ["candidate_dropped"] * 4 + ["default_model"]


def test_hannan_rissanen_refuses_a_series_without_noise():
    with pytest.raises(EstimationError, match="too regular"):
        hannan_rissanen(np.ones(60), Orders(2), 4)
