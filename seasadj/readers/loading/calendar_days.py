"""This module loads the days of a job's countries, from the `holidays` package and a frozen spec's record."""

from dataclasses import replace
from functools import lru_cache

import orjson

from seasadj.calendars.country import CountryDays, changes_between, describe_changes, with_recorded
from seasadj.calendars.days import day_of
from seasadj.calendars.documents import RECORD_FORMAT, decode_calendars
from seasadj.calendars.resolving import check_holiday_names, resolve_calendars
from seasadj.errors import DataError, Notice
from seasadj.readers.inputs import Inputs
from seasadj.readers.loading.spec_files import SpecFiles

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
