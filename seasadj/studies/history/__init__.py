"""This package measures how much the first estimates are revised (Kimura 1996; Findley and others 1998)."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from seasadj.adjustment import Adjustment, Table
from seasadj.adjustment.studies import INDIRECT, History, MethodHistory, QuantityEstimates, QuantityRevisions
from seasadj.errors import Notice, SeasadjError, SpecError
from seasadj.pipeline.standard_tables import stacked, table_of_rows
from seasadj.spec.blocks.history import HistorySpec
from seasadj.studies.history.dates import MODEL_ESTIMATES, plan_history
from seasadj.studies.history.estimates import by_year_and_period, mean_size, revisions
from seasadj.studies.history.model_record import ModelRecord
from seasadj.studies.history.record import VintageRecord
from seasadj.studies.history.vintages import Vintages
from seasadj.studies.runner import SERIAL, Runner
from seasadj.studies.variants import MITI
from seasadj.timeseries import Floats, Series

_CENSUS_NAMES = {"adjusted": "sar", "change": "chr", "trend": "trr", "trend_change": "tcr"}
_NOTHING_TO_FOLLOW = Notice(
    "history_skipped",
    "No history was made, as there is nothing to follow. Add an engine, or name aic, fcst, arma or td in"
    " history.estimates for the model.",
)


def add_history(
    result: Adjustment, options: HistorySpec, variants: Mapping[str, Adjustment], runner: Runner = SERIAL
) -> Adjustment:
    """Adjust the series again as its observations arrive, and add the revisions of each method."""
    _check_leads(result, options)
    plan = plan_history(result, options)
    if not len(plan.dates):
        return result.adding(warnings=plan.notices)
    projection = options.projection if options.policy == "annual" else None
    columns, methods, records, annual_rows = {}, {}, {}, []
    for label, source in {"": result, **variants}.items():
        vintages = Vintages(source, options, plan, "last" if label == MITI else projection)
        records[label] = record = VintageRecord(vintages, runner)
        annual_rows += [row | {"engine": label or row["engine"]} for row in record.annual_rows]
        for name in record.estimates:
            columns[label or name], methods[label or name] = _revisions(record, name)
    record, model = records[""], records[""].vintages.model
    if not methods and model is None:
        return result.adding(warnings=[_NOTHING_TO_FOLLOW])
    notices = [*plan.notices, *_unused(options, model)]
    if result.parts:
        from seasadj.studies.history.indirect import indirect_estimates
        from seasadj.studies.indirect import not_studied

        try:
            record.estimates[INDIRECT] = indirect_estimates(record.vintages, runner)
            columns[INDIRECT], methods[INDIRECT] = _revisions(record, INDIRECT)
        except SeasadjError as error:
            notices.append(not_studied("history_skipped", error))
    kept = record.models, record.projected_factors, record.decomposed_models
    squared_errors = model.squared_errors(record.models.values()) if model else {}
    history = History(plan.dates, options.policy, methods, squared_errors, *kept)
    revised = history.primary.revisions if history.primary else {}
    saved = {table: revised[quantity].values for quantity, table in _CENSUS_NAMES.items() if quantity in revised}
    tables = _tables(columns, record) | ({"history.annual": table_of_rows(annual_rows)} if annual_rows else {})
    return replace(result, history=history).adding(tables=tables, saved=saved, warnings=notices)


def _unused(options: HistorySpec, model: ModelRecord | None) -> Iterator[Notice]:
    if MODEL_ESTIMATES & set(options.estimates) and model is None:
        yield Notice("option_unused", "The history can't follow aic, fcst, arma or td without a model. Add arima.")
    if (options.fstep or options.transformfcst) and "fcst" not in options.estimates:
        yield Notice("option_unused", "history.fstep and transformfcst are for forecasts. Add fcst to its estimates.")


def _check_leads(result: Adjustment, options: HistorySpec) -> None:
    """Refuse to follow a forecast that lies beyond the frame."""
    leads = result.prepared.frame.end - result.prepared.span.end
    if max(options.fstep, default=0) > leads:
        cause = f"The forecasts reach {leads} periods ahead, and lead {max(options.fstep)} is to be followed"
        raise SpecError(cause, "Raise forecast.maxlead", option="history.fstep")


def _revisions(record: VintageRecord, method: str) -> tuple[dict[str, Floats], MethodHistory]:
    """Return a method's columns of history.csv, and its revisions."""
    vintages, by_quantity = record.vintages, record.estimates[method]
    dates, engine = vintages.plan.dates, vintages.result.engines.get(method)
    levels = [estimates.first for quantity, estimates in by_quantity.items() if quantity in ("adjusted", "trend")]
    in_per_cent = vintages.in_per_cent and not np.fmin.reduce(np.concatenate(levels)) <= 0
    multiplicative = engine is not None and engine.multiplicative
    columns: dict[str, Floats] = {}
    summaries, kept = {}, {}
    for quantity, estimates in by_quantity.items():
        # A change is in per cent already, so its revision is a difference.
        relative = multiplicative if quantity == "seasonal" else in_per_cent and not quantity.endswith("change")
        prefix, first, latest = "" if quantity == "adjusted" else f"{quantity}_", estimates.first, estimates.latest
        revised, by_lag = revisions(first, latest, relative), dict[int, Floats]()
        columns |= {f"{prefix}first": first, f"{prefix}latest": latest, f"{prefix}revision": revised}
        for lag, later in estimates.later.items():
            if vintages.options.target == "concurrent":
                lagged = revisions(first, later, relative)
            else:
                lagged = revisions(later, latest, relative)
                lagged[max(0, vintages.full_span.end - dates.start - lag) :] = np.nan  # those are the latest themselves
            columns[f"{prefix}revision_{lag}"] = by_lag[lag] = lagged
        means = by_year_and_period(revised, dates)
        lag_means = {lag: mean_size(lagged) for lag, lagged in by_lag.items()}
        summaries[quantity] = QuantityRevisions(Series(dates.start, revised), mean_size(revised), *means, lag_means)
        kept[quantity] = QuantityEstimates(first, latest, estimates.later, by_lag)
    first_changes = Series(dates.start, by_quantity["change"].first) if "change" in by_quantity else None
    return columns, MethodHistory("percent" if in_per_cent else "data", summaries, first_changes, kept)


def _tables(columns: Mapping[str, Mapping[str, Floats]], record: VintageRecord) -> dict[str, Table]:
    vintages = record.vintages
    tables = {"history": stacked(vintages.plan.dates, columns)} if columns else {}
    if vintages.model is not None:
        tables["history.model"] = table_of_rows(list(record.models.values()))
    if record.yearly_trends:
        trends = {name: series.over(vintages.full_span) for name, series in sorted(record.yearly_trends.items())}
        tables["history.trends"] = {"date": vintages.full_span.labels(), **trends}
    return tables
