"""This module checks which variables a series can have, and which of them go together."""

from collections.abc import Sequence

from seasadj.regarima.variables.context import RegressorContext
from seasadj.regarima.variables.feasts import FEAST_KINDS
from seasadj.regarima.variables.groups import REGIME_KINDS
from seasadj.regarima.variables.interventions import INTERVENTION_KINDS
from seasadj.regarima.variables.periodic import differencing
from seasadj.regarima.variables.trading_days import FLOW_KINDS, LENGTH_KINDS, STOCK_KINDS, WITH_LEAP_YEAR
from seasadj.spec.grammar import CALENDAR_VARIABLES, DAY_GROUPS, DAY_VARIABLES, is_national
from seasadj.spec.values import Variable
from seasadj.timeseries import Date

_SEASONAL_KINDS = frozenset({"seasonal", "sincos"})
_TRADING_DAY_KINDS = FLOW_KINDS | STOCK_KINDS | frozenset(DAY_GROUPS)
WITHOUT_CALENDAR = INTERVENTION_KINDS | _SEASONAL_KINDS | {"const"}
_MONTHLY_ONLY = STOCK_KINDS | {"lomstock", "labor", "thank"}
_FOR_STOCKS = STOCK_KINDS | {"lomstock", "easterstock", "orthodoxeasterstock"}
_FOR_FLOWS = (_TRADING_DAY_KINDS | LENGTH_KINDS | FEAST_KINDS) - _FOR_STOCKS
_FOR_DAYS = (INTERVENTION_KINDS - {"so"}) | {"const", "easter", "orthodoxeaster", *DAY_VARIABLES}
_FIRST_YEAR = 1776  # an earlier one is more likely a year without its century
_FIRST_THANKSGIVING = 1939

# A model takes one kind from each of these sets.
_ALTERNATIVES = (
    (_SEASONAL_KINDS, "fixed seasonal effects", "Keep one of them"),
    (_TRADING_DAY_KINDS, "trading-day effects", "Keep one of them"),
    (LENGTH_KINDS, "the length of the period", "Keep one of them"),
    (
        (LENGTH_KINDS - {"lomstock"}) | WITH_LEAP_YEAR,
        "the length of the period",
        "Keep one of them; tdnolpyear and td1nolpyear are td and td1coef without the leap year",
    ),
    (frozenset({"labor"}), "Labor Day", "Keep one of them"),
    (frozenset({"thank"}), "Thanksgiving", "Keep one of them"),
)


def check_variable(variable: Variable, context: RegressorContext) -> None:
    """Refuse a variable that does not suit the frequency, the dates or the type of the series."""
    if not context.span.unit.is_part_of_year:
        _check_for_days(variable, context)
        return
    kind, frequency = variable.kind, context.span.frequency
    if variable.regime is not None:
        _check_regime(variable, variable.regime, context)
    if kind in _SEASONAL_KINDS:
        _check_seasonal(variable, context)
    if kind in WITHOUT_CALENDAR:
        return
    if frequency != 12 and (frequency != 4 or kind in _MONTHLY_ONLY):
        needs = "monthly" if kind in _MONTHLY_ONLY else "monthly or quarterly"
        cause = f"{variable} needs {needs} data, and the series has {frequency} periods a year"
        raise context.error(cause, "Remove it")
    first_year = _FIRST_THANKSGIVING if kind == "thank" else _FIRST_YEAR
    if context.span.start.year < first_year:
        raise context.error(
            f"{variable} is not defined before {first_year}, and the span starts in {context.span.start}",
            "Write the year with its century, or start series.span later",
        )
    measured = context.spec.series.type
    unsuited = _FOR_STOCKS if measured == "flow" else _FOR_FLOWS if measured == "stock" else ()
    if kind in unsuited and not is_national(variable):
        raise context.error(
            f"{variable} is not for a {measured} series",
            "Flows take td, lom and easter, and stocks take tdstock, lomstock and easterstock; or change series.type",
        )


def _check_for_days(variable: Variable, context: RegressorContext) -> None:
    """Refuse a variable that weeks and days can't have. The seasonal of a week takes the place of trading days."""
    is_moving_holiday = is_national(variable) and variable.kind not in CALENDAR_VARIABLES
    if variable.regime or not (variable.kind in _FOR_DAYS or is_moving_holiday):
        cure = "Remove it. Such data take namedholidays, moving holidays, easter, outliers, ramps and regression.user"
        raise context.error(f"{variable} is not for {context.span.unit.adjective} data", cure)


def check_together(variables: Sequence[Variable], context: RegressorContext) -> None:
    """Refuse variables that model the same effect twice."""
    kinds = {variable.kind for variable in variables}
    if kinds & WITH_LEAP_YEAR and context.terms.transform.adjust != "none":
        raise context.error(
            f"td and td1coef allow for the leap year, and so does transform.adjust {context.terms.transform.adjust}",
            "Remove transform.adjust, or use tdnolpyear or td1nolpyear",
        )
    for family, effect, cure in _ALTERNATIVES:
        if kinds.isdisjoint(family):
            continue
        first, *others = (variable for variable in variables if variable.kind in family)
        for other in others:
            # Only a change of regime may be added to an effect that is already there.
            if other.kind != first.kind or other.regime == first.regime is None:
                raise context.error(f"{first} and {other} both model {effect}", cure)


def _check_regime(variable: Variable, change: Date, context: RegressorContext) -> None:
    if variable.kind not in REGIME_KINDS:
        cure = "Leave the date out. Only td and its forms, lom, loq, lpyear, seasonal and sincos take one"
        raise context.error(f"{variable.kind} can't change regime", cure)
    data = context.inputs.series.span
    if not data.start < change.resolve(data.frequency, context.option()) <= data.end:
        raise context.error(
            f"The change of regime in {variable} is not within the series, which runs from {data}",
            "Give a date after the first observation and up to the last",
        )


def _check_seasonal(variable: Variable, context: RegressorContext) -> None:
    seasonal_period = context.span.seasonal_period
    if any(not 1 <= order <= seasonal_period // 2 for order in variable.arguments):
        raise context.error(
            f"{variable} names a harmonic that a series with {seasonal_period} periods a year does not have",
            f"Use numbers from 1 to {seasonal_period // 2}",
        )
    if variable.regime_part == "full" and seasonal_period in differencing(context.order, seasonal_period):
        raise context.error(
            f"The seasonal difference in {context.order} removes {variable}, so it can't be estimated",
            "Remove the variable, or use a model without the seasonal difference",
        )
