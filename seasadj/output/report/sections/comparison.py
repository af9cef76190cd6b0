"""Side by side: engines, a composite's direct and indirect adjustments, and trend filters."""

from seasadj.output.report.blocks import GREY, Block, chart, dates, facts, line, rivals, table
from seasadj.output.report.formats import changes, fixed, is_positive, method_name, p_value, plain_settings, significant
from seasadj.output.report.job import Job

_YEARS_SHOWN = 5
_MEASURES = {
    "q": "Q",
    "smoothness": "Mean absolute change",
    "mean_difference": "Mean difference",
    "largest_difference": "Largest difference",
    "mapr": "MAPR",
    "mpd_max": "Largest MPD",
}


def engines(job: Job) -> list[Block]:
    if not (comparison := job.table("comparison")):
        return []
    methods = comparison.text("engine")
    own = {method_name(name): components for name in methods if (components := job.table(f"components.{name}"))}
    blocks = []
    for name, title in (("adjusted", "Adjusted series"), ("trend", "Trend")) if own else ():
        lines = rivals({label: components[name] for label, components in own.items()})
        blocks.append(chart(title, dates(job.start_of(job.table("components"))), lines, half=True, years=_YEARS_SHOWN))
    measures = {label: map(fixed, comparison[name]) for name, label in _MEASURES.items() if comparison.has(name)}
    rows = zip(map(method_name, methods), map(p_value, comparison["qs_p_value"]), *measures.values(), strict=True)
    unit = "per cent" if comparison.text("difference_unit")[0] == "percent" else "the units of the data"
    note = f"Differences are from {method_name(methods[0])}'s adjusted series, in {unit}."
    return [*blocks, table("Diagnostics", ["Method", "QS p-value", *measures], rows, note=note)]


def composite(job: Job) -> list[Block]:
    if not (indirect := job.table("components.indirect")):
        return []
    found, direct, axis = job.diagnostics["composite"], job.table("components"), dates(job.start_of(indirect))
    lines = rivals({"Direct": direct["adjusted"], "Indirect": indirect["adjusted"]})
    gap = [line("Difference", indirect["adjusted"] - direct["adjusted"], style="bars")]
    parts = [(part["name"], part["type"], f"{part['weight']:g}") for part in found["components"]]
    measures = [
        (
            name.capitalize(),
            *(significant(one[key], 4) for key in ("r1", "r2")),
            p_value((one["qs"] or {}).get("p_value")),
        )
        for name, one in ((name, found[name]) for name in ("direct", "indirect"))
    ]
    difference = found["difference"]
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


def trend_filters(job: Job) -> list[Block]:
    if not (found := job.table("trends")):
        return []
    trends = {method_name(name): found[name] for name in found.names[1:]}
    axis, in_per_cent = dates(job.start_of(found)), is_positive(*trends.values())
    beneath = (
        [line("Adjusted", components["adjusted"], GREY, "thin")] if (components := job.table("components")) else []
    )
    growth = rivals({name: changes(values, in_per_cent) for name, values in trends.items()})
    settings = [
        (method_name(name), "; ".join(f"{key} {text}" for key, text in plain_settings(own).items()))
        for name, own in job.diagnostics.get("trend", {}).items()
    ]
    return [
        chart("Trends", axis, [*beneath, *rivals(trends)], half=True, years=_YEARS_SHOWN),
        chart(f"Their changes{', %' * in_per_cent}", axis, growth, half=True, years=_YEARS_SHOWN, levels=[0]),
        table("Filters", ["Method", "Settings"], settings, 2),
    ]
