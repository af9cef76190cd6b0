"""This module estimates the variances as a weighted mean over a fixed grid of models.

The maximum of the likelihood jumps as data arrive, often to a variance of zero, and each jump is a revision. The mean
moves smoothly, needs no iteration, and is the same in any unit.
"""

from functools import cache
from itertools import product

import numpy as np

from seasadj.engines.structural.banded_kernel import likelihood_terms
from seasadj.engines.structural.model import HARMONIC_DECAY, StructuralModel, Variances
from seasadj.timeseries import Floats

# The grid and the weights are part of `preset: robust`, so a change to them is a new option.
_LEVEL_SHARES = (0.03, 0.2, 0.6, 1.0)  # of the variances of the level and the irregular together
_SLOPES = (3e-5, 2e-3, 0.03, 0.3)  # as ratios to that sum
_SEASONAL_SPEEDS = (0.0, 0.06, 0.12, 0.22, 0.4, 0.7, 1.2)  # about 1 − Θ of an airline model, where they are small
_AMPLITUDE_SPEEDS = (0.0, 0.01, 0.028, 0.07)  # the deviation of a year's relative change in the amplitude
_SPEED_PENALTY = 2.0  # the log prior of a model is minus this times its seasonal speed
_LIKELIHOOD_POWER = 1 / 3  # no model is true, so the data count for less than Bayes's rule would have them


def estimate_variances(model: StructuralModel, values: Floats, pattern_size: float) -> Variances:
    """Return the squares of the weighted means of the noises' deviations, as ratios to the largest.

    `pattern_size` is the factor by which the series' own seasonal exceeds the model's pattern.
    """
    differences = model.differenced(values)
    if not (scale := np.sqrt(np.mean(differences**2))):
        return Variances(1.0, 0.0, 0.0, 0.0, 0.0)  # a line and a fixed pattern, which any variances find
    grid, log_priors = _grid(model.seasons)
    grid = grid.copy()
    # The grid's amplitudes are relative, and its other variances ratios: the differences' variance links the two.
    grid[:, -1] *= (pattern_size / scale) ** 2 * (grid[:, :-1] @ model.bands[:-1, 0, 0])
    log_determinants, squares = likelihood_terms(np.tensordot(grid, model.bands, 1), differences / scale)
    log_weights = log_priors - _LIKELIHOOD_POWER * (log_determinants + len(differences) * np.log(squares)) / 2
    deviations = np.exp(log_weights - log_weights.max()) @ np.sqrt(grid * squares[:, None])
    return Variances(*((deviations / deviations.max()) ** 2).tolist())


@cache
def _grid(seasons: int) -> tuple[Floats, Floats]:
    """Return a row of variances for each model, and the models' log priors."""
    level, slope, speed, amplitude = np.array(
        list(product(_LEVEL_SHARES, _SLOPES, _SEASONAL_SPEEDS, _AMPLITUDE_SPEEDS))
    ).T
    harmonics = np.arange(1, seasons // 2 + 1)[:, None]
    gain = 2 - 2 * np.cos(2 * np.pi / seasons * harmonics)  # squared, of 1 − B
    # A seasonal is fast or slow beside the spectrum of the rest of the series at the harmonics.
    spectrum = 1 - level + level / gain + slope / gain**2
    seasonal = (speed / seasons) ** 2 * np.exp(np.log(spectrum * harmonics**HARMONIC_DECAY).mean(axis=0))
    return np.column_stack([1 - level, level, slope, seasonal, amplitude**2 / seasons]), -_SPEED_PENALTY * speed
