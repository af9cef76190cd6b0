"""Values and specs that have tripped other programs."""

import numpy as np
import pytest

from samples import run, sample
from seasadj.errors import SeasadjError
from seasadj.regarima.selection.orders import Linearized
from seasadj.timeseries import Period, Series

AIR = sample("air_passengers")
LOGS = {"transform": {"function": "log"}}
AIRLINE = LOGS | {"arima": {"model": "(0 1 1)(0 1 1)"}, "x11": {}}
AUTO = {
    "transform": {"function": "auto"},
    "regression": {"aictest": "td easter"},
    "outlier": {},
    "automdl": {},
    "x11": {},
}


def warnings(result):
    return {warning.code: warning.message for warning in result.warnings}


def refusal(series, blocks, **inputs):
    with pytest.raises(SeasadjError) as caught:
        run(series, blocks, **inputs)
    return str(caught.value)


def changed(series, **values):
    copy = series.values.copy()
    for row, value in values.items():
        copy[int(row.removeprefix("at"))] = value
    return series.with_values(copy)


FLAT = Series(Period.of(2000, 1, 12), np.full(96, 935.0))


@pytest.mark.parametrize("blocks", [AUTO, {"x11": {"mode": "add"}}], ids=["auto", "x11"])
@pytest.mark.parametrize(
    "series",
    [changed(FLAT, at20=1200, at70=700), FLAT, FLAT.with_values(np.zeros(96))],
    ids=["spikes", "equal", "zero"],
)
def test_a_constant_series_is_called_so(series, blocks):
    try:
        result = run(series, blocks)
    except SeasadjError as error:
        said = str(error)
    else:
        said = warnings(result)["nearly_constant"]
        assert all(np.isfinite(column).all() for column in list(result.tables["components"].values())[1:])
    assert "constant" in said


def test_a_zero_under_logs_is_named_with_the_ways_out():
    message = refusal(changed(AIR, at14=0), AIRLINE)
    assert all(word in message for word in ("1950-03", "x11.mode add", "constant"))
    assert "pseudoadd" not in message  # which takes no regression effects


def test_a_zero_under_auto_gives_levels_and_the_reason():
    result = run(changed(AIR, at14=0), AUTO)
    assert result.diagnostics["model"]["transform"] == "none"
    assert "1950-03" in warnings(result)["no_logs"]


def test_negative_adjusted_values_of_data_that_are_never_negative():
    values = np.tile([0.0, 50, 60, 5], 10) + np.random.default_rng(0).uniform(0, 1, 40)
    values[21] = 2
    assert "negative_adjusted" in warnings(run(Series(Period.of(2000, 1, 4), values), {"x11": {"mode": "add"}}))


def test_a_random_walk_has_no_seasonality():
    walk = AIR.with_values(100 + np.random.default_rng(1).normal(size=len(AIR)).cumsum())
    assert "no_seasonality" in warnings(run(walk, AUTO))


def test_a_user_regressor_must_reach_through_the_forecasts():
    column = AIR.with_values(np.random.default_rng(0).normal(size=len(AIR)))
    message = refusal(AIR, AIRLINE | {"regression": {"user": "strike"}}, user_regressors=(column,))
    assert all(word in message for word in ("strike", "1961-12", "forecast"))


@pytest.mark.parametrize(("kind", "component"), [("holiday", "calendar"), ("user", "adjusted")])
def test_the_output_says_where_a_user_effect_went(kind, component):
    column = AIR.with_values(np.random.default_rng(0).normal(size=len(AIR) + 12))
    result = run(AIR, AIRLINE | {"regression": {"user": "x", "usertype": kind}}, user_regressors=(column,))
    (row,) = result.diagnostics["model"]["regressors"]
    assert row["component"] == component
    effect = np.exp(row["estimate"] * column.values[: len(AIR)])
    np.testing.assert_allclose(result.primary.calendar, effect if kind == "holiday" else 1)


@pytest.mark.parametrize(
    ("variables", "words"),
    [
        ("ls1949.01", ("ls1949.1", "first")),
        ("ao1955.03 ao1955.mar", ("ao1955.mar", "twice")),
        ("ao1955.03 ls1955.03 ls1955.04", ("ls1955.apr", "collinear", "ao1955.mar")),
    ],
)
def test_a_regressor_that_cannot_be_estimated_is_named_with_the_cause(variables, words):
    message = refusal(AIR, AIRLINE | {"regression": {"variables": variables}}).lower()
    assert all(word in message for word in words), message


STALLED = "(2 1 2)(0 1 1)"


def test_a_candidate_that_does_not_converge_is_dropped(monkeypatch):
    fit = Linearized.fit

    def stalling(series, start, options, *more):
        stalls = str(start.order) == STALLED
        return fit(series, start, options.updated({"maxiter": "1"}, []) if stalls else options, *more)

    monkeypatch.setattr(Linearized, "fit", stalling)
    result = run(AIR, AUTO)
    assert STALLED in warnings(result)["candidate_dropped"]
    assert np.isfinite(result.primary.adjusted).all()


def test_rounding_error_is_not_modelled_as_noise():
    exact = AIR.with_values(np.exp(0.01 * np.arange(144) + np.resize(np.sin(np.arange(12)), 144)))
    assert "fits the data exactly" in refusal(exact, AIRLINE | {"outlier": {}})
