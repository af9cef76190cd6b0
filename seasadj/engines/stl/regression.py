"""This module estimates the regression for STL, which has no model of its own to do that with."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from seasadj.engines.own_regression import OwnRegression, own_regression
from seasadj.errors import Notice, SpecError
from seasadj.regarima.fit import Fit
from seasadj.regarima.forecast import Prediction
from seasadj.regarima.prepared import Prepared
from seasadj.spec.blocks.stl import StlSpec
from seasadj.spec.held import HeldOptions
from seasadj.timeseries import Floats


class Estimates(NamedTuple):
    """Estimates hold the coefficients of a regression's free regressors, and what else their model gave."""

    regression: OwnRegression
    coefficients: Floats
    described: dict[str, Any]  # for diagnostics.json
    forecast: Prediction | None = None
    notices: tuple[Notice, ...] = ()
    held: HeldOptions = HeldOptions()


def estimate_regression(prepared: Prepared, options: StlSpec, periods: Sequence[int], *, forecast: bool) -> Estimates:
    """Return RegARIMA's estimates or, if the spec has no ARIMA model, those of the airline model with these periods."""
    spec, regression = prepared.spec, own_regression(prepared, options, "stl")
    if prepared.fit is not None:
        if options.theta:
            raise SpecError("The spec's ARIMA model estimates the regression", "Leave it out", option="stl.theta")
        return _of_regarima(regression, prepared.fit)
    forecast = forecast and "forecast" in spec.written
    if regression.free or spec.outlier is not None or forecast:
        return _of_airline_model(prepared, options, periods, forecast)
    option = spec.series.model_span_option
    if option and not (regression.fixed or "forecast" in spec.written or spec.needs.model_span):
        cause = "STL runs over the whole span, and the spec has no model"
        raise SpecError(cause, "Leave it out, or set series.span", option=option)
    return Estimates(regression, np.empty(0), regression.describe(np.empty(0), np.empty(0)))


def _of_regarima(regression: OwnRegression, fit: Fit) -> Estimates:
    rows = {regressor.name: row for row, regressor in enumerate(fit.regressors)}
    free = [rows[regressor.name] for regressor in regression.free]
    coefficients, std_errors = fit.coefficients[free], np.array(fit.std_errors)[free]
    return Estimates(regression, coefficients, regression.describe(coefficients, std_errors))


def _of_airline_model(prepared: Prepared, options: StlSpec, periods: Sequence[int], forecast: bool) -> Estimates:
    from seasadj.engines.fractional_regression import fit_regression, held_theta  # which imports scipy
    from seasadj.regarima.fractional.model import FractionalAirline

    exact = {round(period): float(period) for period in prepared.span.unit.seasonal_periods}  # 365.25 for 365
    model = FractionalAirline(tuple(exact.get(period, float(period)) for period in periods), len(periods) + 1)
    if len(options.theta) not in (0, len(periods) + 1):
        cause = f"There are {len(options.theta)} values for {len(periods) + 1} coefficients"
        raise SpecError(cause, "Give one for each; an empty entry leaves it free", option="stl.theta")
    fitted = fit_regression(prepared, options, "stl", model, options.theta)
    starts, fixed = ({"stl.theta": held_theta(fitted.fit.theta, options.theta, fixed=flag)} for flag in (False, True))
    described = {name: value for name, value in fitted.describe().items() if name != "periods"}
    held = HeldOptions(choices=starts, parameters=fixed)
    ahead = fitted.forecast() if forecast else None
    return Estimates(fitted.regression, fitted.fit.coefficients, described, ahead, fitted.notices, held)
