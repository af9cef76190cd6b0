"""This module computes SIML's frequency coordinates. Time runs along the last axis, for many series at once."""

import numpy as np

from seasadj.timeseries import Floats

PADDED_YEARS = 2
_ANCHOR_ROUNDS = 3  # part of the method: the anchors are not iterated to convergence


def rotate(values: Floats) -> Floats:
    """Multiply by the orthogonal matrix of cos(2π (k + ½)(j + ½) / (2N + 1)), which is its own inverse."""
    count = values.shape[-1]
    length = 2 * count + 1
    turn = np.exp(-1j * np.pi / length * (np.arange(count) + 0.25))
    rotated: Floats = (np.fft.fft(values * turn, length)[..., :count] * turn).real * (2 / np.sqrt(length))
    return rotated


def pad(values: Floats, seasonal_period: int) -> Floats:
    """Repeat the nearest year at each end, shifted by the nearest change on the year."""
    first_change = values[..., seasonal_period, None] - values[..., :1]
    last_change = values[..., -1:] - values[..., -1 - seasonal_period, None]
    before = [values[..., :seasonal_period] - years * first_change for years in range(PADDED_YEARS, 0, -1)]
    after = [values[..., -seasonal_period:] + years * last_change for years in range(1, PADDED_YEARS + 1)]
    return np.concatenate([*before, values, *after], axis=-1)


def coordinates(values: Floats, anchor: Floats) -> Floats:
    """Return the rotated differences of the values. `anchor` is the level before the first value."""
    return rotate(np.diff(values, prepend=anchor))


def cumulate(kept: Floats) -> Floats:
    """Return the series that has these coordinates, from a level of zero."""
    return rotate(kept).cumsum(axis=-1)


def anchors(values: Floats, trend: int) -> tuple[Floats, Floats]:
    """Return the levels before and after the series. Each is where a low-pass filter ends that starts at the other."""
    weights = _rise_weights(values.shape[-1], trend)

    def end_of_run(series: Floats, anchor: Floats) -> Floats:
        end: Floats = anchor + (np.diff(series, prepend=anchor) * weights).sum(axis=-1, keepdims=True)
        return end

    backwards = values[..., ::-1]
    start = end_of_run(backwards, values[..., -1:])
    for _ in range(_ANCHOR_ROUNDS):
        end = end_of_run(values, start)
        start = end_of_run(backwards, end)
    return start, end


def anchor_weights(count: int, trend: int) -> tuple[Floats, Floats]:
    """Return the weight of each value in the two `anchors`."""
    rise = _rise_weights(count, trend)
    of_anchor, of_values = 1 - rise[0], -np.diff(rise, append=0.0)
    start = of_anchor * np.eye(1, count, count - 1)[0] + of_values[::-1]
    for _ in range(_ANCHOR_ROUNDS):
        end = of_anchor * start + of_values
        start = of_anchor * end + of_values[::-1]
    return start, end


def _rise_weights(count: int, trend: int) -> Floats:
    """Return the weight of each difference in the rise of the low-pass series from its anchor to its end."""
    return rotate(rotate(np.ones(count)) * (np.arange(count) < trend))
