"""This module fits seasonal ARIMA models to the seasonal factors S (Kimura 1996, equations 7 to 10).

Each model is (1 − αBˢ)(1 − Bˢ) S = (1 − γBˢ) a. The rules that project the factors are two of them, with α and γ fixed.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from seasadj.adjustment import Adjustment
from seasadj.engines.components import Components
from seasadj.errors import EstimationError, Notice, SpecError
from seasadj.pipeline.standard_tables import table_of_rows
from seasadj.regarima.fit import estimate
from seasadj.regarima.model import Arima, Sample
from seasadj.regarima.transform import LEVELS
from seasadj.spec.blocks.estimate import EstimateSpec
from seasadj.spec.values import ArimaOrder, Coefficient

_WHITE_NOISE = (0, 0, 0)
_MODELS = {
    "x11": Arima(ArimaOrder.of(_WHITE_NOISE, (1, 1, 0)), ar=(Coefficient(0.5, fixed=True),)),
    "last": Arima(ArimaOrder.of(_WHITE_NOISE, (0, 1, 0))),
    "ar": Arima(ArimaOrder.of(_WHITE_NOISE, (1, 1, 0))),
    "arma": Arima(ArimaOrder.of(_WHITE_NOISE, (1, 1, 1))),
}


def add_factor_models(result: Adjustment) -> Adjustment:
    """Add factor_models.csv, with a row for each engine and model."""
    if not result.engines or not result.prepared.span.unit.is_part_of_year:
        cause = "These models are for an engine's factors of months or quarters"
        raise SpecError(cause, "Leave it out", option="history.factormodels")
    rows, notices = [], []
    for engine, components in result.engines.items():
        try:
            rows += [{"engine": engine, **row} for row in _fitted(components)]
        except EstimationError:
            message = f"history.factormodels has no rows for {engine}, whose factors are fixed or too few."
            notices.append(Notice("option_unused", message))
    return result.adding(tables={"factor_models": table_of_rows(rows)} if rows else {}, warnings=notices)


def _fitted(components: Components) -> Iterator[dict[str, Any]]:
    span = components.span
    factors = np.array(components.seasonal) * (100 if components.multiplicative else 1)  # in per cent, as the paper's
    sample = Sample(factors, np.zeros(len(span)), span, span, span, LEVELS)
    for name, model in _MODELS.items():
        fit = estimate(sample, (), model, EstimateSpec())
        alpha, gamma = (coefficients[0] if coefficients else 0.0 for coefficients in (fit.ar, fit.ma))
        yield {"projection": name, "alpha": alpha, "gamma": gamma, "aic": fit.aic, "converged": fit.converged}
