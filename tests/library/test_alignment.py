"""Results come back on the caller's index, and whatever has dates is aligned by them."""

import datetime

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import seasadj
from production.office import AIRLINE
from samples import run, sample

AIR, GAS = sample("air_passengers"), sample("uk_gas")
MONTHS = pd.period_range("1949-01", periods=144, freq="M")
Y = pd.Series(AIR.values, MONTHS, name="sales")
X11 = AIRLINE | {"x11": {}}
LONGER = pd.period_range("1946-07", "1963-02", freq="M")
PROMOTION = pd.Series(np.random.default_rng(1).random(len(LONGER)), LONGER, name="promotion")
INDEXES = [
    (AIR, MONTHS),
    (AIR, MONTHS.to_timestamp()),
    (AIR, pd.date_range("1949-01-01", periods=144, freq="BME")),
    (AIR, MONTHS.to_timestamp().tz_localize("Asia/Tokyo")),  # in UTC, each is in the month before
    (AIR, MONTHS.to_timestamp(how="end").tz_localize("America/Lima")),  # and each of these in the month after
    (AIR, pd.Index([datetime.date(month.year, month.month, 15) for month in MONTHS])),
    (GAS, pd.date_range("1960-01-01", periods=len(GAS), freq="QE")),
    (GAS, pd.period_range("1960Q4", periods=len(GAS), freq="Q-MAR")),
]


@given(st.sampled_from(INDEXES), st.integers(0, 1000))
def test_each_figure_stands_at_its_own_label_in_any_order(case, seed):
    series, index = case
    order = np.random.default_rng(seed).permutation(len(index))
    y = pd.Series(series.values, index, name="sales").iloc[order]
    result, expected = seasadj.adjust(y, **X11), run(series, X11).primary
    for name in ("adjusted", "trend", "seasonal", "calendar", "irregular"):
        found = getattr(result, name)
        assert found.index.identical(y.index) and found.name == "sales"
        np.testing.assert_array_equal(found, getattr(expected, name)[order])


def test_dates_outside_the_span_are_empty():
    y = Y.reindex(LONGER)
    adjusted = seasadj.adjust(y, series={"span": [pd.Timestamp("1950-10-31"), pd.Period("1959-10")]}, **X11).adjusted
    assert adjusted.index.equals(LONGER)
    assert adjusted.dropna().index.equals(pd.period_range("1950-10", "1959-10", freq="M"))


def test_with_no_block_every_choice_is_automatic():
    result = seasadj.adjust(Y)
    assert result.multiplicative and result.spec.automdl is not None
    np.testing.assert_allclose(result.adjusted * result.seasonal * result.calendar, Y)


@pytest.mark.parametrize(
    "arguments",
    [
        {"exog": PROMOTION},
        {"exog": PROMOTION.to_timestamp(how="end").to_frame()[::-1]},
        {"regression": {"data": PROMOTION}},
        {"regression": {"user": "promotion", "data": PROMOTION.to_frame().assign(other=1.0)[["other", "promotion"]]}},
    ],
)
def test_a_regressor_is_read_by_its_dates(arguments):
    by_position = {"user": "promotion", "data": PROMOTION["1949":].tolist()}
    expected = seasadj.adjust(Y, **X11, regression=by_position).prepared.fit.coefficients[0]
    assert seasadj.adjust(Y, **X11, **arguments).coefficients.loc["promotion", "estimate"] == expected


def test_prior_factors_are_read_by_their_dates():
    factors = 1 + PROMOTION / 10
    transform = {"function": "log", "mode": "ratio", "data": factors[::-1]}
    result = seasadj.adjust(Y * factors[MONTHS], **X11 | {"transform": transform})
    np.testing.assert_allclose(result.seasonal, seasadj.adjust(Y, **X11).seasonal, rtol=1e-6)


def test_the_totals_of_gaps_are_read_by_their_dates():
    gaps = MONTHS[[60, 61]]
    totals = pd.Series([Y[gaps].sum()], gaps[1:].to_timestamp())
    result = seasadj.adjust(Y.drop(gaps), missing={"method": "split", "totals": totals}, **X11)
    assert result.components.loc[gaps, "filled"].sum() == pytest.approx(Y[gaps].sum())


def test_the_dates_of_a_search_may_be_timestamps():
    ramp = {"start": pd.Timestamp("1953-10-01"), "end": [pd.Period("1954-02"), "1954-03"]}
    result = seasadj.adjust(Y, search={"steps": [{"ramp": ramp}]}, **X11)
    assert result.coefficients.index[0].startswith("Rp1953.Oct-1954.")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"series": {"span": [1950.10, None]}}, "series.span.* is a float"),
        ({"history": {"start": np.float64(1958.10)}}, "history.start.* is a float"),
        ({"search": {"steps": [{"ramp": {"start": 1953.10, "end": "1954.2"}}]}}, "search.steps.* is a float"),
        ({"search": {"steps": [{"series.modelspan": [[1950.10, None]]}]}}, "is a float"),
        ({"series": {"span": [pd.Period("1950Q1"), None]}}, "longer than a month"),
        ({"exog": PROMOTION.to_numpy()}, "no dates"),
        ({"exog": PROMOTION[MONTHS]}, "1961"),
        ({"exog": PROMOTION.drop(MONTHS[40])}, "no value of promotion for 1952-05"),
        ({"exog": PROMOTION.to_timestamp().resample("QS").sum()}, "are quarterly"),
        ({"regression": {"data": PROMOTION, "start": "1949.1"}}, "dates of their own"),
        ({"regression": {"data": PROMOTION, "user": "price"}}, "not price"),
    ],
)
def test_what_could_be_misread_is_refused(arguments, message):
    with pytest.raises(seasadj.SeasadjError, match=message):
        seasadj.adjust(Y, **X11, **arguments)
