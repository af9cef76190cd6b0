"""X-11: moving averages in three passes, of which the first two find the extreme values."""

from typing import TYPE_CHECKING, Any, cast

import numpy as np

from seasadj.engines import Engine
from seasadj.engines.components import Components, Output
from seasadj.engines.effects import PREADJUSTED, Effects
from seasadj.engines.x11.census_tables import x11_tables
from seasadj.engines.x11.decomposition import Decomposition
from seasadj.engines.x11.details import X11Details
from seasadj.engines.x11.passes import run_passes
from seasadj.engines.x11.settings import resolve, x11_mode
from seasadj.errors import DataError, Notice, SpecError
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.prepared import Prepared
from seasadj.regarima.regressor import Effect
from seasadj.spec.blocks.x11 import X11Spec
from seasadj.spec.blocks.x11regression import X11RegressionSpec
from seasadj.spec.held import HeldOptions
from seasadj.support.lazy import merged
from seasadj.timeseries import Mode

if TYPE_CHECKING:
    from seasadj.engines.x11.irregular_regression import IrregularRegression

# X-11 has no transitory component to put such an effect back into.
_PREADJUSTED = tuple(kind for kind in PREADJUSTED if kind is not Effect.TRANSITORY)


class X11(Engine[X11Spec]):
    """X-11, on the series that RegARIMA has extended and freed of its regression effects."""

    @property
    def regression(self) -> X11RegressionSpec | None:
        return cast(X11RegressionSpec | None, self.companions[0])

    def before_model(self, setup: ModelSetup) -> ModelSetup:
        if self.regression is None:
            return setup
        from seasadj.engines.x11.prior_calendar import with_prior_calendar

        return with_prior_calendar(setup, self.options, self.regression)

    def _irregular_regression(self, prepared: Prepared, mode: str) -> "IrregularRegression | None":
        """Return the regression that runs inside the passes, unless it has run before the model."""
        if self.regression is None or prepared.prior_calendar is not None:
            return None
        from seasadj.engines.x11.irregular_regression import IrregularRegression

        return IrregularRegression(self.regression, prepared.spec, prepared.inputs, prepared.span, prepared.frame, mode)

    def decompose(self, prepared: Prepared, *, diagnose: bool) -> Components:
        span = prepared.span
        settings = resolve(
            self.options, x11_mode(self.options, prepared.spec, prepared.transform), span, prepared.extended.span
        )
        effects = Effects(prepared, Mode(settings.multiplicative), "x11", _PREADJUSTED)
        if settings.mode == "pseudoadd" and (effects.present or prepared.priors.total is not None):
            # Its seasonal is a multiple of the trend, so a factor can't be taken out first and put back after.
            cause = "The pseudo-additive mode takes no regression effects, outliers or prior factors"
            raise SpecError(
                cause, "Use x11.mode mult or add, or name the effects in regression.noapply", option="x11.mode"
            )
        regression = self._irregular_regression(prepared, settings.mode)
        passes = run_passes(settings, effects, regression)
        parts = Decomposition(self.options, settings, effects, passes, regression)
        observed, year = parts.observed, span.next_year
        adjusted, trend = parts.adjusted[observed], parts.full_trend[observed]
        if not np.isfinite(adjusted @ trend):
            cause = f"The {settings.mode} mode breaks down on these data: it divides by zero"
            raise DataError(cause, "Use x11.mode add", option="x11.mode")
        tables = x11_tables(parts)
        details = X11Details(parts, tables, regressed=self.regression is not None)
        return Components(
            span=span,
            mode=effects.mode,
            adjusted=adjusted - prepared.constant if prepared.constant else adjusted,
            trend=trend - prepared.constant if prepared.constant else trend,
            seasonal=parts.seasonal[observed],
            calendar=effects.or_neutral(parts.whole_calendar, span),
            irregular=parts.full_irregular[observed],
            projected_seasonal=parts.projected_seasonal(),
            projected_calendar=effects.or_neutral(parts.whole_calendar, year),
            projected_final=effects.over(parts.final, year),
            final=tuple(map(Effect, self.options.final)),
            held=HeldOptions(_choices(parts) if diagnose else {}),
            held_calendar=_held_calendar(prepared, regression) if diagnose else HeldOptions(),
            details=details,
            output=Output(
                tables=merged(tables, regression.tables) if regression else tables,
                diagnostics=_diagnostics(details, regression) if diagnose else {},
            ),
            notices=_notices(parts),
        )


ENGINE = X11


def _held_calendar(prepared: Prepared, regression: "IrregularRegression | None") -> HeldOptions:
    if prepared.prior_calendar is not None:
        return prepared.prior_calendar.held
    return regression.held(with_first_pass=True) if regression else HeldOptions()


def _diagnostics(details: X11Details, regression: "IrregularRegression | None") -> dict[str, Any]:
    parts = details.parts
    found = {
        "mode": parts.settings.mode,
        "seasonal_filters": details.seasonal_filters,
        "trend_filter": parts.passes.trend_terms,
        "ic_ratio": parts.passes.ic_ratio,
        "moving_seasonality_ratio": parts.passes.seasonality_ratio,
        **details.statistics,
    }
    return found | {"regression": regression.describe()} if regression else found


def _choices(parts: Decomposition) -> dict[str, str | list[str]]:
    """A filter that is named serves every pass, so the choices are kept in options of their own."""
    chosen: dict[str, str | list[str]] = {}
    if "msr" in parts.settings.filters:
        chosen["x11.finalseasonalma"] = parts.passes.chosen_filter or "s3x5"
    if not parts.settings.given_terms:
        chosen["x11.trendmas"] = [str(terms) for terms in parts.passes.trend_lengths]
    return chosen


def _notices(parts: Decomposition) -> tuple[Notice, ...]:
    if not parts.passes.negative_trend:
        return ()
    message = (
        "The trend fell to zero or below, and was replaced there by its neighbours."
        " Look for outliers, or use x11.mode add."
    )
    return (Notice("negative_trend", message),)
