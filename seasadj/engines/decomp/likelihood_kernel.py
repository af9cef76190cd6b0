"""This module computes DECOMP's likelihood: a backward pass from a flat prior gives the start of a forward pass.

The diffuse likelihood is the same in reversed time, so the backward pass alone gives it, with a stationary AR.

Each lane runs its own parameters. A block of the state is a ring, whose newest value overwrites its oldest, so
a transition rewrites one row and column of the covariance for each block. The dummy seasonal's ring has one more
slot, for its next value. The year then sums to zero, and a transition only turns the ring and adds the noise.

Row i of `table` holds row i of the covariance's lower triangle and, before it at -1, -2, ..., the filtered
state i of several columns: the series, the regressors, and the unknown first values of each block. The backward pass
folds the last two kinds into the covariance once the data identify them, which makes the flat prior exact.
"""

from collections.abc import Sequence

import cython
import numpy as np
from cython.cimports.libc.math import M_PI, isnan, log
from cython.cimports.seasadj.numerics.lanes import LANES, Dispatched, Lanes, splat
from cython.cimports.seasadj.numerics.memory_kernel import Arena
from cython.cimports.seasadj.numerics.native import ConstMatrix, ConstVector, Matrix, Vector

from seasadj.timeseries import Floats

# Keeps a first value that has no effect at all, as under an AR coefficient of zero, from dividing 0 by 0.
TINY = cython.declare(cython.double, 1e-200)
# So many innovation variances are multiplied before a log is taken.
RUN = cython.declare(cython.Py_ssize_t, 8)


class Likelihood:
    """A Likelihood evaluates one series at points: a variance for each block, and then the partial autocorrelations.

    `recursions` has the coefficients of each block. If `order` is not 0, block 1 is the AR. With `dummy`, the last
    block is a dummy seasonal. The last `identified` values of the series must determine the state.
    """

    def __init__(
        self,
        values: ConstVector,
        regressors: ConstMatrix,
        recursions: Sequence[Floats],
        order: cython.Py_ssize_t,
        dummy: cython.bint,
        identified: cython.Py_ssize_t,
        diffuse: cython.bint,
    ) -> None:
        self.dummy = len(recursions) - 1 if dummy else -1
        if dummy:
            recursions = [*recursions[: self.dummy], np.append(recursions[self.dummy], 0.0)]
        self.values, self.regressors, self.order, self.identified = values, regressors, order, identified
        self.count = int(np.count_nonzero(~np.isnan(values)))
        self.arena = arena = Arena()
        self.blocks = len(recursions)
        self.starts, self.heads = arena.indices(self.blocks + 1), arena.indices(self.blocks)
        self.starts[0] = 0
        for block in range(self.blocks):
            self.starts[block + 1] = self.starts[block] + len(recursions[block])
        self.states = self.starts[self.blocks]
        self.size = self.states + regressors.shape[1]
        self.diffuse = diffuse
        self.unknowns = self.size - order - dummy if diffuse else 0  # the values that the flat prior uses up
        self.stride = 2 * self.size + 1
        self.coefficients, self.noises = arena.lanes(self.states), arena.lanes(self.blocks)
        self.doubled, self.autocovariances = arena.lanes(2 * self.states), arena.lanes(order + 1)
        self.columns, self.active = 1, self.size  # of `table` in use: those before the covariance, and its own
        given: Vector = np.concatenate(recursions)
        for i in range(self.states):
            self.coefficients[i] = splat(given[i])
        self.storage = arena.lanes(self.size * self.stride)
        self.table = self.storage + self.size + 1
        self.work = arena.lanes(self.stride) + self.size + 1
        self.products = arena.lanes((self.size + 1) * (self.size + 1))
        self.determinant = arena.lanes(1)  # the product of the latest innovation variances
        self.log_determinants = arena.doubles(LANES)

    def evaluate(self, points: ConstMatrix) -> Floats:
        """Return a row for each point, with the log likelihood and the variance of the irregular."""
        results = np.empty((points.shape[0], 2))
        rows: Matrix = results
        for group in range((points.shape[0] + LANES - 1) // LANES):
            first = group * LANES
            self._assume(points, first)
            self._backward()
            if not self.diffuse:
                self._forward()
            self._results(rows, first, self.count - self.unknowns)
        return results

    def profile(self, point: Floats) -> float:
        """Return the log likelihood of all the values, with the diffuse states known to be at their estimates."""
        self._assume(point[np.newaxis], 0)
        self._backward()
        for i in range(self.size):
            for j in range(i + 1):
                self.table[i * self.stride + j] = splat(0.0)
        self._start_cycle()
        self._forward()
        results = np.empty((1, 2))
        self._results(results, 0, self.count)
        return float(results[0, 0])

    def _results(self, rows: Matrix, first: cython.Py_ssize_t, count: cython.Py_ssize_t) -> cython.void:
        """Write each lane's log likelihood and variance, from the sums over `count` innovations."""
        for lane in range(min(LANES, rows.shape[0] - first)):
            variance = cython.cast(cython.p_double, self.products)[lane] / count
            rows[first + lane, 0] = -(count * (log(2 * M_PI * variance) + 1) + self.log_determinants[lane]) / 2
            rows[first + lane, 1] = variance

    def prior(self, point: Floats) -> tuple[Floats, Floats, Floats]:
        """Return the mean and covariance of the state before the first value, and the coefficients of the blocks."""
        self._assume(point[np.newaxis], 0)
        self._backward()
        if self.diffuse:
            self._start_cycle()
        places = [self._slot(b, lag) for b in range(self.blocks) for lag in range(self.starts[b + 1] - self.starts[b])]
        states: cython.Py_ssize_t = self.states - (self.dummy >= 0)
        places = [*places[:states], *range(self.states, self.size)]
        moments = np.empty((self.size, self.size + 1))
        rows: Matrix = moments
        for i in range(self.size):
            for j in range(-1, self.size):
                rows[i, j + 1] = cython.cast(cython.p_double, self.table + max(i, j) * self.stride + min(i, j))[0]
        coefficients = [cython.cast(cython.p_double, self.coefficients + i)[0] for i in range(states)]
        return moments[places, 0], moments[:, 1:][np.ix_(places, places)], np.array(coefficients)

    def _assume(self, points: ConstMatrix, first: cython.Py_ssize_t) -> cython.void:
        """Give each lane one of the points from `first` on."""
        ar = self.coefficients + self.starts[1]
        for lane in range(LANES):
            row = min(first + lane, points.shape[0] - 1)
            for block in range(self.blocks):
                cython.cast(cython.p_double, self.noises + block)[lane] = points[row, block]
            for lag in range(self.order):
                cython.cast(cython.p_double, ar + lag)[lane] = points[row, self.blocks + lag]
        self.autocovariances[0] = self.noises[1] if self.order else splat(0.0)
        for lag in range(self.order):
            self.autocovariances[0] /= splat(1.0) - ar[lag] * ar[lag]
        for lag in range(self.order):  # Levinson's recursion
            for i in range(lag):
                self.work[i] = ar[i] - ar[lag] * ar[lag - 1 - i]
            for i in range(lag):
                ar[i] = self.work[i]
            self.autocovariances[lag + 1] = splat(0.0)
            for i in range(lag + 1):
                self.autocovariances[lag + 1] += ar[i] * self.autocovariances[lag - i]
        for block in range(self.blocks):
            start, stop = self.starts[block], self.starts[block + 1]
            for i in range(start, stop):
                self.doubled[start + i] = self.doubled[stop + i] = self.coefficients[i]

    def _start_cycle(self) -> cython.void:
        """Put the AR in its stationary state, independent of the other blocks."""
        for lag in range(self.order):
            i = self._slot(1, lag)
            for j in range(-1, self.size):
                self.table[max(i, j) * self.stride + min(i, j)] = splat(0.0)
            for earlier in range(lag + 1):
                j = self._slot(1, earlier)
                self.table[max(i, j) * self.stride + min(i, j)] = self.autocovariances[lag - earlier]

    def _clear_sums(self) -> cython.void:
        self.products[0], self.determinant[0] = splat(0.0), splat(1.0)
        for lane in range(LANES):
            self.log_determinants[lane] = 0.0

    def _take_logs(self) -> cython.void:
        """Move the product of the latest variances into the log determinants."""
        for lane in range(LANES):
            self.log_determinants[lane] += log(cython.cast(cython.p_double, self.determinant)[lane])
        self.determinant[0] = splat(1.0)

    def _slot(self, block: cython.Py_ssize_t, lag: cython.Py_ssize_t) -> cython.Py_ssize_t:
        """Return the place in the state of a block's value at this lag."""
        slot: cython.Py_ssize_t = self.heads[block] + lag
        if slot >= self.starts[block + 1]:
            slot -= self.starts[block + 1] - self.starts[block]
        return slot

    def _predict(self, step: cython.Py_ssize_t) -> Dispatched:
        """Move the state on by one date.

        At a `step` below its size, a block takes an unknown value of its own instead of its recursion.
        """
        table, stride, first, active, work = self.table, self.stride, -self.columns, self.active, self.work
        for block in range(self.blocks):
            start, stop = self.starts[block], self.starts[block + 1]
            oldest = self._slot(block, stop - start - 1)
            head = table + oldest * stride
            if step < stop - start - (block == self.dummy) and not (self.diffuse and self.order and block == 1):
                column = self.states - self.size - 2 - start - step
                head[column] = splat(1.0)
                if block == self.dummy:
                    table[start * stride + column] = splat(-1.0)
            elif block == self.dummy:
                following = self._slot(block, stop - start - 2)
                head[oldest] += self.noises[block]
                table[following * stride + following] += self.noises[block]
                table[max(oldest, following) * stride + min(oldest, following)] -= self.noises[block]
            else:
                # The coefficients by slot, from a copy that is written twice so that it need not be turned.
                weights = self.doubled + start + stop - self.heads[block]
                for j in range(first, active):
                    total: Lanes = splat(0.0)
                    for i in range(start, min(j, stop)):
                        total += weights[i] * table[j * stride + i]
                    for i in range(max(j, start), stop):
                        total += weights[i] * table[i * stride + j]
                    work[j] = total
                total = self.noises[block]
                for i in range(start, stop):
                    total += weights[i] * work[i]
                for j in range(first, oldest):
                    head[j] = work[j]
                head[oldest] = total
                for i in range(oldest + 1, active):
                    table[i * stride + oldest] = work[i]
            self.heads[block] = oldest

    def _update(self, t: cython.Py_ssize_t) -> Dispatched:
        """Condition the state on the value at `t`, as the Kalman filter does."""
        table, stride, first, active, states = self.table, self.stride, -self.columns, self.active, self.states
        # The covariances with the observation and, before them, each column's innovation with its sign changed.
        work = self.work
        head = self.heads[0]
        for j in range(first, active):
            work[j] = table[max(head, j) * stride + min(head, j)]
        for block in range(1, self.blocks):
            head = self.heads[block]
            for j in range(first, head):
                work[j] += table[head * stride + j]
            for j in range(head, active):
                work[j] += table[j * stride + head]
        for i in range(states, active):
            weight: Lanes = splat(self.regressors[t, i - states])
            for j in range(first, i):
                work[j] += weight * table[i * stride + j]
            for j in range(i, active):
                work[j] += weight * table[j * stride + i]
        (work - 1)[0] -= splat(self.values[t])
        for k in range(self.size - active):
            work[-2 - k] -= splat(self.regressors[t, k])
        variance: Lanes = splat(1.0)
        for block in range(self.blocks):
            variance += work[self.heads[block]]
        for i in range(states, active):
            variance += splat(self.regressors[t, i - states]) * work[i]
        self.determinant[0] *= variance
        precision: Lanes = splat(1.0) / variance
        for i in range(active):
            row = table + i * stride
            weight = work[i] * precision
            for j in range(first, i + 1):
                row[j] -= weight * work[j]
        for i in range(-first):
            row = self.products + i * (self.size + 1)
            weight = work[-1 - i] * precision
            for j in range(i + 1):
                row[j] += weight * work[-1 - j]

    def _absorb(self, remaining: cython.Py_ssize_t) -> Dispatched:
        """Replace the coefficient of each column past `remaining` by its estimate and its error."""
        for column in range(self.columns - 1, remaining - 1, -1):
            products = self.products + column * (self.size + 1)
            variance: Lanes = splat(1.0) / (products[column] + splat(TINY))
            # The AR's columns and the dummy's spare one are empty.
            if self.diffuse and cython.cast(cython.p_double, products + column)[0] != 0:
                self.determinant[0] *= products[column]
                self._take_logs()
            for i in range(self.active):
                row = self.table + i * self.stride
                weight: Lanes = row[-1 - column] * variance
                for j in range(i + 1):
                    row[j] += weight * self.table[j * self.stride - 1 - column]
                for j in range(column):
                    row[-1 - j] -= weight * products[j]
            for i in range(column):
                weight = products[i] * variance
                for j in range(i + 1):
                    self.products[i * (self.size + 1) + j] -= weight * products[j]
        self.columns = remaining

    def _backward(self) -> Dispatched:
        """Filter from the last date to the first, and leave the state that the forward pass starts from."""
        for i in range(self.size * self.stride):
            self.storage[i] = splat(0.0)
        for i in range((self.size + 1) * (self.size + 1)):
            self.products[i] = splat(0.0)
        for block in range(self.blocks):
            self.heads[block] = self.starts[block]
        self.columns, self.active = self.size + 1, self.states
        self._clear_sums()
        if self.diffuse:
            self._start_cycle()
        regressors, length = self.size - self.states, self.values.shape[0]
        for step in range(length):
            self._predict(step)
            if not isnan(self.values[length - 1 - step]):
                self._update(length - 1 - step)
            if self.diffuse and (step % RUN == 0 or step == length - 1):
                self._take_logs()
            if step + 1 == self.identified:
                self._absorb(regressors + 1)
        # From here on the coefficients are states.
        self.active = self.size
        for k in range(regressors):
            self.table[(self.states + k) * self.stride - 2 - k] = splat(-1.0)
        self._absorb(1)
        self._backcast()

    def _backcast(self) -> Dispatched:
        """Run each block's mean on past the first date, and turn it round. The covariance stays as it is."""
        for block in range(self.blocks):
            start = self.starts[block]
            size = self.starts[block + 1] - start
            for lag in range(size):
                self.work[-1 - lag] = self.table[self._slot(block, lag) * self.stride - 1]
            for lead in range(size):
                total: Lanes = splat(0.0)
                for lag in range(size):
                    total += self.coefficients[start + lag] * self.work[lead - 1 - lag]
                self.work[lead] = total
                self.table[self._slot(block, lead) * self.stride - 1] = total

    def _forward(self) -> Dispatched:
        """Filter from the first date to the last, and sum the squared innovations and their log variances."""
        self._clear_sums()
        for t in range(self.values.shape[0]):
            self._predict(self.size)
            if not isnan(self.values[t]):
                self._update(t)
            if t % RUN == 0 or t == self.values.shape[0] - 1:
                self._take_logs()
