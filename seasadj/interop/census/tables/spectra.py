"""This module writes the tables of the `spectrum` block."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from seasadj.adjustment import Adjustment
from seasadj.diagnostics.spectral_density import tukey_spectrum
from seasadj.diagnostics.spectrum import analyse_spectra, in_decibels, stationary_series
from seasadj.diagnostics.tested import SeriesToTest, series_to_test
from seasadj.interop.census.tables.layout import Writer, by_column
from seasadj.regarima.regressor import Effect
from seasadj.timeseries import Floats, Mode

_FORMS = {"original": "", "outlieradjoriginal": "OtlAdj", "adjoriginal": "Adj", "modoriginal": "Mod"}


class _Subject(NamedTuple):
    """A _Subject says what a spectrum is of."""

    series: str  # its column in spectra.csv
    label: str  # Census's, in which {} is the form of the original
    of: str = "any"  # or only of SEATS, of any other engine, or of a composite's indirect adjustment


# By the names of the spectrum that `type` chooses and of Tukey's.
_SUBJECTS = {
    ("sp0", "st0"): _Subject("original", "{}Ori"),
    ("spr", "str"): _Subject("residuals", "Rsd"),
    ("sp1", "st1"): _Subject("adjusted", "SA", "other"),
    ("sp2", "st2"): _Subject("irregular", "Irr", "other"),
    ("s1s", "t1s"): _Subject("adjusted", "SA_SEATS", "seats"),
    ("s2s", "t2s"): _Subject("irregular", "Irr_SEATS", "seats"),
    ("is0", "it0"): _Subject("original", "{}Comp", "indirect"),
    ("is1", "it1"): _Subject("adjusted", "IndSA", "indirect"),
    ("is2", "it2"): _Subject("irregular", "IndIrr", "indirect"),
}


def _tested(subject: _Subject, result: Adjustment) -> SeriesToTest | None:
    engines = result.engines
    if subject.of == "indirect":
        return _indirect(result) if result.parts else None
    if subject.of != "any":
        engines = {name: c for name, c in engines.items() if (name == "seats") == (subject.of == "seats")}
    tested = series_to_test(result.prepared, engines, result.spec.spectrum)
    if subject.of == "seats" and tested.multiplicative and tested.irregulars:
        robust = {"robust_irregular": 100 * tested.irregulars["robust_irregular"]}  # Census has it in per cent
        return replace(tested, irregulars=tested.irregulars | robust)
    return tested


def _indirect(result: Adjustment) -> SeriesToTest:
    """Return the direct adjustment's series to test, with the indirect adjusted series and irregular for its own."""
    tested = series_to_test(result.prepared, result.engines, result.spec.spectrum)
    mode = Mode(tested.multiplicative)
    isa, ie2, iir, ie3 = (result.saved[name].over(tested.span) for name in ("isa", "ie2", "iir", "ie3"))
    shifts = mode.from_effect(result.prepared.effect(Effect.LS, over=tested.span))
    # Census takes out the level shifts of the direct adjustment, and extreme values only if the components have such.
    has_extremes = all(part.primary and part.primary.details.modified() for part in result.parts)
    levels = {**tested.levels, "adjusted": isa, "robust_adjusted": mode.remove(ie2 if has_extremes else isa, shifts)}
    irregulars = {"irregular": iir - mode.neutral, "robust_irregular": ie3 - mode.neutral}
    return replace(tested, levels=levels, irregulars=irregulars)


def _chosen(subject: _Subject, result: Adjustment) -> str | None:
    options, tested = result.spec.spectrum, _tested(subject, result)
    if tested is None or subject.series not in (spectra := analyse_spectra(tested, options)).peaks:
        return None
    heading = "10*Log(Spectrum_{})" if options.decibel else "Spectrum_{}"
    return _text(heading, subject, result, spectra.table["frequency"], spectra.table[subject.series])


def _tukey(subject: _Subject, result: Adjustment) -> str | None:
    options, tested = result.spec.spectrum, _tested(subject, result)
    if tested is None:
        return None
    values = {name: values for name, values, _ in stationary_series(tested, options)}.get(subject.series)
    if values is None or not (lags := _tukey_lags(len(values), tested.span.seasonal_period, options.tukey120)):
        return None
    if subject.series == "residuals" and tested.fit is not None:
        values = tested.fit.residuals.values[: len(values)]  # Census takes as many from their start
    power = np.abs(tukey_spectrum(values, lags))
    frequencies = np.arange(len(power)) / lags
    heading = "Tukey(Spectrum)" if subject.series == "residuals" else "Tukey(Spectrum_{})"
    return _text(heading, subject, result, frequencies, in_decibels(power) if options.decibel else power)


def _tukey_lags(count: int, seasonal_period: int, tukey120: bool) -> int | None:
    """Return the width of Census's window for so many observations, or None if they are too few."""
    if count < 80:
        return None
    if seasonal_period != 12:
        return 44
    return 79 if count < 120 else 120 if tukey120 else 112


def _text(heading: str, subject: _Subject, result: Adjustment, frequencies: Floats, values: Floats) -> str:
    label = heading.format(subject.label.format(_FORMS[result.spec.spectrum.series]))
    return by_column(("Pos", range(len(values))), ("Frequency", frequencies), (label, values))


WRITERS: dict[str, Writer] = {
    table: partial(write, subject)
    for tables, subject in _SUBJECTS.items()
    for table, write in zip(tables, (_chosen, _tukey), strict=True)
}
