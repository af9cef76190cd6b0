"""This module climbs DECOMP's likelihood from one start, with a numerical gradient."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from seasadj.engines.decomp.model import DecompModel
from seasadj.errors import Notice
from seasadj.timeseries import Floats

_STEP = 1e-6  # of the numerical gradient
_MAX_ITERATIONS = 500
_ROUNDING = 1e-12
_BREAKDOWN = 1e10  # stands in for minus the log likelihood where the filter fails


class DecompEstimate(NamedTuple):
    """A DecompEstimate holds the point, in the terms of `DecompModel`, at which the likelihood is highest."""

    point: Floats
    converged: bool = True
    loglik: float = math.nan  # of the scaled series

    @property
    def notices(self) -> tuple[Notice, ...]:
        """Return a notice if the search for the maximum did not converge."""
        message = "DECOMP's likelihood was still rising at the last iteration. Try a lower arorder."
        return () if self.converged else (Notice("decomp_not_converged", message),)


def maximise(
    model: DecompModel, evaluate: Callable[[Floats], Floats], count: int, start: Floats, *, rough: bool = False
) -> DecompEstimate:
    """Return the maximum that L-BFGS-B finds. `evaluate` is that of a likelihood of `count` values.

    A `rough` maximum is good enough for a test of the likelihood ratio.
    """
    from scipy.optimize import fmin_l_bfgs_b

    free = np.flatnonzero(model.free)
    variances = np.count_nonzero(free < len(model.names))  # they come first
    shifts = model.shifts(count)[:variances]
    offsets = _STEP * np.eye(len(free) + 1, len(free), k=-1)
    points = np.tile(start, (len(free) + 1, 1))
    moved = points[:, free[0] : free[-1] + 1]
    ratios, slopes = moved[:, :variances], np.zeros(len(free))

    def move_to(position: Floats) -> None:
        np.add(position, offsets, out=moved)
        ratios[:] = np.exp(ratios) - shifts

    def loss(position: Floats) -> float:
        move_to(position)
        here, *around = logliks = evaluate(points)[:, 0].tolist()
        finite = math.isfinite(sum(logliks))
        slopes[:] = [(here - there) / _STEP for there in around] if finite else 0.0
        return -here if finite else _BREAKDOWN

    def gradient(position: Floats) -> Floats:
        """Return the slopes that `loss` has left, since L-BFGS-B asks for it first at each position."""
        return slopes.copy()

    position = start[free]
    position[:variances] = np.log(position[:variances] + shifts)
    bounds = np.array(model.bounds)[free]
    bounds[:variances] = np.log(bounds[:variances] + shifts[:, np.newaxis])
    slope = 0.05 if rough else 1e-4  # at which the climb ends
    position, least, outcome = fmin_l_bfgs_b(
        loss, position, gradient, bounds=bounds.tolist(), factr=1e7, pgtol=slope, maxiter=_MAX_ITERATIONS
    )
    move_to(position)
    ratios[ratios < _ROUNDING * shifts] = 0.0
    # A line search that fails has met the noise of the numerical gradient, which is at a maximum.
    return DecompEstimate(points[0].copy(), outcome["warnflag"] != 1, -least)
