"""The `forecast` block."""

from seasadj.spec import limits
from seasadj.spec.kinds import TABLES, YES_NO, Integer, Number
from seasadj.spec.schema import Block, option, printout


class ForecastSpec(Block):
    """Forecasts and backcasts from the model."""

    maxlead: int | None = option(
        Integer(0, limits.LEADS), None, "Periods to forecast; by default a year; three or more under `seats`."
    )
    maxback: int = option(Integer(0, limits.LEADS), 0, "Periods to backcast.")
    probability: float = option(Number(above=0, below=1), 0.95, "The coverage of the limits.")
    exclude: int = option(Integer(0, limits.PERIODS), 0, "Start the forecasts so many periods before the end.")
    lognormal: bool = option(YES_NO, False, "Under logs, forecast the mean rather than the median.")
    save: tuple[str, ...] = option(TABLES, (), "Tables to write in Census's format.")
    print = printout()
