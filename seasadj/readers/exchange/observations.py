"""From the observations of one series to its columns, one for each frequency."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from seasadj.errors import DataError
from seasadj.readers.dates import Stamp
from seasadj.readers.numbers import is_missing_mark
from seasadj.readers.reading import Reading
from seasadj.readers.table import Column
from seasadj.readers.timeline import SUPPORTED, Timeline
from seasadj.series import Floats

_NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")


class Axis(NamedTuple):
    """The dates of one frequency, and their positions among all the dates."""

    timeline: Timeline
    rows: list[int]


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


def unsupported(kind: str, place: str) -> DataError:
    return DataError(f"The data are {kind}", SUPPORTED, place=place)


def axes(stamps: Sequence[Stamp | None], place: str) -> list[Axis]:
    """An axis for each frequency. Years and undated positions belong to none."""
    rows = defaultdict(list)
    for row, stamp in enumerate(stamps):
        if stamp and stamp.year is not None and stamp.frequency > 1:
            rows[stamp.frequency].append((row, stamp.year * stamp.frequency + stamp.number - 1))
    days = {stamp for stamp in stamps if stamp and stamp.day}
    if len(days) > len({stamp[:2] for stamp in days}) + 1:
        raise unsupported("daily or weekly", place)
    found = []
    for frequency, pairs in rows.items():
        positions, ordinals = zip(*pairs, strict=True)
        timeline = Timeline(np.array(ordinals), frequency)
        if not (days and len(ordinals) > 1 and not (np.diff(ordinals) % 12).any()):  # years, each written as a day
            found.append(Axis(timeline, list(positions)))
    return found


def columns(
    labels: Sequence[str], dates: Sequence[Axis], values: Floats, place: Callable[[int], str]
) -> Iterator[Column]:
    """`place` takes a position among the values. A frequency without any value gives no column."""
    for timeline, rows in dates:
        own = values[rows]
        known = ~np.isnan(own)
        if not known.any():
            continue
        try:
            timeline.refuse_repeats(lambda k, rows=rows: place(rows[k]))  # type: ignore[misc]
            # A monthly table may hold a series that has a value every third month.
            sparse = Timeline(timeline.ordinals[known], timeline.frequency).coarsened()
            if sparse.frequency != timeline.frequency:
                timeline, own, known = sparse, own[known], known[known]
            missing = timeline.missing_notice(np.flatnonzero(~known).tolist(), known)
            series, skipped = timeline.series(own, place(rows[0]))
            yield Column(tuple(labels), series, missing + skipped, timeline.first)
        except DataError as error:
            yield Column(tuple(labels), error)
