"""This module writes columns as Census does: a row of headings, a row of dashes, and cells parted by tabs."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeAlias

from seasadj.adjustment import Adjustment
from seasadj.timeseries import Period, Series, Span

# A writer returns the text of one table, or the one series in it, or None if the run has no such table.
Writer: TypeAlias = Callable[[Adjustment], str | Series | None]
Column: TypeAlias = tuple[str, Iterable[Any]]  # a heading and its cells: text, whole numbers or floats

_NO_VALUE = -999.0


def tabulated(headings: Sequence[str], rows: Iterable[Iterable[Any]]) -> str:
    """Return the text of a table."""
    dashes = ["------", *["-" * 23] * (len(headings) - 1)]
    return "".join("\t".join(map(_cell, row)) + "\n" for row in (headings, dashes, *rows))


def by_column(*columns: Column) -> str:
    """Return the text of a table from its columns, which are of one length."""
    return tabulated([heading for heading, _ in columns], zip(*(cells for _, cells in columns), strict=True))


def by_date(span: Span, *columns: Column, heading: str = "date") -> str:
    """Return the text of a table with a row for each date."""
    return by_column((heading, map(date_text, span)), *columns)


def date_text(period: Period) -> str:
    """Write a date as Census does: 194901, or 1949 for a year."""
    return f"{period.year}{period.number:02d}" if period.frequency > 1 else str(period.year)


def number(value: float) -> str:
    """Format a number as Fortran does: +0.124546106577719E+03."""
    digits, exponent = f"{value if math.isfinite(value) else _NO_VALUE:+.14e}".split("e")
    return f"{digits[0]}0.{digits[1]}{digits[3:]}E{int(exponent) + bool(value):+03d}"


def _cell(value: object) -> str:
    if isinstance(value, float):
        return number(value)
    # A user's name for a regressor must not part a row.
    return "".join(character if character.isprintable() else " " for character in str(value))
