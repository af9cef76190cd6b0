# cython: wraparound=True, boundscheck=True
"""This module holds a series. It is compiled, since every refit makes and cuts many."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

import cython
import numpy as np
from numpy.typing import NDArray

from seasadj.timeseries.periods_kernel import Period, Span
from seasadj.timeseries.units import TimeUnit

Floats: TypeAlias = NDArray[np.float64]
Name: TypeAlias = str  # Cython would refuse a subclass for a field that is declared as str


@cython.final
@cython.cclass
@dataclass(frozen=True, eq=False)
class Series:
    """A Series holds values at consecutive periods. A gap is NaN. The values are shared, so never write to them."""

    start: Period
    values: Floats
    name: Name = ""

    @property
    def unit(self) -> TimeUnit:
        return self.start.unit

    @property
    def frequency(self) -> int:
        """Return the number of periods in a calendar year."""
        return self.start.frequency

    @property
    def end(self) -> Period:
        return self.start + (len(self.values) - 1)

    @property
    def span(self) -> Span:
        return Span(self.start, self.end)

    @property
    def has_gaps(self) -> bool:
        return bool(np.isnan(self.values).any())

    def __len__(self) -> int:
        return len(self.values)

    def cut(self, span: Span) -> Series:
        """Return the part over `span`, which must lie inside."""
        return Series(span.start, self.values[self.span.rows(span)], self.name)

    def over(self, span: Span, outside: float = np.nan) -> Floats:
        """Return the values at the dates of `span`, and `outside` where the series does not reach."""
        values = np.full(len(span), outside)
        shared = span.overlap(self.span)
        if len(shared):
            values[span.rows(shared)] = self.values[self.span.rows(shared)]
        return values

    def with_values(self, values: Floats) -> Series:
        return Series(self.start, values, self.name)
