"""This module takes the seasonal out of any engine's decomposition, for a series that has no seasonality."""

from dataclasses import dataclass, replace

import numpy as np

from seasadj.diagnostics.seasonality import qs_test
from seasadj.diagnostics.tested import ROUNDING
from seasadj.engines.components import Components, Output, Passthrough
from seasadj.engines.details import Details
from seasadj.numerics.distributions import f_sf
from seasadj.regarima.prepared import Prepared
from seasadj.regarima.regressor import Effect
from seasadj.spec.blocks.passthrough import PassthroughSpec
from seasadj.timeseries import Floats, Series

_FEWEST_YEARS = 5  # in less, the tests would miss a plain seasonal too often
_LAGS = 3  # of the changes in the F test, which stand for their autocorrelation
_NOT_SEASONAL = tuple(set(Effect) - {Effect.CONSTANT, Effect.SEASONAL, Effect.USER_SEASONAL, Effect.SO})


def pass_through(prepared: Prepared, components: Components, options: PassthroughSpec) -> Components:
    """Return the components with the decision on record, and without a seasonal if the series is to pass through."""
    decision = _decide(prepared, components, options)
    choices = {**components.held.choices, "passthrough.when": "always" if decision.passed else "never"}
    components = replace(components, passthrough=decision, held=components.held._replace(choices=choices))
    return _without_seasonal(prepared, components) if decision.passed else components


def _decide(prepared: Prepared, components: Components, options: PassthroughSpec) -> Passthrough:
    span = prepared.span
    if options.when != "nonseasonal" or len(span) < _FEWEST_YEARS * span.year_length:
        return Passthrough(options.when == "always")
    values = prepared.extended.cut(span).values - prepared.effect(*_NOT_SEASONAL, over=span)
    if (gaps := np.isnan(values)).any() and components.filled is not None:  # the engine stepped over them
        filled = prepared.transform.apply(prepared.priors.remove(components.filled + prepared.constant, span))
        values = np.where(gaps, filled, values)
    noise = ROUNDING * float(np.abs(values).max())
    qs_p_value = qs_test(values, span.seasonal_period, 1, noise).p_value
    p_values = 1.0 if qs_p_value is None else qs_p_value, stable_seasonality(values, span.seasonal_period, noise)
    return Passthrough(min(p_values) >= options.level, *p_values)


def stable_seasonality(values: Floats, seasons: int, noise: float) -> float:
    """Return the p value of the F test that the changes have the same mean in each season, given their own lags."""
    changes, lags = np.diff(values), min(_LAGS, seasons - 2)
    rows = np.arange(lags, len(changes))
    lagged = changes[rows[:, None] - np.arange(1, lags + 1)] / (np.abs(changes).max() or 1.0)

    def squares(means: int) -> float:
        design = np.hstack([lagged, np.equal.outer(rows % means, np.arange(means))])
        residuals = changes[rows] - design @ np.linalg.lstsq(design, changes[rows], rcond=None)[0]
        return float(residuals @ residuals)

    if changes.std() <= noise:
        return 1.0
    without, with_seasons, freedom = squares(1), squares(seasons), len(rows) - lags - seasons
    if with_seasons <= len(rows) * noise**2:  # a pattern without noise
        return 0.0
    return f_sf(max(0.0, without / with_seasons - 1) * freedom / (seasons - 1), seasons - 1, freedom)


@dataclass(frozen=True)
class _PassedDetails(Details):
    """The tests take the engine's irregular: with the noise that it called seasonal, any irregular would fail them."""

    irregular: Series

    def own_irregular(self) -> Series:
        return self.irregular


def _without_seasonal(prepared: Prepared, components: Components) -> Components:
    """Move the seasonal to the irregular. The engine's own tables describe the adjustment not made, so they go."""
    mode, span, priors = components.mode, components.span, prepared.priors
    if components.projected_final is None:  # this way gives the data back to the last digit
        values = mode.remove(prepared.filled.values, components.calendar, priors.over(priors.permanent, span))
    else:
        values = mode.restore(components.adjusted + prepared.constant, components.seasonal)
    return replace(
        components,
        adjusted=values - prepared.constant,
        seasonal=np.full(len(span), mode.neutral),
        irregular=mode.restore(components.irregular, components.seasonal),
        projected_seasonal=np.full(len(components.projected_seasonal), mode.neutral),
        details=_PassedDetails(Series(span.start, components.irregular)),
        output=Output(diagnostics=components.diagnostics),
    )
