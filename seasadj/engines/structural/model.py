"""This module has the structural model, and estimates its components for given variances.

The series is a local linear trend, a seasonal and a white irregular. The seasonal is a fixed pattern plus waves, each
times a random walk: the sines and cosines of the year change its shape, and the mean pattern changes its amplitude.
(1 − B)(1 − B^s) takes out the trend's line and the fixed pattern, and leaves a moving average of the noises.
"""

from typing import NamedTuple

import numpy as np

from seasadj.engines.structural.banded_kernel import solve
from seasadj.timeseries import Floats

HARMONIC_DECAY = 1.5  # the variance of the walks of harmonic j is in proportion to j to minus this power


class Variances(NamedTuple):
    """These are the variances of the model's noises. `seasonal` is that of the walks of the first harmonic."""

    irregular: float
    level: float
    slope: float
    seasonal: float
    amplitude: float


class Estimates(NamedTuple):
    """Estimates hold the smoothed components. Row t of `patterns` is the whole year's seasonal as it stands at t."""

    patterns: Floats
    irregular: Floats


class StructuralModel:
    """A StructuralModel is the model of a series whose first value falls in the first season of `pattern`."""

    def __init__(self, pattern: Floats) -> None:
        self.seasons = seasons = len(pattern)
        self.year = np.ones(seasons)
        self.level_filter = np.convolve(self.year, [1.0, -1.0])
        self.differencing = np.convolve(self.level_filter, [1.0, -1.0])
        harmonics = np.arange(1, seasons // 2 + 1)[:, None]
        angles, sizes = 2 * np.pi / seasons * harmonics * np.arange(seasons), harmonics ** (-HARMONIC_DECAY / 2)
        if seasons % 2 == 0:  # the last harmonic has one wave in place of two
            sizes[-1] *= np.sqrt(0.5)
        self.waves = np.vstack([sizes * np.cos(angles), sizes * np.sin(angles), pattern])
        walks = [self._band(self._walk_loadings(wave)) for wave in self.waves]
        others = [self._band(np.tile(f, (seasons, 1))) for f in (self.differencing, self.level_filter, self.year)]
        # For each of the Variances, at 1: the covariances of the differenced series, by season and lag.
        self.bands = np.array([*others, sum(walks[:-1]), walks[-1]])

    def _walk_loadings(self, wave: Floats) -> Floats:
        """Return the effect on a differenced value, by its season, of a step of the wave's walk k dates before."""
        lags = np.arange(len(self.differencing))
        dates = np.arange(self.seasons)[:, None] + lags[-1] - lags
        return np.cumsum(self.differencing * wave[dates % self.seasons], axis=1)

    def _band(self, loadings: Floats) -> Floats:
        """Return the covariances, by season and lag, of a moving average with these coefficients by season."""
        band, size = np.zeros((self.seasons, len(self.differencing))), loadings.shape[1]
        for lag in range(size):
            later = loadings[(np.arange(self.seasons) + lag) % self.seasons]
            band[:, lag] = (loadings[:, : size - lag] * later[:, lag:]).sum(axis=1)
        return band

    def differenced(self, values: Floats) -> Floats:
        """Return (1 − B)(1 − B^s) of the values."""
        return np.diff(values[self.seasons :] - values[: -self.seasons])

    def smooth(self, values: Floats, variances: Variances) -> Estimates:
        """Return the components' means given all the values, with nothing known of the line and the fixed pattern."""
        weights = solve(np.tensordot(variances, self.bands, 1), self.differenced(values))

        def noise(moving_average: Floats) -> Floats:
            """Return the estimate of a noise of variance 1 that enters the differences through this filter."""
            return np.convolve(weights, moving_average[::-1])

        scores, seasons = noise(self.differencing), np.arange(len(values)) % self.seasons
        of_walks = np.append(np.full(len(self.waves) - 1, variances.seasonal), variances.amplitude)[:, None]
        # A step of a walk moves every later value, so it takes the scores of them all.
        steps = of_walks * np.cumsum((self.waves[:, seasons] * scores)[:, ::-1], axis=1)[:, ::-1]
        moving = np.cumsum(steps, axis=1).T @ self.waves

        rest = values - moving[np.arange(len(values)), seasons] - variances.irregular * scores
        trend_curvature = variances.level * np.diff(noise(self.level_filter)) + variances.slope * noise(self.year)
        curvature = np.diff(rest, 2) - trend_curvature  # of the fixed pattern, from the third date on
        fixed = _summed(_summed(_season_means(curvature, 2, self.seasons)))
        # As in the canonical decomposition, the irregular takes all the white noise that the trend can spare.
        white = variances.irregular + variances.level / 4 + variances.slope / 16
        return Estimates(moving + fixed, white * scores)


def mean_pattern(values: Floats, seasons: int) -> Floats:
    """Return the seasonal pattern of the mean changes, from the season of the first value on."""
    return _summed(_season_means(np.diff(values), 1, seasons))


def _season_means(values: Floats, first_season: int, seasons: int) -> Floats:
    of_values = (first_season + np.arange(len(values))) % seasons
    return np.bincount(of_values, values) / np.bincount(of_values)


def _summed(changes: Floats) -> Floats:
    """Return the pattern with a mean of zero that has these changes, less their mean."""
    pattern: Floats = np.cumsum(changes - changes.mean())
    return pattern - float(pattern.mean())
