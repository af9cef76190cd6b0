"""This module draws a result with matplotlib."""

from itertools import cycle
from typing import TYPE_CHECKING, Any

import numpy as np

from seasadj.diagnostics.patterns import week_pattern, year_pattern
from seasadj.diagnostics.peaks import TRADING_DAY_CYCLES
from seasadj.errors import SeasadjError, SpecError
from seasadj.output.report.blocks import BLUE, GREEN, GREY, ORANGE, PINK, RED, SKY
from seasadj.output.report.formats import method_name
from seasadj.spec.grammar import parse_date
from seasadj.timeseries import MONTHS, Floats, Series, Span

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from seasadj.api.result import Result

_WIDTH = 9  # inches


def draw(result: "Result", kind: str, span: Span) -> "Figure":
    """Return a new figure of this kind. pyplot knows it, so `plt.show()` and a notebook show it."""
    painters = {"components": _components, "seasonal": _seasonal, "spectra": _spectra, "revisions": _revisions}
    if kind not in painters:
        raise SpecError(f"There is no plot {kind!r}", f"Choose from {', '.join(painters)}")
    figure = painters[kind](result, span)
    series, engine = result.diagnostics["series"], result.diagnostics["engine"]
    title = " · ".join(filter(None, (series["title"] or series["name"], engine and method_name(engine))))
    figure.suptitle(title, parse_math=False, x=0.01, ha="left", fontweight="bold")
    return figure


def _panels(titles: list[str], heights: list[float], *, sharex: bool = True) -> "tuple[Figure, list[Axes]]":
    try:
        import matplotlib.pyplot as plt
    except ImportError:
        raise SeasadjError(
            "Plots need matplotlib", 'Install it, or seasadj with its extra: pip install ".[plot]"'
        ) from None
    size = (_WIDTH, sum(heights) + 0.6)
    figure, grid = plt.subplots(
        len(titles), figsize=size, height_ratios=heights, layout="constrained", squeeze=False, sharex=sharex
    )
    for axes, title in zip(grid[:, 0], titles, strict=True):
        axes.set_title(title, loc="left", fontsize="medium")
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(axis="y", alpha=0.25)
    if "inline" in plt.get_backend():  # a notebook would show it twice: as the cell's value, and as an open figure
        plt.close(figure)
    return figure, list(grid[:, 0])


def _days(span: Span) -> Any:
    return span.unit.days(span.ordinals())


def _legend(axes: "Axes") -> None:
    axes.legend(frameon=False, ncols=6, loc="lower right", bbox_to_anchor=(1, 1), borderaxespad=0, borderpad=0.2)


def _components(result: "Result", span: Span) -> "Figure":
    table, days, neutral = result.components, _days(span), float(result.multiplicative)
    factors = [name for name in ("seasonal", "calendar", "cycle", "irregular") if name in table]
    factors = [name for name in factors if name != "calendar" or not np.allclose(table[name], neutral, atol=0)]
    figure, (top, *others) = _panels(["Series", *map(str.capitalize, factors)], [3.2] + [1.4] * len(factors))
    for name, colour, width in (("original", GREY, 0.9), ("adjusted", BLUE, 1.4), ("trend", RED, 1.2)):
        top.plot(days, table[name].to_numpy(), color=colour, linewidth=width, label=name)
    _legend(top)
    for axes, name in zip(others, factors, strict=True):
        axes.axhline(neutral, color=GREY, linewidth=0.8)
        axes.plot(days, table[name].to_numpy(), color=BLUE, linewidth=0.9)
    return figure


def _seasonal(result: "Result", span: Span) -> "Figure":
    if not span.unit.is_part_of_year:
        return _patterns(result, span)
    table, count = result.components, span.frequency
    seasonal, irregular = table["seasonal"].to_numpy(), table["irregular"].to_numpy()
    with_irregular = seasonal * irregular if result.multiplicative else seasonal + irregular
    figure, (axes,) = _panels([f"Seasonal factors by {span.unit.noun}, {span.start.year} to {span.end.year}"], [4.2])
    years, seasons = np.divmod(span.ordinals(), count)
    places: Floats = seasons + 0.8 * ((years - years[0]) / max(years[-1] - years[0], 1) - 0.5)
    axes.axhline(float(result.multiplicative), color=GREY, linewidth=0.8)
    axes.plot(places, with_irregular, ".", color=GREY, markersize=3, label="with the irregular")
    for season in range(count):
        rows, hidden = seasons == season, "_" * (season > 0)  # the legend leaves out a label with an underscore
        axes.plot(places[rows], seasonal[rows], color=BLUE, label=f"{hidden}factor")
        axes.hlines(seasonal[rows].mean(), season - 0.42, season + 0.42, color=RED, linewidth=1, label=f"{hidden}mean")
    names = MONTHS if count == 12 else [span.unit.label(season)[5:] for season in range(count)]
    axes.set_xticks(range(count), names)
    _legend(axes)
    return figure


def _patterns(result: "Result", span: Span) -> "Figure":
    parts = [Series(span.start, column.to_numpy()) for _, column in result.components.filter(like="seasonal_").items()]
    parts = parts or [Series(span.start, result.components["seasonal"].to_numpy())]
    found = {"The week's pattern": week_pattern(parts[0]), "The year's pattern": year_pattern(parts[-1])}
    patterns = {title: pattern for title, pattern in found.items() if pattern}
    figure, panels = _panels(list(patterns), [2.6] * len(patterns), sharex=False)
    for axes, pattern in zip(panels, patterns.values(), strict=True):
        axes.axhline(float(result.multiplicative), color=GREY, linewidth=0.8)
        for (year, values), colour in zip(pattern.years.items(), (GREY, SKY, BLUE)[-len(pattern.years) :], strict=True):
            axes.plot(values, color=colour, linewidth=1.1, label=str(year))
        axes.set_xticks([place for place, _ in pattern.ticks], [name for _, name in pattern.ticks])
    _legend(panels[0])
    return figure


def _spectra(result: "Result", span: Span) -> "Figure":
    table = result.table("spectra").dropna(axis=1, how="all")
    if not (names := list(table.columns[1:])):
        raise SeasadjError("The series is too short, or too even, for a spectrum")
    unit = "decibels" if result.spec.spectrum.decibel else "power"
    figure, panels = _panels([f"{name.capitalize()} ({unit})" for name in names], [1.8] * len(names))
    period = span.unit.seasonal_periods[0]
    marks = {"seasonal": (np.arange(1, period // 2 + 1) / period, RED, "--")}
    marks |= {"trading day": (np.array(TRADING_DAY_CYCLES), GREEN, ":")} if period == 12 else {}
    for axes, name in zip(panels, names, strict=True):
        axes.plot(table["frequency"], table[name], color=BLUE)
        for label, (cycles, colour, style) in marks.items():
            for k, place in enumerate(cycles):
                axes.axvline(place, color=colour, linestyle=style, linewidth=0.9, label="_" * (k > 0) + label)
    _legend(panels[0])
    panels[-1].set_xlabel(f"cycles per {span.unit.noun}")
    return figure


def _revisions(result: "Result", span: Span) -> "Figure":
    if "history" not in result.tables:
        raise SpecError("The result has no history of revisions", "Adjust the series with history={} and an engine")
    table, history = result.table("history"), result.diagnostics["history"]
    periods = (parse_date(str(date)).resolve(span.unit) for date in result.tables["history"]["date"])
    table["day"] = np.array([span.unit.first_day(period.ordinal) for period in periods], dtype="datetime64[D]")
    methods = {str(name): rows for name, rows in table.dropna(subset="revision").groupby("engine", sort=False)}
    if not methods:
        raise SpecError("The history follows no adjusted series", "Add an engine, such as x11={}")
    unit = "per cent" if history["unit"] == "percent" else "the data's unit"
    figure, (top, bottom) = _panels(["Adjusted series", f"Revision, in {unit}"], [3, 2.2])
    for (name, rows), colour in zip(methods.items(), cycle((BLUE, RED, GREEN, PINK, ORANGE, SKY))):
        dates = rows["day"].to_numpy()
        if name == next(iter(methods)):
            top.plot(dates, rows["first"].to_numpy(), ".", color=RED, label="first estimate")
            top.plot(dates, rows["latest"].to_numpy(), color=BLUE, label="latest")
        label = f"{method_name(name)}: mean size {rows['revision'].abs().mean():.2f}"
        bottom.plot(dates, rows["revision"].to_numpy(), ".-", color=colour, linewidth=0.9, label=label)
    bottom.axhline(0, color=GREY, linewidth=0.8)
    _legend(top)
    bottom.legend(frameon=False, ncols=3, loc="upper center", bbox_to_anchor=(0.5, -0.15))
    return figure
