"""This package holds the time axis, spans and series, and how a series' components combine."""

from seasadj.timeseries.dates import Date, season_number
from seasadj.timeseries.mode import MULTIPLICATIVE, Mode
from seasadj.timeseries.periods_kernel import MONTHS, Period, Span
from seasadj.timeseries.series_kernel import Floats, Series
from seasadj.timeseries.units import DAYS, FREQUENCIES, PARTS_OF_YEAR, UNITS, DaysOfWeek, TimeUnit

__all__ = [
    "DAYS",
    "FREQUENCIES",
    "MONTHS",
    "MULTIPLICATIVE",
    "PARTS_OF_YEAR",
    "UNITS",
    "Date",
    "DaysOfWeek",
    "Floats",
    "Mode",
    "Period",
    "Series",
    "Span",
    "TimeUnit",
    "season_number",
]
