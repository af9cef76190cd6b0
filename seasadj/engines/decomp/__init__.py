"""DECOMP: Kitagawa's state-space decomposition, with the regressors estimated inside the model."""

from dataclasses import replace
from typing import Any

import numpy as np

from seasadj.engines.components import Components
from seasadj.engines.decomp.fit import Estimate, Sample, check_length
from seasadj.engines.decomp.model import Model
from seasadj.engines.own_regression import REMOVED, Basis, OwnRegression
from seasadj.regarima.prepared import Prepared
from seasadj.regarima.spans import model_span
from seasadj.series import Floats
from seasadj.spec import Spec


def decompose(prepared: Prepared, spec: Spec, *, diagnose: bool = True) -> Components:
    assert spec.decomp is not None
    model = Model(spec.decomp, prepared.span.frequency)
    regression = OwnRegression(prepared, spec, "decomp")
    check_length(model, regression.values, 0)
    basis = Basis(regression.values, spec.decomp.trendorder, model.seasons)
    regression.identify(basis)
    if not any(model.free):
        # The start depends on which regressors are states, so those of a frozen run have to remain so.
        regression.release_held(basis)
    sample = Sample(model, regression.values, regression.columns(), [r.fixed for r in regression.free])
    estimate = _estimate(sample, regression)
    point = estimate.point
    loglik, deviation = sample.evaluate(point)
    readings = sample.readings(
        ("trend", None),
        ("seasonal", None),
        ("cycle", None),
        ("trend", regression.columns(["trend"])),
        ("seasonal", regression.columns(REMOVED)),
    )
    filtered, (trend, seasonal, cycle, *_), coefficients = sample.smooth(point, readings)
    components = regression.components(coefficients, trend, seasonal, cycle if model.order else None)
    count, parameters = len(prepared.span), model.written(point)
    columns = _filled(regression, trend + seasonal + cycle + regression.columns() @ coefficients)
    diagnostics: dict[str, Any] = {
        "aic": 2 * (len(point) + 1 + sample.size - loglik - _jacobian(regression)),
        "loglik": loglik,
        "trendorder": spec.decomp.trendorder,
        "arorder": model.order,
        "seasonal": spec.decomp.seasonal,
        "sigma2": deviation * deviation,
        **parameters,
        "observations": sample.count,
        "converged": estimate.converged,
    }
    if diagnose:
        errors, coefficient_errors = sample.std_errors(point, readings[:, -2:].copy())
        columns |= _std_errors(regression, components, deviation * errors[:, :count])
        columns["filtered_adjusted"] = regression.adjusted(filtered[-1, :count])
        columns["filtered_trend"] = regression.trend(filtered[-2, :count])
        diagnostics |= {"ar": sample.ar(point), **regression.describe(coefficients, deviation * coefficient_errors)}
    fixing = {f"decomp.{name}": list(map(repr, values)) for name, values in parameters.items() if values}
    return replace(
        components,
        columns=columns,
        diagnostics=diagnostics,
        estimated_options={**components.estimated_options, **fixing},
        notices=(*components.notices, *estimate.notices),
    )


def _estimate(sample: Sample, regression: OwnRegression) -> Estimate:
    """The parameters are estimated over the model span; the coefficients are states, and see the whole span."""
    span = regression.prepared.span
    part = model_span(regression.spec, span, clip=True)
    if part == span or not any(sample.model.free):
        return sample.estimate()
    rows = span.rows(part)
    return Sample(sample.model, regression.values[rows], regression.columns()[rows]).estimate()


def _jacobian(regression: OwnRegression) -> float:
    return -float(np.nansum(np.log(regression.prepared.filled.values))) if regression.logs else 0.0


def _filled(regression: OwnRegression, signal: Floats) -> dict[str, Floats]:
    """The smoother's estimate of each value that the filter stepped over."""
    prepared, gaps = regression.prepared, np.isnan(regression.values)
    if not gaps.any():
        return {}
    expected = prepared.transform.invert((signal + regression.fixed_effect(regression.fixed))[: len(gaps)])
    expected = prepared.priors.restore(expected, prepared.span) - prepared.constant
    return {"filled": np.where(gaps, expected, prepared.original.values)}


def _std_errors(regression: OwnRegression, components: Components, errors: Floats) -> dict[str, Floats]:
    """On the scale of the data; in logs, to first order."""
    columns = {}
    for name, values, error in (("trend", components.trend, errors[0]), ("adjusted", components.adjusted, errors[1])):
        slope = values + regression.prepared.constant if regression.logs else np.where(np.isnan(values), np.nan, 1.0)
        columns[f"{name}_std_error"] = slope * error
    return columns
