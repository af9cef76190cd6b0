"""The extended airline model in dense matrices, straight from its definition."""

from functools import reduce

import numpy as np
from scipy.linalg import toeplitz
from scipy.signal import lfilter

GRID = 1 << 16


def times(*polynomials):
    return reduce(np.convolve, polynomials, np.ones(1))


def power_of_lag(period):
    whole, fraction = divmod(period, 1)
    return np.trim_zeros(np.r_[np.zeros(int(whole)), 1 - fraction, fraction], "b")


def one_less(period, theta):
    return np.eye(1, len(lag := power_of_lag(period)))[0] - theta * lag


def sums(period):
    return one_less(period, 1).cumsum()[:-1]


def sides(periods, differences, theta):
    """The differences, the stationary autoregression and the moving average."""
    delta = times(*[[1, -1]] * differences, *(sums(p) for p in periods if not p % 1))
    return delta, times(*(sums(p) for p in periods if p % 1)), times(*map(one_less, (1, *periods), theta))


def simulate(periods, differences, theta, length, rng):
    delta, ar, ma = sides(periods, differences, theta)
    return lfilter(ma, times(delta, ar), rng.standard_normal(length))


def gain(polynomial):
    return np.abs(np.fft.rfft(polynomial, GRID)) ** 2


def precision(delta, spectrum, length):
    """Δ'V⁻¹Δ, and log det V."""
    rows = length - len(delta) + 1
    matrix = toeplitz(np.r_[delta[-1], np.zeros(rows - 1)], np.r_[delta[::-1], np.zeros(rows - 1)])
    covariance = toeplitz(np.fft.irfft(spectrum)[:rows])
    return matrix.T @ np.linalg.solve(covariance, matrix), np.linalg.slogdet(covariance)[1]


class Dense:
    """The fit of `columns` to `values`. Each gap is a dummy, and is integrated out."""

    def __init__(self, periods, differences, theta, values, columns):
        delta, ar, ma = sides(periods, differences, theta)
        weights, log_determinant = precision(delta, gain(ma) / gain(ar), len(values))
        gaps = np.isnan(values)
        design, count = np.hstack([np.eye(len(values))[:, gaps], columns]), gaps.sum()
        normal, given = design.T @ weights @ design, np.nan_to_num(values)
        unknowns = np.linalg.solve(normal, design.T @ weights @ given)
        left, observations = given - design @ unknowns, len(values) - count - len(delta) + 1
        self.variance = left @ weights @ left / observations
        log_determinant += np.linalg.slogdet(normal[:count, :count])[1]
        self.loglik = -(observations * (np.log(2 * np.pi * self.variance) + 1) + log_determinant) / 2
        errors = np.sqrt(self.variance * np.linalg.inv(normal).diagonal())
        self.gaps, self.coefficients = -unknowns[:count], unknowns[count:]
        self.gap_errors, self.std_errors = errors[:count], errors[count:]


def decompose(period, theta, values, leads):
    """The canonical trend and seasonal by McElroy's (2008) matrix formulas, and the irregular's variance."""
    ma, x, summed = times(one_less(1, theta[0]), one_less(period, theta[1])), gain([1, -1]), gain(sums(period))
    waves = np.cos(np.outer(np.linspace(0, np.pi, len(x)), np.arange(len(sums(period)))))
    terms = np.column_stack([summed, summed * x, waves * x[:, None] ** 2])
    level, slope, *rest = np.linalg.lstsq(terms[::64], gain(ma)[::64])[0]
    trend, seasonal = level + slope * x, waves @ rest
    trend_noise, seasonal_noise = (trend[1:] / x[1:] ** 2).min(), (seasonal / np.maximum(summed, 1e-20)).min()
    trend, seasonal, noise = (
        trend - trend_noise * x**2,
        seasonal - seasonal_noise * summed,
        trend_noise + seasonal_noise,
    )

    def estimate(signal, rest):
        inside = np.pad(rest, (0, len(signal) - len(rest)))
        return np.linalg.solve(signal + inside, inside @ np.pad(values, (0, len(signal) - len(rest))))

    def with_sums(spectrum, length):
        return precision(*(([1.0], spectrum / summed) if period % 1 else (sums(period), spectrum)), length)[0]

    count, twice = len(values), np.array([1.0, -2.0, 1.0])
    seasonal_estimate = estimate(with_sums(seasonal, count + leads), precision(twice, trend + noise * x**2, count)[0])
    return (
        estimate(precision(twice, trend, count)[0], with_sums(seasonal + noise * summed, count)),
        seasonal_estimate,
        noise,
    )
