"""This module writes diagnostics.csv, with a row for each job and a column for each diagnostic that is one value."""

import struct
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, BinaryIO

import orjson

from seasadj.output.serializing import csv_line

_ROW_HEAD = struct.Struct("<II")  # the number of cells, and of bytes
_EMPTY = orjson.Fragment(b"")


class DiagnosticsTable:
    """A DiagnosticsTable builds that file. Any job may add columns, so the rows wait in `spool` until all are known."""

    def __init__(self, spool: BinaryIO) -> None:
        self._spool = spool
        self._columns: dict[str, object] = {"job": _EMPTY, "status": _EMPTY}

    def add(self, job: str, status: str, diagnostics: Mapping[str, Any]) -> None:
        """Add a job's row."""
        cells = self._columns.copy()
        _flatten({"job": job, "status": status, **diagnostics}, "", cells)
        cells.pop("format", None)
        if len(cells) > len(self._columns):
            self._columns = dict.fromkeys(cells, _EMPTY)
        # A JSON list of numbers and ready cells is a line of CSV, and orjson writes it many times faster.
        line = orjson.dumps(list(cells.values()))[1:-1]
        self._spool.write(_ROW_HEAD.pack(len(cells), len(line)) + line)

    def write(self, file: BinaryIO) -> None:
        """Write the header and the rows, with empty cells for the columns that came after a row."""
        file.write(csv_line(self._columns))
        self._spool.seek(0)
        while head := self._spool.read(_ROW_HEAD.size):
            count, size = _ROW_HEAD.unpack(head)
            file.write(self._spool.read(size) + b"," * (len(self._columns) - count) + b"\n")


def _flatten(document: Mapping[str, Any], prefix: str, cells: dict[str, object]) -> None:
    """Put each single value of a nested document into `cells`, under its dotted path."""
    for key, value in document.items():
        kind = type(value)
        if kind is float or kind is int:
            cells[prefix + key] = value
        elif kind is dict:
            _flatten(value, f"{prefix}{key}.", cells)
        elif kind is not list:
            cells[prefix + key] = _cell(value)


@lru_cache(maxsize=256)
def _cell(value: str | bool | None) -> orjson.Fragment:
    return orjson.Fragment(csv_line([value])[:-1])
