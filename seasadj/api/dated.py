"""This module turns pandas objects into series by their dates, and puts figures back on a caller's index."""

import datetime
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from seasadj.errors import DataError, Notice
from seasadj.readers.table import Table
from seasadj.readers.timeline import SUPPORTED, Timeline, are_four_weekly, moved_weeks, usual_weekdays
from seasadj.timeseries import DAYS, UNITS, Floats, Period, Series, Span, TimeUnit
from seasadj.timeseries.units import FIRST_DAY

_PANDAS_UNITS = {12: "M", 4: "Q"}
_NO_PERIOD = -1
_FIRST_LATE_HOUR = 13


@dataclass(frozen=True, eq=False)
class Rows:
    """Rows are an index of pandas, with the ordinal of the period that each of its labels stands for."""

    index: "pd.Index[Any]"
    ordinals: NDArray[np.intp]

    @staticmethod
    def of(span: Span) -> "Rows":
        """Return the rows of a span that came with no index: periods for months and quarters, days, or else text."""
        return Rows(date_index(span.labels(), span.unit), span.ordinals())

    def align(self, series: Series, name: Any) -> "pd.Series[float]":
        """Return the series on this index, with NaN at the dates that it does not reach."""
        rows = self.ordinals - series.start.ordinal
        inside = (rows >= 0) & (rows < len(series))
        return pd.Series(np.where(inside, series.values[np.where(inside, rows, 0)], np.nan), self.index, name=name)


class DatedSeries(NamedTuple):
    """A DatedSeries is what a Series of pandas holds, in the order of time."""

    series: Series
    rows: Rows
    first_day: datetime.date | None  # that dates its first value, unless it is monthly
    first_month: int | None  # in which its quarters start, if a PeriodIndex says that they are not the calendar's
    notices: tuple[Notice, ...]


def date_index(labels: Any, unit: TimeUnit) -> "pd.Index[Any]":
    """Return the index for dates as the output files write them."""
    if not unit.is_part_of_year:
        return pd.DatetimeIndex(labels, name="date")
    alias = _PANDAS_UNITS.get(unit.per_year)
    index: pd.Index[Any] = pd.PeriodIndex(labels, freq=alias, name="date") if alias else pd.Index(labels, name="date")
    return index


def read_dated(given: Any, what: str = "the series", option: str = "") -> DatedSeries:
    """Return a Series of pandas as a regular series. An error speaks of it as `what`, and blames `option`."""
    try:
        return _read(given, what)
    except DataError as error:
        if option:
            error.cause, error.option = f"{what}: {error.cause}", option
        raise


def period_of(date: datetime.date | pd.Period | np.datetime64, unit: TimeUnit) -> Period:
    """Return the period of a series that a date falls in. A Period of pandas counts by its last day, as in an index."""
    day = date.end_time if isinstance(date, pd.Period) else pd.Timestamp(date)
    return Period(unit.ordinal_of(day.date()), unit)


def _read(given: Any, what: str) -> DatedSeries:
    if isinstance(given, pd.DataFrame):
        raise DataError("The data are a DataFrame", "Give one of its columns, or call seasadj.adjust_many")
    index = _dates(given.index if isinstance(given, pd.Series) else None)
    values = _numbers(given)
    if np.isinf(values).any() or np.isnan(values).all() or index.hasnans:
        raise DataError("The series has no values, an infinite one, or one without a date", "Correct it")
    dates = index.to_timestamp(how="end") if isinstance(index, pd.PeriodIndex) else index
    months = np.asarray(dates.year * 12 + dates.month - 1, dtype=np.intp)
    days = (dates.tz_localize(None).to_numpy("datetime64[D]") - FIRST_DAY).astype(np.intp)  # in their own time zone
    are_days = 2 * len(set(months)) <= len(set(dates)) or are_four_weekly(days)
    _refuse_shifted(dates, are_days)
    if are_days:
        return _read_days(given, dates, days, values, what)
    timeline = Timeline(months, UNITS[12]).coarsened()
    if len(months) > 1 and np.diff(np.unique(timeline.ordinals)).min(initial=12) > 1:
        raise DataError("The dates are a year or more apart, or irregular", SUPPORTED)
    timeline.refuse_repeats(lambda row: f"row {row}")
    known = ~np.isnan(values)
    # A quarterly column of a monthly frame has its values in every third row.
    if (sparse := Timeline(months[known], UNITS[12]).coarsened()).frequency < timeline.frequency:
        timeline, values = sparse, values[known]
    (column,) = Table(what, [timeline.column(values, what)], "").columns
    series = replace(column.series, name="" if given.name is None else str(given.name))
    ordinals = np.where(known | (len(values) == len(known)), months // (12 // series.frequency), _NO_PERIOD)
    first_day = dates[known].min().date() if series.frequency < 12 else None
    return DatedSeries(series, Rows(given.index, ordinals), first_day, _first_month(index), column.notices)


def _refuse_shifted(dates: pd.DatetimeIndex, are_days: bool) -> None:
    """Refuse what looks like local midnights in UTC, where those east of Greenwich fall on the day before."""
    if dates.tz is None or not dates.tz_localize(None).equals(dates.tz_convert(None)):
        return
    times = set(dates.time)  # summer time makes them two
    if len(times) > 2 or any(time.minute % 30 or time.second for time in times):
        return
    late = dates[dates.hour >= _FIRST_LATE_HOUR]
    if len(late) and (are_days or late.is_month_end.all()):
        cure = "Give them their own time zone with tz_convert; or, if the days are right, drop the times with normalize"
        raise DataError(f"The dates are UTC times such as {late[0]:%Y-%m-%d %H:%M}, which may mean the next day", cure)


def _read_days(
    given: "pd.Series[Any]", dates: pd.DatetimeIndex, ordinals: NDArray[np.intp], values: Floats, what: str
) -> DatedSeries:
    """Read weeks or days, given the numbers of their dates' days."""
    days = Timeline(ordinals, DAYS)
    if dates.is_unique and len(set(ordinals)) < len(ordinals):
        raise DataError("There are several times in a day", f"{SUPPORTED}: add up or average the values by day")
    days.refuse_repeats(lambda row: f"row {row}")
    timeline, kept = days.fitted_to(values, None)
    timeline.refuse_repeats(lambda row: f"row {kept[row]}")
    notices = usual_weekdays(days, values, None)[1] + moved_weeks(Timeline(ordinals[kept], DAYS), timeline)
    (column,) = Table(what, [timeline.column(values[kept], what, notices)], "").columns
    series = replace(column.series, name="" if given.name is None else str(given.name))
    rows = np.full(len(values), _NO_PERIOD)
    rows[kept] = timeline.ordinals
    first_day = dates[~np.isnan(values)].min().date() if timeline.frequency < 12 else None
    return DatedSeries(series, Rows(given.index, rows), first_day, None, column.notices)


def _dates(index: "pd.Index[Any] | None") -> pd.DatetimeIndex | pd.PeriodIndex:
    if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        return index
    if index is not None and index.inferred_type == "period":
        return pd.PeriodIndex(list(index))
    if index is not None and index.inferred_type in ("date", "datetime"):
        return pd.DatetimeIndex([datetime.date(day.year, day.month, day.day) for day in index])
    cure = "Give a pandas Series with a PeriodIndex or a DatetimeIndex; pd.to_datetime makes one of text"
    raise DataError("The data have no dates", cure)


def _numbers(given: "pd.Series[Any]") -> Floats:
    try:
        if given.dtype.kind in "mMc":
            raise TypeError(f"they are of the type {given.dtype}")
        return given.to_numpy(dtype=np.float64, na_value=np.nan)
    except (TypeError, ValueError) as error:
        raise DataError(f"The values are not all numbers ({error})", "Convert them with pd.to_numeric") from None


def _first_month(index: pd.DatetimeIndex | pd.PeriodIndex) -> int | None:
    if not isinstance(index, pd.PeriodIndex) or not index.freqstr.startswith("Q"):
        return None
    month = int(index[0].start_time.month)
    return None if month % 3 == 1 else month
