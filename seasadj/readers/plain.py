"""This module reads CSV files like those that seasadj writes, without the time that guessing a layout takes."""

import re
from dataclasses import replace

import numpy as np

from seasadj.readers import limits
from seasadj.readers.cells.numbers import find_notation, plain_values
from seasadj.readers.reading import Reading
from seasadj.readers.table import Column
from seasadj.readers.timeline import Timeline
from seasadj.timeseries import Period, Span

_FIRST_ROW = re.compile(r"([0-9]{4})-(0[1-9]|1[0-2]|Q[1-4]),")
_NAME = re.compile(r"[^\W\d][\w.-]*(?: [\w.-]+)*")


def read_plain(text: str, decimal: str | None, place: str) -> list[Column] | None:
    """Read one row of names, and then consecutive dates with bare numbers. Return None for any other text."""
    header, _, body = text.partition("\n")
    first = _FIRST_ROW.match(body)
    names = header.split(",")
    if not first or not all(map(_NAME.fullmatch, names)):
        return None
    lines = body.rstrip("\n").split("\n")
    limits.check_cells(len(lines), len(names), place)
    if len(lines) > limits.OBSERVATIONS or any(line.count(",") != len(names) - 1 for line in lines):
        return None
    start = Period.of(int(first[1]), int(first[2].lstrip("Q")), 4 if "Q" in first[2] else 12)
    cells = ",".join(lines).split(",")
    dates, *columns = (cells[k :: len(names)] for k in range(len(names)))
    # A few months may be a year's quarters: that is for the general reader to judge.
    if len(dates) < 5 or tuple(dates) != Span(start, start + (len(dates) - 1)).labels():
        return None
    timeline, series = Timeline(start.ordinal + np.arange(len(dates)), start.unit), []
    for name, column in zip(names[1:], columns, strict=True):
        values = plain_values(column)
        if values is None or timeline.is_restated_by(values):
            return None
        known = np.flatnonzero(~np.isnan(values))
        if len(known) > 1 and known[-1] - known[0] >= 2 * len(known):
            return None  # perhaps quarters in a table of months
        if len(known):
            series.append(replace(timeline.column(values, place), labels=(name,)))
    if not re.search(r"\.[0-9]{1,2}[,\n]|,0\.", body):
        find_notation(columns, ",", Reading(decimal=decimal), lambda _, row: f"{place}:{row + 2}")
    return series or None
