"""Periods of every unit, against pandas."""

import datetime
import pickle

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seasadj.errors import SpecError
from seasadj.timeseries import PARTS_OF_YEAR, Period, Span
from seasadj.timeseries.units import BUSINESS_DAYS, DAYS, WEEKS

UNITS = {
    "MS": PARTS_OF_YEAR[12],
    "QS": PARTS_OF_YEAR[4],
    "W-SAT": WEEKS[5],
    "W-MON": WEEKS[0],
    "D": DAYS,
    "B": BUSINESS_DAYS,
}
days = st.dates(datetime.date(1700, 1, 1), datetime.date(2200, 1, 1))


def period_of(day, unit):
    return Period(unit.ordinal_of(day), unit)


@pytest.mark.parametrize("alias", UNITS)
@given(day=days, count=st.integers(1, 400))
def test_periods_follow_each_other_as_in_pandas(alias, day, count):
    unit, expected = UNITS[alias], pd.date_range(end=day, periods=count, freq=alias)
    last = period_of(day, unit)
    span = Span(last - (count - 1), last)
    # Up to a day that dates no period, pandas may give one period fewer.
    assert [unit.first_day(period.ordinal) for period in span][-len(expected) :] == list(expected.date) or not len(
        expected
    )
    assert span.end - span.start == count - 1


@pytest.mark.parametrize("unit", UNITS.values(), ids=list(UNITS))
@given(day=days)
def test_the_next_year_covers_a_calendar_year_and_numbers_start_with_it(unit, day):
    period = period_of(day, unit)
    year = Span(period, period).next_year
    assert year.start == period + 1
    assert 365 <= (unit.first_day(year.end.ordinal + 1) - unit.first_day(year.start.ordinal)).days <= 371
    first = period - (period.number - 1)
    assert (first.year, (first - 1).year) == (period.year, period.year - 1)
    assert pickle.loads(pickle.dumps(year)) == year


def test_a_unit_is_not_a_seasonal_period():
    saturday = datetime.date(2020, 1, 4)
    week, day, month = (period_of(saturday, unit) for unit in (WEEKS[5], DAYS, PARTS_OF_YEAR[12]))
    assert [str(week), str(day + 1), str(month)] == ["2020-01-04", "2020-01-05", "2020-01"]
    assert (week.unit.seasonal_periods, day.unit.seasonal_periods) == ((365.25 / 7,), (7, 365.25))
    assert Span(month, month).seasonal_period == 12
    assert Period(week.ordinal, WEEKS[0]) != week
    for period in (week, day):
        with pytest.raises(SpecError, match="needs months"):
            _ = Span(period, period).seasonal_period
        with pytest.raises(SpecError, match="needs months"):
            _ = period.frequency
