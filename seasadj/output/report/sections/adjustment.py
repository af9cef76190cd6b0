"""This module shows the series, its components and its forecasts."""

import re
from contextlib import suppress

import numpy as np

from seasadj.errors import SpecError
from seasadj.output.report.blocks import BLUE, GREEN, GREY, RED, Block, chart, dates, line, table
from seasadj.output.report.formats import changes, column, fixed, is_positive
from seasadj.output.report.job import ReportedJob
from seasadj.spec.blocks.forecast import ForecastSpec
from seasadj.spec.grammar import parse_date
from seasadj.timeseries import MONTHS, Floats, Period

_OUTLIER = re.compile(r"(?:AO|LS|TC|SO|Rp|TL|QI|QD|AOS|LSS)(\d+\.(?:[A-Za-z]{3}|\d+)|\d{4}(?:-\d\d-\d\d)?)(-.*)?")
_MOST_YEARS_AT_ONCE = 30  # with more, the three lines can't be told apart
_RECENT_YEARS = 3
_RECENT_ROWS = 8
_NORMAL_POINT = 1.96
_MOST_BARS = 120
_MOST_PAST = 180  # values before the forecasts
_MOST_DAYS_AT_ONCE = 800  # with more, the week's pattern is a solid band
_GAP = 0.12  # between one season's years and the next season's, as a share of them


def series(job: ReportedJob) -> list[Block]:
    """Chart the original, the adjusted series and the trend, with the outliers marked."""
    if not (components := job.table("components")):
        return []
    start, marks = job.start_of(components), _outliers(job)
    original = components["original"]
    lines = [
        line("Original", original, GREY, "thin"),
        line("Adjusted", components["adjusted"]),
        line("Trend", components["trend"], RED),
        line("Filled", np.where(np.isnan(original), components["filled"], np.nan), GREEN, "points"),
    ]
    rows = [(date - start, name) for date, name in marks if 0 <= date - start < len(components)]
    note = "Drag across a chart to zoom, and double-click to see all of it."
    if rows:
        note = f"Diamonds mark outliers: AO additive, LS level shift, TC temporary change, Rp ramp. {note}"
    years = 10 if len(components) > _MOST_YEARS_AT_ONCE * job.unit.year_length else None
    if len(job.unit.seasonal_periods) > 1:
        years = 1 if len(components) > _MOST_DAYS_AT_ONCE else None
    return [chart("Original, adjusted and trend", dates(start), lines, tall=True, years=years, marks=rows, note=note)]


def _outliers(job: ReportedJob) -> list[tuple[Period, str]]:
    """Return the outliers of the model and of the primary engine, each with its first date."""
    owners = (job.diagnostics["model"], job.diagnostics.get(job.diagnostics["engine"]) or {})
    names = dict.fromkeys(regressor["name"] for owner in owners for regressor in owner.get("regressors", ()))
    outliers = []
    for match in filter(None, map(_OUTLIER.fullmatch, names)):
        with suppress(SpecError):  # a user's regressor may be named like an outlier
            outliers.append((parse_date(match[1]).resolve(job.unit), match[0]))
    return outliers


def recent_changes(job: ReportedJob) -> list[Block]:
    """Chart the latest changes, and list the latest figures."""
    if not (components := job.table("components")):
        return []
    year = job.frequency
    recent = components.last(max(_RECENT_YEARS * year + 1, _RECENT_ROWS + year))
    first = max(1, len(recent) - _MOST_BARS)
    original, adjusted, trend = recent["original"], recent["adjusted"], recent["trend"]
    in_per_cent = is_positive(adjusted, trend)
    unit = ", %" if in_per_cent else ""
    change, yearly = changes(adjusted, in_per_cent), changes(adjusted, in_per_cent, year)

    def signed(values: Floats) -> list[str]:
        return [fixed(value, signed=True) for value in values.tolist()] if in_per_cent else column(values)

    lines = [line("Adjusted", change[first:], style="bars"), line("Trend", changes(trend, in_per_cent)[first:], RED)]
    rows = zip(recent.text("date"), column(original), column(adjusted), signed(change), signed(yearly), strict=True)
    head = ["Date", "Original", "Adjusted", f"Change{unit}", f"On the year{unit}"]
    title = f"Change on the {job.unit.noun} before{unit}"
    return [
        chart(title, dates(job.start_of(recent) + first), lines, half=True, levels=[0]),
        table("Latest figures", head, list(rows)[::-1][:_RECENT_ROWS], half=True),
    ]


def standard_errors(job: ReportedJob) -> list[Block]:
    """Chart the latest adjusted figures and trend with their 95% limits, if the engine gives standard errors."""
    if not (components := job.table("components")):
        return []
    recent, charts = components.last(_RECENT_YEARS * job.unit.year_length + 1), []
    for name, colour in (("adjusted", BLUE), ("trend", RED)):
        values, half_width = recent[name], _NORMAL_POINT * recent[f"{name}_std_error"]
        if np.isfinite(half_width).any():
            lines = [
                line(name.capitalize(), values, colour),
                line("Lower", values - half_width, colour, "limit"),
                line("Upper", values + half_width, colour, "limit"),
            ]
            charts.append(chart(f"{name.capitalize()}, with 95% limits", dates(job.start_of(recent)), lines, half=True))
    return charts


def seasonal_factors(job: ReportedJob) -> list[Block]:
    """Chart the seasonal factors season by season (all Januaries, then all Februaries), and list next year's."""
    if not (components := job.table("components")) or not job.unit.is_part_of_year:
        return []
    seasonal, irregular, frequency = components["seasonal"], components["irregular"], job.frequency
    years, seasons = np.divmod(job.start_of(components).number - 1 + np.arange(len(components)), frequency)
    count = int(years[-1]) + 1
    gap = max(1, round(_GAP * count))
    width = count + gap
    places = seasons * width + years + gap // 2

    def placed(values: Floats) -> Floats:
        spread = np.full(frequency * width, np.nan)
        spread[places] = values
        return spread

    labels = np.full(frequency * width, "", dtype=object)
    labels[places] = components.text("date")
    names = MONTHS if frequency == 12 else [job.unit.label(season)[5:] for season in range(frequency)]
    ticks = [((season + 0.5) * width - 0.5, name) for season, name in enumerate(names)]
    axis = {"values": np.arange(frequency * width), "labels": labels.tolist(), "ticks": ticks}
    ratio = job.mode.multiplicative
    lines = [
        line("SI", placed(job.mode.restore(seasonal, irregular)), GREY, "points"),
        line("Seasonal", placed(seasonal)),
    ]
    note = f"Each panel runs from the first year to the last. SI is seasonal {'×' if ratio else '+'} irregular."
    title = f"By {job.unit.noun}, with the SI {'ratios' if ratio else 'differences'}"
    rules = {"divider": [season * width - 0.5 for season in range(1, frequency)]}
    return [chart(title, axis, lines, tall=True, levels=[job.mode.neutral], rules=rules, note=note), year_ahead(job)]


def year_ahead(job: ReportedJob) -> Block:
    """List the projected factors."""
    ahead = job.table("projected")
    rows = zip(ahead.text("date"), column(ahead["seasonal"]), column(ahead["calendar"]), strict=True) if ahead else ()
    return table("Factors for the year ahead", ["Date", "Seasonal", "Calendar"], rows, folded=True, half=True)


def calendar_effects(job: ReportedJob) -> list[Block]:
    """Chart the effects of trading days and holidays, if there are any."""
    if not (components := job.table("components")):
        return []
    effect = 100 * (components["calendar"] - 1) if job.mode.multiplicative else components["calendar"]
    if not (np.abs(effect) > 0).any():
        return []
    subject, years = ("Trading days and holidays", 5) if job.unit.is_part_of_year else ("Holidays", 1)
    title, lines = f"{subject}{', % of the series' * job.mode.multiplicative}", [line("Effect", effect, style="bars")]
    return [chart(title, dates(job.start_of(components)), lines, years=years, levels=[0])]


def forecasts(job: ReportedJob) -> list[Block]:
    """Chart and list the forecasts with their limits."""
    if not (forecast := job.table("forecast")):
        return []
    start, past = job.start_of(forecast), np.empty(0)
    if components := job.table("components"):
        # Under forecast.exclude they begin before the data end.
        known = start - job.start_of(components)
        first = max(0, known - min(_RECENT_YEARS * job.unit.year_length, _MOST_PAST))
        past, start = components["original"][first:], start + (first - known)
    lead = job.start_of(forecast) - start
    length = max(len(past), lead + len(forecast))

    def padded(values: Floats, before: int) -> Floats:
        return np.pad(values, (before, length - before - len(values)), constant_values=np.nan)

    lines = [
        line("Original", padded(past, 0), GREY),
        line("Forecast", padded(forecast["forecast"], lead)),
        line("Lower", padded(forecast["lower"], lead), style="limit"),
        line("Upper", padded(forecast["upper"], lead), style="limit"),
    ]
    probability = job.option("forecast", "probability", ForecastSpec.probability)
    rows = zip(forecast.text("date"), *(column(forecast[n]) for n in ("forecast", "lower", "upper")), strict=True)
    return [
        chart(f"The original series, with {100 * probability:g}% limits", dates(start), lines),
        table("The forecasts as a table", ["Date", "Forecast", "Lower", "Upper"], rows, folded=True, half=True),
    ]
