"""Options that change each other's meaning, held to Census; where Census has a fault, to an equivalent spec."""

import numpy as np
import pytest

from agreement import assert_close, assert_same_tables, both, saving
from samples import run, sample
from seasadj.errors import SpecError
from seasadj.interop.census.saved_tables import saved_files
from seasadj.timeseries import Span

AIR, DRIVERS = sample("air_passengers"), sample("uk_driver_deaths")
FINAL = "d10 d11 d12 d13"
MODEL = {"transform": {"function": "log"}, "arima": {"model": "(0 1 1)(0 1 1)", "ma": ["0.4f", "0.6f"]}, "x11": {}}
LEVELS = MODEL | {"transform": {"function": "none"}}
PRIORS = np.random.default_rng(1).normal(1, 0.02, len(AIR) + 12).round(3)
TEMPORARY = {"type": "temporary", "mode": "ratio", "data": PRIORS.tolist()}


def variables(names, **more):
    return {"regression": {"variables": names.split(), **more}}


def irregular(names, **x11):
    return {"x11": x11, "x11regression": {"variables": names.split()}}


def weighted(names):
    return {"x11": {}, "x11regression": {"variables": names.split(), "tdprior": [1.4] * 5 + [0, 0]}}


def automatic_transform(aicdiff):
    return {"transform": {"function": "auto", "aicdiff": aicdiff}}


CASES = {
    "x11regression after logs are chosen": (MODEL | automatic_transform(-2) | irregular("td"), f"{FINAL} d18"),
    "x11regression after levels are chosen": (MODEL | automatic_transform(100) | irregular("td"), f"{FINAL} d18"),
    "x11regression with a transform and no model": (automatic_transform(-2) | irregular("td"), f"{FINAL} d18"),
    "prior and estimated weights": (weighted("td easter[8]"), f"{FINAL} d18"),
    "prior and estimated weights before a model": (MODEL | weighted("td"), f"{FINAL} d18"),
    "td until a date, in logs": (MODEL | variables("td/1955.1//"), f"{FINAL} d18"),
    "td from a date, in logs": (MODEL | variables("td1coef//1955.1/"), f"{FINAL} d18"),
    "td without a seasonal": (LEVELS | variables("td") | {"x11": {"type": "trend"}}, "d12 d13 d18"),
    "summary with adjust": ({"transform": {"function": "log", "adjust": "lom"}, "x11": {"type": "summary"}}, "d12 d13"),
    "logadd with x11regression": (irregular("td", mode="logadd"), FINAL),
    "keepholiday with x11regression": (irregular("easter[8]", mode="add", keepholiday="yes"), FINAL),
    "keepholiday with both": (MODEL | irregular("td easter[8]", keepholiday="yes"), FINAL),
    "adjust with x11regression": (
        MODEL | irregular("easter[8]") | {"transform": {"function": "log", "adjust": "lpyear"}},
        FINAL,
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_combination(case):
    blocks, tables = CASES[case]
    assert_same_tables(*both(AIR, saving(blocks, x11=tables)), tables, 1e-7)


def test_the_transform_is_tested_before_x11regression_takes_its_effects_out():
    ours, theirs = both(AIR, saving(MODEL | automatic_transform(-2) | irregular("td"), x11=f"{FINAL} d18"))
    expected = {
        name: float(theirs.udg[f"aictest.trans.aicc.{key}"]) for name, key in (("none", "nolog"), ("log", "log"))
    }
    assert ours.diagnostics["automatic"]["transform"]["aicc"] == pytest.approx(expected, abs=1e-3)


def test_prior_weights_stay_when_only_holidays_are_estimated():
    ours = run(AIR, weighted("easter[8]"))
    assert_close(ours.primary.calendar, ours.saved["a4"].over(AIR.span) * ours.saved["xhl"].over(AIR.span), 1e-12)


@pytest.mark.parametrize("prior", [{}, {"tdprior": [1.1, 1, 1, 1, 1.2, 1, 0.7]}], ids=["alone", "beside prior weights"])
def test_a_study_holds_the_outcome_of_a_test_that_kept_no_effect(prior):
    given = MODEL | {"slidingspans": {}} | ({"x11regression": prior} if prior else {})
    tested = run(AIR, given | {"x11regression": {"aictest": "td", "aicdiff": 500, **prior}})
    assert tested.diagnostics["slidingspans"]["mpd"] == pytest.approx(
        run(AIR, given).diagnostics["slidingspans"]["mpd"]
    )


def test_no_observations_are_excluded_from_the_forecasts_that_x11_needs():
    ours, theirs = both(AIR, saving(MODEL | {"forecast": {"exclude": 10}}, x11=FINAL, forecast="fct"))
    assert_same_tables(ours, theirs, FINAL, 1e-7)
    assert_close(ours.tables["forecast"]["forecast"], theirs.table("fct"), 1e-7)
    assert "option_unused" in [notice.code for notice in ours.warnings]


def test_the_first_factor_without_a_period_is_the_regular_one():
    blocks = MODEL | {"arima": {"model": "(0 1 1)12(0 1 1)", "ma": ["0.6f", "0.4f"]}}
    assert_same_tables(*both(AIR, saving(blocks, x11="d11")), "d11", 1e-7)
    assert_close(run(AIR, blocks).primary.adjusted, run(AIR, MODEL).primary.adjusted, 1e-12)


def test_a_factor_with_a_period_may_stand_before_the_seasonal_one():
    blocks = MODEL | {"arima": {"model": "(1 1 0)(1 0 0)3(0 1 1)", "ar": ["-0.3f", "-0.1f"], "ma": "0.6f"}}
    assert_same_tables(*both(AIR, saving(blocks, x11="d11")), "d11", 1e-7)


def test_a_model_that_starts_late_makes_no_backcasts():
    blocks = MODEL | {"series": {"modelspan": ["1951.1", ""]}, "forecast": {"maxback": 12}}
    ours, theirs = both(AIR, saving(blocks, x11=FINAL))
    assert_same_tables(ours, theirs, FINAL, 1e-7)
    assert "no_backcasts" in [notice.code for notice in ours.warnings]


def test_calendar_tables_keep_their_dates_when_no_backcasts_are_made():
    blocks = {"transform": {"function": "log"}, "pickmdl": {"fcstlim": 0.1}, "x11": {}, **variables("td")}
    plain, asked = run(AIR, blocks), run(AIR, blocks | {"forecast": {"maxback": 5}})
    for name in ("d11", "d16", "d18"):
        assert_close(asked.saved[name].over(AIR.span), plain.saved[name].over(AIR.span), 1e-12, name)


def test_a_gap_takes_the_place_of_an_outlier_on_its_date():
    series = AIR.with_values(np.where(np.arange(len(AIR)) == 50, np.nan, AIR.values))
    with_outlier = run(series, MODEL | variables("ao1953.3"))
    assert_close(with_outlier.primary.adjusted, run(series, MODEL).primary.adjusted, 1e-12)


def test_a_given_stock_effect_is_also_tested_with_one_coefficient():
    ours = run(DRIVERS, MODEL | variables("tdstock[15]", aictest="td"))
    assert list(ours.diagnostics["automatic"]["aictest_td"]["aicc"]) == ["none", "tdstock[15]", "tdstock1coef[15]"]


def test_forecasts_out_of_sample_pass_over_a_late_seasonal_outlier():
    blocks = {"transform": {"function": "log"}, "pickmdl": {"outofsample": "yes"}, **variables("so1959.5")}
    assert np.isfinite(run(AIR, blocks).tables["models"]["forecast_error"][0])


def test_temporary_priors_stay_in_the_modified_series():
    blocks = saving({"transform": TEMPORARY, "x11": {}}, x11="e2 e11")
    assert_same_tables(*both(AIR, blocks, priors=(AIR.with_values(PRIORS),)), "e2 e11")


def test_the_calendar_adjusted_series_lacks_the_effects_of_x11regression():
    blocks = saving(MODEL | irregular("easter[8]"), series="a18", transform="a2")
    ours, theirs = both(AIR, blocks)
    assert_same_tables(ours, theirs, "a18", 1e-7)
    assert np.all(ours.saved["a2"].values == 1)


def test_saved_tables_have_the_dates_of_census():
    blocks = MODEL | variables("td ao1955.3") | {"forecast": {"maxback": 12}}
    blocks["x11"] = {"appendfcst": "yes", "appendbcst": "yes"}
    ours, theirs = both(AIR, saving(blocks, series="a18 a19 b1", transform="a2", x11="d8 d9 d10 e5 e6"))
    for name, text in saved_files("air", ours)[0].items():
        dates = [[line[:6] for line in table.splitlines()[2:]] for table in (text.decode(), theirs.files[name[4:]])]
        assert dates[0] == dates[1], name


def test_partly_fixed_coefficients_equal_a_prior_adjustment_whatever_the_backcasts():
    blocks = MODEL | variables("ao1955.3 easter[8] td1nolpyear", b=["0.1f", "0", "0"]) | {"forecast": {"maxback": 12}}
    without = AIR.with_values(AIR.values / np.exp(0.1 * (np.arange(len(AIR)) == 74)))
    _, theirs = both(without, saving(MODEL | variables("easter[8] td1nolpyear"), forecast="fct"))
    ours = run(AIR, blocks).tables["forecast"]
    for column, name in enumerate(("forecast", "lower", "upper"), 1):
        assert_close(ours[name], theirs.table("fct", column), 1e-7, name)


PSEUDO = {"x11": {"mode": "pseudoadd"}}
REFUSED = {
    "pseudoadd with an outlier": (MODEL | variables("ls1955.3") | PSEUDO, "pseudo-additive"),
    "pseudoadd with priors": (PSEUDO | {"transform": {"function": "log", "adjust": "lom"}}, "pseudo-additive"),
    "pseudoadd with x11regression": (irregular("td") | PSEUDO, "pseudo-additive"),
    "td in both blocks": (MODEL | variables("td") | irregular("td"), "twice"),
    "td and daily weights": (MODEL | variables("td") | {"x11regression": {"tdprior": [1] * 7}}, "twice"),
    "td and adjust": (irregular("td") | {"transform": {"function": "log", "adjust": "lpyear"}}, "twice"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_what_would_go_wrong_is_refused(case):
    blocks, words = REFUSED[case]
    with pytest.raises(SpecError, match=words):
        run(AIR, blocks)


@pytest.mark.parametrize(("skip", "count"), [(7, 52), (8, 56), (1, 60), (1, 64)])
def test_calendarsigma_near_the_critical_value(skip, count):
    gas = sample("uk_gas")
    series = gas.cut(Span(gas.start + skip, gas.start + (skip + count - 1)))
    assert_same_tables(*both(series, saving({"x11": {"calendarsigma": "signif"}}, x11="b17 d11")), "b17 d11")
