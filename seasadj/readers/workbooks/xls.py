"""This module surveys an xls workbook, which is a run of binary records inside a compound file."""

import io
import struct
from bisect import bisect_left
from collections.abc import Iterator
from itertools import accumulate, takewhile

import olefile

from seasadj.readers import limits
from seasadj.readers.workbooks.survey import DAYS_TO_1904, ERRORS, NO_VALUE, Survey, check_together

_BEGIN, _END, _CONTINUE, _PASSWORD = 0x0809, 0x000A, 0x003C, 0x002F
_DATE_MODE, _SHEET, _SHARED_TEXTS, _DIMENSIONS = 0x0022, 0x0085, 0x00FC, 0x0200
_FORMULA, _BOOLEAN_OR_ERROR, _SHARED_TEXT, _NUMBERS = 0x0006, 0x0205, 0x00FD, 0x00BD
_FILLED = {_FORMULA, _BOOLEAN_OR_ERROR, _SHARED_TEXT, 0x0203, 0x0204, 0x00D6, 0x027E}
_NO_RESULT = b"\x03\0\0\0\0\0\xff\xff"  # which is also how an empty text is stored
_EMPTY_TEXT_TOKEN = b"\x17\0\0"


class XlsSurveyor:
    """An XlsSurveyor checks every sheet at once, since calamine reads them all when it opens the file."""

    def __init__(self, content: bytes, file: str) -> None:
        self._stream, self._file = _workbook_stream(content), file
        self._lengths: list[int] = []
        self._records_left = len(self._stream) // 4
        self.serial_offset = 0
        records = list(self._records(0))
        sheets = []
        for k, (kind, record) in enumerate(records):
            if kind == _PASSWORD:
                raise ValueError("it has a password")
            if kind == _DATE_MODE:
                self.serial_offset = DAYS_TO_1904 * record[0]
            elif kind == _SHARED_TEXTS:
                more = takewhile(lambda following: following[0] == _CONTINUE, records[k + 1 :])
                self._lengths = _text_lengths([record, *(piece for _, piece in more)])
            elif kind == _SHEET:
                sheets.append((_sheet_name(record), struct.unpack_from("<I", record)[0]))
        self._surveys = [(name, self._survey(position)) for name, position in sheets]
        check_together(self._surveys, file)

    def survey(self, name: str, number: int) -> Survey:
        return self._surveys[number][1]

    def _records(self, position: int) -> Iterator[tuple[int, bytes]]:
        """Yield the records of the part that begins here, without the charts inside it."""
        depth = 0
        while position + 4 <= len(self._stream):
            kind, size = struct.unpack_from("<HH", self._stream, position)
            self._records_left -= 1
            if self._records_left < 0:
                raise ValueError("its sheets overlap")
            depth += (kind == _BEGIN) - (kind == _END)
            if kind == _END and depth <= 0:
                return
            if depth <= 1:
                yield kind, self._stream[position + 4 : position + 4 + size]
            position += 4 + size

    def _survey(self, position: int) -> Survey:
        survey = Survey()
        formulas = {}
        for kind, record in self._records(position):
            if kind == _DIMENSIONS:  # calamine makes room for as many cells as this declares
                top, bottom, left, right = struct.unpack_from("<IIHH" if len(record) == 14 else "<HHHH", record)
                rows, columns = ((bottom - top) % 2**32, right - left * (left <= right)) if bottom and right else (0, 0)
                limits.check_cells(rows, columns, self._file)
            elif kind == _NUMBERS:
                row, first = struct.unpack_from("<HH", record)
                survey.add((row, first + len(record) // 6 - 2), count=len(record) // 6 - 1)
            elif kind in _FILLED:
                cell = struct.unpack_from("<HH", record)
                text = struct.unpack_from("<I", record, 6)[0] if kind == _SHARED_TEXT else len(self._lengths)
                survey.add(cell, self._lengths[text] if text < len(self._lengths) else 0)
                if kind == _BOOLEAN_OR_ERROR and record[7]:
                    survey.broken[cell] = ERRORS.get(record[6], "#ERROR!")
                elif kind == _FORMULA:
                    formulas[cell] = record
                    if record[6] == 2 and record[12:14] == b"\xff\xff":
                        survey.broken[cell] = ERRORS.get(record[8], "#ERROR!")
        # If no formula has a result, nor could well give an empty text, the sheet was never calculated.
        if all(record[6:14] == _NO_RESULT and _EMPTY_TEXT_TOKEN not in record[22:] for record in formulas.values()):
            survey.broken |= dict.fromkeys(formulas, NO_VALUE)
        return survey


def _workbook_stream(content: bytes) -> bytes:
    # The header's counts of sectors, by which the libraries size their tables.
    if max(struct.unpack_from("<I", content, at)[0] for at in (40, 44, 64, 72)) > len(content) // 512:
        raise ValueError("it claims more sectors than it has")
    with olefile.OleFileIO(io.BytesIO(content)) as compound:
        name = next((name for name in ("Workbook", "Book") if compound.exists(name)), None)
        if name is None:
            raise ValueError("it has a password" if compound.exists("EncryptedPackage") else "it is no workbook")
        if compound.get_size(name) > len(content):
            raise ValueError("it is cut short")
        return bytes(compound.openstream(name).read())


def _sheet_name(record: bytes) -> str:
    """Return the name in a sheet's record. Since Excel 97, a byte says whether each letter takes two."""
    width, encoding = (2, "utf-16-le") if record[7] == 1 else (1, "latin-1")
    return record[-width * record[6] :].decode(encoding, "replace")


def _text_lengths(pieces: list[bytes]) -> list[int]:
    """Return the lengths of the shared texts. Where one runs on into the next piece, a byte restates its width."""
    data, ends = b"".join(pieces), list(accumulate(map(len, pieces)))
    lengths, position = [], 8
    while position + 3 <= len(data):
        letters, flags = struct.unpack_from("<HB", data, position)
        lengths.append(letters)
        position += 3
        formatting = 0
        for flag, width, unit in ((8, 2, 4), (4, 4, 1)):  # runs of fonts, and phonetic readings
            if flags & flag:
                formatting += unit * int.from_bytes(data[position : position + width], "little")
                position += width
        while letters and position < len(data):
            piece = bisect_left(ends, position)
            if ends[piece] == position:
                flags, position, piece = data[position], position + 1, bisect_left(ends, position + 1)
            taken = min(letters, (ends[piece] - position + (flags & 1)) >> (flags & 1))
            letters, position = letters - taken, position + (taken << (flags & 1))
        position += formatting
    return lengths
