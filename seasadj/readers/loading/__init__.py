"""This package reads every series and list that a spec names."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from seasadj.errors import DataError, Notice, SpecError
from seasadj.readers.census import CARDS
from seasadj.readers.files import Source
from seasadj.readers.formats import read_table
from seasadj.readers.full_names import full_name, identify
from seasadj.readers.inputs import Inputs
from seasadj.readers.loading import lists
from seasadj.readers.loading.spec_files import SpecFiles, format_name, reading_of
from seasadj.readers.reading import Reading
from seasadj.readers.table import Column, Table, listing
from seasadj.readers.timeline import on_business_days, stretches
from seasadj.spec import Spec
from seasadj.spec.blocks.regression import RegressionSpec
from seasadj.spec.blocks.x11regression import X11RegressionSpec
from seasadj.spec.engine import DAY_FREQUENCIES
from seasadj.timeseries import DAYS, Series

T = TypeVar("T")


def load_inputs(
    spec: Spec,
    series: Series | None = None,
    source: Source | None = None,
    totals: Series | None = None,
    notices: Sequence[Notice] = (),
) -> Inputs:
    """Return all that the spec's files hold.

    A `series` with its `totals` and the `notices` of its reading, or a `source`, stands in for series.file.
    """
    files = SpecFiles(spec, source)
    files.notices += notices
    inputs = _series(files) if series is None else Inputs(series)
    series = inputs.series
    inputs = replace(
        inputs,
        user_regressors=_regressors(files, spec.regression, "regression", series),
        irregular_regressors=_regressors(files, spec.x11regression, "x11regression", series),
        priors=_priors(files, series),
        totals=totals or _totals(files, series),
        published=_published(files, series),
        frozen=_frozen(files, series),
    )
    if calendar := spec.calendar:
        days_off = lists.read_days_off(files.source(calendar.file, "calendar.file")) if calendar.file else {}
        dates = {
            name: lists.read_holiday_dates(files.source(holiday.dates, f"calendar.moving.{name}.dates"))
            for name, holiday in calendar.moving.items()
            if holiday and holiday.dates
        }
        inputs = replace(inputs, days_off=days_off, moving_dates=dates)
    if spec.pickmdl and spec.pickmdl.file:
        models, default = lists.read_models(files.source(spec.pickmdl.file, "pickmdl.file"))
        inputs = replace(inputs, candidate_models=models, default_model=default)
    if spec.calendar or spec.search:  # a search may try calendars of its own
        from seasadj.readers.loading.calendar_days import unused_calendar, with_calendars, without_gaps_on_days_off

        inputs = with_calendars(files, inputs)
        files.notices = [*without_gaps_on_days_off(files, inputs), *unused_calendar(spec, inputs)]
    return replace(inputs, digests=files.digests, notices=tuple(dict.fromkeys(files.notices)))


def column_names(spec: Spec) -> list[str]:
    """Return a value of series.column for each series that series.columns asks for."""
    wanted = spec.series.columns
    if [name.lower() for name in wanted] != ["all"]:
        return list(wanted)
    table = SpecFiles(spec, None).table()
    taken = spec.missing and spec.missing.totals and table.find(spec.missing.totals)
    names = [name for name in table.names(spec.series.period) if table.short_names[name] is not taken]
    if not any(set(DAY_FREQUENCIES) & set(options.frequencies) for options in spec.engine_options.values()):
        names = [name for name in names if not table.short_names[name].is_dated_by_day] or names
    if not names:
        raise DataError(f"{table.place} has no series to adjust", "Check series.period", option="series.columns")
    return names


def _series(files: SpecFiles) -> Inputs:
    """Read the series that is to be adjusted."""
    options = files.spec.series
    if options.columns:
        cause = "Several series are asked for, where one is needed"
        raise SpecError(cause, "Name one in series.column", option="series.columns")
    table = files.table()
    if options.fullname is None:
        column = table.choose(options.column, options.period, "series.column")
    else:
        column = identify(table, options.fullname, options.period)
        other = table.find(options.column) if options.column else None
        if other and other.content is not column.content and other.name == options.column:
            cause = f"column names {other.name!r}, and fullname {column.name!r}"
            raise SpecError(cause, "Keep the one that is meant", option="series.fullname")
    series = files.take(column, reading_of(options), options.trimzero, options.start)
    series = _scaled(files, series, options.name or options.column or column.name)
    return Inputs(series, full_name=full_name(table, column), first_day=column.first_day)


def _scaled(files: SpecFiles, series: Series, name: str) -> Series:
    """Apply series.missingcode and series.divpower, and name the series."""
    options, values = files.spec.series, series.values
    if (coded := values == options.missingcode).any():
        if coded.all():
            raise DataError("Every value is the code for a missing one", option="series.missingcode")
        values = np.where(coded, np.nan, values)
    return Series(series.start, values / 10.0**options.divpower if options.divpower else values, name)


def _regressors(
    files: SpecFiles, options: RegressionSpec | X11RegressionSpec | None, block: str, series: Series
) -> tuple[Series, ...]:
    """Read the user's regressors of a block, in the order of its `user`."""
    if options is None or not options.user:
        return ()
    names, option = options.user, f"{block}.user"
    reading = files.beside(series, block, options.start)._replace(format=format_name(options.format))
    if options.file is not None:
        table = files.other_table(files.source(options.file, f"{block}.file"), reading, len(names))
    elif options.data:
        table = files.inline(options.data, reading, len(names))
    else:
        raise SpecError("The regressors have no values", f"Give {block}.file or {block}.data", option=option)
    is_daily = len(series.unit.seasonal_periods) > 1 and bool(table.names(DAYS.per_year))  # it serves business days too
    columns = _named(files, table, names, (DAYS if is_daily else series.unit).per_year, option)
    return tuple(
        _complete(on_business_days(files.take(column, reading, "no", options.start), series.unit), name, option)
        for name, column in zip(names, columns, strict=True)
    )


def _named(files: SpecFiles, table: Table, names: tuple[str, ...], period: int, option: str) -> list[Column]:
    """Choose the columns by their headings; or in order, if no name is a heading and the numbers agree."""
    if len(table.names()) != len(names) or any(map(table.find, names)):
        return [table.choose(name, period, option) for name in names]
    _warn_of_other_names(files, table, option)
    return [table.choose(name, period, option) for name in table.names()]


def _warn_of_other_names(files: SpecFiles, table: Table, option: str) -> None:
    if table.has_headings and [name.lower() for name in table.names()] != ["value"]:
        cause = f"No column is named as in {option}, so these were taken in order: {listing(table.names())}."
        files.notices.append(Notice("columns_by_position", f"{cause} If they are meant, use the same names in both."))


def _priors(files: SpecFiles, series: Series) -> tuple[Series, ...]:
    """Read the prior factors of the transform block, in the order of its `type`."""
    options = files.spec.transform
    if not options.file and not options.data:
        return ()
    count = max(len(options.type), len(options.file), 1)
    width = 1 if len(options.file) == count else count
    if len(options.name) > count:
        message = f"The prior factors {options.name[-1]} have no type, so they are not used. Add it to transform.type."
        files.notices.append(Notice("option_unused", message))
    priors = []
    for k in range(count):
        start, name, written = _nth(options.start, k), _nth(options.name, k), _nth(options.format, k)
        reading = files.beside(series, "transform", start)._replace(
            format=format_name(written), name=name, precision=_nth(options.precision, k) or 0
        )
        share = 1 if reading.format in CARDS else width
        if path := _nth(options.file, k):
            key = "transform.file" + (".2" if k and width == 1 else "")
            table = files.other_table(files.source(path, "transform.file", key), reading, share)
        else:
            table = files.inline(options.data, reading, share)
        if name and (table.find(name) or len(table.columns) > share):
            column = table.choose(name, series.unit.per_year, "transform.name")
        else:
            if name:
                _warn_of_other_names(files, table, "transform.name")
            wanted = table.names()[k] if share > 1 and len(table.columns) == share else None
            column = table.choose(wanted, series.unit.per_year, "transform.name")
        if share > len(table.columns):
            cause = f"{table.place} holds one set of factors, and there are two types"
            raise DataError(cause, "Give each type a column or a file", option="transform.type")
        factors = files.take(column, reading, options.trimzero, start)
        priors.append(_complete(factors, name or "the prior factors", "transform.file"))
    return tuple(priors)


def _totals(files: SpecFiles, series: Series) -> Series | None:
    name = files.spec.missing.totals if files.spec.missing else None
    if name is None:
        return None
    return _scaled(files, files.named(files.table(), name, series.unit.per_year, "missing.totals").series, name)


def _published(files: SpecFiles, series: Series) -> Series | None:
    options = files.spec.published
    if options is None or (options.file is None and options.column is None):
        return None
    if options.file is None:
        table = files.table()
    else:
        reading = Reading(period=series.unit.per_year, block="published")
        table = files.other_table(files.source(options.file, "published.file"), reading)
    # Under series.columns, each job's figures are in the column of its own name.
    name = options.column or (files.spec.series.column if len(table.columns) > 1 else None)
    column = files.named(table, name, series.unit.per_year, "published.column")
    return replace(column.series, name=name or column.name)


def _frozen(files: SpecFiles, series: Series) -> tuple[Series, ...]:
    if files.spec.frozen is None or files.spec.frozen.file is None:
        return ()
    reading = Reading(period=series.unit.per_year, block="frozen")
    table = read_table(files.source(files.spec.frozen.file, "frozen.file"), reading)
    return tuple(replace(column.series, name=column.name) for column in table.columns)


def _nth(values: tuple[T, ...], position: int) -> T | None:
    """Return an option's value for one set of prior factors. A single value serves both sets."""
    return values[min(position, len(values) - 1)] if values else None


def _complete(series: Series, name: str, option: str) -> Series:
    """Name a series that must have no gaps, and refuse it if it has one."""
    gaps = np.flatnonzero(np.isnan(series.values))
    if len(gaps):
        cause = f"There is no value of {name} for {stretches(gaps + series.start.ordinal, series.unit)}"
        raise DataError(cause, "Give every date a value", option=option)
    return replace(series, name=name)
