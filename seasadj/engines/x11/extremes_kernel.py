"""Finds extreme irregulars, and replaces the ratios that hold them (Ladiray and Quenneville, table B4).

A weight falls from 1 at the lower sigma limit to 0 at the upper one. Sigma is taken twice, the second time
without the values that lay beyond the upper limit the first time.
"""

from typing import Any

import cython
from cython.cimports.libc.math import fabs, sqrt
from cython.cimports.seasadj.numerics.memory_kernel import Arena

# The weight, until the second round ends, of a value that only that round finds extreme: it still counts
# in the sigmas of the years that follow.
PENDING = cython.declare(cython.double, -1.0)
# The five per cent points of Cochran's test as Census has them, by degrees of freedom from 1.
# fmt: off
COCHRAN = {
    12: (.541, .3924, .3264, .288, .2624, .244, .2299, .2187, .2096, .202, .1955, .19, .1851, .1808, .177, .1735,
         .1704, .1676, .165, .1627, .1605, .1585, .1566, .1548, .1532, .1517, .1502, .1488, .1476, .1463, .1452,
         .1441, .1431, .1421, .1411, .1402, .1393, .1385, .1377, .137),
    4: (.9065, .7679, .6839, .6287, .5894, .5598, .5365, .5175, .5018, .4884, .4769, .4668, .4579, .45, .443, .4365,
        .4307, .4254, .4205, .4159, .4118, .4079, .4042, .4008, .3976, .3946, .3918, .3891, .3866, .3842, .3819,
        .3797, .3776, .3756, .3737, .3719, .3702, .3685, .3669, .3654),
}
# fmt: on


class Extremes:
    """Weighs the values from `first` to `last`, with sigmas taken from `start` to `stop`."""

    if not cython.compiled:
        centre: float  # of the irregular: 1 or 0
        lower: float
        upper: float
        period: int
        phase: int
        first: int
        last: int
        start: int
        stop: int

    def weigh(self, irregular: cython.p_double, weights: cython.p_double, groups: Any) -> cython.void:
        """`groups` gives each month of the year the number of its group; without it, years are grouped."""
        self.irregular, self.weights = irregular, weights
        for t in range(self.first, self.last):
            weights[t] = 1.0
        for again in range(2):
            if groups is None:
                self._by_year(again > 0)
            else:
                self._by_group(groups, again > 0)
        for t in range(self.start, self.stop):
            weights[t] = max(weights[t], 0.0)

    def _by_year(self, again: cython.bint) -> cython.void:
        """Each calendar year has the sigma of the five around it; the first and last three share one."""
        year = self.period
        start, stop = self.start + self.phase, self.stop + self.phase
        # Where the five-year windows begin, counting partial years and then whole years only.
        earliest = start // year * year - self.phase
        latest = (stop + year - 1) // year * year - 5 * year - self.phase
        earliest_whole = (start + year - 1) // year * year - self.phase
        latest_whole = stop // year * year - 5 * year - self.phase
        if latest_whole < earliest_whole:
            latest = earliest
        window = earliest
        while window <= latest:
            since = self.start if window == earliest else latest_whole if window == latest else window
            until = self.stop if window == latest else max(window, earliest_whole) + 5 * year
            sigma = self._sigma(since, until, again)
            since = self.first if window == earliest else window + 2 * year
            self._grade(since, self.last if window == latest else window + 3 * year, 1, sigma, again)
            window += year

    def _by_group(self, groups: Any, again: cython.bint) -> cython.void:
        arena = Arena()
        squares, counts = arena.doubles(self.period), arena.doubles(self.period)
        for month in range(self.period):
            squares[month], counts[month] = 0.0, 0.0
        for t in range(self.start, self.stop):
            if self.weights[t] != 0:
                group: cython.Py_ssize_t = groups[(t + self.phase) % self.period]
                squares[group] += (self.irregular[t] - self.centre) ** 2
                counts[group] += 1
        for t in range(self.first, self.first + self.period):
            group = groups[(t + self.phase) % self.period]
            self._grade(t, self.last, self.period, sqrt(squares[group] / counts[group]), again)

    def _sigma(self, start: cython.Py_ssize_t, stop: cython.Py_ssize_t, again: cython.bint) -> cython.double:
        squares: cython.double = 0.0
        count: cython.Py_ssize_t = 0
        for t in range(start, stop):
            if self.weights[t] != 0 or not again:
                squares += (self.irregular[t] - self.centre) ** 2
                count += 1
        return sqrt(squares / count)

    def _grade(
        self,
        start: cython.Py_ssize_t,
        stop: cython.Py_ssize_t,
        step: cython.Py_ssize_t,
        sigma: cython.double,
        again: cython.bint,
    ) -> cython.void:
        t = start
        while t < stop and sigma > 0:
            deviation = fabs(self.irregular[t] - self.centre)
            if deviation > self.upper * sigma:
                self.weights[t] = PENDING if again and self.weights[t] > 0 else 0.0
            elif again and deviation > self.lower * sigma:
                self.weights[t] = (self.upper - deviation / sigma) / (self.upper - self.lower)
            t += step


def spreads_differ(
    irregular: cython.p_double, count: cython.Py_ssize_t, period: cython.Py_ssize_t, centre: cython.double
) -> cython.bint:
    """Cochran's test that one month varies more than the others."""
    largest: cython.double = 0.0
    total: cython.double = 0.0
    for month in range(period):
        years = (count - month + period - 1) // period
        variance: cython.double = 0.0
        for year in range(years):
            variance += (irregular[month + year * period] - centre) ** 2 / years
        largest, total = max(largest, variance), total + variance
    points = COCHRAN[period]
    return bool(total > 0 and largest / total >= points[max(0, min(count // period - 1, len(points)) - 1)])


def replace_extremes(
    si: cython.p_double, weights: cython.p_double, count: cython.Py_ssize_t, period: cython.Py_ssize_t
) -> cython.void:
    """By a mean with the four nearest of the month's values of full weight, two on each side if possible.

    A month that has fewer than four takes its plain mean.
    """
    for month in range(period):
        years = (count - month + period - 1) // period
        values, own = si + month, weights + month
        mean: cython.double = 0.0
        full: cython.Py_ssize_t = 0
        for year in range(years):
            mean += values[year * period] / years
            full += own[year * period] == 1
        earlier: cython.Py_ssize_t = 0
        for year in range(years):
            weight = own[year * period]
            if weight == 1:
                earlier += 1
            elif full < 4:
                values[year * period] = mean
            else:
                skipped = min(max(earlier - 2, 0), full - 4)
                total = weight * values[year * period]
                seen: cython.Py_ssize_t = 0
                for other in range(years):
                    if own[other * period] == 1:
                        total += values[other * period] if skipped <= seen < skipped + 4 else 0.0
                        seen += 1
                values[year * period] = total / (4 + weight)
