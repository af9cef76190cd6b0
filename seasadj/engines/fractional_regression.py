"""This module estimates an engine's regression on weeks or days, with errors that follow the extended airline model."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from seasadj.engines.own_regression import Basis, OwnRegression, own_regression
from seasadj.errors import DataError, EstimationError, Notice, SpecError
from seasadj.regarima.fractional.estimation import Estimate, estimate
from seasadj.regarima.fractional.forecast import forecast_means, forecast_std_errors
from seasadj.regarima.fractional.likelihood import FractionalFit
from seasadj.regarima.fractional.model import FractionalAirline
from seasadj.regarima.fractional.outliers import OutlierKind, detect_outliers
from seasadj.regarima.fractional.sample import FractionalSample
from seasadj.regarima.outliers import KINDS, detection_within
from seasadj.regarima.prepare import unapplied_effects
from seasadj.regarima.prepared import Prepared
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.regarima.spans import model_span
from seasadj.regarima.variables import outlier_regressor
from seasadj.spec import limits
from seasadj.spec.blocks.own_regression import OwnRegressionSpec
from seasadj.spec.values import Coefficient
from seasadj.timeseries import Floats, Span
from seasadj.timeseries.units import WEEKS

_SPARE_VALUES = 10  # beyond one for each unknown
_FAR_BETTER = 20  # in log likelihood, beyond one for each holiday; effects that truly come a week late reach less


class FractionalForecast(NamedTuple):
    """A FractionalForecast holds the forecasts over `span`, on the transformed scale."""

    span: Span
    mean: Floats
    std_errors: Floats


@dataclass(frozen=True, eq=False)
class FractionalRegression:
    """A FractionalRegression is an engine's regression, with the outliers that were found among its free regressors."""

    regression: OwnRegression
    fit: FractionalFit  # its `linearized` is the series without any regression effect or gap
    converged: bool
    critical: dict[str, float]  # by the kinds of outlier that were looked for
    notices: tuple[Notice, ...]

    def filled(self) -> Floats | None:
        """Return the original with the model's expected value in each gap, or None if it has no gaps."""
        return self.regression.filled(self.fit.filled)

    def forecast(self) -> FractionalForecast | None:
        """Return the forecasts that the spec asks for, if any."""
        regression, prepared = self.regression, self.regression.prepared
        span = Span(prepared.span.end + 1, prepared.span.end + prepared.spec.leads(prepared.span.year_length))
        if not len(span):
            return None
        ahead = replace(regression, rows=prepared.frame.rows(span))
        columns = ahead.columns()
        mean = forecast_means(self.fit, columns) + ahead.fixed_effect()
        return FractionalForecast(span, mean, forecast_std_errors(self.fit, columns))

    def describe(self) -> dict[str, Any]:
        """Return the model and its regressors as diagnostics.json reports them."""
        fit = self.fit
        return {
            "periods": list(fit.sample.model.periods),
            "differences": fit.sample.model.differences,
            "theta": fit.theta.tolist(),
            "loglik": fit.loglik,
            "sigma2": fit.variance,
            "observations": fit.sample.count,
            "converged": self.converged,
            "critical": self.critical,
            "outliers": [regressor.name for regressor in self.regression.free if regressor.automatic],
            **self.regression.describe(fit.coefficients, fit.std_errors),
        }


class Estimator:
    """An Estimator fits one model to values over the span, with θ from those of the model span."""

    def __init__(
        self, model: FractionalAirline, values: Floats, prepared: Prepared, given: Sequence[Coefficient | None]
    ) -> None:
        self.given, self.sample = given, FractionalSample(model, values)
        part = model_span(prepared.spec.series, prepared.span, clip=True)
        self.rows = prepared.span.rows(part)
        self.part = self.sample if part == prepared.span else FractionalSample(model, values[self.rows])

    def __call__(self, columns: Floats, start: Floats | None = None) -> Estimate:
        if self.part is self.sample:
            return estimate(self.sample, columns, self.given, start)
        basis, inside = _Patterns(self.part), columns[self.rows]
        fit, converged = estimate(self.part, inside[:, list(map(basis.add, inside.T))], self.given, start)
        return Estimate(FractionalFit(self.sample, fit.theta, columns), converged)


class _Patterns(Basis):
    """This basis starts from the patterns that the model's differences remove."""

    def __init__(self, sample: FractionalSample) -> None:
        self.rows = np.flatnonzero(sample.observed)
        self.vectors = np.linalg.qr(sample.patterns[self.rows])[0]


def fit_regression(
    prepared: Prepared,
    options: OwnRegressionSpec,
    engine: str,
    model: FractionalAirline,
    theta: Sequence[Coefficient | None] = (),
) -> FractionalRegression:
    """Estimate the regressors and the gaps, and search for the outliers that the spec's `outlier` block asks for."""
    regression = own_regression(_with_constant_of(model, prepared), options, engine)
    _check_sample(regression, model)
    estimator = Estimator(model, regression.values, prepared, theta)
    basis = _Patterns(estimator.sample)
    regression = regression.identified(basis)
    if basis.fits_exactly(regression.values):
        cause = "The series is a fixed pattern without any noise, so no model can be fitted"
        raise DataError(cause, "Check that the right column was read", option="series")
    given = regression.columns()[: len(prepared.span)]
    current, notices = estimator(given), _unseen_notices(regression)
    if kinds := _outlier_kinds(regression):
        most = min(limits.DETECTED_OUTLIERS, limits.ENGINE_REGRESSORS - len(regression.free))
        current, found = detect_outliers(current, kinds, estimator, most)
        for kind, row in found:
            outlier = outlier_regressor(kind.name, prepared.span.start + row, prepared.frame, kind.rate, automatic=True)
            regression = regression.with_regressor(outlier)
        if len(found) == most:
            message = f"The search stopped at its limit of {most} outliers. Check the data, or raise outlier.critical."
            notices.append(Notice("outliers_at_limit", message))
    notices += _misdated_weeks(regression, current.fit)
    if not current.converged:
        notices.append(not_converged(options.label))
    critical = {kind.name: kind.critical for kind in kinds}
    return FractionalRegression(regression, current.fit, current.converged, critical, tuple(notices))


def held_theta(theta: Floats, given: Sequence[Coefficient | None], *, fixed: bool = False) -> list[Coefficient]:
    """Return estimates as the values of an option: all `fixed`, or as starts but for those that were given fixed."""
    entries = zip(theta.tolist(), given or [None] * len(theta), strict=True)
    return [Coefficient(value, fixed or bool(entry and entry.fixed)) for value, entry in entries]


def not_converged(label: str) -> Notice:
    """Return the warning of a search for θ that ended on a slope."""
    return Notice("no_convergence", f"{label}'s estimation did not converge. Check the data, or try other periods.")


def _unseen_notices(regression: OwnRegression) -> list[Notice]:
    """Warn of the holidays that the year after the span has, and the span has not."""
    count = len(regression.values)
    columns = {holiday.name: np.nan_to_num(regression.column(holiday)) for holiday in regression.dropped_holidays()}
    if not (names := [name for name, column in columns.items() if column.any() and not column[:count].any()]):
        return []
    message = (
        f"The span has no day of {', '.join(names)}, so the forecasts and projected factors give it no effect."
        f" To give it one, fix its coefficient in {regression.engine}.b."
    )
    return [Notice("holiday_unseen", message)]


def _misdated_weeks(regression: OwnRegression, fit: FractionalFit) -> list[Notice]:
    """Warn if the holidays fit far better a week off, as they do when weeks start on dates that were taken for ends."""
    calendar, rows = regression.prepared.spec.calendar, len(fit.columns)
    holidays = [k for k, r in enumerate(regression.free) if r.effect is Effect.HOLIDAY and not r.user]
    if regression.prepared.span.unit not in WEEKS or not holidays:
        return []
    other, step = ("ending", -1) if calendar and calendar.week == "starting" else ("starting", 1)
    columns = fit.columns.copy()
    columns[:, holidays] = np.pad(regression.columns()[:, holidays], ((1, 1), (0, 0)))[1 + step :][:rows]
    try:
        gain = FractionalFit(fit.sample, fit.theta, columns).loglik - fit.loglik
    except EstimationError:
        return []
    if gain < _FAR_BETTER + len(holidays):
        return []
    message = (
        f"The holidays fit far better with the weeks {other} on their dates. If they do, set calendar.week to {other}."
        " ISO weeks and the periods of pandas are dated by their ends."
    )
    return [Notice("weeks_doubtful", message)]


def _with_constant_of(model: FractionalAirline, prepared: Prepared) -> Prepared:
    """Give `const` the shape that the model's left side turns into ones, less all that it removes over the span."""
    if not any(r.effect is Effect.CONSTANT and not r.user for r in prepared.regressors):
        return prepared
    time = (prepared.frame.ordinals() - prepared.span.start.ordinal).astype(np.float64)
    shape = np.polynomial.Legendre.basis(model.differences, (0, len(prepared.span)))
    values = shape(time) / (shape.deriv(model.differences)(0.0) * math.prod(model.periods))
    regressors = (
        replace(r, values=values, user=True) if r.effect is Effect.CONSTANT and not r.user else r
        for r in prepared.regressors
    )
    return replace(prepared, regressors=tuple(regressors))


def _check_sample(regression: OwnRegression, model: FractionalAirline) -> None:
    """Refuse a span or a model span with too few values for the model, and a span with too many gaps."""
    prepared, label, longest = regression.prepared, regression.options.label, model.periods[-1]
    noun, observed = prepared.span.unit.noun, ~np.isnan(regression.values)
    part = model_span(prepared.spec.series, prepared.span, clip=True)
    fewest = model.degree + len(regression.free) + _SPARE_VALUES
    shortest = max(2 * int(longest), fewest)
    shorter = ", ".join(f"{period:g}" for period in model.periods[:-1])
    cure = "Use a longer span" + (f", or set {regression.engine}.periods to [{shorter}]" if shorter else "")
    for span, name, option in ((prepared.span, "span", "series"), (part, "model span", "series.modelspan")):
        if len(span) < shortest:
            cause = f"{label} needs {shortest} {noun}s for the period {longest:g}, and the {name} has {len(span)}"
            raise DataError(cause, cure, option=option)
        if (count := int(observed[prepared.span.rows(span)].sum())) < fewest:
            raise DataError(f"{label} needs {fewest} values, and the {name} has {count}", cure, option=option)
    if (gaps := int((~observed).sum())) > limits.ENGINE_GAPS:
        cause = f"The span has {gaps:,} gaps, and the limit is {limits.ENGINE_GAPS:,}"
        raise DataError(
            cause, "Shorten series.span, or fill them with `missing: {method: neighbours}`", option="series"
        )


def _outlier_kinds(regression: OwnRegression) -> list[OutlierKind]:
    """Return the kinds of outlier to look for, each with the dates that have a value and no such outlier yet."""
    prepared, span, options = regression.prepared, regression.prepared.span, regression.prepared.spec.outlier
    if options is None or (detection := detection_within(prepared.spec, span, span)) is None:
        return []
    for name, is_set in (
        ("method", options.method != "addone"),
        ("lsrun", options.lsrun),
        ("almost", options.has("almost")),
    ):
        if is_set:
            raise SpecError(f"This is not for {span.unit.adjective} data", "Leave it out", option=f"outlier.{name}")
    searched = np.zeros(len(span), dtype=np.bool_)
    searched[span.rows(detection.span)] = True
    kinds = []
    for name, rate, critical in zip(KINDS, (0.0, 1.0, detection.rate), detection.critical, strict=True):
        if critical == math.inf:
            continue
        if name in unapplied_effects(prepared.spec):
            cause = f"The search is to look for {name}, which regression.noapply tells it to leave in the series"
            raise SpecError(cause, "Remove it from one of the two", option="outlier.types")
        allowed = searched & ~np.isnan(regression.values)
        allowed[_rows_of(name, prepared.regressors, span)] = False
        kinds.append(OutlierKind(name, rate, critical, allowed))
    return kinds


def _rows_of(kind: str, regressors: Sequence[Regressor], span: Span) -> list[int]:
    return [r.date - span.start for r in regressors if r.effect == kind and r.date is not None and r.date in span]
