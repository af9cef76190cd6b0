"""This module chooses the reader for a file."""

import re
from functools import lru_cache
from itertools import pairwise
from pathlib import Path

from seasadj.errors import DataError
from seasadj.readers.census import read_census
from seasadj.readers.census.free import read_free
from seasadj.readers.exchange import read_exchanged
from seasadj.readers.files import Source
from seasadj.readers.plain import read_plain
from seasadj.readers.reading import Reading
from seasadj.readers.table import Column, Table
from seasadj.readers.timeline import SUPPORTED

_PACKED = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b")  # zip (xlsx and ods too), xls, gzip
_NOT_BARE = re.compile(r"[^-+0-9.eE \t\n]")
_LIKE_A_DATE = re.compile(r"(?:1[6-9]|2[0-2])[0-9]{2}|[0-9]{5}$|[0-9]+\.[0-9]+\.")
_DASHED = re.compile(r"-(?<=[0-9]-)")


@lru_cache(maxsize=8)
def read_table(source: Source, reading: Reading, width: int = 1) -> Table:
    """Return every series of a file. `width` is how many a file without headings holds side by side."""
    columns = read_census(source, reading, width) if reading.format else _unstated(source, reading, width)
    return Table(source.name, columns, Path(source.name).stem)


def _unstated(source: Source, reading: Reading, width: int) -> list[Column]:
    """Read a file whose format the spec does not state, by what its content shows."""
    place = source.name
    if source.content.startswith(_PACKED):
        from seasadj.readers.packed import Unpacker

        columns = Unpacker(place, width).read(source.content, reading)
    else:
        columns = read_exchanged(source.content, reading, width, place, lambda text: _text(text, reading, width, place))
    if reading.sheet and not any(column.sheet for column in columns):
        raise DataError(f"{place} has no sheets", "Leave the option out", option="series.sheet")
    return columns


def _text(text: str, reading: Reading, width: int, place: str) -> list[Column]:
    """Read a text as bare numbers or plain CSV where it is clearly one of them, and otherwise guess its layout."""
    if not text.strip():
        raise DataError("The file is empty", place=place)
    stated = ("delimiter", "dateformat", "datecolumn", "layout", "keycolumns", "yearstart")
    guessing = not any(getattr(reading, option) for option in stated)
    if guessing and not (reading.missingmarks or reading.zeromarks) and reading.decimal != "comma":
        if not _NOT_BARE.search(text) and not _may_have_dates(text):
            return read_free(text, reading, width, place)
        if plain := read_plain(text, reading.decimal, place):
            return plain
    from seasadj.readers.guessing import read_text
    from seasadj.readers.guessing.refusals import no_series
    from seasadj.readers.sheet import text_sheets

    bare = guessing and _is_mostly_numbers(text)
    if columns := read_text(text, reading._replace(start=None) if bare else reading, width, place):
        return columns
    if bare:
        _refuse_doubtful_numbers(text, reading, width, place)
        return read_free(text, reading, width, place)
    if text.lstrip().startswith(("<", "{")):
        cure = "Download the data as CSV, xlsx, SDMX-ML or JSON-stat"
        raise DataError("The file is a web page, or XML or JSON of another kind", cure, place=place)
    raise no_series(text_sheets(text, reading.delimiter, place), reading, place)


def _may_have_dates(text: str) -> bool:
    """Tell whether the lines of a text of bare numbers begin with years, or with something that holds one."""
    lines = [words for line in text[:4000].split("\n")[:8] if (words := line.split())]
    return all(len(words) > 1 and _LIKE_A_DATE.match(words[0]) for words in lines) or bool(_DASHED.search(text))


def _is_mostly_numbers(text: str) -> bool:
    """Tell whether a text is numbers without headings or dates. The free format's reader points out any slip."""
    words = re.split(r"[\s,;]+", re.sub("(?m)^ *#.*", "", text[:20_000]).strip())
    numbers = [bool(re.fullmatch(r"(?:\d+\*)?[-+]?[\d.]+(?:[eEdD][-+]?\d+)?|NA", word)) for word in words]
    return numbers[0] and sum(numbers) > 0.8 * len(numbers)


def _refuse_doubtful_numbers(text: str, reading: Reading, width: int, place: str) -> None:
    """Refuse what the free format would read, but hardly as it was meant."""
    block = reading.block
    years = list(map(int, re.findall(r"(?m)^[ \t]*([12][0-9]{3})[ \t,;]+\S", text)))
    consecutive = all(abs(later - earlier) <= 1 for earlier, later in pairwise(years))
    if consecutive and len(set(years)) > 2 and len(years) > 0.9 * text.strip().count("\n"):
        grid = "If a year's months or quarters follow each, set series.layout to grid"
        cure = f"{grid}; if they are values, set {block}.format to free. {SUPPORTED}"
        raise DataError("The lines seem to begin with years", cure, place=place)
    inside = re.search(r"\d,\d", text)
    if inside and width == 1 and not reading.decimal and not re.search(r"\.\d+,\d+\.|(?:\d+,){4}", text):
        cure = f"Set {block}.format to free if it parts two values, or to freecomma if it is the decimal mark"
        line = text.count("\n", 0, inside.start()) + 1
        raise DataError("A comma stands between digits", cure, place=f"{place}:{line}")
