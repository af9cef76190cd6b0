"""Reading every file that a spec names."""

import re
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

import numpy as np

from seasadj.errors import DataError, Notice, SpecError
from seasadj.inputs import Inputs
from seasadj.readers import lists
from seasadj.readers.census import undated_columns
from seasadj.readers.files import Source, is_readable, locate, read_source
from seasadj.readers.formats import CARDS, is_fixed, read_table
from seasadj.readers.reading import Reading
from seasadj.readers.table import Column, Table, listing
from seasadj.readers.timeline import stretches
from seasadj.series import Date, Period, Series
from seasadj.spec import Spec
from seasadj.spec.blocks.regression import RegressionSpec
from seasadj.spec.blocks.series import SeriesSpec
from seasadj.spec.blocks.x11regression import X11RegressionSpec

T = TypeVar("T")


def load_inputs(spec: Spec, series: Series | None = None, source: Source | None = None) -> Inputs:
    """All that the spec's files hold. A `series`, or the `source` of one, stands in for series.file."""
    return _Loader(spec, source).inputs(series)


def column_names(spec: Spec) -> list[str]:
    """A value of series.column for each series that series.columns asks for."""
    wanted = spec.series.columns
    if [name.lower() for name in wanted] != ["all"]:
        return list(wanted)
    table = _Loader(spec, None).table()
    taken = spec.missing and spec.missing.totals and table.find(spec.missing.totals)
    names = [name for name in table.names(spec.series.period) if table.short_names[name] is not taken]
    if not names:
        raise DataError(f"{table.place} has no series to adjust", "Check series.period", option="series.columns")
    return names


def reading_of(options: SeriesSpec) -> Reading:
    name = _format(options.format)
    return Reading(
        format=name,
        period=options.period,
        start=options.start,
        sheet=options.sheet,
        encoding=options.encoding,
        delimiter=options.delimiter,
        decimal=options.decimal,
        dateformat=options.dateformat,
        datecolumn=options.datecolumn,
        layout=options.layout,
        missingmarks=options.missingmarks,
        yr2000=options.yr2000,
        name=options.name if name in CARDS else None,
        precision=options.precision,
    )


class _Loader:
    """Gathers the digests and the notices while one spec's files are read."""

    def __init__(self, spec: Spec, source: Source | None) -> None:
        self.spec = spec
        self.given = source
        self.digests: dict[str, str] = {}
        self.notices: list[Notice] = []

    def inputs(self, series: Series | None) -> Inputs:
        spec = self.spec
        if series is None:
            series = self.series()
        found = Inputs(
            series,
            user_regressors=self.regressors(spec.regression, "regression", series),
            irregular_regressors=self.regressors(spec.x11regression, "x11regression", series),
            priors=self.priors(series),
            totals=self.totals(series),
            published=self.published(series),
            frozen=self.frozen(series),
        )
        if spec.calendar and spec.calendar.file:
            found = replace(found, days_off=lists.read_days_off(self.source(spec.calendar.file, "calendar.file")))
        if spec.calendar and spec.calendar.moving:
            dates = {
                name: lists.read_holiday_dates(self.source(holiday.dates, f"calendar.moving.{name}.dates"))
                for name, holiday in spec.calendar.moving.items()
                if holiday and holiday.dates
            }
            found = replace(found, moving_dates=dates)
        if spec.pickmdl and spec.pickmdl.file:
            models, default = lists.read_models(self.source(spec.pickmdl.file, "pickmdl.file"))
            found = replace(found, candidate_models=models, default_model=default)
        return replace(found, digests=self.digests, notices=tuple(dict.fromkeys(self.notices)))

    def source(self, path: Path, option: str, key: str = "") -> Source:
        if not is_readable(path):
            path, notices = locate(path, self.spec.folder(option), option)
            self.notices += notices
        source = read_source(path)
        self.digests[key or option] = source.digest
        return source

    def table(self) -> Table:
        options = self.spec.series
        reading = reading_of(options)
        if self.given is not None:
            return read_table(self.given, reading)
        if options.file is not None:
            return read_table(self.source(options.file, "series.file"), reading)
        if not options.data:
            raise SpecError("The spec names no data", "Give series.file or series.data", option="series")
        return self.inline(options.data, reading, 1)

    def inline(self, data: tuple[float, ...], reading: Reading, width: int) -> Table:
        place = self.spec.place(f"{reading.block}.data") or f"{reading.block}.data"
        return Table(place, undated_columns(np.array(data), reading, width, place), "series")

    def series(self) -> Series:
        options = self.spec.series
        if options.columns:
            cause = "Several series are asked for, where one is needed"
            raise SpecError(cause, "Name one in series.column", option="series.columns")
        column = self.table().choose(options.column, options.period, "series.column")
        series = self.take(column, reading_of(options), options.trimzero, options.start)
        return Series(series.start, self.scaled(series).values, options.name or options.column or column.name)

    def scaled(self, series: Series) -> Series:
        options = self.spec.series
        coded = series.values == options.missingcode
        if coded.any():
            if coded.all():
                raise DataError("Every value is the code for a missing one", option="series.missingcode")
            series = series.with_values(np.where(coded, np.nan, series.values))
        return series.with_values(series.values / 10.0**options.divpower) if options.divpower else series

    def take(self, column: Column, reading: Reading, trimzero: str, start: Date | None) -> Series:
        """The column's series, checked against the `start` that the spec states."""
        series = column.series
        self.notices += column.notices
        option = f"{reading.block}.start"
        stated = start.resolve(series.frequency, option) if start else None
        whole = series.start
        if is_fixed(reading.format) and trimzero != "no":
            series = self.without_zeros(series, reading, trimzero == "span")
        if stated and stated not in (series.start, whole, column.first_date):
            cure = "Leave it out, since the file has dates; series.span selects a part of the data"
            raise DataError(f"The data start in {series.start}, not in {stated}", cure, option=option)
        return series

    def without_zeros(self, series: Series, reading: Reading, outside_span: bool) -> Series:
        """Blank fields fill up the first and the last year of a fixed format."""
        filled = np.flatnonzero(series.values)
        if not len(filled):
            cure = f"Check {reading.block}.format, or set trimzero to no"
            raise DataError("The file holds only zeros", cure, option=f"{reading.block}.file")
        first, last = int(filled[0]), max(int(filled[-1]), len(series) - 2 * series.frequency - 1)
        span = self.spec.series.span
        if outside_span:
            if not span.start or not span.end:
                cause = "To keep the zeros inside the span, both of its ends must be given"
                raise SpecError(cause, "Set series.span", option=f"{reading.block}.trimzero")
            first = min(first, max(0, span.start.resolve(series.frequency, "series.span") - series.start))
            last = max(last, span.end.resolve(series.frequency, "series.span") - series.start)
        values = series.values[first : last + 1]
        if reading.format in CARDS:
            return Series(series.start + first, values)
        if outside_span:
            return Series(series.start, series.values[: last + 1])
        if first:
            message = (
                f"{reading.block}.file begins with {first} zeros, which were dropped: as in Census, "
                f"{series.start} is the date of the value after them. Set trimzero to no to keep them."
            )
            self.notices.append(Notice("leading_zeros", message))
        return Series(series.start, values)

    def other_table(self, source: Source, reading: Reading, width: int = 1) -> Table:
        """Only the series block has reading options, so another file falls back on those."""
        main = reading_of(self.spec.series)
        like_main = main._replace(format=reading.format, period=reading.period, start=reading.start)
        like_main = like_main._replace(name=reading.name, precision=reading.precision, block=reading.block)
        if source.digest == self.digests.get("series.file"):
            return read_table(source, like_main, width)
        try:
            return read_table(source, reading, width)
        except DataError:
            like_main = like_main._replace(sheet=None, datecolumn=None, layout=None)
            if like_main == reading:
                raise
            return read_table(source, like_main, width)

    def beside(self, series: Series, block: str, start: Date | None) -> Reading:
        """For values that go with the series: without dates, they start when it does."""
        start = start or _date(series.start)
        return Reading(period=series.frequency, start=start, yr2000=self.spec.series.yr2000, block=block)

    def regressors(
        self, options: RegressionSpec | X11RegressionSpec | None, block: str, series: Series
    ) -> tuple[Series, ...]:
        if options is None or not options.user:
            return ()
        names, option = options.user, f"{block}.user"
        reading = self.beside(series, block, options.start)._replace(format=_format(options.format))
        if options.file is not None:
            table = self.other_table(self.source(options.file, f"{block}.file"), reading, len(names))
        elif options.data:
            table = self.inline(options.data, reading, len(names))
        else:
            raise SpecError("The regressors have no values", f"Give {block}.file or {block}.data", option=option)
        columns = self.named(table, names, series.frequency, option)
        return tuple(
            _complete(self.take(column, reading, "no", options.start), name, option)
            for name, column in zip(names, columns, strict=True)
        )

    def named(self, table: Table, names: tuple[str, ...], period: int, option: str) -> list[Column]:
        """By their headings; or in order, if no name is a heading and the numbers agree."""
        if len(table.columns) != len(names) or any(map(table.find, names)):
            return [table.choose(name, period, option) for name in names]
        if len(names) > 1 and table.has_headings:
            message = f"No column is named as in {option}, so these were taken in order: {listing(table.names())}."
            self.notices.append(Notice("columns_by_position", message))
        return [table.choose(name, period, option) for name in table.names()]

    def priors(self, series: Series) -> tuple[Series, ...]:
        options = self.spec.transform
        if not options.file and not options.data:
            return ()
        count = max(len(options.type), len(options.file), 1)
        width = 1 if len(options.file) == count else count
        priors = []
        for k in range(count):
            start, name, written = _nth(options.start, k), _nth(options.name, k), _nth(options.format, k)
            reading = self.beside(series, "transform", start)._replace(
                format=_format(written), name=name, precision=_nth(options.precision, k) or 0
            )
            share = 1 if reading.format in CARDS else width
            if path := _nth(options.file, k):
                key = "transform.file" + (".2" if k and width == 1 else "")
                table = self.other_table(self.source(path, "transform.file", key), reading, share)
            else:
                table = self.inline(options.data, reading, share)
            if name and (table.find(name) or len(table.columns) > share):
                column = table.choose(name, series.frequency, "transform.name")
            else:
                wanted = table.names()[k] if share > 1 and len(table.columns) == share else None
                column = table.choose(wanted, series.frequency, "transform.name")
            if share > len(table.columns):
                cause = f"{table.place} holds one set of factors, and there are two types"
                raise DataError(cause, "Give each type a column or a file", option="transform.type")
            factors = self.take(column, reading, options.trimzero, start)
            priors.append(_complete(factors, name or "the prior factors", "transform.file"))
        return tuple(priors)

    def totals(self, series: Series) -> Series | None:
        name = self.spec.missing.totals if self.spec.missing else None
        if name is None:
            return None
        column = self.table().choose(name, series.frequency, "missing.totals")
        return replace(self.scaled(column.series), name=name)

    def published(self, series: Series) -> Series | None:
        options = self.spec.published
        if options is None or (options.file is None and options.column is None):
            return None
        if options.file is None:
            table = self.table()
        else:
            reading = Reading(period=series.frequency, block="published")
            table = self.other_table(self.source(options.file, "published.file"), reading)
        # Under series.columns, each job's figures are in the column of its own name.
        name = options.column or (self.spec.series.column if len(table.columns) > 1 else None)
        column = table.choose(name, series.frequency, "published.column")
        return replace(column.series, name=name or column.name)

    def frozen(self, series: Series) -> tuple[Series, ...]:
        if self.spec.frozen is None or self.spec.frozen.file is None:
            return ()
        reading = Reading(period=series.frequency, block="frozen")
        table = read_table(self.source(self.spec.frozen.file, "frozen.file"), reading)
        return tuple(replace(column.series, name=column.name) for column in table.columns)


def _nth(values: tuple[T, ...], position: int) -> T | None:
    """One value may serve both sets of prior factors."""
    return values[min(position, len(values) - 1)] if values else None


def _format(written: str | None) -> str | None:
    return re.sub(r"\s", "", written).lower() if written else None


def _date(period: Period) -> Date:
    return Date(period.year, period.number)


def _complete(series: Series, name: str, option: str) -> Series:
    gaps = np.flatnonzero(np.isnan(series.values))
    if len(gaps):
        cause = f"There is no value of {name} for {stretches(gaps + series.start.ordinal, series.frequency)}"
        raise DataError(cause, "Give every date a value", option=option)
    return replace(series, name=name)
