"""This module makes a series ready to be fitted under any transform, variables and ARIMA model."""

from collections.abc import Sequence

import numpy as np

from seasadj.errors import DataError, SpecError
from seasadj.readers.inputs import Inputs
from seasadj.regarima.fit import Fit, estimate
from seasadj.regarima.model import Arima, Sample
from seasadj.regarima.priors import PriorCalendar, Priors, user_priors
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.regarima.spans import analysis_span, model_span
from seasadj.regarima.transform import LEVELS, LOG, Transform
from seasadj.regarima.variables import RegressorContext, build_regressors, length_adjustment
from seasadj.regarima.variables.context import model_terms, shift_of
from seasadj.regarima.variables.groups import outside_regime
from seasadj.regarima.variables.interventions import unit_column
from seasadj.regarima.variables.periodic import differencing
from seasadj.regarima.variables.unlisted import with_unlisted_outliers
from seasadj.spec.regarima import RegarimaSpec
from seasadj.spec.values import AIRLINE, ArimaOrder, Variable
from seasadj.support.lazy import cached_property
from seasadj.timeseries import Floats, Period, Span

_NAMED_TRANSFORMS = {
    "log": LOG,
    "sqrt": Transform.box_cox(0.5),
    "inverse": Transform.box_cox(-1.0),
    "logistic": Transform("logistic"),
}
_WHITE_NOISE = ArimaOrder.of((0, 0, 0))


class ModelSetup:
    """A ModelSetup holds a series with its spans and priors, and makes the data and the regressors of any model.

    `span` replaces the spec's, for a study that adjusts parts of the series. `filled` replaces the values.
    """

    def __init__(
        self,
        spec: RegarimaSpec,
        inputs: Inputs,
        span: Span | None = None,
        filled: Floats | None = None,
        prior_calendar: PriorCalendar | None = None,
    ) -> None:
        self.spec, self.inputs, self.prior_calendar = spec, inputs, prior_calendar
        self._given_span, self._filled = span, filled
        self.span = span or analysis_span(spec.series, inputs.series)
        self.model_span = model_span(spec.series, self.span, clip=span is not None)
        self.leads = spec.leads(self.span.year_length)
        # A model that is not meant for the first years makes no backcasts.
        self.backcasts = (spec.forecast.maxback or 0) if self.model_span.start == self.span.start else 0
        self.frame = self.span.widened(self.backcasts, max(self.leads, self.span.year_length))
        self.original = inputs.series.cut(self.span)
        self.constant = spec.transform.constant or 0.0
        self.values: Floats = self.original.values + self.constant if filled is None else filled  # NaN in the gaps
        missing = np.isnan(self.values).nonzero()[0].tolist() if filled is None else ()
        self.gaps = tuple(self.span.start + row for row in missing)
        priors = user_priors(spec, inputs, self.span, self.frame)
        self._priors = priors if prior_calendar is None else priors.with_calendar(prior_calendar)
        self._samples: dict[tuple[Transform, str | None], Sample] = {}
        self._designs: dict[object, tuple[Sample, tuple[Regressor, ...]]] = {}

    def filled_with(self, values: Floats) -> "ModelSetup":
        """Return the same setup with `values`, over the span and with the constant, taken as observed."""
        return ModelSetup(self.spec, self.inputs, self._given_span, values, self.prior_calendar)

    def with_calendar(self, calendar: PriorCalendar | None) -> "ModelSetup":
        """Return the same setup with these calendar factors, over the frame, as a prior adjustment."""
        return ModelSetup(self.spec, self.inputs, self._given_span, self._filled, calendar)

    @cached_property
    def transform(self) -> Transform:
        """Return the transform that the spec gives, or none while it is still to be chosen."""
        options = self.spec.transform
        if options.power is not None:
            return Transform.box_cox(options.power)
        return _NAMED_TRANSFORMS.get(options.function or "none", LEVELS)

    @cached_property
    def arima(self) -> Arima:
        """Return the spec's ARIMA model.

        The default is white noise, as in Census, or the airline model if the engines estimate the regression.
        """
        given = self.spec.arima
        if given is not None and given.model is not None:
            return Arima(given.model, given.ar, given.ma)
        return Arima(_WHITE_NOISE if self.spec.estimates_regression else AIRLINE)

    def context(self, transform: Transform, order: ArimaOrder | None) -> RegressorContext:
        """Return what the regressors of a model with this transform and order are built for."""
        # The regression of weeks and days is an engine's, which runs over the whole span.
        spans = self.span, self.model_span if self.span.unit.is_part_of_year else self.span, self.frame
        return RegressorContext(self.spec, self.inputs, *spans, transform, order, model_terms(self.spec, self.inputs))

    def priors(self, length: str | None) -> Priors:
        """Return the prior factors, with the adjustment `length` (lom, loq or lpyear) if there is one."""
        if length is None:
            return self._priors
        spared = outside_regime(self.spec.regression.variables, self.frame)
        return self._priors.with_length(length, shift_of(self.spec, self.inputs), spared)

    def design(
        self, transform: Transform, variables: Sequence[Variable], order: ArimaOrder | None
    ) -> tuple[Sample, tuple[Regressor, ...]]:
        """Return the data and the regressors of a model, with a regressor for each gap."""
        key = (transform, tuple(variables), differencing(order, self.span.year_length))
        if (design := self._designs.get(key)) is None:
            context = self.context(transform, order)
            regressors = with_unlisted_outliers(build_regressors(variables, context), context)
            sample = self.sample(transform, self.given_length(transform) or length_adjustment(variables, context))
            if self.gaps and self.span.unit.is_part_of_year:  # a gap's regressor takes the place of an AO on its date
                others = (r for r in regressors if r.effect is not Effect.AO or r.date not in self.gaps)
                regressors = (*others, *map(self._gap_regressor, self.gaps))
            if names := self.spec.regression.order:
                places = {name: place for place, name in enumerate(names)}
                regressors = tuple(sorted(regressors, key=lambda r: places.get(r.name, len(places))))
            design = self._designs[key] = sample, regressors
        return design

    def fit(self, transform: Transform, variables: Sequence[Variable], arima: Arima) -> Fit:
        """Fit this model, without a search for outliers."""
        return estimate(*self.design(transform, variables, arima.order), arima, self.spec.estimate)

    def sample(self, transform: Transform, length: str | None) -> Sample:
        """Return the data, prior-adjusted and transformed."""
        if (transform, length) not in self._samples:
            self._samples[transform, length] = self._make_sample(transform, length)
        return self._samples[transform, length]

    def _make_sample(self, transform: Transform, length: str | None) -> Sample:
        priors = self.priors(length)
        adjusted = priors.remove(self.values, self.span)
        self._check_domain(adjusted, transform)
        values = transform.apply(adjusted)
        if self.gaps:
            # A gap's regressor takes up any stand-in. A near one loses no digits, but Census
            # counts `missingval` in the Jacobian, so its criteria are matched with that.
            missing = np.isnan(values)
            rows = np.arange(len(values))
            values = np.where(missing, np.interp(rows, rows[~missing], values[~missing]), values)
            counted = transform.invert(values) if transform.function == "logistic" else self.spec.series.missingval
            adjusted = np.where(missing, priors.remove(np.broadcast_to(counted, missing.shape), self.span), adjusted)
        slopes = transform.log_slope(adjusted)
        if priors.mode.multiplicative and priors.total is not None:
            slopes = slopes - np.log(priors.total[self.frame.rows(self.span)])
        return Sample(values, slopes, self.span, self.model_span, self.frame, transform, self.gaps, length)

    def given_length(self, transform: Transform) -> str | None:
        """Return the prior adjustment that `transform.adjust` asks for, if any."""
        adjustment = self.spec.transform.adjust
        if adjustment == "none":
            return None
        if self.span.unit.per_year not in (12, 4) or not transform.is_log:
            raise SpecError(
                f"The {adjustment} adjustment needs monthly or quarterly data in logs",
                f"Set transform.function to log, or put {adjustment} in regression.variables instead",
                option="transform.adjust",
            )
        return adjustment

    def _check_domain(self, values: Floats, transform: Transform) -> None:
        if transform.function == "none":
            return
        logistic = transform.function == "logistic"
        outside = (values <= 0) | (values >= 1) if logistic else values <= 0
        if not np.count_nonzero(outside):
            return
        row = int(outside.argmax())
        raise DataError(
            f"The value for {self.span.start + row} is {values[row]:g}, and the {transform} transform needs"
            f" values {'between 0 and 1' if logistic else 'above zero'}",
            "Give the data as shares, or use another transform"
            if logistic
            else f"Use transform.function none{self.spec.needs.mode_for_zeros},"
            " or lift the series with transform.constant",
            option="transform.function",
        )

    def _gap_regressor(self, gap: Period) -> Regressor:
        values = unit_column("ao", gap, self.frame)
        return Regressor(f"MV{gap.census}", "Missing Value", "", Effect.MISSING, values, date=gap)
