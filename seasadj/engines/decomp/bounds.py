"""This module warns where Kitagawa's bounds hold a variance away from what the data say."""

from dataclasses import replace

import numpy as np

from seasadj.engines.decomp.fit import DecompSample
from seasadj.engines.decomp.maximum import maximise
from seasadj.engines.decomp.model import DecompModel
from seasadj.errors import Notice
from seasadj.timeseries import Floats

# Likelihood ratios: the 5% point of χ²(1) for the seasonal, which moves the adjusted series most, and the 1% of χ²(2).
_SEASONAL_RATIO = 3.84
_OVERALL_RATIO = 9.21


def bound_notices(sample: DecompSample, point: Floats) -> tuple[Notice, ...]:
    """Warn if a variance is on a bound and the exact likelihood rejects that.

    Nineteen fits in twenty end on a bound, and in most the data can't tell it from a value past it.
    """
    model = sample.model
    if model.diffuse or not (names := model.on_bounds(point)):
        return ()
    exact = DecompSample(DecompModel(replace(model.options, likelihood="diffuse"), model.seasons), *sample.given)
    best = maximise(exact.model, exact.likelihood.evaluate, exact.count, point, rough=True).point
    seasonal = np.flatnonzero(np.array(model.names) == "seasonal")
    stiller = best.copy()
    stiller[seasonal] = np.minimum(best, point)[seasonal]
    logliks = exact.likelihood.evaluate(np.array([best, point, stiller]))[:, 0]
    overall, of_seasonal = 2 * (logliks[0] - logliks[1:])
    if not (overall > _OVERALL_RATIO or ("seasonal" in names and of_seasonal > _SEASONAL_RATIO)):
        return ()
    message = (
        f"DECOMP's variance of the {' and the '.join(names)} ended on a bound, and the exact likelihood rejects"
        f" these estimates. Set {model.block}.likelihood: diffuse."
    )
    return (Notice("decomp_on_bound", message),)
