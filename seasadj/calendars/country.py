"""This module holds a country's days as data, so that a job need not ask the `holidays` package again."""

from collections.abc import Iterator
from typing import NamedTuple

from seasadj.calendars.days import WEEKDAYS, date_of

SATURDAY_AND_SUNDAY = (5, 6)


class CountryYear(NamedTuple):
    """A CountryYear is one year of a country's calendar. Each tuple of days is in order."""

    year: int
    holidays: tuple[int, ...]
    weekend: tuple[int, ...] = SATURDAY_AND_SUNDAY  # the year's usual weekdays, from 0 for Monday
    other_weekend: tuple[int, ...] = ()  # the days of which `weekend` is untrue, as in a year when it changed
    makeup: tuple[int, ...] = ()  # weekend days that are worked
    lunar_new_year: tuple[int, ...] = ()  # its day, where that is a public holiday
    named: tuple[tuple[str, tuple[int, ...]], ...] = ()  # the days of each moving holiday that the job names
    announced: bool = True
    titled: tuple[tuple[str, tuple[int, ...]], ...] = ()  # the days of every holiday, if the job has namedholidays


class CountryDays(NamedTuple):
    """CountryDays hold the years of a country's calendar that a job can need."""

    country: str
    source: str  # the release of the package
    covers: tuple[int, int]  # the first and last year that the package has
    keeps_orthodox_easter: bool
    years: tuple[CountryYear, ...]

    @property
    def by_year(self) -> dict[int, CountryYear]:
        """Return the years by their numbers."""
        return {entry.year: entry for entry in self.years}

    @property
    def keeps_lunar_new_year(self) -> bool:
        """Tell whether the lunar New Year is a public holiday in any of the years."""
        return any(entry.lunar_new_year for entry in self.years)

    def days_named(self, name: str) -> list[int]:
        """Return the days of a moving holiday, in all the years."""
        return [day for entry in self.years for day in dict(entry.named).get(name, ())]


class Change(NamedTuple):
    """A Change is one difference between two versions of a calendar."""

    text: str
    day: int | None = None  # set where the difference is whether this day is off


def changes_between(then: CountryDays, now: CountryDays) -> list[Change]:
    """Return the differences in the years that both versions have."""
    new = now.by_year
    return [change for old in then.years if old.year in new for change in _changes(old, new[old.year])]


def _changes(then: CountryYear, now: CountryYear) -> Iterator[Change]:
    if then == now:
        return
    for kind, old, new in (("a holiday", then.holidays, now.holidays), ("a make-up day", then.makeup, now.makeup)):
        yield from (Change(_gained_or_lost(day, kind, new), day) for day in sorted({*old} ^ {*new}))
    if then.weekend != now.weekend:
        yield Change(f"the weekend of {now.year} is {' and '.join(WEEKDAYS[day] for day in now.weekend)}")
    elif then.other_weekend != now.other_weekend:
        yield Change(f"{now.year} has other weekend days")
    old_names = {"the lunar New Year": then.lunar_new_year, **dict(then.named)}
    for name, new in {"the lunar New Year": now.lunar_new_year, **dict(now.named)}.items():
        yield from (Change(_gained_or_lost(day, name, new)) for day in sorted({*old_names.get(name, new)} ^ {*new}))
    if now.announced and not then.announced:
        yield Change(f"{now.year} has been announced")


def _gained_or_lost(day: int, kind: str, now: tuple[int, ...]) -> str:
    return f"{date_of(day)} is {'now' if day in now else 'no longer'} {kind}"


def describe_changes(changes: list[Change], most: int = 5) -> str:
    """Return the first few changes as a text for a message."""
    rest = f" and {len(changes) - most} more" if len(changes) > most else ""
    return ", ".join(change.text for change in changes[:most]) + rest


def with_recorded(current: CountryDays, recorded: CountryDays) -> CountryDays:
    """Return the current days, with each recorded year in its place unless it has been announced since."""
    # An earlier year than the record's first would move the means of the regressors.
    years = {entry.year: entry for entry in current.years if entry.year >= recorded.covers[0]}
    for old in recorded.years:
        new = years.get(old.year, old)
        if old.announced or not new.announced:
            named = tuple((dict(new.named) | dict(old.named)).items())
            years[old.year] = old._replace(named=named, titled=old.titled or new.titled)
    covers = recorded.covers[0], max(recorded.covers[1], current.covers[1])
    return current._replace(covers=covers, years=tuple(sorted(years.values())))
