"""This package is DECOMP, Kitagawa's state-space decomposition, which estimates the regressors inside its model."""

from dataclasses import replace
from typing import Any

import numpy as np

from seasadj.engines import Engine
from seasadj.engines.components import Components, Output
from seasadj.engines.decomp.bounds import bound_notices
from seasadj.engines.decomp.fit import DecompSample, check_length
from seasadj.engines.decomp.model import DecompModel
from seasadj.engines.own_components import OwnComponents
from seasadj.engines.own_regression import REMOVED, Basis, OwnRegression, own_regression
from seasadj.regarima.prepared import Prepared
from seasadj.regarima.spans import model_span
from seasadj.spec.blocks.decomp import DecompSpec
from seasadj.timeseries import Floats


class Decomp(Engine[DecompSpec]):
    """Decomp decomposes a series by a Kalman smoother, which estimates the regressors and steps over gaps."""

    def decompose(self, prepared: Prepared, *, diagnose: bool) -> Components:
        model = DecompModel(self.options, prepared.span.seasonal_period)
        regression = own_regression(prepared, self.options, "decomp")
        check_length(model, regression.values, 0)
        basis = Basis(regression.values, self.options.trendorder, model.seasons)
        regression = regression.identified(basis)
        if not any(model.free) and not model.diffuse:
            # The start depends on which regressors are states, so those of a frozen run have to remain so.
            regression = regression.with_held_as_free(basis)
        sample = DecompSample(model, regression.values, regression.columns(), [r.fixed for r in regression.free])
        fitted = _in_model_span(sample, regression)
        estimate = fitted.estimate()
        point = estimate.point
        loglik, deviation = sample.evaluate(point)
        with_effects = ("trend", regression.columns(["trend"])), ("seasonal", regression.columns(REMOVED))
        readings = sample.readings(("trend", None), ("seasonal", None), ("cycle", None), *with_effects)
        filtered, (trend, seasonal, cycle, *_), coefficients = sample.smooth(point, readings)
        count, parameters = len(prepared.span), model.written(point)
        own = OwnComponents(regression, coefficients, trend[:count], seasonal, cycle[:count] if model.order else None)
        components = own.components()
        filled = regression.filled(trend + seasonal + cycle + regression.columns() @ coefficients)
        columns = {} if filled is None else {"filled": filled}
        aic = sample.aic(point) - 2 * _log_jacobian(prepared)
        diagnostics: dict[str, Any] = {
            "aic": aic,
            "loglik": loglik,
            "trendorder": self.options.trendorder,
            "arorder": model.order,
            "seasonal": self.options.seasonal,
            "likelihood": self.options.likelihood,
            "sigma2": deviation * deviation,
            **parameters,
            "on_bounds": model.on_bounds(point),
            "observations": sample.count,
            "converged": estimate.converged,
        }
        if diagnose:
            errors, coefficient_errors = sample.std_errors(point, readings[:, -2:].copy())
            columns |= _std_errors(prepared, components, deviation * errors[:, :count])
            columns["filtered_adjusted"] = own.adjusted(filtered[-1, :count])
            columns["filtered_trend"] = own.full_trend(filtered[-2, :count])
            diagnostics |= {"ar": sample.ar(point), **regression.describe(coefficients, deviation * coefficient_errors)}
        held = {f"decomp.{name}": list(map(repr, values)) for name, values in parameters.items() if values}
        autoregression = {name: held.pop(name) for name in ("decomp.parcor",) if name in held}
        return replace(
            components,
            filled=filled,
            aic=aic,
            held=components.held._replace(parameters=held, autoregression=autoregression),
            output=Output({**columns, **components.columns}, diagnostics=diagnostics),
            notices=(*components.notices, *estimate.notices, *(bound_notices(fitted, point) if diagnose else ())),
        )


ENGINE = Decomp


def _in_model_span(sample: DecompSample, regression: OwnRegression) -> DecompSample:
    """Return the sample that the parameters are estimated on. The coefficients are states, and see the whole span."""
    span = regression.prepared.span
    part = model_span(regression.prepared.spec.series, span, clip=True)
    if part == span or not any(sample.model.free):
        return sample
    rows = span.rows(part)
    return DecompSample(sample.model, regression.values[rows], regression.columns()[rows])


def _log_jacobian(prepared: Prepared) -> float:
    """Return what takes the log likelihood from the transformed series to the data."""
    if prepared.transform.function == "none":
        return 0.0
    values = prepared.filled.values
    without_priors = prepared.priors.remove(values, prepared.span)
    return float(np.nansum(prepared.transform.log_slope(without_priors) + np.log(without_priors / values)))


def _std_errors(prepared: Prepared, components: Components, errors: Floats) -> dict[str, Floats]:
    """Return the standard errors of the trend and the adjusted series on the scale of the data, to first order."""
    columns = {}
    for name, values, error in (("trend", components.trend, errors[0]), ("adjusted", components.adjusted, errors[1])):
        slope = np.exp(-prepared.transform.log_slope(values + prepared.constant))
        columns[f"{name}_std_error"] = np.where(np.isnan(values), np.nan, slope * error)
    return columns
