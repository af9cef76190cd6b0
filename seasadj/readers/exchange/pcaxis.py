"""This module reads PC-Axis: keywords that describe a table of several variables, and then its cells."""

import math
import re
from itertools import islice

import numpy as np

from seasadj.errors import DataError
from seasadj.readers import limits
from seasadj.readers.exchange.cube import Cube, cube_columns
from seasadj.readers.exchange.dimensions import Dimension
from seasadj.readers.reading import Reading
from seasadj.readers.table import Column

_QUOTED = r'"[^"]*+"'
_KEYWORD = re.compile(rf'[\s;]*+([-.\w]++) *+(?:\[([-\w]++)\])? *+(?:\(((?:{_QUOTED}|[^")])*+)\))?\s*+=')
# A note may hold stray quotes, so a keyword at the start of a line ends it too.
_VALUE = re.compile(r'(?:"[^"\n]*+"|[^";]|"(?![^\n]*;[ \t]*$))*+(?:"[^\n]*(?=;[ \t]*$))?;', re.MULTILINE)
_ITEM = re.compile(rf"(?:{_QUOTED}\s*+)++")  # a long text is cut into several quoted pieces
_CELL = re.compile(r'"[^"\n]*+"|[^\s,;]++')
_CELL_WITH_COMMA = re.compile(r'"[^"\n]*+"|[^\s;]++')
_TIME_SCALE = re.compile(r"\s*TLIST\s*\(\s*([AHQM])1")
_PERIODS_A_YEAR = {"A": 1, "H": 2, "Q": 4, "M": 12}
_NIL = "-"

# The text after the sign of equality, by keyword and by the variable that it is about.
Keywords = dict[tuple[str, str], str]


def read_pcaxis(text: str, reading: Reading, file: str) -> list[Column]:
    """Return the series of a PC-Axis file."""
    keywords, data = _keywords(text, file)
    stub, heading = (_items(keywords.get((name, ""), "")) for name in ("STUB", "HEADING"))
    limits.check_cube([1] * len(stub + heading), file)
    dimensions = [_dimension(name, keywords, file) for name in stub + heading]
    sizes = [len(dimension.labels) for dimension in dimensions]
    limits.check_cube(sizes, file)
    count = math.prod(sizes)
    has_keys = any(keyword == "KEYS" for keyword, _ in keywords)
    # Some programs leave out the last semicolon. Without keys, a whole last line and the count of cells will do.
    if not data.rstrip().endswith(";") and (has_keys or not data[-1:].isspace()):
        raise DataError("DATA does not end in a semicolon, and may be cut short", "Download the file again", place=file)
    matches = (_CELL_WITH_COMMA if reading.decimal == "comma" else _CELL).finditer(data)
    cells = [cell[0].strip('"') for cell in islice(matches, count * (len(stub) * has_keys + 1) + 1)]
    if has_keys:
        cube = _keyed(dimensions, len(stub), keywords, cells, file)
    elif len(cells) == count:
        cube = Cube(dimensions, np.arange(len(cells)), cells)
    else:
        cause = f"DATA has {min(len(cells), count):,} cells{' and more' * (len(cells) > count)}, and needs {count:,}"
        raise DataError(cause, "Download the file again. If it has decimal commas, set series.decimal", place=file)
    return cube_columns(cube, reading._replace(zeromarks=(*reading.zeromarks, _NIL)), file)


def _keywords(text: str, file: str) -> tuple[Keywords, str]:
    """Return the keywords in the file's main language, and the text of DATA."""
    keywords: Keywords = {}
    position, main_language = 0, None
    while keyword := _KEYWORD.match(text, position):
        name, language = keyword[1].upper(), keyword[2]
        if name == "DATA":
            return keywords, text[keyword.end() :]
        if not (value := _VALUE.match(text, keyword.end())):
            break
        if name == "LANGUAGE":
            main_language = "".join(_items(value[0])).lower()
        if language is None or language.lower() == main_language:
            keywords.setdefault((name, ",".join(_items(keyword[3] or ""))), value[0][:-1])
        position = value.end()
    line = text.count("\n", 0, len(text) - len(text[position:].lstrip())) + 1
    cause = "A PC-Axis keyword is damaged here, or the file ends before DATA"
    raise DataError(cause, "Check the quotes and semicolons, or download the file again", place=f"{file}:{line}")


def _items(value: str) -> list[str]:
    return ["".join(item.split('"')[1::2]).strip() for item in _ITEM.findall(value)]


def _dimension(name: str, keywords: Keywords, file: str) -> Dimension:
    codes = _items(keywords.get(("CODES", name), ""))
    time = keywords.get(("TIMEVAL", name))
    periods = _periods(time or "")
    labels = _items(keywords.get(("VALUES", name), "")) or periods
    if not labels:
        raise DataError(f"The variable {name!r} has no VALUES", "Download the file again", place=file)
    is_time = time is not None or _items(keywords.get(("VARIABLE-TYPE", name), "").upper()) in (["T"], ["TIME"])
    codes, periods = (texts if len(texts) == len(labels) else [] for texts in (codes, periods))
    return Dimension((name,), labels, codes, is_time, periods)


def _periods(timeval: str) -> list[str]:
    """Return the periods of TIMEVAL, spelt as 2020Q1. It lists them, or gives the first and the last."""
    scale = _TIME_SCALE.match(timeval)
    if not scale:
        return []
    letter, frequency = scale[1], _PERIODS_A_YEAR[scale[1]]
    written = re.findall(r"([0-9]{4})[HQMK]?([0-9]{0,2})", timeval[scale.end() :])
    dates = [(int(year), int(period or 1)) for year, period in written]
    if len(dates) == 2 and re.search(r'[0-9"]\s*-\s*["0-9]', timeval):
        first, last = (year * frequency + period - 1 for year, period in dates)
        dates = [(k // frequency, k % frequency + 1) for k in range(first, last + 1)[: limits.OBSERVATIONS]]
    return [f"{year}{letter}{period}" if frequency > 1 else str(year) for year, period in dates]


def _keyed(dimensions: list[Dimension], stubs: int, keywords: Keywords, cells: list[str], file: str) -> Cube:
    """Read DATA under KEYS, where each row begins with its categories of the stub, and rows may be left out."""
    width = math.prod(len(dimension.labels) for dimension in dimensions[stubs:])
    cure = "Download the file again"
    if len(cells) % (stubs + width):
        raise DataError(f"The rows of DATA do not each have {stubs} keys and {width:,} cells", cure, place=file)
    rows = np.zeros(len(cells) // (stubs + width), dtype=np.intp)
    for k, dimension in enumerate(dimensions[:stubs]):
        by_code = "CODES" in keywords.get(("KEYS", dimension.names[0]), "").upper()
        numbers = {text: n for n, text in enumerate(dimension.codes if by_code else dimension.labels)}
        keys = [key.strip() for key in cells[k :: stubs + width]]
        if wrong := [key for key in keys if key not in numbers]:
            raise DataError(f"The key {wrong[0][:40]!r} in DATA is not one of {dimension.names[0]!r}", cure, place=file)
        rows = rows * len(dimension.labels) + np.array([numbers[key] for key in keys], dtype=np.intp)
    if len(np.unique(rows)) < len(rows):
        raise DataError("Two rows of DATA have the same keys", cure, place=file)
    values = [cell for k, cell in enumerate(cells) if k % (stubs + width) >= stubs]
    return Cube(dimensions, (rows[:, None] * width + np.arange(width)).ravel(), values)
