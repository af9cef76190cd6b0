"""This module has the limits on what sizes memory or time. Each is far above real use; docs/limits.md lists them."""

from seasadj.errors import SpecError
from seasadj.spec.values import ArimaOrder
from seasadj.timeseries import FREQUENCIES

LEADS = 12_000  # of forecasts or backcasts: as many as the longest series has values
PERIODS = 100_000  # for a count that the series' own length cuts short
ITERATIONS = 1_000_000
DIFFERENCES = 100
CHOICES = 100  # in a list whose items each cause work of their own
REGRESSORS = 2000
REGRESSION_CELLS = 10_000_000  # estimated regressors times observations
IRREGULAR_REGRESSORS = 200  # estimated by x11regression, again for each outlier that it finds
ENGINE_REGRESSORS = 400  # estimated by an engine itself
ENGINE_GAPS = 3000  # in weeks or days; their cost grows with the cube
SEASONAL_PERIOD = 1000
LARGEST_THETA = 0.99  # of the extended airline model, as in JDemetra+
DETECTED_OUTLIERS = 300  # each takes a fit of its own
HOLIDAY_RULES = 1000  # in calendar.sundays
GAP_TOTALS = 1000  # that the model shares out
HISTORY_VALUES = 10_000_000  # in all the spans that a history adjusts
ARMA_COEFFICIENTS = 200
ARIMA_LAGS = 1200  # of each of the AR part, the differences and the MA part, multiplied out

_LONGEST_SEASONAL_PERIOD = max(FREQUENCIES)  # a spec is checked before its data are known


def checked_order(order: ArimaOrder) -> ArimaOrder:
    """Return the ARIMA order, or raise a SpecError if it is past a limit."""
    factors = list(zip(order.factors, order.periods(_LONGEST_SEASONAL_PERIOD), strict=True))
    lags = max(
        sum(period * max(factor.ar_lags, default=0) for factor, period in factors),
        sum(period * factor.differences for factor, period in factors),
        sum(period * max(factor.ma_lags, default=0) for factor, period in factors),
    )
    for count, limit, what in (
        (len(factors), CHOICES, "factors"),
        (sum(factor.differences for factor in order.factors), DIFFERENCES, "differences"),
        (sum(len(factor.ar_lags) + len(factor.ma_lags) for factor in order.factors), ARMA_COEFFICIENTS, "coefficients"),
        (lags, ARIMA_LAGS, "lags once its factors are multiplied out"),
    ):
        if count > limit:
            raise SpecError(f"The model has {count:,} {what}, and the limit is {limit:,}", "Give lower orders")
    return order
