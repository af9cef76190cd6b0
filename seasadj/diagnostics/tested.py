"""This module prepares the series that are tested for seasonality, in the forms that Census tests them in."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from seasadj.engines.components import Components
from seasadj.errors import SpecError
from seasadj.regarima.fit import Fit
from seasadj.regarima.prepared import Prepared
from seasadj.regarima.regressor import OUTLIERS, Effect
from seasadj.spec.blocks.spectrum import SpectrumSpec
from seasadj.timeseries import Floats, Mode, Period, Span

# Variation below this share of the level is rounding error, in which any test would find patterns.
ROUNDING = 1e-11
_DEFAULT_LENGTH = 96  # of the spectra and the recent tests
_REMOVED_FOR_ENGINES = tuple(set(Effect) - {Effect.CONSTANT, Effect.SEASONAL})
_LEFT_IN_ADJUSTED = (Effect.AO, Effect.TC, Effect.LS, Effect.USER, Effect.TRANSITORY)


@dataclass(frozen=True, eq=False)
class SeriesToTest:
    """A SeriesToTest holds the series that the QS tests and the spectra read. A robust one has no extreme values."""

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
    fit: Fit | None  # for its residuals

    @property
    def start(self) -> Period:
        """Return the first date of the spectra and of the recent tests."""
        return self.span.start + self.skipped

    @property
    def qs_differences(self) -> int:
        """Return how often the QS test differences a series: as often as the model does, but once or twice."""
        return min(max(self.differences, 1), 2)

    @property
    def irregular_noise(self) -> float:
        """Return the size of the rounding error in an irregular."""
        return ROUNDING if self.multiplicative else self.noise

    def logged(self, values: Floats) -> tuple[Floats, float]:
        """Return the logs, if the mode is multiplicative and the values allow, and the size of the rounding error."""
        if self.multiplicative and np.minimum.reduce(values) > 0:
            return np.log(values), ROUNDING
        return values, self.noise


def series_to_test(prepared: Prepared, engines: Mapping[str, Components], options: SpectrumSpec) -> SeriesToTest:
    """Return the series to test. Frozen factors have no model to take outliers out with, so they keep their run's."""
    primary = next(iter(engines.values()), None)
    tested = computed_series(prepared, primary, options)
    run = primary.details.frozen_run() if primary and len(engines) == 1 else None
    if run is None or (stored := run.tested).keys() != {*tested.levels, *tested.irregulars}:
        return tested
    span = Span(tested.span.start, min(tested.span.end, stored["adjusted"].end))
    if not len(span) or any(np.isnan(series.over(span)).any() for series in stored.values()):
        return tested
    levels = {name: stored[name].over(span) for name in tested.levels}
    return replace(
        tested,
        span=span,
        skipped=_skipped(options, span),
        differences=run.differences,
        levels=levels,
        irregulars={name: stored[name].over(span) for name in tested.irregulars},
        plotted_original=levels["original" if options.series == "original" else "preadjusted"],
    )


def computed_series(prepared: Prepared, primary: Components | None, options: SpectrumSpec) -> SeriesToTest:
    """Return the series to test as this model and these components give them, over the whole span."""
    span, fit, irregulars = prepared.span, prepared.fit, {}
    levels = {"original": prepared.filled.values, "preadjusted": _preadjusted(prepared, primary)}
    if primary is not None:
        if prepared.filled.has_gaps:  # the engine stepped over them
            expected = primary.mode.restore(primary.trend + prepared.constant, primary.seasonal)
            levels = {name: np.where(np.isnan(values), expected, values) for name, values in levels.items()}
        levels["adjusted"] = adjusted_without_gaps(primary) + prepared.constant
        levels["robust_adjusted"], robust_irregular = _without_extremes(prepared, primary, levels["adjusted"])
        irregular = series.cut(span).values if (series := primary.details.own_irregular()) else primary.irregular
        for name, values in (("irregular", irregular), ("robust_irregular", robust_irregular)):
            irregulars[name] = centred = values - primary.mode.neutral
            centred[np.isnan(centred)] = 0.0
    noise = ROUNDING * float(np.maximum.reduce(np.abs(levels["original"])))
    return SeriesToTest(
        span=span,
        skipped=_skipped(options, span),
        multiplicative=primary.multiplicative if primary else prepared.transform.is_log,
        differences=sum(factor.differences for factor in fit.order.factors) if fit else 0,
        noise=noise,
        residual_noise=noise if prepared.transform.function == "none" else ROUNDING,
        levels=levels,
        irregulars=irregulars,
        plotted_original=_plotted_original(prepared, primary, options, levels),
        fit=fit,
    )


def adjusted_without_gaps(components: Components) -> Floats:
    """Return the adjusted series, with the trend in each gap that the engine stepped over."""
    gaps = np.isnan(components.adjusted)
    return np.where(gaps, components.trend, components.adjusted) if gaps.any() else components.adjusted


def _skipped(options: SpectrumSpec, span: Span) -> int:
    """Count the observations before spectrum.start."""
    if options.start is None:
        return max(0, len(span) - _DEFAULT_LENGTH)
    start = options.start.resolve(span.frequency, "spectrum.start")
    if start >= span.end:
        raise SpecError(
            f"The spectra would start at {start}, and the span is {span}",
            "Give an earlier date, or none for the last 96 observations",
            option="spectrum.start",
        )
    return max(0, start - span.start)


def _without(values: Floats, prepared: Prepared, kinds: tuple[Effect, ...]) -> Floats:
    """Remove these regression effects from values over the span."""
    present = [kind for kind in prepared.effects if kind in kinds]
    if not present or prepared.transform.function not in ("log", "none"):
        return values
    mode = Mode(prepared.transform.is_log)
    return mode.remove(values, mode.from_effect(prepared.effect(*present, over=prepared.span)))


def _preadjusted(prepared: Prepared, primary: Components | None) -> Floats:
    """Return what the primary engine decomposes: the data less the priors, calendar effects and outliers."""
    if primary and (series := primary.details.preadjusted()):
        return series.cut(prepared.span).values
    return _without(prepared.priors.remove(prepared.filled.values, prepared.span), prepared, _REMOVED_FOR_ENGINES)


def _without_extremes(prepared: Prepared, primary: Components, adjusted: Floats) -> tuple[Floats, Floats]:
    """Return the adjusted series and the irregular, less the outliers and the engine's extreme values."""
    span, priors = primary.span, prepared.priors
    if modified := primary.details.modified():
        shifts = () if Effect.LS in primary.final else (Effect.LS,)
        values = modified.adjusted.cut(span).values + prepared.constant
        return _without(values, prepared, shifts), modified.irregular.cut(span).values
    adjusted = priors.mode.remove(adjusted, priors.over(priors.temporary, span))
    own = primary.details.own_irregular() if primary.passthrough and primary.passthrough.passed else None
    irregular = _without(own.values if own else primary.irregular, prepared, (Effect.AO, Effect.TC))
    return _without(adjusted, prepared, _LEFT_IN_ADJUSTED), irregular


def _plotted_original(
    prepared: Prepared, primary: Components | None, options: SpectrumSpec, levels: dict[str, Floats]
) -> Floats:
    match options.series:
        case "original":
            return levels["original"]
        case "outlieradjoriginal":
            return _without(levels["original"], prepared, OUTLIERS)
        case "modoriginal" if primary is not None and (modified := primary.details.downweighted()):
            return modified.cut(primary.span).values
    return levels["preadjusted"]
