"""This module reads a country's days from the `holidays` package. No other module imports that package."""

import datetime
import re
import warnings
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from seasadj.calendars.country import CountryDays, CountryYear
from seasadj.calendars.days import date_of, day_of
from seasadj.spec.documents.text import unknown

# These move or add days off by a decree for each year, which no rule foretells.
_ANNOUNCED_YEARLY = frozenset({"AR", "BY", "CN", "HU", "LV", "PH", "RU", "TH", "UZ", "VN"})
_LUNAR_NEW_YEAR = re.compile(r"(?:(?:Chinese|Korean|Lunar) New Year(?:'s Day)?|Chinese Spring Festival)(?: \(|$)")
_REMARK = re.compile(r"\s*\([^()]*\)")
_ORTHODOX_EASTER = datetime.date(2021, 5, 2)  # four weeks after the Western one
_ORTHODOX_CHRISTMAS = datetime.date(2021, 1, 7)


@lru_cache(maxsize=64)
def country_days(country: str, years: range, names: tuple[str, ...] = (), *, titled: bool = False) -> CountryDays:
    """Return those of `years` that the package covers, with the days of the holidays in `names`, or of all."""
    from holidays.version import __version__

    first, last = _covered_years(country)
    covered = (year for year in range(max(years.start, first), min(years.stop, last + 1)) if _is_covered(country, year))
    entries = tuple(
        _year(country, year)._replace(
            named=tuple((name, _days_named(country, year, name)) for name in names),
            titled=_days_by_title(country, year) if titled else (),
        )
        for year in covered
    )
    return CountryDays(country, f"holidays {__version__}", (first, last), _keeps_orthodox_easter(country), entries)


def holiday_names(days: CountryDays) -> list[str]:
    """Return every name that a moving holiday of these years can have."""
    calendars = (
        _holidays(days.country, entry.year, every_kind=every) for entry in days.years for every in (False, True)
    )
    return sorted({name for known in calendars for _, title in _titles(known) for name in _spellings(title)})


@lru_cache(maxsize=1024)
def _holidays(country: str, year: int | None, *, every_kind: bool = False) -> Any:
    """Return the public holidays with English names, or None if the package warns that it lacks some of them."""
    import holidays

    code, subdivision = _code_and_subdivision(country)
    kinds = _holidays(country, None).supported_categories if every_kind else None
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always", UserWarning)
        calendar = holidays.country_holidays(
            code, subdiv=subdivision, years=year, expand=False, language="en_US", categories=kinds
        )
    return None if any(warning.category is UserWarning for warning in raised) else calendar


@lru_cache(maxsize=64)
def _code_and_subdivision(country: str) -> tuple[str, str | None]:
    import holidays

    code, _, subdivision = country.partition("-")
    supported = holidays.list_supported_countries()
    spellings = {name.upper(): name for name in supported.get(code, ())}
    if code not in supported or (subdivision and subdivision not in spellings):
        known = [f"{code}-{name}" for name in supported[code]] if code in supported else list(supported)
        error = unknown("a country or subdivision of the holidays package", country, known)
        error.option = "calendar.country"
        raise error
    return code, spellings.get(subdivision)


def _is_covered(country: str, year: int) -> bool:
    return _holidays(country, year) is not None


@lru_cache(maxsize=64)
def _covered_years(country: str) -> tuple[int, int]:
    calendar = _holidays(country, None)
    years = range(calendar.start_year, calendar.end_year + 1)
    first, last = (next(year for year in order if _is_covered(country, year)) for order in (years, years[::-1]))
    return first, last


@lru_cache(maxsize=1024)
def _year(country: str, year: int) -> CountryYear:
    known = _holidays(country, year)
    dates = list(map(date_of, range(day_of(datetime.date(year, 1, 1)), day_of(datetime.date(year, 12, 31)) + 1)))
    weekend = set(filter(known.is_weekend, dates))
    times = Counter(date.weekday() for date in weekend)
    usual = tuple(day for day in range(7) if times[day] > 26)
    new_year = [day for day, title in _titles(known) if _LUNAR_NEW_YEAR.match(title) and "observed" not in title]
    return CountryYear(
        year,
        holidays=tuple(sorted(day_of(date) for date in known if date.year == year)),
        weekend=usual,
        other_weekend=tuple(day_of(date) for date in dates if (date in weekend) != (date.weekday() in usual)),
        makeup=tuple(sorted(map(day_of, filter(known.is_working_day, weekend)))),
        lunar_new_year=tuple(sorted(new_year)[:1]),
        announced=known.country not in _ANNOUNCED_YEARLY or year <= _last_decree(known),
    )


def _last_decree(known: Any) -> int:
    """Return the last year for which the package has days that no rule gives."""
    tables = (getattr(known, name, ()) for name in ("special_public_holidays", "special_public_holidays_observed"))
    return int(max((year for table in tables for year in table), default=known.end_year))


def _keeps_orthodox_easter(country: str) -> bool:
    """Tell whether Easter or Christmas is a public holiday by the Julian calendar.

    Christmas counts too, since Easter falls on a Sunday and so may not be listed.
    """
    return any(
        (abs(day - day_of(_ORTHODOX_EASTER)) <= 2 and ("Easter" in title or "Good Friday" in title))
        or (day == day_of(_ORTHODOX_CHRISTMAS) and "Christmas" in title)
        for day, title in _titles(_holidays(country, _ORTHODOX_EASTER.year))
    )


@lru_cache(maxsize=1024)
def _days_named(country: str, year: int, name: str) -> tuple[int, ...]:
    """Return a holiday's public days. A year that has none gives the days in lieu, or else its observance."""
    wanted = _plain(name)
    for every_kind in (False, True):
        titles = _titles(_holidays(country, year, every_kind=every_kind))
        matching = [(day, title) for day, title in titles if wanted in _spellings(title) and date_of(day).year == year]
        if days := {day for day, title in matching if "observed" not in title} or {day for day, _ in matching}:
            return tuple(sorted(days))
    return ()


def _days_by_title(country: str, year: int) -> tuple[tuple[str, tuple[int, ...]], ...]:
    """Return the days of each public holiday, by date. A remark such as (observed) is no part of a title."""
    days: dict[str, set[int]] = {}
    for day, title in sorted(_titles(_holidays(country, year))):
        if date_of(day).year == year:
            days.setdefault(_REMARK.sub("", title) or title, set()).add(day)
    return tuple((title, tuple(sorted(own))) for title, own in days.items())


def _titles(known: Any) -> Iterator[tuple[int, str]]:
    """Yield the day and the title of each holiday."""
    return ((day_of(date), title) for date in known or () for title in known.get_list(date))


@lru_cache(maxsize=1024)
def _spellings(title: str) -> frozenset[str]:
    """Return the names in a title: Diwali (Deepavali) is both diwali and deepavali."""
    return frozenset(map(_plain, re.split(r"[()]", title))) - {"", "estimated", "observed", "observedestimated"}


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name).lower()
