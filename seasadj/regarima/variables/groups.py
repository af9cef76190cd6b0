"""This module builds the groups of columns that can change regime, and orders groups as Census does."""

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from seasadj.calendars.days import shared
from seasadj.regarima.regressor import Regressor
from seasadj.regarima.variables.periodic import harmonics, seasonal_contrasts
from seasadj.regarima.variables.trading_days import (
    FLOW_KINDS,
    LENGTH_KINDS,
    STOCK_KINDS,
    WITH_LEAP_YEAR,
    period_length,
    trading_days,
)
from seasadj.spec.values import Variable
from seasadj.timeseries import Period, Span

# The kinds that can change regime.
REGIME_KINDS = FLOW_KINDS | STOCK_KINDS | LENGTH_KINDS | {"seasonal", "sincos"}

_WHOLE, _BEFORE, _AFTER = range(3)  # the dates that a group applies to: all, or one side of a change
_OPTION = "regression.variables"


class Group(NamedTuple):
    """A Group holds the columns that are placed in the model together, such as the six trading days."""

    columns: tuple[Regressor, ...]
    family: str = ""  # a change of regime has the family of the group that it changes
    part: int = _WHOLE


@lru_cache(maxsize=256)
def regime_groups(
    variable: Variable, frame: Span, shift: int, length: str | None, whole_given: bool
) -> tuple[Group, ...]:
    """Return the groups of a variable of one of REGIME_KINDS. `length` is the variable that td brings with it.

    With `whole_given`, the model has the effect without a change too.
    """
    families = _families(variable, frame, shift, length)
    if variable.regime is None:
        return tuple(families)
    date = variable.regime.resolve(frame.frequency, _OPTION)
    groups = []
    if variable.regime_part == "full" and not whole_given:
        groups = [_retitled(group, f"after {date.census}") for group in families]
    if variable.regime_part == "after":
        part, title = _AFTER, "change for after" if whole_given else "starting"
    else:
        part, title = _BEFORE, "change for before" if whole_given or groups else "before"
    return (
        *groups,
        *(_retitled(_one_side(group, part, date, frame), f"{title} {date.census}") for group in families),
    )


def outside_regime(variables: Iterable[Variable], frame: Span) -> slice:
    """Return the rows of the frame in which td, and so its leap year, is held to zero."""
    given = [variable for variable in variables if variable.kind in WITH_LEAP_YEAR]
    if len(given) != 1 or given[0].regime is None or given[0].regime_part == "full":
        return slice(0)
    row = max(0, given[0].regime.resolve(frame.frequency, _OPTION) - frame.start)
    return slice(row, None) if given[0].regime_part == "before" else slice(row)


def arranged(groups: Iterable[Group]) -> list[Group]:
    """Return the groups as written, but with a length after its trading days, and an effect before its changes."""
    placed: list[Group] = []
    for group in groups:
        if group.family == "length":
            places = (k + 1 for k, other in enumerate(placed) if (other.family, other.part) == ("td", group.part))
        else:
            places = (k for k, other in enumerate(placed) if other.family == group.family and other.part > group.part)
        placed.insert(next(places, len(placed)) if group.family else len(placed), group)
    return placed


def _families(variable: Variable, frame: Span, shift: int, length: str | None) -> list[Group]:
    """Return the variable's groups as they are without a change of regime."""
    kind = variable.kind
    if kind in LENGTH_KINDS:
        families = {"lomstock" if kind == "lomstock" else "length": [period_length(variable, frame, shift)]}
    elif kind == "seasonal":
        families = {kind: seasonal_contrasts(frame)}
    elif kind == "sincos":
        families = {kind: harmonics(variable.arguments, frame)}
    else:
        families = {"tdstock" if kind in STOCK_KINDS else "td": trading_days(variable, frame, shift)}
        if length and kind in WITH_LEAP_YEAR:
            families["length"] = [period_length(Variable(length), frame, shift)]
    name = str(variable)
    return [
        Group(tuple(c if c.variable == name else replace(c, variable=name) for c in columns), family)
        for family, columns in families.items()
    ]


def _one_side(group: Group, part: int, date: Period, frame: Span) -> Group:
    """Return the group with zeros on the other side of the change at `date`."""
    keep = (frame.ordinals() < date.ordinal) == (part == _BEFORE)
    suffix = " I" if part == _BEFORE else " II"
    columns = tuple(
        replace(column, name=column.name + suffix, values=shared(np.where(keep, column.values, 0.0)))
        for column in group.columns
    )
    # Census lists the harmonics of a change backwards, and `b` follows it.
    return Group(columns[::-1] if group.family == "sincos" else columns, group.family, part)


def _retitled(group: Group, note: str) -> Group:
    columns = tuple(replace(column, group=f"{column.group} ({note})") for column in group.columns)
    return group._replace(columns=columns)
