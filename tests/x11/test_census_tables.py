"""X-11 table by table, under each option, held to Census."""

import numpy as np
import pandas as pd
import pytest

from agreement import assert_same_tables, both, saving
from samples import run, sample
from seasadj.timeseries import Span

AIR, DRIVERS, GAS = sample("air_passengers"), sample("uk_driver_deaths"), sample("uk_gas")
TABLES = (
    "b2 b3 b5 b6 b7 b8 b10 b11 b13 b17 b20 c1 c2 c4 c5 c6 c7 c10 c11 c13 c17 c20 "
    "d1 d2 d4 d5 d6 d7 d8 d9 d10 d11 d12 d13 d16 e1 e2 e3 e5 e6 e7"
)
FINAL = "d10 d11 d12 d13 d16"
AIRLINE = {"transform": {"function": "log"}, "arima": {"model": "(0 1 1)(0 1 1)", "ma": ["0.5f", "0.8f"]}}


def first(series, count, skip=0):
    return series.cut(Span(series.start + skip, series.start + (skip + count - 1)))


OPTIONS = {
    "defaults": (AIR, {}),
    "quarters": (GAS, {}),
    "add": (DRIVERS, {"mode": "add"}),
    "logadd": (AIR, {"mode": "logadd"}),
    "pseudoadd": (GAS, {"mode": "pseudoadd"}),
    "broken years": (first(DRIVERS, 127, skip=4), {}),
    "three years": (first(AIR, 36), {}),
    "five years": (first(AIR, 60), {}),
    "sfshort": (first(AIR, 50), {"sfshort": "yes", "seasonalma": "s3x3"}),
    **{
        name: (DRIVERS, {"seasonalma": name})
        for name in ("x11default", "s3x1", "s3x3", "s3x5", "s3x9", "s3x15", "stable")
    },
    "by quarter": (GAS, {"seasonalma": ["s3x3", "s3x9", "stable", "s3x15"]}),
    "by month": (first(AIR, 72), {"seasonalma": ["s3x9"] * 3 + ["s3x3"] * 9}),
    **{f"henderson {terms}": (DRIVERS, {"trendma": terms}) for terms in (5, 9, 13, 17, 23, 41)},
    "henderson 7": (GAS, {"trendma": 7}),
    "true7term": (GAS, {"trendma": 7, "true7term": "yes"}),
    "trendic": (AIR, {"trendma": 13, "trendic": 1.2}),
    "sigmalim": (AIR, {"sigmalim": [1.2, 3.0]}),
    "upper limit": (AIR, {"sigmalim": ["", 2.0]}),
    "calendarsigma all": (DRIVERS, {"calendarsigma": "all"}),
    "calendarsigma signif": (GAS, {"calendarsigma": "signif"}),
    "calendarsigma select": (DRIVERS, {"calendarsigma": "select", "sigmavec": ["jan", "feb", "dec"]}),
}


@pytest.mark.parametrize("case", OPTIONS)
def test_every_table(case):
    series, options = OPTIONS[case]
    ours, theirs = both(series, saving({"x11": options}, x11=TABLES))
    assert_same_tables(ours, theirs, TABLES)


@pytest.mark.parametrize("case", "defaults,quarters,add,logadd,pseudoadd,broken years,five years,stable".split(","))
def test_quality_statistics(case):
    series, options = OPTIONS[case]
    ours, theirs = both(series, saving({"x11": options}, x11=TABLES))
    found = ours.diagnostics["x11"]
    for number in range(1, 12):
        if (key := f"f3.m{number:02}") in theirs.udg:
            assert found[f"m{number}"] == pytest.approx(float(theirs.udg[key]), abs=6e-4), key
    assert found["q"] == pytest.approx(float(theirs.udg["f3.q"]), abs=6e-3)
    statistics = [found["stable_seasonality"]["f"], found["kruskal_wallis"]["chi2"], found["moving_seasonality"]["f"]]
    expected = [float(theirs.udg[key].split()[0]) for key in ("f2.fsd8", "f2.kw", "f2.msf")]
    assert statistics == pytest.approx(expected, abs=6e-4)


@pytest.mark.parametrize("kind", ["summary", "trend"])
def test_series_that_is_adjusted_already(kind):
    ours, theirs = both(DRIVERS, saving({"x11": {"type": kind}}, x11="d12 d13"))
    assert_same_tables(ours, theirs, "d12 d13")


EFFECTS = {"variables": ["td", "easter[8]", "ao1975.mar", "ls1983.feb", "tc1973.nov", "so1976.feb"]}
WITH_MODEL = {
    "effects": {},
    "final": {"x11": {"final": ["ao", "ls", "tc"]}},
    "keepholiday": {"x11": {"keepholiday": "yes"}},
    "excludefcst": {"x11": {"excludefcst": "yes"}},
    "centerseasonal": {"x11": {"centerseasonal": "yes"}},
    "logadd": {"x11": {"mode": "logadd"}},
    "add": {"transform": {"function": "none"}, "x11": {"mode": "add"}},
    "backcasts": {"forecast": {"maxback": 24, "maxlead": 36}},
    "no forecasts": {"forecast": {"maxlead": 0}},
    "trendtc": {"regression": EFFECTS | {"trendtc": "yes"}},
    "noapply outliers": {"regression": EFFECTS | {"noapply": ["ao", "ls", "holiday"]}},
    "noapply td": {"regression": EFFECTS | {"noapply": "td"}},
    "constant": {"transform": {"function": "log", "constant": 300}},
    "modelspan": {"series": {"modelspan": ["1971.1", "1983.12"]}},
}


@pytest.mark.parametrize("case", WITH_MODEL)
def test_effects_go_where_census_puts_them(case):
    blocks = saving(AIRLINE | {"regression": EFFECTS} | WITH_MODEL[case], x11=f"{FINAL} d18")
    ours, theirs = both(DRIVERS, blocks)
    assert_same_tables(ours, theirs, f"{FINAL} d18", 1e-8)


@pytest.mark.parametrize("kind", ["holiday", "td", "user", "ao", "ls", "seasonal", "so", "transitory", "constant"])
def test_a_user_regressor_goes_to_the_component_of_its_type(kind):
    column = np.random.default_rng(3).normal(size=len(AIR) + 12).round(2)
    blocks = saving(AIRLINE | {"regression": {"user": "x", "usertype": kind, "data": column.tolist()}}, x11=FINAL)
    ours, theirs = both(AIR, blocks, user_regressors=(AIR.with_values(column),))
    assert_same_tables(ours, theirs, FINAL, 1e-8)


@pytest.mark.parametrize("blocks", [{}, AIRLINE], ids=["alone", "with forecasts"])
def test_projected_factors(blocks):
    ours, theirs = both(AIR, saving(blocks | {"x11": {"appendfcst": "yes"}}, x11="d10"))
    np.testing.assert_allclose(ours.tables["projected"]["seasonal"], theirs.table("d10")[-12:], rtol=1e-9)


IRREGULAR = {
    "td": {"variables": "td"},
    "sigma": {"variables": "td", "sigma": 2.0},
    "span": {"variables": "td", "span": ["1951.1", ""]},
    "easter": {"variables": ["td", "easter[8]"]},
    "critical": {"variables": ["td", "labor[8]"], "critical": 2.8},
    "aictest td": {"variables": "td", "aictest": "td"},
    "aictest easter": {"variables": "td", "aictest": "easter"},
    "prior": {"variables": "td", "prior": "yes"},
}


@pytest.mark.parametrize("mode", ["mult", "add"])
@pytest.mark.parametrize("case", IRREGULAR)
def test_regression_on_the_irregular(case, mode):
    blocks = saving({"x11": {"mode": mode}, "x11regression": IRREGULAR[case]}, x11=f"{FINAL} d18")
    ours, theirs = both(AIR, blocks)
    assert_same_tables(ours, theirs, f"{FINAL} d18", 1e-7)


@pytest.mark.parametrize("mode", ["mult", "logadd"])
def test_prior_weights_of_the_days(mode):
    blocks = {"x11": {"mode": mode}, "x11regression": {"tdprior": [1.2, 1.1, 1, 1, 1, 0.9, 0.8]}}
    assert_same_tables(*both(AIR, saving(blocks, x11=FINAL)), FINAL, 1e-8)


@pytest.mark.parametrize("variable", ["td1coef", "tdstock[31]"])
def test_effects_that_census_estimates_and_then_leaves_in_are_taken_out(variable):
    span = DRIVERS.span
    days = [pd.date_range(str(date), periods=pd.Period(str(date)).days_in_month).day_of_week for date in span]
    weekend = np.array([(d < 5).sum() - 2.5 * (d > 4).sum() if variable == "td1coef" else d[-1] > 4 for d in days])
    planted = 1 + 0.004 * weekend if variable == "td1coef" else 1 + 0.05 * (weekend - 2 / 7)
    noise = np.random.default_rng(5).normal(1, 0.003, len(span))
    series = DRIVERS.with_values(100 * planted * noise * (1 + 0.1 * np.sin(np.arange(len(span)) * np.pi / 6)))
    found = run(series, {"x11": {}, "x11regression": {"variables": variable}}).primary.calendar
    usual = [date.number != 2 for date in span]  # February's factor has the leap year in it
    np.testing.assert_allclose(found[usual], planted[usual], atol=0.006)
