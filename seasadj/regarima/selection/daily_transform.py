"""This module chooses between logs and levels for weeks and days, to which RegARIMA fits no model."""

import numpy as np

from seasadj.errors import Notice
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.selection.results import AiccTest, LogsNotTried, Selection
from seasadj.regarima.transform import LEVELS, LOG, Transform

_WEEKS_OF_LAGS = 3
_HARMONICS = 12  # of the year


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
    coefficients = np.linalg.lstsq(design.T @ design, design.T @ values[rows], rcond=None)[0]
    variance = max(np.mean((values[rows] - design @ coefficients) ** 2), np.finfo(float).eps) * scale**2
    loglik = sample.log_slopes[rows].sum() - count / 2 * (np.log(2 * np.pi * variance) + 1)
    return float(2 * (parameters + 1) * count / (count - parameters - 2) - 2 * loglik)
