"""How much the readers take. Each limit is far above real use, and stops a wrong file early."""

import math
from collections.abc import Sequence

from seasadj.errors import DataError

FILE_BYTES = 200_000_000  # as stored, and again as unpacked
SHEET_CELLS = 30_000_000
SPARSE_SHEET_CELLS = 2_000_000  # where fewer than one in a hundred is filled
COPIED_CELLS = 1_000_000  # that an ods file or the free format gives as repeats of a filled one
NESTING = 64  # of XML elements
DIMENSIONS = 32
CONCEPTS = 500  # the dimensions and attributes of one SDMX observation
ARCHIVE_MEMBERS = 10_000
SERIES_PER_FILE = 100_000
OBSERVATIONS = 12_000  # a thousand years of months

_CURE = "Keep only the series that you need, or split the file"


def check_bytes(count: int, place: str) -> None:
    if count > FILE_BYTES:
        raise DataError(f"The file holds more than the limit of {FILE_BYTES // 10**6} MB", _CURE, place=place)


def check_cells(rows: int, columns: int, place: str) -> None:
    if rows * columns > SHEET_CELLS:
        cause = f"{rows:,} rows by {columns:,} columns are more than the limit of {SHEET_CELLS:,} cells"
        raise DataError(cause, _CURE, place=place)


def check_cube(sizes: Sequence[int], place: str) -> None:
    if len(sizes) > DIMENSIONS:
        raise DataError(f"The table has more than the limit of {DIMENSIONS} dimensions", _CURE, place=place)
    if math.prod(sizes) > SHEET_CELLS:
        cause = f"Dimensions of {' by '.join(map(str, sizes))} make more than the limit of {SHEET_CELLS:,} cells"
        raise DataError(cause, _CURE, place=place)


def check_items(count: int, place: str) -> None:
    """For the tags of XML and the values of JSON, which are counted before they are parsed."""
    if count > SHEET_CELLS:
        raise DataError(f"The document has more than the limit of {SHEET_CELLS:,} items", _CURE, place=place)


def check_copies(count: int, place: str) -> None:
    if count > COPIED_CELLS:
        cause = f"Filled cells are repeated more than the limit of {COPIED_CELLS:,} times"
        raise DataError(cause, "Delete the rows and columns that were filled beyond the table", place=place)


def check_members(count: int, place: str) -> None:
    if count > ARCHIVE_MEMBERS:
        raise DataError(f"The archive holds more than the limit of {ARCHIVE_MEMBERS:,} files", _CURE, place=place)


def too_deep(place: str) -> DataError:
    cause = f"The document is nested deeper than the limit of {NESTING} levels"
    return DataError(cause, "Check that it is a data file", place=place)


def check_series(count: int, place: str) -> None:
    if count > SERIES_PER_FILE:
        raise DataError(f"The file has more than the limit of {SERIES_PER_FILE:,} series", _CURE, place=place)


def check_observations(count: int, place: str) -> None:
    if count > OBSERVATIONS:
        cause = f"{count:,} observations are more than the limit of {OBSERVATIONS:,} for one series"
        raise DataError(cause, "Check that the file holds one monthly or quarterly series", place=place)
