"""This module turns the observations of one series into columns, one for each frequency."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from seasadj.errors import DataError
from seasadj.readers.cells.dates import Stamp
from seasadj.readers.cells.numbers import is_missing_mark
from seasadj.readers.cells.periods import DatedRows, in_calendar_years, settled_days, settled_ranges
from seasadj.readers.reading import Reading
from seasadj.readers.table import Column
from seasadj.readers.timeline import SUPPORTED
from seasadj.timeseries import Floats

_NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")


class OtherFrequency(DataError):
    """OtherFrequency refuses yearly or irregular data, which are no fault beside other series."""


def number(text: str, reading: Reading) -> float | None:
    """Return the value that a text stands for: NaN for a mark of no value, and None if it is no number."""
    if text in reading.missingmarks:
        return math.nan
    if text in reading.zeromarks:
        return 0.0
    if _NUMBER.fullmatch(written := text.replace(",", ".") if reading.decimal == "comma" else text):
        return value if math.isfinite(value := float(written)) else None
    return math.nan if not text or is_missing_mark(text) else None


def not_a_number(text: str, place: str) -> DataError:
    """Return the error for a value that can't be read."""
    cure = "Correct it, or name it in series.missingmarks if it stands for no value"
    return DataError(f"{text[:40]!r} is not a number", cure, place=place)


def other_frequency(kind: str, place: str) -> OtherFrequency:
    """Return the error for data of a frequency that seasadj does not adjust."""
    return OtherFrequency(f"The data are {kind}", SUPPORTED, place=place)


def dated_rows(stamps: Sequence[Stamp | None], reading: Reading, place: str) -> list[DatedRows]:
    """Group the positions of the dates by frequency. Years and undated positions belong to no group."""
    settled = settled_ranges({row: stamp for row, stamp in enumerate(stamps) if stamp})
    dated = settled_days({row: stamp for row, stamp in settled.items() if stamp.year and stamp.frequency > 1})
    periods = {row: stamp for row, stamp in dated.items() if stamp}
    if impossible := [settled[row] for row in dated if row not in periods]:
        cause = f"A date of {impossible[0].year} is a day or a week that the year doesn't have"
        raise DataError(cause, "Correct it", place=place)
    by_frequency: dict[int, dict[int, Stamp]] = defaultdict(dict)
    for row, stamp in zip(periods, in_calendar_years(list(periods.values()), reading.yearstart, place), strict=True):
        by_frequency[stamp.frequency][row] = stamp
    days = {stamp for stamp in periods.values() if stamp.day and stamp.frequency == 12}
    if len(days) > len({stamp[:2] for stamp in days}) + 1:
        raise other_frequency("more frequent than monthly, and irregular", place)
    dates = [DatedRows.of(list(group), list(group.values())) for group in by_frequency.values()]
    if days:  # years may each be written as a day
        dates = [one for one in dates if len(one.rows) == 1 or (np.diff(one.timeline.ordinals) % 12).any()]
    if not dates:
        raise other_frequency("yearly", place)
    return dates


def columns(
    labels: tuple[str, ...], dates: Sequence[DatedRows], values: Floats, period: int | None, place: Callable[[int], str]
) -> Iterator[Column]:
    """Yield a column for each frequency that has a value. `place` takes a position among the values."""
    for dated in dates:
        if not np.isnan(series := values[dated.rows]).all():
            try:
                yield replace(dated.column(series, period, place), labels=labels)
            except DataError as error:
                yield Column(labels, error)
