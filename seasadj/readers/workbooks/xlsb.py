"""This module surveys an xlsb workbook, whose parts are runs of binary records."""

import struct
from collections.abc import Iterator, Mapping

from seasadj.readers.workbooks.survey import DAYS_TO_1904, ERRORS, Survey
from seasadj.readers.workbooks.xlsx import linked_parts

_ROW, _ERROR, _SHARED_TEXT, _FORMULA_ERROR = 0, 3, 7, 11
_FILLED = range(2, 12)
_TEXT_ITEM, _PROPERTIES, _SHEET = 19, 153, 156


class XlsbSurveyor:
    """An XlsbSurveyor surveys each sheet when it is asked for."""

    def __init__(self, parts: Mapping[str, bytes], file: str) -> None:
        self._parts = parts
        targets = linked_parts(parts["xl/_rels/workbook.bin.rels"], file)
        self._sheets: dict[str, str] = {}
        self.serial_offset = 0
        for kind, record in _records(parts["xl/workbook.bin"]):
            if kind == _PROPERTIES:
                self.serial_offset = DAYS_TO_1904 * (record[0] & 1)
            elif kind == _SHEET:
                link, end = _text(record, 8)
                if link in targets:
                    self._sheets[_text(record, end)[0]] = targets[link]
        texts = _records(parts.get("xl/sharedstrings.bin", b""))
        self._lengths = [len(record) // 2 for kind, record in texts if kind == _TEXT_ITEM]

    def survey(self, name: str, number: int) -> Survey:
        survey, row = Survey(), 0
        for kind, record in _records(self._parts[self._sheets[name]]):
            if kind == _ROW:
                row = _integer(record, 0)
            elif kind in _FILLED:
                cell = (row, _integer(record, 0))
                survey.add(cell, self._lengths[_integer(record, 8)] if kind == _SHARED_TEXT else 0)
                if kind in (_ERROR, _FORMULA_ERROR):
                    survey.broken[cell] = ERRORS.get(record[8], "#ERROR!")
        return survey


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    position = 0
    while position < len(part):
        kind, position = _short_number(part, position, 2)
        size, position = _short_number(part, position, 4)
        if position + size > len(part):
            raise ValueError("a record is cut short")
        yield kind, part[position : position + size]
        position += size


def _short_number(part: bytes, position: int, most: int) -> tuple[int, int]:
    """Return a number that is stored with seven bits to the byte, and the position after it."""
    number = 0
    for k in range(most):
        number |= (part[position + k] & 0x7F) << 7 * k
        if part[position + k] < 0x80:
            break
    return number, position + k + 1


def _integer(record: bytes, position: int) -> int:
    return int(struct.unpack_from("<I", record, position)[0])


def _text(record: bytes, position: int) -> tuple[str, int]:
    end = position + 4 + 2 * _integer(record, position)
    return record[position + 4 : end].decode("utf-16-le", "replace"), end
