"""X-11's passes B, C and D, table by table (Ladiray and Quenneville, chapter 4).

Each pass fills a matrix whose row numbers are its table numbers: row 7 of pass C is table C7.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.libc.math import NAN
from cython.cimports.seasadj.engines.x11.extremes_kernel import Extremes, replace_extremes, spreads_differ
from cython.cimports.seasadj.engines.x11.filters_kernel import (
    centred_average,
    moving_seasonality_ratio,
    remove,
    seasonal_factors,
    total_change,
)
from cython.cimports.seasadj.numerics.averages_kernel import MovingAverage, smooth
from cython.cimports.seasadj.numerics.native import ConstVector, Matrix

from seasadj.engines.x11.weights import seasonal_average
from seasadj.numerics.henderson import FLAT_ENDS, henderson_average
from seasadj.timeseries import Floats

ROWS = cython.declare(cython.Py_ssize_t, 21)
B = cython.declare(cython.Py_ssize_t, 0)
C = cython.declare(cython.Py_ssize_t, 1)
D = cython.declare(cython.Py_ssize_t, 2)


@cython.final
@cython.cclass
class Passes:
    """Over the extended series, of which the values from `start` to `stop` are observed."""

    settings: Any
    count: cython.Py_ssize_t
    period: cython.Py_ssize_t
    phase: cython.Py_ssize_t
    start: cython.Py_ssize_t
    stop: cython.Py_ssize_t
    ratio: cython.bint
    pseudo: cython.bint
    seasonal: cython.bint
    extremes: Extremes
    groups: Any
    ic_for_ends: cython.double
    memory: cython.p_double
    work: cython.p_double
    tables = cython.declare(object, visibility="readonly")
    trend_terms = cython.declare(cython.Py_ssize_t, visibility="readonly")
    trend_lengths = cython.declare(list, visibility="readonly")  # of tables B7, C7, D7 and D12
    ic_ratio = cython.declare(cython.double, visibility="readonly")
    seasonality_ratio = cython.declare(cython.double, visibility="readonly")
    chosen_filter = cython.declare(object, visibility="readonly")  # by that ratio; None if it didn't decide
    negative_trend = cython.declare(cython.bint, visibility="readonly")

    def __init__(
        self,
        settings: Any,
        b1: ConstVector,
        phase: cython.Py_ssize_t,
        start: cython.Py_ssize_t,
        stop: cython.Py_ssize_t,
    ) -> None:
        self.settings, self.count, self.period = settings, b1.shape[0], settings.period
        self.phase, self.start, self.stop = phase, start, stop
        self.pseudo = settings.mode == "pseudoadd"
        self.ratio = self.pseudo or settings.mode == "mult"
        self.seasonal, self.ic_for_ends = settings.seasonal, settings.ic_ratio
        self.trend_lengths, self.chosen_filter = [], settings.final_filter
        self.tables = np.empty((3, ROWS, self.count))
        flat: Matrix = self.tables.reshape(-1, self.count)
        self.memory = cython.address(flat[0, 0])
        self.work = self.table(D, 0)
        self.extremes = extremes = Extremes()
        extremes.centre, extremes.lower, extremes.upper = self.ratio, settings.lower, settings.upper
        extremes.period, extremes.phase = self.period, phase
        self.groups = settings.groups if settings.calendarsigma in ("all", "select") else None
        for t in range(self.count):
            self.table(B, 1)[t] = b1[t]

    def estimate(self, stage: cython.Py_ssize_t) -> Floats:
        """Tables 2 to 13 of pass B or C. Returns the irregular, from which calendar effects may be taken."""
        n, b1 = self.count, self.table(B, 1)
        trend, si, modified_si = self.table(stage, 7), self.table(stage, 8), self.table(stage, 9)
        factors, adjusted, irregular = self.table(stage, 10), self.table(stage, 11), self.table(stage, 13)
        self.first_trend(stage)
        remove(self.table(stage, 1), trend, n, self.ratio, si if stage == B else modified_si)
        if stage == B:
            self.modify(si, 0, n, self.settings.second_averages, factors, modified_si)
        self.smooth_seasonal(modified_si, 0, n, self.settings.second_averages, factors)
        self.adjust(b1, trend, factors, 0, n, adjusted)
        remove(adjusted, trend, n, self.ratio, irregular)
        row: Floats = self.tables[stage, 13]
        return row

    def downweigh(self, stage: cython.Py_ssize_t, series: ConstVector, corrected: ConstVector) -> None:
        """Tables 17 and 20, and table 1 of the next pass, from `series` and its irregular, `corrected`."""
        n, weights, extreme = self.count, self.table(stage, 17), self.table(stage, 20)
        irregular, modified = (
            cython.cast(cython.p_double, cython.address(corrected[0])),
            self.table(stage + 1, 1),
        )
        if stage == B:
            self.test_spreads(irregular, 0, self.stop)
        self.weigh(irregular, 0, n, weights)
        trend, factors = self.table(stage, 7), self.table(stage, 10)
        for t in range(n):
            if not self.ratio:
                extreme[t] = irregular[t] * (1 - weights[t])
                modified[t] = series[t] - extreme[t]
            else:
                extreme[t] = irregular[t] / (1 + weights[t] * (irregular[t] - 1))
                modified[t] = series[t] / extreme[t]
            if self.pseudo:
                modified[t] = trend[t] * (factors[t] + irregular[t] / extreme[t] - 1)

    def finish(self) -> None:
        """Tables D2 to D10, and D12 before any effect is put back."""
        n, d1, d7, c20 = self.count, self.table(D, 1), self.table(D, 7), self.table(C, 20)
        d8, d9, d10, modified = self.table(D, 8), self.table(D, 9), self.table(D, 10), self.table(D, 11)
        self.first_trend(D)
        remove(d1, d7, n, self.ratio, d9)
        for t in range(n):
            d8[t] = d9[t] * c20[t] if self.ratio else d9[t] + c20[t]
        if self.settings.calendarsigma in ("all", "select"):
            for t in range(self.stop):
                d9[t] = d8[t]
            replace_extremes(d9, self.table(C, 17), self.stop, self.period)
        self.smooth_seasonal(d9, 0, n, self.final_averages(d9), d10)
        self.adjust(d1, d7, d10, 0, n, modified)
        self.henderson(d1 if self.settings.summary else modified, self.table(D, 12), D)

    @cython.cfunc
    @cython.exceptval(check=False)
    def table(self, stage: cython.Py_ssize_t, number: cython.Py_ssize_t) -> cython.p_double:
        return self.memory + (stage * ROWS + number) * self.count

    @cython.cfunc
    def first_trend(self, stage: cython.Py_ssize_t) -> cython.void:
        """Tables 2 to 7: a trend from the series as the annual average and its ratios adjust it."""
        n, half, series = self.count, self.period // 2, self.table(stage, 1)
        annual, si, modified_si = self.table(stage, 2), self.table(stage, 3), self.table(stage, 4)
        factors, adjusted = self.table(stage, 5), self.table(stage, 6)
        for t in range(half):
            annual[t] = annual[n - 1 - t] = NAN
        centred_average(series, n, self.period, annual)
        remove(series, annual, n, self.ratio, si if stage == B else modified_si)
        if stage == B:
            self.modify(si, half, n - half, self.settings.first_averages, factors, modified_si)
        self.smooth_seasonal(modified_si, half, n - half, self.settings.first_averages, factors)
        for t in range(half):
            factors[t], factors[n - 1 - t] = factors[t + self.period], factors[n - 1 - t - self.period]
        remove(series, factors, n, self.ratio, adjusted)
        self.adjust(series, annual, factors, half, n - half, adjusted)
        self.henderson(adjusted, self.table(stage, 7), stage)

    @cython.cfunc
    def modify(
        self,
        si: cython.p_double,
        first: cython.Py_ssize_t,
        last: cython.Py_ssize_t,
        averages: Any,
        factors: cython.p_double,
        modified: cython.p_double,
    ) -> cython.void:
        """Tables B4 and B9: the ratios with their extreme values replaced."""
        irregular, weights = self.table(B, 13), self.table(B, 17)
        self.smooth_seasonal(si, first, last, averages, factors)
        for t in range(first, last):
            additive = si[t] - factors[t] + self.pseudo
            irregular[t] = si[t] / factors[t] if self.ratio and not self.pseudo else additive
        if first:
            excluded: cython.bint = self.settings.excludefcst
            self.test_spreads(irregular, first + excluded * self.start, last - excluded * (self.count - self.stop))
        self.weigh(irregular, first, last, weights)
        for t in range(self.count):
            modified[t] = si[t]
        replace_extremes(modified + first, weights + first, last - first, self.period)

    @cython.cfunc
    def test_spreads(
        self, irregular: cython.p_double, first: cython.Py_ssize_t, last: cython.Py_ssize_t
    ) -> cython.void:
        if self.settings.calendarsigma == "signif":
            # Census centres logs on 1 here, so it never finds that their spreads differ.
            differ = spreads_differ(irregular + first, last - first, self.period, self.settings.mode != "add")
            self.groups = self.settings.groups if differ else None

    @cython.cfunc
    def weigh(
        self,
        irregular: cython.p_double,
        first: cython.Py_ssize_t,
        last: cython.Py_ssize_t,
        weights: cython.p_double,
    ) -> cython.void:
        extremes = self.extremes
        extremes.first, extremes.last, extremes.start, extremes.stop = first, last, first, last
        if self.settings.excludefcst:
            extremes.start, extremes.stop = first + self.start, last - (self.count - self.stop)
        extremes.weigh(irregular, weights, self.groups)

    @cython.cfunc
    def smooth_seasonal(
        self,
        si: cython.p_double,
        first: cython.Py_ssize_t,
        last: cython.Py_ssize_t,
        averages: Any,
        factors: cython.p_double,
    ) -> cython.void:
        if not self.seasonal:
            for t in range(first, last):
                factors[t] = self.ratio
            return
        if last - first < 5 * self.period and not self.settings.sfshort:
            averages = (None,) * self.period
        seasonal_factors(si + first, last - first, averages, self.phase + first, self.ratio, factors + first, self.work)

    @cython.cfunc
    def final_averages(self, si: cython.p_double) -> Any:
        """The moving seasonality ratio of whole years decides; while it is unclear, the last one is dropped."""
        period = self.period
        self.seasonality_ratio = moving_seasonality_ratio(si, self.stop, period, self.ratio, self.pseudo, self.work)
        averages: Any = self.settings.second_averages
        if "msr" not in self.settings.filters:
            return averages
        stop = self.stop - (self.stop + self.phase) % period
        while stop >= 5 * period and self.chosen_filter is None:
            found = moving_seasonality_ratio(si, stop, period, self.ratio, self.pseudo, self.work)
            if found <= 2.5 or 3.5 <= found <= 5.5 or found >= 6.5:
                self.chosen_filter = "s3x3" if found <= 2.5 else "s3x5" if found <= 5.5 else "s3x9"
            stop -= period
        chosen = seasonal_average(self.chosen_filter or "s3x5")
        pairs = zip(self.settings.filters, averages, strict=True)
        return tuple([chosen if name == "msr" else given for name, given in pairs])

    @cython.cfunc
    @cython.exceptval(check=False)
    def adjust(
        self,
        series: cython.p_double,
        trend: cython.p_double,
        factors: cython.p_double,
        first: cython.Py_ssize_t,
        last: cython.Py_ssize_t,
        adjusted: cython.p_double,
    ) -> cython.void:
        if self.pseudo:
            for t in range(first, last):
                adjusted[t] = series[t] - trend[t] * (factors[t] - 1)
        else:
            remove(series + first, factors + first, last - first, self.ratio, adjusted + first)

    @cython.cfunc
    def henderson(self, adjusted: cython.p_double, trend: cython.p_double, stage: cython.Py_ssize_t) -> cython.void:
        """The usual filter measures the I/C ratio, which chooses the length unless the spec does."""
        settings, n = self.settings, self.count
        short, usual, long = settings.trend_terms
        average: MovingAverage = henderson_average(usual, self.ic_for_ends, settings.true7term)
        smooth(adjusted, n, 1, average, trend)
        first, count = average.half_length, self.stop - 2 * average.half_length
        remove(adjusted + first, trend + first, count, self.ratio, self.work)
        movement = total_change(trend + first, count, 1, self.ratio)
        self.ic_ratio = total_change(self.work, count, 1, self.ratio) / movement if movement else 999.0
        monthly = self.ic_ratio * 12 / self.period if movement else 999.0
        self.trend_terms = settings.given_terms or usual
        if settings.trend_lengths:
            self.trend_terms = settings.trend_lengths[len(self.trend_lengths)]
        elif not settings.given_terms:
            self.trend_terms = short if monthly < 1 else long if monthly >= 3.5 and stage != B else usual
        self.trend_lengths.append(self.trend_terms)
        # As in Census, the end weights stay those of the last filter that was not the usual one.
        if not settings.given_terms and self.trend_terms != usual:
            self.ic_for_ends = 1.0 if self.trend_terms < usual else 4.5
        if self.trend_terms == 7 and not settings.true7term:
            self.ic_for_ends = FLAT_ENDS
        if self.trend_terms != usual:
            smooth(
                adjusted,
                n,
                1,
                henderson_average(self.trend_terms, self.ic_for_ends, settings.true7term),
                trend,
            )
        if self.ratio:
            self.keep_positive(trend)

    @cython.cfunc
    @cython.exceptval(check=False)
    def keep_positive(self, trend: cython.p_double) -> cython.void:
        """A value that is not positive becomes the mean of the nearest observed ones that are."""
        for t in range(self.count):
            if trend[t] <= 0:
                before, after = t - 1, t + 1
                while after < self.stop and trend[after] <= 0:
                    after += 1
                if before >= self.start and after < self.stop:
                    trend[t] = (trend[before] + trend[after]) / 2
                elif before >= self.start or after < self.stop:
                    trend[t] = trend[before] if before >= self.start else trend[after]
                self.negative_trend = True
