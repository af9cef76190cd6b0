"""This module surveys an OpenDocument spreadsheet, in which one cell or row may stand for many equal ones."""

import datetime
import re
from collections.abc import Mapping

from seasadj.readers import limits
from seasadj.readers.cells.dates import EXCEL_EPOCH
from seasadj.readers.markup import XmlReader
from seasadj.readers.workbooks.survey import NO_VALUE, Survey, check_together

_CELLS = ("table-cell", "covered-table-cell")
_VALUES = ("office:value", "office:date-value", "office:time-value", "office:string-value", "office:boolean-value")
_ERROR = re.compile(r"#[^\s#]+|\w+: ?5[0-9]{2}")  # #DIV/0! and Err:502, in any language


class OdsSurveyor(XmlReader):
    """An OdsSurveyor checks every sheet at once, since calamine reads them all when it opens the file."""

    def __init__(self, parts: Mapping[str, bytes], file: str) -> None:
        super().__init__(file)
        self.serial_offset = 0
        self._surveys: list[tuple[str, Survey]] = []
        self._row = self._rows = self._column = self._begin = self._spaces = 0
        self._copies = 0
        self._cell: dict[str, str] = {}
        self._shown: str | None = None
        self.parse(parts["content.xml"])
        check_together(self._surveys, file)

    def survey(self, name: str, number: int) -> Survey:
        return dict(self._surveys)[name]

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if name in _CELLS:
            self._cell, self._shown = attributes, None
            self._begin, self._spaces = self.offset, 0
        elif name == "table-row":
            self._rows, self._column = _count(attributes, "table:number-rows-repeated"), 0
        elif name == "table":
            self._surveys.append((attributes.get("table:name", ""), Survey()))
            self._row = 0
        elif name == "s":  # a run of spaces
            self._spaces += _count(attributes, "text:c")
        elif name == "null-date":
            day = datetime.date.fromisoformat(attributes.get("table:date-value", str(EXCEL_EPOCH))[:10])
            self.serial_offset = (day - EXCEL_EPOCH).days

    def end(self, name: str, text: str) -> None:
        if name == "p" and self.path[-1] in _CELLS:
            self._shown = text
        elif name == "table-row":
            self._row += self._rows
        elif name in _CELLS:
            columns = _count(self._cell, "table:number-columns-repeated")
            self._add_cells(range(self._row, self._row + self._rows), range(self._column, self._column + columns))
            self._column += columns

    def _add_cells(self, rows: range, columns: range) -> None:
        cell, shown = self._cell, self._shown
        has_value = "office:value-type" in cell or any(name in cell for name in _VALUES)
        has_formula = "table:formula" in cell
        if not has_value and not has_formula:
            return
        name, survey = self._surveys[-1]
        count = len(rows) * len(columns)
        letters = max(self.offset - self._begin, sum(map(len, cell.values()))) + self._spaces
        survey.add((rows[-1], columns[-1]), letters, count)
        self._copies += count - 1
        limits.check_copies(self._copies, f"{self.file}[{name}]")
        is_error = "error" in (cell.get("calcext:value-type"), cell.get("office:value-type"))
        if is_error or (has_formula and _ERROR.fullmatch(shown or "")):
            text = shown or "#ERROR!"
        elif has_formula and shown is None and not any(name in cell for name in _VALUES):
            text = NO_VALUE
        else:
            return
        survey.broken.update(((row, column), text) for row in rows for column in columns)


def _count(attributes: dict[str, str], name: str) -> int:
    return max(int(attributes.get(name, 1)), 1)
