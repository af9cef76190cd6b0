"""How much the readers take. Each limit is far above real use, and stops a wrong file early."""

from seasadj.errors import DataError

FILE_BYTES = 200_000_000  # as stored, and again as unpacked
SHEET_CELLS = 30_000_000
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


def check_series(count: int, place: str) -> None:
    if count > SERIES_PER_FILE:
        raise DataError(f"The file has more than the limit of {SERIES_PER_FILE:,} series", _CURE, place=place)


def check_observations(count: int, place: str) -> None:
    if count > OBSERVATIONS:
        cause = f"{count:,} observations are more than the limit of {OBSERVATIONS:,} for one series"
        raise DataError(cause, "Check that the file holds one monthly or quarterly series", place=place)
