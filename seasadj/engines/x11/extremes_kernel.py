"""This module finds extreme irregulars, and replaces the SI ratios that hold them (Ladiray and Quenneville, table B4).

`neutral` is the centre of the irregular, 1 or 0. A "month" is any place in the seasonal cycle.
"""

from typing import Any

import cython
from cython.cimports.libc.math import fabs, sqrt
from cython.cimports.seasadj.engines.x11.table_kernel import PassTable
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


def extreme_weights(irregular: PassTable, neutral: float, limits: Any, rows: Any, groups: Any) -> PassTable:
    """Return each irregular's weight, which falls from 1 at the lower sigma limit to 0 at the upper one.

    Sigma is the root mean square over `rows`, a start and a stop. It is taken twice, the second time without the
    values that lay beyond the upper limit the first time. `groups` gives each month the number of the group whose
    sigma it shares; if it is None, sigma moves from year to year.
    """
    weighing = _Weighing(irregular, neutral, limits, rows)
    for again in range(2):
        if groups is None:
            weighing.by_year(again > 0)
        else:
            weighing.by_group(groups, again > 0)
    for t in range(weighing.start, weighing.stop):
        weighing.weights.values[t] = max(weighing.weights.values[t], 0.0)
    return weighing.weights


@cython.final
@cython.cclass
class _Weighing:
    """A _Weighing holds the weights during their two rounds; `again` is true in the second."""

    deviations: PassTable
    weights: PassTable
    lower: cython.double
    upper: cython.double
    start: cython.Py_ssize_t
    stop: cython.Py_ssize_t

    def __init__(self, irregular: PassTable, neutral: float, limits: Any, rows: Any) -> None:
        self.deviations, self.weights = irregular - neutral, irregular.filled(1.0)
        (self.lower, self.upper), (self.start, self.stop) = limits, rows

    @cython.cfunc
    def by_year(self, again: cython.bint) -> None:
        """Grade each calendar year by the sigma of the five around it; the first and last three share one."""
        year, phase, margin = self.weights.seasonal_period, self.weights.phase, self.weights.margin
        start, stop = self.start + phase, self.stop + phase
        # Where the five-year windows begin, counting partial years and then whole years only.
        earliest = start // year * year - phase
        latest = (stop + year - 1) // year * year - 5 * year - phase
        earliest_whole = (start + year - 1) // year * year - phase
        latest_whole = stop // year * year - 5 * year - phase
        if latest_whole < earliest_whole:
            latest = earliest
        window = earliest
        while window <= latest:
            since = self.start if window == earliest else latest_whole if window == latest else window
            until = self.stop if window == latest else max(window, earliest_whole) + 5 * year
            sigma = self.sigma(since, until, again)
            since = margin if window == earliest else window + 2 * year
            self.grade(since, self.weights.count - margin if window == latest else window + 3 * year, 1, sigma, again)
            window += year

    @cython.cfunc
    def by_group(self, groups: Any, again: cython.bint) -> None:
        """Grade each month by the sigma of its group over all years."""
        cycle, phase, margin = self.weights.seasonal_period, self.weights.phase, self.weights.margin
        arena = Arena()
        squares, counts = arena.doubles(cycle), arena.doubles(cycle)
        for month in range(cycle):
            squares[month], counts[month] = 0.0, 0.0
        for t in range(self.start, self.stop):
            if self.weights.values[t] != 0:
                group: cython.Py_ssize_t = groups[(t + phase) % cycle]
                squares[group] += self.deviations.values[t] ** 2
                counts[group] += 1
        for t in range(margin, margin + cycle):
            group = groups[(t + phase) % cycle]
            self.grade(t, self.weights.count - margin, cycle, sqrt(squares[group] / counts[group]), again)

    @cython.cfunc
    def sigma(self, start: cython.Py_ssize_t, stop: cython.Py_ssize_t, again: cython.bint) -> cython.double:
        """Return the root mean square of these rows' deviations."""
        squares: cython.double = 0.0
        count: cython.Py_ssize_t = 0
        for t in range(start, stop):
            if self.weights.values[t] != 0 or not again:
                squares += self.deviations.values[t] ** 2
                count += 1
        return sqrt(squares / count)

    @cython.cfunc
    def grade(self, start: cython.int, stop: cython.int, step: cython.int, sigma: float, again: cython.bint) -> None:
        """Set the weights of these rows by their deviations in units of sigma."""
        t, weights = start, self.weights.values
        while t < stop and sigma > 0:
            deviation = fabs(self.deviations.values[t])
            if deviation > self.upper * sigma:
                weights[t] = PENDING if again and weights[t] > 0 else 0.0
            elif again and deviation > self.lower * sigma:
                weights[t] = (self.upper - deviation / sigma) / (self.upper - self.lower)
            t += step


def spreads_differ(
    irregular: PassTable, neutral: float, start: cython.Py_ssize_t, stop: cython.Py_ssize_t
) -> cython.bint:
    """Tell whether Cochran's test finds that one month varies more than the others, in rows `start` to `stop`."""
    cycle = irregular.seasonal_period
    largest: cython.double = 0.0
    total: cython.double = 0.0
    for first in range(start, start + cycle):
        years = (stop - first + cycle - 1) // cycle
        variance: cython.double = 0.0
        for year in range(years):
            variance += (irregular.values[first + year * cycle] - neutral) ** 2 / years
        largest, total = max(largest, variance), total + variance
    points = COCHRAN[cycle]
    return bool(total > 0 and largest / total >= points[max(0, min((stop - start) // cycle - 1, len(points)) - 1)])


def replace_extremes(si: PassTable, weights: PassTable, stop: cython.Py_ssize_t) -> PassTable:
    """Replace each ratio before row `stop` whose weight w is below 1 by (w × ratio + four neighbours) / (w + 4).

    The neighbours are the month's nearest ratios of full weight, two on each side if possible. A month that has
    fewer than four takes its plain mean.
    """
    modified, cycle = si.copy(), si.seasonal_period
    for first in range(si.margin, si.margin + cycle):
        years = (min(stop, si.count - si.margin) - first + cycle - 1) // cycle
        ratios, their_weights = modified.values + first, weights.values + first
        mean: cython.double = 0.0
        full: cython.Py_ssize_t = 0
        for year in range(years):
            mean += ratios[year * cycle] / years
            full += their_weights[year * cycle] == 1
        earlier: cython.Py_ssize_t = 0
        for year in range(years):
            weight = their_weights[year * cycle]
            if weight == 1:
                earlier += 1
            elif full < 4:
                ratios[year * cycle] = mean
            else:
                skipped = min(max(earlier - 2, 0), full - 4)
                total = weight * ratios[year * cycle]
                seen: cython.Py_ssize_t = 0
                for other in range(years):
                    if their_weights[other * cycle] == 1:
                        total += ratios[other * cycle] if skipped <= seen < skipped + 4 else 0.0
                        seen += 1
                ratios[year * cycle] = total / (4 + weight)
    return modified
