"""From the observations of one series to its columns, one for each frequency."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from seasadj.errors import DataError
from seasadj.readers.cells.dates import Stamp, first_day
from seasadj.readers.cells.numbers import is_missing_mark
from seasadj.readers.cells.periods import in_calendar_years
from seasadj.readers.guessing.axes import settled_ranges
from seasadj.readers.reading import Reading
from seasadj.readers.table import Column
from seasadj.readers.timeline import SUPPORTED, Timeline
from seasadj.timeseries import Floats

WEEK_OR_DAY = re.compile(r"[0-9]{4}[- ]?(?:[WUV][0-9]{1,2}|M[0-9]{2}D[0-9]{2}|D[0-9]{3})\W*")
_NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")


class OtherFrequency(DataError):
    """Yearly, weekly or daily data, which are no fault beside other series."""


class Axis(NamedTuple):
    """The dates of one frequency, and their positions among all the dates."""

    timeline: Timeline
    rows: list[int]
    stamps: list[Stamp]


def number(text: str, reading: Reading) -> float | None:
    """The value that a text stands for: NaN for a mark of no value, and None for anything else."""
    if text in reading.missingmarks:
        return math.nan
    if text in reading.zeromarks:
        return 0.0
    if _NUMBER.fullmatch(written := text.replace(",", ".") if reading.decimal == "comma" else text):
        return value if math.isfinite(value := float(written)) else None
    return math.nan if not text or is_missing_mark(text) else None


def not_a_number(text: str, place: str) -> DataError:
    cure = "Correct it, or name it in series.missingmarks if it stands for no value"
    return DataError(f"{text[:40]!r} is not a number", cure, place=place)


def other_frequency(kind: str, place: str) -> OtherFrequency:
    return OtherFrequency(f"The data are {kind}", SUPPORTED, place=place)


def axes(stamps: Sequence[Stamp | None], reading: Reading, place: str) -> list[Axis]:
    """An axis for each frequency. Years and undated positions belong to none."""
    settled = settled_ranges({row: stamp for row, stamp in enumerate(stamps) if stamp})
    periods = {row: stamp for row, stamp in settled.items() if stamp.year is not None and stamp.frequency > 1}
    rows = defaultdict(list)
    for row, stamp in zip(periods, in_calendar_years(list(periods.values()), reading.yearstart, place), strict=True):
        rows[stamp.frequency].append((row, (stamp.year or 0) * stamp.frequency + stamp.number - 1, stamp))
    days = {stamp for stamp in periods.values() if stamp.day}
    if len(days) > len({stamp[:2] for stamp in days}) + 1:
        raise other_frequency("daily or weekly", place)
    found = []
    for frequency, dated in rows.items():
        positions, ordinals, own = zip(*dated, strict=True)
        timeline = Timeline(np.array(ordinals), frequency)
        if not (days and len(ordinals) > 1 and not (np.diff(ordinals) % 12).any()):  # years, each written as a day
            found.append(Axis(timeline, list(positions), list(own)))
    if not found:
        raise other_frequency("yearly", place)
    return found


def columns(
    labels: Sequence[str], dates: Sequence[Axis], values: Floats, period: int | None, place: Callable[[int], str]
) -> Iterator[Column]:
    """`place` takes a position among the values. A frequency without any value gives no column."""
    for timeline, rows, stamps in dates:
        own, ordinals = values[rows], timeline.ordinals
        known = ~np.isnan(own)
        if not known.any():
            continue
        try:
            timeline.refuse_repeats(partial(_place_of, place, rows))
            timeline = timeline.coarsened()
            # A monthly table may hold a series that has a value every third month.
            sparse = Timeline(timeline.ordinals[known], timeline.frequency).coarsened()
            if sparse.frequency != timeline.frequency and period != timeline.frequency:
                timeline, own = sparse, own[known]
            earliest = stamps[min(np.flatnonzero(known), key=ordinals.__getitem__)]
            first = first_day(earliest) if earliest.frequency == 12 and timeline.frequency < 12 else None
            yield replace(timeline.column(own, place(rows[0])), labels=tuple(labels), first_day=first)
        except DataError as error:
            yield Column(tuple(labels), error)


def _place_of(place: Callable[[int], str], rows: Sequence[int], position: int) -> str:
    return place(rows[position])
