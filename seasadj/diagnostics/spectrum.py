"""This module carries out the `spectrum` block for the original, the adjusted series, the irregular and residuals."""

from collections.abc import Iterator

import numpy as np

from seasadj.adjustment.diagnosis import Spectra
from seasadj.diagnostics.peaks import census_grid, find_peaks
from seasadj.diagnostics.spectral_density import ar_spectrum, periodogram, triangular_spectrum
from seasadj.diagnostics.tested import SeriesToTest
from seasadj.spec.blocks.spectrum import SpectrumSpec
from seasadj.timeseries import Floats

_COLUMNS = ("original", "adjusted", "irregular", "residuals")
_SMALLEST = float(np.finfo(np.float64).tiny)


def analyse_spectra(tested: SeriesToTest, options: SpectrumSpec) -> Spectra:
    """Estimate the spectra and find their peaks. A series that is too short or does not vary has neither."""
    seasonal_period, alternative, even = tested.span.seasonal_period, options.altfreq, options.showseasonalfreq
    grid = census_grid(seasonal_period, options.peakwidth, alternative=alternative, even=even, local=options.localpeak)
    rows = slice(None) if options.saveallfreq else grid.plotted
    frequencies = grid.frequencies.cycles[rows]
    table = {"frequency": frequencies} | dict.fromkeys(_COLUMNS, np.full(len(frequencies), np.nan))
    peaks = {}
    for name, values, noise in stationary_series(tested, options):
        if len(values) <= seasonal_period or not np.maximum.reduce(values) - np.minimum.reduce(values) > noise:
            continue
        if options.type == "periodogram":
            power = periodogram(values, grid.frequencies)
        else:
            power = ar_spectrum(values, grid.frequencies, options.maxar or 30 * seasonal_period // 12)
        decibels = in_decibels(power)
        peaks[name] = find_peaks(decibels, grid, len(values), options.siglevel)
        if options.type == "triangular":
            # Its window is too wide for the test of peaks, which therefore reads the AR spectrum.
            power = triangular_spectrum(values, grid.frequencies)
            decibels = in_decibels(power)
        table[name] = (decibels if options.decibel else power)[rows]
    return Spectra(tested.start, table, peaks)


def in_decibels(power: Floats) -> Floats:
    """Return ten times the common logarithm of a spectrum."""
    return 10 * np.log10(np.maximum(power, _SMALLEST))


def stationary_series(tested: SeriesToTest, options: SpectrumSpec) -> Iterator[tuple[str, Floats, float]]:
    """Yield each series from spectrum.start on, without its trend, with its name and the size of its rounding error."""
    differences = {"yes": max(tested.differences - 1, 1), "first": 1, "no": 0}[options.difference]
    skipped = max(tested.skipped, differences) if options.startdiff else tested.skipped
    robust = "robust_" if options.robustsa else ""
    levels = {"original": tested.plotted_original, "adjusted": tested.levels.get(f"{robust}adjusted")}
    for name, level in levels.items():
        if level is not None and len(level) > skipped:
            values, noise = tested.logged(level[skipped - differences * options.startdiff :])
            for _ in range(differences):
                values = values[1:] - values[:-1]
            yield name, values, noise
    if tested.irregulars:
        yield "irregular", tested.irregulars[f"{robust}irregular"][tested.skipped :], tested.irregular_noise
    if tested.fit is not None:
        residuals = tested.fit.residuals
        yield "residuals", residuals.values[max(0, tested.start - residuals.start) :], tested.residual_noise
