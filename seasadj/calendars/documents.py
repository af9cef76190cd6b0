"""This module writes and reads countries' days as JSON, in job.json and in the record beside a frozen spec."""

import datetime
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from seasadj.calendars.country import SATURDAY_AND_SUNDAY, CountryDays, CountryYear
from seasadj.calendars.days import WEEKDAYS, date_of, day_of, runs

RECORD_FORMAT = 1
_LISTS_OF_DAYS = ("holidays", "other_weekend", "makeup", "lunar_new_year")


def encode_calendars(calendars: Mapping[str, CountryDays]) -> dict[str, Any]:
    """Return the days as a JSON document. It shares its parts with other jobs', so never write to it."""
    return {country: _encode_country(days) for country, days in calendars.items()}


def decode_calendars(document: Mapping[str, Any]) -> dict[str, CountryDays]:
    """Return the days that `encode_calendars` wrote."""
    return {country: _decode_country(country, entry) for country, entry in document.items()}


@lru_cache(maxsize=32)
def _encode_country(days: CountryDays) -> dict[str, Any]:
    return {
        "source": days.source,
        "covers": days.covers,
        "orthodox_easter": days.keeps_orthodox_easter,
        "years": {str(entry.year): _encode_year(entry) for entry in days.years},
    }


def _decode_country(country: str, document: Mapping[str, Any]) -> CountryDays:
    first, last = map(int, document["covers"])
    years = sorted(_decode_year(int(year), entry) for year, entry in document["years"].items())
    return CountryDays(country, str(document["source"]), (first, last), bool(document["orthodox_easter"]), tuple(years))


def _encode_year(entry: CountryYear) -> dict[str, Any]:
    document: dict[str, Any] = {name: _encode_days(days) for name in _LISTS_OF_DAYS if (days := getattr(entry, name))}
    if entry.weekend != SATURDAY_AND_SUNDAY:
        document["weekend"] = " ".join(WEEKDAYS[day] for day in entry.weekend)
    if entry.named:
        document["named"] = {name: _encode_days(days) for name, days in entry.named}
    if entry.titled:
        document["titled"] = {name: _encode_days(days) for name, days in entry.titled}
    if not entry.announced:
        document["announced"] = False
    return document


def _decode_year(year: int, document: Mapping[str, Any]) -> CountryYear:
    if unknown := document.keys() - CountryYear._fields:
        raise ValueError(f"{min(unknown)} is not a part of a year")
    holidays, other_weekend, makeup, new_year = (_decode_days(year, document.get(key, "")) for key in _LISTS_OF_DAYS)
    weekend = tuple(sorted(map(WEEKDAYS.index, document.get("weekend", "Sat Sun").split())))
    named, titled = (
        tuple((name, _decode_days(year, text)) for name, text in document.get(key, {}).items())
        for key in ("named", "titled")
    )
    announced = bool(document.get("announced", True))
    return CountryYear(year, holidays, weekend, other_weekend, makeup, new_year, named, announced, titled)


def _encode_days(days: tuple[int, ...]) -> str:
    """Write days of one year, as in `01-01 05-03..05-05`."""
    ends = (dict.fromkeys(run) for run in runs(days))
    return " ".join("..".join(date_of(day).isoformat()[5:] for day in run) for run in ends)


def _decode_days(year: int, text: str) -> tuple[int, ...]:
    days: set[int] = set()
    for run in text.split():
        ends = [day_of(datetime.date.fromisoformat(f"{year:04}-{end}")) for end in run.split("..", 1)]
        days.update(range(min(ends), max(ends) + 1))
    return tuple(sorted(days))
