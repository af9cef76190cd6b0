"""This module builds Census's trading-day and length-of-period variables, and the prior factors for the length."""

from functools import lru_cache

import numpy as np

from seasadj.calendars.days import (
    MEAN_YEAR,
    WEEKDAYS,
    boundaries,
    decades_of,
    months_of,
    shared,
    weekday,
    weekday_counts,
)
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.spec.values import Variable
from seasadj.timeseries import Floats, Span

WITH_LEAP_YEAR = frozenset({"td", "td1coef"})
FLOW_KINDS = WITH_LEAP_YEAR | {"tdnolpyear", "td1nolpyear"}
STOCK_KINDS = frozenset({"tdstock", "tdstock1coef"})
ONE_COEFFICIENT_KINDS = frozenset({"td1coef", "td1nolpyear", "tdstock1coef"})
LENGTH_KINDS = frozenset({"lom", "loq", "lpyear", "lomstock"})

_EVERY_DAY = np.ones(7)
_WEEKDAYS_AGAINST_WEEKEND = np.array([1, 1, 1, 1, 1, -2.5, -2.5])
# Findley and Monsell's constraint: the stock that the one-coefficient flow effect builds up over a week.
_STOCK_OF_WEEKDAYS = np.array([-0.6, -0.2, 0.2, 0.6, 1, 0, -1])


def trading_days(variable: Variable, frame: Span, shift: int) -> list[Regressor]:
    """Return the day-of-week columns of a variable of the td or tdstock families."""
    decades = decades_of(frame)
    rows, columns = decades.rows(frame), _trading_days(variable, decades, shift)
    return [Regressor(c.name, c.group, c.variable, c.effect, c.values[rows]) for c in columns]


@lru_cache(maxsize=64)
def _trading_days(variable: Variable, frame: Span, shift: int) -> tuple[Regressor, ...]:
    if variable.kind in STOCK_KINDS:
        edges = boundaries(frame, shift)
        sampled = np.minimum(edges[:-1] + variable.arguments[0], edges[1:]) - 1
        counts, weights = np.eye(7)[weekday(sampled)], _STOCK_OF_WEEKDAYS
        group = f"Stock Trading Day[{variable.arguments[0]}]"
    else:
        counts, weights, group = weekday_counts(frame, shift), _WEEKDAYS_AGAINST_WEEKEND, "Trading Day"
    if variable.kind in ONE_COEFFICIENT_KINDS:
        return (_column("Weekday", f"1-Coefficient {group}", variable, counts @ weights),)
    return tuple(_column(day, group, variable, counts[:, k] - counts[:, 6]) for k, day in enumerate(WEEKDAYS[:6]))


def period_length(variable: Variable, frame: Span, shift: int) -> Regressor:
    """Return the regressor of lom, loq, lpyear or lomstock, which is centred on its mean over four years."""
    if variable.kind == "lpyear":
        name, values = "Leap Year", _leap_days(frame, shift)
    elif variable.kind == "lomstock":
        # The leap-year variable, cumulated: it steps up in a leap February and down in the other three.
        name, values = "Stock Length-of-Month", 0.375 - 0.25 * ((frame.ordinals() - 1) // 12 % 4)
    else:
        name = "Length-of-Month" if frame.frequency == 12 else "Length-of-Quarter"
        values = _lengths(frame, shift) - MEAN_YEAR / frame.frequency
    return _column(name, name, variable, values)


@lru_cache(maxsize=64)
def leap_year_factors(frame: Span, shift: int) -> Floats:
    """Return the prior factors `lpyear`: each period's length over its own mean length in four years."""
    lengths = _lengths(frame, shift)
    return shared(lengths / (lengths - _leap_days(frame, shift)))


@lru_cache(maxsize=64)
def length_factors(frame: Span, shift: int) -> Floats:
    """Return the prior factors `lom` or `loq`: each period's length over the mean length of all periods."""
    return shared(_lengths(frame, shift) / (MEAN_YEAR / frame.frequency))


def _lengths(frame: Span, shift: int) -> Floats:
    return weekday_counts(frame, shift) @ _EVERY_DAY


def _leap_days(frame: Span, shift: int) -> Floats:
    """Return 0.75 for a period with a leap February, −0.25 for one with another February, and else 0."""
    decades = decades_of(frame)
    return _leap_days_of_decades(decades, shift)[decades.rows(frame)]


@lru_cache(maxsize=64)
def _leap_days_of_decades(decades: Span, shift: int) -> Floats:
    months = months_of(decades, shift)
    by_month = np.where(months.ordinals() % 12 == 1, _lengths(months, 0) - 28.25, 0.0)
    return shared(by_month.reshape(len(decades), -1).sum(axis=1))


def _column(name: str, group: str, variable: Variable, values: Floats) -> Regressor:
    return Regressor(name, group, str(variable), Effect.TRADING_DAY, shared(values))
