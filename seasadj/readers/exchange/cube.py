"""This module finds the series in a table of several dimensions, as JSON-stat and PC-Axis hold it."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seasadj.errors import DataError
from seasadj.readers import limits
from seasadj.readers.exchange.dimensions import Dimension, find_time
from seasadj.readers.exchange.observations import columns, dated_rows, not_a_number, number
from seasadj.readers.reading import Reading
from seasadj.readers.table import Column
from seasadj.timeseries import Floats


class Cube(NamedTuple):
    """A Cube holds the cells that a file gives, at positions that are counted with the last dimension fastest."""

    dimensions: Sequence[Dimension]
    positions: NDArray[np.intp]
    cells: Sequence[str | float]


def cube_columns(cube: Cube, reading: Reading, file: str) -> list[Column]:
    """Return a series for each combination of the categories that are not time."""
    time, stamps = find_time(cube.dimensions, reading, file)
    dates = dated_rows(stamps, reading, file)
    others = [k for k in range(len(cube.dimensions)) if k not in time]
    sizes = [len(dimension.labels) for dimension in cube.dimensions]
    keys, rows = np.unique(_index(cube.positions, sizes, others), return_inverse=True)
    limits.check_series(len(keys), file)
    moments = _index(cube.positions, sizes, time)
    values, spoilt = _values(cube.cells, reading)
    table = np.full((len(keys), len(stamps)), np.nan)
    table[rows, moments] = values
    dated = {row for group in dates for row in group.rows}
    faults = {int(rows[cell]): cell for cell in reversed(spoilt) if moments[cell] in dated}

    def place(moment: int) -> str:
        return f"{file}[{' '.join(d.labels[k] for d, k in _categories(cube.dimensions, time, moment))}]"

    series: list[Column] = []
    for row, key in enumerate(keys.tolist()):
        labels = tuple(label for d, k in _categories(cube.dimensions, others, key) for label in _labels(d, k))
        if (cell := faults.get(row)) is not None:
            series.append(Column(labels, not_a_number(str(cube.cells[cell]), place(int(moments[cell])))))
        else:
            series += columns(labels, dates, table[row], reading.period, place)
    if not series:
        raise DataError("Every value of the table is missing", "Check the download", place=file)
    return series


def _index(positions: NDArray[np.intp], sizes: Sequence[int], chosen: Sequence[int]) -> NDArray[np.intp]:
    """Return each cell's position in the smaller cube of the chosen dimensions."""
    index = np.zeros_like(positions)
    for k in chosen:
        index = index * sizes[k] + positions // math.prod(sizes[k + 1 :]) % sizes[k]
    return index


def _categories(dimensions: Sequence[Dimension], chosen: Sequence[int], index: int) -> list[tuple[Dimension, int]]:
    """Return the category of each chosen dimension, at a position in their smaller cube."""
    categories = np.unravel_index(index, [len(dimensions[k].labels) for k in chosen])
    return [(dimensions[k], int(category)) for k, category in zip(chosen, categories, strict=True)]


def _labels(dimension: Dimension, category: int) -> list[str]:
    """Return the category's text, and its code unless that only counts the categories."""
    label = " ".join(dimension.labels[category].split())
    code = dimension.codes[category].strip() if dimension.codes else ""
    if not label:
        return [code] if code else []
    return [label] if code == label or re.fullmatch("[0-9]{0,2}", code) else [label, code]


def _values(cells: Sequence[str | float], reading: Reading) -> tuple[Floats, list[int]]:
    """Return the numbers, and the positions of the cells that are none."""
    known = {text: number(text.strip(), reading) for text in set(cells) if isinstance(text, str)}
    values = [known.get(cell, cell) if isinstance(cell, str) else cell for cell in cells]
    spoilt = [position for position, value in enumerate(values) if value is None] if None in known.values() else []
    return np.array(values, dtype=float), spoilt
