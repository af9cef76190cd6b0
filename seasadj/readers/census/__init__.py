"""This package reads the data formats of Census's program, which a spec names in `format`."""

from seasadj.errors import SpecError
from seasadj.readers.census.free import read_dated, read_free, read_tramo, undated_columns
from seasadj.readers.decoding import decode
from seasadj.readers.files import Source
from seasadj.readers.reading import Reading
from seasadj.readers.table import Column
from seasadj.spec.documents.text import unknown

FREE = ("free", "freecomma")
DATED = ("datevalue", "datevaluecomma", "x12save", "x13save")
CARDS = ("1r", "2r", "1l", "2l", "2l2")

_NAMED = (*FREE, *DATED, "tramo", *CARDS)


def is_fixed(name: str | None) -> bool:
    """Tell whether a format has fixed columns, in which a blank reads as zero."""
    return name is not None and (name in CARDS or name.startswith("("))


def read_census(source: Source, reading: Reading, width: int) -> list[Column]:
    """Return the series of a file in the format that `reading` names."""
    name, place = reading.format or "", source.name
    if name not in _NAMED and not name.startswith("("):
        error = unknown("a data format", name, _NAMED)
        cure = f"CSV files and workbooks need none. {error.cure}"
        raise SpecError(error.cause, cure, option=f"{reading.block}.format")
    text = decode(source.content, reading.encoding, place)
    if name in FREE:
        return read_free(text, reading, width, place)
    if name in DATED:
        return read_dated(text, reading, width, place)
    if width > 1 and not name.startswith("("):
        cause = f"The {name} format holds one series, and {width} are wanted"
        raise SpecError(cause, "Use datevalue, free or a CSV file", option=f"{reading.block}.format")
    if name == "tramo":
        return read_tramo(text, reading, place)
    from seasadj.readers.census import fixed

    if name in CARDS:
        return fixed.read_cards(text, reading, place)
    return undated_columns(fixed.read_fortran(text, reading, place), reading, width, place)
