"""This module limits the size of a regression, whose cost grows with the square of its columns."""

from collections.abc import Sequence

from seasadj.errors import DataError, SpecError
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.spec import limits


def check_regressors(regressors: Sequence[Regressor], length: int) -> None:
    """Refuse more estimated regressors, or more detected outliers, than the limits for this many observations."""
    most = min(limits.REGRESSORS, limits.REGRESSION_CELLS // length)
    if len(regressors) <= min(most, limits.DETECTED_OUTLIERS):
        return
    estimated = [regressor for regressor in regressors if regressor.fixed is None]
    if sum(regressor.automatic for regressor in estimated) > limits.DETECTED_OUTLIERS:
        cause = f"The search finds more outliers than the limit of {limits.DETECTED_OUTLIERS}"
        raise SpecError(cause, "Raise the critical value, or shorten outlier.span", option="outlier.critical")
    if len(estimated) <= most:
        return
    cause = f"The model has {len(estimated):,} regressors, and the limit for {length:,} observations is {most:,}"
    if (gaps := sum(regressor.effect is Effect.MISSING for regressor in estimated)) >= len(estimated) - most:
        cause += f". {gaps:,} of them stand for gaps, which the first years can't tell apart"
        raise DataError(cause, "Set missing.method to neighbours, or start series.span later", option="missing")
    raise SpecError(cause, "Remove some, or shorten series.span", option="regression.variables")
