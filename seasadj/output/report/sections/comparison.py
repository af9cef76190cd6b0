"""This module shows things side by side: engines, direct and indirect adjustments, and trend filters."""

from seasadj.output.report.blocks import GREY, Block, Cell, chart, compared_lines, dates, facts, flagged, line, table
from seasadj.output.report.formats import changes, fixed, is_positive, method_name, p_value, plain_settings, significant
from seasadj.output.report.job import ReportedJob
from seasadj.output.stored_tables import StoredTable

_YEARS_SHOWN = 5
_MEASURES = {
    "q": "Q",
    "smoothness": "Std. deviation of changes",
    "mean_difference": "Mean difference",
    "largest_difference": "Largest difference",
    "mapr": "MAPR",
    "roughness": "Roughness",
    "mpd_max": "Largest MPD",
}
_UNIT_COLUMNS = {"mapr": "mapr_unit", "roughness": "mapr_unit", "mpd_max": "mpd_unit"}


def engines(job: ReportedJob) -> list[Block]:
    """Compare the engines' adjusted series, trends and diagnostics."""
    if not (comparison := job.table("comparison")):
        return []
    methods = comparison.text("engine")
    by_engine = {method_name(name): components for name in methods if (components := job.table(f"components.{name}"))}
    blocks = []
    for name, title in (("adjusted", "Adjusted series"), ("trend", "Trend")) if by_engine else ():
        lines = compared_lines({label: components[name] for label, components in by_engine.items()})
        blocks.append(chart(title, dates(job.start_of(job.table("components"))), lines, half=True, years=_YEARS_SHOWN))
    measures = {label: _measure(comparison, name) for name, label in _MEASURES.items() if comparison.has(name)}
    if comparison.has("warnings"):
        measures["Warnings"] = [flagged(text.replace("_", " "), bool(text)) for text in _warnings(comparison)]
    rows = zip(map(method_name, methods), map(p_value, comparison["qs_p_value"]), *measures.values(), strict=True)
    unit = "per cent" if comparison.text("difference_unit")[0] == "percent" else "the units of the data"
    note = f"Differences are from {method_name(methods[0])}'s adjusted series, in {unit}."
    if comparison.has("start"):
        note += f" The adjusted series are measured from {comparison.text('start')[0]} to {comparison.text('end')[0]}."
    return [*blocks, table("Diagnostics", ["Method", "QS p-value", *measures], rows, note=note)]


def _measure(comparison: StoredTable, name: str) -> list[Cell]:
    """Format a column. Where the methods' units differ, those in per cent say so."""
    units = comparison.text(_UNIT_COLUMNS[name]) if comparison.has(_UNIT_COLUMNS.get(name, "")) else []
    if len(set(units)) < 2:
        return [fixed(value) for value in comparison[name]]
    return [fixed(value, unit="%" * (unit == "percent")) for value, unit in zip(comparison[name], units, strict=True)]


def _warnings(comparison: StoredTable) -> list[str]:
    return [", ".join(codes.split()) for codes in comparison.text("warnings")]


def composite(job: ReportedJob) -> list[Block]:
    """Compare a composite's direct and indirect adjustments."""
    if not (indirect := job.table("components.indirect")):
        return []
    diagnostics, direct, axis = job.diagnostics["composite"], job.table("components"), dates(job.start_of(indirect))
    lines = compared_lines({"Direct": direct["adjusted"], "Indirect": indirect["adjusted"]})
    gap = [line("Difference", indirect["adjusted"] - direct["adjusted"], style="bars")]
    parts = [(part["name"], part["type"], f"{part['weight']:g}") for part in diagnostics["components"]]
    measures = [
        (name, significant(tests["r1"], 4), significant(tests["r2"], 4), p_value((tests["qs"] or {}).get("p_value")))
        for name, tests in (("Direct", diagnostics["direct"]), ("Indirect", diagnostics["indirect"]))
    ]
    difference = diagnostics["difference"]
    unit = "%" if difference["unit"] == "percent" else ""
    summary = {
        "mean": fixed(difference["mean"], 3, unit=unit),
        f"largest, {difference['date_of_max']}": fixed(difference["max"], 3, unit=unit),
        "changes of opposite sign": str(difference["opposite_changes"]),
    }
    return [
        chart("Adjusted series", axis, lines, half=True, years=_YEARS_SHOWN),
        chart("Indirect less direct", axis, gap, half=True, years=_YEARS_SHOWN, levels=[0]),
        facts("Differences", summary),
        table("Roughness and seasonality left", ["Adjustment", "R1", "R2", "QS p-value"], measures, half=True),
        table("Components", ["Name", "Operation", "Weight"], parts, 2, half=True, scroll=True),
    ]


def trend_filters(job: ReportedJob) -> list[Block]:
    """Compare the trends of the trend filters, and their changes."""
    if not (stored := job.table("trends")):
        return []
    trends = {method_name(name): stored[name] for name in stored.names[1:]}
    axis, in_per_cent = dates(job.start_of(stored)), is_positive(*trends.values())
    adjusted = line("Adjusted", job.table("components")["adjusted"], GREY, "thin")  # not drawn if there is none
    growth = compared_lines({name: changes(values, in_per_cent) for name, values in trends.items()})
    settings = [
        (method_name(name), "; ".join(f"{key} {text}" for key, text in plain_settings(options).items()))
        for name, options in job.diagnostics.get("trend", {}).items()
    ]
    return [
        chart("Trends", axis, [adjusted, *compared_lines(trends)], half=True, years=_YEARS_SHOWN),
        chart(f"Their changes{', %' * in_per_cent}", axis, growth, half=True, years=_YEARS_SHOWN, levels=[0]),
        table("Filters", ["Method", "Settings"], settings, 2),
    ]
