"""This module turns a result into a spec that holds its model, its coefficients or its factors."""

import math
from itertools import starmap

import numpy as np

from seasadj.adjustment import Adjustment, Table
from seasadj.diagnostics.tested import series_to_test
from seasadj.engines.frozen import OTHER, TESTED
from seasadj.errors import SpecError
from seasadj.pipeline.steps import adjust
from seasadj.regarima.gaps import gap_setup, select_around_gaps
from seasadj.regarima.late_outliers import to_span_end
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.outliers import critical_rule, default_critical
from seasadj.regarima.prepare import apply_model
from seasadj.regarima.variables import regressor_notices
from seasadj.releases.stored import SAME, largest_difference
from seasadj.spec import Spec
from seasadj.spec.blocks import BLOCKS
from seasadj.spec.blocks.outlier import OutlierSpec
from seasadj.spec.held import without_user_regressors
from seasadj.studies.held_model import arma_options, model_coefficients, with_coefficients, with_model
from seasadj.timeseries import Floats, Series

_KEPT_WITH_FACTORS = ("series", "composite", "spectrum", "verdict", "gate", "published", "metadata", "refresh")
_SEARCHES = ("automdl", "pickmdl", "outlier", "search")


def hold_level(result: Adjustment, level: str) -> Spec:
    """Return the spec that holds a level: model, ar, arma or coefficients.

    Census has no `regression.order`, so that is written only where the figures need it.
    """
    spec = hold_coefficients(result) if level == "coefficients" else _hold_parameters(result, level)
    plain, ordered = (with_gap_model(held, result, level) for held in (spec, _with_order_of(spec, result)))
    if plain == ordered or figures_difference(adjust(plain, result.prepared.inputs), result) <= SAME / 100:
        return plain
    return ordered


def figures_difference(again: Adjustment, result: Adjustment) -> float:
    """Return the largest difference between the figures of two results, as a share of their level."""
    now, then = _figures(again), _figures(result)
    pairs = ((Series(again.prepared.span.start, now[k]), Series(result.prepared.span.start, then[k])) for k in now)
    return max(starmap(largest_difference, pairs))


def _figures(result: Adjustment) -> dict[str, Floats]:
    """Return every adjusted series that the result writes out or, without an engine, the model's residuals.

    They are taken from the tables, since those are what a frozen spec has to give again.
    """
    if result.primary is None:
        fit = result.prepared.fit
        return {"": (result.prepared.filled if fit is None else fit.residuals).values}
    return {
        f"{name} {column}": np.asarray(table[column])
        for name, table in result.tables.items()
        for column in ("adjusted", "forced")
        if name.startswith(("components", "projected")) and column in table
    }


def with_gap_model(spec: Spec, result: Adjustment, level: str) -> Spec:
    """Return the spec with the model that filled the result's gaps held in `missing.overrides`."""
    if spec.missing is None or spec.missing.method != "model" or not result.prepared.original.has_gaps:
        return spec
    setup = gap_setup(ModelSetup(result.spec.regarima, result.prepared.inputs), result.spec.gap_model.regarima)
    selection = select_around_gaps(setup)
    assert selection.fit is not None
    filling = Adjustment(result.spec.gap_model, apply_model(setup, selection), {})
    held = _with_order_of(hold_model(filling), filling)
    if level in ("arma", "coefficients"):
        # The regression stays free: the gaps' covariance, which shares out their totals, includes its errors.
        held = held.with_options(arma_options(selection.fit.fixed_arima))
    ours, theirs = _model_options(spec), _model_options(held)
    overrides: dict[str, object] = dict.fromkeys(filter(spec.has, _SEARCHES))
    overrides |= {path: theirs.get(path) for path in theirs | ours if theirs.get(path) != ours.get(path)}
    return spec.with_options({"missing.overrides": overrides or None})


def _model_options(spec: Spec) -> dict[str, object]:
    blocks = {name: block for name, block in spec.blocks.items() if name in ("transform", "regression", "arima")}
    return {f"{name}.{key}": value for name, block in blocks.items() for key, value in block.to_options().items()}


def _with_order_of(spec: Spec, result: Adjustment) -> Spec:
    """Return the spec with its regressors in the order of the result's fit.

    Detected outliers are estimated last, and listed ones by date among the others. That changes the rounding.
    """
    if (fit := result.prepared.fit) is None:
        return spec
    setup = ModelSetup(spec.regarima, result.prepared.inputs)
    listed = setup.design(setup.transform, spec.regression.variables, fit.order)[1]
    names = [regressor.name for regressor in fit.regressors]
    same = [regressor.name for regressor in listed if regressor.name in names] == names
    return spec if same else spec.with_options({"regression.order": names})


def hold_model(result: Adjustment) -> Spec:
    """Return the spec that holds the result's choices.

    Estimation starts where the result's did, so that on the same data it ends there too.
    """
    spec, prepared = result.spec, result.prepared
    if not any(regressor.user for regressor in prepared.regressors):
        spec = spec.with_options(without_user_regressors("regression"))
    changes: dict[str, object] = {}
    for components in result.engines.values():
        changes |= {**components.held_calendar.choices, **components.held.choices}
    if prepared.fit is not None:
        changes |= arma_options(prepared.fit.start)
    return with_model(spec, prepared).with_options(changes)


def _hold_parameters(result: Adjustment, level: str) -> Spec:
    """Hold the model with a free regression, and with none, the autoregressive ones or all other parameters fixed."""
    spec, fit = hold_model(result), result.prepared.fit
    if level == "model":
        return spec
    estimates = {} if fit is None else arma_options(fit.fixed_arima)
    if level == "ar" and fit is not None:
        estimates = {"arima.ar": estimates["arima.ar"]} | ({"arima.ma": fit.arima.ma or None} if fit.ar else {})
    for held in (components.held for components in result.engines.values()):
        estimates |= {**({} if level == "ar" else held.parameters), **held.autoregression}
    return spec.with_options(estimates)


def hold_coefficients(result: Adjustment) -> Spec:
    """Return the spec that holds the result's choices and all of its estimates."""
    changes: dict[str, object] = {}
    for components in result.engines.values():
        changes |= components.held_calendar.estimates | components.held.estimates
    if (fit := result.prepared.fit) is None:
        return hold_model(result).with_options(changes)
    spec = hold_model(result).with_options(changes | arma_options(fit.fixed_arima))
    unused = dict.fromkeys(spec.regression.user, 0.0)
    return with_coefficients(spec, result.prepared, unused | model_coefficients(result.prepared))


def hold_factors(result: Adjustment, file: str) -> tuple[Spec, Table]:
    """Return the spec that holds the result's factors, and the table that it reads from `file`."""
    primary, prepared, spec = result.primary, result.prepared, result.spec
    if primary is None:
        raise SpecError("The job has no engine, so it has no factors", "Keep its model or its coefficients")
    span = primary.span
    year, with_year = span.next_year, span.widened(after=span.year_length)
    neutral = np.full(len(year), primary.mode.neutral)
    permanent = prepared.priors.over(prepared.priors.permanent, year)
    other = primary.mode.restore(neutral, primary.projected_final, permanent)
    ahead = {"seasonal": primary.projected_seasonal, "calendar": primary.projected_calendar}
    table = {
        name: np.concatenate([column, ahead.get(name, np.full(len(year), np.nan))])
        for name, column in result.tables["components"].items()
        if isinstance(column, np.ndarray) and name != "index" and not np.isnan(column).all()
    }
    differences = 0
    if span.unit.is_part_of_year:
        tested = series_to_test(prepared, result.engines, spec.spectrum)
        for name, values in (tested.levels | tested.irregulars).items():
            table[TESTED + name] = Series(tested.span.start, values).over(with_year)
        differences = tested.differences
    table[OTHER] = Series(year.start, other).over(with_year)
    mode = "mult" if primary.multiplicative else "add"
    changes: dict[str, object] = {name: None for name in (*BLOCKS, "primary") if name not in _KEPT_WITH_FACTORS}
    if not span.unit.is_part_of_year and prepared.inputs.series.has_gaps:
        del changes["calendar"]  # which tells the days off from the other gaps
    changes |= {
        "transform": {"constant": spec.transform.constant} if spec.transform.constant else None,
        "frozen": {"file": file, "mode": mode, "differences": differences or None},
        "series.span": [str(span.start), spec.series.span.end],
        **dict.fromkeys(("series.window", "series.modelspan", "series.save", "composite.modelspan", "composite.save")),
        "series.holdout": None,
        "spectrum.save": None,
    }
    return spec.with_options(changes), {"date": with_year.labels(), **table}


def with_new_outliers(spec: Spec, result: Adjustment) -> Spec:
    """Return the spec with a search for outliers after the result's span, by the critical values of the whole span."""
    prepared, options = result.prepared, result.spec.outlier
    later = [str(prepared.span.end + 1), None]
    engine_searches = list(filter(None, (c.details.new_outlier_options() for c in result.engines.values())))
    for changes in engine_searches:
        spec = spec.with_options(changes)
    if engine_searches and options is None:
        return spec
    if prepared.fit is None and spec.regarima.needs.regression:
        raise SpecError("The job has no model to detect outliers with", "Freeze it without --new-outliers")
    count = len(prepared.fit.sample.model_span if prepared.fit else prepared.span)
    block = options.to_options() if options and "none" not in options.types else {}
    rule = critical_rule(options or OutlierSpec(), prepared.span.unit)
    default = math.ceil(100 * default_critical(count, *rule)) / 100
    given = options.critical if options and options.critical else (None,)
    critical = [value or default for value in (given if len(given) == 1 else (*given, None)[:3])]
    block |= dict.fromkeys(("last", "holdout", "found"))
    spec = spec.with_options({"outlier": {**block, "span": later, "critical": critical}})
    ends_early = spec.series.modelspan.end or spec.series.holdout
    return _with_late_outliers(spec, result) if ends_early and prepared.span.unit.is_part_of_year else spec


def _with_late_outliers(spec: Spec, result: Adjustment) -> Spec:
    """Let new outliers lie after the model span, unless that would bring in a listed one that the run left out."""
    setup = ModelSetup(spec.regarima, result.prepared.inputs)
    context = setup.context(setup.transform, setup.arima.order)
    in_model_span, in_span = (regressor_notices(spec.regression.variables, c) for c in (context, to_span_end(context)))
    return spec.with_options({"regression.lateoutliers": True}) if in_model_span == in_span else spec
