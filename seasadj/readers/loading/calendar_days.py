"""This module loads the days of a job's countries, from the `holidays` package and a frozen spec's record."""

from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

import numpy as np
import orjson
from numpy.typing import NDArray

from seasadj.calendars.country import CountryDays, changes_between, describe_changes, with_recorded
from seasadj.calendars.days import day_of
from seasadj.calendars.documents import RECORD_FORMAT, decode_calendars
from seasadj.calendars.national import Calendar, day_table
from seasadj.calendars.resolving import check_holiday_names, may_use_days, resolve_calendars
from seasadj.errors import DataError, Notice, SeasadjError
from seasadj.readers.inputs import Inputs
from seasadj.readers.loading.spec_files import SpecFiles
from seasadj.readers.timeline import stretches
from seasadj.spec import Spec
from seasadj.timeseries import Span

OPTION = "calendar.record"


def with_calendars(files: SpecFiles, inputs: Inputs) -> Inputs:
    """Return the inputs with the days of each country. Recorded days go before those of the package."""
    spec = files.spec
    calendars = resolve_calendars(spec, inputs.series.span)
    if spec.calendar and spec.calendar.record:
        source = files.source(spec.calendar.record, OPTION)
        try:
            record = _read_record(source.content)
        except (ValueError, LookupError, TypeError, AttributeError, OverflowError) as error:
            cure = f"Restore it, or remove {OPTION} to take the days of the holidays package"
            raise DataError(f"The file is not a record of calendar days ({error})", cure, place=source.name) from None
        for country in sorted(record.keys() & calendars.keys()):
            files.notices += _revisions(record[country], calendars[country], inputs)
            calendars[country] = with_recorded(calendars[country], record[country])
    if spec.calendar and (days := calendars.get((spec.calendar.country or "").upper())):
        check_holiday_names(spec.calendar, spec.regression, days)
    return replace(inputs, calendars=calendars)


@lru_cache(maxsize=16)
def _read_record(content: bytes) -> dict[str, CountryDays]:
    document = orjson.loads(content)
    if document["format"] > RECORD_FORMAT:
        raise ValueError(f"its format, {document['format']}, is that of a later release")
    return decode_calendars(document["calendars"])


def _revisions(recorded: CountryDays, current: CountryDays, inputs: Inputs) -> list[Notice]:
    """Warn of announced days that the package has changed since they were recorded."""
    announced = recorded._replace(years=tuple(entry for entry in recorded.years if entry.announced))
    settled = set(map(day_of, inputs.days_off))
    if not (changes := [change for change in changes_between(announced, current) if change.day not in settled]):
        return []
    message = (
        f"The recorded days of {recorded.country} were used, and {current.source} has others:"
        f" {describe_changes(changes)}. To take them, which revises the figures, remove {OPTION}."
        f" To keep the recorded ones, settle these days in calendar.file, or install {recorded.source}."
    )
    return [Notice("calendar_revised", message)]


def days_off_in(span: Span, spec: Spec, inputs: Inputs) -> NDArray[np.bool_]:
    """Tell for each date of a daily span whether the spec's calendar has it as a weekend or a holiday."""
    options, days_off = spec.calendar, np.zeros(len(span), dtype=np.bool_)
    if options is None or len(span.unit.seasonal_periods) < 2:
        return days_off
    country = inputs.calendars.get((options.country or "").upper())
    calendar = Calendar(country, options.extra, tuple(inputs.days_off.items()))
    with suppress(SeasadjError):  # the calendar may not reach back so far
        table = day_table(calendar, range(span.start.year, span.end.year + 1))
        days_off = np.isin(span.unit.days(span.ordinals()).astype(np.int64), table.days[~table.working])
    return days_off


def unused_calendar(spec: Spec, inputs: Inputs) -> list[Notice]:
    """Warn of weeks or days whose calendar has holidays that neither a regressor nor a gap has any use for."""
    options, series = spec.calendar, inputs.series
    if series.unit.is_part_of_year or options is None or spec.frozen or may_use_days(spec):
        return []
    if not (options.country or options.file or options.extra or any(options.moving.values())):
        return []
    if series.has_gaps and days_off_in(series.span, spec, inputs)[np.isnan(series.values)].any():
        return []
    message = "The calendar's holidays have no regressor, so their effects stay in the adjusted series."
    return [Notice("option_unused", f"{message} Add namedholidays to regression.variables, or remove the calendar.")]


def without_gaps_on_days_off(files: SpecFiles, inputs: Inputs) -> list[Notice]:
    """Return the notices so far, with no warning of a day off that has no value."""
    series, codes = inputs.series, ("skipped_dates", "missing_marks")
    gaps = np.isnan(series.values)
    if not gaps.any() or not (closed := days_off_in(series.span, files.spec, inputs))[gaps].any():
        return files.notices
    notices = [notice for notice in files.notices if notice.code not in codes]
    if (others := gaps & ~closed).any():
        dates = stretches(series.span.ordinals()[others], series.unit)
        notices.append(Notice(codes[0], f"Days off apart, the data have no value for {dates}, which is read as a gap."))
    return notices
