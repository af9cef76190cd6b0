"""This module chooses between logs and levels for weeks and days, to which RegARIMA fits no model."""

import math

import numpy as np

from seasadj.errors import Notice
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.selection.results import AiccTest, LogsNotTried, Selection
from seasadj.regarima.transform import LEVELS, LOG, Transform
from seasadj.timeseries import Floats

_WEEKS_OF_LAGS = 3
_HARMONICS = 12  # of the year
_FREEDOM = 2  # of the errors' t distribution, whose tails take up the holidays and outliers
_STEPS = 12


def choose_daily_transform(setup: ModelSetup) -> Selection:
    """Take logs if AICC(logs) + `transform.aicdiff` < AICC(levels), under an autoregression with yearly waves."""
    variables = setup.spec.regression.variables
    if (lowest := np.nanmin(setup.values)) <= 0:
        reason = f"The value for {setup.span.start + int(np.nanargmin(setup.values))} is {lowest:g}"
        notice = Notice("no_logs", f"{reason}, so logs were not tried and the model is in levels.")
        decision = LogsNotTried(f"{reason}, which has no log")
        return Selection(LEVELS, variables, decisions=(decision,), notices=(notice,))
    aicc = {"none": _aicc(setup, LEVELS), "log": _aicc(setup, LOG)}
    chosen = LEVELS if aicc["log"] + (setup.spec.transform.aicdiff or 0.0) >= aicc["none"] else LOG
    return Selection(chosen, variables, decisions=(AiccTest("transform", str(chosen), aicc),))


def _aicc(setup: ModelSetup, transform: Transform) -> float:
    """Regress the observed values on those of the weeks before, with gaps interpolated. NaN if they are too few."""
    sample, (*week, year) = setup.sample(transform, None), setup.span.unit.seasonal_periods
    lags = _WEEKS_OF_LAGS * int(week[0] if week else 1) + 1
    rows = lags + np.flatnonzero(~np.isnan(setup.values[lags:]))
    values = (sample.values - sample.values.mean()) / (scale := sample.values.std())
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
