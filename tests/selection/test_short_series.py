"""`automdl` on short series and near unit roots, where the details of Census's estimation decide."""

import json

import numpy as np
import pytest

from agreement import assert_same_model, both
from arma_series import arma_series
from oracle import census
from samples import SHARED, needs_shared, run, sample
from seasadj.timeseries import Period, Series

AIR, LOGS = sample("air_passengers"), {"transform": {"function": "log"}}
SEARCHES = {"automdl": {}, "outlier": {}}
AUTOMATIC = {"transform": {"function": "auto"}, "regression": {"aictest": ["td", "easter"]}, **SEARCHES}


@pytest.mark.parametrize("seed", [1, 3, 5, 8, 14, 16])
def test_a_candidate_whose_roots_run_to_the_unit_circle_is_passed_over(seed):
    ours, theirs = both(arma_series(seed, 60), SEARCHES)
    assert ours.diagnostics["model"]["arima"] == theirs.udg["arimamdl"].removesuffix("(0 0 0)")
    assert "candidate_dropped" not in [notice.code for notice in ours.warnings]


@needs_shared
@pytest.mark.parametrize(
    "name",
    [
        pytest.param("m1_qnb16", id="the step back from a point that is not stationary"),
        pytest.param("m1_qnc23", id="the deviation of a stalled fit"),
        pytest.param("tourism_m37", id="the last resort is trimmed with its outliers' estimates"),
    ],
)
def test_a_rule_that_decides_on_a_competition_series(name):
    lines = (line for path in (SHARED / "reference").glob("corpus*.jsonl") for line in path.read_text().splitlines())
    entry = next(json.loads(line) for line in lines if f'"{name}"' in line)
    series = Series(Period.of(*entry["start"], entry["period"]), np.array(entry["values"], dtype=float))
    ours, theirs = both(series, AUTOMATIC)
    assert ours.diagnostics["model"]["arima"] == theirs.udg["arimamdl"]
    assert ours.diagnostics["model"]["aicc"] == pytest.approx(float(theirs.udg["aicc"]), abs=0.02)


def test_the_likelihood_is_smooth_where_roots_nearly_cancel():
    def loglik(ma):
        arima = {"model": "(1 0 1)(1 0 1)", "ar": ["0.998f", "0.99996f"], "ma": [f"{ma}f", "0.994f"]}
        return run(AIR, LOGS | {"arima": arima}).prepared.fit.loglik

    # The Jacobian comes from steps of 1e-8.
    assert np.abs(np.diff([loglik(0.86 + step * 1e-9) for step in range(8)], 2)).max() < 1e-6


def test_census_stops_short_of_the_maximum_that_it_confirms():
    """Its `ratneg` keeps an old value where a sum is exactly zero, so its likelihood of these orders has jumps."""
    arima = {"model": "(0 1 1)(1 0 1)"}
    ours, theirs = both(AIR, LOGS | {"arima": arima, "estimate": {}})
    fit = ours.prepared.fit
    estimates = {side: [f"{value:.5f}f" for value in getattr(fit, side)] for side in ("ar", "ma")}
    confirmed = census(AIR, LOGS | {"arima": arima | estimates, "estimate": {}})
    assert float(theirs.udg["loglikelihood"]) < fit.loglik - 1
    assert float(confirmed.udg["loglikelihood"]) == pytest.approx(fit.loglik, abs=0.1)


def test_fixed_seasonal_regressors_keep_a_model_that_is_nearly_the_airline_model():
    ours = run(AIR, LOGS | {"regression": {"variables": "const sincos[4,5]"}} | SEARCHES)
    model, best = ours.diagnostics["model"], ours.diagnostics["automatic"]["best_models"][0]
    assert model["arima"] == best["arima"] == "(0 1 1)(1 0 1)"


@pytest.mark.parametrize("written", ["td/1952.12/", "td td//1952.12/"])
def test_trading_days_with_a_change_of_regime_are_tested_together(written):
    blocks = LOGS | {"arima": {"model": "(0 1 1)(0 1 1)"}, "estimate": {}}
    theirs = census(AIR, blocks | {"regression": {"variables": "td/1952.12/", "aictest": "td"}})
    assert_same_model(run(AIR, blocks | {"regression": {"variables": written, "aictest": "td"}}), theirs)
