"""This module fits SIML's regression: narrow, on the trend's coordinates, and wide, on all but the seasonal's."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from seasadj.engines.siml.bands import Bands
from seasadj.errors import EstimationError
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.timeseries import Floats

# These have next to nothing at the trend's frequencies.
_NEED_WIDE = (Effect.AO, Effect.TRADING_DAY, Effect.HOLIDAY)
_SPANNED = 1e-8


class BandFit(NamedTuple):
    """A BandFit holds the estimates of one regression, with its F statistic and its AIC."""

    coefficients: Floats
    std_errors: Floats
    f: float
    aic: float


class BandRegression:
    """A BandRegression is least squares without an intercept, on the coordinates of one band.

    `columns` has the coordinates of a regressor in each row.
    """

    def __init__(self, bands: Bands, wide: bool, series: Floats, columns: Floats) -> None:
        self.length, self.rows = bands.length, ~bands.seasonal if wide else bands.trend
        self.series, self.freedom = series[self.rows], int(self.rows.sum()) - len(columns)
        self.vectors, self.triangle = np.linalg.qr(columns[:, self.rows].T)
        self.residuals = self.series - self.vectors @ (self.series @ self.vectors)
        self.squares = float(self.residuals @ self.residuals)
        self.possible = self.freedom > 0 and bool(
            np.all(np.abs(self.triangle.diagonal()) > _SPANNED * np.linalg.norm(columns, axis=1))
        )

    @property
    def can_grow(self) -> bool:
        """Tell whether one more regressor can be judged."""
        return self.possible and self.freedom > 1 and self.squares > 0

    def fit(self) -> BandFit | None:
        """Return the fit, or None if the band has too few coordinates for the regressors or can't tell them apart."""
        if not self.possible:
            return None
        count, inverse = len(self.triangle), np.linalg.inv(self.triangle)
        variance = self.squares / self.freedom
        explained = float(self.series @ self.series) - self.squares
        return BandFit(
            coefficients=inverse @ (self.series @ self.vectors),
            std_errors=np.sqrt(variance * (inverse * inverse).sum(axis=1)),
            f=explained / count / variance if count and variance else math.nan,
            aic=self.length * math.log(self.squares / len(self.series)) + 2 * (count + 1) if variance else -math.inf,
        )

    def aic_falls(self, candidates: Floats) -> Floats:
        """Return by how much each candidate alone would lower the AIC, or minus infinity if it can't be added."""
        falls = np.full(len(candidates), -np.inf)
        left = candidates[:, self.rows]
        left = left - (left @ self.vectors) @ self.vectors.T
        lengths = np.linalg.norm(left, axis=1)
        new = lengths > _SPANNED * np.linalg.norm(candidates, axis=1)
        shares = (left[new] @ self.residuals / lengths[new]) ** 2 / self.squares
        falls[new] = -self.length * np.log(np.maximum(1 - shares, np.finfo(float).eps)) - 2
        return falls


class Fits:
    """Fits hold the narrow and the wide fit, and as `used` the one that supplies the coefficients."""

    def __init__(self, bands: Bands, series: Floats, columns: Floats, regressors: Sequence[Regressor]) -> None:
        self.narrow = BandRegression(bands, False, series, columns).fit()
        if (wide := BandRegression(bands, True, series, columns).fit()) is None:
            raise EstimationError(
                f"SIML can't estimate {len(columns)} regressors from the coordinates outside its seasonal bands",
                "Remove some, lower siml.sorder, or use a longer span",
                option="regression",
            )
        self.wide = self.used = wide
        forced = any(regressor.effect in _NEED_WIDE for regressor in regressors)
        if self.narrow is not None and not forced and not wide.f > self.narrow.f:
            self.used = self.narrow
