"""Every built-in variable against the regression matrix that Census saves."""

import numpy as np
import pytest

from oracle import census
from samples import run, sample
from seasadj.readers.inputs import Inputs
from seasadj.regarima.model_setup import ModelSetup
from seasadj.spec import build_spec
from seasadj.timeseries import Period, Series

AIR = sample("air_passengers")
GAS = sample("uk_gas")
HALVES = Series(Period.of(1949, 1, 2), AIR.values.reshape(-1, 6).sum(axis=1))
NO_SEASONAL_DIFFERENCE = {"arima": {"model": "(0 1 0)"}}
LOGS = {"transform": {"function": "log"}}

CASES = {
    "flow": (AIR, "const td easter[8] labor[8] thank[1]", {}),
    "flow in logs": (AIR, "td1coef easter[1] easter[25] labor[25] thank[-8]", LOGS),
    "square root": (AIR, "td thank[17] labor[1] easter[0]", {"transform": {"power": 0.5}}),
    "lengths follow days": (AIR, "tdnolpyear easter[15] lom", {}),
    "length first": (AIR, "lpyear sceaster[8] td1nolpyear", LOGS),
    "stock": (AIR, "tdstock[31] lomstock easterstock[8]", {}),
    "stock of one coefficient": (AIR, "tdstock1coef[15] easterstock[25] thank[-3]", {}),
    "canadian easter": (AIR, "sceaster[24] sceaster[1]", {}),
    "sample means": (AIR, "easter[8]", {"regression": {"eastermeans": "no"}}),
    "quarterly": (GAS, "const td easter[8] so1970.3 tc1975.1", {}),
    "quarterly lengths": (GAS, "td1nolpyear loq easterstock[15]", {}),
    "quarterly canadian easter": (GAS, "sceaster[10]", {}),
    "seasonal": (AIR, "seasonal const", NO_SEASONAL_DIFFERENCE),
    "quarterly seasonal": (GAS, "seasonal/1975.1/", NO_SEASONAL_DIFFERENCE),
    "half-yearly": (HALVES, "const seasonal ls1955.2", NO_SEASONAL_DIFFERENCE),
    "sincos": (AIR, "sincos[1,2,6] const", {"arima": {"model": "(0 2 0)"}}),
    "outliers are sorted": (
        AIR,
        "tc1958.mar easter[8] ls1951.jun so1955.apr ao1958.mar rp1952.jan-1952.jun tl1953.feb-1953.sep "
        "qi1956.jan-1956.may qd1957.feb-1957.aug td",
        {},
    ),
    "sequences": (AIR, "aos1950.nov-1951.feb lss1960.oct-0.0 tc1954.may", {"regression": {"tcrate": 0.4}}),
    "dropped outside the span": (
        AIR,
        "ao1949.may ls1951.jan ao1955.may rp1950.jan-1951.jan rp1959.oct-1960.mar tc1960.may "
        "tl1951.jan-1951.mar tl1959.oct-1960.mar",
        {"series": {"span": ["1951.1", "1959.12"]}},
    ),
    "regime": (AIR, "td/1955.jan/ easter[8]", {}),
    "regime in logs": (AIR, "td/1955.jan/", LOGS),
    "regime before": (AIR, "td/1955.jan//", {}),
    "regime after": (AIR, "td1coef//1955.jan/", {}),
    "regime of one coefficient": (AIR, "td1coef/1955.jan/", {}),
    "regime added": (AIR, "tdnolpyear easter[8] tdnolpyear//1955.jan/ lom/1954.jan/", {}),
    "regime of stocks": (AIR, "tdstock[1]/1955.jul/ seasonal/1953.jan//", {}),
    "regime of sincos": (AIR, "sincos[1,2]/1955.jan/ lpyear//1953.jan/", NO_SEASONAL_DIFFERENCE),
}


def blocks_for(variables, more):
    blocks = {"arima": {"model": "(0 1 0)(0 1 0)"}, "forecast": {"maxlead": 12}, **more}
    return blocks | {"regression": {"variables": variables.split(), "save": "rmx", **more.get("regression", {})}}


def our_regressors(series, blocks, **inputs):
    setup = ModelSetup(build_spec(blocks).regarima, Inputs(series, **inputs))
    return setup.design(setup.transform, setup.spec.regression.variables, setup.arima.order)[1]


def census_estimate(column, run):
    """The estimate and its standard error."""
    lines = [text for key, text in run.udg.items() if key.lower().partition("$")[2] == column.name.lower()]
    return [float(number) for number in lines[0].split()[:2]]


def assert_same_matrix(regressors, run):
    assert "rmx" in run.files, run.files["err"]
    header, _, *rows = run.files["rmx"].splitlines()
    assert [column.name.lower() for column in regressors] == header.lower().split("\t")[1:]
    matrix = np.array([row.split()[1:] for row in rows], dtype=float)
    for column, expected in zip(regressors, matrix.T, strict=True):
        np.testing.assert_allclose(column.values, expected, atol=1e-7, rtol=1e-12, err_msg=column.name)
        assert census_estimate(column, run)


@pytest.mark.parametrize("case", CASES)
def test_columns_and_names_are_those_of_census(case):
    series, variables, more = CASES[case]
    blocks = blocks_for(variables, more)
    assert_same_matrix(our_regressors(series, blocks), census(series, blocks))


@pytest.mark.parametrize("centre", [None, "mean", "seasonal"])
def test_user_regressors_are_centred_and_grouped_as_in_census(centre):
    table = np.random.default_rng(1).normal(size=(170, 3)).round(2)
    options = {"user": ["a", "b", "c"], "usertype": ["holiday", "ls", "holiday"], "start": "1948.7"}
    options |= {"data": table.ravel().tolist()} | ({"centeruser": centre} if centre else {})
    blocks = blocks_for("ao1950.jan", {"regression": options})
    given = tuple(Series(Period.of(1948, 7, 12), column) for column in table.T)
    assert_same_matrix(our_regressors(AIR, blocks, user_regressors=given), census(AIR, blocks))


@pytest.mark.parametrize(
    ("variables", "b", "more"),
    [
        ("ls1958.jan easter[8] ao1951.may", ["0.1f", "0.2", "0.3f"], {}),
        ("easter[8] td1coef ao1951.may", ["0.1", "0.002f", "0.3f"], LOGS),
        ("td1nolpyear easter[8]", ["0.002f", "0.1f"], {"transform": {"power": 0.5}}),
        ("td1nolpyear easter[8] lom", ["0.1", "0.2f", "0.3"], {}),
    ],
)
def test_fixed_coefficients_go_to_the_columns_that_census_gives_them(variables, b, more):
    blocks = blocks_for(variables, {"regression": {"b": b}, **more})
    run = census(AIR, blocks)
    for column in our_regressors(AIR, blocks):
        estimate, std_error = census_estimate(column, run)
        assert column.fixed == (pytest.approx(estimate) if std_error == 0 else None)


def test_an_outlier_with_two_dates_takes_the_first_and_says_so():
    blocks = {"transform": {"function": "log"}, "arima": {"model": "(0 1 1)(0 1 1)"}}
    ranged, plain = (run(AIR, blocks | {"regression": {"variables": name}}) for name in ("ls1952.2-1952.3", "ls1952.2"))
    assert ranged.diagnostics["model"]["regressors"] == plain.diagnostics["model"]["regressors"]
    assert "option_unused" in [notice.code for notice in ranged.warnings]
