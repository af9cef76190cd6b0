"""The `search` block."""

import csv

import numpy as np
import pytest

from agreement import assert_same_model
from oracle import census
from samples import SHARED, needs_shared, run, sample
from seasadj.errors import SpecError
from seasadj.timeseries import Period, Series
from simulated import airline_series

AIR, DRIVERS = sample("air_passengers"), sample("uk_driver_deaths")
AIRLINE = {"transform": {"function": "log"}, "arima": {"model": "(0 1 1)(0 1 1)"}}
BEFORE, AFTER = (f"calendar.moving.springfestival.{side}" for side in ("before", "after"))
WINDOWS = {BEFORE: "0..30/3", AFTER: "0..30/3"}


def searching(*steps, **options):
    return {"search": {"steps": list(steps), **options}}


def festival(**windows):
    calendar = {"country": "CN", "moving": {"springfestival": windows}}
    return AIRLINE | {"calendar": calendar, "regression": {"variables": "springfestival"}}


@pytest.mark.parametrize("criterion", ["aic", "aicc", "bic", "hq"])
def test_every_candidate_scores_as_it_does_alone(criterion):
    step = {"regression.variables": [["td"], ["td1coef", "easter[8]"], []], "arima.model": "(0 1 0..1)(0..1 1 1)"}
    result = run(AIR, AIRLINE | searching(step, criterion=criterion))
    table = result.tables["models"]
    alone = []
    for names, order in zip(table["regression.variables"], table["arima.model"], strict=True):
        regression = {"variables": [] if names == "none" else names}
        alone.append(run(AIR, AIRLINE | {"regression": regression, "arima": {"model": order}}).diagnostics["model"])
    scores = [model[criterion] for model in alone]
    assert list(table[criterion]) == pytest.approx(scores, abs=2e-3)
    assert list(table["chosen"]).index(True) == np.argmin(scores)
    found = result.diagnostics
    assert found["model"][criterion] == pytest.approx(min(scores), abs=2e-3)
    assert found["search"]["runner_up"][criterion] == pytest.approx(sorted(scores)[1], abs=2e-3)


@pytest.mark.parametrize("seed", range(3))
def test_a_planted_ramp_is_recovered(seed):
    series = airline_series(seed, 120)
    fall = -0.06 * np.clip(np.arange(120) - 104, 0, 5)  # from 2008-09 to 2009-02
    step = {"ramp": {"start": "2008.07..2008.11", "end": "2009.01..2009.04"}, "arima.model": "(0..1 1 0..1)(0 1 1)"}
    result = run(series.with_values(series.values * np.exp(fall)), AIRLINE | searching(step))
    assert [r.name for r in result.prepared.regressors] == ["Rp2008.Sep-2009.Feb"]


@pytest.mark.parametrize("seed", range(2))
def test_a_planted_holiday_window_is_recovered(seed):
    series = airline_series(seed, 264, start=2002, deviation=0.005)
    columns = [r.values[:264] for r in run(series, festival(before=12, after=18)).prepared.regressors]
    planted = series.with_values(series.values * np.exp(np.array([0.2, -0.1, -0.25]) @ columns))
    winner = run(planted, festival() | searching(WINDOWS)).diagnostics["search"]["winner"]
    assert (winner[BEFORE], winner[AFTER]) == ("12", "18")


@needs_shared
@pytest.mark.parametrize("column", ["exports", "imports"])
def test_the_festival_improves_the_model_of_chinese_trade(column):
    with (SHARED / "field/data/cn_trade.csv").open() as file:
        values = [float(row[column]) for row in csv.DictReader(file) if row["date"] >= "2002"]
    series = Series(Period.of(2002, 1, 12), np.array(values))
    ours = run(series, festival() | searching(WINDOWS, {"arima.model": "(0..2 1 0..2)(0..1 1 1)"}))
    assert min(ours.tables["models"]["aic"][:121]) < run(series, AIRLINE).diagnostics["model"]["aic"] - 20

    regressors, model = ours.prepared.regressors, ours.diagnostics["model"]
    matrix = np.array([regressor.values for regressor in regressors]).T
    regression = {"user": [f'"{r.name}"' for r in regressors], "usertype": "holiday", "file": "festival.dat"}
    text = "".join(" ".join(map(repr, row)) + "\n" for row in matrix.tolist())
    blocks = AIRLINE | {"arima": {"model": model["arima"]}, "regression": regression, "estimate": {}}
    assert_same_model(ours, census(series, blocks, files={"festival.dat": text}))


def test_outliers_are_held_through_a_step_and_detected_again_at_the_end():
    detecting = AIRLINE | {"outlier": {"critical": 3}}
    step = {"arima.model": "(0..1 1 1)(0..1 1 1)"}
    result = run(DRIVERS, detecting | searching(step))
    held = [regressor.name for regressor in run(DRIVERS, detecting).prepared.regressors]
    given = run(DRIVERS, AIRLINE | {"regression": {"variables": held}} | searching(step))
    assert list(result.tables["models"]["aic"]) == pytest.approx(list(given.tables["models"]["aic"]), abs=2e-3)
    again = run(DRIVERS, detecting | {"arima": {"model": result.diagnostics["model"]["arima"]}})
    assert [r.name for r in result.prepared.regressors] == [r.name for r in again.prepared.regressors]


def repeated(critical):
    """Each round's winner, and the warnings."""
    search = searching({"arima.model": "(0..2 1 0..2)(0 1 1)"}, repeat=True)
    result = run(DRIVERS, AIRLINE | {"outlier": {"critical": critical}} | search)
    table = result.tables["models"]
    winners = [model for model, chosen in zip(table["model"], table["chosen"], strict=True) if chosen]
    return winners, [warning.code for warning in result.warnings]


def test_repeat_ends_when_a_round_changes_nothing():
    winners, codes = repeated(3.5)
    assert winners[-1] == winners[-2]
    assert "search_unsettled" not in codes


def test_repeat_ends_with_a_warning_when_it_goes_in_a_circle():
    winners, codes = repeated(3)
    assert winners[-1] in winners[:-2]
    assert "search_unsettled" in codes


def test_mapr_picks_the_spec_that_revises_least():
    blocks, filters = AIRLINE | {"history": {"start": "1959.1"}}, ["s3x1", "s3x3", "s3x9"]
    alone = [run(AIR, blocks | {"x11": {"seasonalma": f}}).diagnostics["history"]["mapr"]["adjusted"] for f in filters]
    result = run(AIR, blocks | {"x11": {}} | searching({"x11.seasonalma": filters}, criterion="mapr"))
    assert list(result.tables["models"]["mapr"]) == pytest.approx(alone)
    assert result.diagnostics["x11"]["seasonal_filters"][0] == filters[np.argmin(alone)]


def test_decomp_is_ranked_by_its_own_aic():
    step = {"decomp.trendorder": "1..2", "transform.function": ["log", "none"]}
    result = run(AIR, {"decomp": {}} | searching(step))
    alone = [
        run(AIR, {"decomp": {"trendorder": order}, "transform": {"function": function}}).diagnostics["decomp"]["aic"]
        for order in (1, 2)
        for function in ("log", "none")
    ]
    assert sorted(result.tables["models"]["aic"]) == pytest.approx(sorted(alone))
    assert result.diagnostics["decomp"]["aic"] == pytest.approx(min(alone))


@pytest.mark.parametrize(
    ("step", "reason"),
    [
        ({"arima.model": "(0 0..1 1)(0 1 1)"}, "differenc"),
        ({"series.span": [["1950.1", ""], ["1951.1", ""]]}, "span"),
        ({"arima.model": "(0..9 1 0..9)(0..2 1 0..2)", "outlier.critical": "3..40"}, "20,000"),
        ({"arima.modle": ["(0 1 1)"]}, "model"),
    ],
)
def test_a_grid_that_cannot_be_searched_is_refused_with_the_reason(step, reason):
    with pytest.raises(SpecError, match=reason):
        run(AIR, AIRLINE | searching(step))


def test_without_a_model_of_its_own_a_spec_detects_outliers_under_the_airline_model():
    blocks = {"transform": {"function": "log"}, "outlier": {"critical": 3}} | searching(
        {"arima.model": "(0..1 1 0)(0 1 1)"}
    )
    assert run(DRIVERS, blocks).tables["models"]["aic"] == run(DRIVERS, AIRLINE | blocks).tables["models"]["aic"]
