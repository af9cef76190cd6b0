"""X-11 decomposes a series by moving averages in three passes, which passes_kernel.py lists table by table."""

import math
from typing import Any, cast

from seasadj.engines import Engine
from seasadj.engines.components import Components, Output
from seasadj.engines.effects import PREADJUSTED, Effects
from seasadj.engines.x11.census_tables import x11_tables
from seasadj.engines.x11.decomposition import Decomposition
from seasadj.engines.x11.details import X11Details
from seasadj.engines.x11.passes_kernel import Passes, run_passes
from seasadj.engines.x11.settings import Settings, resolve, x11_mode
from seasadj.errors import DataError, Notice, SpecError
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.prepared import Prepared
from seasadj.regarima.regressor import Effect
from seasadj.spec.blocks.x11 import X11Spec
from seasadj.spec.blocks.x11regression import X11RegressionSpec
from seasadj.spec.held import HeldOptions
from seasadj.support.lazy import merged
from seasadj.timeseries import Mode

# X-11 has no transitory component to put such an effect back into.
_PREADJUSTED = tuple(kind for kind in PREADJUSTED if kind is not Effect.TRANSITORY)
_NEGATIVE_TREND = Notice(
    "negative_trend",
    "The trend fell to zero or below, and was replaced there by its neighbours."
    " Look for outliers, or use x11.mode add.",
)


class X11(Engine[X11Spec]):
    """This engine runs X-11 on the series that RegARIMA has extended and freed of its regression effects."""

    @property
    def regression(self) -> X11RegressionSpec | None:
        """Return the x11regression block, if the spec has one."""
        return cast("X11RegressionSpec | None", self.companions[0])

    def before_model(self, setup: ModelSetup) -> ModelSetup:
        if self.regression is None:
            return setup
        from seasadj.engines.x11.prior_calendar import with_prior_calendar

        return with_prior_calendar(setup, self.options, self.regression)

    def decompose(self, prepared: Prepared, *, diagnose: bool) -> Components:
        span, extended = prepared.span, prepared.extended
        mode = x11_mode(self.options, prepared.spec, prepared.transform)
        settings = resolve(self.options, mode, span, extended.span)
        effects = Effects(prepared, Mode(settings.multiplicative), "x11", _PREADJUSTED)
        if mode == "pseudoadd" and (effects.present or prepared.priors.total is not None):
            # Its seasonal is a multiple of the trend, so a factor can't be taken out first and put back after.
            cause = "The pseudo-additive mode takes no regression effects, outliers or prior factors"
            cure = "Use x11.mode mult or add, or name the effects in regression.noapply"
            raise SpecError(cause, cure, option="x11.mode")
        regression = None
        if self.regression is not None:
            from seasadj.engines.x11.calendar_fit import CalendarFits
            from seasadj.engines.x11.irregular_regression import IrregularRegression
            from seasadj.engines.x11.prior_calendar import runs_inside_x11

            if runs_inside_x11(self.regression, prepared.spec, span):
                regression = IrregularRegression(self.regression, prepared, mode)
        preadjusted = extended.with_values(prepared.transform.invert(effects.linearized()))
        passes = run_passes(settings, preadjusted, span, regression)
        x11 = Decomposition(settings, effects, passes)
        observed, year = x11.observed, span.next_year
        adjusted, trend = x11.d11[observed], x11.d12[observed]
        if not math.isfinite(adjusted @ trend):
            cause = f"The {mode} mode breaks down on these data: it divides by zero"
            raise DataError(cause, "Use x11.mode add", option="x11.mode")
        details = X11Details(x11, regressed=self.regression is not None)
        tables, diagnostics = x11_tables(x11), _diagnostics(details) if diagnose else {}
        held_calendar = prepared.prior_calendar.held if prepared.prior_calendar and diagnose else HeldOptions()
        if regression is not None:
            fits = CalendarFits(passes.b.b15, passes.c.c15)
            tables = merged(tables, fits.tables(preadjusted, effects.mode))
            if diagnose:
                diagnostics["regression"] = fits.diagnostics()
                held_calendar = fits.held(regression.options, with_first_pass=True)
        return Components(
            span=span,
            mode=effects.mode,
            adjusted=adjusted - prepared.constant if prepared.constant else adjusted,
            trend=trend - prepared.constant if prepared.constant else trend,
            seasonal=x11.seasonal[observed],
            calendar=effects.or_neutral(x11.frame_calendar, span),
            irregular=x11.d13[observed],
            projected_seasonal=x11.projected_seasonal(),
            projected_calendar=effects.or_neutral(x11.frame_calendar, year),
            projected_final=effects.over(x11.frame_final, year),
            final=tuple(map(Effect, self.options.final)),
            held=HeldOptions(_choices(settings, passes) if diagnose else {}),
            held_calendar=held_calendar,
            details=details,
            output=Output(tables=tables, diagnostics=diagnostics),
            notices=(_NEGATIVE_TREND,) if any(used.was_negative for used in passes.trend_filters) else (),
        )


ENGINE = X11


def _diagnostics(details: X11Details) -> dict[str, Any]:
    """Return X-11's part of diagnostics.json."""
    d = details.x11.passes.d
    return {
        "mode": details.x11.settings.mode,
        "seasonal_filters": details.seasonal_filters,
        "trend_filter": d.d12_filter.terms,
        "ic_ratio": d.d12_filter.ic_ratio,
        "moving_seasonality_ratio": d.d10_filter.moving_seasonality_ratio,
        **(details.statistics.diagnostics() if details.statistics else {}),
    }


def _choices(settings: Settings, passes: Passes) -> dict[str, str | list[str]]:
    """Return the filters that were chosen. They have options of their own, as a named filter serves every pass."""
    chosen: dict[str, str | list[str]] = {}
    if "msr" in settings.filters:
        chosen["x11.finalseasonalma"] = passes.d.d10_filter.name
    if not settings.options.trendma:
        chosen["x11.trendmas"] = [str(used.terms) for used in passes.trend_filters]
    return chosen
