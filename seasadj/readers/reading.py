"""This module defines the options that say how a data file is to be read."""

from typing import NamedTuple

from seasadj.timeseries import Date, TimeUnit


class Reading(NamedTuple):
    """A Reading holds options under their names in the series block. None leaves the choice to the reader."""

    format: str | None = None
    period: int | None = None
    start: Date | None = None
    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    dateformat: str | None = None
    datecolumn: str | None = None
    layout: str | None = None
    missingmarks: tuple[str, ...] = ()
    zeromarks: tuple[str, ...] = ()
    keycolumns: tuple[str, ...] = ()
    yearstart: int | None = None
    yr2000: bool = True
    name: str | None = None  # the label that picks a series from a file of cards
    precision: int = 0
    block: str = "series"  # whose options these are, for messages
    unit: TimeUnit | None = None  # of the series, for values without dates that go with it
