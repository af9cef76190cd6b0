"""Which variables a series can have, and which of them go together."""

from collections.abc import Sequence
from typing import NoReturn

from seasadj.errors import SpecError
from seasadj.regarima.variables.context import OPTION, RegressorContext
from seasadj.regarima.variables.feasts import FEAST_KINDS
from seasadj.regarima.variables.interventions import INTERVENTION_KINDS
from seasadj.regarima.variables.periodic import differencing
from seasadj.regarima.variables.trading_days import FLOW_KINDS, LENGTH_KINDS, STOCK_KINDS, WITH_LEAP_YEAR
from seasadj.spec.grammar import is_national
from seasadj.spec.values import Variable

_SEASONAL_KINDS = frozenset({"seasonal", "sincos"})
_TRADING_DAY_KINDS = FLOW_KINDS | STOCK_KINDS
WITHOUT_CALENDAR = INTERVENTION_KINDS | _SEASONAL_KINDS | {"const"}
_MONTHLY_ONLY = STOCK_KINDS | {"lomstock", "labor", "thank"}
_FOR_STOCKS = STOCK_KINDS | {"lomstock", "easterstock", "orthodoxeasterstock"}
_FOR_FLOWS = (FLOW_KINDS | LENGTH_KINDS | FEAST_KINDS) - _FOR_STOCKS
_FIRST_YEAR = 1776  # an earlier one is more likely a year without its century
_FIRST_THANKSGIVING = 1939

# A model takes one kind from each of these sets.
_RIVALS = (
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
    kind, frequency = variable.kind, context.span.frequency
    if variable.regime is not None:
        _check_regime(variable, context)
    if kind in _SEASONAL_KINDS:
        _check_seasonal(variable, context)
    if kind in WITHOUT_CALENDAR:
        return
    if frequency != 12 and (frequency != 4 or kind in _MONTHLY_ONLY):
        needs = "monthly" if kind in _MONTHLY_ONLY else "monthly or quarterly"
        _refuse(f"{variable} needs {needs} data, and the series has {frequency} periods a year", "Remove it")
    first_year = _FIRST_THANKSGIVING if kind == "thank" else _FIRST_YEAR
    if context.span.start.year < first_year:
        _refuse(
            f"{variable} is not defined before {first_year}, and the span starts in {context.span.start}",
            "Write the year with its century, or start series.span later",
        )
    measured = context.spec.series.type
    unsuited = _FOR_STOCKS if measured == "flow" else _FOR_FLOWS if measured == "stock" else ()
    if kind in unsuited and not is_national(variable):
        _refuse(
            f"{variable} is not for a {measured} series",
            "Flows take td, lom and easter, and stocks take tdstock, lomstock and easterstock; or change series.type",
        )


def check_together(variables: Sequence[Variable], context: RegressorContext) -> None:
    kinds = {variable.kind for variable in variables}
    if kinds & WITH_LEAP_YEAR and context.spec.transform.adjust != "none":
        _refuse(
            f"td and td1coef allow for the leap year, and so does transform.adjust {context.spec.transform.adjust}",
            "Remove transform.adjust, or use tdnolpyear or td1nolpyear",
        )
    for family, effect, cure in _RIVALS:
        if kinds.isdisjoint(family):
            continue
        first, *others = (variable for variable in variables if variable.kind in family)
        for other in others:
            # Only a change of regime may be added to an effect that is already there.
            if other.kind != first.kind or other.regime == first.regime is None:
                _refuse(f"{first} and {other} both model {effect}", cure)


def _check_regime(variable: Variable, context: RegressorContext) -> None:
    assert variable.regime is not None
    data = context.inputs.series.span
    if not data.start < variable.regime.resolve(data.frequency, OPTION) <= data.end:
        _refuse(
            f"The change of regime in {variable} is not within the series, which runs from {data}",
            "Give a date after the first observation and up to the last",
        )


def _check_seasonal(variable: Variable, context: RegressorContext) -> None:
    frequency = context.span.frequency
    if any(not 1 <= order <= frequency // 2 for order in variable.arguments):
        _refuse(
            f"{variable} names a harmonic that a series with {frequency} periods a year does not have",
            f"Use numbers from 1 to {frequency // 2}",
        )
    if variable.regime_part == "full" and frequency in differencing(context.order, frequency):
        _refuse(
            f"The seasonal difference in {context.order} removes {variable}, so it can't be estimated",
            "Remove the variable, or use a model without the seasonal difference",
        )


def _refuse(cause: str, cure: str) -> NoReturn:
    raise SpecError(cause, cure, option=OPTION)
