"""This package is STL, which smooths each season's values and the trend in turn; with several periods, it is MSTL."""

from dataclasses import replace

import numpy as np

from seasadj.engines import Engine
from seasadj.engines.components import Components, Output
from seasadj.engines.details import Details, StudyLengths
from seasadj.engines.own_components import OwnComponents
from seasadj.engines.stl.decomposition import Windows, mstl
from seasadj.engines.stl.regression import estimate_regression
from seasadj.errors import DataError, Notice, SpecError
from seasadj.regarima.prepared import Prepared
from seasadj.spec.blocks.stl import StlSpec
from seasadj.timeseries import Floats, Span

_FEWEST_CYCLES = 2
_MOST_EMPTY = 0.05
_MOST_WORK = 10**10  # weights in all the smoothers' windows, which take about half a minute


class Stl(Engine[StlSpec]):
    """Stl decomposes the span less its regression effects, and projects each seasonal by repeating its last cycle."""

    def decompose(self, prepared: Prepared, *, diagnose: bool) -> Components:
        span, options = prepared.span, self.options
        windows, notices = _windows(options, span)
        estimates = estimate_regression(prepared, options, [own.period for own in windows], forecast=diagnose)
        regression, count = estimates.regression, len(span)
        effects = regression.columns()[:count] @ estimates.coefficients
        values = regression.values - effects
        for own in windows:
            _check_seasons(values, own.period, span)
        trend, seasonals, weights = mstl(values, windows, options)
        parts = [_projected(seasonal, own.period, span) for own, seasonal in zip(windows, seasonals, strict=True)]
        restored = OwnComponents(regression, estimates.coefficients, trend, np.sum(parts, axis=0))
        components = restored.components()
        columns = {} if weights is None else {"weight": np.where(np.isnan(values), np.nan, weights)}
        periods, *lengths = map(list, zip(*windows, strict=True))
        described = {"periods": periods, **dict(zip(Windows._fields[1:], lengths, strict=True))}
        return replace(
            components,
            seasonal_parts=restored.seasonal_parts(dict(zip(periods, parts, strict=True)), components.seasonal),
            filled=regression.filled(trend + sum(seasonals) + effects),
            forecast=estimates.forecast,
            held=estimates.held._replace(coefficients=components.held.coefficients),
            details=_StlDetails(),
            output=Output({**components.columns, **columns}, diagnostics=described | estimates.described),
            notices=(*components.notices, *estimates.notices, *notices),
        )


ENGINE = Stl


class _StlDetails(Details):
    def study_lengths(self) -> StudyLengths:
        return StudyLengths(span_years=None)


def _projected(seasonal: Floats, period: int, span: Span) -> Floats:
    return np.append(seasonal, np.resize(seasonal[-period:], span.year_length))


def _windows(options: StlSpec, span: Span) -> tuple[list[Windows], tuple[Notice, ...]]:
    """Return each period with its windows. By default, days that are too few for a year's have the week's alone."""
    periods = options.periods or tuple(map(round, span.unit.seasonal_periods))
    lengths = options.seasonal or ((7,) if len(periods) == 1 else range(11, 11 + 4 * len(periods), 4))
    if len(lengths) not in (1, len(periods)):
        cause = f"There are {len(lengths)} windows for the periods {', '.join(map(str, periods))}"
        raise SpecError(cause, "Give one for all, or one for each", option="stl.seasonal")
    windows = [Windows.of(period, lengths[k % len(lengths)], options) for k, period in enumerate(periods)]
    for name in ("trend", "lowpass"):
        if (window := getattr(options, name)) and window <= periods[-1]:
            cause = f"A window of {window} would take up the pattern of {periods[-1]} periods"
            raise SpecError(cause, "Make it longer than the period", option=f"stl.{name}")
    fitting = [own for own in windows if _FEWEST_CYCLES * own.period <= len(span)]
    _check_work(options, fitting, len(span))
    if len(fitting) == len(windows):
        return windows, ()
    cause = f"STL needs {_FEWEST_CYCLES} cycles of {periods[len(fitting)]} periods, and the span has {len(span)}"
    if options.periods or not fitting:
        raise DataError(cause, "Use a longer span, or shorter stl.periods", option="stl")
    message = f"{cause}, so the year's pattern is still in the adjusted series. Add earlier data, or set stl.periods."
    return fitting, (Notice("period_dropped", message),)


def _check_work(options: StlSpec, windows: list[Windows], count: int) -> None:
    passes = options.inner_passes * options.outer_passes * (options.iterate if len(windows) > 1 else 1)
    widths = (
        min(own.trend, count) + min(own.lowpass, count) + min(own.seasonal, count // own.period) for own in windows
    )
    if (work := passes * count * sum(widths)) > _MOST_WORK:
        cause = f"The passes, times the values, times the windows make {work:,}, and the limit is {_MOST_WORK:,}"
        raise SpecError(cause, "Use shorter windows, fewer passes or a shorter span", option="stl")


def _check_seasons(values: Floats, period: int, span: Span) -> None:
    """Refuse a cycle of which more than a few seasons have no value at all."""
    counts = np.bincount(np.flatnonzero(~np.isnan(values)) % period, minlength=period)
    if np.mean(counts == 0) > _MOST_EMPTY:
        cause = (
            f"There is no value for {span.start + int(counts.argmin())}, nor any a multiple of {period} periods later"
        )
        raise DataError(cause, "Fill the gaps, as with `missing: {method: neighbours}`", option="stl")
