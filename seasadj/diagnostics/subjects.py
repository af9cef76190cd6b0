"""This module keeps `subjects_of` until its last caller uses `series_to_test`."""

from seasadj.diagnostics.tested import SeriesToTest, series_to_test
from seasadj.result import Result


def subjects_of(result: Result) -> SeriesToTest:
    return series_to_test(result.prepared, result.engines, result.spec.spectrum)
