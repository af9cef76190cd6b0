"""Choosing the reader for a file."""

import re
from functools import lru_cache

from seasadj.errors import DataError, SpecError
from seasadj.readers import census
from seasadj.readers.decoding import decode
from seasadj.readers.files import Source
from seasadj.readers.plain import read_plain
from seasadj.readers.reading import Reading
from seasadj.readers.table import Column, Table

FREE = ("free", "freecomma")
DATED = ("datevalue", "datevaluecomma", "x12save", "x13save")
CARDS = ("1r", "2r", "1l", "2l", "2l2")


def is_fixed(name: str | None) -> bool:
    """Whether a format has fixed columns, in which a blank reads as zero."""
    return name is not None and (name in CARDS or name.startswith("("))


@lru_cache(maxsize=8)
def read_table(source: Source, reading: Reading, width: int = 1) -> Table:
    """Every series of a file. `width` is how many a file without headings holds side by side."""
    columns = _census(source, reading, width) if reading.format else _unstated(source, reading, width)
    return Table(source.name, columns, source.stem)


def _census(source: Source, reading: Reading, width: int) -> list[Column]:
    name, place = reading.format or "", source.name
    text = decode(source.content, reading.encoding, place)
    if name in FREE:
        return census.read_free(text, reading, width, place)
    if name in DATED:
        return census.read_dated(text, reading, width, place)
    if width > 1 and not name.startswith("("):
        cause = f"The {name} format holds one series, and {width} are wanted"
        raise SpecError(cause, "Use datevalue, free or a CSV file", option=f"{reading.block}.format")
    if name == "tramo":
        return census.read_tramo(text, reading, place)
    from seasadj.readers import fixed

    if name in CARDS:
        return fixed.read_cards(text, reading, place)
    return census.undated_columns(fixed.read_fortran(text, reading, place), reading, width, place)


def _unstated(source: Source, reading: Reading, width: int) -> list[Column]:
    text = decode(source.content, reading.encoding, source.name)
    if not re.search(r"[^-+0-9.eE\n]", text):
        return census.read_free(text, reading, width, source.name)
    if columns := read_plain(text, source.name):
        return columns
    raise DataError("No dates were found", place=source.name)
