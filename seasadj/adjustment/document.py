"""This module lays a result out as diagnostics.json has it. Nothing is computed from that layout."""

from typing import TYPE_CHECKING, Any

import numpy as np

from seasadj.adjustment.diagnosis import QsTest
from seasadj.adjustment.studies import History, SearchOutcome, SearchStep, SlidingSpans
from seasadj.regarima.inference import describe
from seasadj.regarima.outliers import describe_detection
from seasadj.regarima.prepare import unapplied_effects
from seasadj.regarima.regressor import Effect
from seasadj.timeseries import Period, Series, Span

if TYPE_CHECKING:
    from seasadj.adjustment import Adjustment

DIAGNOSTICS_FORMAT = 1


def diagnostics_document(result: "Adjustment") -> dict[str, Any]:
    """Return the contents of diagnostics.json, less the warnings."""
    spec, span = result.spec, result.prepared.span
    series = {"name": result.series_name, "title": spec.series.title, **span.unit.described, **_ends(span)}
    head = {"format": DIAGNOSTICS_FORMAT, "series": series, "engine": next(iter(result.engines), None)}
    studies = {
        "search": result.search and _search(result.search),
        "composite": _composite(result),
        "history": result.history and _history(result.history),
        "slidingspans": result.sliding_spans and _sliding_spans(result.sliding_spans),
    }
    engines = {name: components.diagnostics for name, components in result.engines.items()}
    return head | _model(result) | engines | _not_empty({"trend": result.trend_measures} | _diagnosis(result) | studies)


def _not_empty(sections: dict[str, Any]) -> dict[str, Any]:
    return {name: section for name, section in sections.items() if section}


def _ends(span: Span) -> dict[str, str]:
    return {"start": str(span.start), "end": str(span.end)}


def _model(result: "Adjustment") -> dict[str, Any]:
    spec, prepared, fit, primary = result.spec, result.prepared, result.prepared.fit, result.primary
    sections: dict[str, Any] = {}
    if spec.metadata is not None:
        sections["metadata"] = dict(zip(spec.metadata.keys, spec.metadata.values, strict=False))
    sections["model"] = describe(fit, prepared.spec.regression) if fit else {"transform": str(prepared.transform)}
    destinations = _destinations(result)
    for described, regressor in zip(sections["model"]["regressors"], fit.regressors, strict=True) if fit else ():
        described["component"] = destinations.get(regressor.effect, described["component"])
    if fit and spec.outlier is not None:
        sections["outlier"] = describe_detection(fit, spec.regarima)
    if choices := {**(prepared.prior_calendar.diagnostics if prepared.prior_calendar else {}), **prepared.choices}:
        sections["automatic"] = choices
    if primary and primary.passthrough:
        sections["passthrough"] = primary.passthrough._asdict()
    if gaps := np.isnan(prepared.original.values).nonzero()[0].tolist():
        by_engine = primary.filled if primary else None
        filled = prepared.filled.values - prepared.constant if by_engine is None else by_engine
        sections["filled"] = [{"date": str(prepared.span.start + row), "value": float(filled[row])} for row in gaps]
    return sections


def _destinations(result: "Adjustment") -> dict[Effect, str]:
    """Return where the spec sends the effects that do not go to their usual components."""
    to_trend = {Effect.TC: "trend"} if result.spec.regression.trendtc else {}
    final = dict.fromkeys(result.primary.final if result.primary else (), "final")
    return to_trend | final | dict.fromkeys(unapplied_effects(result.prepared.spec), "not applied")


def _diagnosis(result: "Adjustment") -> dict[str, Any]:
    check, qs, quarterly_qs, spectra, smoothness, engines, cycles = result.diagnosis
    fit, peaks = result.prepared.fit, {name: p._asdict() for name, p in spectra.peaks.items()} if spectra else {}
    estimator = result.spec.spectrum.type if result.prepared.span.unit.is_part_of_year else "periodogram"
    return {
        "check": fit and {"observations": fit.observations, **(check._asdict() if check else {})},
        "qs": {name: _qs(test) for name, test in qs.items()},
        "quarterly_qs": {name: _qs(test) for name, test in quarterly_qs.items()},
        "cycles": {name: {cycle: test._asdict() for cycle, test in tests.items()} for name, tests in cycles.items()},
        "spectrum": spectra and {"type": estimator, "start": str(spectra.start), **peaks},
        "smoothness": smoothness and {"unit": smoothness.unit, **smoothness.deviations},
        "engines": {name: measures._asdict() for name, measures in engines.items()},
    }


def _qs(test: QsTest) -> dict[str, float | None]:
    recent = {"recent_statistic": test.recent.statistic, "recent_p_value": test.recent.p_value} if test.recent else {}
    return {"statistic": test.statistic, "p_value": test.p_value, **recent}


def _search(search: SearchOutcome) -> dict[str, Any]:
    def best(step: SearchStep) -> dict[str, Any]:
        ranked = {"winner": step.winner, "runner_up": step.runner_up}
        return {rank: c and {**c.options, "model": c.model, **c.criteria} for rank, c in ranked.items()}

    steps = [{"step": number, "tried": step.tried, **best(step)} for number, step in enumerate(search.steps, 1)]
    return {"criterion": search.criterion, "rounds": search.rounds, "steps": steps, **best(search.steps[-1])}


def _composite(result: "Adjustment") -> dict[str, Any] | None:
    if result.composite is None:
        return None
    difference, direct, indirect = result.composite
    return {
        "components": [
            {"name": name, "type": spec.series.comptype.replace("none", "add"), "weight": spec.series.compwt}
            for name, spec, _ in result.prepared.inputs.parts
        ],
        "difference": difference._asdict() | {"date_of_max": str(difference.date_of_max)},
        "direct": direct._asdict() | {"qs": _qs(direct.qs)},
        "indirect": indirect._asdict() | {"qs": _qs(indirect.qs)},
    }


def _history(history: History) -> dict[str, Any]:
    methods: dict[str, dict[str, Any]] = {}
    for name, method in history.methods.items():
        methods[name] = {"mapr": method.mapr, "roughness": method.roughness, "unit": method.unit}
        for quantity, (_, _, by_year, by_period, by_lag) in method.revisions.items():
            methods[name][quantity] = {"by_year": by_year, "by_period": by_period, **_not_empty({"by_lag": by_lag})}
    primary = {"mapr": history.primary.mapr, "unit": history.primary.unit} if history.primary else {}
    errors = _not_empty({"squared_forecast_errors": history.squared_forecast_errors})
    return {**_ends(history.dates), "policy": history.policy, **primary, "methods": methods, **errors}


def _sums_by_year(mpd: Series) -> dict[int, float]:
    """Return Kimura's sum of the MPD over each year that has one for every month or quarter."""
    if not mpd.unit.is_part_of_year:
        return {}
    count, first = mpd.frequency, Period.of(mpd.start.year, 1, mpd.frequency)
    years = mpd.over(Span(first, Period.of(mpd.end.year, count, count))).reshape(-1, count)
    return {year: total for year, total in enumerate(years.sum(axis=1).tolist(), first.year) if total == total}


def _sliding_spans(study: SlidingSpans) -> dict[str, Any]:
    methods = {
        name: {"mpd": mpd._asdict(), "unit": unit, "by_year": by_year, "by_period": by_period}
        | _not_empty({"flagged": flagged})
        | {"sum_by_year": _sums_by_year(by_date)}
        for name, (mpd, unit, by_year, by_period, flagged, by_date) in study.methods.items()
    }
    spans = [[str(span.start), str(span.end)] for span in study.spans]
    return {"spans": spans, **next(iter(methods.values())), "methods": methods}
