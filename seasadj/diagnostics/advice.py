"""This module words the cures of the quality warnings, so that each suits the job's engine, model and data."""

import numpy as np

from seasadj.adjustment import Adjustment
from seasadj.regarima.regressor import Effect


def for_residual_seasonality(result: Adjustment) -> str:
    """Return what to try where seasonality is left in the primary engine's adjusted series."""
    if result.primary and result.primary.passthrough and result.primary.passthrough.passed:
        return "The series was passed through; set passthrough.when to never"
    faster = result.spec.engine_options[next(iter(result.engines))].faster_seasonal
    return f"Try {faster}, a later start, or a seasonal outlier" if faster else "Adjust the series anew"


def for_no_seasonality(result: Adjustment) -> str:
    """Return what to do with a series in which no seasonality was found."""
    decision = result.primary.passthrough if result.primary else None
    if decision is not None and decision.passed:
        return "It was passed through, less any calendar effects. If that is right, set passthrough.when to always"
    if not result.prepared.span.unit.is_part_of_year:
        return "Adjusting it may only add noise; consider publishing it unadjusted"
    return "Adjusting it may only add noise; to leave it as it is, set passthrough.when to always"


def for_residual_trading_day(result: Adjustment) -> str:
    """Return what to try where a trading-day effect is left."""
    spec = result.prepared.spec
    modelled = any(regressor.effect is Effect.TRADING_DAY for regressor in result.prepared.regressors)
    if modelled or spec.needs.calendar_variables is not None:
        return "Try another trading-day variable, holiday variables, or a later start of series.modelspan"
    if any(name.startswith("td") for name in spec.regression.aictest):
        return "Its test rejected it: put td in regression.variables (tdstock for a stock), and not in aictest"
    return "Add td to regression.variables (tdstock for a stock), or to regression.aictest"


def for_autocorrelated_residuals(result: Adjustment) -> str:
    """Return what the spec has not tried yet for a better model."""
    spec = result.prepared.spec
    model = "arima or search in place of automdl" if spec.automdl else "automdl or search"
    other = "a later start" if spec.outlier else "outlier detection"
    return f"Try another ARIMA model ({model}), calendar variables or {other}"


def for_many_outliers(result: Adjustment) -> str:
    """Return what to try where there are many outliers, be they detected or listed."""
    first = "List fewer" if result.spec.outlier is None else "Raise outlier.critical"
    return f"{first}, or try another transform, model or span"


def for_negative_values(result: Adjustment) -> str:
    """Return what keeps the adjusted values of data that are never negative at zero or above."""
    prepared = result.prepared
    stated_additive = ", and remove x11.mode" if prepared.spec.needs.multiplicative is False else ""
    if np.fmin.reduce(prepared.original.values) > 0:
        without_constant = ", without transform.constant" if prepared.constant else ""
        return f"Set transform.function to log{without_constant}{stated_additive}"
    if prepared.constant and prepared.transform.is_log:
        return "Lower transform.constant: no adjusted value falls below minus that"
    return f"Take logs with a small transform.constant{stated_additive}: no adjusted value then falls below minus that"
