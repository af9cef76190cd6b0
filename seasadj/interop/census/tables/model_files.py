"""This module writes the estimates (.est) and the model as a spec (.mdl), as Census saves them."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from seasadj.adjustment import Adjustment
from seasadj.interop.census.tables.layout import Writer, number, tabulated
from seasadj.interop.census.tables.model import census_order, operators
from seasadj.regarima.fit import Fit
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.regressor import OUTLIERS, Regressor
from seasadj.regarima.variables.build import column_order
from seasadj.regarima.variables.interventions import tc_rate
from seasadj.spec import Spec
from seasadj.spec.grammar import OUTLIER_DATES
from seasadj.spec.values import Coefficient, Variable
from seasadj.studies.held_model import with_model
from seasadj.timeseries import Span

_FIXED = {True: "(fixed)", False: " " * 7}
_SEQUENCES = ("aos", "lss")
_MONTHLY_TC_RATE = 0.7  # Census writes any other


class RegressionRow(NamedTuple):
    """A RegressionRow is one regressor's estimate, under the names that Census's files give it."""

    group: str
    name: str
    estimate: float
    std_error: float  # zero if it is fixed
    regressor: Regressor


def regression_rows(result: Adjustment, fit: Fit) -> list[RegressionRow]:
    """Return the estimates in Census's order. An outlier that the spec dates by numbers keeps them in its name."""
    frequency, rows = fit.sample.span.frequency, []
    listed = {_dated(v, frequency).lower(): _dated(v, frequency, as_written=True) for v in result.prepared.variables}
    for place in census_order(result, fit):
        regressor = fit.regressors[place]
        name = regressor.name
        if regressor.effect in OUTLIERS and not regressor.user:
            name = name[:2] + listed.get(name.lower(), name)[2:]
        group = name if regressor.group == regressor.name else group_name(name, regressor.group)
        estimate, error = float(fit.coefficients[place]), _known(fit.std_errors[place])
        rows.append(RegressionRow(group, name, estimate, error, regressor))
    return rows


def _dated(variable: Variable, frequency: int, *, as_written: bool = False) -> str:
    """Write a variable with its dates as Census has them, as in ao1951.May. `as_written` keeps an outlier's numbers."""
    if variable.regime is not None:
        return str(variable).replace(f"/{variable.regime}/", f"/{variable.regime.resolve(frequency).census}/")
    if not variable.dates or variable.kind in _SEQUENCES:
        return str(variable)
    used = variable.dates[: OUTLIER_DATES[variable.kind]]
    dates = (str(d) if as_written and d.frequency is None else d.resolve(frequency).census for d in used)
    return variable.kind + "-".join(dates)


def arma_terms(fit: Fit) -> list[tuple[str, str, str, str]]:
    """Return the operator, the factor's name, its period and the lag of each ARMA coefficient."""
    return [
        (side, name, f"{factor.period:02d}", f"{lag:02d}")
        for side, name, factor in operators(fit)
        for lag in factor.lags
    ]


def group_name(name: str, group: str) -> str:
    """Return the name of a regressor's group. In Census's files an Easter is a group of its own."""
    return name if name.startswith(f"{group}[") else group


def variance_error(fit: Fit) -> float:
    """Return the standard error of the innovations' variance."""
    return fit.variance * math.sqrt(2 / fit.observations)


def _estimates(result: Adjustment) -> str | None:
    if (fit := result.prepared.fit) is None:
        return None
    text = ""
    if fit.regressors:
        rows = [(*figures, _FIXED[r.fixed is not None]) for *figures, r in regression_rows(result, fit)]
        headings = ["group", "variable", "estimate", "standard error", "fixed"]
        text += "$regression:\n$regression$estimates:\n" + tabulated(headings, rows)
    if fit.arma:
        # Where every coefficient is fixed, Census has no column of standard errors.
        errors = ["standard error"] * any(fit.free)
        terms = zip(arma_terms(fit), fit.arma, fit.arma_std_errors, fit.free, strict=True)
        arma = [(*term, b, *[_known(error)] * len(errors), _FIXED[not free]) for term, b, error, free in terms]
        headings = ["operator", "factor", "period", "lag", "estimate", *errors, "fixed"]
        text += "$arima:\n$arima$estimates:\n" + tabulated(headings, arma)
    text += f"$variance:\n\nmle\t{number(fit.variance)}\nse\t{number(variance_error(fit))}\n"
    if result.spec.history is not None or result.spec.slidingspans is not None:
        span = fit.sample.model_span
        text += f"$modelspan: {span.start.census} to {span.end.census}\n"
    return text


def _known(error: float) -> float:
    return 0.0 if math.isnan(error) else error


def _model(result: Adjustment) -> str | None:
    if (fit := result.prepared.fit) is None:
        return None
    arima = fit.arima
    lines = [*_regression(result, fit), " arima{model=", f"  {fit.order}"]
    return "\n".join([*lines, *_listed("ar", arima.ar), *_listed("ma", arima.ma), " }", ""])


def _regression(result: Adjustment, fit: Fit) -> list[str]:
    """Return the lines of the regression block, with the detected outliers among its variables."""
    prepared = result.prepared
    held = _as_estimated(with_model(result.spec, prepared), result, fit)
    options, users = held.regression, prepared.inputs.user_regressors
    if not options.variables and not users:
        return []
    variables = [_dated(variable, prepared.span.frequency, as_written=True) for variable in options.variables]
    lines = [" regression{", *_listed("variables", variables)]
    if users:
        span = Span(max(user.start for user in users), min(user.end for user in users)).overlap(prepared.frame)
        rows = zip(*(user.cut(span).values.tolist() for user in users), strict=True)
        lines += [*_listed("user", map(_quoted, options.user)), f"  start={span.start.census}"]
        lines += _listed("data", [number(value) for row in rows for value in row])
        lines += _listed("usertype", options.usertype)
        lines += [f"  centeruser={options.centeruser}"] if options.centeruser else []
    pairs = zip(fit.regressors, fit.coefficients.tolist(), strict=True)
    estimates = {r.name: Coefficient(b, r.fixed is not None) for r, b in pairs}
    setup = ModelSetup(held.regarima, prepared.inputs)
    names = column_order(setup.context(setup.transform, setup.arima.order))
    # A user regressor that a test dropped has no effect.
    lines += _listed("b", [estimates.get(name, Coefficient(0.0, True)) for name in names])
    rate = tc_rate(prepared.spec, prepared.span.frequency)
    if not math.isclose(rate, _MONTHLY_TC_RATE):
        lines.append(f"  tcrate={rate:.6f}")
    return [*lines, " }", ""]


def _as_estimated(spec: Spec, result: Adjustment, fit: Fit) -> Spec:
    """Return the spec with its variables in the order of the estimates, less the outliers that the model left out."""
    rows, frequency = regression_rows(result, fit), fit.sample.span.frequency
    places = {name.lower(): k for k, row in enumerate(rows) for name in (row.regressor.name, row.regressor.variable)}
    found = {variable: places.get(_dated(variable, frequency).lower()) for variable in spec.regression.variables}
    variables = [variable for variable, place in found.items() if place is not None or not variable.dates]
    # The order of the parts of a change of regime decides their meaning.
    if not any(variable.regime for variable in variables):
        variables.sort(key=lambda variable: found[variable] or 0)
    return spec.with_options({"regression.variables": variables or None, "regression.b": None})


def _listed(option: str, items: Iterable[object]) -> list[str]:
    """Return the lines of an option with one item on each, or none if it has no items."""
    texts = [number(item.value) + "f" * item.fixed if isinstance(item, Coefficient) else item for item in items]
    return [f"  {option}=(", *(f"   {text}" for text in texts), "  )"] if texts else []


def _quoted(name: str) -> str:
    return name if name.isidentifier() else f"'{name}'" if '"' in name else f'"{name}"'


WRITERS: dict[str, Writer] = {"est": _estimates, "mdl": _model}
