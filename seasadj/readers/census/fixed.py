"""This module reads formats of fixed columns: Fortran formats, and the punched cards of X-11."""

import re
from typing import NamedTuple

import numpy as np

from seasadj.errors import DataError, SpecError
from seasadj.readers import limits
from seasadj.readers.reading import Reading
from seasadj.readers.table import Column, listing
from seasadj.readers.timeline import full_year
from seasadj.timeseries import Floats, Period, Series

# A year of months and a year of quarters; {d} is the precision.
CARDS = {
    "1r": ("(12f6.{d},i2,a6)", "(4(12x,f6.{d}),i2,a6)"),
    "2r": ("(6f12.{d},/,6f12.{d},i2,a6)", "(4f12.{d},24x,i2,a6)"),
    "1l": ("(a6,i2,12f6.{d})", "(a6,i2,4(12x,f6.{d}))"),
    "2l": ("(a6,i2,6f12.{d},/,8x,6f12.{d})", "(a6,i2,4f12.{d})"),
    "2l2": ("(a8,i4,6f11.{d},/,12x,6f11.{d})", "(a8,i4,4f11.{d})"),
}
_DESCRIPTOR = re.compile(r"(\d{0,4})(\(|\)|/|x|t[lr]?\d{1,4}|(?:e[sn]|[fedgia])\d{1,4}(?:\.\d\d?(?:e\d)?)?),?")
_NUMBER = re.compile(r"([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+))(?:[ed]?([-+][0-9]{1,2})|[ed]([0-9]{1,2}))?")


class FixedField(NamedTuple):
    """A FixedField is the place of one value in a record."""

    kind: str  # f: a number; i: a whole number; a: text
    line: int  # of the record, from 0
    start: int
    width: int
    decimals: int  # implied, where the number has no point


def read_fortran(text: str, reading: Reading, place: str) -> Floats:
    """Return every number of the file. A blank field is zero, as in Fortran, up to the last that is filled."""
    option = f"{reading.block}.format"
    first, again = _descriptors(reading.format or "", option)
    layout, later = _fields(first), _fields(again)
    if not all(fields and all(field.kind != "a" for field in fields) for fields, _ in (layout, later)):
        raise SpecError(f"{reading.format} must read numbers only", "Skip text with X, as in 8X", option=option)
    lines = text.rstrip().split("\n")
    values: list[float] = []
    top = filled = 0
    while top < len(lines):
        for field in layout[0]:
            cell = _cell(lines, top, field)
            values.append(_number(cell, field, f"{place}:{top + field.line + 1}"))
            filled = len(values) if cell else filled
        limits.check_cells(len(values), 1, place)
        top, layout = top + layout[1], later
    return np.array(values[:filled])


def read_cards(text: str, reading: Reading, place: str) -> list[Column]:
    """Return the series that `name` labels, in whole years. Blanks before and after it are zeros."""
    frequency = reading.period or 12
    if frequency not in (12, 4):
        raise SpecError("X-11's card formats hold months or quarters only", option=f"{reading.block}.format")
    pattern = CARDS[reading.format or ""][frequency == 4].format(d=reading.precision)
    fields, height = _fields(_descriptors(pattern, "")[0])
    label, year_field = (next(field for field in fields if field.kind == kind) for kind in "ai")
    lines = text.rstrip().split("\n")
    cards = [(top, _cell(lines, top, label)) for top in range(0, len(lines), height)]
    labels = list(dict.fromkeys(name for _, name in cards if name))
    wanted = (reading.name or (labels[0] if len(labels) == 1 else ""))[: label.width].strip()
    if not wanted or wanted not in labels:
        cause = f"No card is labelled {wanted!r}" if wanted else "The file holds no single series"
        cure = f"Set {reading.block}.name to one of its labels ({listing(labels)}), or check the format"
        raise DataError(cause, cure, place=place)
    years: list[int] = []
    values: list[float] = []
    for top, name in cards:
        if name != wanted:
            if years and name:
                break
            continue
        where = f"{place}:{top + year_field.line + 1}"
        year = _cell(lines, top, year_field)
        if not re.fullmatch("[0-9]+", year):
            raise DataError(f"{year!r} is not a year", f"Check {reading.block}.format", place=where)
        years.append(full_year(int(year), reading.yr2000))
        if years[-1] != years[0] + len(years) - 1:
            raise DataError(f"{years[-1]} follows {years[-2]}", "Give each year one card, in order", place=where)
        numbers = (field for field in fields if field.kind == "f")
        values += [_number(_cell(lines, top, f), f, f"{place}:{top + f.line + 1}") for f in numbers]
    return [Column((wanted,), Series(Period.of(years[0], 1, frequency), np.array(values)))]


def _descriptors(pattern: str, option: str) -> tuple[list[str], list[str]]:
    """Return a format with its repeats written out, and the part of it from its last group on.

    Fortran uses that part for every record after the first.
    """
    text = "".join(pattern.lower().split())
    cure = "Use F, E, D, G, I, X, T and /, as in (8X,12F6.1)"
    fault = SpecError(f"{pattern!r} is not a format that can be read", cure, option=option)
    groups: list[tuple[int, list[str]]] = [(1, [])]
    position = last_group = 0
    while position < len(text):
        match = _DESCRIPTOR.match(text, position)
        if not match or (position > 0 and len(groups) == 1) or (position == 0 and match[0] != "("):
            raise fault
        position, count = match.end(), int(match[1] or 1)
        if match[2] == "(":
            last_group = len(groups[1][1]) if len(groups) == 2 else last_group
            groups.append((count, []))
            continue
        count, items = groups.pop() if match[2] == ")" else (count, [match[2]])
        if len(groups[-1][1]) + count * len(items) > limits.OBSERVATIONS:
            raise fault
        groups[-1][1].extend(items * count)
    if len(groups) > 1:
        raise fault
    return groups[0][1], groups[0][1][last_group:]


def _fields(descriptors: list[str]) -> tuple[list[FixedField], int]:
    """Return where each field lies, and how many lines the record takes."""
    fields, line, position = [], 0, 0
    for descriptor in descriptors:
        width, decimals = [*map(int, re.findall(r"\d+", descriptor)), 0, 0][:2]
        if descriptor == "/":
            line, position = line + 1, 0
        elif descriptor == "x":
            position += 1
        elif descriptor.startswith("t"):
            position = max(0, {"l": position - width, "r": position + width}.get(descriptor[1], width - 1))
        else:
            kind = descriptor[0] if descriptor[0] in "ia" else "f"
            fields.append(FixedField(kind, line, position, width, decimals if kind == "f" else 0))
            position += width
    return fields, line + 1


def _cell(lines: list[str], top: int, field: FixedField) -> str:
    line = lines[top + field.line] if top + field.line < len(lines) else ""
    return line[field.start : field.start + field.width].strip()


def _number(cell: str, field: FixedField, place: str) -> float:
    if not cell:
        return 0.0
    if match := _NUMBER.fullmatch(cell.lower()):
        exponent = int(match[2] or match[3] or 0) - (0 if "." in match[1] else field.decimals)
        if np.isfinite(value := float(f"{match[1]}e{exponent}")):
            return value
    cause = f"{cell!r}, in columns {field.start + 1} to {field.start + field.width}, is not a number"
    raise DataError(cause, "Correct it, or check the format", place=place)
