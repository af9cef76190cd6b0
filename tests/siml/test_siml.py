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


def rotation(count):
    half = np.arange(count) + 0.5
    return np.sqrt(2 / (count + 0.5)) * np.cos(2 * np.pi * np.outer(half, half) / (2 * count + 1))


# The method's defaults for 144 months: two years of padding at each end, 144 // 12 + 1 coordinates in the trend, and
# bands of half-width 2 around each seasonal frequency, of which the last has its 2 + 2 highest coordinates.
LENGTH, HALF_WIDTH = 144 + 48, 2
ROTATION, NUMBERS = rotation(LENGTH), np.arange(1, LENGTH + 1)
TREND = NUMBERS <= 13
CENTRES = [2 * harmonic * LENGTH // 12 for harmonic in range(1, 6)]
SEASONAL = (np.abs(np.subtract.outer(NUMBERS, CENTRES)).min(axis=1) <= HALF_WIDTH) | (NUMBERS > LENGTH - HALF_WIDTH - 2)


def dense_coordinates(values, backward=False):
    """SIML's coordinates of 144 months, step by step and with the whole matrix."""
    padded = list(values)
    for _ in range(24):
        padded = [padded[11] - (values[12] - values[0]), *padded, padded[-12] + (values[-1] - values[-13])]
    padded = np.array(padded)

    def low_pass_end(series, anchor):
        return anchor + np.sum(ROTATION @ (TREND * (ROTATION @ np.diff(series, prepend=anchor))))

    start = low_pass_end(padded[::-1], padded[-1])
    for _ in range(3):
        end = low_pass_end(padded, start)
        start = low_pass_end(padded[::-1], end)
    return ROTATION @ (np.diff(padded[::-1], prepend=end) if backward else np.diff(padded, prepend=start))


@given(st.integers(1, 120))
def test_the_fft_equals_the_matrix(count):
    assert np.abs(rotate(np.eye(count)) - rotation(count)).max() < 1e-12


@pytest.mark.parametrize("direction", ["forward", "backward"])
def test_the_adjustment_equals_the_dense_one(direction):
    result, coordinates = siml({"direction": direction}), dense_coordinates(np.log(AIR.values), direction == "backward")
    assert result.tables["frequencies"]["value"] == pytest.approx(coordinates, abs=1e-12)
    assert in_band(result, "seasonal") == NUMBERS[SEASONAL].tolist()
    assert result.primary.held.choices == {"siml.trend": "13", "siml.sorder": "2"}
    seasonal = np.cumsum(ROTATION @ (SEASONAL * coordinates))[:: -1 if direction == "backward" else 1][24:-24]
    assert result.primary.adjusted == pytest.approx(AIR.values / np.exp(seasonal), rel=1e-11)


def test_the_criteria_equal_the_dense_ones():
    months = np.arange(144)
    shapes = [months == 28, months >= 72, (months >= 49) * 0.7 ** np.abs(months - 49)]
    columns = np.array([dense_coordinates(1.0 * shape) for shape in shapes]).T
    series = dense_coordinates(np.log(AIR.values))
    found = siml(variables=["ao1951.5", "ls1955.1", "tc1953.2"]).diagnostics["siml"]
    for criterion, rows in (("aic", TREND), ("aic_wide", ~SEASONAL)):
        (squares,) = np.linalg.lstsq(columns[rows], series[rows])[1]
        assert found[criterion] == pytest.approx(LENGTH * np.log(squares / rows.sum()) + 2 * (3 + 1), abs=1e-8)


def test_the_wide_top_band_reaches_halfway_to_the_band_below():
    below = CENTRES[-1] + HALF_WIDTH
    top = [k for k in in_band(siml({"topband": "wide"}), "seasonal") if k > below]
    assert top == list(range((below + LENGTH) // 2, LENGTH + 1))


def test_without_a_seasonal():
    found = siml({"sorder": 0}).primary
    assert found.adjusted == pytest.approx(AIR.values)
    assert np.all(found.projected_seasonal == 1)


def test_projected_factors_follow_the_last_year():
    found = siml().primary
    assert found.projected_seasonal == pytest.approx(found.seasonal[-12:], abs=0.04)


def test_the_trend_forecast_has_the_drift_and_the_regression_effects():
    result = siml({"trendmodel": "(0 1 0)"})
    trend, table = result.primary.trend, result.tables["trend_forecast"]
    drift = np.diff(np.log(trend)).mean()
    assert table["trend"] == pytest.approx(trend[-1] * np.exp(drift * np.arange(1, 13)))
    assert table["change"] == pytest.approx(np.full(12, 100 * np.expm1(drift)))
    regression = {"variables": "tc1960.12", "b": "0.1f", "trendtc": "yes"}
    table = siml({"trendmodel": "(0 1 0)"}, regression=regression).tables["trend_forecast"]
    assert np.diff(np.log(table["trend"]), 2) == pytest.approx(np.diff(0.1 * 0.7 ** np.arange(1, 13), 2))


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
