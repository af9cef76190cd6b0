"""This module applies the Wiener–Kolmogorov filters to the series with all its forecasts and backcasts (Burman 1980).

A filter c(B, F)/θ(B)θ(F) is g(F)/θ(F) + g(B)/θ(B). Far enough out, each half follows the model's AR
recursion, which gives it exact starting values; from there it runs back over the series.
"""

import numpy as np

from seasadj.engines.seats.canonical import Canonical, widened
from seasadj.engines.seats.model import SeatsModel
from seasadj.numerics.recursion_kernel import divided
from seasadj.timeseries import Floats


def extract(
    model: SeatsModel, decomposition: Canonical, values: Floats, leads: int
) -> tuple[Floats, dict[str, Floats]]:
    """Return the series and each of its components, over the values and `leads` forecasts."""
    ar, ma, count = model.full_ar, model.full_ma, len(values) + leads
    size = max(len(ar), len(ma))
    # The filters take no account of a stationary model's mean.
    level = float(values.mean()) if model.mean and len(model.differencing) == 1 else 0.0
    forwards, drift = model.extended(values - level, leads + 3 * size)
    components = {"trend": np.zeros(count)}
    if decomposition.components:
        weights = np.array([widened(c.weights, size - 1)[size - 1 :] for c in decomposition.components.values()])
        halves = filter_halves(weights, ma)
        backwards, back_drift = model.extended(values[::-1] - level, 3 * size)
        backwards = np.concatenate([forwards[len(values) : count][::-1], backwards])
        ahead = _one_sided(halves, ar, ma, forwards, drift)[:count]
        behind = _one_sided(halves, ar, ma, backwards, back_drift)[:count][::-1]
        components |= dict(zip(decomposition.components, (ahead + behind).T, strict=True))
    return forwards[:count] + level, components | {"trend": components["trend"] + level}


def filter_halves(weights: Floats, ma: Floats) -> Floats:
    """Return, for each row c of `weights`, the g with g(F)θ(B) + g(B)θ(F) = c(B, F)."""
    size = weights.shape[1]
    padded, lags = np.zeros(3 * size), np.arange(size)
    padded[: len(ma)] = ma
    return np.linalg.solve(padded[lags - lags[:, None]] + padded[lags + lags[:, None]], weights.T).T


def _one_sided(halves: Floats, ar: Floats, ma: Floats, extended: Floats, drift: float) -> Floats:
    """Return g(F)/θ(F) of the series, in a column for each g."""
    # In reversed time, so that F is the lag of a recursion.
    averaged = np.array([np.convolve(extended[::-1], half, "valid") for half in halves]).T
    p, q = len(ar) - 1, len(ma) - 1
    if not q:
        return averaged[::-1]
    system = np.zeros((p + q, p + q))
    for row in range(q):
        system[row, row : row + p + 1] = ar
    for row in range(p):
        system[q + row, row : row + q + 1] = ma[::-1]
    constants = np.tile(drift * halves.sum(axis=1) / ma.sum(), (q, 1))
    start = np.linalg.solve(system, np.vstack([constants, averaged[q : q + p]]))
    return divided(np.vstack([start, averaged[p + q :]]), ma, p + q)[::-1]
