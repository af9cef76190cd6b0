"""SEATS splits the RegARIMA model into a model for each component, and estimates these by their filters.

`choice.py` settles the model, `allocation.py` and `canonical.py` decompose it, `extraction.py` applies the filters,
and `decomposition.py` puts the regression effects back. `signals.py` and `standard_errors.py` give their errors.
"""

from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from seasadj.engines import Engine
from seasadj.engines.components import Components, Output
from seasadj.engines.details import Details, ExtendedFactors, StudyLengths
from seasadj.engines.effects import PREADJUSTED, Effects
from seasadj.engines.seats.census_tables import seats_tables
from seasadj.engines.seats.choice import ModelChoice, choose
from seasadj.engines.seats.decomposition import FinalComponents
from seasadj.engines.seats.model import SeatsModel, model_of
from seasadj.engines.seats.standard_errors import std_error_columns
from seasadj.errors import DataError, EstimationError, Notice, SpecError
from seasadj.numerics.correlation_kernel import ljung_box
from seasadj.regarima.fit import Fit
from seasadj.regarima.prepared import Prepared
from seasadj.regarima.regressor import Effect
from seasadj.spec.blocks.seats import SeatsSpec
from seasadj.timeseries import Mode, Series

# A sliding span has four years, and one more for each of these that the seasonal MA reaches (Census's `mdssln`).
_SEASONAL_MA_STEPS = (0.16, 0.325, 0.49, 0.535, 0.62, 0.64, 0.695, 0.71, 0.75, 0.76, 0.795, 0.805, 0.84, 0.85, 0.91)


class Seats(Engine[SeatsSpec]):
    """This engine takes the regression effects and the ARIMA model from RegARIMA."""

    def decompose(self, prepared: Prepared, *, diagnose: bool) -> Components:
        span, fit = prepared.span, _checked_fit(prepared)
        effects = Effects(prepared, Mode(prepared.transform.is_log), "seats", (*PREADJUSTED, Effect.SEASONAL))
        has_constant = any(r.effect is Effect.CONSTANT and not r.user for r in prepared.regressors)
        given = model_of(fit, has_constant if self.options.imean is None else self.options.imean)
        linearized = effects.linearized()[span.start - prepared.extended.start :]
        has_trading_day = Effect.TRADING_DAY in prepared.effects
        choice = choose(given, linearized[: len(span)], self.options, _ljung_box(fit), has_trading_day)
        final = FinalComponents(effects, choice, linearized)
        observed, year = final.observed, final.span.rows(span.next_year)
        if not np.isfinite(final.adjusted[observed] @ final.trend[observed]):
            cause = f"SEATS's filters for {choice.model} break down"
            raise EstimationError(cause, "Give another model", option="seats")
        tables = seats_tables(final)
        return Components(
            span=span,
            mode=effects.mode,
            adjusted=final.adjusted[observed] - prepared.constant,
            trend=final.trend[observed] - prepared.constant,
            seasonal=final.seasonal[observed],
            calendar=final.calendar[observed],
            irregular=final.irregular[observed],
            projected_seasonal=final.seasonal[year],
            projected_calendar=final.calendar[year],
            cycle=None if final.transitory is None else final.transitory[observed],
            details=SeatsDetails(final, tables, fit),
            output=Output(
                columns=std_error_columns(final) if diagnose else {},
                tables=tables,
                diagnostics=_diagnostics(given, choice) if diagnose else {},
            ),
            notices=_notices(given, choice, effects),
        )


ENGINE = Seats


@dataclass(frozen=True)
class SeatsDetails(Details):
    """These details give the studies SEATS's factors with their forecasts, and the length of a sliding span."""

    final: FinalComponents
    tables: Mapping[str, Series]
    fit: Fit

    def extended(self) -> ExtendedFactors:
        return ExtendedFactors(self.tables["s11"], self.tables["s10"], self.tables["s16"])

    def decomposed_model(self) -> str:
        return str(self.final.choice.model)

    def study_lengths(self) -> StudyLengths:
        seasonal_period = self.fit.sample.span.seasonal_period
        seasonal = [factor.coefficients[0] for factor in self.fit.ma_factors if factor.period == seasonal_period]
        return StudyLengths(span_years=4 + bisect_right(_SEASONAL_MA_STEPS, seasonal[0] if seasonal else 0.0))


def _checked_fit(prepared: Prepared) -> Fit:
    """Return RegARIMA's fit, or raise an error if SEATS can't work with this spec or so short a span."""
    span = prepared.span
    if prepared.fit is None or not (prepared.spec.arima or prepared.spec.automdl or prepared.spec.pickmdl):
        raise SpecError("SEATS decomposes a model, and the spec has none", "Add arima or automdl", option="seats")
    if prepared.transform.function not in ("log", "none"):
        cause = f"SEATS can't decompose under the transform {prepared.transform}"
        raise SpecError(cause, "Set transform.function to log, none or auto", option="seats")
    fewest = 36 if span.frequency == 12 else max(12, 4 * span.frequency)
    if len(span) < fewest:
        cause = f"SEATS needs {fewest} observations, and the span has {len(span)}"
        raise DataError(cause, "Use a longer span", option="seats")
    return prepared.fit


def _ljung_box(fit: Fit) -> float:
    """Return the Ljung–Box Q of RegARIMA's residuals, over two seasonal cycles of lags."""
    return ljung_box(fit.innovations, min(2 * fit.sample.span.seasonal_period, fit.observations - 1))[0]


def _diagnostics(given: SeatsModel, choice: ModelChoice) -> dict[str, Any]:
    components = {
        "trading_day" if name == "transitory" and choice.trading_day else name: component.describe()
        for name, component in choice.canonical.components.items()
    }
    return {
        "given_model": given.describe(),
        "model": choice.model.describe(),
        "changes": list(choice.reasons),
        "converged": choice.converged,
        "components": components | {"irregular": {"variance": choice.canonical.irregular_variance}},
    }


def _written(model: SeatsModel) -> str:
    """Return the model's orders and coefficients, for a message."""
    described = model.describe()
    terms = [f"{side} {' '.join(f'{c:.3f}' for c in described[side])}" for side in ("ar", "ma") if described[side]]
    return f"{model} [{'; '.join(terms)}]" if terms else str(model)


def _notices(given: SeatsModel, choice: ModelChoice, effects: Effects) -> tuple[Notice, ...]:
    notices = []
    if choice.reasons:
        message = (
            f"SEATS decomposed {_written(choice.model)} in place of {_written(given)}:"
            f" {'; '.join(dict.fromkeys(choice.reasons))}. Consider another model."
        )
        notices.append(Notice("seats_model_changed", message))
    if not choice.converged:
        message = f"SEATS's own estimation of {choice.model} stopped at its limit. Raise seats.maxit."
        notices.append(Notice("seats_not_converged", message))
    fixed = {Effect.SEASONAL, Effect.USER_SEASONAL}.intersection(effects.present)
    if "seasonal" not in choice.canonical.components and not fixed:
        message = f"{choice.model} has no seasonal component, so SEATS removes none."
        notices.append(Notice("seats_no_seasonal", f"{message} If there is one, give a seasonal model."))
    return tuple(notices)
