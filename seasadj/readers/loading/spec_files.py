"""This module finds the files that a spec names, and reads them as its options say."""

import re
from operator import attrgetter
from pathlib import Path

import numpy as np

from seasadj.errors import DataError, Notice, SpecError
from seasadj.readers.census import CARDS, is_fixed
from seasadj.readers.census.free import UndatedError, undated_columns
from seasadj.readers.files import Source, is_readable, locate, read_source
from seasadj.readers.formats import read_table
from seasadj.readers.reading import Reading
from seasadj.readers.table import Column, Table
from seasadj.spec import Spec
from seasadj.spec.blocks.series import SeriesSpec
from seasadj.spec.loading import is_spc
from seasadj.timeseries import Date, Series

_READING_OPTIONS = attrgetter(*(name for name in Reading._fields if name not in ("block", "unit")))
_CENSUS_START = Date(1, 1)
_NO_START = Notice("no_start", "The data have no dates, so as in Census they start in the year 1. Set series.start.")


def reading_of(options: SeriesSpec) -> Reading:
    """Return the options of the series block that say how its file is read."""
    given = Reading(*_READING_OPTIONS(options))
    name = format_name(options.format)
    return given._replace(format=name, name=options.name if name in CARDS else None)


class SpecFiles:
    """SpecFiles read one spec's files, and gather their digests and the notices."""

    def __init__(self, spec: Spec, source: Source | None) -> None:
        self.spec = spec
        self.given = source
        self.digests: dict[str, str] = {}
        self.notices: list[Notice] = []

    def source(self, path: Path, option: str, key: str = "") -> Source:
        """Read the file that an option names, and keep its digest under `key` or else the option's name."""
        if not is_readable(path):
            path, notices = locate(path, self.spec.folder(option), option)
            self.notices += notices
        source = read_source(path)
        self.digests[key or option] = source.digest
        return source

    def table(self) -> Table:
        """Return the table of series.file or series.data, or of the source that stands in for them."""
        reading = reading_of(self.spec.series)
        try:
            return self._table(reading)
        except UndatedError:
            if not is_spc(self.spec.source):
                raise
        self.notices.append(_NO_START)
        return self._table(reading._replace(start=_CENSUS_START))

    def _table(self, reading: Reading) -> Table:
        options = self.spec.series
        if self.given is not None:
            return read_table(self.given, reading)
        if options.file is not None:
            return read_table(self.source(options.file, "series.file"), reading)
        if not options.data:
            raise SpecError("The spec names no data", "Give series.file or series.data", option="series")
        return self.inline(options.data, reading, 1)

    def inline(self, data: tuple[float, ...], reading: Reading, width: int) -> Table:
        """Return the table of the values that the spec itself lists."""
        place = self.spec.place(f"{reading.block}.data") or f"{reading.block}.data"
        return Table(place, undated_columns(np.array(data), reading, width, place), "series")

    def take(self, column: Column, reading: Reading, trimzero: str, start: Date | None) -> Series:
        """Return the column's series, checked against the `start` that the spec states, and keep its notices."""
        series = column.series
        end = self.spec.series.span.end
        runs_on = reading.block == "series" and not (end and end.last_period(series.unit, "series.span") <= series.end)
        self.notices += [notice for notice in column.notices if runs_on or notice.code != "blank_end"]
        option = f"{reading.block}.start"
        stated = start.resolve(series.unit, option) if start else None
        untrimmed_start = series.start
        if is_fixed(reading.format) and trimzero != "no":
            series = self.without_zeros(series, reading, trimzero == "span")
        if stated and stated not in (series.start, untrimmed_start, column.first_date):
            cure = "Leave it out, since the file has dates; series.span selects a part of the data"
            raise DataError(f"The data start in {series.start}, not in {stated}", cure, option=option)
        return series

    def named(self, table: Table, name: str | None, period: int, option: str) -> Column:
        """Choose a series that may have gaps and end early, and so keep only the notices about its name."""
        column = table.choose(name, period, option)
        self.notices += [notice for notice in column.notices if notice.code in ("loose_match", "hidden_sheet")]
        return column

    def without_zeros(self, series: Series, reading: Reading, outside_span: bool) -> Series:
        """Drop the zeros that stand for the blank fields of a fixed format's first and last year."""
        filled = np.flatnonzero(series.values)
        if not len(filled):
            cure = f"Check {reading.block}.format, or set trimzero to no"
            raise DataError("The file holds only zeros", cure, option=f"{reading.block}.file")
        first, last = int(filled[0]), max(int(filled[-1]), len(series) - 2 * series.unit.per_year - 1)
        span = self.spec.series.span
        if outside_span:
            if not span.start or not span.end:
                cause = "To keep the zeros inside the span, both of its ends must be given"
                raise SpecError(cause, "Set series.span", option=f"{reading.block}.trimzero")
            first = min(first, max(0, span.start.first_period(series.unit, "series.span") - series.start))
            last = max(last, span.end.last_period(series.unit, "series.span") - series.start)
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
        """Read a file of another block. If that fails, try the reading options, which only the series block has."""
        main = reading_of(self.spec.series)
        like_main = main._replace(format=reading.format, period=reading.period, start=reading.start)
        like_main = like_main._replace(name=reading.name, precision=reading.precision, block=reading.block)
        like_main = like_main._replace(unit=reading.unit)
        if source.digest == self.digests.get("series.file"):
            return read_table(source, like_main, width)
        try:
            return read_table(source, reading, width)
        except DataError:
            like_main = like_main._replace(sheet=None, datecolumn=None, layout=None, keycolumns=())
            if like_main == reading:
                raise
            return read_table(source, like_main, width)

    def beside(self, series: Series, block: str, start: Date | None) -> Reading:
        """Return how to read values that go with the series. Without dates, they start when it does."""
        start, unit = start or Date.of(series.start), series.unit
        return Reading(period=unit.per_year, start=start, yr2000=self.spec.series.yr2000, block=block, unit=unit)


def format_name(written: str | None) -> str | None:
    """Return the value of a `format` option in lower case and without spaces."""
    return re.sub(r"\s", "", written).lower() if written else None
