"""The ARIMA models that some filters need."""

import numpy as np

from seasadj.errors import Notice, SeasadjError
from seasadj.regarima.fit import Fit, estimate
from seasadj.regarima.model import Arima, Sample
from seasadj.regarima.transform import LEVELS
from seasadj.regarima.variables.periodic import constant, differencing
from seasadj.series import Series
from seasadj.spec.blocks.estimate import EstimateSpec
from seasadj.spec.values import ArimaOrder


def fit_arima(series: Series, order: ArimaOrder, option: str) -> Fit:
    """With a mean or a drift, unless two differences carry the slope already. It can forecast a year."""
    span, frame = series.span, series.span.widened(after=series.frequency)
    sample = Sample(np.ascontiguousarray(series.values), np.zeros(len(span)), span, span, frame, LEVELS)
    lags = differencing(order, series.frequency)
    try:
        return estimate(sample, [constant(frame, lags)] if len(lags) < 2 else [], Arima(order), EstimateSpec())
    except SeasadjError as error:
        error.option = option
        raise


def convergence_notices(fit: Fit, option: str) -> tuple[Notice, ...]:
    message = f"The estimates of {fit.order} for {option} did not converge. Give a smaller model."
    return () if fit.converged else (Notice("trend_not_converged", message),)
