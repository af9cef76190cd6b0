"""This module writes tables as CSV and documents as JSON, with numbers at full precision."""

import datetime
import math
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import lru_cache
from itertools import takewhile
from pathlib import PurePath

import numpy as np
import orjson

from seasadj.adjustment import Table
from seasadj.support.printing import spell_bytes

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_NEEDS_QUOTES = re.compile(r'[",\r\n]')
_JSON = orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_NON_STR_KEYS


def csv_bytes(table: Table) -> bytes:
    """Return the table as CSV with a header. A value that doesn't exist is empty."""
    columns = list(table.values())
    header = csv_line(table)
    if not columns or not len(columns[0]):
        return header
    labels = tuple(map(tuple, takewhile(lambda column: isinstance(column, tuple), columns)))
    numbers = columns[len(labels) :]
    if not numbers or not all(isinstance(c, np.ndarray) and c.dtype == np.float64 for c in numbers):
        rows = zip(*(map(_cell, column) for column in columns), strict=True)
        return header + spell_bytes("\n".join(map(",".join, rows)) + "\n").encode()
    # orjson formats a whole matrix in the time that repr takes for a tenth of it.
    matrix = np.array(numbers).T.copy()
    text = orjson.dumps(matrix, option=_JSON)[2:-2]
    if not np.isfinite(matrix).all():
        text = text.replace(b"null", b"")
    if labels:
        return header + _row_template(labels) % tuple(text.split(b"],["))
    return header + text.replace(b"],[", b"\n") + b"\n"


@lru_cache(maxsize=64)
def _row_template(labels: tuple[tuple[object, ...], ...]) -> bytes:
    return b"".join(map(_label_cells, zip(*labels, strict=True)))


@lru_cache(maxsize=4096)
def _label_cells(row: tuple[object, ...]) -> bytes:
    """Return a row's labels with a place for its numbers. The series of a batch share most of their dates."""
    return csv_line(row)[:-1].replace(b"%", b"%%") + b",%b\n"


def csv_line(values: Iterable[object]) -> bytes:
    """Return one line of CSV, in which no text can act as a spreadsheet's formula."""
    return spell_bytes(",".join(map(_cell, values)) + "\n").encode()


def _cell(value: object) -> str:
    if isinstance(value, float):
        return float.__repr__(value) if math.isfinite(value) else ""
    if value is None:
        return ""
    if isinstance(value, str):
        return _text_cell(str(value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, np.generic):
        return _cell(value.item())
    return _text_cell(f"{value:f}" if isinstance(value, Decimal) else str(value))


@lru_cache(maxsize=512)
def _text_cell(text: str) -> str:
    # An apostrophe keeps a spreadsheet from running the text as a formula.
    if text.lstrip(" ").startswith(_FORMULA_STARTS) and not _NUMBER.fullmatch(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def json_bytes(document: object, *, indent: bool = False) -> bytes:
    """Return the document as JSON, in which NaN is null."""
    layout = orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE if indent else 0
    options = _JSON | layout | orjson.OPT_PASSTHROUGH_DATACLASS
    try:
        return orjson.dumps(document, default=_plain, option=options)
    except orjson.JSONEncodeError:  # a file's name that is not UTF-8
        return orjson.dumps(_spelt(document), default=_plain, option=options)


def timestamp() -> str:
    """Return the present time in UTC, as the manifest and the seal write it."""
    return datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")


def _spelt(value: object) -> object:
    """Return the value with `spell_bytes` applied to all the text in it."""
    if isinstance(value, str | PurePath):
        return spell_bytes(str(value))
    if isinstance(value, Mapping):
        return {_spelt(key): _spelt(item) for key, item in value.items()}
    return list(map(_spelt, value)) if type(value) in (list, tuple) and isinstance(value, Iterable) else value


def _plain(value: object) -> object:
    """Convert a value that orjson does not know into one that it does."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    # Periods, paths and ARIMA orders are written as a spec writes them.
    if type(value).__str__ is not object.__str__:
        return str(value)
    raise TypeError(f"{type(value).__name__} has no JSON form")
