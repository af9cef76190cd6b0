"""This module records the history of the model: its likelihood, its coefficients and its forecast errors."""

from collections.abc import Collection
from typing import Any

import numpy as np

from seasadj.regarima.fit import Fit
from seasadj.regarima.forecast import forecast
from seasadj.regarima.prepared import Prepared
from seasadj.regarima.regressor import Effect
from seasadj.spec.blocks.history import HistorySpec
from seasadj.timeseries import Series


class ModelRecord:
    """A ModelRecord makes a row for each vintage. A forecast's error stands in the row of its origin."""

    def __init__(self, options: HistorySpec, original: Series) -> None:
        self.options, self.original = options, original
        self.leads = options.fstep or (1, original.span.year_length)

    def row(self, prepared: Prepared, fit: Fit) -> dict[str, Any]:
        """Return the row of a vintage's model."""
        wanted = self.options.estimates
        row: dict[str, Any] = {"date": str(prepared.span.end), "model": str(fit.order)}
        if "aic" in wanted:
            row |= {"loglik": fit.loglik + fit.jacobian, "aicc": fit.aicc}
        if "arma" in wanted:
            for side, factors in (("ar", fit.ar_factors), ("ma", fit.ma_factors)):
                row |= {f"{side}{lag}": c for f in factors for lag, c in zip(f.lags, f.coefficients, strict=True)}
        if "td" in wanted:
            pairs = zip(fit.regressors, fit.coefficients.tolist(), strict=True)
            row |= {regressor.name: value for regressor, value in pairs if regressor.effect is Effect.TRADING_DAY}
        if "fcst" in wanted:
            row |= self._forecast_errors(prepared, fit)
        return row

    def squared_errors(self, rows: Collection[dict[str, Any]]) -> dict[int, float]:
        """Return the sum of the squared forecast errors at each lead, if the forecasts are followed."""
        leads = self.leads if "fcst" in self.options.estimates else ()
        return {lead: float(np.nansum(np.array([row[f"error_{lead}"] for row in rows]) ** 2)) for lead in leads}

    def _forecast_errors(self, prepared: Prepared, fit: Fit) -> dict[str, float]:
        forecasts = forecast(fit, max(self.leads))
        expected = prepared.priors.restore(prepared.transform.invert(forecasts.mean), forecasts.span)
        actual = self.original.over(forecasts.span) + prepared.constant
        if self.options.transformfcst:
            expected, actual = prepared.transform.apply(expected), prepared.transform.apply(actual)
        columns = {"forecast": expected - (0.0 if self.options.transformfcst else prepared.constant)}
        columns["error"] = actual - expected
        return {f"{name}_{lead}": float(values[lead - 1]) for lead in self.leads for name, values in columns.items()}
