"""Each option of the modelling blocks, held to Census."""

import numpy as np
import pytest

from agreement import assert_close, assert_same_model, assert_same_tables, both, saving
from samples import run, sample
from seasadj.timeseries import Period, Series

AIR, DRIVERS, GAS = sample("air_passengers"), sample("uk_driver_deaths"), sample("uk_gas")
AIRLINE = {"transform": {"function": "log"}, "arima": {"model": "(0 1 1)(0 1 1)"}}


def with_gaps(series, *rows):
    values = series.values.copy()
    values[list(rows)] = np.nan
    return series.with_values(values)


def summed(series, frequency):
    values = series.values.reshape(-1, 12 // frequency).sum(axis=1)
    return Series(Period.of(series.start.year, 1, frequency), values)


def variables(names, **more):
    return {"regression": {"variables": names.split(), **more}}


def outlier(**options):
    return {"outlier": options}


MODELS = {
    "airline": (AIR, {}),
    "quarters": (GAS, variables("td easter[8]")),
    "half-years": (summed(DRIVERS, 2), {}),
    "thirds": (summed(DRIVERS, 3), {}),
    "sixths": (summed(DRIVERS, 6), {}),
    "span": (DRIVERS, {"series": {"span": ["1971.3", "1982.10"]}}),
    "open span": (DRIVERS, {"series": {"span": ["1972.jan", ""]}}),
    "modelspan": (DRIVERS, {"series": {"modelspan": ["1971.1", "1981.12"]}} | variables("td")),
    "modelspan to a month": (DRIVERS, {"series": {"span": ["", "1984.8"], "modelspan": ["", "0.dec"]}}),
    "gaps": (with_gaps(AIR, 30, 31, 100), {}),
    "levels": (DRIVERS, {"transform": {"function": "none"}} | variables("td")),
    "sqrt": (AIR, {"transform": {"function": "sqrt"}}),
    "inverse": (DRIVERS, {"transform": {"function": "inverse"}}),
    "power": (AIR, {"transform": {"power": 0.3}}),
    "logistic": (AIR.with_values(AIR.values / 1000), {"transform": {"function": "logistic"}}),
    "lom": (AIR, {"transform": {"function": "log", "adjust": "lom"}}),
    "loq": (GAS, {"transform": {"function": "log", "adjust": "loq"}}),
    "lpyear": (AIR, {"transform": {"function": "log", "adjust": "lpyear"}}),
    "constant": (AIR, {"transform": {"function": "log", "constant": 50}}),
    "calendar": (AIR, variables("td easter[8] labor[10] thank[3]")),
    "one coefficient": (AIR, variables("const td1coef sceaster[5]")),
    "stock": (DRIVERS, variables("tdstock[31] easterstock[8]")),
    "interventions": (DRIVERS, variables("ao1975.mar ls1983.feb tc1973.nov so1976.feb tl1978.jan-1978.jun")),
    "ramps": (DRIVERS, variables("rp1973.oct-1974.mar qi1979.jan-1979.jun qd1982.dec-1983.may")),
    "regime": (DRIVERS, variables("td/1977.jan/")),
    "fixed seasonal": (DRIVERS, {"arima": {"model": "(0 1 1)"}} | variables("const seasonal")),
    "sincos": (DRIVERS, {"arima": {"model": "(1 0 1)"}} | variables("const sincos[1,2,3]")),
    "fixed coefficient": (AIR, variables("easter[8] ao1951.may", b=["0.02f", "0.1"])),
    "autoregression": (DRIVERS, {"arima": {"model": "(2 1 0)(1 1 0)"}}),
    "mixed": (DRIVERS, {"arima": {"model": "(1 0 1)(0 1 1)"}}),
    "long": (AIR, {"arima": {"model": "(3 1 1)(0 1 2)"}}),
    "lag lists": (AIR, {"arima": {"model": "([2] 1 [1 3])(0 1 1)"}}),
    "starting values": (AIR, {"arima": {"model": "(1 1 1)(0 1 1)", "ar": ["0.3"], "ma": ["0.6", "0.5"]}}),
    "fixed values": (AIR, {"arima": {"model": "(1 1 1)(0 1 1)", "ar": ["0.3f"], "ma": ["0.6", "0.5f"]}}),
    "exact MA": (AIR, {"arima": {"model": "(1 1 0)(0 1 1)"}, "estimate": {"exact": "ma"}}),
    "conditional": (AIR, {"arima": {"model": "(1 1 0)(0 1 1)"}, "estimate": {"exact": "none"}}),
    "tolerance": (AIR, {"estimate": {"tol": "1e-9", "maxiter": 300}}),
    "outliers": (DRIVERS, outlier()),
    "all kinds": (DRIVERS, outlier(types="all", critical=3)),
    "one kind": (DRIVERS, outlier(types="tc", critical=2.8, tcrate=0.5)),
    "critical by kind": (DRIVERS, outlier(types="all", critical=[2.7, 4.5, 3.2])),
    "addall": (DRIVERS, outlier(method="addall", critical=2.9)),
    "outlier span": (DRIVERS, outlier(span=["1972.1", "1980.12"], critical=2.8)),
    "alpha": (GAS, outlier(criticalalpha=0.1, defaultcritical="ljung")),
    "outliers and gaps": (with_gaps(DRIVERS, 50), outlier(critical=3) | variables("td ao1975.mar")),
}


@pytest.mark.parametrize("case", MODELS)
def test_estimates_and_forecasts(case):
    series, blocks = MODELS[case]
    blocks = saving({"estimate": {}} | AIRLINE | blocks, forecast="fct")
    ours, theirs = both(series, blocks)
    assert_same_model(ours, theirs)
    # Census leaves the constant in its forecasts; ours are on the scale of the data.
    constant = blocks["transform"].get("constant", 0)
    for column, name in enumerate(("forecast", "lower", "upper"), 1):
        assert_close(ours.tables["forecast"][name] + constant, theirs.table("fct", column), 1e-3, name)


def test_gaps_are_filled_as_in_census():
    ours, theirs = both(with_gaps(AIR, 30, 31, 100), saving(AIRLINE, series="mv", x11="d11"))
    assert_same_tables(ours, theirs, "mv d11", 1e-5)


@pytest.mark.parametrize(
    "options",
    [{"maxlead": 30, "probability": 0.8}, {"exclude": 6, "maxlead": 12}, {"lognormal": "yes", "maxlead": 12}],
    ids=str,
)
def test_forecast_options(options):
    ours, theirs = both(AIR, saving(AIRLINE | variables("td") | {"forecast": options}, forecast="fct"))
    for column, name in enumerate(("forecast", "lower", "upper"), 1):
        assert_close(ours.tables["forecast"][name], theirs.table("fct", column), 1e-4, name)


def test_backcasts():
    ours, theirs = both(AIR, saving(AIRLINE | variables("td") | {"forecast": {"maxback": 12}}, forecast="bct"))
    for column, name in enumerate(("forecast", "lower", "upper"), 1):
        assert_close(ours.tables["backcast"][name], theirs.table("bct", column), 1e-4, name)


@pytest.mark.parametrize("kind", ["permanent", "temporary"])
@pytest.mark.parametrize(("mode", "scale"), [("percent", 100), ("ratio", 1)])
def test_prior_factors(kind, mode, scale):
    factors = (scale * np.random.default_rng(2).uniform(0.95, 1.05, len(AIR) + 12)).round(4)
    transform = {"function": "log", "data": factors.tolist(), "type": kind, "mode": mode}
    blocks = saving(AIRLINE | {"transform": transform}, x11="d10 d11 d12 d13", series="b1")
    ours, theirs = both(AIR, blocks, priors=(AIR.with_values(factors),))
    assert_same_model(ours, theirs)
    assert_same_tables(ours, theirs, "b1 d10 d11 d12 d13", 1e-5)


def test_residuals_and_their_tests():
    ours, theirs = both(DRIVERS, saving(AIRLINE | variables("td"), estimate="rsd", check="acf"))
    assert_same_tables(ours, theirs, "rsd", 1e-3)
    check = ours.diagnostics["check"]
    assert_close(check["acf"], theirs.table("acf", 1), 1e-3)
    assert check["ljung_box"] == pytest.approx(theirs.table("acf", 3), rel=1e-3, abs=1e-3)
    for name, key in {"skewness": "skewness", "kurtosis": "kurtosis", "geary": "a"}.items():
        assert check[name] == pytest.approx(float(theirs.udg[key].split()[0]), abs=1e-3)


def test_group_test():
    ours, theirs = both(AIR, AIRLINE | variables("td") | {"estimate": {}})
    (test,) = ours.diagnostics["model"]["tests"]
    expected = [float(number) for number in theirs.udg["chi$Trading Day"].split()]
    assert [test["df"], test["chi2"], test["p_value"]] == pytest.approx(expected, rel=1e-3, abs=1e-6)


def test_candidates_near_the_critical_value():
    ours, theirs = both(DRIVERS, AIRLINE | outlier(almost=1.0))
    found = ours.diagnostics["outlier"]
    assert found["critical"]["ao"] == pytest.approx(float(theirs.udg["aocrit"].split()[0]), abs=1e-3)
    expected = {key.partition("$")[2] for key in theirs.udg if key.startswith("almostoutlier$")}
    assert expected
    assert {row["name"] for row in found["almost"]} == expected


def test_level_shifts_that_cancel_are_a_temporary_one():
    """The sum of two shifts is what a level shift adds to a temporary one over the same dates."""
    runs = run(DRIVERS, AIRLINE | variables("ls1974.jan ls1975.jan") | outlier(lsrun=2, critical=9))
    other = run(DRIVERS, AIRLINE | variables("tl1974.jan-1974.dec ls1975.jan"))
    shift = next(row for row in other.diagnostics["model"]["regressors"] if row["name"].startswith("LS"))
    (found,) = runs.diagnostics["outlier"]["level_shift_runs"]
    assert found["t"] == pytest.approx(shift["t"], rel=1e-3)
