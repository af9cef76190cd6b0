"""`automdl` identifies the ARIMA model as TRAMO does, with the checks that Census's `automd` puts around that.

1. The default (airline) model is fitted, with the regressors and outliers that it supports.
2. A round identifies the differences (`differences.py`) and the ARMA orders (`arma_orders.py`).
3. Its model is compared with the previous one, and its residuals are tested (Census's `pass2`). If they fail, round
   2 admits more outliers; if those fail too, a large model is the last resort.
4. The final checks (`trimming.py`) drop what is not significant, and correct the differences.
"""

import math

from seasadj.errors import EstimationError
from seasadj.regarima.fit import Fit
from seasadj.regarima.model import Arima
from seasadj.regarima.outliers import Detection, detect_outliers, detection_of, robust_deviation
from seasadj.regarima.selection.adequacy import ResidualCheck, check_residuals, forecast_error
from seasadj.regarima.selection.aictest import RegressorTests
from seasadj.regarima.selection.automdl import trimming
from seasadj.regarima.selection.automdl.arma_orders import choose_orders
from seasadj.regarima.selection.automdl.differences import DifferenceTest, has_mean
from seasadj.regarima.selection.candidates import REGULAR_AIRLINE, CandidateModel, ChosenModel, Fitter, Terms
from seasadj.regarima.selection.orders import Linearized, Orders
from seasadj.regarima.selection.results import DifferencesChosen, FinalCriticalValue, Trial
from seasadj.spec.blocks.automdl import AutomdlSpec
from seasadj.spec.values import AIRLINE

_LAST_ROUND = 3
_LIMIT_RISES = {1: 0.025, 2: 0.015}  # by round: what is added to `ljungboxlimit`
_LOWEST_CRITICAL = 2.8  # below which `reducecv` takes no critical value for outliers
_RESIDUAL_MEAN_LIMIT = 2.5  # the t value of the residuals' mean above which a constant is added
_REJECTED, _CLEARLY_WHITE = 0.95, 0.75  # the confidences of Ljung–Box by which two models are compared
_DEFAULT_PERCENTRSE = 1 / (1 - 0.0125)
# From this AR coefficient on, these orders are nearly the airline model.
_NEARLY_AIRLINE = {
    Orders(1, 0, 0, 0, 1, 1): 0.82,
    Orders(1, 0, 1, 0, 1, 1): 0.82,
    Orders(0, 1, 1, 1, 0, 0): 0.65,
    Orders(0, 1, 1, 1, 0, 1): 0.65,
}


def choose_model(fitter: Fitter, terms: Terms, start: Arima, options: AutomdlSpec) -> ChosenModel:
    """Identify the model. It starts from the default model, not from `start`."""
    model, estimate = Automdl(fitter, terms, options).run(), fitter.spec.estimate
    fitter.trials.append(Trial("final", model.fit, chosen=True))
    error = forecast_error(model.fit, estimate if estimate.outofsample else None) if options.rejectfcst else 0.0
    if error > options.fcstlim:
        message = f"The model's forecasts are off by {error:.1f}%, so they do not extend the series."
        fitter.notify("forecasts_rejected", message)
        return ChosenModel(model, extend=False)
    return ChosenModel(model)


class Automdl:
    """An Automdl is one run of the procedure. Building it fits the default model."""

    def __init__(self, fitter: Fitter, terms: Terms, options: AutomdlSpec) -> None:
        self.fitter, self.options, self.tests = fitter, options, RegressorTests(fitter)
        self.tests_mean = options.checkmu and options.diff is None and not terms.has("const")
        self.seasonal = not (fitter.has_fixed_seasonal(terms) or fitter.is_yearly)  # the default model has that factor
        self.difference_test = DifferenceTest(options, self.seasonal)
        self.default, self.first_detection = self._default_model(terms)
        # These change from round to round.
        self.round, self.ljung_box_limit, self.detection = 1, options.ljungboxlimit, self.first_detection
        self.previous, self.previous_check = self.default, check_residuals(self.default.fit)
        self.mean_t = self.previous_check.mean_t  # of the residuals that were checked last

    def run(self) -> CandidateModel:
        """Return the identified model, or the default one if that is accepted or no other can be estimated."""
        model = self.default
        if not (self.options.acceptdefault and self.previous_check.confidence < self.ljung_box_limit):
            try:
                model = self._trim(self._review(self._identify(model, keep_outliers=False)))
            except EstimationError as error:
                message = f"No model was identified, so the default, {model.fit.order}, is used. {error.cause}."
                self.fitter.notify("default_model", message)
        if self.detection is not None:
            self.fitter.decisions.append(FinalCriticalValue(min(self.detection.critical)))
        return model

    def _default_model(self, terms: Terms) -> tuple[CandidateModel, Detection | None]:
        """Return the airline model with the regressors and outliers that it supports, and how these were detected."""
        fitter, start = self.fitter, Arima(AIRLINE if self.seasonal else REGULAR_AIRLINE)
        if self.tests:
            model = self.tests.run(terms, start.order)
            terms, start = model.terms, model.fit.restart
        if self.options.checkmu:
            terms, start = trimming.with_tested_constant(fitter, terms, start, trimming.SIGNIFICANT)
        model = fitter.fit(terms, start)
        detection = detection_of(fitter.spec, model.fit.sample)
        model = fitter.with_outliers(model, detection)
        return fitter.refit(model, self._significant_terms(model, trimming.SIGNIFICANT)), detection

    def _significant_terms(self, model: CandidateModel, mean_limit: float) -> Terms:
        return trimming.without_weak_regressors(model, self.tests.names, mean_limit if self.options.checkmu else 0.0)

    def _identify(self, model: CandidateModel, *, keep_outliers: bool) -> CandidateModel:
        """Choose orders for the series as `model` linearises it, and then regressors and outliers under them."""
        fitter, terms = self.fitter, model.terms
        if self.round > 1 and not terms.outliers:
            return fitter.with_outliers(model, self.detection)
        series = Linearized(model.fit, fitter.spec.estimate)
        if self.options.diff is not None:
            d, seasonal_d = self.options.diff
        else:
            (d, seasonal_d), last_fitted = self.difference_test.run(series)
            if self.tests_mean:
                terms = terms.with_constant(has_mean(series, (d, seasonal_d), last_fitted))
        fitter.decisions.append(DifferencesChosen((d, seasonal_d)))
        start = choose_orders(fitter, series, Orders(d=d, seasonal_d=seasonal_d), self.options).arima
        if self.round == 1 and start.order == model.fit.order and terms == model.terms:
            return model
        terms = terms if keep_outliers else terms._replace(outliers=())
        if self.tests:
            return fitter.with_outliers(self.tests.run(terms, start.order), self.detection)
        return fitter.with_outliers(fitter.fit(terms, series.fit(start, series.options).restart), self.detection)

    def _review(self, model: CandidateModel) -> CandidateModel:
        """Take the better of the model and the previous one, and start a new round while Ljung–Box rejects that."""
        while True:
            check = check_residuals(model.fit)
            self.mean_t = check.mean_t
            if self.round >= _LAST_ROUND:
                return model
            unchanged = model is self.previous
            if self._previous_is_better(model, check):
                model, check, unchanged = self.fitter.refit(self.previous), self.previous_check, True
            self.previous, self.previous_check = model, check
            self.ljung_box_limit += _LIMIT_RISES[self.round]
            if check.confidence <= self.ljung_box_limit:
                return model
            self.round += 1
            if self.round == _LAST_ROUND or self.detection is None:
                self.round, model = _LAST_ROUND, self._last_resort(model)
                continue
            self._lower_critical_values()
            if unchanged:
                model = self.fitter.with_outliers(model, self.detection)
            else:
                model = self._identify(model, keep_outliers=True)

    def _previous_is_better(self, model: CandidateModel, check: ResidualCheck) -> bool:
        """Tell whether to go back to the previous model. It must be another one, and have no more outliers."""
        previous = self.previous
        same = previous.fit.order == model.fit.order and previous.terms.has("const") == model.terms.has("const")
        if same or len(previous.terms.outliers) > len(model.terms.outliers):
            return False
        slack = self.options.percentrse or _DEFAULT_PERCENTRSE
        slack_if_rejected = math.inf if self.round == 1 else slack if self.fitter.spec.needs.engine else 1.0
        # Census applies this rule under fixed seasonal regressors too, where the default has no seasonal factor.
        nearly_default = self.seasonal and _nearly_airline(model.fit)
        return nearly_default or residuals_favour_old(self.previous_check, check, slack, slack_if_rejected)

    def _lower_critical_values(self) -> bool:
        """Lower the critical values for outliers by the share `reducecv`, and tell whether any could be lowered."""
        if self.detection is None or not any(_LOWEST_CRITICAL < value < math.inf for value in self.detection.critical):
            return False
        critical = (max(_LOWEST_CRITICAL, (1 - self.options.reducecv) * value) for value in self.detection.critical)
        self.detection = self.detection._replace(critical=tuple(critical))
        return True

    def _last_resort(self, model: CandidateModel) -> CandidateModel:
        """Fit (3 d 1)(P D 1), or fewer AR terms if that fails, and detect outliers at the first critical values."""
        fitter, mixed, orders = self.fitter, self.options.mixed, Orders.of(model.fit.order)
        orders = orders._replace(q=int(mixed), seasonal_p=0 if orders.seasonal_d else orders.seasonal_p)
        if self.options.order_limits[1] and not fitter.is_yearly and (mixed or not orders.seasonal_p):
            orders = orders._replace(seasonal_q=1)
        starts = (orders._replace(p=p).arima for p in (3, 2, 1, 0))
        fits = (fitter.try_fit(model.terms, start, str(start.order)) for start in starts)
        model, self.detection = next(filter(None, fits), model), self.first_detection
        if self.detection is None or not model.terms.outliers:
            return fitter.with_outliers(model, self.detection)
        # Census looks for the first outlier with the estimates of the model that still had them all. If it finds none,
        # its final checks are made on those estimates too.
        held = fitter.fit(model.terms._replace(outliers=()), model.fit.fixed_arima)
        fit = detect_outliers(held.fit, self.detection, fitter.spec, (robust_deviation(model.fit), model.fit.restart))
        return CandidateModel(held.terms, model.fit) if fit is held.fit else held.with_outliers_of(fit)

    def _trim(self, model: CandidateModel) -> CandidateModel:
        """Make the final checks, and drop weak ARMA coefficients one by one. Several at once start a new round."""
        model = self._check_terms_and_differences(model)
        while weak := trimming.weak_coefficients(model.fit, self.options.armalimit):
            orders, count = weak
            model = self.fitter.fit(model.terms, orders.arima)
            if count > 1 and self.round < _LAST_ROUND and self._lower_critical_values():
                self.round, self.previous = self.round + 1, model
                model = self._check_terms_and_differences(self._review(self._identify(model, keep_outliers=False)))
        estimated_with_outliers = any(regressor.automatic for regressor in model.fit.regressors)
        return self.fitter.refit(model) if estimated_with_outliers and not model.terms.outliers else model

    def _check_terms_and_differences(self, model: CandidateModel) -> CandidateModel:
        """Drop weak regressors, correct the differences, and add a constant if the residuals have a mean."""
        fitter, options = self.fitter, self.options
        terms = self._significant_terms(model, options.armalimit)
        if terms != model.terms:
            self.round, model = _LAST_ROUND, fitter.refit(model, terms)
        for correct in (trimming.with_unit_roots_differenced, trimming.without_overdifferencing):
            if corrected := correct(fitter, model, options, self.detection):
                model, self.mean_t = corrected, check_residuals(corrected.fit).mean_t
        # As in Census, the t value keeps its sign, so a negative mean adds no constant.
        if options.checkmu and options.diff is None and self.mean_t > _RESIDUAL_MEAN_LIMIT and not terms.has("const"):
            return fitter.refit(model, model.terms.with_constant())
        return model


def residuals_favour_old(old: ResidualCheck, new: ResidualCheck, slack: float, slack_if_rejected: float) -> bool:
    """Tell whether the old model's residuals are to be preferred to the new one's (Census's `pass2`).

    - If Ljung–Box rejects the new alone, the old deviation must be under `slack_if_rejected` times the new.
    - If the old are clearly white, their deviation must be the lower; or they must be whiter than the new, and their
      deviation under `slack` times the new.
    """
    if new.confidence >= _REJECTED > old.confidence:
        return old.deviation < slack_if_rejected * new.deviation
    whiter_and_close = old.confidence < new.confidence and old.deviation < slack * new.deviation
    return old.confidence < _CLEARLY_WHITE and (old.deviation < new.deviation or whiter_and_close)


def _nearly_airline(fit: Fit) -> bool:
    least = _NEARLY_AIRLINE.get(Orders.of(fit.order))
    return least is not None and fit.ar[0] >= least
