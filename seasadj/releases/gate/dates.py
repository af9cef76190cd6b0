"""This module checks a delivery's dates: whether it is late, early or shortened, or has gaps."""

from collections.abc import Iterator

import numpy as np

from seasadj.readers.timeline import stretches
from seasadj.releases.gate.delivery import Delivery, Fault
from seasadj.timeseries import Period, Span


def due_date(expected: Period, delivery: Delivery) -> Period:
    """Return the series' last period that is complete at the end of `expected`, less its usual lag."""
    frequency = delivery.data.frequency
    complete = (expected.ordinal + 1) * frequency // expected.frequency
    return Period(complete - 1 - delivery.spec.gate.lag, delivery.data.unit)


def check_end(new: Delivery, expected: Period) -> Iterator[Fault]:
    """Find data that end before or after the date that is due."""
    due, end = due_date(expected, new), new.data.end
    if end < due <= new.data_span.end:
        cause = f"The figures end in {end}, and {due} is expected: series.span leaves the later data out."
        yield Fault("late", f"{cause} Move its end, or leave it open.")
    elif end < due:
        cause = f"The data end in {end}, and {due} is expected."
        yield Fault("late", f"{cause} Get the delivery, or set gate.lag if the series always comes later.")
    elif end > due and expected.frequency == end.frequency:
        cause = f"The data run to {end}, and {due} is expected."
        yield Fault("early", f"{cause} Check the dates, or set gate.lag below 0 if the series always comes earlier.")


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
    """Find the gaps that the last release did not have, but for yearly ones that a `missing` block provides for."""
    data, year = new.data, new.data.span.year_length
    gaps = np.isnan(data.values)
    unforeseen = gaps.copy()
    if old is not None:
        unforeseen &= ~np.isnan(old.data.over(data.span, outside=0.0))
    if new.spec.missing is not None:
        unforeseen[year:] &= ~gaps[:-year]
        unforeseen[:-year] &= ~gaps[year:]
    if unforeseen.any():
        dates = stretches(data.span.ordinals()[unforeseen], data.unit)
        yield Fault("gap", f"There is no value for {dates}, so any figure there is an estimate. Get the value.")
