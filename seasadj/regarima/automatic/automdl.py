"""`automdl`: TRAMO's identification of the ARIMA model, with the checks that Census puts around it."""

import math

from seasadj.errors import EstimationError, Notice
from seasadj.regarima.automatic.adequacy import ResidualCheck, check_residuals, forecast_error
from seasadj.regarima.automatic.aictest import RegressorTests
from seasadj.regarima.automatic.arma_orders import choose_orders
from seasadj.regarima.automatic.bench import Bench, Model, Terms
from seasadj.regarima.automatic.differences import DifferenceTest
from seasadj.regarima.automatic.orders import Linearized, Orders
from seasadj.regarima.automatic.trimming import (
    test_constant,
    weak_coefficients,
    with_unit_roots_differenced,
    without_overdifferencing,
    without_weak_regressors,
)
from seasadj.regarima.model import Arima
from seasadj.regarima.outliers import Detection, detect_outliers, detection_of, robust_deviation
from seasadj.spec.blocks.automdl import AutomdlSpec

_LOWEST_CRITICAL = 2.8
_SIGNIFICANT = 1.96
_RESIDUAL_MEAN_LIMIT = 2.5
_LAST_ROUND = 3


class Automdl:
    """A round identifies a model and reviews it. A second is run with more outliers if the first fails."""

    def __init__(self, bench: Bench, tests: RegressorTests, options: AutomdlSpec) -> None:
        self.bench, self.tests, self.options = bench, tests, options
        self.round = 1
        self.limit = options.ljungboxlimit
        self.detection: Detection | None = None

    def run(self, terms: Terms) -> tuple[Model, bool]:
        """The model, and whether it may extend the series."""
        bench, options = self.bench, self.options
        self.tests_mean = options.checkmu and not terms.has("const")
        self.difference_test = DifferenceTest(options, seasonal=not bench.has_fixed_seasonal(terms))
        model = self._default_model(terms)
        self.rival, self.rival_check = model, check_residuals(model.fit)
        if not (options.acceptdefault and self.rival_check.confidence < self.limit):
            try:
                model = self._conclude(self._review(self._identify(model, keep_outliers=False)))
            except EstimationError as error:
                message = f"No model was identified, so the default, {model.fit.order}, is used. {error.cause}."
                bench.notices.append(Notice("default_model", message))
        if self.detection is not None:
            bench.choices["critical_value"] = min(self.detection.critical)
        bench.record("final", model.fit, True)
        if options.rejectfcst and (error_rate := self._forecast_error(model)) > options.fcstlim:
            message = f"The model's forecasts are off by {error_rate:.1f}%, so they do not extend the series."
            bench.notices.append(Notice("forecasts_rejected", message))
            return model, False
        return model, True

    def _forecast_error(self, model: Model) -> float:
        options = self.bench.spec.estimate
        return forecast_error(model.fit, options if options.outofsample else None)

    def _default_model(self, terms: Terms) -> Model:
        """The airline model, with the regressors and outliers that it supports."""
        bench, start = self.bench, Arima(self.bench.default_order(terms))
        if self.tests:
            model = self.tests.run(terms, start.order)
            terms, start = model.terms, model.fit.restart
        if self.options.checkmu:
            terms, start = test_constant(bench, terms, start, _SIGNIFICANT)
        model = bench.fit(terms, start)
        self.detection = self.first_detection = detection_of(bench.spec, model.fit.sample)
        model = bench.detect(model, self.detection)
        return bench.refit(model, without_weak_regressors(model, self.tests, self._mean_limit(_SIGNIFICANT)))

    def _mean_limit(self, limit: float) -> float:
        return limit if self.options.checkmu else 0.0

    def _identify(self, model: Model, *, keep_outliers: bool) -> Model:
        """New orders for the series as `model` linearises it; then regressors and outliers under them."""
        bench, terms = self.bench, model.terms
        if self.round > 1 and not terms.outliers:
            return bench.detect(model, self.detection)
        series = Linearized(model.fit, bench.spec.estimate)
        d, seasonal_d = self.options.diff or self.difference_test.run(series)
        if self.tests_mean and self.options.diff is None:
            terms = terms.with_constant(self.difference_test.has_mean(series))
        bench.choices["differences"] = [d, seasonal_d]
        start = choose_orders(bench, series, Orders(d=d, seasonal_d=seasonal_d), self.options).arima
        if self.round == 1 and start.order == model.fit.order and terms == model.terms:
            return model
        terms = terms if keep_outliers else terms._replace(outliers=())
        if self.tests:
            return bench.detect(self.tests.run(terms, start.order), self.detection)
        return bench.detect(bench.fit(terms, series.fit(start, series.options).restart), self.detection)

    def _review(self, model: Model) -> Model:
        """Hold the model against the one before it and against Ljung–Box, and try again while it fails."""
        while True:
            check = check_residuals(model.fit)
            self.mean_t = check.mean_t
            if self.round >= _LAST_ROUND:
                return model
            kept = model is self.rival
            if self._rival_is_better(model, check):
                model, check, kept = self.bench.refit(self.rival), self.rival_check, True
            self.rival, self.rival_check = model, check
            self.limit += 0.025 if self.round == 1 else 0.015
            if check.confidence <= self.limit:
                return model
            self.round += 1
            if self.round == _LAST_ROUND or self.detection is None:
                self.round, model = _LAST_ROUND, self._last_resort(model)
            else:
                self._lower_critical_values()
                model = self.bench.detect(model, self.detection) if kept else self._identify(model, keep_outliers=True)

    def _rival_is_better(self, model: Model, check: ResidualCheck) -> bool:
        rival, old, new = self.rival, self.rival_check, check
        same = rival.fit.order == model.fit.order and rival.terms.has("const") == model.terms.has("const")
        if same or len(rival.terms.outliers) > len(model.terms.outliers):
            return False
        slack = self.options.percentrse or 1 / (1 - 0.0125)
        close = old.deviation < slack * new.deviation
        if new.confidence >= 0.95 > old.confidence:
            if self.round == 1 or (close if self.bench.spec.needs.engine else old.deviation < new.deviation):
                return True
        elif old.confidence < 0.75 and (old.deviation < new.deviation or (close and old.confidence < new.confidence)):
            return True
        # An AR root that nearly makes it the airline model.
        orders = Orders.of(model.fit.order)
        if orders in ((1, 0, 0, 0, 1, 1), (1, 0, 1, 0, 1, 1)):
            return model.fit.ar[0] >= 0.82
        return orders in ((0, 1, 1, 1, 0, 0), (0, 1, 1, 1, 0, 1)) and model.fit.ar[0] >= 0.65

    def _lower_critical_values(self) -> bool:
        if self.detection is None or not any(_LOWEST_CRITICAL < value < math.inf for value in self.detection.critical):
            return False
        share = 1 - self.options.reducecv
        critical = tuple(max(_LOWEST_CRITICAL, share * value) for value in self.detection.critical)
        self.detection = self.detection._replace(critical=critical)
        return True

    def _last_resort(self, model: Model) -> Model:
        """A generous model, (3 d 1)(P D 1), with the outliers detected anew at the first critical values."""
        bench, mixed, orders = self.bench, self.options.mixed, Orders.of(model.fit.order)
        orders = orders._replace(q=int(mixed), seasonal_p=0 if orders.seasonal_d else orders.seasonal_p)
        if self.options.order_limits[1] and (mixed or not orders.seasonal_p):
            orders = orders._replace(seasonal_q=1)
        starts = (orders._replace(p=p).arima for p in (3, 2, 1, 0))
        fits = (bench.candidate(model.terms, start, str(start.order)) for start in starts)
        model, self.detection = next(filter(None, fits), model), self.first_detection
        if self.detection is None or not model.terms.outliers:
            return bench.detect(model, self.detection)
        # Census looks for the first outlier with the estimates of the model that still had them all.
        bare = model.terms._replace(outliers=())
        held = bench.fit(bare, model.fit.fixed_arima)
        first_pass = robust_deviation(model.fit), model.fit.restart
        fit = detect_outliers(held.fit, self.detection, bench.spec, first_pass)
        return bench.refit(model, bare) if fit is held.fit else bench.adopt(held, fit)

    def _conclude(self, model: Model) -> Model:
        """Drop what is not significant, and correct the differences. It ends: each turn drops a coefficient."""
        model = self._recheck(model)
        while weak := weak_coefficients(model.fit, self.options.armalimit):
            orders, count = weak
            model = self.bench.fit(model.terms, orders.arima)
            if count > 1 and self.round < _LAST_ROUND and self._lower_critical_values():
                self.round += 1
                self.rival = model
                model = self._recheck(self._review(self._identify(model, keep_outliers=False)))
        return model

    def _recheck(self, model: Model) -> Model:
        bench, options = self.bench, self.options
        terms = without_weak_regressors(model, self.tests, self._mean_limit(options.armalimit))
        if terms != model.terms:
            self.round, model = _LAST_ROUND, bench.refit(model, terms)
        for correct in (with_unit_roots_differenced, without_overdifferencing):
            if corrected := correct(bench, model, options, self.detection):
                model, self.mean_t = corrected, check_residuals(corrected.fit).mean_t
        if options.checkmu and options.diff is None and self.mean_t > _RESIDUAL_MEAN_LIMIT and not terms.has("const"):
            return bench.refit(model, model.terms.with_constant())
        return model
