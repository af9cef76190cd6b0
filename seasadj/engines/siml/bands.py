"""This module assigns SIML's frequency coordinates to the components."""

import math

import numpy as np
from numpy.typing import NDArray

from seasadj.engines.siml.transform import PADDED_YEARS, anchors, coordinates, cumulate, pad
from seasadj.errors import EstimationError, SpecError
from seasadj.spec.blocks.siml import SimlSpec
from seasadj.timeseries import Floats

_FEWEST_TREND = 3
_FEWEST_YEARS = 3


class Bands:
    """Bands say which coordinates of a series of `count` values, once padded, are the trend's and the seasonal's."""

    def __init__(self, options: SimlSpec, count: int, seasonal_period: int) -> None:
        if count < _FEWEST_YEARS * seasonal_period:
            cause = f"{count} observations are too few for SIML: it needs {_FEWEST_YEARS} years"
            raise EstimationError(cause, "Use a longer span", option="siml")
        self.count, self.seasonal_period, self.backward = count, seasonal_period, options.direction == "backward"
        self.trend_size = count // max(6, seasonal_period) + 1 if options.trend is None else options.trend
        if self.trend_size < _FEWEST_TREND:
            self.trend_size = max(_FEWEST_TREND, count // 10)
        self.half_width = _default_half_width(count, seasonal_period) if options.sorder is None else options.sorder
        self.padding = PADDED_YEARS * seasonal_period if self.half_width else 0
        self.length = count + 2 * self.padding
        if self.trend_size > self.length:
            cause = f"The trend is to have {self.trend_size} coordinates, and the series has {self.length}"
            raise SpecError(cause, "Give fewer", option="siml.trend")
        self.numbers = np.arange(1, self.length + 1)
        self.seasonal = self._seasonal(options.topband == "wide")
        self.trend = (self.numbers <= self.trend_size) & ~self.seasonal
        if self.seasonal[:_FEWEST_TREND].any():
            cause = f"Seasonal bands of half-width {self.half_width} leave no room for the trend"
            raise SpecError(cause, "Give a smaller one", option="siml.sorder")

    def _seasonal(self, wide_top: bool) -> NDArray[np.bool_]:
        mask = np.zeros(self.length, dtype=np.bool_)
        if not self.half_width:
            return mask
        width = min(self.half_width, self.length)
        harmonics = range(1, (self.seasonal_period + 1) // 2)
        centres = [math.ceil(2 * harmonic * self.length / self.seasonal_period) for harmonic in harmonics]
        for centre in centres:
            mask |= np.abs(self.numbers - centre) <= width
        if self.seasonal_period % 2 == 0:
            mask |= self.numbers >= self.length - width - 1
        if wide_top:
            if self.seasonal_period % 2 or not centres:
                cause = f"A series with {self.seasonal_period} periods a year has no top band with another below it"
                raise SpecError(cause, "Leave it out", option="siml.topband")
            mask |= self.numbers >= self.length - (self.length - centres[-1] - width) // 2
        return mask

    @property
    def overlap(self) -> bool:
        """Tell whether the trend's band reaches into a seasonal one."""
        return bool(self.seasonal[: self.trend_size].any())

    def analyse(self, values: Floats) -> tuple[Floats, Floats]:
        """Return the coordinates of each series, and the level that they start from."""
        padded = pad(values, self.seasonal_period) if self.padding else values
        start, end = anchors(padded, self.trend_size)
        return (coordinates(padded[..., ::-1], end), end) if self.backward else (coordinates(padded, start), start)

    def split(self, values: Floats) -> tuple[Floats, Floats]:
        """Return the trend and the seasonal, each with the year after the series. Without padding that year is zero."""
        rotated, anchor = self.analyse(values)
        components = cumulate(np.array([rotated * self.trend, rotated * self.seasonal]))
        components[0] += anchor
        components = np.pad(components[:, ::-1] if self.backward else components, ((0, 0), (0, self.seasonal_period)))
        trend, seasonal = components[:, self.padding : self.padding + self.count + self.seasonal_period]
        return trend, seasonal

    def table(self, rotated: Floats) -> dict[str, Floats | list[int] | list[str]]:
        """Return the columns of frequencies.csv for a series with these coordinates."""
        frequencies = (self.numbers - 0.5) / (2 * self.length + 1)
        return {
            "coordinate": self.numbers.tolist(),
            "frequency": frequencies,
            "period": 1 / frequencies,
            "value": rotated,
            "band": np.select([self.seasonal, self.trend], ["seasonal", "trend"], "irregular").tolist(),
        }


def _default_half_width(count: int, seasonal_period: int) -> int:
    five_years = count // (5 * seasonal_period) + 1
    return five_years if five_years <= 2 else min(6, 2 + (five_years - 2) // 3)
