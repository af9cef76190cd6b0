"""This module forecasts SIML's trend with an ARIMA model, as Kunitomo (2025) proposes."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from seasadj.engines.own_components import OwnComponents
from seasadj.errors import Notice
from seasadj.regarima.forecast import forecast
from seasadj.regarima.plain_fit import convergence_notices, fit_arima
from seasadj.spec.values import ArimaOrder
from seasadj.timeseries import Series


def trend_forecast(own: OwnComponents, order: ArimaOrder) -> tuple[Mapping[str, Any], tuple[Notice, ...]]:
    """Return the columns of trend_forecast.csv, for the year after the span, and any warning of the model."""
    regression, span = own.regression, own.regression.prepared.span
    fit = fit_arima(Series(span.start, own.trend), order, "siml.trendmodel", span.year_length)
    extended = np.concatenate([own.trend, forecast(fit, span.year_length).mean])
    trend = own.full_trend(extended + regression.columns(["trend"]) @ own.coefficients)[len(span) - 1 :]
    change = 100 * np.diff(trend) / trend[:-1] if regression.mode.multiplicative else np.diff(trend)
    table = {"date": span.next_year.labels(), "trend": trend[1:], "change": change}
    return table, convergence_notices(fit, "siml.trendmodel")
