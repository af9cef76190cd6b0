"""The history of the model: its likelihood, its coefficients and its forecast errors."""

from typing import Any

import numpy as np

from seasadj.regarima.forecast import forecast
from seasadj.regarima.prepared import Prepared
from seasadj.regarima.regressor import Effect
from seasadj.result import Result
from seasadj.spec.blocks.history import HistorySpec


class ModelRecord:
    """A row per vintage. A forecast's error stands in the row of its origin."""

    def __init__(self, options: HistorySpec, result: Result) -> None:
        self.options, self.whole = options, result.prepared
        self.leads = options.fstep or (1, result.prepared.span.frequency)
        self.rows: list[dict[str, Any]] = []

    def note(self, prepared: Prepared) -> None:
        fit, wanted = prepared.fit, self.options.estimates
        assert fit is not None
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
            row |= self._forecast_errors(prepared)
        self.rows.append(row)

    def summary(self) -> dict[str, Any]:
        if "fcst" not in self.options.estimates:
            return {}
        errors = {lead: np.array([row[f"error_{lead}"] for row in self.rows]) for lead in self.leads}
        return {"squared_forecast_errors": {lead: float(np.nansum(values**2)) for lead, values in errors.items()}}

    def _forecast_errors(self, prepared: Prepared) -> dict[str, float]:
        assert prepared.fit is not None
        cast = forecast(prepared.fit, max(self.leads))
        expected = prepared.priors.restore(prepared.transform.invert(cast.mean), cast.span)
        actual = self.whole.original.over(cast.span) + prepared.constant
        if self.options.transformfcst:
            expected, actual = prepared.transform.apply(expected), prepared.transform.apply(actual)
        columns = {"forecast": expected - (0.0 if self.options.transformfcst else prepared.constant)}
        columns["error"] = actual - expected
        return {f"{name}_{lead}": float(values[lead - 1]) for lead in self.leads for name, values in columns.items()}
