"""The revisions between two runs of a job."""

from typing import Any, NamedTuple

import numpy as np

from seasadj.releases.causes import CAUSES, split_revision
from seasadj.releases.stored import StoredJob
from seasadj.series import Span

COLUMNS = (
    *("job", "status", "unit", "largest", "date", "mean", "largest_change", "mean_change", "turned_signs"),
    *CAUSES,
    *("old_model", "new_model", "outliers_added", "outliers_removed", "note"),
)
_OUTLIER_KINDS = ("AO", "LS", "TC", "SO")


class Revisions(NamedTuple):
    summary: dict[str, Any]  # by COLUMNS; the causes add up to `largest`
    by_date: dict[str, Any]  # in the unit of the data; the causes add up to `revision`


def revisions_of(name: str, old: StoredJob | None, new: StoredJob | None) -> Revisions:
    before, after = (job.adjusted if job and job.is_current else None for job in (old, new))
    if old is None or new is None or before is None or after is None:
        status = "added" if old is None else "removed" if new is None else "no result"
        return Revisions({"job": name, "status": status}, {})
    span = Span(max(before.start, after.start), min(before.end, after.end))
    if before.frequency != after.frequency or len(span) < 2:
        return Revisions({"job": name, "status": "no shared dates"}, {})
    was, now = before.over(span), after.over(span)
    summary: dict[str, Any] = {"job": name, "status": "unchanged", **_model_changes(old, new)}
    if np.array_equal(was, now, equal_nan=True):
        return Revisions(summary | {"largest": 0.0, "mean": 0.0}, {})
    parts, note = split_revision(old, new, span)
    in_per_cent = min(np.nanmin(was), np.nanmin(now)) > 0
    scale = 100 / was if in_per_cent else np.ones(len(span))
    levels = (now - was) * scale
    old_changes, new_changes = (np.diff(v) * (100 / v[:-1] if in_per_cent else 1.0) for v in (was, now))
    changes, row = new_changes - old_changes, int(np.nanargmax(np.abs(levels)))
    summary |= {
        "status": "revised",
        "unit": "percent" if in_per_cent else "data",
        "largest": float(levels[row]),
        "date": str(span.start + row),
        "mean": float(np.nanmean(np.abs(levels))),
        "largest_change": float(changes[np.nanargmax(np.abs(changes))]),
        "mean_change": float(np.nanmean(np.abs(changes))),
        "turned_signs": int(np.count_nonzero(old_changes * new_changes < 0)),
        **{cause: float(values[row] * scale[row]) for cause, values in parts.items()},
        "note": note,
    }
    return Revisions(summary, {"date": span.labels(), "old": was, "new": now, "revision": now - was, **parts})


def worst_first(summary: dict[str, Any]) -> tuple[bool, bool, float]:
    """A sort key. What has no figure, or none in per cent, can't be ranked among the rest, so it goes first."""
    return "largest" in summary, summary.get("unit") != "data", -abs(summary.get("largest", 0.0))


def _model_changes(old: StoredJob, new: StoredJob) -> dict[str, str]:
    (old_model, old_outliers), (new_model, new_outliers) = _described(old), _described(new)
    if "frozen" in (old_model, new_model):  # frozen factors name no outliers
        old_outliers = new_outliers = []
    return {
        "old_model": old_model,
        "new_model": new_model,
        "outliers_added": " ".join(name for name in new_outliers if name not in old_outliers),
        "outliers_removed": " ".join(name for name in old_outliers if name not in new_outliers),
    }


def _described(job: StoredJob) -> tuple[str, list[str]]:
    """The model in a line, and its outliers."""
    found = job.diagnostics
    engine, model = found["engine"], found["model"]
    if engine == "frozen":
        return engine, []
    own = found[engine]
    groups = {row["name"]: row.get("group") for row in model.get("regressors", ())}
    names = dict.fromkeys((*groups, *(row["name"] for row in own.get("regressors", ()))))
    outliers = [name for name in names if name[:2] in _OUTLIER_KINDS and name[2:6].isdigit()]
    terms = dict.fromkeys(groups.get(name) or name for name in names if name not in outliers)
    filters = [*dict.fromkeys(own.get("seasonal_filters") or ()), f"H{own['trend_filter']}"] if engine == "x11" else []
    words = [" ".join([engine, *filters]), model["transform"], model.get("arima"), *terms]
    return ", ".join(filter(None, words)), outliers
