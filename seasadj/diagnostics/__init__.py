"""This package tests a model and an adjustment: their residuals, spectra, seasonality and smoothness."""

from collections.abc import Mapping

from seasadj.adjustment.diagnosis import Diagnosis
from seasadj.diagnostics.residuals import check_residuals
from seasadj.diagnostics.seasonality import compare_engines, qs_tests, quarterly_qs_tests, smoothness_of
from seasadj.diagnostics.spectrum import analyse_spectra
from seasadj.diagnostics.tested import series_to_test
from seasadj.engines.components import Components
from seasadj.regarima.prepared import Prepared
from seasadj.spec.blocks.check import CheckSpec
from seasadj.spec.blocks.spectrum import SpectrumSpec


def diagnose(
    prepared: Prepared, engines: Mapping[str, Components], check: CheckSpec, options: SpectrumSpec
) -> Diagnosis:
    """Test the model's residuals and the primary engine's adjustment, and measure each engine's adjusted series."""
    if not prepared.span.unit.is_part_of_year:
        from seasadj.diagnostics.cycles import diagnose_cycles

        return diagnose_cycles(prepared, engines, options)
    tested = series_to_test(prepared, engines, options)
    qs, smoothness = qs_tests(tested, options), smoothness_of(prepared, list(engines.values()))
    return Diagnosis(
        check=check_residuals(prepared.fit, check, tested.residual_noise) if prepared.fit else None,
        qs=qs,
        quarterly_qs=quarterly_qs_tests(tested, options, prepared.spec.series.type) if options.qcheck else {},
        spectra=analyse_spectra(tested, options),
        smoothness=smoothness,
        engines=compare_engines(engines, prepared.constant, tested, options, qs, smoothness),
    )
