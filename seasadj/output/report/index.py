"""This module describes index.html, which has a row for each job."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import PurePath
from typing import Any

import numpy as np

from seasadj.output.findings import Finding
from seasadj.output.names import REPORT_FOLDER
from seasadj.output.report.formats import decimals_for, fixed, significant
from seasadj.output.report.job import Listing, ReportedJob
from seasadj.output.summary import SummaryRow

_STATUSES = ("failed", "warning", "stale", "ok")
_SPARKLINE_YEARS = 5


def worst_first(listings: Iterable[Listing], with_findings: Sequence[str]) -> list[Listing]:
    """Put first the jobs that have findings, in the gate's order, and then the others by status, severity and Q."""
    places = {job: place for place, job in enumerate(with_findings)}

    def rank(listing: Listing) -> tuple[int, int, int, float]:
        summary = listing.summary
        place = places.get(summary.job, len(places))
        return place, _STATUSES.index(listing.status), -summary.severity, -(summary.q or 0)

    return sorted(listings, key=rank)


def index_page(head: Mapping[str, Any], rows: list[dict[str, Any]], findings: list[Finding] | None) -> dict[str, Any]:
    """Describe the page. `findings` is None if the gate has not seen this run."""
    started = head["started"][:16].replace("T", " ")
    about = f"{PurePath(head['folder']).name} · run of {started} UTC · seasadj {head['versions']['seasadj']}"
    return {"about": about, "rows": rows, "findings": findings and [finding._asdict() for finding in findings]}


def index_row(job: ReportedJob) -> dict[str, Any]:
    """Describe a job's row. Each figure is its value, to sort by, and its text."""
    listing, summary = job.listing, job.listing.summary
    figures = {
        "latest": (summary.latest, significant(summary.latest)),
        "change": (summary.change_percent, change_text(summary)),
        **{name: (value := getattr(summary, name), fixed(value)) for name in ("q", "mapr", "mpd")},
    }
    return {
        "job": summary.job,
        "title": summary.title,
        "page": f"{REPORT_FOLDER}/{listing.page}",
        "status": listing.status,
        "stale": summary.stale,
        "message": summary.message,
        "warnings": summary.warnings.split(),
        "findings": [finding.code for finding in listing.findings],
        "severity": summary.severity,
        "model": summary.model,
        "date": summary.date,
        "sparkline": _sparkline(job),
        **figures,
    }


def change_text(summary: SummaryRow) -> str:
    """Format the latest change, in per cent where there is such a figure."""
    if summary.change_percent is not None:
        return fixed(summary.change_percent, signed=True, unit="%")
    return fixed(summary.change, decimals_for(summary.change, 3), signed=True)


def _sparkline(job: ReportedJob) -> list[int]:
    """Return the end of the adjusted series, scaled from 0 to 99."""
    if not (components := job.table("components")):
        return []
    values = components.last(_SPARKLINE_YEARS * job.unit.year_length)["adjusted"]
    values = values[np.isfinite(values)]
    if not len(values) or np.ptp(values) <= 1e-9 * np.abs(values).max():
        return [50] * len(values)
    return list((99 * (values - values.min()) / np.ptp(values)).round().astype(int).tolist())
