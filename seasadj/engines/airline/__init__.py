"""This package adjusts weeks and days by the extended airline model, as JDemetra+ does.

The model of all periods estimates the regression. Then each period in turn, the shortest first, gets a model of its
own, whose canonical decomposition takes that seasonal out.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from seasadj.engines import Engine
from seasadj.engines.airline.canonical import Extracted, canonical, extract
from seasadj.engines.components import Components, Output
from seasadj.engines.fractional_regression import (
    Estimator,
    FractionalRegression,
    fit_regression,
    held_theta,
    not_converged,
)
from seasadj.engines.own_components import OwnComponents
from seasadj.errors import Notice, SpecError
from seasadj.regarima.fractional.estimation import Estimate
from seasadj.regarima.fractional.likelihood import FractionalFit
from seasadj.regarima.fractional.model import FractionalAirline
from seasadj.regarima.prepared import Prepared
from seasadj.spec.blocks.airline import AirlineSpec
from seasadj.timeseries import Floats, TimeUnit


class _Step(NamedTuple):
    """A _Step is the decomposition of one period."""

    period: float
    theta: Floats
    irregular_variance: float
    parts: Extracted
    notices: tuple[Notice, ...]


class Airline(Engine[AirlineSpec]):
    """Airline estimates the regressors, the gaps and the outliers itself, and forecasts."""

    def decompose(self, prepared: Prepared, *, diagnose: bool) -> Components:
        options = self.options
        fitted = fit_regression(prepared, options, "airline", _model(options, prepared.span.unit), options.theta)
        steps = list(_steps(fitted, options))
        seasonal = np.sum([step.parts.seasonal for step in steps], axis=0)
        own = OwnComponents(fitted.regression, fitted.fit.coefficients, steps[-1].parts.trend, seasonal)
        components = own.components()
        parts = {step.period: step.parts.seasonal for step in steps}
        estimates = {"airline.theta": (fitted.fit.theta, options.theta)}
        if _has_own_steps(fitted.fit.sample.model, options):
            estimates["airline.steptheta"] = np.concatenate([step.theta for step in steps]), options.steptheta
        described = [
            {"period": step.period, "theta": step.theta.tolist(), "irregular_variance": step.irregular_variance}
            for step in steps
        ]
        return replace(
            components,
            seasonal_parts=own.seasonal_parts(parts, components.seasonal),
            filled=fitted.filled(),
            forecast=fitted.forecast() if diagnose else None,
            held=components.held._replace(
                choices={name: held_theta(*pair) for name, pair in estimates.items()},
                parameters={name: held_theta(*pair, fixed=True) for name, pair in estimates.items()},
            ),
            output=Output(components.columns, diagnostics=fitted.describe() | {"steps": described}),
            notices=(*components.notices, *fitted.notices, *(notice for step in steps for notice in step.notices)),
        )


ENGINE = Airline


def _model(options: AirlineSpec, unit: TimeUnit) -> FractionalAirline:
    """Return the model that the options give for such data, or raise an error if their coefficients don't fit it."""
    periods = tuple(map(float, options.periods or unit.seasonal_periods))
    for name, given, count in (
        ("theta", options.theta, len(periods) + 1),
        ("steptheta", options.steptheta, 2 * len(periods)),
    ):
        if given and len(given) != count:
            cause = f"There are {len(given)} values for {count} coefficients"
            raise SpecError(cause, "Give one for each; an empty entry leaves it free", option=f"airline.{name}")
    return FractionalAirline(periods, options.differences or len(periods) + 1)


def _has_own_steps(model: FractionalAirline, options: AirlineSpec) -> bool:
    """Tell whether the decomposition needs other models than that of the regression."""
    return bool(options.steptheta) or model != FractionalAirline(model.periods[:1], 2)


def _steps(fitted: FractionalRegression, options: AirlineSpec) -> Iterator[_Step]:
    """Yield the decomposition of each period, of the series less the regression effects and the earlier seasonals."""
    prepared, sample = fitted.regression.prepared, fitted.fit.sample
    values = np.where(sample.observed, fitted.fit.linearized, np.nan)
    for index, period in enumerate(sample.model.periods):
        current = Estimate(fitted.fit)
        if _has_own_steps(sample.model, options):
            given = options.steptheta[2 * index : 2 * index + 2]
            estimator = Estimator(FractionalAirline((period,), 2), values, prepared, given)
            current = estimator(np.empty((len(values), 0)), None if given else _start(fitted.fit, index))
        step = _step(current, period, prepared.span.year_length, options.label)
        values = values - step.parts.seasonal[: len(values)]
        yield step


def _start(fit: FractionalFit, index: int) -> Floats | None:
    """Return the estimates for the longest period's own model to start from, if they mean the same in both models.

    A shorter period's model lacks the other seasonals, and its likelihood may have several maxima.
    """
    model = fit.sample.model
    return fit.theta[[0, -1]] if index + 1 == len(model.periods) == model.differences - 1 else None


def _step(current: Estimate, period: float, leads: int, label: str) -> _Step:
    fit, notices = current.fit, [] if current.converged else [not_converged(label)]
    spectra = canonical(period, fit.theta)
    if spectra.irregular < 0 and fit.theta[1] < 0:
        fit = FractionalFit(fit.sample, np.array([fit.theta[0], 0.0]), fit.columns[:, :0], fit.effects)
        spectra = canonical(period, fit.theta)
        message = (
            f"The model of the period {period:g} has no decomposition at θ = {current.fit.theta[1]:.2f}, so 0 was used."
            " Its seasonal changes very fast: check the data and airline.periods."
        )
        notices.append(Notice("airline_model_changed", message))
    return _Step(period, current.fit.theta, max(spectra.irregular, 0.0), extract(fit, spectra, leads), tuple(notices))
