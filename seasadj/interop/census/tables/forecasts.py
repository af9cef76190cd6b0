"""This module writes the tables of the `forecast` block."""

from functools import partial

from seasadj.adjustment import Adjustment
from seasadj.interop.census.tables.layout import Writer, by_date
from seasadj.pipeline.standard_tables import forecast_table
from seasadj.regarima.forecast import Forecast


def _prediction(direction: str, result: Adjustment) -> Forecast | None:
    return result.prepared.forecast if direction == "forecast" else result.prepared.backcast


def _with_limits(direction: str, result: Adjustment) -> str | None:
    if (prediction := _prediction(direction, result)) is None:
        return None
    _, *columns = forecast_table(result.prepared, prediction).values()
    return by_date(prediction.span, *zip((direction, "lowerci", "upperci"), columns, strict=True))


def _transformed(direction: str, result: Adjustment) -> str | None:
    if (prediction := _prediction(direction, result)) is None:
        return None
    return by_date(prediction.span, (direction, prediction.mean), ("standarderror", prediction.std_errors))


def _variances(result: Adjustment) -> str | None:
    """Return the parts of the forecasts' variance that are due to the coefficients and to the shocks to come."""
    if (forecast := result.prepared.forecast) is None:
        return None
    stochastic = forecast.fit.variance * (forecast.psi**2).cumsum()
    regression = (forecast.std_errors**2 - stochastic).clip(0)
    return by_date(forecast.span, ("regressionvariance", regression), ("stochasticvariance", stochastic))


WRITERS: dict[str, Writer] = {
    "fct": partial(_with_limits, "forecast"),
    "bct": partial(_with_limits, "backcast"),
    "ftr": partial(_transformed, "forecast"),
    "btr": partial(_transformed, "backcast"),
    "fvr": _variances,
}
