"""This module tests the coefficients of a fitted model, and describes the model for diagnostics.json."""

import math
from typing import Any, NamedTuple

import numpy as np

from seasadj.numerics.distributions import chi2_sf
from seasadj.regarima.fit import Fit
from seasadj.regarima.regressor import OUTLIERS, Effect, Regressor
from seasadj.spec.blocks.regression import RegressionSpec
from seasadj.timeseries import MONTHS

_UNTESTED = (*OUTLIERS, Effect.MISSING)
# The component that each effect goes to.
COMPONENTS = {
    Effect.CONSTANT: "trend",
    Effect.LS: "trend",
    Effect.SEASONAL: "seasonal",
    Effect.USER_SEASONAL: "seasonal",
    Effect.SO: "seasonal",
    Effect.TRADING_DAY: "calendar",
    Effect.HOLIDAY: "calendar",
    Effect.AO: "irregular",
    Effect.TC: "irregular",
    Effect.TRANSITORY: "irregular",
    Effect.USER: "adjusted",
    Effect.MISSING: "filled",
}


class WaldTest(NamedTuple):
    """A WaldTest holds the χ² test that some coefficients are all zero."""

    df: int
    chi2: float
    p_value: float


class DerivedCoefficient(NamedTuple):
    """A DerivedCoefficient is the one that a set of contrasts leaves out."""

    name: str
    estimate: float
    std_error: float
    t: float
    group: str


def component_of(regressor: Regressor, options: RegressionSpec) -> str:
    """Return the name of the component that a regressor's effect goes to under these options."""
    if regressor.effect is Effect.TC and options.trendtc:
        return "trend"
    return "irregular" if regressor.effect is Effect.HOLIDAY and options.keepholiday else COMPONENTS[regressor.effect]


def describe(fit: Fit, options: RegressionSpec) -> dict[str, Any]:
    """Return the model as diagnostics.json reports it."""
    errors, split = fit.arma_std_errors, fit.shape.ar_count
    groups = group_columns(fit)
    return {
        "transform": str(fit.sample.transform),
        "arima": str(fit.order),
        "ar": fit.ar,
        "ma": fit.ma,
        "ar_std_errors": errors[:split],
        "ma_std_errors": errors[split:],
        "variance": fit.variance,
        "loglik": fit.loglik,
        "jacobian": fit.jacobian,
        **fit.criteria,
        "observations": fit.observations,
        "parameters": fit.parameters,
        "converged": fit.converged,
        "iterations": fit.iterations,
        "regressors": [
            {
                "name": regressor.name,
                "estimate": estimate,
                "std_error": error,
                "t": t,
                "group": regressor.group,
                "component": component_of(regressor, options),
            }
            for regressor, estimate, error, t in zip(
                fit.regressors, fit.coefficients.tolist(), fit.std_errors, fit.t_values, strict=True
            )
        ],
        "derived": [row._asdict() for group in groups.items() if (row := derived_coefficient(fit, *group))],
        "tests": [
            {"group": group, **wald_test(fit, free)._asdict()}
            for group, columns in groups.items()
            if len(free := [i for i in columns if fit.regressors[i].fixed is None]) > 1
        ],
    }


def group_columns(fit: Fit) -> dict[str, list[int]]:
    """Return the places of each group's regressors. Built-in outliers and gaps are not tested as groups."""
    groups: dict[str, list[int]] = {}
    for index, regressor in enumerate(fit.regressors):
        if regressor.effect not in _UNTESTED or regressor.user:
            groups.setdefault(regressor.group, []).append(index)
    return groups


def wald_test(fit: Fit, columns: list[int]) -> WaldTest:
    """Test that the coefficients b at these places are all zero, by χ² = b' Cov(b)⁻¹ b."""
    estimates = fit.coefficients[columns]
    statistic = float(estimates @ np.linalg.solve(fit.covariance_of(columns), estimates))
    return WaldTest(len(columns), statistic, chi2_sf(statistic, len(columns)))


def derived_coefficient(fit: Fit, group: str, columns: list[int]) -> DerivedCoefficient | None:
    """Return the coefficient that a group of contrasts leaves out: Sunday's, the weekend's, or the last month's."""
    first = fit.regressors[columns[0]]
    if first.user:
        return None
    weight = -1.0
    if first.name.startswith("Mon") and len(columns) == 6:
        name = first.name.replace("Mon", "Sun")
    elif first.name.startswith("Weekday"):
        name, weight = first.name.replace("Weekday", "Sat/Sun"), -2.5
    elif group.startswith("Seasonal"):
        frequency = fit.sample.span.frequency
        name = MONTHS[-1] if frequency == 12 else f"Period {frequency}"
    else:
        return None
    part = slice(columns[0], columns[-1] + 1)
    estimate = weight * sum(fit.coefficients[part].tolist())
    error = abs(weight) * math.sqrt(fit.covariance_of(range(part.start, part.stop)).sum()) or math.nan
    return DerivedCoefficient(name, estimate, error, estimate / error, group)
