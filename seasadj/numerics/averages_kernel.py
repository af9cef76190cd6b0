"""This module applies a symmetric moving average, with asymmetric weights at both ends of the series."""

from collections.abc import Sequence

import cython
import numpy as np
from cython.cimports.seasadj.numerics.native import Vector

from seasadj.timeseries import Floats


class MovingAverage:
    """A MovingAverage smooths the array that it is called with.

    Row j of `rows` has the weights for the value that has j others before it, and starts at the first value.
    The last row has the symmetric weights. The end of the series mirrors its start. With fewer than
    `fewest_values` values, their mean stands in for the average.
    """

    def __init__(self, rows: Sequence[Floats], fewest_values: cython.Py_ssize_t = 0) -> None:
        weights = np.zeros((len(rows), 2 * len(rows) - 1))
        for target, row in zip(weights, rows, strict=True):
            target[: len(row)] = row
        self.weights, self.half_length, self.fewest_values = weights, len(rows) - 1, fewest_values

    def __call__(self, values: Floats) -> Floats:
        smoothed = np.empty(len(values))
        source: Vector = np.array(values, dtype=np.float64)
        target: Vector = smoothed
        smooth(cython.address(source[0]), source.shape[0], 1, self, cython.address(target[0]))
        return smoothed


def smooth(
    values: cython.p_double,
    count: cython.Py_ssize_t,
    step: cython.Py_ssize_t,
    average: MovingAverage,
    out: cython.p_double,
) -> cython.void:
    """Write into `out` the average of `count` values that lie `step` apart.

    The result is their plain mean where `average` is None, and where its window passes both ends.
    """
    if average is None or count < average.fewest_values or count <= 2 * average.half_length:
        total: cython.double = 0.0
        for t in range(count):
            total += values[t * step]
        for t in range(count):
            out[t * step] = total / count
        if average is None or count < average.fewest_values:
            return
    half = average.half_length
    last = (count - 1) * step
    for t in range(min(half, count - half)):
        early: cython.double = 0.0
        late: cython.double = 0.0
        for k in range(t + half + 1):
            early += average.weights[t, k] * values[k * step]
            late += average.weights[t, k] * values[last - k * step]
        out[t * step] = early
        out[last - t * step] = late
    weight = average.weights[half, half]
    for t in range(half, count - half):
        out[t * step] = weight * values[t * step]
    for k in range(1, half + 1):
        weight = average.weights[half, half + k]
        for t in range(half, count - half):
            out[t * step] += weight * (values[(t - k) * step] + values[(t + k) * step])
