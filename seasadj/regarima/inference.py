"""A fitted model as diagnostics.json reports it."""

import math
from typing import Any

import numpy as np

from seasadj.numerics.distributions import chi2_sf
from seasadj.regarima.fit import CRITERIA, Fit
from seasadj.regarima.regressor import OUTLIERS, Effect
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


def describe(fit: Fit) -> dict[str, Any]:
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
        **{name: getattr(fit, name) for name in CRITERIA},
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
                "component": COMPONENTS[regressor.effect],
            }
            for regressor, estimate, error, t in zip(
                fit.regressors, fit.coefficients.tolist(), fit.std_errors, fit.t_values, strict=True
            )
        ],
        "derived": [found for group, columns in groups.items() if (found := derived(fit, group, columns))],
        "tests": [
            {"group": group, **chi2_test(fit, free)}
            for group, columns in groups.items()
            if len(free := [i for i in columns if fit.regressors[i].fixed is None]) > 1
        ],
    }


def group_columns(fit: Fit) -> dict[str, list[int]]:
    groups: dict[str, list[int]] = {}
    for index, regressor in enumerate(fit.regressors):
        if regressor.effect not in _UNTESTED or regressor.user:
            groups.setdefault(regressor.group, []).append(index)
    return groups


def chi2_test(fit: Fit, columns: list[int]) -> dict[str, float]:
    """Wald's test that all these coefficients are zero."""
    estimates = fit.coefficients[columns]
    statistic = float(estimates @ np.linalg.solve(fit.covariance_of(columns), estimates))
    return {"df": len(columns), "chi2": statistic, "p_value": chi2_sf(statistic, len(columns))}


def derived(fit: Fit, group: str, columns: list[int]) -> dict[str, Any] | None:
    """The coefficient that a set of contrasts leaves out: Sunday's, the weekend's, or the last month's."""
    first = fit.regressors[columns[0]]
    if first.user:
        return None
    weight = -1.0
    if first.name.startswith("Mon"):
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
    return {"name": name, "estimate": estimate, "std_error": error, "t": estimate / error, "group": group}
