"""This package reads workbooks into sheets of text.

calamine reads the cells, once a survey has found them within the limits. The survey also finds the error cells and the
formulas without a value, which calamine gives as blanks or zeros; they become texts that are no number.
"""

import datetime
import io
from collections.abc import Iterator
from contextlib import contextmanager

from seasadj.errors import DataError
from seasadj.readers.archives import Archive, unreadable
from seasadj.readers.cells.numbers import Exact
from seasadj.readers.sheet import Sheet, padded
from seasadj.readers.workbooks.ods import OdsSurveyor
from seasadj.readers.workbooks.survey import Surveyor
from seasadj.readers.workbooks.xlsb import XlsbSurveyor
from seasadj.readers.workbooks.xlsx import XlsxSurveyor

_MAIN_PARTS = ("xl/workbook.xml", "xl/workbook.bin", "content.xml")


def is_workbook(archive: Archive) -> bool:
    """Tell whether a zip file is an xlsx, xlsb or ods workbook."""
    return any(part in archive.names for part in _MAIN_PARTS)


class Workbook:
    """A Workbook is an open xls, xlsx, xlsb or ods file."""

    def __init__(self, content: bytes, archive: Archive | None, file: str) -> None:
        """Open a workbook. `archive` is the same content as a zip, which every kind but xls is."""
        from python_calamine import CalamineWorkbook, SheetVisibleEnum

        self.file = file
        with _opening(file):
            self._surveyor = _surveyor(content, archive, file)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        self.names = self._book.sheet_names
        self.hidden = {sheet.name for sheet in self._book.sheets_metadata if sheet.visible != SheetVisibleEnum.Visible}

    def sheet(self, name: str) -> Sheet:
        """Return the cells of a sheet, with a text that is no number in each broken one."""
        with _opening(self.file):
            survey = self._surveyor.survey(name, self.names.index(name))
            survey.check(self.file, name)
            cells = self._book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        rows = [list(map(_text, row)) for row in cells]
        survey.mark_broken(rows)
        return Sheet(self.file, name, padded(rows, self.file), serial_offset=self._surveyor.serial_offset)


def _surveyor(content: bytes, archive: Archive | None, file: str) -> Surveyor:
    if archive is None:
        from seasadj.readers.workbooks.xls import XlsSurveyor

        return XlsSurveyor(content, file)
    parts = {name.replace("\\", "/").lower(): archive.read(name) for name in archive.names}
    if "xl/workbook.xml" in parts:
        return XlsxSurveyor(parts, file)
    return XlsbSurveyor(parts, file) if "xl/workbook.bin" in parts else OdsSurveyor(parts, file)


def _text(cell: object) -> str:
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, float):
        return Exact(repr(cell).removesuffix(".0"))
    if isinstance(cell, datetime.date):
        return Exact(cell.isoformat()[:10])
    return str(cell)


@contextmanager
def _opening(file: str) -> Iterator[None]:
    """Turn whatever a damaged workbook raises into a refusal."""
    try:
        yield
    except DataError:
        raise
    except BaseException as error:
        # A panic in calamine's Rust is no Exception, and its class can't be imported.
        if not isinstance(error, Exception) and type(error).__module__ != "pyo3_runtime":
            raise
        raise unreadable(error, file) from None
