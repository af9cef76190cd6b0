"""This module reads files of several parts: a workbook's sheets, an archive's members, a bundle's datasets."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from seasadj.errors import DataError
from seasadj.readers import limits
from seasadj.readers.table import Column, listing


def chosen(names: Sequence[str], wanted: str | None, file: str) -> Sequence[str]:
    """Return the parts that series.sheet selects, by name or by number."""
    if wanted is None:
        return names
    if wanted in names:
        return [wanted]
    if alike := [name for name in names if name.strip().casefold() == wanted.strip().casefold()]:
        return alike
    if wanted in map(str, range(1, len(names) + 1)):
        return [names[int(wanted) - 1]]
    cure = f"It has {listing(names)}" if any(names) else "Leave the option out"
    raise DataError(f"{file} has no sheet {wanted!r}", cure, option="series.sheet")


def read_parts(names: Sequence[str], read: Callable[[str], list[Column]], file: str) -> list[Column]:
    """Return the series of each part, with its name. A part that can't be read spoils no other."""
    columns: list[Column] = []
    for name in names:
        try:
            of_part = read(name)
        except DataError as error:
            of_part = [Column((), error)]
        columns += [replace(column, sheet=name) for column in of_part]
        limits.check_series(len(columns), file)
    faults = [column.content for column in columns if isinstance(column.content, DataError) and not column.labels]
    if faults and len(faults) == len(columns):
        raise faults[0]
    return columns
