"""This module surveys an xlsx or xlsm workbook."""

import posixpath
import re
from collections import defaultdict
from collections.abc import Mapping
from functools import lru_cache, reduce

from seasadj.readers import limits
from seasadj.readers.markup import XmlReader
from seasadj.readers.workbooks.survey import DAYS_TO_1904, NO_VALUE, Cell, Survey

_TRUE = ("1", "true")
_REFERENCE = re.compile(r"\$?([A-Za-z]{1,9})\$?([0-9]{1,12})")
_PLAIN_CELL = re.compile(rb'<c r="([A-Z]{1,3})([0-9]{1,7})"')
# An error, a formula without a value other than 0, or a spelling that _PLAIN_CELL would miss.
_UNUSUAL = (rb"""t=["']e["']""", rb"</f>(?!<v>(?!0?<))", rb"<f[^<>]*/>(?!<v>(?!0?<))", rb":c[\s>]", rb'<c(?! r=")[\s>]')


class XlsxSurveyor:
    """An XlsxSurveyor surveys each sheet when it is asked for."""

    def __init__(self, parts: Mapping[str, bytes], file: str) -> None:
        self._parts, self._file = parts, file
        book = elements(parts["xl/workbook.xml"], file)
        targets = linked_parts(parts["xl/_rels/workbook.xml.rels"], file)
        self._sheets = {sheet["name"]: targets[sheet["id"]] for sheet in book["sheet"] if sheet.get("id") in targets}
        self.serial_offset = DAYS_TO_1904 * any(given.get("date1904") in _TRUE for given in book["workbookPr"])
        self._awaits_calculation = any(given.get("fullCalcOnLoad") in _TRUE for given in book["calcPr"])
        self._lengths = list(map(len, re.split(rb"<(?:\w{1,20}:)?si\b", parts.get("xl/sharedstrings.xml", b""))[1:]))

    def survey(self, name: str, number: int) -> Survey:
        xml = self._parts[self._sheets[name]]
        if self._is_plain(xml):
            return Survey()
        sheet = _SheetReader(f"{self._file}[{name}]", self._lengths)
        sheet.parse(xml)
        # A program that doesn't calculate may store 0 for every formula, and ask Excel to work them out.
        if self._awaits_calculation and not sheet.has_results:
            sheet.survey.broken |= dict.fromkeys(sheet.zero_results, NO_VALUE)
        return sheet.survey

    def _is_plain(self, xml: bytes) -> bool:
        """Tell whether a quick look shows a small sheet without broken cells, as most are."""
        if any(re.search(pattern, xml) for pattern in _UNUSUAL):
            return False
        cells = _PLAIN_CELL.findall(xml)
        rows = max(map(int, {row for _, row in cells}), default=0)
        columns = max((_column_number(letters.decode()) for letters in {letters for letters, _ in cells}), default=0)
        return (
            len(cells) == xml.count(b"<c ")
            and rows * columns <= limits.SPARSE_SHEET_CELLS
            and len(cells) * max(self._lengths, default=0) <= limits.FILE_BYTES
        )


def elements(xml: bytes, file: str) -> defaultdict[str, list[dict[str, str]]]:
    """Return the attributes of a small part's elements, by the elements' names."""
    by_name = defaultdict(list)

    class Reader(XmlReader):
        def start(self, name: str, attributes: dict[str, str]) -> None:
            by_name[name].append({key.rpartition(":")[2]: value for key, value in attributes.items()})

    Reader(file).parse(xml)
    return by_name


def linked_parts(xml: bytes, file: str) -> dict[str, str]:
    """Return the name of each part that the workbook links to, by the link's id."""
    targets = {link["Id"]: link["Target"].lower() for link in elements(xml, file)["Relationship"]}
    return {key: posixpath.normpath("xl/" + to.lstrip("/").removeprefix("xl/")) for key, to in targets.items()}


class _SheetReader(XmlReader):
    """A SheetReader goes through the XML of one sheet, and surveys its cells."""

    def __init__(self, file: str, lengths: list[int]) -> None:
        super().__init__(file)
        self.survey = Survey()
        self.zero_results: list[Cell] = []
        self.has_results = False  # other than zero
        self._lengths = lengths
        self._row = self._column = -1
        self._type = ""
        self._children: dict[str, str] = {}

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if name == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
        elif name == "c":
            if reference := _REFERENCE.fullmatch(attributes.get("r", "")):
                self._row, self._column = int(reference[2]) - 1, _column_number(reference[1].upper()) - 1
            else:
                self._column += 1
            self._type, self._children = attributes.get("t", "n"), {}

    def end(self, name: str, text: str) -> None:
        if name != "c":
            self._children[name] = text
        elif self._children:
            self._add_cell((self._row, self._column), self._children.get("v"))

    def _add_cell(self, cell: Cell, value: str | None) -> None:
        self.survey.add(cell, self._lengths[int(value)] if self._type == "s" and value else 0)
        if self._type == "e":
            self.survey.broken[cell] = value or "#ERROR!"
        elif "f" in self._children and "is" not in self._children:
            if value is None or (not value and self._type != "str"):
                self.survey.broken[cell] = NO_VALUE
            elif value == "0":
                self.zero_results.append(cell)
            else:
                self.has_results = True


@lru_cache(maxsize=1024)
def _column_number(letters: str) -> int:
    return reduce(lambda number, letter: 26 * number + ord(letter) - ord("A") + 1, letters, 0)
