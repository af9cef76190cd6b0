"""The simulated samples as Series of pandas, with their known components."""

import runpy

import numpy as np
import pandas as pd

from samples import SAMPLE_DATA

_SIMULATE = runpy.run_path(str(SAMPLE_DATA / "simulate.py"))
PAYMENTS, CLAIMS = _SIMULATE["daily_payments"](), _SIMULATE["weekly_claims"]()
DAILY, WEEKLY = (
    pd.Series(one.values, pd.DatetimeIndex(one.days, name="date"), name="value") for one in (PAYMENTS, CLAIMS)
)
LOGS = {"transform": {"function": "log"}}
HOLIDAYS = {**LOGS, "regression": {"variables": ["namedholidays"]}, "outlier": {}}


def error(estimate, logs):
    """The root mean square of an estimate's error in logs, in per cent."""
    return 100 * np.nanstd(np.log(np.asarray(estimate)) - logs)
