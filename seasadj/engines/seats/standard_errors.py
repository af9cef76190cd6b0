"""This module gives the standard errors of SEATS's estimates. They take the model and its coefficients as known."""

import numpy as np

from seasadj.engines.seats.decomposition import FinalComponents
from seasadj.engines.seats.model import SeatsModel
from seasadj.engines.seats.signals import Signal
from seasadj.numerics.recursion_kernel import divided
from seasadj.timeseries import Floats, Mode

_NORMAL_POINT = 1.96


def std_error_columns(final: FinalComponents) -> dict[str, Floats]:
    """Return the standard errors of the final components, for components.csv."""
    mode, rows, sample = final.effects.mode, final.observed, FiniteSample(final.choice.model, len(final.linearized))

    def errors(names: list[str]) -> Floats:
        return final.shock_deviation * np.sqrt(sample.error_variances(final.signal(names)))

    seasonal = errors(["seasonal"])
    # What the seasonal has too much, the adjusted series has too little.
    adjusted = errors(final.adjusted_names) if final.choice.trading_day else seasonal
    return {
        "adjusted_std_error": on_data_scale(adjusted, final.adjusted[rows], mode),
        "trend_std_error": on_data_scale(errors(["trend"]), final.trend[rows], mode),
        "seasonal_std_error": on_data_scale(seasonal, final.seasonal[rows], mode),
    }


def on_data_scale(errors: Floats, estimates: Floats, mode: Mode) -> Floats:
    """Return errors on the scale of the estimates. Under logs, that is the width of the 95% interval over 2 × 1.96."""
    return estimates * np.sinh(_NORMAL_POINT * errors) / _NORMAL_POINT if mode.multiplicative else errors


class FiniteSample:
    """A FiniteSample holds what `count` observations leave unknown of the shocks before them.

    As in the filters, the first observations, as many as the AR polynomial has lags, are given.
    """

    def __init__(self, model: SeatsModel, count: int) -> None:
        ar_order, ma_order = len(model.full_ar) - 1, len(model.full_ma) - 1
        self._count, self._shock_count = count, count - ar_order + ma_order
        # Each column is the error in every shock that an error in one of the first leads to.
        rows = max(self._shock_count, ar_order + 2 * ma_order + 1)
        self._shocks = divided(np.eye(rows, ma_order), model.full_ma, ma_order) if ma_order else np.empty((rows, 0))
        known = self._shocks[: self._shock_count]
        self._covariance = np.linalg.inv(known.T @ known)

    def error_variances(self, signal: Signal) -> Floats:
        """Return the variance of the error in the signal's estimate at each date, for shocks of variance 1."""
        # They are the same from either end, so the later half serves for both.
        half = min((self._count + 1) // 2, self._shock_count)
        from_end = signal.final_variance + signal.revision_variances(half)
        if len(self._covariance):
            response = signal.response(self._shocks, self._shock_count)[::-1][:half]
            from_end += ((response @ self._covariance) * response).sum(axis=1)
        dates = np.arange(self._count)
        return from_end[np.minimum(np.minimum(dates, dates[::-1]), half - 1)]
