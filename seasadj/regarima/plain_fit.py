"""This module fits an ARIMA model without regressors to a series that is not the job's own, such as a trend."""

import numpy as np

from seasadj.errors import Notice, SeasadjError
from seasadj.regarima.fit import Fit, estimate
from seasadj.regarima.model import Arima, Sample
from seasadj.regarima.transform import LEVELS
from seasadj.regarima.variables.periodic import constant, differencing
from seasadj.spec.blocks.estimate import EstimateSpec
from seasadj.spec.values import ArimaOrder, Coefficient
from seasadj.timeseries import Series


def fit_arima(series: Series, order: ArimaOrder, option: str, leads: int = 0) -> Fit:
    """Fit a model that can forecast and backcast. It has a mean or a drift, unless two differences carry the slope."""
    span, frame = series.span, series.span.widened(before=leads, after=leads)
    sample = Sample(np.ascontiguousarray(series.values), np.zeros(len(span)), span, span, frame, LEVELS)
    lags = differencing(order, span.seasonal_period)
    start = Arima(order, _start([f.ar_lags for f in order.factors]), _start([f.ma_lags for f in order.factors]))
    try:
        return estimate(sample, [constant(frame, lags)] if len(lags) < 2 else [], start, EstimateSpec())
    except SeasadjError as error:
        error.option = option
        raise


def _start(factors: list[tuple[int, ...]]) -> tuple[Coefficient | None, ...]:
    """Return starting values. The usual 0.1 at each lag would have a unit root from ten lags on."""
    return tuple(None if len(lags) < 10 else Coefficient(0.5 / len(lags), False) for lags in factors for _ in lags)


def convergence_notices(fit: Fit, option: str) -> tuple[Notice, ...]:
    """Return a warning if the fit did not converge."""
    message = f"The estimates of {fit.order} for {option} did not converge. Give a smaller model."
    return () if fit.converged else (Notice("trend_not_converged", message),)
