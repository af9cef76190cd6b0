"""Forced yearly totals."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from oracle import census
from samples import run, sample
from seasadj.errors import SpecError
from seasadj.postprocess.force.benchmarking import denton, regression
from seasadj.postprocess.force.rounding import rounded
from seasadj.timeseries import Series

AIR = sample("air_passengers")
MODEL = {
    "transform": {"function": "log"},
    "regression": {"variables": ["td", "easter[8]"]},
    "arima": {"model": "(0 1 1)(0 1 1)"},
    "estimate": {"tol": "1e-10", "maxiter": 3000},
}
RAGGED = {"series": {"span": ["1949.4", "1960.8"]}}
X11 = {"x11": {}}
PRIORS = np.where(np.arange(180) < 50, 90.0, 100.0)
WITH_PRIORS = MODEL | X11 | {"transform": {"function": "log", "data": PRIORS}}

CASES = {
    "denton": (X11, {"type": "denton"}),
    "denton, part years": (RAGGED | X11, {"type": "denton"}),
    "denton, fiscal years": (RAGGED | MODEL | X11, {"start": "jul"}),
    "no forecasts": (RAGGED | MODEL | X11, {"type": "denton", "usefcst": "no"}),
    "regress": (RAGGED | MODEL | X11, {"type": "regress"}),
    "proportional": (RAGGED | X11, {"lambda": 1, "rho": 1}),
    "additive": ({"x11": {"mode": "add"}}, {"lambda": 0.5, "rho": 0.7, "mode": "diff", "start": "oct"}),
    "backcasts": (MODEL | X11 | {"forecast": {"maxback": 12, "maxlead": 30}}, {"type": "regress"}),
    "calendar target": (MODEL | X11, {"type": "regress", "target": "calendaradj"}),
    # Census takes these two targets as zero over the forecasts.
    "prior target": (WITH_PRIORS, {"type": "regress", "target": "permprioradj", "usefcst": "no"}),
    "both": (WITH_PRIORS, {"type": "denton", "target": "both", "usefcst": "no"}),
    "seats": (RAGGED | MODEL | {"seats": {}}, {"type": "regress", "lambda": 1}),
}


@pytest.mark.parametrize("case", CASES)
def test_equals_census(case):
    blocks, options = CASES[case]
    spec = blocks | {"force": options | {"save": ["saa", "ffc", "cr", "rr"]}}
    priors = (Series(AIR.start, PRIORS),) if blocks is WITH_PRIORS else ()
    ours, theirs = run(AIR, spec, priors=priors), census(AIR, spec)
    np.testing.assert_allclose(ours.tables["components"]["forced"], theirs.table("saa"), rtol=2e-6)
    # Census leaves ffc unset under SEATS, and shifts cr and rr unless the series starts a calendar year.
    sound = {"ffc"} if "series" in spec or "forecast" in spec else {"ffc", "cr", "rr"}
    for name in sound.intersection(theirs.files if "x11" in spec else ()):
        np.testing.assert_allclose(ours.saved[name].values, theirs.table(name), atol=2e-6, err_msg=name)


@pytest.mark.parametrize("method", ["denton", "regress"])
def test_quarters_equal_census(method):
    spec = X11 | {"force": {"type": method, "start": "q2", "save": ["saa"]}}
    forced = run(sample("uk_gas"), spec).tables["components"]["forced"]
    np.testing.assert_allclose(forced, census(sample("uk_gas"), spec).table("saa"), rtol=1e-6)


@pytest.mark.parametrize("engine", ["x11", "seats", "decomp", "siml"])
def test_every_engine_meets_the_totals_and_keeps_its_own_adjusted_series(engine):
    blocks = MODEL | {engine: {}}
    table = run(AIR, blocks | {"force": {"type": "regress", "round": "yes"}}).tables["components"]
    totals = AIR.values.reshape(-1, 12).sum(axis=1)
    np.testing.assert_allclose(table["forced"].reshape(-1, 12).sum(axis=1), totals, rtol=1e-12)
    np.testing.assert_array_equal(table["rounded"].reshape(-1, 12).sum(axis=1), totals)
    np.testing.assert_array_equal(table["adjusted"], run(AIR, blocks).primary.adjusted)


@settings(max_examples=40)
@given(st.lists(st.floats(-50, 50), min_size=1, max_size=8), st.integers(0, 3), st.floats(0, 0.99))
def test_corrections_equal_the_dense_formula(discrepancies, first, rho):
    count, discrepancies = first + 4 * len(discrepancies) + 2, np.array(discrepancies)
    sums = np.pad(np.kron(np.eye(len(discrepancies)), np.ones(4)), ((0, 0), (first, 2)))
    scales, rows = np.linspace(1, 3, count), np.arange(count)
    covariance = np.outer(scales, scales) * rho ** np.abs(rows - rows[:, None])
    expected = covariance @ sums.T @ np.linalg.solve(sums @ covariance @ sums.T, discrepancies)
    np.testing.assert_allclose(regression(discrepancies, scales, first, 4, rho), expected, atol=1e-7)
    np.testing.assert_allclose(sums @ denton(discrepancies, count, first, 4), discrepancies, atol=1e-9)


@settings(max_examples=60)
@given(st.lists(st.floats(-1e6, 1e6), min_size=1, max_size=30), st.integers(0, 3), st.integers(0, 3))
def test_rounding_keeps_each_years_sum(values, decimals, first):
    values, unit = np.array(values), 10.0**-decimals
    result = rounded(values, decimals, first, 4)
    np.testing.assert_array_equal(result, result.round(decimals))
    assert np.abs(result - values).max() < unit
    assert np.abs(np.bincount((np.arange(len(values)) - first + 4) // 4, result - values)).max() < 0.5001 * unit


def test_options_that_do_nothing_are_named():
    for options, words in (({}, "whole block"), ({"type": "denton", "rho": 0.5}, "rho")):
        (notice,) = (n for n in run(AIR, X11 | {"force": options}).warnings if n.code == "force_unused")
        assert words in notice.message


@pytest.mark.parametrize(
    ("blocks", "words"), [(X11 | {"force": {"start": "q2"}}, "can't start"), ({"force": {"rho": 1}}, "engine")]
)
def test_refusals(blocks, words):
    with pytest.raises(SpecError, match=words):
        run(AIR, blocks)
