"""This module fits the candidate models of a selection, and keeps the record of them."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from seasadj.errors import EstimationError, Notice
from seasadj.regarima.fit import Fit, estimate
from seasadj.regarima.likelihood.shape import shape_of
from seasadj.regarima.model import Arima, Sample
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.outliers import Detection, detect_outliers
from seasadj.regarima.regressor import Regressor
from seasadj.regarima.selection.results import AiccTest, Decision, Selection, Trial
from seasadj.regarima.transform import Transform
from seasadj.spec.values import AIRLINE, ArimaOrder, Coefficient, Variable

_CONSTANT = Variable("const")
REGULAR_AIRLINE = ArimaOrder.of((0, 1, 1))


class Terms(NamedTuple):
    """Terms are the regression part of a model, with the transform that it is fitted under."""

    transform: Transform
    variables: tuple[Variable, ...]
    dropped_groups: frozenset[str] = frozenset()  # of user regressors
    outliers: tuple[Regressor, ...] = ()  # detected ones

    def has(self, *kinds: str) -> bool:
        """Tell whether a variable is of one of these kinds."""
        return any(variable.kind in kinds for variable in self.variables)

    def without(self, *kinds: str) -> "Terms":
        """Return the terms without the variables of these kinds."""
        return self._replace(variables=tuple(v for v in self.variables if v.kind not in kinds))

    def adding(self, variables: Iterable[Variable]) -> "Terms":
        """Return the terms with these variables at the end."""
        return self._replace(variables=(*self.variables, *variables))

    def with_constant(self, wanted: bool = True) -> "Terms":
        """Return the terms with a constant, or without one if it is not `wanted`."""
        if wanted == (_CONSTANT in self.variables):
            return self
        return self._replace(variables=(_CONSTANT, *self.variables)) if wanted else self.without("const")


class CandidateModel(NamedTuple):
    """A CandidateModel is a fit, with the terms that it was made from."""

    terms: Terms
    fit: Fit

    def with_outliers_of(self, fit: Fit) -> "CandidateModel":
        """Return the model of `fit`, which differs from this one only in its detected outliers."""
        return CandidateModel(self.terms._replace(outliers=tuple(r for r in fit.regressors if r.automatic)), fit)


class ChosenModel(NamedTuple):
    """A ChosenModel is what a procedure returns."""

    model: CandidateModel
    extend: bool = True  # False when the model forecasts too badly to extend the series


class Fitter:
    """A Fitter fits candidate models to one series, and collects the decisions, trials and notices of a selection."""

    def __init__(self, setup: ModelSetup) -> None:
        self.setup, self.spec = setup, setup.spec
        self.decisions: list[Decision] = []
        self.trials: list[Trial] = []
        self.notices: list[Notice] = []
        self._models: dict[tuple[Terms, Arima], CandidateModel] = {}

    def before_calendar(self) -> "Fitter":
        """Return a fitter, with the same record, for the series that still has an engine's prior calendar effects."""
        if self.setup.prior_calendar is None:
            return self
        fitter = Fitter(self.setup.with_calendar(None))
        fitter.decisions, fitter.trials, fitter.notices = self.decisions, self.trials, self.notices
        return fitter

    def fit(self, terms: Terms, start: Arima) -> CandidateModel:
        """Fit a model. Fits are remembered: in a fully automatic run, nearly a quarter of the calls repeat one."""
        if (model := self._models.get((terms, start))) is None:
            fit = estimate(*self.design(terms, start.order), start, self.spec.estimate)
            model = self._models[terms, start] = CandidateModel(terms, fit)
        return model

    def design(self, terms: Terms, order: ArimaOrder) -> tuple[Sample, tuple[Regressor, ...]]:
        """Return the data and the regressors of a model."""
        sample, regressors = self.setup.design(terms.transform, terms.variables, order)
        if terms.dropped_groups:
            regressors = tuple(r for r in regressors if not (r.user and r.group in terms.dropped_groups))
        return sample, regressors + terms.outliers

    def refit(self, model: CandidateModel, terms: Terms | None = None) -> CandidateModel:
        """Fit the model again from its own estimates, with other terms if they are given."""
        return self.fit(terms or model.terms, model.fit.restart)

    def try_fit(self, terms: Terms, start: Arima, label: str) -> CandidateModel | None:
        """Fit a model. If that fails or does not converge, give a notice that names it `label` and return None."""
        try:
            return converged(self.fit(terms, start))
        except EstimationError as error:
            self.drop(label, error.cause)
            return None

    def drop(self, label: str, cause: str) -> None:
        """Give notice that a candidate is left out of a comparison."""
        self.notify("candidate_dropped", f"The candidate {label} was dropped. {cause}.")

    def notify(self, code: str, message: str) -> None:
        """Add a notice to the selection."""
        self.notices.append(Notice(code, message))

    def with_outliers(self, model: CandidateModel, detection: Detection | None) -> CandidateModel:
        """Return the model with the outliers that are detected under it."""
        return model if detection is None else model.with_outliers_of(detect_outliers(model.fit, detection, self.spec))

    def test_start(self, order: ArimaOrder) -> Arima:
        """Return where each fit of an AICC test starts: at the spec's values or, if it has no model, at zero."""
        if self.spec.arima is not None:
            return self.setup.arima
        zero, shape = (Coefficient(0.0),), shape_of(order, self.setup.span.seasonal_period)
        return Arima(order, zero * shape.ar_count, zero * (shape.size - shape.ar_count))

    def default_order(self, terms: Terms) -> ArimaOrder:
        """Return the airline model, or its regular part if regressors describe the seasonal.

        Census's `trnaic` takes the airline model for yearly data too, whose two factors are then both regular.
        """
        return REGULAR_AIRLINE if self.has_fixed_seasonal(terms) else AIRLINE

    @property
    def is_yearly(self) -> bool:
        return self.setup.span.frequency == 1

    def has_fixed_seasonal(self, terms: Terms) -> bool:
        """Tell whether regressors describe the seasonal."""
        return terms.has("seasonal", "sincos") or "seasonal" in self.spec.regression.usertype

    def record_test(self, step: str, column: str, models: Mapping[str, CandidateModel], chosen: str) -> None:
        """Record an AICC test. The names of its `models` go in this `column` of models.csv."""
        self.trials += (Trial(step, model.fit, name == chosen, {column: name}) for name, model in models.items())
        self.decisions.append(AiccTest(step, chosen, {name: model.fit.aicc for name, model in models.items()}))

    def selection(self, terms: Terms, fit: Fit | None, extend: bool) -> Selection:
        """Return the selected model with all that was recorded."""
        record = tuple(self.decisions), tuple(self.trials), tuple(dict.fromkeys(self.notices))
        return Selection(terms.transform, terms.variables, fit, extend, *record)


def converged(model: CandidateModel) -> CandidateModel:
    """Return the model, or raise an EstimationError if its estimation did not converge."""
    if not model.fit.converged:
        raise EstimationError("Its estimation did not converge")
    return model
