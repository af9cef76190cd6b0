"""X-11: moving averages in three passes, of which the first two find the extreme values."""

from typing import TYPE_CHECKING, Any

import numpy as np

from seasadj.engines.components import Components
from seasadj.engines.effects import PREADJUSTED, Effects
from seasadj.engines.x11.decomposition import Decomposition
from seasadj.engines.x11.passes import run_passes
from seasadj.engines.x11.quality import quality
from seasadj.engines.x11.settings import resolve
from seasadj.engines.x11.tables import x11_tables
from seasadj.errors import DataError, Notice, SpecError
from seasadj.lazy import merged
from seasadj.regarima.prepared import Prepared
from seasadj.regarima.regressor import Effect
from seasadj.series import Span
from seasadj.spec import Spec

if TYPE_CHECKING:
    from seasadj.engines.x11.irregular_regression import IrregularRegression

# X-11 has no transitory component to put such an effect back into.
_PREADJUSTED = tuple(kind for kind in PREADJUSTED if kind is not Effect.TRANSITORY)


def decompose(prepared: Prepared, spec: Spec, *, diagnose: bool = True) -> Components:
    span = prepared.span
    settings = resolve(spec, prepared.transform, span, prepared.extended.span)
    effects = Effects(prepared, settings.multiplicative, "x11", _PREADJUSTED)
    if settings.mode == "pseudoadd" and (effects.present or prepared.priors.total is not None):
        # Its seasonal is a multiple of the trend, so a factor can't be taken out first and put back after.
        cause = "The pseudo-additive mode takes no regression effects, outliers or prior factors"
        raise SpecError(cause, "Use x11.mode mult or add, or name the effects in regression.noapply", option="x11.mode")
    regression = _irregular_regression(prepared, spec, settings.mode)
    passes = run_passes(settings, effects, regression)
    parts = Decomposition(spec, settings, effects, passes, regression)
    observed, year = parts.observed, Span(span.end + 1, span.end + span.frequency)
    adjusted, trend = parts.adjusted[observed], parts.full_trend[observed]
    if not np.isfinite(adjusted @ trend):
        cause = f"The {settings.mode} mode breaks down on these data: it divides by zero"
        raise DataError(cause, "Use x11.mode add", option="x11.mode")
    tables = x11_tables(parts)
    return Components(
        span=span,
        multiplicative=settings.multiplicative,
        adjusted=adjusted - prepared.constant if prepared.constant else adjusted,
        trend=trend - prepared.constant if prepared.constant else trend,
        seasonal=parts.seasonal[observed],
        calendar=effects.or_neutral(parts.whole_calendar, span),
        irregular=parts.full_irregular[observed],
        projected_seasonal=parts.projected_seasonal(),
        projected_calendar=effects.or_neutral(parts.whole_calendar, year),
        projected_final=effects.over(parts.final, year),
        tables=merged(tables, regression.tables) if regression else tables,
        diagnostics=_diagnostics(parts, regression) if diagnose else {},
        chosen_options=_choices(parts) if diagnose else {},
        notices=_notices(parts),
    )


def _irregular_regression(prepared: Prepared, spec: Spec, mode: str) -> "IrregularRegression | None":
    """Unless it has been run already, before the model."""
    if spec.x11regression is None or prepared.priors.calendar is not None:
        return None
    from seasadj.engines.x11.irregular_regression import IrregularRegression

    return IrregularRegression(spec, prepared.inputs, prepared.span, prepared.frame, mode)


def _filters_used(parts: Decomposition) -> list[str]:
    """For the final factors, by month."""
    settings, count = parts.settings, len(parts.span)
    automatic = {"msr": parts.passes.chosen_filter or "s3x5", "x11default": "s3x5"}
    used = []
    for month, name in enumerate(settings.filters):
        years = len(range((month - parts.span.start.ordinal) % settings.period, count, settings.period))
        average = settings.second_averages[month] if name != "msr" else None
        short = count < 5 * settings.period and not settings.sfshort
        too_few = average is not None and (years < average.fewest or years <= average.reach)
        used.append("stable" if short or too_few else automatic.get(name, name))
    return used


def _diagnostics(parts: Decomposition, regression: "IrregularRegression | None") -> dict[str, Any]:
    found = {
        "mode": parts.settings.mode,
        "seasonal_filters": _filters_used(parts) if parts.settings.seasonal else None,
        "trend_filter": parts.passes.trend_terms,
        "ic_ratio": parts.passes.ic_ratio,
        "moving_seasonality_ratio": parts.passes.seasonality_ratio,
        **quality(parts),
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
