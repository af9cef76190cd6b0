"""`identify`: autocorrelations of the differenced series, for choosing a model by eye."""

import math
from itertools import product
from typing import Any

import numpy as np

from seasadj.errors import SpecError
from seasadj.numerics.correlation_kernel import autocovariances, autoregression
from seasadj.regarima.model import Arima
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.regressor import Effect
from seasadj.regarima.transform import Transform
from seasadj.spec.blocks.identify import IdentifySpec
from seasadj.spec.values import ArimaOrder


def identify(setup: ModelSetup, transform: Transform, options: IdentifySpec) -> dict[str, list[Any]]:
    """The regression effects are estimated under the most differences that the block names."""
    span = setup.model_span
    most = ArimaOrder.of((0, max(options.diff), 0), (0, max(options.sdiff), 0))
    fit = setup.fit(transform, setup.spec.regression.variables, Arima(most))
    effects = fit.effect(*(kind for kind in Effect if kind is not Effect.CONSTANT))
    linear = fit.sample.values[setup.span.rows(span)] - effects[setup.frame.rows(span)]
    rows = []
    for seasonal_d, d in product(options.sdiff, options.diff):
        values = linear
        for lag in (1,) * d + (span.frequency,) * seasonal_d:
            values = values[lag:] - values[:-lag]
        count = len(values)
        covariances = autocovariances(values, min(options.maxlag or 3 * span.frequency, count - 1))
        if not covariances[0] > 0:
            raise SpecError("Differencing leaves a constant", "Take fewer differences", option="identify.diff")
        acf, pacf = covariances[1:] / covariances[0], autoregression(covariances, 0.0)[1]
        errors = np.sqrt((2 * np.cumsum(acf**2) - 2 * acf**2 + 1) / count)  # Bartlett's formula
        rows += [
            (d, seasonal_d, lag, *map(float, found), 1 / math.sqrt(count))
            for lag, found in enumerate(zip(acf, errors, pacf, strict=True), 1)
        ]
    names = ("diff", "sdiff", "lag", "acf", "acf_std_error", "pacf", "pacf_std_error")
    return dict(zip(names, map(list, zip(*rows, strict=True)), strict=True))
