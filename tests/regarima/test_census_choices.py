"""The automatic procedures make Census's choices."""

import numpy as np
import pytest

from agreement import assert_close, assert_same_model, both, saving
from samples import sample
from seasadj.timeseries import Period, Span

AIR, DRIVERS, GAS = sample("air_passengers"), sample("uk_driver_deaths"), sample("uk_gas")
DEATHS = sample("us_accidental_deaths")
CAFES = sample("au_cafe_turnover").cut(Span(Period.of(2000, 1, 12), Period.of(2015, 12, 12)))
CEMENT = sample("au_cement").cut(Span(Period.of(1975, 1, 4), Period.of(2010, 4, 4)))
SERIES = {"air": AIR, "drivers": DRIVERS, "gas": GAS, "deaths": DEATHS, "cafes": CAFES, "cement": CEMENT}
LOGS = {"transform": {"function": "log"}}
AIRLINE = LOGS | {"arima": {"model": "(0 1 1)(0 1 1)"}, "estimate": {}}


@pytest.mark.parametrize("name", SERIES)
def test_everything_automatic(name):
    blocks = {"transform": {"function": "auto"}, "regression": {"aictest": ["td", "easter"]}}
    ours, theirs = both(SERIES[name], blocks | {"outlier": {}, "automdl": {}})
    assert_same_model(ours, theirs)
    assert (ours.diagnostics["model"]["transform"] == "log") == theirs.udg["aictrans"].startswith("Log")


@pytest.mark.parametrize("aicdiff", [-2, 50])
def test_choice_of_transform(aicdiff):
    ours, theirs = both(DRIVERS, AIRLINE | {"transform": {"function": "auto", "aicdiff": aicdiff}})
    assert_same_model(ours, theirs)


@pytest.mark.parametrize("name", ["air", "cafes"])
@pytest.mark.parametrize(
    "options",
    [
        {"aictest": "td"},
        {"aictest": "td1coef"},
        {"aictest": "tdnolpyear"},
        {"aictest": "tdstock"},
        {"aictest": "lom"},
        {"aictest": "lpyear"},
        {"aictest": "easter"},
        {"aictest": "easterstock"},
        {"aictest": ["td", "easter"], "aicdiff": [40, 0, -3]},
        {"aictest": ["td", "easter"], "pvaictest": 0.001},
        {"aictest": "easter", "variables": ["easter[3]", "easter[10]"], "testalleaster": "yes"},
    ],
    ids=str,
)
def test_aictest(name, options):
    assert_same_model(*both(SERIES[name], AIRLINE | {"regression": options}))


@pytest.mark.parametrize("step", [100, 169], ids=["useless", "useful"])
def test_aictest_of_user_regressors(step):
    column = [float(row >= step) for row in range(len(DRIVERS) + 12)]
    blocks = AIRLINE | {"regression": {"user": "law", "data": column, "aictest": "user"}}
    ours, theirs = both(DRIVERS, blocks, user_regressors=(DRIVERS.with_values(np.array(column)),))
    assert_same_model(ours, theirs)
    assert bool(ours.diagnostics["model"]["regressors"]) == (step == 169)


@pytest.mark.parametrize("name", ["drivers", "cafes", "cement"])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"maxorder": [3, 1]},
        {"maxdiff": [1, 1]},
        {"diff": [1, 1]},
        {"acceptdefault": "yes"},
        {"checkmu": "no"},
        {"mixed": "no"},
        {"balanced": "yes"},
        {"ljungboxlimit": 0.5},
        {"armalimit": 2.5},
        {"exactdiff": "no"},
        {"hrinitial": "yes"},
        {"urfinal": 1.2},
        {"seasonaloverdiff": "yes"},
    ],
    ids=str,
)
def test_automdl_options(name, options):
    assert_same_model(*both(SERIES[name], LOGS | {"automdl": options}))


def test_five_best_models():
    ours, theirs = both(DRIVERS, LOGS | {"automdl": {}})
    expected = [theirs.udg[f"automdl.best5.mdl{rank}"] for rank in range(1, 6)]
    assert [row["arima"] for row in ours.diagnostics["automatic"]["best_models"]] == expected


@pytest.mark.parametrize("name", ["air", "cafes", "cement"])
@pytest.mark.parametrize(
    "options",
    [{}, {"method": "best"}, {"mode": "both"}, {"identify": "all", "method": "best"}, {"outofsample": "yes"}],
    ids=str,
)
def test_pickmdl(name, options):
    blocks = LOGS | {"pickmdl": options | {"qlim": 0.1}, "outlier": {}}
    assert_same_model(*both(SERIES[name], blocks))


def test_identify():
    blocks = saving(LOGS | {"identify": {"diff": [1], "sdiff": [1], "maxlag": 20}}, identify="iac ipc")
    ours, theirs = both(AIR, blocks)
    for name, column in {"iac": "acf", "ipc": "pacf"}.items():
        rows = [line.split() for line in theirs.files[name].splitlines()]
        expected = [float(row[1]) for row in rows if row and row[0].isdigit()]
        assert_close(ours.tables["identify"][column], expected, 1e-8, name)


def test_a_quarterly_stock_is_tested_for_easter_alone():
    blocks = AIRLINE | {"series": {"type": "stock"}, "regression": {"aictest": ["td", "easter"]}}
    ours, theirs = both(GAS, blocks)
    assert_same_model(ours, theirs)
    assert "calendar_tests_skipped" in [notice.code for notice in ours.warnings]
