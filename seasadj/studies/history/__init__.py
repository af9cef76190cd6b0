"""The `history` block: how much the first estimates are revised (Kimura 1996; Findley and others 1998)."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from seasadj.errors import Notice, SpecError
from seasadj.pipeline.standard_tables import stacked, table_of_rows
from seasadj.result import Result, Table
from seasadj.spec.blocks.history import HistorySpec
from seasadj.studies.history.follow import Follower, Plan
from seasadj.studies.history.period import MODEL_ESTIMATES, history_period
from seasadj.studies.history.track import Track, by_year_and_period, mean_size, revisions
from seasadj.studies.variants import MITI
from seasadj.support.lazy import merged
from seasadj.timeseries import Floats, Series, Span

_HEADLINES = ("adjusted", "change", "trend")
_SAVED = {"sar": "revision", "chr": "change_revision", "trr": "trend_revision", "tcr": "trend_change_revision"}
_NOTHING_TO_FOLLOW = Notice(
    "history_skipped",
    "No history was made, as there is nothing to follow. Add an engine, or name aic, fcst, arma or td in"
    " history.estimates for the model.",
)


class _Method(NamedTuple):
    columns: dict[str, Floats]
    summary: dict[str, Any]


def revision_history(result: Result, variants: Mapping[str, Result]) -> Result:
    options = result.spec.history
    assert options is not None
    _check_leads(result, options)
    period = history_period(result, options)
    if not len(period.dates):
        return result.adding(warnings=period.notices)
    projection = options.projection if options.policy == "annual" else None
    plans = {"": Plan(result, options, period, projection)}
    for label, variant in variants.items():
        plans[label] = Plan(variant, options, period, "last" if label == MITI else projection)
    followers = [Follower(plan).run() for plan in plans.values()]
    methods = {
        label or name: _method(name, tracks, follower, period.dates)
        for label, follower in zip(plans, followers, strict=True)
        for name, tracks in follower.tracks.items()
    }
    own, first = followers[0], next(iter(methods.values()), None)
    if first is None and own.model is None:
        return result.adding(warnings=[_NOTHING_TO_FOLLOW])
    notices = (*period.notices, *_unused(options, own))
    found: dict[str, Any] = {"start": str(period.dates.start), "end": str(period.dates.end), "policy": options.policy}
    found |= {"mapr": first.summary["mapr"], "unit": first.summary["unit"]} if first else {}
    found["methods"] = {name: method.summary for name, method in methods.items()}
    tables = _tables(methods, period.dates, own)
    if first is not None:
        saved = {k: Series(period.dates.start, first.columns[v]) for k, v in _SAVED.items() if v in first.columns}
        result = replace(result, saved=merged(saved, result.saved))
    found |= own.model.summary() if own.model else {}
    return result.adding(tables=tables, diagnostics={"history": found}, warnings=notices)


def _unused(options: HistorySpec, own: Follower) -> Iterator[Notice]:
    if MODEL_ESTIMATES & set(options.estimates) and own.model is None:
        yield Notice("option_unused", "The history can't follow aic, fcst, arma or td without a model. Add arima.")
    if (options.fstep or options.transformfcst) and "fcst" not in options.estimates:
        yield Notice("option_unused", "history.fstep and transformfcst are for forecasts. Add fcst to its estimates.")


def _check_leads(result: Result, options: HistorySpec) -> None:
    reach = result.prepared.frame.end - result.prepared.span.end
    if max(options.fstep, default=0) > reach:
        cause = f"The forecasts reach {reach} periods ahead, and lead {max(options.fstep)} is to be followed"
        raise SpecError(cause, "Raise forecast.maxlead", option="history.fstep")


def _method(name: str, tracks: Mapping[str, Track], follower: Follower, dates: Span) -> _Method:
    options, engine = follower.options, follower.result.engines.get(name)
    levels = [track.first for quantity, track in tracks.items() if quantity in ("adjusted", "trend")]
    in_per_cent = follower.in_per_cent and not np.fmin.reduce(np.concatenate(levels)) <= 0
    multiplicative = engine is not None and engine.multiplicative
    columns: dict[str, Floats] = {}
    summary: dict[str, Any] = {"mapr": dict.fromkeys(_HEADLINES), "unit": "percent" if in_per_cent else "data"}
    for quantity, track in tracks.items():
        # A change is in per cent already, so its revision is a difference.
        relative = multiplicative if quantity == "seasonal" else in_per_cent and not quantity.endswith("change")
        prefix = "" if quantity == "adjusted" else f"{quantity}_"
        revised = revisions(track.first, track.latest, relative)
        columns |= {f"{prefix}first": track.first, f"{prefix}latest": track.latest, f"{prefix}revision": revised}
        summary["mapr"][quantity] = mean_size(revised)
        summary[quantity] = by_year_and_period(revised, dates)
        for lag, later in track.later.items():
            ends = (track.first, later) if options.target == "concurrent" else (later, track.latest)
            lagged = revisions(ends[0], ends[1], relative)
            if options.target == "final":
                lagged[max(0, follower.whole.end - dates.start - lag) :] = np.nan  # those are the latest themselves
            columns[f"{prefix}revision_{lag}"] = lagged
            summary[quantity].setdefault("by_lag", {})[lag] = mean_size(lagged)
    return _Method(columns, summary)


def _tables(methods: Mapping[str, _Method], dates: Span, own: Follower) -> dict[str, Table]:
    tables: dict[str, Table] = {}
    if methods:
        tables["history"] = stacked(dates, {name: method.columns for name, method in methods.items()})
    if own.model is not None:
        tables["history.model"] = table_of_rows(own.model.rows)
    if own.yearly:
        columns = {name: series.over(own.whole) for name, series in sorted(own.yearly.items())}
        tables["history.trends"] = {"date": own.whole.labels(), **columns}
    return tables
