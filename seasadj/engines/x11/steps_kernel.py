"""This module has the operations that make one of X-11's tables from others, each once for all passes and modes."""

from dataclasses import dataclass

import cython
import numpy as np
from cython.cimports.seasadj.engines.x11 import extremes_kernel, filters_kernel
from cython.cimports.seasadj.engines.x11.table_kernel import PassTable

from seasadj.engines.x11.settings import Averages, Settings
from seasadj.engines.x11.weights import seasonal_averages
from seasadj.numerics.henderson import FLAT_ENDS, TREND_TERMS, TrendTerms, henderson_average
from seasadj.timeseries import Floats, Series, Span


@cython.cclass
@dataclass(frozen=True, eq=False, repr=False)
class TrendFilter:
    """A TrendFilter records how a Henderson trend was made."""

    terms: int
    ic_ratio: float  # as measured: the mean change of the irregular over that of the trend
    ends_ic_ratio: float  # as assumed for the end weights
    was_negative: bool  # whether the trend of a multiplicative mode fell to zero or below


@cython.cclass
@dataclass(frozen=True, eq=False, repr=False)
class SeasonalFilter:
    """A SeasonalFilter records the choice of the averages for table D10."""

    averages: Averages
    moving_seasonality_ratio: float  # of all the observations
    chosen: str | None  # under msr; None if the ratio did not decide

    @property
    def name(self) -> str:
        """Return the filter that msr stands for."""
        return self.chosen or "s3x5"


class Steps:
    """Steps work on tables over the `extended` series, whose rows `start` to `stop` are observed.

    Under logadd the tables are logs, and add. The steps and the passes are compiled: in plain Python, the passes
    over 13 years of months take 11 µs more, or a third, and a history runs them hundreds of times.
    """

    def __init__(self, settings: Settings, extended: Span, span: Span) -> None:
        self.settings, self.options, self.extended = settings, settings.options, extended
        observed = extended.rows(span)
        self.start, self.stop = observed.start, observed.stop
        self.pseudo = settings.mode == "pseudoadd"
        self.ratio = self.pseudo or settings.mode == "mult"

    def table(self, values: Floats) -> PassTable:
        """Return values on the scale of the data as a table."""
        values = np.log(values) if self.settings.mode == "logadd" else values
        return PassTable(values, self.settings.seasonal_period, self.extended.start.number - 1)

    def series(self, table: PassTable) -> Series:
        """Return a table with its dates."""
        return Series(self.extended.start, table.array)

    def remove(self, series: PassTable, component: PassTable) -> PassTable:
        """Return a table without one of its components."""
        return series / component if self.ratio else series - component

    def without_calendar(self, table: PassTable, factors: Series | None) -> PassTable:
        """Return a table less the calendar factors that a regression on the irregular has found, if any."""
        return table if factors is None else self.remove(table, self.table(factors.cut(self.extended).values))

    def seasonal_factors(self, si: PassTable, averages: Averages) -> PassTable:
        """Return the centred seasonal factors of SI ratios."""
        if not self.settings.has_seasonal:
            return si.filled(self.ratio)
        if si.count - 2 * si.margin < self.settings.fewest_to_move:
            averages = (None,) * si.seasonal_period
        return filters_kernel.seasonal_factors(si, averages, self.ratio)

    def adjusted(self, series: PassTable, factors: PassTable, trend: PassTable) -> PassTable:
        """Return the series less its seasonal. That is trend × (factor − 1) under pseudoadd, where there is a trend."""
        adjusted = self.remove(series, factors)
        return adjusted.overlaid(series - trend * (factors - 1), series.count) if self.pseudo else adjusted

    def trend(self, adjusted: PassTable, candidates: TrendTerms, ends_ic_ratio: float) -> tuple[PassTable, TrendFilter]:
        """Return the Henderson trend. The usual filter measures the I/C ratio, which chooses among the candidates."""
        options, frequency = self.options, self.extended.frequency
        usual: cython.Py_ssize_t = TREND_TERMS[frequency].usual
        trend = filters_kernel.smoothed(adjusted, henderson_average(usual, ends_ic_ratio, options.true7term))
        half = usual // 2  # the ratio leaves out the values that took end weights
        measured = filters_kernel.ic_ratio(self.remove(adjusted, trend), trend, half, self.stop - half, self.ratio)
        monthly: float = measured * 12 / frequency
        terms = candidates.short if monthly < 1 else candidates.long if monthly >= 3.5 else candidates.usual
        # As in Census, the end weights stay those of the last filter that was not the usual one.
        if terms == 7 and not options.true7term:
            ends_ic_ratio = FLAT_ENDS
        elif terms != usual and not options.trendma:
            ends_ic_ratio = 1.0 if terms < usual else 4.5
        if terms != usual:
            trend = filters_kernel.smoothed(adjusted, henderson_average(terms, ends_ic_ratio, options.true7term))
        was_negative = self.ratio and filters_kernel.make_positive(trend, self.start, self.stop)
        return trend, TrendFilter(terms, measured, ends_ic_ratio, was_negative)

    def final_seasonal_filter(self, si: PassTable) -> SeasonalFilter:
        """Choose by the moving seasonality ratio of whole years. While it is unclear, the last year is dropped."""
        settings, chosen = self.settings, self.options.finalseasonalma
        overall = filters_kernel.moving_seasonality_ratio(si, self.stop, self.ratio, self.pseudo)
        if "msr" not in settings.filters:
            return SeasonalFilter(settings.second_averages, overall, None)
        stop = self.stop - (self.stop + si.phase) % si.seasonal_period
        while stop >= 5 * si.seasonal_period and chosen is None:
            msr = filters_kernel.moving_seasonality_ratio(si, stop, self.ratio, self.pseudo)
            chosen = "s3x3" if msr <= 2.5 else "s3x5" if 3.5 <= msr <= 5.5 else "s3x9" if msr >= 6.5 else None
            stop -= si.seasonal_period
        return SeasonalFilter(seasonal_averages(settings.filters, chosen or "s3x5", "s3x5"), overall, chosen)

    def si_irregular(self, si: PassTable, averages: Averages) -> PassTable:
        """Return the irregular that is left of SI ratios without their seasonal factors."""
        factors = self.seasonal_factors(si, averages)
        return si - factors + 1 if self.pseudo else self.remove(si, factors)

    def sigma_rows(self, irregular: PassTable) -> tuple[int, int]:
        """Return the start and stop of the rows over which an irregular's spread is measured."""
        if self.options.excludefcst:
            return self.start + irregular.margin, self.stop - irregular.margin
        return irregular.margin, irregular.count - irregular.margin

    def by_month(self, irregular: PassTable, start: int, stop: int) -> bool:
        """Tell whether sigma is taken by month and not by year. Under `signif`, these rows are tested for that."""
        if self.options.calendarsigma != "signif":
            return self.options.calendarsigma != "none"
        # Census centres logs on 1 here, so it never finds that their spreads differ.
        return extremes_kernel.spreads_differ(irregular, self.settings.multiplicative, start, stop)

    def weights(self, irregular: PassTable, by_month: cython.bint) -> PassTable:
        """Return each irregular's weight, from 1 for an ordinary value to 0 for an extreme one."""
        limits, groups = self.settings.limits, self.settings.groups if by_month else None
        return extremes_kernel.extreme_weights(irregular, self.ratio, limits, self.sigma_rows(irregular), groups)

    def extreme_values(self, irregular: PassTable, weights: PassTable) -> PassTable:
        """Return the part of the irregular I that the weights w take away: I / (w(I − 1) + 1), or I(1 − w)."""
        return irregular / (weights * (irregular - 1) + 1) if self.ratio else irregular * (weights.filled(1) - weights)

    def without_extremes(
        self, series: PassTable, extremes: PassTable, trend: PassTable, factors: PassTable, irregular: PassTable
    ) -> PassTable:
        """Return the series less its extreme values. Under pseudoadd, it is put together again from its components."""
        return trend * (factors + irregular / extremes - 1) if self.pseudo else self.remove(series, extremes)

    def final_si(self, d1: PassTable, d7: PassTable, c17: PassTable, c20: PassTable) -> tuple[PassTable, PassTable]:
        """Return the SI ratios with and without their extreme values. With sigmas by month, these are replaced anew."""
        modified = self.remove(d1, d7)
        unmodified = modified * c20 if self.ratio else modified + c20
        if self.options.calendarsigma in ("all", "select"):
            modified = modified.overlaid(extremes_kernel.replace_extremes(unmodified, c17, self.stop), self.stop)
        return unmodified, modified
