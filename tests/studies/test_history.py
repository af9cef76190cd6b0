"""The `history` block: Census's figures, and nothing known before its time."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from agreement import both, saving
from oracle import census
from samples import run, sample
from seasadj.timeseries import Series, Span
from simulated import airline_series

AIR, DRIVERS, GAS = sample("air_passengers"), sample("uk_driver_deaths"), sample("uk_gas")
AIRLINE = {"transform": {"function": "log"}, "arima": {"model": "(0 1 1)(0 1 1)"}}
ENGINES = ["x11", "seats", "decomp", "siml"]
SAVED = {"sar": "revision", "chr": "change_revision", "trr": "trend_revision"}


def up_to(series, count):
    return series.cut(Span(series.start, series.start + (count - 1)))


def column(result, name, engine=None):
    table = result.tables["history"]
    return np.asarray(table[name])[np.array(table["engine"]) == (engine or table["engine"][0])]


TD = {"regression": {"variables": "td"}}
OUTLIERS = {"outlier": {"critical": 3.2}}
CASES = {
    "defaults": (AIR, {}, {}),
    "quarters": (GAS, {}, {"start": "1982.1"}),
    "endtable": (AIR, {}, {"start": "1957.3", "endtable": "1959.6"}),
    "fixmdl": (AIR, TD, {"start": "1958.1", "fixmdl": "yes"}),
    "fixreg": (AIR, TD, {"start": "1958.1", "fixreg": "td"}),
    "refresh": (AIR, TD, {"start": "1958.1", "refresh": "yes"}),
    "keep outliers": (DRIVERS, OUTLIERS, {"start": "1982.1"}),
    "remove outliers": (DRIVERS, OUTLIERS, {"start": "1982.1", "outlier": "remove"}),
    "detect outliers": (AIR, OUTLIERS, {"start": "1958.1", "outlier": "auto"}),
    "additive": (DRIVERS, {"transform": {"function": "none"}, "x11": {"mode": "add"}}, {"start": "1983.1"}),
}


@pytest.mark.parametrize("case", CASES)
def test_revisions_are_those_of_census(case):
    series, blocks, options = CASES[case]
    history = {"estimates": ["sadj", "sadjchng", "trend"], **options}
    blocks = saving(AIRLINE | {"x11": {}} | blocks | {"history": history}, history=" ".join(SAVED))
    ours, theirs = both(series, blocks)
    for table, name in SAVED.items():
        np.testing.assert_allclose(column(ours, name), theirs.table(table), atol=0.01, err_msg=name)
    expected = [float(theirs.udg[f"{key}.lag00.aar.all"]) for key in ("r01", "r02", "r04")]
    assert list(ours.diagnostics["history"]["mapr"].values()) == pytest.approx(expected, abs=2e-3)


@pytest.mark.parametrize("target", ["final", "concurrent"])
def test_lagged_revisions_are_those_of_census(target):
    history = {"estimates": ["sadj", "trend"], "start": "1957.1", "sadjlags": [2], "trendlags": [3], "target": target}
    ours, theirs = both(AIR, saving(AIRLINE | {"x11": {}, "history": history}, history="sar trr"))
    for table, name in {"sar": "revision_2", "trr": "trend_revision_3"}.items():
        np.testing.assert_allclose(column(ours, name)[:40], theirs.table(table, 2)[:40], atol=0.005)


def test_histories_of_the_model_are_those_of_census():
    history = {"estimates": ["aic", "fcst"], "start": "1958.1", "fstep": [1, 6]}
    ours, theirs = both(AIR, saving(AIRLINE | {"history": history, "forecast": {"maxlead": 12}}, history="lkh fce"))
    np.testing.assert_allclose(ours.tables["history.model"]["aicc"], theirs.table("lkh", 2), atol=2e-3)
    errors = ours.diagnostics["history"]["squared_forecast_errors"]
    assert [errors[1], errors[6]] == pytest.approx([theirs.table("fce", k)[-1] for k in (1, 2)], rel=1e-3)


@pytest.mark.parametrize("engine", ENGINES)
def test_history_equals_cutting_the_series_and_running_it_again(engine):
    blocks = AIRLINE | TD | {engine: {}}
    result = run(AIR, blocks | {"history": {"start": "1960.5"}})
    cuts = [run(up_to(AIR, count), blocks).primary for count in range(137, 144)]
    np.testing.assert_allclose(column(result, "first"), [parts.adjusted[-1] for parts in cuts], rtol=5e-5)
    np.testing.assert_allclose(column(result, "trend_first"), [parts.trend[-1] for parts in cuts], rtol=5e-5)
    np.testing.assert_allclose(column(result, "latest"), result.primary.adjusted[136:143], rtol=5e-5)


@pytest.mark.parametrize("constant", [{}, {"constant": 100}])
def test_trend_filters_have_histories_and_yearly_vintages(constant):
    blocks = AIRLINE | {"transform": {"function": "log", **constant}, "x11": {}, "trend": {"hp": {}, "henderson": {}}}
    result = run(AIR, blocks | {"history": {"start": "1959.10"}})
    cut = run(up_to(AIR, 132), blocks).tables["trends"]
    for method in ("hp", "henderson"):
        assert column(result, "trend_first", f"trend.{method}")[2] == pytest.approx(cut[method][-1], rel=1e-5)
        np.testing.assert_allclose(result.tables["history.trends"][f"{method} 1959-12"][:132], cut[method], rtol=1e-5)


@pytest.mark.parametrize("projection", ["model", "x11", "last"])
def test_the_annual_policy_publishes_projected_factors(projection):
    blocks = AIRLINE | {"x11": {}}
    result = run(
        AIR, blocks | {"history": {"start": "1959.7", "policy": "annual", "month": "jun", "projection": projection}}
    )
    june = run(up_to(AIR, 126), blocks).primary
    last, before = june.seasonal[-12:], june.seasonal[-24:-12]
    factors = {"model": june.projected_seasonal, "x11": last + (last - before) / 2, "last": last}[projection]
    np.testing.assert_allclose(column(result, "first")[:12], AIR.values[126:138] / factors, rtol=1e-12)


def test_variants_are_the_older_methods():
    history = {"start": "1960.1", "compare": ["x11", "x11arima", "miti"]}
    result = run(AIR, AIRLINE | TD | {"x11": {}, "history": history})
    cut, year_before = up_to(AIR, 133), up_to(AIR, 132).cut(Span(AIR.start + 72, AIR.start + 131))
    assert column(result, "first", "x11only")[0] == pytest.approx(run(cut, {"x11": {}}).primary.adjusted[-1])
    extended = run(cut, AIRLINE | {"x11": {}}).primary
    assert column(result, "first", "x11arima")[0] == pytest.approx(extended.adjusted[-1], rel=1e-5)
    carried = run(year_before, {"x11": {}}).primary.seasonal[-12]
    assert column(result, "first", "miti")[0] == pytest.approx(AIR.values[132] / carried)
    assert list(result.tables["comparison"]["engine"]) == ["x11", "x11only", "x11arima", "miti"]


def test_a_window_moves_with_the_history():
    result = run(AIR, {"series": {"window": 6}, "x11": {}, "history": {"start": "1959.3"}})
    expected = run(AIR.cut(Span(AIR.start + 51, AIR.start + 122)), {"x11": {}}).primary.adjusted[-1]
    assert column(result, "first")[0] == pytest.approx(expected)


DETECTING = {"outlier": {"critical": 3}}
POLICIES = [
    *({engine: {}, "history": {}} for engine in ENGINES),
    {"x11": {}, "history": {"rerun": True}} | DETECTING,
    *({"x11": {}, "history": {"policy": "annual", "projection": p}} | DETECTING for p in ("model", "x11", "last")),
    *({"decomp": {}, "history": {"policy": "annual", "projection": p}} | DETECTING for p in ("model", "filter")),
]


@pytest.mark.parametrize("blocks", POLICIES, ids=str)
@settings(max_examples=4)
@given(st.integers(0, 10**6), st.integers(65, 71), st.floats(0.7, 1.4))
def test_later_observations_change_no_first_estimate(blocks, seed, changed_from, factor):
    series = airline_series(seed, 72, 4)
    later = series.values * np.where(np.arange(72) >= changed_from, factor, 1)
    blocks = AIRLINE | blocks | {"history": blocks["history"] | {"start": "2016.1"}}
    before, after = (column(run(s, blocks), "first")[: changed_from - 64] for s in (series, series.with_values(later)))
    # By default the first fit sets out from the whole series' estimates, as Census's does, and ends within `tol`.
    np.testing.assert_allclose(before, after, rtol=1e-3 if len(blocks["history"]) == 1 else 0)


def test_an_outlier_enters_at_its_date_whichever_month_starts_the_series():
    """Census loses such an outlier unless the series starts a year, so it runs on the same values from January."""

    def blocks(outlier, start):
        history = {"start": start, "estimates": ["aic"], "save": ["lkh"]}
        return AIRLINE | {"regression": {"variables": [outlier]}, "history": history}

    expected = census(AIR, blocks("ao1960.3", "1959.1")).table("lkh")
    ours, theirs = both(Series(AIR.start + 7, AIR.values), blocks("ao1960.10", "1959.8"))
    np.testing.assert_allclose(ours.tables["history.model"]["loglik"], expected, atol=0.01)
    assert theirs.table("lkh")[-1] < expected[-1] - 3
