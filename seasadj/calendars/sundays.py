"""This module counts the days of the week with holidays taken for Sundays, as European offices do."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from seasadj.calendars.counts import reference_span
from seasadj.calendars.days import (
    ORTHODOX_RUN,
    Days,
    boundaries,
    day_of,
    easter_sundays,
    first_days,
    months_of,
    orthodox_easter_sundays,
    shared,
    weekday,
    weekday_counts,
    years_between,
)
from seasadj.calendars.national import Calendar, day_table
from seasadj.spec.holiday_rules import LAST, EasterDay, FixedDay, HolidayRule, WeekdayOfMonth
from seasadj.timeseries import Floats, Span

_SUNDAY = 6
_LUNAR_MONTH = 29.53059  # days


class _Holidays(NamedTuple):
    """These are holidays' dates, the days of the week that they count under, and their weights."""

    days: Days
    weekdays: Days
    weights: Floats

    def kept(self, rule: HolidayRule) -> "_Holidays":
        """Return those between the rule's dates, with its weight."""
        rows = (self.days >= day_of(rule.first)) & (self.days <= day_of(rule.last))
        return _Holidays(self.days[rows], self.weekdays[rows], self.weights[rows] * rule.weight)

    def by_period(self, edges: Days) -> Floats:
        """Return a row for each period, with the weights of its holidays on Mondays to Sundays."""
        table = np.zeros((len(edges) + 1, 7))
        np.add.at(table, (np.searchsorted(edges, self.days, side="right"), self.weekdays), self.weights)
        return table[1:-1]


@lru_cache(maxsize=32)
def counts_with_sundays(
    rules: tuple[HolidayRule, ...], calendar: Calendar, span: Span, shift: int, *, centred: bool
) -> Floats:
    """Return a row for each period, with its Mondays to Sundays after the holidays have become Sundays.

    Of holidays on one day, the heaviest counts. If they are `centred`, what the holidays move in that period of an
    average year is moved back, as it belongs to the seasonal.
    """
    edges = boundaries(span, shift)
    dated = [_on(_dates(rule, calendar, years_between(edges))).kept(rule) for rule in rules]
    days, rows = np.unique(np.concatenate([holidays.days for holidays in dated]), return_inverse=True)
    weights = np.zeros(len(days))
    np.maximum.at(weights, rows, np.concatenate([holidays.weights for holidays in dated]))
    moved = _Holidays(days, weekday(days), weights).by_period(edges)
    for rule in rules if centred else ():
        moved = moved - _expected(rule, calendar, span, shift).kept(rule).by_period(edges)
    counts = weekday_counts(span, shift) - moved
    counts[:, _SUNDAY] += moved.sum(axis=1)
    return shared(counts)


def _on(days: Days) -> _Holidays:
    return _Holidays(days, weekday(days), np.ones(len(days)))


def _around(years: range) -> Days:
    """Return the years with one on each side, from whose Easter a holiday may reach in."""
    return np.arange(years[0] - 1, years[-1] + 2, dtype=np.int64)


def _dates(rule: HolidayRule, calendar: Calendar, years: range) -> Days:
    """Return the rule's dates in these years, and maybe in others."""
    match day := rule.day:
        case None:
            table = day_table(calendar, years)
            return table.days[table.holiday]
        case EasterDay():
            return (orthodox_easter_sundays if day.orthodox else easter_sundays)(_around(years)) + day.offset
        case FixedDay():
            held = _around(years) if day.year is None else np.array([day.year], dtype=np.int64)
            dates = first_days(held, day.month) + day.day - 1
            return dates[dates < first_days(held, day.month + 1)]
        case WeekdayOfMonth():
            month, weeks = (day.month + 1, -1) if day.week == LAST else (day.month, day.week - 1)
            earliest = first_days(_around(years), month) + 7 * weeks
            return earliest + (day.weekday - weekday(earliest)) % 7


def _expected(rule: HolidayRule, calendar: Calendar, span: Span, shift: int) -> _Holidays:
    """Return every date and day of the week that the holiday could have had, with its chance as the weight."""
    years = years_between(boundaries(span, shift))
    match day := rule.day:
        case None:
            months, reference = months_of(span, shift), boundaries(reference_span(calendar, 12), 0)
            usual = _on(_dates(rule, calendar, years_between(reference))).by_period(reference)
            chances = usual.reshape(-1, 12, 7).mean(axis=0)[months.ordinals() % 12]
            return _on_any_weekday(boundaries(months, 0)[:-1], chances.ravel())
        case EasterDay():
            chances = _easter_chances(orthodox=day.orthodox)
            days = (_earliest_easter(_around(years))[:, None] + np.arange(len(chances)) + day.offset).ravel()
            return _Holidays(days, np.full(len(days), (_SUNDAY + day.offset) % 7), np.resize(chances, len(days)))
        case FixedDay():
            days = _dates(rule, calendar, years)
            return _on_any_weekday(days, np.full(7 * len(days), 1 / 7 if day.year is None else 0.0))
        case WeekdayOfMonth():
            return _on(_dates(rule, calendar, years))


def _on_any_weekday(days: Days, chances: Floats) -> _Holidays:
    return _Holidays(np.repeat(days, 7), np.tile(np.arange(7), len(days)), chances)


def _earliest_easter(years: Days) -> Days:
    return first_days(years, 3) + 21


def _easter_chances(*, orthodox: bool) -> Floats:
    """Return the chance that Easter falls on each day from 22 March on."""
    if orthodox:
        days = orthodox_easter_sundays(ORTHODOX_RUN) - _earliest_easter(ORTHODOX_RUN)
        return np.bincount(days) / len(days)
    # The full moon falls anywhere in a lunar month, but not after 18 April. Sunday follows within a week.
    full_moon = np.append(np.ones(28), _LUNAR_MONTH - 28) / _LUNAR_MONTH
    return np.convolve(full_moon, np.full(7, 1 / 7))
