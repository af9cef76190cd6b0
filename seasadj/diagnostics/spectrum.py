"""The `spectrum` block: spectra of the original, adjusted, irregular and residuals, and their peaks."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from seasadj.diagnostics.peaks import Grid, census_grid, find_peaks
from seasadj.diagnostics.spectra import ar_spectrum, periodogram, triangular_spectrum
from seasadj.diagnostics.subjects import Subjects
from seasadj.spec.blocks.spectrum import SpectrumSpec
from seasadj.timeseries import Floats

_COLUMNS = ("original", "adjusted", "irregular", "residuals")
_SMALLEST = float(np.finfo(np.float64).tiny)


def analyse_spectra(subjects: Subjects, options: SpectrumSpec) -> tuple[dict[str, Floats], dict[str, Any]]:
    """The table of spectra, and their peaks. A series that is too short or does not vary has neither."""
    period = subjects.span.frequency
    grid = census_grid(
        period,
        options.peakwidth,
        alternative=options.altfreq,
        even=options.showseasonalfreq,
        local=options.localpeak,
    )
    rows = slice(None) if options.saveallfreq else grid.plotted
    frequencies = grid.frequencies.cycles[rows]
    table = {"frequency": frequencies} | dict.fromkeys(_COLUMNS, np.full(len(frequencies), np.nan))
    found: dict[str, Any] = {"type": options.type, "start": str(subjects.start)}
    for name, values, noise in _stationary(subjects, options):
        if len(values) <= period or not np.maximum.reduce(values) - np.minimum.reduce(values) > noise:
            continue
        power = _power(values, grid, options, period)
        decibels = _decibels(power)
        found[name] = find_peaks(decibels, grid, len(values), options.siglevel)
        if options.type == "triangular":
            # Its window is too wide for the test of peaks, which therefore reads the AR spectrum.
            power = triangular_spectrum(values, grid.frequencies)
            decibels = _decibels(power)
        table[name] = (decibels if options.decibel else power)[rows]
    return table, found


def _power(values: Floats, grid: Grid, options: SpectrumSpec, period: int) -> Floats:
    if options.type == "periodogram":
        return periodogram(values, grid.frequencies)
    return ar_spectrum(values, grid.frequencies, options.maxar or 30 * period // 12)


def _decibels(power: Floats) -> Floats:
    return 10 * np.log10(np.maximum(power, _SMALLEST))


def _stationary(subjects: Subjects, options: SpectrumSpec) -> Iterator[tuple[str, Floats, float]]:
    """Each series from spectrum.start on, without its trend, and the size of its rounding errors."""
    differences = {"yes": max(subjects.differences - 1, 1), "first": 1, "no": 0}[options.difference]
    skipped = max(subjects.skipped, differences) if options.startdiff else subjects.skipped
    robust = "robust_" if options.robustsa else ""
    levels = {"original": subjects.plotted_original, "adjusted": subjects.levels.get(f"{robust}adjusted")}
    for name, level in levels.items():
        if level is not None and len(level) > skipped:
            values, noise = subjects.logged(level[skipped - differences * options.startdiff :])
            for _ in range(differences):
                values = values[1:] - values[:-1]
            yield name, values, noise
    if subjects.irregulars:
        yield (
            "irregular",
            subjects.irregulars[f"{robust}irregular"][subjects.skipped :],
            subjects.irregular_noise,
        )
    if (residuals := subjects.residuals) is not None:
        yield (
            "residuals",
            residuals.values[max(0, subjects.start - residuals.start) :],
            subjects.residual_noise,
        )
