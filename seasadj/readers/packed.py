"""This module reads the series of a workbook, or of the files in an archive."""

from collections import deque
from dataclasses import replace

from seasadj.errors import DataError
from seasadj.readers import limits
from seasadj.readers.archives import Archive, gunzip
from seasadj.readers.exchange import is_exchanged, read_exchanged
from seasadj.readers.guessing import read_sheet, read_text
from seasadj.readers.guessing.refusals import no_series
from seasadj.readers.parts import chosen, read_parts
from seasadj.readers.reading import Reading
from seasadj.readers.sheet import Sheet, text_sheets
from seasadj.readers.table import Column
from seasadj.readers.workbooks import Workbook, is_workbook

_ZIP, _XLS, _GZIP = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b"
_TEXTS = (".csv", ".tsv", ".txt", ".dat")
_WORKBOOKS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_EXCHANGED = (".px", ".parquet", ".dta", ".sas7bdat", ".xpt")
_DOCUMENTS = (".xml", ".sdmx", ".json", ".jsonstat")  # which as often describe the data as hold them


class Unpacker:
    """An Unpacker reads one packed file, and holds all that it unpacks to one limit."""

    def __init__(self, file: str, width: int) -> None:
        self._file, self._width = file, width
        self._unpacked = 0
        self._unread: deque[Sheet] = deque(maxlen=4)  # the last sheets without a series, to say what they lack

    def read(self, content: bytes, reading: Reading) -> list[Column]:
        """Return the series of a gzip file, a zip archive or a workbook."""
        if content.startswith(_GZIP):
            columns = self._member(gunzip(content, self._file), "", reading)
        elif (archive := self._open(content, self._file)) and not is_workbook(archive):
            columns = self._members(archive, reading)
        else:
            columns = self._workbook(content, archive, reading, self._file)
        if not columns:
            raise no_series(self._unread, reading, self._file)
        return columns

    def _open(self, content: bytes, file: str) -> Archive | None:
        if not content.startswith(_ZIP):
            return None
        archive = Archive(content, file)
        self._unpacked += archive.size
        limits.check_bytes(self._unpacked, self._file)
        return archive

    def _members(self, archive: Archive, reading: Reading) -> list[Column]:
        """Read an archive's files. series.sheet names a member, or a member and its sheet with a slash between."""
        visible = [name for name in archive.names if not name.startswith("__MACOSX/")]
        # Texts come first, so that a number in series.sheet counts those alone.
        names = [name for name in visible if name.lower().endswith(_TEXTS)]
        names += [name for name in visible if name.lower().endswith(_WORKBOOKS + _EXCHANGED + _DOCUMENTS)]
        if not names:
            cure = f"It needs a file that ends in one of {' '.join(_TEXTS + _WORKBOOKS + _EXCHANGED + _DOCUMENTS)}"
            raise DataError("The archive holds no data file", cure, place=self._file)
        wanted, sheet = reading.sheet, None
        if wanted and (member := next((name for name in names if wanted.startswith(f"{name}/")), None)):
            wanted, sheet = member, wanted.removeprefix(f"{member}/")
        names = list(chosen(names, wanted, self._file))

        def read(name: str) -> list[Column]:
            content = archive.read(name)
            if len(names) > 1 and name.lower().endswith(_DOCUMENTS) and not is_exchanged(content):
                return []
            return self._member(content, name, reading._replace(sheet=sheet))

        return _texts_first(read_parts(names, read, self._file))

    def _member(self, content: bytes, name: str, reading: Reading) -> list[Column]:
        """Read one file that was unpacked."""
        file = f"{self._file}[{name}]" if name else self._file
        archive = self._open(content, file)
        if content.startswith(_GZIP) or (archive and not is_workbook(archive)):
            raise DataError("An archive inside an archive is not read", "Unpack the outer one", place=file)

        def read_other(text: str) -> list[Column]:
            columns = read_text(text, reading, self._width, self._file, name)
            self._unread += () if columns else text_sheets(text, reading.delimiter, self._file, name)
            return columns

        if archive or content.startswith(_XLS):
            columns = self._workbook(content, archive, reading, file)
        else:
            columns = read_exchanged(content, reading, self._width, file, read_other)
        if name and len({column.sheet for column in columns}) > 1:
            return [c.labelled(c.sheet) if c.labels else c for c in columns]
        return columns

    def _workbook(self, content: bytes, archive: Archive | None, reading: Reading, file: str) -> list[Column]:
        """Read a workbook's sheets. A fault on a hidden sheet counts only if series.sheet names it."""
        book = Workbook(content, archive, file)

        def read(name: str) -> list[Column]:
            if reading.sheet or name not in book.hidden:
                sheet = book.sheet(name)
                columns = read_sheet(sheet, reading, self._width)
                self._unread += () if columns else (sheet,)
                return columns
            try:
                return [replace(column, hidden=True) for column in read_sheet(book.sheet(name), reading, self._width)]
            except DataError:
                return []

        return read_parts(chosen(book.names, reading.sheet, file), read, file)


def _texts_first(columns: list[Column]) -> list[Column]:
    """Hide the other members' series if the text files hold any. A workbook beside them mostly repeats them."""
    texts = {column for column in columns if column.sheet.lower().endswith(_TEXTS)}
    if not any(column.frequency for column in texts):
        return columns
    return [column if column in texts else replace(column, hidden=True) for column in columns]
