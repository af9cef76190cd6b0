"""This module reads numbers in cells, with their separators and their marks for provisional or missing values."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from seasadj.errors import DataError
from seasadj.readers.reading import Reading
from seasadj.timeseries import Floats


class Exact(str):
    """An Exact is a number that a workbook stores as one, so that no convention of writing applies to it."""

    __slots__ = ()


_MISSING = re.compile(
    r"[-.:*/_?·•‐‑‒–—―−ー×†‡]+(?: ?\(?[a-z]{1,3}\)?)?"  # Eurostat adds flags to its colon
    r"|n[./]? ?[acd]\.?|nan|null|none|missing|n\.?p\.?|n\.y\.a\.|#n/[adv]|#nv|s/[do]|[(\[][a-z. ]{1,4}[)\]]"
)
# One of these could be a slip of the hand; several are an agency's mark for a suppressed figure.
_SUPPRESSED = frozenset("xXFScC")
_MARKED = re.compile(
    r"(?P<before>\(?[pPrReE*]\)? ?)?(?P<sign>[-+△▲] ?)?(?P<currency>[$€£¥] ?)?"
    r"(?P<digits>[0-9](?:[0-9.,' ]*[0-9])?\.?|[.,][0-9]+)(?P<exponent>[eE][-+]?[0-9]{1,3})?(?: ?[%$€£¥円])?"
    r"(?P<after> ?[(\[]\w{1,3}[)\]]| ?[*†‡]+| ?[pPrReE]| [bcdefimnprsuvz]{1,3}| [A-DF]|\^\w{1,2})?"
)
_SUPERSCRIPTS = re.compile(r"[¹²³⁰-⁾ᵃ-ᵛʰ-ʸᴬ-ᵂ]+")
_DIGITS = {
    point: re.compile(
        rf"(?:[0-9]*|[1-9][0-9]{{0,2}}(?P<g>[{other}' ])(?:[0-9]{{2,3}}(?P=g))*[0-9]{{3}})"
        rf"(?:[{point}][0-9]*)?"
    )
    for point, other in (".,", ",.")
}
_NOT_PLAIN = re.compile(r"[^-+0-9.eE]")
# What only a decimal mark can be: not followed by three digits, or after a zero, four digits or a
# thousands separator. Twice the other mark in one number says the same.
_EVIDENCE = {
    name: re.compile(
        rf"[{point}](?:[0-9]{{1,2}}|[0-9]{{4,}})(?![0-9.,])|(?<![0-9.,])0?[{point}][0-9]|[0-9]{{4}}[{point}][0-9]"
        rf"|[0-9][{other}' ][0-9]{{3}}[{point}][0-9]|[0-9][{other}][0-9]{{2,3}}[{other}][0-9]{{3}}"
    )
    for name, point, other in (("point", ".", ","), ("comma", ",", "."))
}


class Numbers(NamedTuple):
    """Numbers hold the values of a run of cells, with NaN for those that have none."""

    values: Floats
    marked: list[int]  # the positions of values that carry a mark, such as p for provisional
    spoilt: list[int]  # and of cells that are neither a number nor a mark for a missing one


class Notation(NamedTuple):
    """A Notation says how one table writes its numbers."""

    point: str = "."
    missing_marks: frozenset[str] = frozenset()
    zero_marks: tuple[str, ...] = ()

    def read(self, cells: Sequence[str]) -> Numbers:
        """Return the values of the cells."""
        if self.zero_marks:
            cells = ["0" if cell in self.zero_marks else cell for cell in cells]
        if self.point == "." and self.missing_marks.isdisjoint(cells):
            values = plain_values(cells)
            if values is not None:
                return Numbers(values, [], [])
        numbers = Numbers(np.full(len(cells), np.nan), [], [])
        for position, cell in enumerate(cells):
            if not cell or cell in self.missing_marks or is_missing_mark(cell):
                continue
            if (number := _number(cell, "." if isinstance(cell, Exact) else self.point)) is None:
                numbers.spoilt.append(position)
            else:
                numbers.values[position] = number[0]
                if number[1]:
                    numbers.marked.append(position)
        return numbers


def plain_values(cells: Sequence[str]) -> Floats | None:
    """Return the values if each cell is blank or as a program writes a number, and otherwise None."""
    if _NOT_PLAIN.search("".join(cells)):
        return None
    try:
        values = np.array([float(cell) if cell else np.nan for cell in cells])
    except ValueError:
        return None
    return None if np.isinf(values).any() else values


@lru_cache(maxsize=4096)
def is_missing_mark(cell: str) -> bool:
    """Tell whether a cell is one of the usual marks for a missing value, such as NA or a colon."""
    return bool(_MISSING.fullmatch(unicodedata.normalize("NFKC", cell).casefold()))


def is_number(cell: str) -> bool:
    """Tell whether a cell is a number, with either a decimal point or a decimal comma."""
    return _number(cell, ".") is not None or _number(cell, ",") is not None


def is_blank_or_mark(cell: str) -> bool:
    """Tell whether a cell is blank, or marks a missing or suppressed value."""
    return not cell or cell in _SUPPRESSED or is_missing_mark(cell)


@lru_cache(maxsize=16_384)
def _number(cell: str, point: str) -> tuple[float, bool] | None:
    """Return a cell's value and whether a mark came with it, or None if it is no number."""
    footnotes = 0
    if not cell.isascii():
        cell, footnotes = _SUPERSCRIPTS.subn("", cell)
        cell = re.sub("[−–‐]", "-", unicodedata.normalize("NFKC", cell)).replace("’", "'").strip()
    cell = cell.removeprefix("'")  # what a spreadsheet puts before text
    if cell.startswith("(") and cell.endswith(")") and not cell[1].isalpha():
        return None  # an accountant's minus, an unreliable figure or a footnote: there is no telling
    match = _MARKED.fullmatch(cell)
    if not match or not _DIGITS[point].fullmatch(match["digits"]):
        return None
    digits = re.sub(f"[^0-9{point}]", "", match["digits"]).replace(",", ".")
    value = float(digits + (match["exponent"] or ""))
    if not np.isfinite(value):
        return None
    negative = (match["sign"] or "+")[0] != "+"  # Japanese tables write minus as a triangle
    return -value if negative else value, bool(footnotes or match["before"] or match["after"])


def find_notation(
    columns: Sequence[Sequence[str]], delimiter: str, reading: Reading, place: Callable[[int, int], str]
) -> Notation:
    """Find how the columns write their numbers. It is an error if 1.234 could be either of two numbers.

    `place` takes the position of a column and that of a cell.
    """
    letters = Counter(cell for cells in columns if not _SUPPRESSED.isdisjoint(cells) for cell in cells)
    missing = frozenset(reading.missingmarks) | {letter for letter in _SUPPRESSED if letters[letter] > 1}
    written = [["" if isinstance(cell, Exact) else cell for cell in cells] for cells in columns]
    decimal = reading.decimal or _evident_decimal("\n".join(map("\n".join, written)))
    if decimal is None:
        for column, cells in enumerate(written):
            if (position := _ambiguous(cells, delimiter)) is not None:
                cause = f"{cells[position]!r} could have a decimal mark or a thousands separator"
                raise DataError(cause, "Set series.decimal to point or comma", place=place(column, position))
    return Notation("," if decimal == "comma" else ".", missing, reading.zeromarks)


def _evident_decimal(text: str) -> str | None:
    """Return the decimal mark that the numbers of a text show, if they show one."""
    evident = [name for name, pattern in _EVIDENCE.items() if pattern.search(text)]
    if len(evident) > 1:
        return max(evident, key=lambda name: len(_EVIDENCE[name].findall(text)))
    return evident[0] if evident else None


def _ambiguous(cells: Sequence[str], delimiter: str) -> int | None:
    """Find a cell that may not be what it is in English, where every point and comma has three digits after it."""
    pointed = [k for k, cell in enumerate(cells) if "." in cell and is_number(cell)]
    grouped = [k for k, cell in enumerate(cells) if "," in cell and is_number(cell)]
    integers = [int(cell) for cell in cells if len(cell) <= 3 and cell.isascii() and cell.isdigit()]
    if grouped:
        # 987 beside 1,023 shows thousands; 98 beside 99,125 shows nothing.
        leading = min(int(re.sub(r"\D", "", cells[k].partition(",")[0])) for k in grouped)
        continues = bool(integers) and max(integers) > 10 * leading
        if not continues and (delimiter != "," or integers):
            return grouped[0]
    if pointed:
        leading = min(int(re.sub(r"\D", "", cells[k].partition(".")[0])) for k in pointed)
        if delimiter == ";" or (integers and max(integers) >= 100 and max(integers) > 50 * leading):
            return pointed[0]
    return None
