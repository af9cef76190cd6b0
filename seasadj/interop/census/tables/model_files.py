"""This module writes the estimates (.est) and the model as a spec (.mdl), as Census saves them."""

import math
from collections.abc import Iterable

from seasadj.adjustment import Adjustment
from seasadj.interop.census.tables.layout import Writer, number, tabulated
from seasadj.interop.census.tables.model import operators
from seasadj.regarima.fit import Fit
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.variables.build import column_order
from seasadj.regarima.variables.interventions import tc_rate
from seasadj.spec import Spec
from seasadj.spec.values import Coefficient
from seasadj.studies.held_model import with_model
from seasadj.timeseries import Span

_FIXED = {True: "(fixed)", False: " " * 7}
_MONTHLY_TC_RATE = 0.7  # Census writes any other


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
        names = [(group_name(r.name, r.group), r.name, _FIXED[r.fixed is not None]) for r in fit.regressors]
        columns = zip(names, fit.coefficients.tolist(), fit.std_errors, strict=True)
        rows = [(group, name, b, _known(error), mark) for (group, name, mark), b, error in columns]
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
    held = _in_model_order(with_model(result.spec, prepared), fit)
    options, users = held.regression, prepared.inputs.user_regressors
    if not options.variables and not users:
        return []
    outliers = {r.variable: r.name[:2].lower() + r.name[2:] for r in fit.regressors if r.date and not r.user}
    lines = [" regression{", *_listed("variables", [outliers.get(str(v), str(v)) for v in options.variables])]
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
    # A regressor that a test dropped, or that the span does not show, has no effect.
    lines += _listed("b", [estimates.get(name, Coefficient(0.0, True)) for name in names])
    rate = tc_rate(prepared.spec, prepared.span.frequency)
    if not math.isclose(rate, _MONTHLY_TC_RATE):
        lines.append(f"  tcrate={rate:.6f}")
    return [*lines, " }", ""]


def _in_model_order(spec: Spec, fit: Fit) -> Spec:
    """Return the spec with its outliers in the order of the model's columns, which is by date."""
    variables = [str(variable) for variable in spec.regression.variables]
    outliers = [r.variable for r in fit.regressors if r.date and not r.user and r.variable in variables]
    by_date = iter(outliers)
    ordered = [next(by_date) if variable in outliers else variable for variable in variables]
    return spec.with_options({"regression.variables": ordered or None})


def _listed(option: str, items: Iterable[object]) -> list[str]:
    """Return the lines of an option with one item on each, or none if it has no items."""
    texts = [number(item.value) + "f" * item.fixed if isinstance(item, Coefficient) else item for item in items]
    return [f"  {option}=(", *(f"   {text}" for text in texts), "  )"] if texts else []


def _quoted(name: str) -> str:
    return name if name.isidentifier() else f"'{name}'" if '"' in name else f'"{name}"'


WRITERS: dict[str, Writer] = {"est": _estimates, "mdl": _model}
