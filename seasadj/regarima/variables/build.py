"""This module turns a list of variables into the columns of a regression."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from seasadj.errors import Notice
from seasadj.regarima.regressor import Regressor
from seasadj.regarima.variables.context import RegressorContext
from seasadj.regarima.variables.day_groups import grouped_days
from seasadj.regarima.variables.feasts import EASTER_WINDOWS, WESTERN_KINDS, feast
from seasadj.regarima.variables.filtered_pulses import pulse_columns, shows_in_model
from seasadj.regarima.variables.groups import REGIME_KINDS, Group, arranged, regime_groups
from seasadj.regarima.variables.interventions import (
    INTERVENTION_KINDS,
    Intervention,
    intervention_regressor,
    interventions,
    tc_rate,
    unused_dates,
)
from seasadj.regarima.variables.periodic import constant, differencing
from seasadj.regarima.variables.rules import check_together, check_variable
from seasadj.regarima.variables.trading_days import WITH_LEAP_YEAR
from seasadj.regarima.variables.user import user_columns
from seasadj.spec.grammar import DAY_GROUPS, is_national
from seasadj.spec.values import Variable


def build_regressors(
    variables: Sequence[Variable], context: RegressorContext, *, user: bool = True
) -> tuple[Regressor, ...]:
    """Return the columns of these variables and then the user's, in Census's order, with fixed coefficients set."""
    check_together(variables, context)
    columns = _model_columns(variables, context)
    columns += (column for column in pulse_columns(context) if _is_kept(column, context))
    if user and context.terms.user:
        columns += _grouped(user_columns(context))
    _check_names(columns, context)
    return _with_fixed(columns, context)


def _is_kept(pulses: Regressor, context: RegressorContext) -> bool:
    """Tell whether an intervention variable can be estimated, or need not be."""
    return shows_in_model(pulses, context) or _with_fixed([pulses], context)[0].fixed is not None


def build_variable(variable: Variable, context: RegressorContext) -> tuple[Regressor, ...]:
    """Return the columns of one variable, whatever else the regression holds."""
    return tuple(_model_columns((variable,), context))


def easter_candidates(kinds: Sequence[str], context: RegressorContext) -> list[Variable]:
    """Return the Easter variables that an AIC test tries.

    Beyond Census's own, a window that always lies in one quarter is left out.
    """

    def varies(variable: Variable) -> bool:
        values = build_variable(variable, context)[0].values[context.frame.rows(context.model_span)]
        return bool((values[context.span.year_length :] != values[: -context.span.year_length]).any())

    variables = (Variable(kind, (window,)) for kind in kinds for window in EASTER_WINDOWS)
    return [v for v in variables if (v.kind in WESTERN_KINDS and not context.shift) or varies(v)]


def length_adjustment(variables: Sequence[Variable], context: RegressorContext) -> str | None:
    """Return the prior adjustment that takes the place of td's leap-year column under logs: lpyear, lom or loq."""
    if not context.transform.is_log or context.terms.transform.has("adjust"):
        return None
    if WITH_LEAP_YEAR.isdisjoint(variable.kind for variable in variables):
        return None
    return _length_of_td(context)


def _length_of_td(context: RegressorContext) -> str:
    """Return the length variable that td brings with it: the leap year, or without a seasonal the whole length."""
    if not context.terms.lengths_in_seasonal:
        return "lom" if context.span.frequency == 12 else "loq"
    return "lpyear"


def regressor_notices(variables: Sequence[Variable], context: RegressorContext) -> tuple[Notice, ...]:
    """Return the notices of variables that the model leaves out, and of calendars that may not fit the series."""
    notices = (*_left_out(variables, context), *unused_dates(variables))
    if context.spec.calendar is None and context.inputs.first_day is None:
        return notices
    from seasadj.regarima.variables.calendar_notices import calendar_notices

    return (*notices, *calendar_notices(variables, context))


def _left_out(variables: Sequence[Variable], context: RegressorContext) -> tuple[Notice, ...]:
    dropped = [event.name for event in _all_interventions(variables, context) if not event.shows_in(context.model_span)]
    unseen = [column.name for column in pulse_columns(context) if not _is_kept(column, context)]
    if not dropped and not unseen:
        return ()
    options = [option for option, names in (("variables", dropped), ("interventions", unseen)) if names]
    message = (
        f"Left out of the model, as not within its span ({context.model_span}): "
        f"{', '.join(dropped + unseen)}. Remove from regression.{' and '.join(options)}, or widen the span."
    )
    return (Notice("regressor_outside_span", message),)


def _all_interventions(variables: Sequence[Variable], context: RegressorContext) -> list[Intervention]:
    return [event for v in variables if v.kind in INTERVENTION_KINDS for event in interventions(v, context)]


def _written(variables: Sequence[Variable], context: RegressorContext) -> list[Regressor]:
    """Return the built-in columns in the order in which `b` lists them, before any is sorted or dropped."""
    groups: list[Group] = []
    at_all_dates: set[str] = set()
    for variable in variables:
        check_variable(variable, context)
        if variable.kind in INTERVENTION_KINDS:
            rate = tc_rate(context.spec, context.span.unit.per_year)
            events = interventions(variable, context)
            groups += (Group((intervention_regressor(event, context.frame, rate),)) for event in events)
        elif variable.kind in REGIME_KINDS:
            length = None if context.transform.is_log else _length_of_td(context)
            groups += regime_groups(variable, context.frame, context.shift, length, variable.kind in at_all_dates)
            if variable.regime_part == "full":
                at_all_dates.add(variable.kind)
        else:
            groups.append(Group(_plain_columns(variable, context)))
    return _grouped([column for group in arranged(groups) for column in group.columns])


def _plain_columns(variable: Variable, context: RegressorContext) -> tuple[Regressor, ...]:
    if variable.kind == "const":
        return (constant(context.frame, differencing(context.order, context.span.year_length)),)
    if variable.kind in DAY_GROUPS:
        return grouped_days(variable, context)
    if is_national(variable):
        from seasadj.regarima.variables.national import national_columns

        return national_columns(variable, context)
    if not context.span.unit.is_part_of_year:
        from seasadj.regarima.variables.named_holidays import easter_regressor

        return (easter_regressor(variable, context),)
    sample = None if context.terms.eastermeans else context.needed
    return (feast(variable, context.frame, context.shift, sample),)


def _grouped(columns: list[Regressor]) -> list[Regressor]:
    """Bring each group's columns together, at the place of its first."""
    groups: dict[str, list[Regressor]] = {}
    for column in columns:
        groups.setdefault(column.group, []).append(column)
    return [column for members in groups.values() for column in members]


def _model_columns(variables: Sequence[Variable], context: RegressorContext) -> list[Regressor]:
    """Return the built-in columns in the model's order.

    The interventions that the model span shows are kept, and go by date at the place of the first.
    """
    columns = _written(variables, context)
    events = {event.name: event for event in _all_interventions(variables, context)}
    if not events:
        return columns
    first = next(index for index, column in enumerate(columns) if column.name in events)
    shown = [c for c in columns if c.name in events and events[c.name].shows_in(context.model_span)]
    shown.sort(key=lambda column: events[column.name].rank)
    return [*columns[:first], *shown, *(column for column in columns[first:] if column.name not in events)]


def _check_names(columns: list[Regressor], context: RegressorContext) -> None:
    seen: set[str] = set()
    for column in columns:
        if (name := column.name.lower()) not in seen:
            seen.add(name)
        elif column.user:
            cause = f"The model has two regressors named {column.name}"
            raise context.error(cause, "Give the user regressor another name", option="user")
        else:
            raise context.error(f"{column.name} is in the model twice", "Remove one of them")


def _with_fixed(columns: list[Regressor], context: RegressorContext) -> tuple[Regressor, ...]:
    """Set the coefficients that `b` fixes. They go by name, as `b` lists the columns of the spec's own variables."""
    if not context.terms.b:
        return tuple(columns)
    given = zip(_coefficient_names(context), context.terms.b, strict=True)
    fixed = {name: entry.value for name, entry in given if entry is not None and entry.fixed}
    return tuple(replace(c, fixed=fixed[c.name]) if c.name in fixed else c for c in columns)


def _coefficient_names(context: RegressorContext) -> list[str]:
    """Return the name of the column that each entry of `b` belongs to."""
    terms = context.terms
    orders = list(_column_orders(context))
    for names in orders:
        if len(names) == len(terms.b):
            return names
    raise context.error(
        f"There are {len(terms.b)} values for {len(orders[0])} regressors: {', '.join(orders[0]) or 'none'}",
        "Give one value for each, in this order; an empty entry leaves its coefficient free",
        option="b",
    )


def column_order(context: RegressorContext) -> list[str]:
    """Return the names of the columns of the block's own regression, in the order in which `b` lists them."""
    return next(_column_orders(context))


def _column_orders(context: RegressorContext) -> Iterator[list[str]]:
    """Yield each list of columns that `b` may stand for, the full list first."""
    terms = context.terms
    columns = _written(terms.variables, context) + pulse_columns(context)
    yield [*(column.name for column in columns), *terms.user]
    if context.transform.function == "power" or terms.transform.function == "auto":
        # Under these transforms Census's `b` has no entry for td's leap year, whether it is a column or not.
        implied = {str(variable) for variable in terms.variables if variable.kind in WITH_LEAP_YEAR}
        kept = (c.name for c in columns if not (c.variable in implied and c.name.startswith(("Leap", "Length"))))
        yield [*kept, *terms.user]
