"""`identify` gives the autocorrelations of the differenced series, for choosing a model by eye."""

import math
from itertools import product
from typing import Any

import numpy as np

from seasadj.errors import SpecError
from seasadj.numerics.correlation_kernel import autocovariances, autoregression
from seasadj.regarima.model import Arima
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.selection.orders import Linearized, differenced
from seasadj.regarima.transform import Transform
from seasadj.spec.blocks.identify import IdentifySpec
from seasadj.spec.values import ArimaOrder


def identify(setup: ModelSetup, transform: Transform, options: IdentifySpec) -> dict[str, list[Any]]:
    """Return a table of the ACF and PACF, with their standard errors, for each pair of differences in the block.

    The regression effects are taken out first, as estimated under the most differences that the block names.
    """
    span = setup.model_span
    most = ArimaOrder.of((0, max(options.diff), 0), (0, max(options.sdiff), 0))
    fit = setup.fit(transform, setup.spec.regression.variables, Arima(most))
    linearized, rows = Linearized(fit, setup.spec.estimate).values, []
    for seasonal_d, d in product(options.sdiff, options.diff):
        values = differenced(linearized, d, seasonal_d, span.seasonal_period)
        count = len(values)
        covariances = autocovariances(values, min(options.maxlag or 3 * span.year_length, count - 1))
        if not covariances[0] > 0:
            raise SpecError("Differencing leaves a constant", "Take fewer differences", option="identify.diff")
        acf, pacf = covariances[1:] / covariances[0], autoregression(covariances, 0.0)[1]
        errors = np.sqrt((2 * np.cumsum(acf**2) - 2 * acf**2 + 1) / count)  # Bartlett's formula
        rows += [
            (d, seasonal_d, lag, *map(float, statistics), 1 / math.sqrt(count))
            for lag, statistics in enumerate(zip(acf, errors, pacf, strict=True), 1)
        ]
    names = ("diff", "sdiff", "lag", "acf", "acf_std_error", "pacf", "pacf_std_error")
    return dict(zip(names, map(list, zip(*rows, strict=True)), strict=True))
