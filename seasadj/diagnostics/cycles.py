"""This module tests weekly and daily series for a pattern of the week or of the year.

The periodogram of a series' changes is compared, at each harmonic of the cycle, with its mean at those around.
That needs no model, and no whole number of periods in the cycle. Fisher's method joins the harmonics' p-values.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from seasadj.adjustment.diagnosis import CycleTest, Diagnosis, EngineMeasures, Spectra
from seasadj.diagnostics.seasonality import smoothness_of
from seasadj.diagnostics.spectrum import in_decibels
from seasadj.diagnostics.tested import ROUNDING
from seasadj.diagnostics.volatility import robust_deviation
from seasadj.engines.components import Components
from seasadj.errors import SpecError
from seasadj.numerics.distributions import chi2_sf
from seasadj.regarima.prepared import Prepared
from seasadj.regarima.regressor import Effect
from seasadj.spec.blocks.spectrum import SpectrumSpec
from seasadj.timeseries import Floats, Span, TimeUnit

_YEARLY_HARMONICS = 24  # down to twice a month
_NEIGHBOURS = 24  # the frequencies that a harmonic is compared with
_CLIPPED = 4.0  # standard deviations: one wild change would raise the whole periodogram
_PADDING = 16  # so that every frequency is close to one of the transform's
_FEWEST_CYCLES = 2
_CALENDAR_AND_SEASONAL = (Effect.HOLIDAY, Effect.TRADING_DAY, Effect.USER_SEASONAL)


class Periodogram(NamedTuple):
    """A Periodogram holds the power of `length` values at even steps from 0 to half a cycle a period."""

    power: Floats
    length: int

    @staticmethod
    def of(values: Floats) -> "Periodogram":
        """Return the periodogram of values around zero."""
        size = 1 << (_PADDING * len(values) - 1).bit_length()
        return Periodogram(np.abs(np.fft.rfft(values, size)) ** 2 / len(values), len(values))

    def at(self, frequencies: Floats) -> Floats:
        """Return the power at these frequencies, in cycles a period."""
        power: Floats = self.power[np.rint(2 * frequencies * (len(self.power) - 1)).astype(np.intp)]
        return power


def diagnose_cycles(prepared: Prepared, engines: Mapping[str, Components], options: SpectrumSpec) -> Diagnosis:
    """Test the original, the primary engine's adjusted series and its irregular, and measure each engine's."""
    span = _tested_span(prepared.span, options)
    harmonics = harmonics_of(span.unit)
    periodograms = {
        name: Periodogram.of(values)
        for name, values in _stationary(prepared, next(iter(engines.values())), span).items()
    }
    cycles = {
        name: {
            cycle: test
            for cycle, frequencies in harmonics.items()
            if periodogram.length * frequencies[0] >= _FEWEST_CYCLES and (test := cycle_test(periodogram, frequencies))
        }
        for name, periodogram in periodograms.items()
    }
    smoothness = {name: smoothness_of(prepared, [one, *engines.values()]) for name, one in engines.items()}
    return Diagnosis(
        spectra=Spectra(span.start, _spectra(periodograms, span.unit), {}),
        smoothness=next(iter(smoothness.values())),
        engines={name: EngineMeasures(None, None, one.deviations["adjusted"]) for name, one in smoothness.items()},
        cycles=cycles,
    )


def harmonics_of(unit: TimeUnit) -> dict[str, Floats]:
    """Return the tested frequencies of the week, if the unit is shorter, and of the year."""
    *week, year = unit.seasonal_periods
    harmonics = {"week": np.arange(1, week[0] // 2 + 1) / week[0]} if week else {}
    return harmonics | {"year": np.arange(1.0, _YEARLY_HARMONICS + 1) / year}


def cycle_test(periodogram: Periodogram, harmonics: Floats) -> CycleTest | None:
    """Test for peaks at these harmonics, against the nearest frequencies that are not close to any.

    An adjustment leaves a trough around each harmonic, against which a mere trace would pass for a peak.
    """
    offsets = np.arange(1, periodogram.length // 2) / periodogram.length  # the ordinates of noise are independent
    offsets = offsets[np.abs(offsets / harmonics[0] % 1 - 0.5) <= 0.25][:_NEIGHBOURS]
    offsets = np.column_stack([offsets, -offsets]).ravel()
    statistic = 0.0
    for harmonic, power in zip(harmonics, periodogram.at(harmonics), strict=True):
        around = harmonic + offsets
        usable = (around > 0) & (around < 0.5)
        if not (total := (neighbours := periodogram.at(around[usable][:_NEIGHBOURS])).sum()) > 0:
            return None
        # Twice the negative log of the tail of F(2, 2m).
        statistic += 2 * len(neighbours) * float(np.log1p(power / total))
    return CycleTest(statistic, len(harmonics), chi2_sf(statistic, 2 * len(harmonics)))


def _tested_span(span: Span, options: SpectrumSpec) -> Span:
    for name in options.to_options().keys() - {"start", "print", "savelog"}:
        cause = f"This is not for {span.unit.adjective} data, whose spectra are periodograms"
        raise SpecError(cause, "Remove it", option=f"spectrum.{name}")
    start = options.start.first_period(span.unit, "spectrum.start") if options.start else span.start
    if options.start and start >= span.end:
        cause = f"The spectra would start at {start}, and the span is {span}"
        raise SpecError(cause, "Give an earlier date, or none", option="spectrum.start")
    return Span(max(start, span.start), span.end)


def _stationary(prepared: Prepared, primary: Components, span: Span) -> dict[str, Floats]:
    """Return the changes of the original and of the adjusted series, and the irregular, if they vary."""
    constant, logs = prepared.constant, np.log if primary.multiplicative else np.asarray
    original, adjusted = logs(prepared.filled.values), logs(primary.adjusted + constant)
    outliers, rows = np.zeros(len(prepared.span)), prepared.frame.rows(prepared.span)
    for regressor in primary.regressors:
        if regressor.effect not in (*_CALENDAR_AND_SEASONAL, *primary.final):
            outliers += primary.coefficients[regressor.name] * regressor.values[rows]
    tested = prepared.span.rows(span)
    series = {
        "original": _changes(original[tested]),
        "adjusted": _changes((adjusted - outliers)[tested]),
        "irregular": logs(primary.irregular)[tested],
    }
    noise = ROUNDING * (1.0 if primary.multiplicative else np.nanmax(np.abs(original)))
    stationary = {}
    for name, values in series.items():
        known = values[~np.isnan(values)]
        if len(known) > 1 and np.ptp(known) > noise:
            limit = _CLIPPED * robust_deviation((centred := values - np.median(known)) / noise) * noise
            clipped = np.clip(centred, -limit, limit)
            stationary[name] = np.nan_to_num(clipped - np.nanmean(clipped))
    return stationary


def _changes(values: Floats) -> Floats:
    """Return the changes, with that across a gap spread over it: without it, the rest may seem to have a pattern."""
    rows, known = np.arange(len(values)), ~np.isnan(values)
    return np.diff(np.interp(rows, rows[known], values[known], np.nan, np.nan) if known.any() else values)


def _spectra(periodograms: Mapping[str, Periodogram], unit: TimeUnit) -> dict[str, Floats]:
    """Return the periodograms in decibels: at the year's harmonics, halfway between them, and at the week's."""
    year = unit.seasonal_periods[-1]
    frequencies = np.union1d(np.arange(1, int(year) + 1) / (2 * year), harmonics_of(unit).get("week", []))
    table = {"frequency": frequencies}
    for name in ("original", "adjusted", "irregular", "residuals"):
        power = periodograms[name].at(frequencies) if name in periodograms else np.full(len(frequencies), np.nan)
        table[name] = in_decibels(power)
    return table
