"""Revision histories and sliding spans, by engine and variant."""

from collections.abc import Mapping
from typing import Any

from seasadj.output.report.blocks import RED, Block, Cell, chart, dates, line, rivals, table, tabs, with_bar
from seasadj.output.report.formats import fixed, method_name
from seasadj.output.report.job import Columns, Job
from seasadj.spec.blocks.slidingspans import SlidingSpansSpec

_REVISED = {"adjusted": "Adjusted", "change": "Its change", "trend": "Trend"}
_HINGES = {"median": "Median", "p75": "Upper quartile", "max": "Largest"}


def revisions(job: Job) -> list[Block]:
    if not (history := job.table("history")):
        return []
    found = job.diagnostics["history"]
    methods = found.get("methods", {})
    panels = {method_name(name): _vintages(job, rows, methods.get(name, {})) for name, rows in history.split("engine")}
    rows = _ranking({name: one["mapr"] for name, one in methods.items()}, _REVISED)
    note = f"From first to latest estimate, {found['start']} to {found['end']}, {found['policy']} adjustment."
    title = f"Mean absolute revision (MAPR){_unit(found)}"
    return [*tabs(panels), table(title, ["Method", *_REVISED.values()], rows, note=note)]


def _vintages(job: Job, rows: Columns, found: Mapping[str, Any]) -> list[Block]:
    prefix, subject = ("", "Adjusted series") if rows.has("first") else ("trend_", "Trend")
    axis = dates(job.start_of(rows))
    estimates = [line("First", rows[f"{prefix}first"], RED, "dashed"), line("Latest", rows[f"{prefix}latest"])]
    revision = [line("Revision", rows[f"{prefix}revision"], style="bars")]
    return [
        chart(f"{subject}: first and latest estimates", axis, estimates, half=True),
        chart(f"Revision{_unit(found)}", axis, revision, half=True, levels=[0]),
    ]


def sliding_spans(job: Job) -> list[Block]:
    if not (spans := job.table("slidingspans")):
        return []
    found = job.diagnostics["slidingspans"]
    methods = found["methods"]
    panels = {method_name(name): _spans(job, rows, methods[name]) for name, rows in spans.split("engine")}
    rows = _ranking({name: one["mpd"] for name, one in methods.items()}, _HINGES)
    for row, one in zip(rows, methods.values(), strict=True):
        row += [fixed(one.get("flagged", {}).get(name), 1, unit="%") for name in ("seasonal", "change")]
    head = ["Method", *_HINGES.values(), "Unstable factors", "Unstable changes"]
    return [*tabs(panels), table(f"Maximum difference between spans (MPD){_unit(found)}", head, rows)]


def _spans(job: Job, rows: Columns, found: Mapping[str, Any]) -> list[Block]:
    spans, axis = job.diagnostics["slidingspans"]["spans"], dates(job.start_of(rows))
    factors = rivals({f"From {start}": rows[f"span{k}"] for k, (start, _) in enumerate(spans, 1)})
    limit = job.option("slidingspans", "cutseas", SlidingSpansSpec.cutseas)
    judged = {"levels": [limit], "note": f"From {limit:g}% a factor is unstable."} if "flagged" in found else {}
    return [
        chart("Seasonal factors of each span", axis, factors, half=True),
        chart(f"MPD{_unit(found)}", axis, [line("MPD", rows["mpd"], style="bars")], half=True, **judged),
    ]


def _ranking(methods: Mapping[str, Mapping[str, float | None]], keys: Mapping[str, str]) -> list[list[Cell]]:
    """A row for each method, with bars on one scale."""
    largest = max((one.get(key) or 0 for one in methods.values() for key in keys), default=0)
    return [
        [method_name(name), *(with_bar(fixed(one.get(key), 3), one.get(key), largest) for key in keys)]
        for name, one in methods.items()
    ]


def _unit(found: Mapping[str, Any]) -> str:
    return ", %" if found.get("unit") == "percent" else ""
