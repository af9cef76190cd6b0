"""The `slidingspans` block."""

import numpy as np
import pytest

from agreement import both, saving
from samples import run, sample
from seasadj.timeseries import Period, Span

AIR, DRIVERS, GAS = sample("air_passengers"), sample("uk_driver_deaths"), sample("uk_gas")
AIRLINE = {"transform": {"function": "log"}, "arima": {"model": "(0 1 1)(0 1 1)"}}
TD = AIRLINE | {"regression": {"variables": "td"}}
CASES = {
    "defaults": (AIR, AIRLINE, {}),
    "no model": (DRIVERS, {}, {}),
    "quarters": (GAS, AIRLINE, {}),
    "long filter": (DRIVERS, {"x11": {"seasonalma": "s3x9"}}, {}),
    "length": (AIR, AIRLINE, {"length": 72, "numspans": 3}),
    "start": (DRIVERS, AIRLINE, {"start": "1975.3"}),
    "limits": (AIR, AIRLINE, {"cutseas": 1, "cutchng": 1.5}),
    "estimated again": (AIR, TD, {"fixmdl": "no"}),
    "outliers": (DRIVERS, AIRLINE | {"outlier": {"critical": 3.2}}, {}),
    "no outliers": (DRIVERS, AIRLINE | {"outlier": {"critical": 3.2}}, {"outlier": "remove"}),
}


@pytest.mark.parametrize("case", CASES)
def test_differences_are_those_of_census(case):
    series, blocks, options = CASES[case]
    blocks = saving({"x11": {}} | blocks | {"slidingspans": options}, slidingspans="sfs")
    ours, theirs = both(series, blocks)
    found, expected = ours.tables["slidingspans"]["mpd"], theirs.table("sfs", -1)
    np.testing.assert_allclose(found, expected[expected > -999][-len(found) :], atol=0.01)
    for name, key in {"seasonal": "s2.a.per", "change": "s2.d.per"}.items():
        if key in theirs.udg:
            share = float(theirs.udg[key].split()[-1])
            assert ours.diagnostics["slidingspans"]["flagged"][name] == pytest.approx(share, abs=1e-3)


@pytest.mark.parametrize("engine", ["x11", "seats", "decomp", "siml"])
def test_each_span_is_the_engine_run_on_it(engine):
    blocks = AIRLINE | {engine: {"seasonalma": "s3x5"} if engine == "x11" else {}}
    table = run(AIR, blocks | {"slidingspans": {"length": 96, "fixmdl": "no"}}).tables["slidingspans"]
    factors = np.array([table[f"span{k}"] for k in range(1, 5)])
    second = run(AIR.cut(Span(Period.of(1951, 1, 12), Period.of(1958, 12, 12))), blocks).primary.seasonal
    np.testing.assert_allclose(factors[1, :96], second, rtol=1e-4)
    low, high = np.nanmin(factors, axis=0), np.nanmax(factors, axis=0)
    np.testing.assert_allclose(table["mpd"], 100 * (high - low) / low)


def test_fixreg_holds_the_calendar_factors():
    for fixreg, moves in (([], True), ("td", False)):
        spans = {"fixmdl": "no", "fixreg": fixreg}
        assert (
            run(AIR, TD | {"x11": {}, "slidingspans": spans}).tables["slidingspans"]["calendar_mpd"].max() > 0
        ) == moves


def test_the_comparison_has_a_row_for_each_engine_and_variant():
    studies = {"slidingspans": {}, "history": {"start": "1960.6", "compare": "x11arima"}}
    table = run(AIR, TD | {"x11": {}, "seats": {}, "siml": {}} | studies).tables["comparison"]
    assert list(table["engine"]) == ["x11", "seats", "siml", "x11arima"]
    for name in ("mapr", "mpd_median", "qs", "smoothness"):
        assert np.isfinite(np.array(table[name], dtype=float)).all()


def test_the_spans_compare_the_forced_series():
    blocks = {"x11": {"seasonalma": "s3x5"}, "force": {"type": "denton"}}
    table = run(AIR, blocks | {"slidingspans": {"length": 96, "numspans": 2}}).tables["slidingspans"]
    first, second = (
        run(AIR.cut(Span(AIR.start + k, AIR.start + k + 95)), blocks).primary.forced.values for k in (36, 48)
    )
    expected = 100 * np.abs(first[12:96] - second[:84]) / np.minimum(first[12:96], second[:84])
    np.testing.assert_allclose(table["adjusted_mpd"], expected, atol=1e-9)
