"""This module turns JDemetra+'s dates and selections of periods into periods and spans."""

import datetime
from typing import NamedTuple

from seasadj.errors import DataError
from seasadj.interop.jdemetra.tree import Element
from seasadj.timeseries import Period, Span

DAY = datetime.timedelta(1)


def period_of(date: datetime.date, frequency: int) -> Period:
    """Return the period that holds a day."""
    return Period.of(date.year, (date.month - 1) * frequency // 12 + 1, frequency)


def period_after(date: datetime.date, frequency: int) -> Period:
    """Return the period that holds the next day."""
    return period_of(min(date, datetime.date.max - DAY) + DAY, frequency)


def period_before(date: datetime.date, frequency: int) -> Period:
    """Return the period that holds the day before."""
    return period_of(max(date, datetime.date.min + DAY) - DAY, frequency)


class Selection(NamedTuple):
    """A Selection is a part of a span, with the ends that it states. Some count from the end, and so move."""

    span: Span
    start: Period | None = None
    end: Period | None = None
    last: int = 0  # it is the last so many periods
    dropped: int = 0  # it leaves out the last so many

    @property
    def dates(self) -> list[str | None]:
        return [None if date is None else str(date) for date in (self.start, self.end)]


def select(element: Element | None, within: Span, version: int) -> Selection:
    """Return the part of `within` that a <span> selects."""
    if element is None or not element.children or (rule := element.children[0]).name == "all":
        return Selection(within)
    start, end, last, dropped = None, None, 0, 0
    match rule.name:
        case "from":
            start = _first(rule, within.frequency, version)
        case "to":
            end = _last(rule, within.frequency, version)
        case "between":
            start = _first(rule.child("start"), within.frequency, version)
            end = _last(rule.child("end"), within.frequency, version)
        case "first":
            end = within.start + (rule.integer() - 1)
        case "last":
            last = rule.integer()
            start = within.end - (last - 1)
        case "excluding":
            # A negative number counts years.
            counts = (rule.child(name).integer() for name in ("nfirst", "nlast"))
            skipped, dropped = (count if count >= 0 else -count * within.frequency for count in counts)
            start, end = within.start + skipped, within.end - dropped if dropped else None
        case "none":
            end = within.start - 1
        case _:
            raise rule.wrong("a kind of span", rule.name)
    start = start if start is not None and start > within.start else None
    end = end if end is not None and end <= within.end else None
    return Selection(Span(start or within.start, end or within.end), start, end, last, dropped)


def select_some(element: Element | None, within: Span, version: int) -> Selection:
    """Return the part of `within` that a <span> selects, which may not be empty."""
    selection = select(element, within, version)
    if element is not None and not len(selection.span):
        raise DataError(f"The span has none of the dates of the series, {within}", place=element.place)
    return selection


def _first(element: Element, frequency: int, version: int) -> Period:
    """Version 2 takes only whole periods, and version 3 also the one that holds the first day."""
    return period_of(element.date(), frequency) if version == 3 else period_before(element.date(), frequency) + 1


def _last(element: Element, frequency: int, version: int) -> Period:
    """Version 2 takes the periods that are over by the last day, and version 3 those before the one that holds it."""
    return (period_of if version == 3 else period_after)(element.date(), frequency) - 1
