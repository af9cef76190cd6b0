"""This module keeps the estimates of one quantity through its vintages, and sums up their revisions."""

from collections.abc import Sequence

import numpy as np

from seasadj.timeseries import Floats, Period, Span
from seasadj.timeseries.units import months_of


class Estimates:
    """An Estimates holds for each date the first estimate, the latest, and those made some `lags` later, or NaN."""

    def __init__(self, dates: Span, lags: Sequence[int] = ()) -> None:
        self.dates = dates
        self.first, self.latest = np.full((2, len(dates)), np.nan)
        self.later = {lag: np.full(len(dates), np.nan) for lag in lags}

    def note_first(self, start: Period, values: Floats) -> None:
        """Record first estimates, which run from `start`."""
        self._put(self.first, start, values)

    def note_last_as_first(self, start: Period, values: Floats) -> None:
        """Record the last of these values, which run from `start`, as a first estimate."""
        row = start.ordinal + len(values) - 1 - self.dates.start.ordinal
        if 0 <= row < len(self.first):
            self.first[row] = values[-1]

    def note_vintage(self, start: Period, values: Floats) -> None:
        """Record a vintage. They come in order, so the last one to hold a date gives its latest estimate."""
        self._put(self.latest, start, values)
        for lag, estimates in self.later.items():
            self._put(estimates, start + (len(values) - 1 - lag), values[-1 - lag :][: lag < len(values)])

    def _put(self, target: Floats, start: Period, values: Floats) -> None:
        offset = start.ordinal - self.dates.start.ordinal
        low, high = max(offset, 0), min(offset + len(values), len(target))
        if low < high:
            target[low:high] = values[low - offset : high - offset]


def revisions(earlier: Floats, later: Floats, in_per_cent: bool) -> Floats:
    """Return later − earlier, as it is or in per cent of the earlier estimate."""
    return 100 * (later - earlier) / earlier if in_per_cent else later - earlier


def mean_size(values: Floats) -> float | None:
    """Return the mean absolute value of the known values, if there are any."""
    known = values[values == values]
    return float(np.abs(known).sum() / len(known)) if len(known) else None


def by_year_and_period(values: Floats, dates: Span) -> tuple[dict[int, float], list[float | None]]:
    """Return the mean absolute values by calendar year, and by month or quarter. Weeks and days go by month."""
    frequency, ordinals = dates.unit.per_year, dates.ordinals()
    if not dates.unit.is_part_of_year:
        frequency, ordinals = 12, months_of(dates.unit.days(ordinals))
    years: dict[int, list[float]] = {}
    periods: list[list[float]] = [[] for _ in range(frequency)]
    for ordinal, size in zip(ordinals.tolist(), np.abs(values).tolist(), strict=True):
        if size == size:
            years.setdefault(ordinal // frequency, []).append(size)
            periods[ordinal % frequency].append(size)
    by_year = {year: sum(sizes) / len(sizes) for year, sizes in years.items()}
    return by_year, [sum(sizes) / len(sizes) if sizes else None for sizes in periods]
