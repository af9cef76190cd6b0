"""This module computes the Beveridge–Nelson trend."""

from itertools import product

import numpy as np

from seasadj.errors import EstimationError
from seasadj.postprocess.trends.filters import Trend
from seasadj.regarima.fit import Fit
from seasadj.regarima.plain_fit import convergence_notices, fit_arima
from seasadj.spec.blocks.trend import BeveridgeNelsonSpec
from seasadj.spec.values import ArimaOrder
from seasadj.timeseries import Floats, Series

_ORDERS = (0, 1, 2)


def beveridge_nelson(series: Series, options: BeveridgeNelsonSpec) -> Trend:
    """Return at each date the level that an ARIMA(p, 1, q) model expects the series to reach, less its drift."""
    fit = _best_fit(series, options)
    drift = float(fit.coefficients[0])
    settings = {
        "model": str(fit.order),
        "ar": fit.ar,
        "ma": fit.ma,
        "drift": drift,
        "persistence": (1 - sum(fit.ma)) / (1 - sum(fit.ar)),
    }
    to_come = _changes_to_come(np.diff(series.values) - drift, fit.ar, fit.ma)
    return Trend(series.values + to_come, settings, convergence_notices(fit, "trend.bn"))


def _best_fit(series: Series, options: BeveridgeNelsonSpec) -> Fit:
    """Return the converged fit with the lowest AIC among the orders that the options leave open."""
    fits, errors = [], []
    for p, q in product(*(_ORDERS if order is None else (order,) for order in (options.arorder, options.maorder))):
        try:
            fits.append(fit_arima(series, ArimaOrder.of((p, 1, q)), "trend.bn"))
        except EstimationError as error:
            errors.append(error)
    if not fits:
        raise errors[0]
    return min(fits, key=lambda fit: (not fit.converged, fit.aic))


def _changes_to_come(changes: Floats, ar: tuple[float, ...], ma: tuple[float, ...]) -> Floats:
    """Return at each date the sum of all later changes, as the Kalman filter predicts them from the earlier ones."""
    size = max(len(ar), len(ma) + 1)
    transition, shock = np.eye(size, k=1), np.eye(size)[0]
    transition[: len(ar), 0] = ar
    shock[1 : len(ma) + 1] -= ma
    noise = np.outer(shock, shock)
    covariance = np.linalg.solve(np.eye(size * size) - np.kron(transition, transition), noise.ravel())
    covariance = covariance.reshape(size, size)
    predicted = np.zeros((len(changes) + 1, size))
    for t, change in enumerate(changes):
        gain = covariance[0] / covariance[0, 0]
        predicted[t + 1] = transition @ (predicted[t] + gain * (change - predicted[t, 0]))
        covariance = transition @ (covariance - np.outer(gain, covariance[0])) @ transition.T + noise
    sums: Floats = predicted @ np.linalg.inv(np.eye(size) - transition)[0]
    return sums
