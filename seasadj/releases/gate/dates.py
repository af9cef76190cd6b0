"""This module checks a delivery's dates: whether it is late, early or shortened, or has gaps."""

from collections.abc import Iterator
from datetime import timedelta

import numpy as np
from numpy.typing import NDArray

from seasadj.readers.loading.calendar_days import days_off_in
from seasadj.readers.timeline import stretches
from seasadj.releases.gate.delivery import Delivery, Fault
from seasadj.timeseries import DAYS, Period, Span, TimeUnit

_WEEKS = 8  # over which a weekday's gaps count as usual


def due_date(expected: Period, delivery: Delivery) -> Period:
    """Return the series' last period that is complete at the end of `expected`, less its usual lag."""
    unit = delivery.data.unit
    after = _for_unit(expected, unit) + 1
    next_day = after.unit.first_day(after.ordinal)
    complete = unit.ordinal_of(next_day) - 1 if unit.is_part_of_year else unit.ordinal_of(next_day - timedelta(1))
    return Period(complete - delivery.spec.gate.lag, unit)


def _for_unit(expected: Period, unit: TimeUnit) -> Period:
    """Return the expected date as a series of this unit reads it: for months, 2020-01-01 stands for January."""
    day = expected.unit.first_day(expected.ordinal)
    is_month = expected.unit is DAYS and unit.is_part_of_year and day.day == 1
    return Period.of(day.year, day.month, 12) if is_month else expected


def check_end(new: Delivery, expected: Period) -> Iterator[Fault]:
    """Find data that end before or after the date that is due."""
    due, end = due_date(expected, new), new.data.end
    if end < due <= new.data_span.end:
        cause = f"The figures end in {end}, and {due} is expected: series.span leaves the later data out."
        yield Fault("late", f"{cause} Move its end, or leave it open.")
    elif end < due and not _is_closed(new, Span(end + 1, due)):
        cause = f"The data end in {end}, and {due} is expected."
        yield Fault("late", f"{cause} Get the delivery, or set gate.lag if the series always comes later.")
    elif end > due and _for_unit(expected, end.unit).unit is (end.unit if end.unit.is_part_of_year else DAYS):
        cause = f"The data run to {end}, and {due} is expected."
        yield Fault("early", f"{cause} Check the dates, or set gate.lag below 0 if the series always comes earlier.")


def _is_closed(delivery: Delivery, span: Span) -> bool:
    """Tell whether these dates are all days off, of which most have no value in this series."""
    data, given = delivery.data, delivery.job.given
    if not days_off_in(span, *given).all():
        return False
    on_days_off = data.values[days_off_in(data.span, *given)]
    return bool(2 * np.isnan(on_days_off).sum() > len(on_days_off))


def check_length(new: Delivery, old: Delivery) -> Iterator[Fault]:
    """Find lost dates. A file that drops a date at its start for each one that it adds has lost none."""
    lost = []
    if new.data_span.start > old.data.start and len(new.data_span) < len(old.data_span):
        lost.append(Span(old.data.start, min(new.data_span.start - 1, old.data.end)))
    if new.data.end < old.data.end:
        lost.append(Span(max(new.data.end + 1, old.data.start), old.data.end))
    if lost:
        dates = " and ".join(str(span if len(span) > 1 else span.start) for span in lost)
        cause = f"The last release had {dates}, and this one runs from {new.data.span}."
        yield Fault("shortened", f"{cause} Check that the file is whole, and the latest.")


def check_gaps(new: Delivery, old: Delivery | None) -> Iterator[Fault]:
    """Find the gaps that the last release did not have, but for those that recur as a `missing` block foresees."""
    data, year = new.data, new.data.span.year_length
    gaps = np.isnan(data.values)
    unforeseen = gaps.copy()
    if old is not None:
        unforeseen &= ~np.isnan(old.data.over(data.span, outside=0.0))
    if not data.unit.is_part_of_year:
        unforeseen &= ~(_recurring(gaps, data.span) | days_off_in(data.span, *new.job.given))
    elif new.spec.missing is not None:
        unforeseen[year:] &= ~gaps[:-year]
        unforeseen[:-year] &= ~gaps[year:]
    if unforeseen.any():
        dates = stretches(data.span.ordinals()[unforeseen], data.unit)
        yield Fault("gap", f"There is no value for {dates}, so any figure there is an estimate. Get the value.")


def _recurring(gaps: NDArray[np.bool_], span: Span) -> NDArray[np.bool_]:
    """Tell for each week or day whether a gap is usual there: the year before had one, or most such weekdays do."""
    days = span.unit.days(span.ordinals())
    recurring: NDArray[np.bool_] = np.isin(days - np.arange(364, 367)[:, None], days[gaps]).sum(axis=0) > 0
    if len(span.unit.seasonal_periods) > 1:  # such as most Sundays
        recurring |= np.isin(days - 7 * np.arange(1, _WEEKS + 1)[:, None], days[gaps]).mean(axis=0) > 0.5
    return recurring
