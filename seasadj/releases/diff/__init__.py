"""This package measures the revisions between two runs of a job."""

from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from seasadj.adjustment import Table
from seasadj.batch.failure import explain
from seasadj.releases.diff.causes import split_revision
from seasadj.releases.stored import AlteredError, StoredJob
from seasadj.timeseries import Series, Span

_OUTLIER_KINDS = ("AO", "LS", "TC", "SO")


class RevisionRow(NamedTuple):
    """A RevisionRow is a job's row in the output of `seasadj diff`."""

    job: str
    status: str
    unit: str | None = None
    largest: float | None = None
    date: str | None = None
    mean: float | None = None
    largest_change: float | None = None
    mean_change: float | None = None
    turned_signs: int | None = None
    # The four causes, which add up to `largest`.
    revised_observations: float | None = None
    new_observations: float | None = None
    coefficients: float | None = None
    model: float | None = None
    old_model: str = ""
    new_model: str = ""
    outliers_added: str = ""
    outliers_removed: str = ""
    note: str = ""
    lost_dates: str = ""


class Revisions(NamedTuple):
    """Revisions hold a job's revisions in summary and date by date."""

    summary: RevisionRow
    by_date: Table  # in the unit of the data; the causes add up to `revision`


def revisions_of(name: str, old: StoredJob | None, new: StoredJob | None) -> Revisions:
    """Compare two runs of a job. None stands for a run that has no such job."""
    if old is None or new is None:
        return Revisions(RevisionRow(name, "added" if old is None else "removed"), {})
    try:
        return _compared(old, new)
    except AlteredError as error:
        return Revisions(RevisionRow(name, "damaged", note=explain(error)), {})


def worst_first(row: RevisionRow) -> tuple[bool, bool, bool, float]:
    """Return a row's sort key.

    Lost dates, and what has no figure or none in per cent, go first: they have no size to rank by.
    """
    return row.largest is not None, not row.lost_dates, row.unit != "data", -abs(row.largest or 0.0)


def _compared(old: StoredJob, new: StoredJob) -> Revisions:
    before, after = (job.adjusted if job.is_current else None for job in (old, new))
    if before is None or after is None:
        return Revisions(RevisionRow(old.name, "no result"), {})
    row = RevisionRow(old.name, "no shared dates", lost_dates=_lost_dates(before, after))
    span = before.span.overlap(after.span)
    if before.unit is not after.unit or len(span) < 2:
        return Revisions(row, {})
    was, now = before.over(span), after.over(span)
    row = _with_models(row, old, new)
    if np.array_equal(was, now, equal_nan=True):
        return Revisions(row._replace(status="shortened" if row.lost_dates else "unchanged", largest=0.0, mean=0.0), {})
    by_cause, note = split_revision(old, new, before, after)
    in_per_cent = min(np.nanmin(was), np.nanmin(now)) > 0
    scale = 100 / was if in_per_cent else np.ones(len(span))
    levels = (now - was) * scale
    old_changes, new_changes = (np.diff(v) * (100 / v[:-1] if in_per_cent else 1.0) for v in (was, now))
    changes, worst = new_changes - old_changes, int(np.nanargmax(np.abs(levels)))
    causes: dict[str, Any] = {cause: float(values[worst] * scale[worst]) for cause, values in by_cause.items()}
    row = row._replace(
        status="revised",
        unit="percent" if in_per_cent else "data",
        largest=float(levels[worst]),
        date=str(span.start + worst),
        mean=float(np.nanmean(np.abs(levels))),
        largest_change=float(changes[np.nanargmax(np.abs(changes))]),
        mean_change=float(np.nanmean(np.abs(changes))),
        turned_signs=int(np.count_nonzero(old_changes * new_changes < 0)),
        note=note,
        **causes,
    )
    return Revisions(row, {"date": span.labels(), "old": was, "new": now, "revision": now - was, **by_cause})


def _lost_dates(before: Series, after: Series) -> str:
    """List the dates that had a figure and have none, as in `2005-01 to 2005-12; 2019-12`."""
    lost = ~np.isnan(before.values)
    if before.unit is after.unit:
        lost &= np.isnan(after.over(before.span))
    runs = (list(rows) for is_lost, rows in groupby(range(len(lost)), key=lost.item) if is_lost)
    spans = (Span(before.start + rows[0], before.start + rows[-1]) for rows in runs)
    return "; ".join(str(span if len(span) > 1 else span.start) for span in spans)


def _with_models(row: RevisionRow, old: StoredJob, new: StoredJob) -> RevisionRow:
    (old_model, old_outliers), (new_model, new_outliers) = _described(old), _described(new)
    if "frozen" in (old_model, new_model):  # frozen factors name no outliers
        old_outliers = new_outliers = []
    return row._replace(
        old_model=old_model,
        new_model=new_model,
        outliers_added=" ".join(name for name in new_outliers if name not in old_outliers),
        outliers_removed=" ".join(name for name in old_outliers if name not in new_outliers),
    )


def _described(job: StoredJob) -> tuple[str, list[str]]:
    """Return a line that describes the job's model, and the names of its outliers."""
    engine, model = job.diagnostics["engine"], job.diagnostics["model"]
    if engine == "frozen":
        return engine, []
    of_engine = job.diagnostics[engine]
    groups = {row["name"]: row.get("group") for row in model.get("regressors", ())}
    names = dict.fromkeys((*groups, *(row["name"] for row in of_engine.get("regressors", ()))))
    outliers = [name for name in names if name[:2] in _OUTLIER_KINDS and name[2:6].isdigit()]
    terms = dict.fromkeys(groups.get(name) or name for name in names if name not in outliers)
    seasonal_filters = dict.fromkeys(of_engine.get("seasonal_filters") or ())
    filters = [*seasonal_filters, f"H{of_engine['trend_filter']}"] if engine == "x11" else []
    words = [" ".join([engine, *filters]), model["transform"], model.get("arima"), *terms]
    return ", ".join(filter(None, words)), outliers
