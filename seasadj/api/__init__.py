"""The way in from pandas."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from seasadj.errors import DataError, SpecError
from seasadj.readers import load_inputs
from seasadj.readers.inputs import Inputs
from seasadj.readers.table import Table
from seasadj.readers.timeline import SUPPORTED, Timeline
from seasadj.result import Result
from seasadj.spec import build_spec
from seasadj.studies import study

_FOR_FILES = """
    composite series.file series.data series.column series.columns series.fullname series.start series.divpower
    series.missingcode
""".split()


def adjust_series(values: "pd.Series[float]", blocks: Mapping[str, object]) -> Result:
    spec = build_spec(blocks)
    given = _inputs_of(values)
    series = given.series
    if others := [option for option in _FOR_FILES if spec.has(option)]:
        raise SpecError("The data are the Series that was given, as it is", "Leave it out", option=others[0])
    if spec.series.period not in (None, series.frequency):
        raise SpecError(f"The dates have {series.frequency} periods a year", "Leave it out", option="series.period")
    inputs = load_inputs(spec, series)
    return study(spec, replace(inputs, first_day=given.first_day, notices=(*given.notices, *inputs.notices)))


def _inputs_of(given: Any) -> Inputs:
    if not isinstance(given, pd.Series) or not isinstance(given.index, pd.PeriodIndex | pd.DatetimeIndex):
        raise DataError("The data have no dates", "Give a pandas Series with a PeriodIndex or a DatetimeIndex")
    try:
        values = given.to_numpy(dtype=np.float64, na_value=np.nan)
    except (TypeError, ValueError) as error:
        raise DataError(f"The values are not all numbers ({error})", "Convert them with pd.to_numeric") from None
    if np.isinf(values).any() or np.isnan(values).all() or given.index.hasnans:
        raise DataError("The series has no values, an infinite one, or one without a date", "Correct it")
    dates = given.index.to_timestamp(how="end") if isinstance(given.index, pd.PeriodIndex) else given.index
    months = np.asarray(dates.year * 12 + dates.month - 1, dtype=np.intp)
    if dates.is_unique and 2 * len(set(months)) <= len(months):
        raise DataError("There are several dates in a month", SUPPORTED)
    timeline = Timeline(months, 12).coarsened()
    if len(months) > 1 and np.diff(np.unique(timeline.ordinals)).min(initial=12) > 1:
        raise DataError("The dates are a year or more apart, or irregular", SUPPORTED)
    timeline.refuse_repeats(lambda row: f"row {row}")
    (column,) = Table("the series", [timeline.column(values, "the series")], "").columns
    series = column.series
    first_day = dates[~np.isnan(values)].min().date() if series.frequency < 12 else None
    series = replace(series, name="" if given.name is None else str(given.name))
    return Inputs(series, first_day=first_day, notices=column.notices)
