"""This module makes a job of the arguments of `adjust`: it aligns whatever has dates, and builds the spec."""

import datetime
import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from seasadj.api.dated import DatedSeries, period_of, read_dated
from seasadj.api.result import DATA_OPTIONS, Job
from seasadj.errors import DataError, SpecError
from seasadj.readers import load_inputs
from seasadj.readers.timeline import on_business_days
from seasadj.spec import Spec, build_spec, load_spec
from seasadj.spec.automatic import automatic_spec, with_holidays
from seasadj.spec.blocks import BLOCKS
from seasadj.spec.documents.text import to_raw
from seasadj.spec.kinds import DATE, SPAN
from seasadj.studies.search.grid import RAMP
from seasadj.timeseries import DAYS, MONTHS, Period, Series, Span, TimeUnit

_PANDAS = (pd.Series, pd.DataFrame)
_DATES = (datetime.date, pd.Period, np.datetime64)


def job_of(y: Any, exog: Any, file: str | os.PathLike[str] | None, blocks: Mapping[str, object]) -> Job:
    """Return the job of a call of `adjust`."""
    dated = read_dated(y)
    unit = dated.series.unit
    given = {name.lower(): _with_dates_as_text(name.lower(), options, unit) for name, options in blocks.items()}
    is_automatic = given.keys() <= ({"series"} if unit.is_part_of_year else {"series", "calendar"})
    if exog is not None:
        if isinstance(given.get("regression"), Mapping) and given["regression"].keys() & {"data", "file"}:
            raise SpecError("exog gives the regressors too", "Keep one of the two", option="regression.data")
        if not isinstance(exog, _PANDAS):
            cure = "Give a Series or a DataFrame that is indexed like the series, and goes on over its forecasts"
            raise DataError("The regressors have no dates", cure, option="exog")
        given["regression"] = {**(given.get("regression") or {}), "data": exog}
    totals = _take_totals(given, unit)
    for name in ("regression", "x11regression", "transform"):
        if isinstance(given.get(name), dict) and isinstance(given[name].get("data"), _PANDAS):
            given[name] |= _inline_data(name, given[name], unit)
    spec = _spec(given, file, dated, is_automatic)
    inputs = replace(load_inputs(spec, dated.series, totals=totals, notices=dated.notices), first_day=dated.first_day)
    return Job(spec, inputs, dated.rows, y.name)


def _spec(given: dict[str, Any], file: str | os.PathLike[str] | None, dated: DatedSeries, is_automatic: bool) -> Spec:
    frequency = dated.series.unit.per_year
    if file is None and not is_automatic:
        spec = build_spec(given)
    else:
        base = automatic_spec((), None, frequency) if file is None else load_spec(file)
        replaced = [f"{name}.file" for name, block in given.items() if isinstance(block, dict) and "data" in block]
        base = base.with_options(dict.fromkeys((*DATA_OPTIONS, *replaced)))
        spec = base.updated({name: to_raw(options) for name, options in given.items()})
        spec = with_holidays(spec, frequency) if file is None else spec
    if others := [option for option in ("composite", *DATA_OPTIONS) if spec.has(option)]:
        raise SpecError("The data are the Series that was given, as it is", "Leave it out", option=others[0])
    if spec.series.period not in (None, frequency):
        raise DataError(f"The dates have {frequency} periods a year", "Leave it out", option="series.period")
    if dated.first_month is not None and not (spec.calendar and spec.calendar.firstmonth):
        return spec.with_options({"calendar.firstmonth": MONTHS[dated.first_month - 1]})
    return spec


def _with_dates_as_text(block: str, options: object, unit: TimeUnit) -> Any:
    if not isinstance(options, Mapping) or block not in BLOCKS:
        return options
    return {name: _option_value(f"{block}.{name}".lower(), value, unit) for name, value in options.items()}


def _option_value(path: str, value: object, unit: TimeUnit) -> object:
    block, _, name = path.partition(".")
    if isinstance(value, _PANDAS) and name not in ("data", "totals"):
        raise SpecError("This option takes no dated values", "Give a list", option=path)
    if path == "search.steps" and isinstance(value, list | tuple | Mapping):
        return [_search_step(step, unit) for step in ([value] if isinstance(value, Mapping) else value)]
    return _date_texts(value, unit, path) if _takes_dates(block, name) else _days_as_text(value, block)


def _search_step(step: object, unit: TimeUnit) -> object:
    if not isinstance(step, Mapping):
        return step
    return {
        key: {end: _date_texts(dates, unit, "search.steps") for end, dates in values.items()}
        if key == RAMP and isinstance(values, Mapping)
        else _option_value(str(key).lower(), values, unit)
        for key, values in step.items()
    }


def _takes_dates(block: str, name: str) -> bool:
    option = BLOCKS[block].declared.get(name) if block in BLOCKS else None
    return option is not None and (option.kind in (DATE, SPAN) or getattr(option.kind, "item", None) is DATE)


def _date_texts(value: object, unit: TimeUnit, option: str) -> object:
    """Return a date, or a list of dates, as the series' own periods."""
    if isinstance(value, float | np.floating):
        cause = f"{value} is a float, which can't be a date: 2006.10 is the same float as 2006.1"
        raise SpecError(cause, 'Write the date as text, like "2006-10", or give a Timestamp or a Period', option=option)
    if value is pd.NaT:
        return None
    if isinstance(value, _DATES) and not unit.is_part_of_year:  # any day, month or quarter may bound a span of these
        is_longer = isinstance(value, pd.Period) and value.freqstr in ("M", "Q-DEC")
        return str(value if is_longer else _day_of(value, option))
    if isinstance(value, pd.Period) and (value.end_time - value.start_time).days > 366 / unit.year_length + 1:
        raise SpecError(f"{value} is longer than a {unit.noun}", f"Give one {unit.noun}", option=option)
    if isinstance(value, _DATES):
        return str(period_of(value, unit))
    if isinstance(value, Iterable) and not isinstance(value, str | Mapping):
        return [_date_texts(item, unit, option) for item in value]
    return value


def _day_of(date: datetime.date | pd.Period | np.datetime64, option: str) -> Period:
    if isinstance(date, pd.Period) and (date.end_time - date.start_time).days > 7:
        raise SpecError(f"{date} is no day, week, month or calendar quarter", "Give a day", option=option)
    return period_of(date, DAYS)


def _days_as_text(value: Any, block: str) -> Any:
    """Return the days off of a calendar without a time of day."""
    if block == "calendar" and isinstance(value, datetime.datetime):
        return value.date().isoformat()
    if block == "calendar" and isinstance(value, list | tuple | pd.Index):
        return [_days_as_text(item, block) for item in value]
    return value


def _take_totals(given: dict[str, Any], unit: TimeUnit) -> Series | None:
    """Return the dated totals of the gaps, and leave their name in the `missing` block."""
    if not isinstance(given.get("missing"), dict) or not isinstance(totals := given["missing"].get("totals"), _PANDAS):
        return None
    if not isinstance(totals, pd.Series) or not isinstance(totals.index, pd.DatetimeIndex | pd.PeriodIndex):
        raise DataError("The totals are not one dated series", "Give a Series with dates", option="missing.totals")
    known = totals.dropna()  # they are too few to show a frequency, so each is placed by its own date
    ordinals = [period_of(date, unit).ordinal for date in known.index]
    if not ordinals or len(set(ordinals)) < len(ordinals):
        raise DataError(f"There is no total, or two in one {unit.noun}", "Correct them", option="missing.totals")
    values = np.full(max(ordinals) - min(ordinals) + 1, np.nan)
    values[np.subtract(ordinals, min(ordinals))] = known.to_numpy(dtype=np.float64)
    given["missing"]["totals"] = name = str(totals.name or "totals")
    return Series(period_of(known.index[int(np.argmin(ordinals))], unit), values, name)


def _inline_data(block: str, options: dict[str, Any], unit: TimeUnit) -> dict[str, object]:
    """Return the options that hold dated regressors or prior factors as a spec does: their values and their start."""
    data, option = options["data"], f"{block}.data"
    if options.get("start") is not None:
        raise SpecError("The values have dates of their own", "Leave it out", option=f"{block}.start")
    columns = [data] if isinstance(data, pd.Series) else [column for _, column in data.items()]
    changes: dict[str, object] = {}
    if block != "transform":
        changes["user"], columns = _regressor_names(options.get("user"), columns, block)
    series = [_complete_series(column, unit, option) for column in columns]
    if not series or not len(span := Span(max(one.start for one in series), min(one.end for one in series))):
        raise DataError(
            "The columns share no date, or there are none", "Give each a value at every date", option=option
        )
    return changes | {
        "start": str(span.start),
        "data": np.column_stack([one.over(span) for one in series]).ravel().tolist(),
    }


def _regressor_names(
    wanted: Any, columns: list["pd.Series[Any]"], block: str
) -> tuple[list[str], list["pd.Series[Any]"]]:
    """Return the regressors' names, and their columns in that order. `user` chooses among columns that have names."""
    names = [f"user{k + 1}" if column.name is None else str(column.name) for k, column in enumerate(columns)]
    if wanted is None:
        return names, columns
    wanted = (
        wanted.replace(",", " ").split()
        if isinstance(wanted, str) and wanted not in names
        else np.ravel(wanted).tolist()
    )
    if all(name in names for name in wanted):
        return wanted, [columns[names.index(name)] for name in wanted]
    if len(wanted) == len(columns) == 1 and columns[0].name is None:
        return wanted, columns
    cause = f"The data have {', '.join(names)}, and not {next(name for name in wanted if name not in names)}"
    raise SpecError(cause, "Name their columns, or leave it out to take them all", option=f"{block}.user")


def _complete_series(column: "pd.Series[Any]", unit: TimeUnit, option: str) -> Series:
    name = "the values" if column.name is None else str(column.name)
    series = on_business_days(read_dated(column, name, option).series, unit)
    if series.unit is not unit:
        cause = f"The dates of {name} are {series.unit}, and the series is {unit}"
        raise DataError(cause, "Resample it", option=option)
    if series.has_gaps:
        gap = series.start + int(np.isnan(series.values).argmax())
        raise DataError(f"There is no value of {name} for {gap}", "Give every date a value", option=option)
    return series
