import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from samples import run, sample
from seasadj.engines.siml.transform import rotate
from seasadj.errors import EstimationError, SpecError
from seasadj.timeseries import Period, Series

LOG = {"transform": {"function": "log"}}
AIR = sample("air_passengers")


def siml(options=None, variables=(), series=AIR, **blocks):
    return run(series, LOG | {"regression": {"variables": list(variables)}, "siml": options or {}} | blocks)


def in_band(result, band):
    table = result.tables["frequencies"]
    return [k for k, name in zip(table["coordinate"], table["band"], strict=True) if name == band]


def with_effect(effect):
    return AIR.with_values(AIR.values * np.exp(effect))


@given(st.integers(1, 120))
def test_the_fft_equals_the_matrix(count):
    half = np.arange(count) + 0.5
    matrix = np.sqrt(2 / (count + 0.5)) * np.cos(2 * np.pi * np.outer(half, half) / (2 * count + 1))
    assert np.abs(rotate(np.eye(count)) - matrix).max() < 1e-12


def test_the_authors_check_values():
    result = siml()
    assert result.tables["frequencies"]["value"][:3] == pytest.approx(
        [0.1020164633, -0.0509978026, -0.0149697706], abs=1e-10
    )
    bands = [k for centre in range(32, 161, 32) for k in range(centre - 2, centre + 3)]
    assert in_band(result, "seasonal") == [*bands, 189, 190, 191, 192]
    assert result.primary.held.choices == {"siml.trend": "13", "siml.sorder": "2"}
    found = siml(variables=["ao1951.5", "ls1955.1", "tc1953.2"]).diagnostics["siml"]
    assert (found["aic"], found["aic_wide"]) == pytest.approx((-1323.51285582, -1215.31405107), abs=1e-7)


def test_the_wide_top_band():
    assert [k for k in in_band(siml({"topband": "wide"}), "seasonal") if k > 162] == list(range(177, 193))


def test_forward_and_backward_differ_as_published():
    forward, backward = (siml({"direction": d}).primary.adjusted for d in ("forward", "backward"))
    assert np.abs(backward / forward - 1).mean() == pytest.approx(0.017, abs=1e-3)


def test_without_a_seasonal():
    found = siml({"sorder": 0}).primary
    assert found.adjusted == pytest.approx(AIR.values)
    assert np.all(found.projected_seasonal == 1)


def test_projected_factors_follow_the_last_year():
    found = siml().primary
    assert found.projected_seasonal == pytest.approx(found.seasonal[-12:], abs=0.04)


def test_a_shift_near_the_end_is_not_blown_up():
    found = siml(variables=["ls1960.11"], series=with_effect(0.2 * (np.arange(144) >= 142))).diagnostics["siml"]
    assert 0.1 < found["regressors"][0]["estimate"] < 0.25


def test_calendar_regressors_take_the_wide_fit():
    blocks = {"arima": {"model": "(0 1 1)(0 1 1)"}}
    found = siml(variables=["td1coef", "easter[1]"], **blocks).diagnostics
    assert found["siml"]["fit"] == "wide"
    for ours, theirs in zip(found["siml"]["regressors"], found["model"]["regressors"], strict=True):
        assert ours["estimate"] == pytest.approx(theirs["estimate"], abs=ours["std_error"])


def test_more_regressors_than_trend_coordinates():
    found = siml(variables=["td"], series=Series(AIR.start, AIR.values[:60])).diagnostics["siml"]
    assert found["aic"] == math.inf
    assert math.isfinite(found["aic_wide"])


def test_the_search_finds_spikes_one_a_round():
    series = with_effect(0.4 * (np.arange(144) == 50) - 0.3 * (np.arange(144) == 100))
    found = [siml({"outliers": "ao", "rounds": n}, series=series).diagnostics["siml"]["outliers"] for n in (1, 2)]
    assert found == [["AO1953.Mar"], ["AO1953.Mar", "AO1957.May"]]


@pytest.mark.parametrize(("kind", "criterion"), [("ao", "aic_wide"), ("ls", "aic"), ("tc", "aic")])
def test_the_search_equals_trying_each_date(kind, criterion):
    series = with_effect(
        0.6 * (np.arange(144) >= 77) * {"ao": 0, "ls": 1, "tc": 0.7}[kind] ** np.abs(np.arange(144) - 77)
    )
    tried = {m: siml(variables=[f"{kind}1955.{m}"], series=series).diagnostics["siml"][criterion] for m in range(1, 13)}
    found = siml({"outliers": kind, "outlierspan": ["1955.1", "1955.12"]}, series=series).diagnostics["siml"]
    best = min(tried, key=tried.get)
    assert found["outliers"] == [kind.upper() + Period.of(1955, best, 12).census]
    assert found[criterion] == pytest.approx(tried[best])


def test_the_search_can_find_nothing():
    assert siml({"outliers": "ao", "outlierspan": ["1956.1", "1956.12"]}).diagnostics["siml"]["outliers"] == []
    flat = AIR.with_values(np.full(144, 7.0))
    found = siml({"outliers": "ao ls"}, series=flat).primary
    assert found.diagnostics["outliers"] == []
    assert found.adjusted == pytest.approx(7)


def test_overlapping_bands_are_reported():
    result = siml({"trend": 32})
    assert in_band(result, "trend") == list(range(1, 30))
    assert "siml_bands_overlap" in [notice.code for notice in result.warnings]


@pytest.mark.parametrize(
    ("options", "blocks", "option"),
    [
        ({"trend": 500}, {}, "siml.trend"),
        ({"sorder": 40}, {}, "siml.sorder"),
        ({"sorder": 0, "topband": "wide"}, {}, "siml.topband"),
        ({"variables": "td"}, {}, "siml.variables"),
        ({"variables": "ao1999.1"}, {}, "siml.variables"),
        ({"outliers": "ao", "outlierspan": ["1999.1", "1999.5"]}, {}, "siml.outlierspan"),
        ({"outliers": "ao"}, {"regression": {"noapply": "ao"}}, "siml.outliers"),
        ({}, {"series": {"modelspan": ["1950.1", "1958.1"]}}, "series.modelspan"),
    ],
)
def test_refusals(options, blocks, option):
    with pytest.raises(SpecError) as caught:
        run(AIR, {"siml": options} | blocks)
    assert caught.value.option == option


def test_a_short_series_is_refused():
    with pytest.raises(EstimationError, match="3 years"):
        siml(series=Series(AIR.start, AIR.values[:30]))
