"""Which frequency coordinates belong to which component."""

import numpy as np

from seasadj.engines.siml.transform import anchors, coordinates, cumulate, pad, padding
from seasadj.errors import EstimationError, SpecError
from seasadj.spec.blocks.siml import SimlSpec
from seasadj.timeseries import Floats

_FEWEST_TREND = 3
_FEWEST_YEARS = 3


class Bands:
    """For a series of `count` values. The masks run over the coordinates of the padded series."""

    def __init__(self, options: SimlSpec, count: int, frequency: int) -> None:
        if count < _FEWEST_YEARS * frequency:
            cause = f"{count} observations are too few for SIML: it needs {_FEWEST_YEARS} years"
            raise EstimationError(cause, "Use a longer span", option="siml")
        self.count, self.frequency, self.backward = count, frequency, options.direction == "backward"
        self.trend_size = count // max(6, frequency) + 1 if options.trend is None else options.trend
        if self.trend_size < _FEWEST_TREND:
            self.trend_size = max(_FEWEST_TREND, count // 10)
        self.half_width = _default_half_width(count, frequency) if options.sorder is None else options.sorder
        self.padding = padding(frequency) if self.half_width else 0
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

    def _seasonal(self, wide_top: bool) -> "np.ndarray[tuple[int, ...], np.dtype[np.bool_]]":
        mask = np.zeros(self.length, dtype=np.bool_)
        if not self.half_width:
            return mask
        width = min(self.half_width, self.length)
        centres = [-(-2 * harmonic * self.length // self.frequency) for harmonic in range(1, (self.frequency + 1) // 2)]
        for centre in centres:
            mask |= np.abs(self.numbers - centre) <= width
        if self.frequency % 2 == 0:
            mask |= self.numbers >= self.length - width - 1
        if wide_top:
            if self.frequency % 2 or not centres:
                cause = f"A series with {self.frequency} periods a year has no top band with another below it"
                raise SpecError(cause, "Leave it out", option="siml.topband")
            mask |= self.numbers >= self.length - (self.length - centres[-1] - width) // 2
        return mask

    @property
    def overlap(self) -> bool:
        return bool(self.seasonal[: self.trend_size].any())

    def analyse(self, values: Floats) -> tuple[Floats, Floats]:
        """The coordinates of each series, and the level that they start from."""
        padded = pad(values, self.frequency) if self.padding else values
        start, end = anchors(padded, self.trend_size)
        return (coordinates(padded[..., ::-1], end), end) if self.backward else (coordinates(padded, start), start)

    def split(self, values: Floats) -> tuple[Floats, Floats]:
        """The trend and the seasonal, each with the year after the series. Without padding, that year is zero."""
        found, anchor = self.analyse(values)
        parts = cumulate(np.array([found * self.trend, found * self.seasonal]))
        parts[0] += anchor
        parts = np.pad(parts[:, ::-1] if self.backward else parts, ((0, 0), (0, self.frequency)))
        trend, seasonal = parts[:, self.padding : self.padding + self.count + self.frequency]
        return trend, seasonal

    def table(self, found: Floats) -> dict[str, Floats | list[int] | list[str]]:
        frequencies = (self.numbers - 0.5) / (2 * self.length + 1)
        return {
            "coordinate": self.numbers.tolist(),
            "frequency": frequencies,
            "period": 1 / frequencies,
            "value": found,
            "band": np.select([self.seasonal, self.trend], ["seasonal", "trend"], "irregular").tolist(),
        }


def _default_half_width(count: int, frequency: int) -> int:
    lustres = count // (5 * frequency) + 1
    return lustres if lustres <= 2 else min(6, 2 + (lustres - 2) // 3)
