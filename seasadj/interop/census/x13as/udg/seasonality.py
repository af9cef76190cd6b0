"""This module gives the keys of the QS tests and of the spectra."""

import math
from collections.abc import Mapping

from seasadj.adjustment import Adjustment
from seasadj.adjustment.diagnosis import Peaks, QsTest, Spectra
from seasadj.diagnostics.peaks import census_grid
from seasadj.interop.census.x13as.udg.values import Entries, date, exact, listed, rounded, yes_no
from seasadj.spec.blocks.spectrum import SpectrumSpec

# Census's name for each tested series, in its order.
_QS = {
    "original": "ori",
    "preadjusted": "orievadj",
    "residuals": "rsd",
    "adjusted": "sadj",
    "robust_adjusted": "sadjevadj",
    "irregular": "irr",
    "robust_irregular": "irrevadj",
}
_SPECTRA = {"residuals": "rsd", "adjusted": "sa", "irregular": "irr", "original": "ori"}
_PER_CENT_IN_DECIBELS = 40.0
_USUAL_AR_ORDER = 30


def entries(result: Adjustment) -> Entries:
    options, diagnosis = result.spec.spectrum, result.diagnosis
    yield "qslog", yes_no(options.logqs)
    yield from _qs(diagnosis.qs, "")
    yield from _qs(diagnosis.quarterly_qs, ".qseas")
    spectra = diagnosis.spectra if result.prepared.span.frequency == 12 else None  # as in Census
    yield "spectrum", yes_no(spectra)
    if spectra is not None:
        # Census has SEATS's multiplicative irregular in per cent.
        in_per_cent = result.spec.engines[:1] == ("seats",) and result.prepared.transform.is_log
        yield from _settings(spectra, options)
        yield from _spectra(spectra, options, {"irregular": _PER_CENT_IN_DECIBELS} if in_per_cent else {})


def qs_value(test: QsTest | None) -> str | None:
    return None if test is None else rounded(5, test.statistic, test.p_value)


def _qs(tests: Mapping[str, QsTest], suffix: str) -> Entries:
    named = {short: tests[name] for name, short in _QS.items() if name in tests}
    yield from ((f"qs{name}{suffix}", qs_value(test)) for name, test in named.items())
    yield from ((f"qss{name}{suffix}", qs_value(test.recent)) for name, test in named.items())


def _settings(spectra: Spectra, options: SpectrumSpec) -> Entries:
    yield "startspec", date(spectra.start)
    yield "spectype", "periodogram" if options.type == "periodogram" else "AR-spectrum"
    yield "specmaxar", options.maxar or _USUAL_AR_ORDER
    yield "specseries", options.series
    yield "diffspec", options.difference
    yield "siglevel", rounded(6, options.siglevel)
    yield "peakwd", options.peakwidth
    yield "peaklocal", exact(options.localpeak)
    switches = {
        "decibel": options.decibel,
        "specrobustsa": options.robustsa,
        "showseasonalfreq": options.showseasonalfreq,
        "altfreq": options.altfreq,
        "saveallspecfreq": options.saveallfreq,
        "diffspecstart": options.startdiff,
    }
    yield from ((key, yes_no(value)) for key, value in switches.items())


def _spectra(spectra: Spectra, options: SpectrumSpec, shifts: Mapping[str, float]) -> Entries:
    grid = census_grid(12, options.peakwidth, alternative=options.altfreq, even=False, local=options.localpeak)
    frequencies = {candidate.label: candidate.frequency for candidate in (*grid.trading_day, *grid.seasonal)}
    yield "ntdfreq", len(grid.trading_day)
    yield "nsfreq", len(grid.seasonal)
    yield "nspecfreq", len(spectra.table["frequency"])
    yield from ((f"{label}.freq", rounded(4, frequency)) for label, frequency in frequencies.items())
    names = {name: short for name, short in _SPECTRA.items() if name in spectra.peaks}
    for name, short in names.items():
        yield f"spc{short}.median", exact(spectra.peaks[name].median + shifts.get(name, 0.0))
        yield from _peaks(f"spc{short}", spectra.peaks[name], _heights(spectra, name, frequencies, options))
    peaks = {short: spectra.peaks[name] for name, short in names.items() if name != "original"}
    yield "peaks.seas", listed(name for name, found in peaks.items() if found.seasonal_peaks)
    yield "peaks.td", listed(name for name, found in peaks.items() if found.trading_day_peaks)


def _heights(spectra: Spectra, name: str, frequencies: Mapping[str, float], options: SpectrumSpec) -> dict[str, float]:
    """Return the decibels at the tested frequencies, as far as the table holds the spectrum that was tested."""
    if options.type == "triangular":
        return {}
    table = dict(zip(spectra.table["frequency"].round(4).tolist(), spectra.table[name].tolist(), strict=True))
    values = {label: table[frequency] for label, frequency in frequencies.items() if frequency in table}
    return values if options.decibel else {label: 10 * math.log10(power) for label, power in values.items() if power}


def _peaks(prefix: str, peaks: Peaks, heights: Mapping[str, float]) -> Entries:
    """Yield each peak's stars, with a plus if it is above the median, and the highest such peak of each kind."""
    yield f"{prefix}.range", exact(peaks.range)
    for kind in "ts":
        stars = {label: count for label, count in peaks.stars.items() if label.startswith(kind)}
        if not stars or not stars.keys() <= heights.keys():
            continue
        high = [label for label, count in stars.items() if count > 0 and heights[label] > peaks.median]
        for label, count in stars.items():
            yield f"{prefix}.{label}", f"{count:.1f}{' +' * (label in high)}" if count > 0 else "nopeak"
        yield f"{prefix}.{kind}.dom", max(high, key=heights.__getitem__, default="no")
