"""This package is STL, which smooths each season's values and the trend in turn; with several periods, it is MSTL."""

from dataclasses import replace

import numpy as np

from seasadj.engines import Engine
from seasadj.engines.components import Components, Output
from seasadj.engines.details import Details, StudyLengths
from seasadj.engines.own_regression import OwnRegression, own_regression
from seasadj.engines.stl.decomposition import Windows, mstl
from seasadj.errors import DataError, Notice, SpecError
from seasadj.regarima.prepared import Prepared
from seasadj.spec.blocks.stl import StlSpec
from seasadj.timeseries import Floats, Span

_FEWEST_CYCLES = 2


class Stl(Engine[StlSpec]):
    """Stl decomposes the span less its regression effects, and projects each seasonal by repeating its last cycle."""

    def decompose(self, prepared: Prepared, *, diagnose: bool) -> Components:
        span, regression = prepared.span, own_regression(prepared, self.options, "stl")
        count, coefficients = len(span), _coefficients(regression)
        effects = regression.columns()[:count] @ coefficients
        values = regression.values - effects
        windows, notices = _windows(self.options, span)
        for own in windows:
            _check_seasons(values, own.period, span)
        trend, seasonals, weights = mstl(values, windows, self.options)
        parts = {
            own.period: np.append(seasonal, np.resize(seasonal[-own.period :], span.year_length))
            for own, seasonal in zip(windows, seasonals, strict=True)
        }
        components = regression.components(coefficients, trend, np.sum(list(parts.values()), axis=0), None)
        mode = components.mode
        shorter = {period: mode.from_effect(part[:count]) for period, part in list(parts.items())[:-1]}
        diagnostics = {name: [getattr(own, name) for own in windows] for name in Windows._fields[1:]}
        return replace(
            components,
            seasonal_parts={**shorter, windows[-1].period: mode.remove(components.seasonal, *shorter.values())},
            filled=_filled(regression, trend + sum(seasonals) + effects),
            details=_StlDetails(),
            output=Output(
                columns={} if weights is None else {"weight": np.where(np.isnan(values), np.nan, weights)},
                diagnostics={"periods": list(parts), **diagnostics, "robust": self.options.robust},
            ),
            notices=(*components.notices, *notices),
        )


ENGINE = Stl


class _StlDetails(Details):
    def study_lengths(self) -> StudyLengths:
        return StudyLengths(span_years=None)


def _coefficients(regression: OwnRegression) -> Floats:
    """Return RegARIMA's estimates of the free coefficients."""
    if (fit := regression.prepared.fit) is None:
        if regression.free:
            raise SpecError("STL has no model to estimate the regressors with", "Remove them", option="regression")
        return np.empty(0)
    estimates = {regressor.name: value for regressor, value in zip(fit.regressors, fit.coefficients, strict=True)}
    return np.array([estimates[regressor.name] for regressor in regression.free])


def _windows(options: StlSpec, span: Span) -> tuple[list[Windows], tuple[Notice, ...]]:
    """Return each period with its windows. By default, days too few for the year's pattern lose the week's alone."""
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
    if len(fitting) == len(windows):
        return windows, ()
    cause = f"STL needs {_FEWEST_CYCLES} cycles of {periods[-1]} periods, and the span has {len(span)} periods"
    if options.periods or not fitting:
        raise DataError(cause, "Use a longer span, or shorter stl.periods", option="stl")
    message = f"{cause}, so the year's pattern is still in the adjusted series. Add earlier data, or set stl.periods."
    return fitting, (Notice("period_dropped", message),)


def _check_seasons(values: Floats, period: int, span: Span) -> None:
    """Refuse a season that has no value in any cycle."""
    counts = np.bincount(np.flatnonzero(~np.isnan(values)) % period, minlength=period)
    if not counts.all():
        cause = f"There is no value for {span.start + int(counts.argmin())}, nor any a multiple of {period} periods later"
        raise DataError(cause, "Fill the gaps, as with `missing: {method: neighbours}`", option="stl")


def _filled(regression: OwnRegression, fitted: Floats) -> Floats:
    """Return the data with the trend, the seasonal and the estimated effects in each gap."""
    prepared = regression.prepared
    expected = prepared.transform.invert(fitted + regression.fixed_effect()[: len(fitted)])
    values = np.where(np.isnan(regression.values), prepared.priors.restore(expected, prepared.span), prepared.filled.values)
    return values - prepared.constant
