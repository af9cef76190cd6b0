"""This module limits how much the readers take. Each limit is far above real use, and stops a wrong file early."""

import math
from collections.abc import Sequence

from seasadj.errors import DataError
from seasadj.timeseries import TimeUnit

FILE_BYTES = 200_000_000  # as stored, and again as unpacked
SHEET_CELLS = 30_000_000
SPARSE_SHEET_CELLS = 2_000_000  # where fewer than one in a hundred is filled
COPIED_CELLS = 1_000_000  # that an ods file or the free format gives as repeats of a filled one
NESTING = 64  # of XML elements
TREE_TAGS = 5_000_000  # of an XML file that is held whole
DIMENSIONS = 32
CONCEPTS = 500  # the dimensions and attributes of one SDMX observation
ARCHIVE_MEMBERS = 10_000
SERIES_PER_FILE = 100_000
OBSERVATIONS = 12_000  # a thousand years of months
YEARS_OF_DAYS = 100  # of weeks or days

_CURE = "Keep only the series that you need, or split the file"
_ONE_SERIES = "Check that the file holds one monthly or quarterly series"


def _check(count: int, limit: int, cause: str, place: str, cure: str = _CURE) -> None:
    """Refuse a count above the limit. The words that state the limit take the place of `{}` in the cause."""
    if count > limit:
        raise DataError(cause.format(f"more than the limit of {limit:,}"), cure, place=place)


def check_bytes(count: int, place: str) -> None:
    """Refuse a file that is too large, as stored or as unpacked."""
    if count > FILE_BYTES:
        raise DataError(f"The file holds more than the limit of {FILE_BYTES // 10**6} MB", _CURE, place=place)


def check_cells(rows: int, columns: int, place: str) -> None:
    """Refuse a table of too many cells."""
    _check(rows * columns, SHEET_CELLS, f"{rows:,} rows by {columns:,} columns are {{}} cells", place)


def check_cube(sizes: Sequence[int], place: str) -> None:
    """Refuse a table of too many dimensions, or whose dimensions make too many cells."""
    _check(len(sizes), DIMENSIONS, "The table has {} dimensions", place)
    _check(math.prod(sizes), SHEET_CELLS, f"Dimensions of {' by '.join(map(str, sizes))} make {{}} cells", place)


def check_items(count: int, place: str) -> None:
    """Refuse too many tags of XML or values of JSON. They are counted before they are parsed."""
    _check(count, SHEET_CELLS, "The document has {} items", place)


def check_tree(count: int, place: str) -> None:
    """Refuse too many tags in an XML file that is to be held whole."""
    _check(count, TREE_TAGS, "The document has {} tags", place)


def check_copies(count: int, place: str) -> None:
    """Refuse an ods file that repeats its filled cells too often."""
    cure = "Delete the rows and columns that were filled beyond the table"
    _check(count, COPIED_CELLS, "Filled cells are repeated {} times", place, cure)


def check_repeats(count: int, place: str) -> None:
    """Refuse a text in the free format that repeats its values too often."""
    _check(count, COPIED_CELLS, "Counts such as 3*0 repeat values {} times", place, _ONE_SERIES)


def check_concepts(count: int, place: str) -> None:
    """Refuse an SDMX observation of too many dimensions and attributes."""
    _check(count, CONCEPTS, "An observation has {} dimensions and attributes", place, "Check that it is a data message")


def check_members(count: int, place: str) -> None:
    """Refuse an archive of too many files."""
    _check(count, ARCHIVE_MEMBERS, "The archive holds {} files", place)


def too_deep(place: str) -> DataError:
    """Return the error for a document that is nested too deep."""
    cause = f"The document is nested deeper than the limit of {NESTING} levels"
    return DataError(cause, "Check that it is a data file", place=place)


def check_series(count: int, place: str) -> None:
    """Refuse a file of too many series."""
    _check(count, SERIES_PER_FILE, "The file has {} series", place)


def most_observations(unit: TimeUnit) -> int:
    """Return the length of the longest series of this unit."""
    return OBSERVATIONS if unit.is_part_of_year else math.ceil(YEARS_OF_DAYS * unit.seasonal_periods[-1])


def check_observations(count: int, unit: TimeUnit, place: str) -> None:
    """Refuse a series that is too long."""
    cause = f"{count:,} observations are {{}} for one series"
    if unit.is_part_of_year:
        _check(count, OBSERVATIONS, cause, place, _ONE_SERIES)
    else:
        cure = f"Check the first and the last date, or keep the last {YEARS_OF_DAYS} years"
        _check(count, most_observations(unit), cause, place, cure)
