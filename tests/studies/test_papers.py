"""The tables of Oshima, Kimura and Kunitomo, against adjustments made one by one and against known truths."""

import numpy as np
import pytest
from statsmodels.tsa.statespace.sarimax import SARIMAX

from samples import run, sample
from seasadj.errors import SpecError
from seasadj.readers.inputs import Inputs
from seasadj.spec import build_spec
from seasadj.spec.blocks import engine_blocks
from seasadj.studies import Runner, study
from seasadj.studies.history import record

AIR = sample("air_passengers")
AIRLINE = {"transform": {"function": "log"}, "arima": {"model": "(0 1 1)(0 1 1)"}}
EASTER = {"variables": ["td", "easter[8]"]}


def changes(values):
    return 100 * np.diff(values) / values[:-1]


def test_an_annual_estimation_revises_what_the_one_before_had_published():
    rows = run(AIR, AIRLINE | {"x11": {}, "history": {"start": "1959.1", "policy": "annual"}}).tables["history.annual"]
    assert (rows["date"], rows["periods"]) == (["1959-12", "1960-12"], [131, 143])
    before = run(AIR.with_values(AIR.values[:132]), AIRLINE | {"x11": {}}).primary
    published = np.append(before.adjusted, AIR.values[132:] / before.projected_seasonal)
    revisions = np.abs(changes(run(AIR, AIRLINE | {"x11": {}}).primary.adjusted) - changes(published))
    assert rows["whole_period"][1] == pytest.approx(revisions.mean())
    assert rows["newest_year"][1] == pytest.approx(revisions[-12:].mean())


def test_the_mpd_is_summed_over_each_whole_year():
    result = run(AIR, AIRLINE | {"x11": {}, "slidingspans": {"start": "1951.3"}})
    table, sums = result.tables["slidingspans"], result.diagnostics["slidingspans"]["sum_by_year"]
    assert list(sums) == list(range(1952, 1960))
    assert sums[1955] == pytest.approx(table["mpd"][np.char.startswith(table["date"], "1955")].sum())


def test_the_models_of_the_factors_are_those_of_statsmodels():
    result = run(AIR, AIRLINE | {"x11": {}, "history": {"start": "1960.6", "factormodels": True}})
    table, factors = result.tables["factor_models"], 100 * result.primary.seasonal
    model = SARIMAX(factors, order=(0, 0, 0), seasonal_order=(1, 1, 0, 12), simple_differencing=True)
    free, fixed = model.fit(disp=0), model.fit_constrained({"ar.S.L12": 0.5}, disp=0)
    assert table["projection"] == ["x11", "last", "ar", "arma"]
    assert table["alpha"][:3] == pytest.approx([0.5, 0, free.params[0]], abs=1e-3)
    assert table["aic"][0:3:2] == pytest.approx([fixed.aic, free.aic], abs=0.01)


def test_fixed_factors_have_no_models():
    result = run(AIR, {"x11": {"seasonalma": "stable"}, "history": {"start": "1960.6", "factormodels": True}})
    assert "factor_models" not in result.tables and "option_unused" in {warning.code for warning in result.warnings}


@pytest.mark.parametrize(
    "engine", [name for name, block in engine_blocks().items() if "monthly" in block.frequencies and name != "frozen"]
)
def test_a_holiday_that_is_kept_moves_from_the_calendar_to_the_irregular(engine):
    removed, kept = (
        run(AIR, AIRLINE | {"regression": EASTER | {"keepholiday": keep}, engine: {}}) for keep in (False, True)
    )
    rows = removed.diagnostics[engine].get("regressors") or removed.diagnostics["model"]["regressors"]
    (coefficient,) = (row["estimate"] for row in rows if row["name"] == "Easter[8]")
    easter = np.exp(coefficient * removed.prepared.regressors[-1].values[: len(AIR)])
    for name, power in {"adjusted": 1, "irregular": 1, "calendar": -1, "seasonal": 0, "trend": 0}.items():
        np.testing.assert_allclose(getattr(kept.primary, name), getattr(removed.primary, name) * easter**power, 1e-9)
    assert kept.diagnostics["model"]["regressors"][-1]["component"] == "irregular"


@pytest.mark.parametrize("truth", ["split", "neighbours"])
def test_a_search_finds_the_rule_that_the_january_and_february_of_the_data_follow(truth):
    rng = np.random.default_rng(3)
    pattern = np.tile([10, -6, -6, 0, 3, 5, 2, -4, 1, 4, -2, 10.0], 16)
    pattern[0::12], pattern[1::12] = (10, -6) if truth == "neighbours" else (-15, -15)
    values = 200 + pattern + 0.1 * rng.normal(size=192).cumsum() + 0.3 * rng.normal(size=192)
    totals, given = np.full(192, np.nan), values.copy()
    totals[97::12] = values[96::12] + values[97::12]
    given[96::12] = given[97::12] = np.nan
    blocks = {"arima": AIRLINE["arima"], "missing": {"method": "split", "totals": "sum"}, "x11": {"mode": "add"}}
    search = {"search": {"steps": [{"missing.method": ["neighbours", "split"]}]}}
    assert run(AIR.with_values(given), blocks | search, totals=AIR.with_values(totals)).spec.missing.method == truth


def test_the_expectations_of_the_model_are_not_ranked_by_its_aic():
    with pytest.raises(SpecError, match="not be comparable"):
        run(AIR, AIRLINE | {"search": {"steps": [{"missing.method": ["model", "neighbours"]}]}})


class ThreeWorkers(Runner):
    workers = 3


@pytest.mark.parametrize(
    "history",
    [
        {"estimates": ["sadj", "aic", "fcst"], "sadjlags": [1, 3]},
        {"outlier": "auto"},
        {"rerun": True, "compare": ["miti"]},
        {"policy": "annual", "start": "1956.1"},
    ],
)
def test_a_history_is_the_same_however_its_vintages_are_shared_out(history, monkeypatch):
    monkeypatch.setattr(record, "_WORTH_PROCESSES", 0)
    blocks = {"outlier": {"critical": 3}, "x11": {}, "trend": {"hp": {}}, "history": {"start": "1959.5"} | history}
    alone, shared = (study(build_spec(AIRLINE | blocks), Inputs(AIR), runner) for runner in (Runner(), ThreeWorkers()))
    np.testing.assert_equal(shared.tables, alone.tables)
