"""This module shows the patterns of the week and of the year, and the holidays' effects, of weekly and daily series."""

import numpy as np

from seasadj.diagnostics.patterns import Pattern, week_pattern, year_pattern
from seasadj.output.report.blocks import BLUE, GREY, SKY, Block, chart, dates, line, table, with_bar
from seasadj.output.report.formats import decimals_for, fixed
from seasadj.output.report.job import ReportedJob
from seasadj.output.report.sections.adjustment import year_ahead
from seasadj.timeseries import Floats, Series

_LIMIT = 1.96  # standard errors, for 95%


def patterns(job: ReportedJob) -> list[Block]:
    """Chart the week's and the year's pattern in the first, the middle and the last year, and each part over time."""
    if not (components := job.table("components")) or job.unit.is_part_of_year:
        return []
    start, unit = job.start_of(components), _unit(job)
    seasonal, parts = _effect(job, components["seasonal"]), [n for n in components.names if n.startswith("seasonal_")]
    shortest, longest = (_effect(job, components[name]) for name in (parts[0], parts[-1])) if parts else (seasonal,) * 2
    blocks = [
        _pattern_chart(f"The week's pattern{unit}", week_pattern(Series(start, shortest))),
        _pattern_chart(f"The year's pattern{unit}", year_pattern(Series(start, longest))),
    ]
    blocks = [block | {"half": all(blocks)} for block in blocks if block]
    over_time = [line("Seasonal", seasonal, GREY if parts else BLUE, "thin")]
    over_time += [line(f"Of period {parts[-1].removeprefix('seasonal_')}", longest)] if parts else []
    years = 1 if len(job.unit.seasonal_periods) > 1 else 5
    return [*blocks, chart(f"The seasonal{unit}", dates(start), over_time, years=years, levels=[0]), year_ahead(job)]


def _pattern_chart(title: str, pattern: Pattern | None) -> Block:
    if pattern is None:
        return {}
    axis = {"values": np.arange(len(pattern.labels)), "labels": pattern.labels, "ticks": pattern.ticks}
    pens = [(GREY, "thin"), (SKY, "thin"), (BLUE, "solid")][-len(pattern.years) :]
    lines = [line(str(year), values, *pen) for (year, values), pen in zip(pattern.years.items(), pens, strict=True)]
    return chart(title, axis, lines, levels=[0])


def holidays(job: ReportedJob) -> list[Block]:
    """List the effect of each calendar regressor, the largest first."""
    if not job.table("components") or job.unit.is_part_of_year:
        return []
    regressors = job.diagnostics[job.diagnostics["engine"]].get("regressors", ())
    found = sorted((r for r in regressors if r["component"] == "calendar"), key=lambda r: -abs(r["estimate"]))
    if not found:
        return []
    estimates, errors = (np.array([r[name] for r in found], dtype=float) for name in ("estimate", "std_error"))
    effects, lower, upper = (
        _effect(job, job.mode.from_effect(estimates + side * _LIMIT * errors if side else estimates))
        for side in (0, -1, 1)
    )
    decimals = 1 if job.mode.multiplicative else decimals_for(np.abs(effects).max(), 4)
    texts = [[fixed(value, decimals, signed=True) for value in values] for values in (effects, lower, upper)]
    rows = [
        [r["name"], with_bar(text, abs(effect), np.abs(effects).max()), low, high, fixed(r["t"], 1)]
        for r, effect, text, low, high in zip(found, effects.tolist(), *texts, strict=True)
    ]
    note = f"The effect of one such day{' on its week' * (len(job.unit.seasonal_periods) == 1)}, with 95% limits."
    return [table(f"Each holiday's effect{_unit(job)}", ["", "Effect", "Lower", "Upper", "t"], rows, note=note)]


def _effect(job: ReportedJob, factors: Floats) -> Floats:
    return 100 * (factors - 1) if job.mode.multiplicative else factors


def _unit(job: ReportedJob) -> str:
    return ", % of the series" if job.mode.multiplicative else ""
