"""Whole adjustments of simulated weeks and days, whose truth is known, and of the series that JDemetra+ adjusted."""

import csv
import datetime
import json

import numpy as np
import pytest

from samples import SHARED, needs_shared, run
from seasadj.errors import DataError, SpecError
from seasadj.timeseries import Period, Series
from seasadj.timeseries.units import DAYS, WEEKS

FIELD = SHARED / "field" / "weekly-daily"
LOGS = {"transform": {"function": "log"}, "airline": {}}
SATURDAYS = WEEKS[5]


def dated(values, unit=SATURDAYS, first="2010-01-02"):
    return Series(Period(unit.ordinal_of(datetime.date.fromisoformat(first)), unit), np.asarray(values, dtype=float))


def parts(length, step=7, seed=1):
    """The logs of an adjusted series with noise of 1%, and of the year's pattern for a year longer."""
    rng, days = np.random.default_rng(seed), step * np.arange(length + -(-366 // step))
    yearly = sum(0.1 / k * np.sin(2 * np.pi * k * days / 365.25 + k) for k in range(1, 5))
    return 5 + (0.002 * rng.standard_normal(length)).cumsum() + 0.01 * rng.standard_normal(length), yearly


ADJUSTED, YEARLY = parts(520)
WEEKLY = dated(np.exp(ADJUSTED + YEARLY[:520]))
TIME = np.arange(520)


def error_of(found, truth):
    return np.sqrt(np.nanmean((np.log(found) - truth) ** 2))


def test_days_give_back_both_patterns_and_their_projections():
    adjusted, yearly = parts(1461, step=1)
    weekly = np.array([0.1, 0.05, 0, 0, 0.05, -0.05, -0.15])[np.arange(len(yearly)) % 7]
    result = run(dated(np.exp(adjusted + (weekly + yearly)[:1461]), DAYS), LOGS)
    table, found = result.tables["components"], result.primary
    assert error_of(table["seasonal_7"], weekly[:1461]) < 0.002
    assert error_of(table["seasonal_365"], yearly[:1461]) < 0.012
    assert error_of(found.projected_seasonal, (weekly + yearly)[1461:]) < 0.012
    assert table["seasonal_7"] * table["seasonal_365"] == pytest.approx(found.seasonal)
    assert found.trend * found.irregular * found.seasonal == pytest.approx(table["original"])
    assert error_of(found.trend, adjusted) > error_of(found.adjusted, adjusted) / 2


def test_outliers_are_found_and_go_to_their_components():
    effects = 0.1 * (TIME == 100) - 0.08 * (TIME >= 250) + 0.15 * (TIME >= 400) * 0.7 ** np.abs(TIME - 400.0)
    result = run(
        WEEKLY.with_values(WEEKLY.values * np.exp(effects)), LOGS | {"outlier": {"types": "all", "tcrate": 0.7}}
    )
    found = result.primary
    assert found.coefficients == pytest.approx(
        {"AO2011-12-03": 0.1, "LS2014-10-18": -0.08, "TC2017-09-02": 0.15}, abs=0.02
    )
    assert error_of(found.adjusted, ADJUSTED + effects) < 0.005
    assert np.log(found.trend[250] / found.trend[249]) == pytest.approx(-0.08, abs=0.02)
    assert np.log(found.irregular[[100, 400]]) == pytest.approx([0.1, 0.15], abs=0.03)


def test_sound_data_seldom_have_an_outlier():
    series = (dated(np.exp(parts(520, seed=seed)[0] + YEARLY[:520])) for seed in range(12))
    assert sum(len(run(one, LOGS | {"outlier": {}}).primary.coefficients) for one in series) <= 1


def test_a_time_of_year_that_is_always_wild_has_few_outliers():
    wild = np.abs(TIME % (365.25 / 7) - 30) < 2
    noise = 0.06 * wild * np.random.default_rng(2).standard_normal(520) + 0.12 * (TIME == 110)
    found = run(WEEKLY.with_values(WEEKLY.values * np.exp(noise)), LOGS | {"outlier": {}}).primary
    assert (np.abs(noise) > 0.05).sum() > 12
    assert "AO2012-02-11" in found.coefficients and len(found.coefficients) <= 3


def test_in_three_years_an_outlier_does_not_hide_behind_its_own_echo():
    series = (dated(np.exp(parts(160, seed=k)[0] + YEARLY[:160] + 0.08 * (TIME[:160] == 13 * k))) for k in range(1, 11))
    assert sum(len(run(one, LOGS | {"outlier": {}}).primary.coefficients) == 1 for one in series) >= 9


@pytest.mark.parametrize("noise", [0, 1])
def test_an_outlier_that_dwarfs_all_else_leaves_the_seasonal_alone(noise):
    values = 100 + noise * np.random.default_rng(1).standard_normal(520) + 1e9 * (TIME == 500)
    found = run(dated(values), {"airline": {}, "outlier": {}}).primary
    assert list(found.coefficients) == ["AO2019-08-03"] and np.abs(found.seasonal).max() < 1


def test_the_search_keeps_to_its_span_and_its_critical_value():
    series = WEEKLY.with_values(WEEKLY.values * np.exp(0.08 * np.isin(TIME, [100, 500])))
    for options, names in (
        ({"last": 52}, ["AO2019-08-03"]),
        ({"span": [None, "2015-01-01"]}, ["AO2011-12-03"]),
        ({"critical": 12}, []),
    ):
        assert list(run(series, LOGS | {"outlier": options}).primary.coefficients) == names


def test_gaps_are_filled_and_an_outlier_in_one_is_dropped():
    gaps = (TIME % 11 == 0) | (np.abs(TIME - 300) < 5)
    series = WEEKLY.with_values(np.where(gaps, np.nan, WEEKLY.values))
    found = run(series, LOGS | {"regression": {"variables": "ao2010-03-20"}}).primary
    assert error_of(found.filled[gaps], np.log(WEEKLY.values[gaps])) < 0.016
    assert error_of(found.seasonal, YEARLY[:520]) < 0.005
    assert found.diagnostics["dropped"] == ["AO2010-03-20"]


def test_ramps_the_constant_and_user_regressors_are_estimated():
    user = dated(np.random.default_rng(3).standard_normal(600))
    effects = 0.02 * np.clip(TIME - 200, 0, 10) + 0.03 * user.values[:520] + 1e-4 * TIME**2 / (2 * 365.25 / 7)
    blocks = LOGS | {
        "regression": {"variables": "const rp2013-11-02-2014-01-11", "user": "x", "usertype": "holiday", "data": [0]}
    }
    found = run(WEEKLY.with_values(WEEKLY.values * np.exp(effects)), blocks, user_regressors=(user,)).primary
    assert found.coefficients["Rp2013-11-02-2014-01-11"] == pytest.approx(0.02, abs=0.003)
    assert found.coefficients["Constant"] == pytest.approx(1e-4, abs=1e-4)
    assert error_of(found.calendar, 0.03 * user.values[:520]) < 0.001
    assert error_of(found.seasonal, YEARLY[:520]) < 0.005


def test_forecasts_cover_what_came_next():
    inside = []
    for seed in range(10):
        whole = np.exp(parts(520, seed=seed)[0] + YEARLY[:520])
        table = run(dated(whole[:450]), LOGS | {"forecast": {"maxlead": 70, "probability": 0.9}}).tables["forecast"]
        inside += list((table["lower"] < whole[450:]) & (whole[450:] < table["upper"]))
    assert 0.8 < np.mean(inside) < 0.99


def test_the_model_span_gives_the_parameters():
    part = run(WEEKLY, LOGS | {"series": {"span": [None, "2015-12-26"]}}).primary
    whole = run(
        WEEKLY, LOGS | {"series": {"modelspan": [None, "2015-12-26"]}, "regression": {"variables": "ao2018-01-06"}}
    ).primary
    assert whole.diagnostics["theta"] == pytest.approx(part.diagnostics["theta"], abs=1e-4)
    assert len(whole.adjusted) == 520 and "AO2018-01-06" in whole.coefficients


@pytest.mark.parametrize("kinds", [["choices"], ["parameters"], ["parameters", "coefficients"]])
def test_what_is_held_gives_the_same_figures(kinds):
    options = {"periods": [13, 365.25 / 7]}
    blocks = LOGS | {"airline": options, "regression": {"variables": "ls2014-10-18"}}
    first = run(WEEKLY, blocks)
    held = {name: value for kind in kinds for name, value in getattr(first.primary.held, kind).items()}
    again = run(WEEKLY, first.spec.with_options(held).to_blocks()).primary
    assert again.adjusted == pytest.approx(first.primary.adjusted, rel=1e-10)
    assert again.projected_seasonal == pytest.approx(first.primary.projected_seasonal, rel=1e-10)


@pytest.mark.parametrize("scale", [1e-9, 1e12])
def test_the_unit_of_the_data_changes_nothing(scale):
    plain, scaled = (run(WEEKLY.with_values(k * WEEKLY.values), {"airline": {}, "outlier": {}}) for k in (1, scale))
    assert scaled.primary.adjusted == pytest.approx(scale * plain.primary.adjusted, rel=1e-5, abs=0)


def test_a_model_without_a_decomposition_is_changed_with_a_warning():
    changed, zero = (run(WEEKLY, LOGS | {"airline": {"theta": ["0.5f", last]}}) for last in ("-0.6f", "0f"))
    assert "airline_model_changed" in [notice.code for notice in changed.warnings]
    assert changed.primary.adjusted == pytest.approx(zero.primary.adjusted)


@pytest.mark.parametrize(
    ("series", "blocks", "error", "words"),
    [
        (dated(np.exp(parts(500, 1)[0]), DAYS), {}, DataError, r"needs 730 days.*airline.periods to \[7\]"),
        (WEEKLY, {"series": {"modelspan": ["2019-01-05", None]}}, DataError, "the model span has 50"),
        (dated(np.where(TIME % 10, np.nan, WEEKLY.values)), {}, DataError, "needs 64 values"),
        (dated(np.exp(TIME / 100)), {}, DataError, "without any noise"),
        (WEEKLY, {"airline": {"theta": [0.5]}}, SpecError, "1 values for 2"),
        (WEEKLY, {"airline": {"theta": [0.5, 1]}}, SpecError, "outside"),
        (WEEKLY, {"airline": {"periods": [365.25, 7]}}, SpecError, "larger whole part"),
        (WEEKLY, {"forecast": {"maxback": 5}}, SpecError, "only from the end"),
        (WEEKLY, {"outlier": {"lsrun": 3}}, SpecError, "not for weekly"),
        (WEEKLY, {"outlier": {}, "regression": {"noapply": "ao"}}, SpecError, "noapply"),
    ],
)
def test_what_it_cannot_do_is_refused(series, blocks, error, words):
    with pytest.raises(error, match=words):
        run(series, LOGS | blocks)


@needs_shared
@pytest.mark.parametrize("name", ["claims_initial_plain", "gasoline", "il_registrations"])
def test_it_agrees_with_jdemetra(name):
    case = next(case for case in json.loads((FIELD / "cases.json").read_text()) if case["case"] == name)
    data = dict(csv.reader((FIELD / f"data/{case['series']}.csv").read_text().splitlines()))
    theirs = {row[0]: row[2] for row in csv.reader((FIELD / f"jdemetra/{name}.csv").read_text().splitlines()[1:])}
    logs, seasonal = case["transform"] == "log", np.array(list(theirs.values()), dtype=float)
    series = dated([data[date] for date in theirs], first=next(iter(theirs)))
    found = run(series, LOGS if logs else {"airline": {}}).primary
    assert found.diagnostics["loglik"] == pytest.approx(case["loglik"], abs=1e-4)
    assert (np.log(found.seasonal) if logs else found.seasonal) == pytest.approx(seasonal, abs=2e-3 * seasonal.std())
