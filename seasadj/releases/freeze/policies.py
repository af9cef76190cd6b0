"""This module applies the refresh policies, which say what a frozen spec holds and what it estimates again."""

from dataclasses import replace

from seasadj.adjustment import Adjustment
from seasadj.errors import SpecError
from seasadj.regarima.model import Arima
from seasadj.regarima.variables.interventions import AUTOMATIC_GROUP
from seasadj.releases.freeze.levels import hold_level, hold_model, with_gap_model, with_new_outliers
from seasadj.spec import Spec
from seasadj.spec.blocks.arima import ArimaSpec
from seasadj.spec.blocks.refresh import RefreshSpec
from seasadj.spec.engine import EngineSpec
from seasadj.spec.grammar import parse_variable
from seasadj.spec.values import Variable
from seasadj.studies.held_model import arma_options

SUMMARIES = {
    "factors": "The history is fixed, and new periods take the projected factors.",
    "current": "The model, filters and coefficients are fixed, and each new value is an AO.",
    "fixed": "The model, filters and coefficients are fixed.",
    "fixedparameters": "The model, filters and ARMA coefficients are fixed. The regression is estimated again.",
    "fixedarparameters": "The model, filters and AR coefficients are fixed. The others are estimated again.",
    "parameters": (
        "The model and filters are fixed. Coefficients are estimated again; any listed here without f are starts."
    ),
    "lastoutliers": "The model and filters are fixed. Coefficients and the last periods' outliers are found again.",
    "outliers": "The model and filters are fixed. Coefficients and outliers are found again.",
    "stochastic": "The transform, regressors and filters are fixed. The ARIMA model and outliers are found again.",
    "concurrent": "No choice or estimate is fixed.",
}
# These take another path to their estimates than the run did, so on its data they may end elsewhere.
INEXACT = ("fixedarparameters", "lastoutliers", "outliers", "stochastic")

_LEVELS = {
    "current": "coefficients",
    "fixed": "coefficients",
    "fixedparameters": "arma",
    "fixedarparameters": "ar",
    "parameters": "model",
}
_MODEL_CHOOSERS = ("automdl", "pickmdl")


def under_policy(result: Adjustment, given: Spec, refresh: RefreshSpec) -> Spec:
    """Return the frozen spec of a result, for any policy but `factors`. `given` is the spec before any search."""
    policy = refresh.policy
    if policy in _LEVELS:
        spec = hold_level(_with_new_values_listed(result), _LEVELS[policy])
    elif policy == "concurrent":
        spec = given
    else:
        spec = _searching_again(_with_new_values_listed(result), given, refresh)
    if policy == "current":
        return _with_new_values_as_outliers(spec, result)
    return with_new_outliers(spec, result) if refresh.newoutliers and not _has_search(spec) else spec


def notes_on_policy(result: Adjustment, given: Spec, refresh: RefreshSpec) -> list[str]:
    """Return notes on what the policy would choose again, had the job's spec left it to be chosen."""
    notes = []
    if refresh.policy in ("lastoutliers", "outliers", "stochastic") and not (_has_search(given) or refresh.newoutliers):
        notes.append("Its spec searches for no outliers, and nor does the frozen one. --new-outliers adds a search.")
    if refresh.policy == "stochastic" and not (any(map(given.has, _MODEL_CHOOSERS)) or _arima_steps(given)):
        notes.append("Its spec has no automdl, pickmdl or search of the ARIMA model, so its model stays.")
    fit = result.prepared.fit
    lost = refresh.policy in ("outliers", "stochastic", "concurrent") or (fit and fit.arma and not any(fit.free))
    if given.frozenfrom is not None and lost and refresh.policy not in ("factors", "current", "fixed"):
        notes.append("It ran from a frozen spec, and what that fixed stays fixed. Freeze the review to have it free.")
    return notes


def _has_search(spec: Spec) -> bool:
    """Tell whether the model or an engine searches for outliers."""
    return (spec.outlier is not None and "none" not in spec.outlier.types) or bool(_searching_engines(spec))


def _searching_engines(spec: Spec) -> dict[str, EngineSpec]:
    """Return the engines that search for outliers themselves."""
    return {name: options for name, options in spec.engine_options.items() if options.outlier_search}


def _with_new_values_as_outliers(spec: Spec, result: Adjustment) -> Spec:
    if result.prepared.fit is None and spec.regarima.estimates_regression:
        cause = "The job has no model to estimate its new values as outliers with"
        raise SpecError(cause, "Choose the policy factors, or review it with an arima block")
    return spec.with_options({"regression.aofrom": str(result.prepared.span.end + 1)})


def _with_new_values_listed(result: Adjustment) -> Adjustment:
    """Return the result of a run under `current` as if its spec had listed the AOs, so that later values get none."""
    spec, prepared = result.spec, result.prepared
    if spec.regression.aofrom is None:
        return result
    first = spec.regression.aofrom.resolve(prepared.span.unit)
    listed = {(v.kind, v.dates[0].resolve(first.unit)) for v in prepared.variables if v.dates}
    outliers = [r for r in prepared.regressors if r.date and r.date >= first and (r.effect, r.date) not in listed]
    variables = (*prepared.variables, *(parse_variable(r.variable) for r in outliers if r.group != AUTOMATIC_GROUP))
    changes = {"regression.aofrom": None, "regression.lateoutliers": _has_late_outliers(result) or None}
    return replace(result, spec=spec.with_options(changes), prepared=replace(prepared, variables=variables))


def _has_late_outliers(result: Adjustment) -> bool:
    return result.spec.regression.lateoutliers or any(regressor.late for regressor in result.prepared.regressors)


def _searching_again(result: Adjustment, given: Spec, refresh: RefreshSpec) -> Spec:
    """Return the model without the outliers that were detected, and with the searches that the policy repeats."""
    prepared = result.prepared
    variables = prepared.variables
    if refresh.policy == "stochastic" and given.automdl and Variable("const") not in given.regression.variables:
        variables = tuple(variable for variable in variables if variable.kind != "const")  # automdl's choice
    regressors = tuple(regressor for regressor in prepared.regressors if regressor.group != AUTOMATIC_GROUP)
    spec = hold_model(replace(result, prepared=replace(prepared, regressors=regressors, variables=variables)))
    if refresh.policy == "lastoutliers":
        spec = _with_last_outliers(spec, result, refresh)
    else:
        spec = _with_whole_search(spec, result.spec)
    if refresh.policy == "stochastic":
        spec = _with_model_choice(spec, given)
    return with_gap_model(spec, result, "model")


def _with_last_outliers(spec: Spec, result: Adjustment, refresh: RefreshSpec) -> Spec:
    for engine in _searching_engines(result.spec).values():
        cause = f"{engine.label}'s own search for outliers can't be kept to the last periods"
        raise SpecError(cause, "Choose the policy outliers, or parameters with --new-outliers")
    if not (_has_search(result.spec) or refresh.newoutliers):
        return spec
    detected = [regressor.variable for regressor in result.prepared.regressors if regressor.group == AUTOMATIC_GROUP]
    last = refresh.last or result.prepared.span.year_length
    return with_new_outliers(spec, result).with_options({"outlier.last": last, "outlier.found": detected or None})


def _with_whole_search(spec: Spec, run: Spec) -> Spec:
    """Return the spec with the run's own searches for outliers, from the run's own starting values."""
    changes: dict[str, object] = {"outlier": run.outlier.to_options() if run.outlier else None}
    if spec.arima is not None:
        starts = run.arima or ArimaSpec()
        changes |= arma_options(Arima(starts.model, starts.ar, starts.ma))
    for name, engine in _searching_engines(run).items():
        changes |= {f"{name}.{option}": value for option, value in engine.outlier_search.items()}
    return spec.with_options(changes)


def _with_model_choice(spec: Spec, given: Spec) -> Spec:
    steps = _arima_steps(given)
    if not steps and not any(map(given.has, _MODEL_CHOOSERS)):
        return spec
    blocks = given.to_blocks()
    changes: dict[str, object] = {name: blocks.get(name) for name in ("arima", *_MODEL_CHOOSERS)}
    if given.search is not None and steps:
        changes["search"] = {**given.search.to_options(), "steps": steps}
    # A model that forecast too badly to extend the series had its forecasts turned off; the next one may not.
    return spec.with_options(changes | {"forecast.maxlead": given.forecast.maxlead})


def _arima_steps(given: Spec) -> list[dict[str, object]]:
    """Return the steps of the spec's search, with the options of the ARIMA model only."""
    steps = given.search.steps if given.search else ()
    kept: list[dict[str, object]] = [{k: v for k, v in step.items() if k.startswith("arima.")} for step in steps]
    return [step for step in kept if step]
