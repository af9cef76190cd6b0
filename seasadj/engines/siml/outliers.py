"""This module is SIML's search for outliers, which takes the best date of each kind if the AIC falls enough."""

import numpy as np
from numpy.typing import NDArray

from seasadj.engines.own_regression import Basis, OwnRegression
from seasadj.engines.siml.bands import Bands
from seasadj.engines.siml.regression import BandRegression
from seasadj.engines.siml.scan import Scan
from seasadj.errors import SpecError
from seasadj.regarima.prepare import unapplied_effects
from seasadj.regarima.prepared import Prepared
from seasadj.regarima.regressor import Regressor
from seasadj.regarima.spans import overlap
from seasadj.regarima.variables import outlier_regressor, tc_rate
from seasadj.spec.blocks.siml import SimlSpec
from seasadj.support.lazy import cached_property
from seasadj.timeseries import Floats, Period, Span

_ROUNDING = 1e-11
_VALUES_AT_ONCE = 1_000_000  # of the candidates whose coordinates are in memory


def listed_outliers(prepared: Prepared, options: SimlSpec) -> list[Regressor]:
    """Return the outliers of `siml.variables` that lie in the span, which in a study may end before some of them."""
    listed = []
    for variable in options.variables:
        date = variable.dates[0].resolve(prepared.span.frequency, "siml.variables")
        if date not in prepared.inputs.series.span:
            cause = f"{variable} is not within the series, which runs from {prepared.inputs.series.span}"
            raise SpecError(cause, "Correct the date or remove the variable", option="siml.variables")
        if date in prepared.span and (variable.kind != "ls" or date > prepared.span.start):
            listed.append(_outlier(prepared, variable.kind, date))
    return listed


def search_outliers(
    regression: OwnRegression, basis: Basis, bands: Bands, options: SimlSpec
) -> tuple[OwnRegression, list[Regressor]]:
    """Return the regression with the outliers that the search finds, and those outliers.

    An AO is judged by the wide fit, and the other kinds by the narrow one.
    """
    prepared = regression.prepared
    kinds = [kind for kind in dict.fromkeys(options.outliers) if kind != "none"]
    if not kinds:
        return regression, []
    if left_in := sorted(set(kinds) & unapplied_effects(prepared.spec)):
        cause = f"SIML is to look for {left_in[0]}, which regression.noapply tells it to leave in the series"
        raise SpecError(cause, "Remove it from one of the two", option="siml.outliers")
    dates = overlap(options.outlierspan, prepared.span, "siml.outlierspan")
    # A frozen spec starts its search with the next period to come.
    if not len(overlap(options.outlierspan, prepared.inputs.series.span.widened(after=1), "siml.outlierspan")):
        cause = f"No date to search lies in the series, which runs from {prepared.inputs.series.span}"
        raise SpecError(cause, "Correct the dates", option="siml.outlierspan")
    if not len(dates):
        return regression, []
    count, threshold = len(prepared.span), options.threshold or default_threshold(len(dates))
    candidates = {kind: _Candidates(regression, bands, kind, dates) for kind in kinds}
    series = bands.analyse(regression.values)[0]
    outliers: list[Regressor] = []
    for _ in range(options.rounds):
        before = len(outliers)
        for kind in kinds:
            band = BandRegression(bands, kind == "ao", series, bands.analyse(regression.columns()[:count].T)[0])
            if not band.can_grow or np.linalg.norm(band.residuals) <= _ROUNDING * np.abs(regression.values).max():
                continue
            best = candidates[kind].best(band, threshold)
            if best is not None and basis.add(regression.column(best)[:count]):
                outliers.append(best)
                regression = regression.with_regressor(best)
        if len(outliers) == before:
            break
    return regression, outliers


class _Candidates:
    """_Candidates are the outliers of one kind at these dates. If they are too many to hold, a scan shortlists them."""

    def __init__(self, regression: OwnRegression, bands: Bands, kind: str, dates: Span) -> None:
        self.regression, self.bands, self.kind = regression, bands, kind
        span = regression.prepared.span
        self.rows, self.allowed = np.arange(len(span))[span.rows(dates)], np.zeros(len(span), dtype=np.bool_)
        self.allowed[self.rows] = True
        for regressor in regression.fixed:
            if regressor.effect == kind and regressor.date is not None and regressor.date in span:
                self.allowed[regressor.date - span.start] = False
        self.at_once = _VALUES_AT_ONCE // len(span)
        self.held = self._coordinates(self.rows) if len(self.rows) <= self.at_once else None

    def best(self, band: BandRegression, threshold: float) -> Regressor | None:
        """Return the candidate that lowers the AIC most, if that is by more than the threshold."""
        if self.held is not None:
            rows, falls = self.rows, np.where(self.allowed[self.rows], band.aic_falls(self.held), -np.inf)
        elif len(rows := np.flatnonzero(self._scan.shortlist(band, self.allowed))):
            batches = np.split(rows, range(self.at_once, len(rows), self.at_once))
            falls = np.concatenate([band.aic_falls(self._coordinates(batch)) for batch in batches])
        else:
            return None
        return self._at(int(rows[falls.argmax()])) if falls.max() > threshold else None

    @cached_property
    def _scan(self) -> Scan:
        rates = {
            "ao": 0.0,
            "ls": 1.0,
            "tc": tc_rate(self.regression.prepared.spec, self.regression.prepared.span.frequency),
        }
        return Scan(self.bands, rates[self.kind])

    def _at(self, row: int) -> Regressor:
        prepared = self.regression.prepared
        return _outlier(prepared, self.kind, prepared.span.start + row)

    def _coordinates(self, rows: NDArray[np.intp]) -> Floats:
        shapes = [self.regression.column(self._at(row))[: self.bands.count] for row in rows.tolist()]
        return self.bands.analyse(np.array(shapes))[0]


def default_threshold(dates: int) -> int:
    """Return the authors' threshold for the fall in the AIC, when so many dates are searched."""
    return 4 + min(4, dates // 10)


def _outlier(prepared: Prepared, kind: str, date: Period) -> Regressor:
    return outlier_regressor(kind, date, prepared.frame, tc_rate(prepared.spec, prepared.span.frequency))
