"""This module sets the engines and the older variants side by side, each judged and measured alike."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import reduce
from typing import Any

import numpy as np

from seasadj.adjustment import Adjustment
from seasadj.adjustment.studies import History, SlidingSpans, roughness
from seasadj.diagnostics import diagnose
from seasadj.diagnostics.seasonality import measure_adjusted
from seasadj.diagnostics.tested import adjusted_without_gaps, series_to_test
from seasadj.diagnostics.verdict import judge_method
from seasadj.errors import Notice
from seasadj.pipeline.standard_tables import table_of_rows
from seasadj.studies.history.estimates import mean_size
from seasadj.studies.runner import Runner
from seasadj.studies.slidingspans import hinges
from seasadj.studies.variants import variants_of
from seasadj.timeseries import Floats, Series, Span

Columns = Mapping[str, Mapping[str, Any]]  # of comparison.csv: by method, and then by name

_MAPRS = {"adjusted": "mapr", "change": "mapr_change", "trend": "mapr_trend"}
# The flaws of another engine that the job warns of. Its own rules cover negative values and X-11's Q in any engine.
_ENGINE_FLAWS = ("residual_seasonality", "residual_trading_day", "unstable_spans")
_VARIANT_FLAWS = ("residual_seasonality", "negative_adjusted")  # a variant is without regressors by design


def compare(result: Adjustment, runner: Runner) -> Adjustment:
    """Add the history and the sliding spans that the spec asks for and, with several methods, comparison.csv."""
    variants = variants_of(result)
    if (history := result.spec.history) is not None:
        from seasadj.studies.history import add_history

        result = add_history(result, history, variants, runner)
        if history.factormodels:
            from seasadj.studies.factor_models import add_factor_models

            result = add_factor_models(result)
    if result.spec.slidingspans is not None:
        from seasadj.studies.slidingspans import add_sliding_spans

        result = add_sliding_spans(result, result.spec.slidingspans, variants)
    if len(result.engines) + len(variants) < 2:
        return result
    methods = {name: _alone(result, name) for name in result.engines} | variants
    methods = {label: _with_own_spans(method, label, result.sliding_spans) for label, method in methods.items()}
    verdicts = {label: judge_method(method) for label, method in methods.items()}
    parts = (
        {label: _likelihood_and_q(method) for label, method in methods.items()},
        _measures(methods),
        _revisions(result.history, methods),
        _stability(result.sliding_spans, methods),
        {label: {"warnings": " ".join(found)} for label, found in verdicts.items()},
    )
    rows = [{"engine": label} | {k: v for part in parts for k, v in part.get(label, {}).items()} for label in methods]
    warnings = (*_different_modes(result), *_flawed_methods(result, verdicts))
    return result.adding(tables={"comparison": table_of_rows(rows)}, warnings=warnings)


def _alone(result: Adjustment, engine: str) -> Adjustment:
    """Return the result as it would be with this engine alone."""
    engines, spec = {engine: result.engines[engine]}, result.spec
    if engines[engine] is result.primary:
        return replace(result, engines=engines)
    return replace(result, engines=engines, diagnosis=diagnose(result.prepared, engines, spec.check, spec.spectrum))


def _with_own_spans(method: Adjustment, label: str, study: SlidingSpans | None) -> Adjustment:
    return replace(method, sliding_spans=study and study._replace(methods={label: study.methods[label]}))


def _likelihood_and_q(method: Adjustment) -> dict[str, Any]:
    """Return the AIC with its basis, which is the same for those that can be compared: one likelihood of one sample."""
    ((name, components),), fit = method.engines.items(), method.prepared.fit
    own = ", ".join(filter(None, (name, method.spec.engine_options[name].aic_basis)))
    aic, basis = components.aic, own if components.aic is not None else None
    if aic is None and fit is not None:
        span = fit.sample.model_span
        aic, basis = fit.aic, f"regarima {span.end - (fit.observations - 1)} to {span.end}"
    return {"aic": aic, "aic_basis": basis, "q": components.details.quality().q}


def _measures(methods: Mapping[str, Adjustment]) -> Columns:
    """Measure each adjusted series, and its differences from the first, over the dates that all of them have."""
    first = next(iter(methods.values()))
    prepared, options = first.prepared, first.spec.spectrum
    span = reduce(Span.overlap, (method.prepared.span for method in methods.values()))
    components = {label: one for label, method in methods.items() for one in method.engines.values()}
    adjusted = {label: one.adjusted[one.span.rows(span)] for label, one in components.items()}
    whole = {label: adjusted_without_gaps(one)[one.span.rows(span)] for label, one in components.items()}
    tested = series_to_test(prepared, first.engines, options) if span.unit.is_part_of_year else None
    in_per_cent = all(np.fmin.reduce(values) > 0 for values in (*whole.values(), prepared.original.values))
    base, unit, columns = next(iter(adjusted.values())), "percent" if in_per_cent else "data", {}
    for label, values in adjusted.items():
        differences = np.abs(values - base) * (100 / base if in_per_cent else 1.0)
        columns[label] = measure_adjusted(whole[label], prepared.constant, tested, options, unit)._asdict() | {
            "largest_difference": np.nanmax(differences),
            "mean_difference": np.nanmean(differences),
            "difference_unit": unit,
            "start": str(span.start),
            "end": str(span.end),
        }
    return columns


def _revisions(history: History | None, labels: Iterable[str]) -> Columns:
    followed = {label: history.methods[label] for label in labels if history and label in history.methods}
    columns: dict[str, dict[str, Any]] = {label: dict.fromkeys(_MAPRS.values()) for label in followed}
    for quantity, name in _MAPRS.items():
        revised = {label: m.revisions[quantity].values for label, m in followed.items() if quantity in m.revisions}
        for label, values in _on_shared_dates(revised).items():
            columns[label][name] = mean_size(values)
    changes = _on_shared_dates({label: m.first_changes for label, m in followed.items() if m.first_changes})
    for label, method in followed.items():
        columns[label] |= {"roughness": roughness(changes.get(label)), "mapr_unit": method.unit}
    return columns


def _stability(study: SlidingSpans | None, labels: Iterable[str]) -> Columns:
    if study is None:
        return {}
    shared = _on_shared_dates({label: study.methods[label].values for label in labels})
    return {
        label: {f"mpd_{name}": value for name, value in hinges(values)._asdict().items()}
        | {"mpd_unit": study.methods[label].unit}
        for label, values in shared.items()
    }


def _on_shared_dates(series: Mapping[str, Series]) -> dict[str, Floats]:
    """Return the values, which have one span, with NaN wherever a method lacks one. One with none is left out."""
    known = {label: one.values for label, one in series.items() if not np.isnan(one.values).all()}
    lacking = np.isnan(list(known.values())).any(axis=0)
    return {label: np.where(lacking, np.nan, values) for label, values in known.items()}


def _different_modes(result: Adjustment) -> Iterator[Notice]:
    labels = {name: options.label for name, options in result.spec.engine_options.items()}
    multiplicative = [labels[name] for name, components in result.engines.items() if components.multiplicative]
    additive = [label for label in labels.values() if label not in multiplicative]
    if multiplicative and additive and "modes_differ" not in result.spec.verdict.ignore:
        cure = "Set transform.function to log" + ", or to none" * (result.prepared.spec.needs.multiplicative is None)
        if result.prepared.transform.is_log:
            cure = "Set transform.function to none, or remove x11.mode"
        yield Notice(
            "modes_differ",
            f"The adjustment is multiplicative in {' and '.join(multiplicative)} and additive in"
            f" {' and '.join(additive)}, so their differences are not those of the methods alone. {cure}.",
        )


def _flawed_methods(result: Adjustment, verdicts: Mapping[str, Mapping[str, str]]) -> Iterator[Notice]:
    """Warn of the flaws of every method but the primary engine, which has the job's own warnings."""
    shared = {"residual_trading_day"}.intersection(*(verdicts[name] for name in result.spec.engines[:1]))
    flaws = [
        f"Under {label}: {message}"
        for label, found in verdicts.items()
        for code, message in found.items()
        if label not in result.spec.engines[:1]
        and code not in shared  # then the regression is at fault, and the job's own warning says so
        and code in (_ENGINE_FLAWS if label in result.engines else _VARIANT_FLAWS)
    ]
    if flaws and "method_flawed" not in result.spec.verdict.ignore:
        yield Notice("method_flawed", " ".join(flaws))
