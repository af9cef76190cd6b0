"""The series that are tested for seasonality, in the forms that Census tests them in."""

from dataclasses import dataclass, replace

import numpy as np

from seasadj.engines.components import Components
from seasadj.errors import SpecError
from seasadj.regarima.prepared import Prepared
from seasadj.regarima.regressor import OUTLIERS, Effect
from seasadj.result import Result
from seasadj.spec import Spec
from seasadj.timeseries import Floats, Mode, Period, Series, Span

# Variation below this share of the level is rounding error, in which any test would find patterns.
_ROUNDING = 1e-11
_DEFAULT_LENGTH = 96
_REMOVED_FOR_ENGINES = tuple(set(Effect) - {Effect.CONSTANT, Effect.SEASONAL})
_LEFT_IN_ADJUSTED = (Effect.AO, Effect.TC, Effect.LS, Effect.USER, Effect.TRANSITORY)


@dataclass(frozen=True, eq=False)
class Subjects:
    span: Span
    skipped: int  # observations before spectrum.start
    multiplicative: bool
    differences: int  # d + D of the model; 0 without one
    noise: float  # rounding error on the scale of the data
    residual_noise: float
    # Over the span: original and preadjusted; with an engine, adjusted and robust_adjusted.
    levels: dict[str, Floats]
    irregulars: dict[str, Floats]  # around 0: irregular and robust_irregular
    plotted_original: Floats  # the one that spectrum.series names
    residuals: Series | None
    effective: int  # the last so many residuals belong to observations

    @property
    def start(self) -> Period:
        return self.span.start + self.skipped

    @property
    def irregular_noise(self) -> float:
        return _ROUNDING if self.multiplicative else self.noise

    def logged(self, values: Floats) -> tuple[Floats, float]:
        """Logs where the decomposition is multiplicative and the values allow, and their rounding error."""
        if self.multiplicative and np.minimum.reduce(values) > 0:
            return np.log(values), _ROUNDING
        return values, self.noise


def subjects_of(result: Result) -> Subjects:
    """The series to test. Frozen factors have no model to take outliers out with, so they keep their run's series."""
    subjects, run = subjects_over_span(result), result.primary.details.frozen_run() if result.primary else None
    if (
        run is None
        or len(result.engines) > 1
        or (stored := run.tested).keys() != {*subjects.levels, *subjects.irregulars}
    ):
        return subjects
    span = Span(subjects.span.start, min(subjects.span.end, stored["adjusted"].end))
    if not len(span) or any(np.isnan(series.over(span)).any() for series in stored.values()):
        return subjects
    levels = {name: stored[name].over(span) for name in subjects.levels}
    return replace(
        subjects,
        span=span,
        skipped=_skipped(result.spec, span),
        differences=run.differences,
        levels=levels,
        irregulars={name: stored[name].over(span) for name in subjects.irregulars},
        plotted_original=levels["original" if result.spec.spectrum.series == "original" else "preadjusted"],
    )


def subjects_over_span(result: Result) -> Subjects:
    """The series as the result's own model and components give them."""
    prepared, primary, fit = result.prepared, result.primary, result.prepared.fit
    span = prepared.span
    original = prepared.filled.values
    levels = {"original": original, "preadjusted": _preadjusted(result, span)}
    irregulars = {}
    if primary is not None:
        if np.isnan(original).any():
            levels = {name: _bridged(values, primary, prepared) for name, values in levels.items()}
        levels["adjusted"] = adjusted_without_gaps(primary) + prepared.constant
        levels["robust_adjusted"], robust_irregular = _without_extremes(result, primary, levels["adjusted"])
        neutral = primary.mode.neutral
        irregular = own.cut(span).values if (own := primary.details.own_irregular()) else primary.irregular
        irregulars = {"irregular": irregular, "robust_irregular": robust_irregular}
        irregulars = {name: _zero_gaps(values - neutral) for name, values in irregulars.items()}
    noise = _ROUNDING * float(np.maximum.reduce(np.abs(levels["original"])))
    return Subjects(
        span=span,
        skipped=_skipped(result.spec, span),
        multiplicative=primary.multiplicative if primary else prepared.transform.is_log,
        differences=sum(factor.differences for factor in fit.order.factors) if fit else 0,
        noise=noise,
        residual_noise=noise if prepared.transform.function == "none" else _ROUNDING,
        levels=levels,
        irregulars=irregulars,
        plotted_original=_plotted_original(result, levels),
        residuals=fit.residuals if fit else None,
        effective=fit.observations if fit else 0,
    )


def adjusted_without_gaps(components: Components) -> Floats:
    """An engine that skips a gap leaves no adjusted value there, so its trend stands in."""
    gaps = np.isnan(components.adjusted)
    return np.where(gaps, components.trend, components.adjusted) if gaps.any() else components.adjusted


def _bridged(values: Floats, components: Components, prepared: Prepared) -> Floats:
    trend = components.trend + prepared.constant
    expected = components.mode.restore(trend, components.seasonal)
    return np.where(np.isnan(values), expected, values)


def _zero_gaps(values: Floats) -> Floats:
    values[np.isnan(values)] = 0.0
    return values


def _skipped(spec: Spec, span: Span) -> int:
    if spec.spectrum.start is None:
        return max(0, len(span) - _DEFAULT_LENGTH)
    start = spec.spectrum.start.resolve(span.frequency, "spectrum.start")
    if start >= span.end:
        raise SpecError(
            f"The spectra would start at {start}, and the span is {span}",
            "Give an earlier date, or none for the last 96 observations",
            option="spectrum.start",
        )
    return max(0, start - span.start)


def _without(values: Floats, prepared: Prepared, kinds: tuple[Effect, ...]) -> Floats:
    """Values over the span, less these regression effects."""
    present = [kind for kind in prepared.effects if kind in kinds]
    if not present:
        return values
    effect = prepared.effect(*present, over=prepared.span)
    mode = Mode(prepared.transform.is_log)
    return mode.remove(values, mode.from_effect(effect)) if prepared.transform.function in ("log", "none") else values


def _preadjusted(result: Result, span: Span) -> Floats:
    """What the primary engine decomposes: the data less priors, calendar effects and outliers."""
    prepared, primary = result.prepared, result.primary
    if primary and (own := primary.details.preadjusted()):
        return own.cut(span).values
    return _without(prepared.priors.remove(prepared.filled.values, span), prepared, _REMOVED_FOR_ENGINES)


def _without_extremes(result: Result, primary: Components, adjusted: Floats) -> tuple[Floats, Floats]:
    """The adjusted series and the irregular, less outliers and the engine's extreme values."""
    prepared, span, priors = result.prepared, primary.span, result.prepared.priors
    if modified := primary.details.modified():
        shifts = () if Effect.LS in primary.final else (Effect.LS,)
        values = modified.adjusted.cut(span).values + prepared.constant
        return _without(values, prepared, shifts), modified.irregular.cut(span).values
    adjusted = priors.mode.remove(adjusted, priors.over(priors.temporary, span))
    return (
        _without(adjusted, prepared, _LEFT_IN_ADJUSTED),
        _without(primary.irregular, prepared, (Effect.AO, Effect.TC)),
    )


def _plotted_original(result: Result, levels: dict[str, Floats]) -> Floats:
    primary = result.primary
    match result.spec.spectrum.series:
        case "original":
            return levels["original"]
        case "outlieradjoriginal":
            return _without(levels["original"], result.prepared, OUTLIERS)
        case "modoriginal" if primary is not None and (modified := primary.details.downweighted()):
            return modified.cut(primary.span).values
    return levels["preadjusted"]
