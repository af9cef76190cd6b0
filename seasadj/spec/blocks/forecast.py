"""This module declares the `forecast` block."""

from seasadj.spec import limits
from seasadj.spec.kinds import FRACTION, YES_NO, Integer
from seasadj.spec.schema import Block, option, printout, tables_to_save


class ForecastSpec(Block):
    """Forecasts and backcasts from the model."""

    maxlead: int | None = option(
        Integer(0, limits.LEADS), None, "Periods to forecast; by default a year; three or more under `seats`."
    )
    maxback: int = option(Integer(0, limits.LEADS), 0, "Periods to backcast.")
    probability: float = option(FRACTION, 0.95, "The coverage of the limits.")
    exclude: int = option(
        Integer(0, limits.PERIODS), 0, "Start the forecasts so many periods before the end; not under X-11."
    )
    lognormal: bool = option(YES_NO, False, "Under logs, forecast the mean rather than the median.")
    save: tuple[str, ...] = tables_to_save()
    print = printout()
