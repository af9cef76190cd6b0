"""SIML's own search for outliers: try one kind at every date, and take the best if the AIC falls enough."""

import numpy as np

from seasadj.engines.own_regression import Basis, OwnRegression
from seasadj.engines.siml.bands import Bands
from seasadj.engines.siml.regression import BandRegression
from seasadj.engines.siml.scan import Mask, Scan
from seasadj.errors import SpecError
from seasadj.regarima.prepare import unapplied_effects
from seasadj.regarima.prepared import Prepared
from seasadj.regarima.regressor import Regressor
from seasadj.regarima.spans import overlap
from seasadj.regarima.variables import outlier_regressor, tc_rate
from seasadj.series import Period, Span
from seasadj.spec import Spec
from seasadj.spec.blocks.siml import SimlSpec

_ROUNDING = 1e-11
_AT_ONCE = 32  # outliers whose coordinates are in memory


def listed_outliers(prepared: Prepared, spec: Spec, options: SimlSpec) -> list[Regressor]:
    """Those of `siml.variables` that the span has; a study adjusts spans that end before some of them."""
    listed = []
    for variable in options.variables:
        date = variable.dates[0].resolve(prepared.span.frequency, "siml.variables")
        if date not in prepared.inputs.series.span:
            cause = f"{variable} is not within the series, which runs from {prepared.inputs.series.span}"
            raise SpecError(cause, "Correct the date or remove the variable", option="siml.variables")
        if date in prepared.span and (variable.kind != "ls" or date > prepared.span.start):
            listed.append(_outlier(prepared, spec, variable.kind, date))
    return listed


def search_outliers(regression: OwnRegression, basis: Basis, bands: Bands, options: SimlSpec) -> list[Regressor]:
    """Adds them to the regression. An AO is judged by the wide fit, and the others by the narrow one."""
    prepared, spec = regression.prepared, regression.spec
    kinds = [kind for kind in dict.fromkeys(options.outliers) if kind != "none"]
    if not kinds:
        return []
    if left_in := sorted(set(kinds) & unapplied_effects(spec)):
        cause = f"SIML is to look for {left_in[0]}, which regression.noapply tells it to leave in the series"
        raise SpecError(cause, "Remove it from one of the two", option="siml.outliers")
    dates = overlap(options.outlierspan, prepared.span, "siml.outlierspan")
    # A frozen spec starts its search with the next period to come.
    if not len(overlap(options.outlierspan, prepared.inputs.series.span.widened(after=1), "siml.outlierspan")):
        cause = f"No date to search lies in the series, which runs from {prepared.inputs.series.span}"
        raise SpecError(cause, "Correct the dates", option="siml.outlierspan")
    if not len(dates):
        return []
    count, threshold = len(prepared.span), options.threshold or default_threshold(len(dates))
    rates = {"ao": 0.0, "ls": 1.0, "tc": tc_rate(spec, prepared.span.frequency)}
    scans = {kind: Scan(bands, rates[kind]) for kind in kinds}
    series = bands.analyse(regression.values)[0]
    found: list[Regressor] = []
    for _ in range(options.rounds):
        before = len(found)
        for kind in kinds:
            band = BandRegression(bands, kind == "ao", series, bands.analyse(regression.columns()[:count].T)[0])
            if not band.can_grow or np.linalg.norm(band.residuals) <= _ROUNDING * np.abs(regression.values).max():
                continue
            rows = np.flatnonzero(scans[kind].shortlist(band, _allowed(regression, kind, dates)))
            fall, best = _best(regression, band, bands, kind, [prepared.span.start + row for row in rows.tolist()])
            if best is not None and fall > threshold and basis.add(regression.column(best)[:count]):
                found.append(best)
                regression.free.append(best)
        if len(found) == before:
            break
    return found


def _allowed(regression: OwnRegression, kind: str, dates: Span) -> Mask:
    """The rows to search: those of `dates` that have no outlier of this kind with a fixed coefficient."""
    span = regression.prepared.span
    allowed = np.zeros(len(span), dtype=np.bool_)
    allowed[span.rows(dates)] = True
    for regressor in regression.fixed:
        if regressor.effect == kind and regressor.date is not None and regressor.date in span:
            allowed[regressor.date - span.start] = False
    return allowed


def _best(
    regression: OwnRegression, band: BandRegression, bands: Bands, kind: str, dates: list[Period]
) -> tuple[float, Regressor | None]:
    """The largest fall in the AIC from an outlier at one of these dates, and the earliest outlier that gives it."""
    largest, best = -np.inf, None
    for first in range(0, len(dates), _AT_ONCE):
        tried = [_outlier(regression.prepared, regression.spec, kind, date) for date in dates[first : first + _AT_ONCE]]
        falls = band.aic_falls(bands.analyse(np.array([regression.column(one)[: bands.count] for one in tried]))[0])
        if falls.max() > largest:
            largest, best = falls.max(), tried[falls.argmax()]
    return largest, best


def default_threshold(dates: int) -> int:
    return 4 + min(4, dates // 10)


def _outlier(prepared: Prepared, spec: Spec, kind: str, date: Period) -> Regressor:
    return outlier_regressor(kind, date, prepared.frame, tc_rate(spec, prepared.span.frequency))
