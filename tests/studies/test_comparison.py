"""A comparison is fair: every method is judged, measured over the same dates, and can't win by adjusting less."""

import numpy as np
import pytest

from production.office import AIRLINE
from samples import run, sample
from seasadj.errors import SpecError
from seasadj.timeseries import Span

AIR = sample("air_passengers")
HISTORY = {"history": {"start": "1959.1"}}


def messages(result):
    return {warning.code: warning.message for warning in result.warnings}


def rows(result):
    table = result.tables["comparison"]
    return {label: {name: column[k] for name, column in table.items()} for k, label in enumerate(table["engine"])}


def test_an_engine_that_does_nothing_has_the_lowest_mapr_but_is_found_out():
    blocks = AIRLINE | HISTORY | {"x11": {}, "siml": {"sorder": 0}}
    result = run(AIR, blocks)
    x11, siml = rows(result).values()
    assert siml["mapr"] < x11["mapr"]
    raw_changes = 100 * (AIR.values[120:143] / AIR.values[119:142] - 1)
    assert siml["roughness"] == pytest.approx(raw_changes.std())
    assert siml["roughness"] > 3 * x11["roughness"]
    assert "residual_seasonality" in siml["warnings"]
    assert "residual_seasonality" not in x11["warnings"]
    assert messages(result)["method_flawed"].startswith("Under siml: Seasonality is left")
    assert "siml.sorder" in messages(result)["method_flawed"]
    assert "method_flawed" not in messages(run(AIR, blocks | {"verdict": {"ignore": "method_flawed"}}))


def test_each_method_gets_the_verdict_that_it_would_get_alone():
    engines = {"x11": {"seasonalma": "stable"}, "seats": {}, "siml": {"sorder": 1}}
    blocks = AIRLINE | {"forecast": {"maxlead": 36}}
    for name, row in rows(run(AIR, blocks | engines)).items():
        alone = messages(run(AIR, blocks | {name: engines[name]}))
        assert set(row["warnings"].split()) == {code for code in alone if code.startswith(("residual_", "high_"))}


def test_beside_a_variant_of_five_years_all_are_measured_over_those():
    studies = {"history": {"start": "1959.1", "compare": "miti"}, "slidingspans": {"length": 96}}
    result = run(AIR, AIRLINE | {"x11": {}} | studies)
    x11, miti = rows(result).values()
    assert (x11["start"], x11["end"]) == (miti["start"], miti["end"]) == ("1956-01", "1960-12")
    last = result.primary.adjusted[-60:]
    assert x11["smoothness"] == pytest.approx(np.std(100 * (last[1:] / last[:-1] - 1), ddof=1))
    ours, theirs = np.reshape(result.tables["slidingspans"]["mpd"], (2, -1))
    assert np.isnan(theirs).any()
    assert x11["mpd_median"] == pytest.approx(np.median(ours[~np.isnan(theirs)]))


def test_only_one_likelihood_of_one_sample_has_one_basis():
    blocks = AIRLINE | {"x11": {}, "seats": {}, "siml": {}, "history": {"start": "1960.9", "compare": "x11 x11arima"}}
    bases = {label: row["aic_basis"] for label, row in rows(run(AIR, blocks)).items()}
    regarima = "regarima 1950-02 to 1960-12"
    assert bases == {"x11": regarima, "seats": regarima, "siml": "siml", "x11only": None, "x11arima": regarima}


def test_engines_in_different_modes_are_named_and_the_cure_works():
    blocks = {"x11": {}, "structural": {}}
    assert "multiplicative in X-11 and additive in Structural" in messages(run(AIR, blocks))["modes_differ"]
    for function in ("log", "none"):
        assert "modes_differ" not in messages(run(AIR, blocks | {"transform": {"function": function}}))


def search(values, **blocks):
    steps = {"criterion": "mapr", "steps": [{"siml.sorder": values}]}
    return run(AIR, {"transform": {"function": "log"}, "siml": {}, "search": steps} | HISTORY | blocks)


def test_a_search_drops_the_candidate_that_adjusts_nothing():
    result = search([0, 2, 3])
    table = result.tables["models"]
    assert result.spec.siml.sorder > 0
    assert table["mapr"][0] == min(table["mapr"])
    assert (table["converged"][0], table["fault"][0]) == (True, "It leaves seasonality in the adjusted series")
    assert search([0, 2, 3], verdict={"ignore": "residual_seasonality"}).spec.siml.sorder == 0


def test_it_does_so_where_every_candidate_leaves_some():
    assert search([0, 2], verdict={"qs": 1}).spec.siml.sorder == 2


def test_a_search_by_aic_refuses_two_likelihoods():
    with pytest.raises(SpecError, match="the diffuse likelihood and another the twopass"):
        run(AIR, {"decomp": {"arorder": 0}, "search": {"steps": [{"decomp.likelihood": ["twopass", "diffuse"]}]}})


def test_the_cure_for_negative_values_works():
    swinging = AIR.with_values(np.append(AIR.values[:120], np.resize([3.0, 2, 4, 3, 2], 24)))
    blocks = AIRLINE | {"transform": {"function": "none"}, "outlier": {}, "x11": {"mode": "add"}}
    message = messages(run(swinging, blocks))["negative_adjusted"]
    assert message.endswith("Set transform.function to log, and remove x11.mode.")
    assert run(swinging, blocks | AIRLINE | {"x11": {}}).primary.adjusted.min() > 0


def test_a_series_that_is_constant_between_steps_is_nearly_constant():
    values = np.repeat([935.0, 980.0, 1010.0], 32)
    series = AIR.cut(Span(AIR.start, AIR.start + 95)).with_values(values)
    assert "93 of its 96 values repeat" in messages(run(series, {"x11": {}}))["nearly_constant"]


@pytest.mark.parametrize(
    ("options", "component"),
    [
        ({}, "irregular"),
        ({"regression": {"trendtc": True}}, "trend"),
        ({"regression": {"noapply": "tc"}}, "not applied"),
        ({"x11": {"final": "tc"}}, "final"),
    ],
)
def test_a_regressor_says_where_its_effect_went(options, component):
    regression = {"variables": "tc1954.feb"} | options.get("regression", {})
    result = run(AIR, AIRLINE | {"x11": {}} | options | {"regression": regression})
    assert result.diagnostics["model"]["regressors"][0]["component"] == component
