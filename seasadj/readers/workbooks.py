"""Workbooks and archives to sheets."""

import datetime
import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import reduce
from html import unescape

from seasadj.errors import DataError
from seasadj.readers import limits
from seasadj.readers.numbers import Exact
from seasadj.readers.sheet import Sheet, padded
from seasadj.readers.table import listing

_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_FILLED_CELL = re.compile(rb'<c r="([A-Z]{1,3})([0-9]{1,7})"[^>/]*>(?!</c>)')
_ERROR_CELL = re.compile(rb'<c r="([A-Z]{1,3})([0-9]{1,7})"[^>/]* t="e"[^>/]*>(?:<f[^>]*>[^<]*(?:</f>)?)?<v>([^<]*)')
_DIMENSION = re.compile(rb'<dimension ref="[A-Z0-9]*:([A-Z]{1,3})([0-9]{1,7})"')


def archive_members(content: bytes, wanted: str | None, file: str) -> list[tuple[str, bytes]] | None:
    """The name and content of each file in a zip or gzip archive. None for a workbook."""
    with _unpacking(file):
        if content.startswith(b"\x1f\x8b"):
            unpacked = gzip.GzipFile(fileobj=io.BytesIO(content)).read(limits.FILE_BYTES + 1)
            limits.check_bytes(len(unpacked), file)
            return [("", unpacked)]
        if not content.startswith(b"PK"):
            return None
        archive = zipfile.ZipFile(io.BytesIO(content))
        limits.check_bytes(sum(entry.file_size for entry in archive.infolist()), file)
        if not _WORKBOOK_PARTS.isdisjoint(archive.namelist()):
            return None
        names = [name for name in archive.namelist() if name.lower().endswith((".csv", ".tsv", ".txt", ".dat"))]
        names = [name for name in names if not name.startswith("__MACOSX/")]
        return [(name, archive.read(name)) for name in _chosen(names, wanted, file)]


def workbook_sheets(content: bytes, wanted: str | None, file: str) -> Iterator[Sheet]:
    from python_calamine import CalamineWorkbook

    with _unpacking(file):
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for name in _chosen(book.sheet_names, wanted, file):
        with _unpacking(file):
            xml = _sheet_xml(content, name)
            _check_extent(xml, file)
            sheet = book.get_sheet_by_name(name)
            last_row, last_column = sheet.end or (0, 0)
            limits.check_cells(last_row + 1, last_column + 1, file)
            rows = [list(map(_text, row)) for row in sheet.to_python(skip_empty_area=False)]
            # calamine gives #DIV/0! and its like as blanks.
            for letters, number, error in _ERROR_CELL.findall(xml) if b' t="e"' in xml else ():
                rows[int(number) - 1][_column_number(letters) - 1] = error.decode()
        yield Sheet(file, name, padded(rows, file))


@contextmanager
def _unpacking(file: str) -> Iterator[None]:
    try:
        yield
    except DataError:
        raise
    except BaseException as error:
        # A panic in calamine's Rust is no Exception, and its class can't be imported.
        damaged = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, LookupError, RuntimeError)
        if not isinstance(error, damaged) and type(error).__module__ not in ("python_calamine", "pyo3_runtime"):
            raise
        cure = "If it is damaged or has a password, save it again as xlsx or CSV"
        raise DataError(f"The workbook or archive can't be opened ({error})", cure, place=file) from None


def _chosen(names: Sequence[str], wanted: str | None, file: str) -> Sequence[str]:
    if wanted is None:
        return names
    if wanted in names:
        return [wanted]
    if found := [name for name in names if name.strip().casefold() == wanted.strip().casefold()]:
        return found
    if wanted in map(str, range(1, len(names) + 1)):
        return [names[int(wanted) - 1]]
    raise DataError(f"{file} has no sheet {wanted!r}", f"It has {listing(names)}", option="series.sheet")


def _text(cell: object) -> str:
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, float):
        return Exact(repr(cell).removesuffix(".0"))
    if isinstance(cell, datetime.date):
        return Exact(cell.isoformat()[:10])
    return str(cell)


def _sheet_xml(content: bytes, name: str) -> bytes:
    """The part of an xlsx file that holds a sheet; nothing for another kind of workbook."""
    if not content.startswith(b"PK"):
        return b""
    archive = zipfile.ZipFile(io.BytesIO(content))
    if "xl/workbook.xml" not in archive.namelist():
        return b""

    def elements(part: str, tag: str) -> list[dict[str, str]]:
        found = re.findall(rf"<{tag} [^>]*>", archive.read(part).decode(errors="replace"))
        return [{key: unescape(value) for key, value in re.findall(r'(\w+)="([^"]*)"', text)} for text in found]

    links = {sheet.get("name"): sheet.get("id") for sheet in elements("xl/workbook.xml", "sheet")}
    for link in elements("xl/_rels/workbook.xml.rels", "Relationship"):
        if link["Id"] == links.get(name):
            return archive.read("xl/" + link["Target"].removeprefix("/").removeprefix("xl/"))
    return b""


def _check_extent(xml: bytes, file: str) -> None:
    """Before calamine makes room for every cell up to a stray one in the far corner."""
    stated = _DIMENSION.search(xml, 0, 4096)
    if stated and _column_number(stated[1]) * int(stated[2]) <= limits.SHEET_CELLS:
        return
    if cells := _FILLED_CELL.findall(xml):
        columns = max(map(_column_number, {letters for letters, _ in cells}))
        limits.check_cells(max(int(row) for _, row in cells), columns, file)


def _column_number(letters: bytes) -> int:
    return reduce(lambda number, letter: 26 * number + letter - ord("A") + 1, letters, 0)
