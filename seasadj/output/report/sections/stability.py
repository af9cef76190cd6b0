"""This module shows revision histories and sliding spans, by engine and variant."""

from collections.abc import Mapping
from typing import Any

from seasadj.output.report.blocks import RED, Block, Cell, chart, compared_lines, dates, line, table, tabs, with_bar
from seasadj.output.report.formats import fixed, method_name
from seasadj.output.report.job import ReportedJob
from seasadj.output.stored_tables import StoredTable
from seasadj.spec.blocks.slidingspans import SlidingSpansSpec

_REVISED = {"adjusted": "Adjusted", "change": "Its change", "trend": "Trend"}
_HINGES = {"median": "Median", "p75": "Upper quartile", "max": "Largest"}


def revisions(job: ReportedJob) -> list[Block]:
    """Chart each method's first and latest estimates, and list their mean revisions."""
    if not (history := job.table("history")):
        return []
    about = job.diagnostics["history"]
    methods = about.get("methods", {})
    panels = {method_name(name): _vintages(job, rows, methods.get(name, {})) for name, rows in history.split("engine")}
    rows = _ranking({name: method["mapr"] for name, method in methods.items()}, _REVISED)
    note = f"From first to latest estimate, {about['start']} to {about['end']}, {about['policy']} adjustment."
    title = f"Mean absolute revision (MAPR){_unit(about)}"
    for row, method in zip(rows, methods.values(), strict=True):
        row.append(fixed(method.get("roughness"), 3))
    note += " Roughness is the standard deviation of the changes as first estimated: adjusting less raises it."
    return [*tabs(panels), table(title, ["Method", *_REVISED.values(), "Roughness"], rows, note=note)]


def _vintages(job: ReportedJob, rows: StoredTable, about: Mapping[str, Any]) -> list[Block]:
    prefix, subject = ("", "Adjusted series") if rows.has("first") else ("trend_", "Trend")
    axis = dates(job.start_of(rows))
    estimates = [line("First", rows[f"{prefix}first"], RED, "dashed"), line("Latest", rows[f"{prefix}latest"])]
    revision = [line("Revision", rows[f"{prefix}revision"], style="bars")]
    return [
        chart(f"{subject}: first and latest estimates", axis, estimates, half=True),
        chart(f"Revision{_unit(about)}", axis, revision, half=True, levels=[0]),
    ]


def sliding_spans(job: ReportedJob) -> list[Block]:
    """Chart each method's factors in the sliding spans, and list how far they differ."""
    if not (spans := job.table("slidingspans")):
        return []
    about = job.diagnostics["slidingspans"]
    methods = about["methods"]
    panels = {method_name(name): _spans(job, rows, methods[name]) for name, rows in spans.split("engine")}
    hinges, compared = {name: method["mpd"] for name, method in methods.items()}, job.table("comparison")
    if compared.has("mpd_max"):  # which are over the dates that all the methods have
        for name, own in compared.split("engine"):
            hinges[name] = {key: float(own[f"mpd_{key}"][0]) for key in _HINGES if own.has(f"mpd_{key}")}
    rows = _ranking(hinges, _HINGES)
    for row, method in zip(rows, methods.values(), strict=True):
        row += [fixed(method.get("flagged", {}).get(name), 1, unit="%") for name in ("seasonal", "change")]
    head = ["Method", *_HINGES.values(), "Unstable factors", "Unstable changes"]
    return [*tabs(panels), table(f"Maximum difference between spans (MPD){_unit(about)}", head, rows)]


def _spans(job: ReportedJob, rows: StoredTable, about: Mapping[str, Any]) -> list[Block]:
    spans, axis = job.diagnostics["slidingspans"]["spans"], dates(job.start_of(rows))
    factors = compared_lines({f"From {start}": rows[f"span{k}"] for k, (start, _) in enumerate(spans, 1)})
    limit = job.option("slidingspans", "cutseas", SlidingSpansSpec.cutseas)
    judged = {"levels": [limit], "note": f"From {limit:g}% a factor is unstable."} if "flagged" in about else {}
    return [
        chart("Seasonal factors of each span", axis, factors, half=True),
        chart(f"MPD{_unit(about)}", axis, [line("MPD", rows["mpd"], style="bars")], half=True, **judged),
    ]


def _ranking(methods: Mapping[str, Mapping[str, float | None]], keys: Mapping[str, str]) -> list[list[Cell]]:
    """Return a row for each method, with bars on one scale."""
    largest = max((method.get(key) or 0 for method in methods.values() for key in keys), default=0)
    return [
        [method_name(name), *(with_bar(fixed(method.get(key), 3), method.get(key), largest) for key in keys)]
        for name, method in methods.items()
    ]


def _unit(about: Mapping[str, Any]) -> str:
    return ", %" if about.get("unit") == "percent" else ""
