"""Tests of a model and an adjustment: residuals, spectra, seasonality and smoothness."""

from typing import Any

from seasadj.diagnostics.residuals import check_residuals
from seasadj.diagnostics.seasonality import compare_engines, qs_tests, quarterly_qs_tests, smoothness
from seasadj.diagnostics.spectrum import analyse_spectra
from seasadj.diagnostics.subjects import subjects_of
from seasadj.result import Result


def diagnose(result: Result) -> Result:
    """The result with its `check`, `qs`, `spectrum`, `smoothness` and `engines`, and the table of spectra."""
    spec, fit = result.spec, result.prepared.fit
    subjects = subjects_of(result)
    found: dict[str, Any] = {}
    if fit is not None:
        found["check"] = check_residuals(fit, spec.check, subjects.residual_noise)
    found["qs"] = qs_tests(subjects, spec.spectrum)
    if spec.spectrum.qcheck:
        found["quarterly_qs"] = quarterly_qs_tests(subjects, spec)
    spectra, found["spectrum"] = analyse_spectra(subjects, spec.spectrum)
    found["smoothness"] = smoothness(result)
    if result.engines:
        found["engines"] = compare_engines(result, subjects, found["qs"]["adjusted"], found["smoothness"])
    return result.adding(tables={"spectra": spectra}, diagnostics=found)
