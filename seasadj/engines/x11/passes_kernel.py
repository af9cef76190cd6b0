"""This module lists the tables of X-11's passes B, C and D (Ladiray and Quenneville, chapter 4).

Passes B and C find the extreme values, and pass D the components. An SI ratio is the series less its trend.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import cython
from cython.cimports.seasadj.engines.x11.extremes_kernel import replace_extremes
from cython.cimports.seasadj.engines.x11.filters_kernel import centred_average, with_ends
from cython.cimports.seasadj.engines.x11.steps_kernel import Steps
from cython.cimports.seasadj.engines.x11.table_kernel import PassTable

from seasadj.engines.x11.settings import Settings
from seasadj.errors import DataError
from seasadj.timeseries import Series, Span

if TYPE_CHECKING:
    from seasadj.engines.x11.calendar_fit import CalendarFit
    from seasadj.engines.x11.irregular_regression import IrregularRegression
    from seasadj.engines.x11.steps_kernel import SeasonalFilter, TrendFilter


@cython.cclass
@dataclass(frozen=True, eq=False, repr=False)
class PassB:
    """PassB holds the tables of `pass_b`, and the series that it hands on."""

    b1: PassTable
    b2: PassTable
    b3: PassTable
    b4: PassTable
    b5: PassTable
    b6: PassTable
    b7: PassTable
    b8: PassTable
    b9: PassTable
    b10: PassTable
    b11: PassTable
    b13: PassTable
    b15: "CalendarFit | None"
    b17: PassTable
    b20: PassTable
    c1: PassTable
    b7_filter: TrendFilter
    by_month: bool  # whether B17 took sigma by month


def pass_b(steps: Steps, b1: PassTable, regression: "IrregularRegression | None") -> PassB:
    """Make a first estimate of the extreme values and the calendar effects."""
    settings = steps.settings
    b2 = centred_average(b1)  # first trend
    b3 = steps.remove(b1, b2)  # SI ratios
    irregular = steps.si_irregular(b3, settings.first_averages)
    by_month = steps.by_month(irregular, *steps.sigma_rows(irregular))
    b4 = replace_extremes(b3, steps.weights(irregular, by_month), b3.count)  # SI ratios, the extreme ones replaced
    b5 = with_ends(steps.seasonal_factors(b4, settings.first_averages))  # seasonal factors
    b6 = steps.adjusted(b1, b5, b2)  # seasonally adjusted series
    b7, b7_filter = steps.trend(b6, settings.trend_candidates.b7, settings.ends_ic_ratio)  # Henderson trend
    b8 = steps.remove(b1, b7)  # SI ratios
    irregular = steps.si_irregular(b8, settings.second_averages)
    b9 = replace_extremes(b8, steps.weights(irregular, by_month), b8.count)  # SI ratios, the extreme ones replaced
    b10 = steps.seasonal_factors(b9, settings.second_averages)  # seasonal factors
    b11 = steps.adjusted(b1, b10, b7)  # seasonally adjusted series
    b13 = steps.remove(b11, b7)  # irregular
    b15 = regression.fit(steps.series(b13)) if regression else None  # regression on the calendar
    irregular = steps.without_calendar(b13, b15.in_irregular if b15 else None)
    by_month = steps.by_month(irregular, 0, steps.stop)
    b17 = steps.weights(irregular, by_month)  # weights of the irregular
    b19 = steps.without_calendar(b1, b15.calendar if b15 else None)  # series less the calendar effects
    b20 = steps.extreme_values(irregular, b17)  # extreme values
    c1 = steps.without_extremes(b19, b20, b7, b10, irregular)  # series less both
    return PassB(b1, b2, b3, b4, b5, b6, b7, b8, b9, b10, b11, b13, b15, b17, b20, c1, b7_filter, by_month)


@cython.cclass
@dataclass(frozen=True, eq=False, repr=False)
class PassC:
    """PassC holds the tables of `pass_c`, and the series that it hands on."""

    c2: PassTable
    c4: PassTable
    c5: PassTable
    c6: PassTable
    c7: PassTable
    c9: PassTable
    c10: PassTable
    c11: PassTable
    c13: PassTable
    c15: "CalendarFit | None"
    c17: PassTable
    c20: PassTable
    d1: PassTable
    c7_filter: TrendFilter


def pass_c(steps: Steps, b: PassB, regression: "IrregularRegression | None") -> PassC:
    """Make the final estimate of the extreme values and the calendar effects, from the series less the first."""
    settings = steps.settings
    c2 = centred_average(b.c1)  # first trend
    c4 = steps.remove(b.c1, c2)  # modified SI ratios
    c5 = with_ends(steps.seasonal_factors(c4, settings.first_averages))  # seasonal factors
    c6 = steps.adjusted(b.c1, c5, c2)  # seasonally adjusted series
    c7, c7_filter = steps.trend(c6, settings.trend_candidates.c7, b.b7_filter.ends_ic_ratio)  # Henderson trend
    c9 = steps.remove(b.c1, c7)  # modified SI ratios
    c10 = steps.seasonal_factors(c9, settings.second_averages)  # seasonal factors
    c11 = steps.adjusted(b.b1, c10, c7)  # seasonally adjusted series, with its extreme values
    c13 = steps.remove(c11, c7)  # irregular
    c15 = regression.refit(steps.series(c13), b.b15) if regression else None  # regression on the calendar
    irregular = steps.without_calendar(c13, c15.in_irregular if c15 else None)
    c17 = steps.weights(irregular, b.by_month)  # final weights of the irregular
    c19 = steps.without_calendar(b.b1, c15.calendar if c15 else None)  # series less the calendar effects
    c20 = steps.extreme_values(irregular, c17)  # final extreme values
    d1 = steps.without_extremes(c19, c20, c7, c10, irregular)  # series less both
    return PassC(c2, c4, c5, c6, c7, c9, c10, c11, c13, c15, c17, c20, d1, c7_filter)


@cython.cclass
@dataclass(frozen=True, eq=False, repr=False)
class PassD:
    """PassD holds the tables of `pass_d`. A Decomposition puts the regression effects back into D10 and D12."""

    d2: PassTable
    d4: PassTable
    d5: PassTable
    d6: PassTable
    d7: PassTable
    d8: PassTable
    d9: PassTable
    d10: PassTable
    d12: PassTable
    d7_filter: TrendFilter
    d10_filter: SeasonalFilter
    d12_filter: TrendFilter


def pass_d(steps: Steps, c: PassC) -> PassD:
    """Estimate the final seasonal factors and trend, from the series less extreme values and calendar effects."""
    settings = steps.settings
    d2 = centred_average(c.d1)  # first trend
    d4 = steps.remove(c.d1, d2)  # modified SI ratios
    d5 = with_ends(steps.seasonal_factors(d4, settings.first_averages))  # seasonal factors
    d6 = steps.adjusted(c.d1, d5, d2)  # seasonally adjusted series
    d7, d7_filter = steps.trend(d6, settings.trend_candidates.d7, c.c7_filter.ends_ic_ratio)  # Henderson trend
    d8, d9 = steps.final_si(c.d1, d7, c.c17, c.c20)  # final SI ratios, unmodified and modified
    d10_filter = steps.final_seasonal_filter(d9)
    d10 = steps.seasonal_factors(d9, d10_filter.averages)  # final seasonal factors
    modified = c.d1 if steps.options.type == "summary" else steps.adjusted(c.d1, d10, d7)  # D11 less extreme values
    d12, d12_filter = steps.trend(modified, settings.trend_candidates.d12, d7_filter.ends_ic_ratio)  # final trend
    return PassD(d2, d4, d5, d6, d7, d8, d9, d10, d12, d7_filter, d10_filter, d12_filter)


@cython.cclass
@dataclass(frozen=True, eq=False, repr=False)
class Passes:
    """Passes holds all the tables of one run."""

    preadjusted: Series  # B1 on the scale of the data
    b: PassB
    c: PassC
    d: PassD

    @property
    def trend_filters(self) -> tuple[TrendFilter, ...]:
        """Return the filters of B7, C7, D7 and D12."""
        return self.b.b7_filter, self.c.c7_filter, self.d.d7_filter, self.d.d12_filter


def run_passes(settings: Settings, preadjusted: Series, span: Span, regression: "IrregularRegression | None") -> Passes:
    """Run the three passes on an extended series, which is observed over `span`."""
    _check_values(settings.mode, preadjusted, span)
    steps = Steps(settings, preadjusted.span, span)
    b = pass_b(steps, steps.table(preadjusted.values), regression)
    c = pass_c(steps, b, regression)
    return Passes(preadjusted, b, c, pass_d(steps, c))


def _check_values(mode: str, series: Series, span: Span) -> None:
    """Refuse a series whose lowest value the mode can't take."""
    if mode == "add":
        return
    row = int(series.values.argmin())
    lowest = series.values[row]
    if lowest > 0 or (lowest == 0 and mode == "pseudoadd"):
        return
    date = series.start + row
    raise DataError(
        f"The {'value' if date in span else 'forecast'} for {date} is {lowest:g}, and the {mode} mode"
        f" needs values {'of zero or more' if mode == 'pseudoadd' else 'above zero'}",
        f"Use x11.mode {'add or pseudoadd' if lowest == 0 else 'add'}, or lift the series with transform.constant",
        option="x11.mode",
    )
