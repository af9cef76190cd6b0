"""From a list of variables to the columns of the regression."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from seasadj.errors import Notice, SpecError
from seasadj.regarima.regressor import Regressor
from seasadj.regarima.variables.context import OPTION, RegressorContext
from seasadj.regarima.variables.feasts import EASTER_WINDOWS, WESTERN_KINDS, feast
from seasadj.regarima.variables.groups import REGIME_KINDS, Group, arranged, regime_groups
from seasadj.regarima.variables.interventions import (
    INTERVENTION_KINDS,
    Intervention,
    intervention_regressor,
    interventions,
    tc_rate,
)
from seasadj.regarima.variables.periodic import constant, differencing
from seasadj.regarima.variables.rules import check_together, check_variable
from seasadj.regarima.variables.trading_days import WITH_LEAP_YEAR
from seasadj.regarima.variables.user import user_columns
from seasadj.spec.grammar import is_national
from seasadj.spec.values import Variable


class _Written(NamedTuple):
    """The built-in columns in the order that `b` lists them, before any is sorted or dropped."""

    columns: list[Regressor]
    events: dict[str, Intervention]  # by column name


def build_regressors(
    variables: Sequence[Variable], context: RegressorContext, *, user: bool = True
) -> tuple[Regressor, ...]:
    """The columns of these variables and then the user's, as Census orders them, with fixed coefficients set."""
    check_together(variables, context)
    columns = _outliers_sorted(_written(variables, context), context)
    if user and context.spec.regression.user:
        columns += _grouped(user_columns(context))
    _check_names(columns)
    return _with_fixed(columns, context)


def build_variable(variable: Variable, context: RegressorContext) -> tuple[Regressor, ...]:
    """One variable's columns, whatever else the spec's regression holds."""
    return tuple(_outliers_sorted(_written((variable,), context), context))


def easter_candidates(kinds: Sequence[str], context: RegressorContext) -> list[Variable]:
    """The variables that an AIC test tries. Beyond Census's, a window that always lies in one quarter is left out."""

    def varies(variable: Variable) -> bool:
        values = build_variable(variable, context)[0].values[context.frame.rows(context.model_span)]
        return bool((values[context.span.frequency :] != values[: -context.span.frequency]).any())

    variables = (Variable(kind, (window,)) for kind in kinds for window in EASTER_WINDOWS)
    return [v for v in variables if (v.kind in WESTERN_KINDS and not context.shift) or varies(v)]


def length_adjustment(variables: Sequence[Variable], context: RegressorContext) -> str | None:
    """The prior that takes the place of td's leap-year column under logs: lpyear, lom or loq."""
    spec = context.spec
    if not context.transform.is_log or spec.transform.has("adjust"):
        return None
    if WITH_LEAP_YEAR.isdisjoint(variable.kind for variable in variables):
        return None
    return _length_of_td(context)


def _length_of_td(context: RegressorContext) -> str:
    """Where there is no seasonal to take up the lengths of the months, td does."""
    if not context.spec.needs.seasonal:
        return "lom" if context.span.frequency == 12 else "loq"
    return "lpyear"


def regressor_notices(variables: Sequence[Variable], context: RegressorContext) -> tuple[Notice, ...]:
    notices = _left_out(variables, context)
    if context.spec.calendar is None and context.inputs.first_day is None:
        return notices
    from seasadj.regarima.variables.calendar_notices import calendar_notices

    return (*notices, *calendar_notices(variables, context))


def _left_out(variables: Sequence[Variable], context: RegressorContext) -> tuple[Notice, ...]:
    dropped = [
        event.name
        for variable in variables
        if variable.kind in INTERVENTION_KINDS
        for event in interventions(variable, context)
        if not event.shows_in(context.model_span)
    ]
    if not dropped:
        return ()
    message = (
        f"Left out of the model, as not within its span ({context.model_span}): "
        f"{', '.join(dropped)}. Remove from regression.variables, or widen the span."
    )
    return (Notice("regressor_outside_span", message),)


def _written(variables: Sequence[Variable], context: RegressorContext) -> _Written:
    groups: list[Group] = []
    events: dict[str, Intervention] = {}
    whole: set[str] = set()
    for variable in variables:
        check_variable(variable, context)
        if variable.kind in INTERVENTION_KINDS:
            rate = tc_rate(context.spec, context.span.frequency)
            for event in interventions(variable, context):
                column = intervention_regressor(event, context.frame, rate)
                events[column.name] = event
                groups.append(Group((column,)))
        elif variable.kind in REGIME_KINDS:
            length = None if context.transform.is_log else _length_of_td(context)
            groups += regime_groups(variable, context.frame, context.shift, length, variable.kind in whole)
            if variable.regime_part == "full":
                whole.add(variable.kind)
        else:
            groups.append(Group(_plain_columns(variable, context)))
    return _Written(_grouped([column for group in arranged(groups) for column in group.columns]), events)


def _plain_columns(variable: Variable, context: RegressorContext) -> tuple[Regressor, ...]:
    if variable.kind == "const":
        return (constant(context.frame, differencing(context.order, context.span.frequency)),)
    if is_national(variable):
        from seasadj.regarima.variables.national import national_columns

        return national_columns(variable, context)
    sample = None if context.spec.regression.eastermeans else context.needed
    return (feast(variable, context.frame, context.shift, sample),)


def _grouped(columns: list[Regressor]) -> list[Regressor]:
    """Each group's columns together, where its first stands."""
    groups: dict[str, list[Regressor]] = {}
    for column in columns:
        groups.setdefault(column.group, []).append(column)
    return [column for members in groups.values() for column in members]


def _outliers_sorted(written: _Written, context: RegressorContext) -> list[Regressor]:
    """The interventions that the model span shows, by date, where the first of them was written."""
    columns, events = written
    if not events:
        return columns
    first = next(index for index, column in enumerate(columns) if column.name in events)
    shown = [c for c in columns if c.name in events and events[c.name].shows_in(context.model_span)]
    shown.sort(key=lambda column: events[column.name].rank)
    return [*columns[:first], *shown, *(column for column in columns[first:] if column.name not in events)]


def _check_names(columns: list[Regressor]) -> None:
    seen: dict[str, Regressor] = {}
    for column in columns:
        name = column.name.lower()
        if name not in seen:
            seen[name] = column
        elif column.user:
            raise SpecError(
                f"The model has two regressors named {column.name}",
                "Give the user regressor another name",
                option="regression.user",
            )
        else:
            raise SpecError(f"{column.name} is in the model twice", "Remove one of them", option=OPTION)


def _with_fixed(columns: list[Regressor], context: RegressorContext) -> tuple[Regressor, ...]:
    """`b` lists the spec's own columns, so it follows them by name into any other list of variables."""
    if not context.spec.regression.b:
        return tuple(columns)
    given = zip(coefficient_names(context), context.spec.regression.b, strict=True)
    fixed = {name: entry.value for name, entry in given if entry is not None and entry.fixed}
    return tuple(replace(c, fixed=fixed[c.name]) if c.name in fixed else c for c in columns)


def coefficient_names(context: RegressorContext) -> list[str]:
    """The column that each entry of the spec's `b` belongs to."""
    options = context.spec.regression
    readings = list(_readings(context))
    for names in readings:
        if len(names) == len(options.b):
            return names
    raise SpecError(
        f"There are {len(options.b)} values for {len(readings[0])} regressors: {', '.join(readings[0]) or 'none'}",
        "Give one value for each, in this order; an empty entry leaves its coefficient free",
        option="regression.b",
    )


def column_order(context: RegressorContext) -> list[str]:
    """The columns of the spec's own regression, in the order in which `b` lists them."""
    return next(_readings(context))


def _readings(context: RegressorContext) -> Iterator[list[str]]:
    options = context.spec.regression
    columns = _written(options.variables, context).columns
    yield [*(column.name for column in columns), *options.user]
    if context.transform.function == "power" or context.spec.transform.function == "auto":
        # Under these transforms Census's `b` has no entry for td's leap year, whether it is a column or not.
        implied = {str(variable) for variable in options.variables if variable.kind in WITH_LEAP_YEAR}
        kept = (c.name for c in columns if not (c.variable in implied and c.name.startswith(("Leap", "Length"))))
        yield [*kept, *options.user]
