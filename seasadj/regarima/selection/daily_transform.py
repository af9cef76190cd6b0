"""This module chooses between logs and levels for weeks and days, to which RegARIMA fits no model."""

import math
import warnings

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from seasadj.errors import Notice
from seasadj.regarima.model import Sample
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.selection.results import AiccTest, LogsNotTried, Selection
from seasadj.regarima.transform import LEVELS, LOG
from seasadj.timeseries import Floats

_WEEKS_OF_LAGS = 3
_HARMONICS = 12  # of the year
_FREEDOM = 2  # of the errors' t distribution, whose tails take up the smaller holidays and outliers
_STEPS = 12
_EXTREME = 6.0  # median absolute deviations, which are four standard deviations
_FEWEST_NEIGHBOURS = 4  # on each side, in a running median


def choose_daily_transform(setup: ModelSetup) -> Selection:
    """Take logs if AICC(logs) + `transform.aicdiff` < AICC(levels), under an autoregression with yearly waves."""
    variables = setup.spec.regression.variables
    if (lowest := np.nanmin(setup.values)) <= 0:
        reason = f"The value for {setup.span.start + int(np.nanargmin(setup.values))} is {lowest:g}"
        cure = " If a zero stands for a closed day, blank it or set series.missingcode to 0." if lowest == 0 else ""
        notice = Notice("no_logs", f"{reason}, so logs were not tried and the model is in levels.{cure}")
        decision = LogsNotTried(f"{reason}, which has no log")
        return Selection(LEVELS, variables, decisions=(decision,), notices=(notice,))
    aicc = _aiccs(setup)
    chosen = LEVELS if aicc["log"] + (setup.spec.transform.aicdiff or 0.0) >= aicc["none"] else LOG
    return Selection(chosen, variables, decisions=(AiccTest("transform", str(chosen), aicc),))


def _aiccs(setup: ModelSetup) -> dict[str, float]:
    """Compare the two on ordinary days. A holiday would echo through the lags, and favour levels as it lies low."""
    *weeks, year = setup.span.unit.seasonal_periods
    week, gaps = int(weeks[0] if weeks else 1), np.isnan(setup.values)
    samples = {"none": setup.sample(LEVELS, None), "log": setup.sample(LOG, None)}
    usual = {name: _usual(np.where(gaps, np.nan, sample.values), week) for name, sample in samples.items()}
    distances = [np.abs(sample.values - usual[name]) for name, sample in samples.items()]
    extreme = np.all([distance > _EXTREME * np.nanmedian(distance[~gaps]) for distance in distances], axis=0)
    return {name: _aicc(sample, usual[name], gaps | extreme, week, year) for name, sample in samples.items()}


def _usual(values: Floats, week: int) -> Floats:
    """Return the running median with each weekday's usual distance from it, or NaN deep in a gap."""
    reach, weekdays = max(2 * week, _FEWEST_NEIGHBOURS), np.arange(len(values)) % week

    def running_median(series: Floats) -> Floats:
        windows = sliding_window_view(np.pad(series, reach, constant_values=np.nan), 2 * reach + 1)
        medians: Floats = np.nanmedian(windows, axis=1)
        return medians

    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # a median of gaps alone is NaN
        distances = values - running_median(values)
        pattern = np.array([np.nanmedian(distances[weekdays == day]) for day in range(week)])[weekdays]
        usual: Floats = running_median(values - pattern) + pattern
    return usual


def _aicc(sample: Sample, usual: Floats, left_out: NDArray[np.bool_], week: int, year: float) -> float:
    """Regress the values on those of the weeks before, with the usual for any left out. NaN if they are too few."""
    lags = _WEEKS_OF_LAGS * week + 1
    rows = lags + np.flatnonzero(~left_out[lags:])
    values = np.where(left_out & ~np.isnan(usual), usual, sample.values)
    values = (values - sample.values.mean()) / (scale := sample.values.std())
    angles = np.outer(rows, 2 * np.pi / year * np.arange(1, _HARMONICS + 1))
    design = np.column_stack([values[rows[:, None] - np.arange(1, lags + 1)], np.sin(angles), np.cos(angles)])
    design = np.column_stack([design, np.ones(len(rows))])
    count, parameters = design.shape
    if count < 2 * parameters:
        return np.nan
    loglik = _student_loglik(design, values[rows]) - count * np.log(scale) + sample.log_slopes[rows].sum()
    return float(2 * (parameters + 1) * count / (count - parameters - 2) - 2 * loglik)


def _student_loglik(design: Floats, values: Floats) -> float:
    """Return the log-likelihood of a regression with Student's errors, fitted by reweighted least squares."""
    weights = np.ones(len(values))
    for _ in range(_STEPS):
        weighted = design.T * weights
        squares = (values - design @ np.linalg.lstsq(weighted @ design, weighted @ values, rcond=None)[0]) ** 2
        variance = max(weights @ squares / weights.sum(), np.finfo(float).eps)
        weights = (_FREEDOM + 1) / (_FREEDOM + squares / variance)
    constant = math.lgamma((_FREEDOM + 1) / 2) - math.lgamma(_FREEDOM / 2) - math.log(_FREEDOM * math.pi * variance) / 2
    return len(values) * constant - (_FREEDOM + 1) / 2 * float(np.log1p(squares / (_FREEDOM * variance)).sum())
