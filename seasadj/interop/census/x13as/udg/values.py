"""This module writes the values of the diagnostics file as Census does."""

import math
from collections.abc import Iterable, Iterator
from typing import TypeAlias

from seasadj.interop.census.tables.layout import number
from seasadj.timeseries import MONTHS, Period, Span

Entry: TypeAlias = tuple[str, str | int | None]  # a key and its value, or None if the run has none
Entries: TypeAlias = Iterator[Entry]

_ORDINALS = {1: "st", 2: "nd", 3: "rd"}
_UNITS = {12: "month", 4: "quarter"}


def yes_no(condition: object) -> str:
    return "yes" if condition else "no"


def exact(*values: float | None) -> str | None:
    """Write numbers in full, or return None if one of them is unknown."""
    known = [value for value in values if value is not None and math.isfinite(value)]
    return " ".join(map(number, known)) if len(known) == len(values) else None


def rounded(decimals: int, *values: float | None) -> str | None:
    """Write numbers to so many decimals, or return None if one of them is unknown."""
    known = [value for value in values if value is not None and math.isfinite(value)]
    return " ".join(f"{value:.{decimals}f}" for value in known) if len(known) == len(values) else None


def estimate(value: float, error: float | None, *, fixed: bool = False) -> str | None:
    """Write an estimate with its standard error and t value, which are zero where it has none."""
    text = exact(value, error, value / error) if error and math.isfinite(error) else exact(value, 0.0, 0.0)
    return f"{text} (fixed)" if fixed else text


def listed(items: Iterable[object], empty: str = "none") -> str:
    return " ".join(map(str, items)) or empty


def date(period: Period) -> str:
    """Write a date as in `1st month,1952`."""
    if period.frequency == 1:
        return str(period.year)
    unit = _UNITS.get(period.frequency, "period")
    return f"{period.number}{_ORDINALS.get(period.number, 'th')} {unit},{period.year}"


def dates(span: Span) -> str:
    return f"{date(span.start)} to {date(span.end)}"


def season(number: int, frequency: int) -> str:
    """Name a month or quarter by its place in the year, from 1."""
    return MONTHS[number - 1] if frequency == 12 else f"{number}{_ORDINALS.get(number, 'th')}"
