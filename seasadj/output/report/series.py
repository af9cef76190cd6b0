"""This module describes the page of one job: its verdict, and a section for each table that it has."""

from collections.abc import Callable, Sequence
from typing import Any
from urllib.parse import quote

from seasadj.diagnostics.severity import weight_of
from seasadj.output.report.blocks import Block
from seasadj.output.report.formats import NOTHING, fixed, method_name, significant
from seasadj.output.report.index import change_text
from seasadj.output.report.job import Listing, ReportedJob
from seasadj.output.report.sections import adjustment, comparison, cycles, model, quality, search, stability
from seasadj.spec.yaml.writer import write_yaml

_SECTIONS: dict[str, Callable[[ReportedJob], list[Block]]] = {
    "Series": adjustment.series,
    "Recent changes": adjustment.recent_changes,
    "Standard errors": adjustment.standard_errors,
    "Seasonal factors": adjustment.seasonal_factors,
    "Seasonal patterns": cycles.patterns,
    "Calendar effects": adjustment.calendar_effects,
    "Holidays": cycles.holidays,
    "Forecasts": adjustment.forecasts,
    "Spectra": quality.spectra,
    "Quality": quality.statistics,
    "Model": model.model,
    "Search": search.search,
    "Revisions": stability.revisions,
    "Sliding spans": stability.sliding_spans,
    "Engines": comparison.engines,
    "Composite": comparison.composite,
    "Trend filters": comparison.trend_filters,
}


def series_page(
    job: ReportedJob, before: Sequence[Listing], after: Sequence[Listing], faults: list[str]
) -> dict[str, Any]:
    """Describe a job's page. `before` and `after` hold its neighbours in the index, where it has them."""
    listing = job.listing
    sections = {title: _section(job, title, faults) for title in _SECTIONS} if listing.files else {}
    sections["Spec"] = _spec(listing)
    return {
        "title": listing.title,
        "about": _about(job),
        "status": listing.status,
        "neighbours": [[(other.title, other.page) for other in side] for side in (before, after)],
        "verdict": _with_findings(job, _verdict(job)),
        "figures": _figures(listing),
        "sections": [(title, kept) for title, blocks in sections.items() if (kept := [b for b in blocks if b])],
    }


def _section(job: ReportedJob, title: str, faults: list[str]) -> list[Block]:
    """Describe a section.

    A table that another release laid out differently costs its own section, and not the whole report.
    """
    try:
        return _SECTIONS[title](job)
    except (LookupError, ValueError, TypeError) as error:
        note = f"The section {title} can't be drawn ({error!r}). Its figures are in the job's folder."
        faults.append(f"{job.listing.summary.job}: {note}")
        return [{"kind": "code", "text": note}]


def _about(job: ReportedJob) -> str:
    summary = job.listing.summary
    parts = [summary.job if summary.title else None]
    if series := job.diagnostics.get("series"):
        parts += [
            None if summary.job.endswith(series["name"] or "") else series["name"],
            f"{series['start']} to {series['end']}",
            method_name(summary.engine) if summary.engine else "model only",
            f"transform: {summary.transform}",
        ]
    return " · ".join(filter(None, parts))


def _with_findings(job: ReportedJob, verdict: list[tuple[str, str, str]]) -> list[tuple[str, str, str]]:
    """Put the gate's findings first, but for those that the verdict gives in its own words."""
    findings = [item for item in job.listing.findings if item.code not in ("failed", "stale")]
    items = [("failed", f"Gate: {finding.code}", finding.message) for finding in findings]
    return items + [item for item in verdict if not (items and item[0] == "ok")]


def _verdict(job: ReportedJob) -> list[tuple[str, str, str]]:
    """Return the status, the heading and the text of each item of the verdict."""
    listing, summary = job.listing, job.listing.summary
    if not listing.files:
        stale = ("stale", "Stale files", "The job's folder holds the result of an earlier run, which is not shown.")
        return [("failed", "Failed", summary.message), *[stale] * summary.stale]
    warnings = sorted(job.diagnostics["warnings"], key=lambda warning: -weight_of(warning["code"]))
    items = [("warning", warning["code"], warning["message"]) for warning in warnings]
    if listing.status == "stale":
        return [("stale", "Stale", "This job was not part of the latest run. All below is an earlier result."), *items]
    if listing.status == "failed":
        return [("failed", "Failed", "The run was strict, so a warning is a failure."), *items]
    return items or [("ok", "No warnings", "")]


def _figures(listing: Listing) -> list[tuple[str, str]]:
    summary = listing.summary
    figures = {
        f"Adjusted, {summary.date}": significant(summary.latest),
        "Change": change_text(summary),
        "Model": summary.model or NOTHING,
        "Q": fixed(summary.q),
        "MAPR": fixed(summary.mapr),
        "Largest MPD": fixed(summary.mpd),
    }
    return [(name, text) for name, text in figures.items() if text != NOTHING]


def _spec(listing: Listing) -> list[Block]:
    links = [(name, quote(f"../{listing.summary.job}/{name}")) for name in listing.files]
    return [
        {"kind": "code", "title": "As it was run", "text": write_yaml(listing.spec)} if listing.spec else {},
        {"kind": "links", "title": "Files, at full precision", "links": links} if links else {},
    ]
