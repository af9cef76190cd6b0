"""Where the automatic procedures fit their candidates, and keep a record of them."""

from collections.abc import Iterable
from typing import NamedTuple

from seasadj.errors import EstimationError, Notice
from seasadj.regarima.fit import CRITERIA, Fit, estimate
from seasadj.regarima.likelihood.shape import shape_of
from seasadj.regarima.model import Arima, Sample
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.outliers import Detection, detect_outliers
from seasadj.regarima.regressor import Regressor
from seasadj.regarima.transform import Transform
from seasadj.spec.values import AIRLINE, ArimaOrder, Coefficient, Variable

CONSTANT = Variable("const")


class Terms(NamedTuple):
    """The regression part of a model."""

    transform: Transform
    variables: tuple[Variable, ...]
    dropped_groups: frozenset[str] = frozenset()  # of user regressors
    outliers: tuple[Regressor, ...] = ()  # detected ones

    def has(self, *kinds: str) -> bool:
        return any(variable.kind in kinds for variable in self.variables)

    def without(self, *kinds: str) -> "Terms":
        return self._replace(variables=tuple(v for v in self.variables if v.kind not in kinds))

    def adding(self, variables: Iterable[Variable]) -> "Terms":
        return self._replace(variables=(*self.variables, *variables))

    def with_constant(self, wanted: bool = True) -> "Terms":
        if wanted == (CONSTANT in self.variables):
            return self
        return self._replace(variables=(CONSTANT, *self.variables)) if wanted else self.without("const")


class Model(NamedTuple):
    terms: Terms
    fit: Fit


class Bench:
    def __init__(self, setup: ModelSetup) -> None:
        self.setup = setup
        self.spec = setup.spec
        self.frequency = setup.span.frequency
        self.choices: dict[str, object] = {}
        self.notices: list[Notice] = []
        self.tried: list[dict[str, object]] = []
        self._models: dict[tuple[Terms, Arima], Model] = {}

    def fit(self, terms: Terms, arima: Arima) -> Model:
        """The procedures come back to the same fits often."""
        model = self._models.get((terms, arima))
        if model is None:
            sample, regressors = self.design(terms, arima.order)
            fit = estimate(sample, regressors, arima, self.spec.estimate)
            model = self._models[terms, arima] = Model(terms, fit)
        return model

    def design(self, terms: Terms, order: ArimaOrder) -> tuple[Sample, tuple[Regressor, ...]]:
        sample, regressors = self.setup.design(terms.transform, terms.variables, order)
        if terms.dropped_groups:
            regressors = tuple(r for r in regressors if not (r.user and r.group in terms.dropped_groups))
        return sample, regressors + terms.outliers

    def refit(self, model: Model, terms: Terms | None = None) -> Model:
        """From the model's own estimates."""
        return self.fit(terms or model.terms, model.fit.restart)

    def candidate(self, terms: Terms, arima: Arima, label: str) -> Model | None:
        """None, with a warning, for one that can't be fitted or does not converge."""
        try:
            model = self.fit(terms, arima)
        except EstimationError as error:
            self.drop(label, error.cause)
            return None
        if not model.fit.converged:
            self.drop(label, "Its estimation did not converge")
            return None
        return model

    def drop(self, label: str, cause: str) -> None:
        self.notices.append(Notice("candidate_dropped", f"The candidate {label} was dropped. {cause}."))

    def detect(self, model: Model, detection: Detection | None) -> Model:
        return model if detection is None else self.adopt(model, detect_outliers(model.fit, detection, self.spec))

    def adopt(self, model: Model, fit: Fit) -> Model:
        """`fit` differs from the model in its outliers."""
        return Model(model.terms._replace(outliers=tuple(r for r in fit.regressors if r.automatic)), fit)

    def fresh(self, order: ArimaOrder) -> Arima:
        """Where each fit of a test starts: at the spec's values or, when the spec has no model, at zero."""
        if self.spec.arima is not None:
            return self.setup.arima
        zero = (Coefficient(0.0),)
        shape = shape_of(order, self.frequency)
        return Arima(order, zero * shape.ar_count, zero * (shape.size - shape.ar_count))

    def default_order(self, terms: Terms) -> ArimaOrder:
        return ArimaOrder.of((0, 1, 1)) if self.has_fixed_seasonal(terms) else AIRLINE

    def has_fixed_seasonal(self, terms: Terms) -> bool:
        return terms.has("seasonal", "sincos") or "seasonal" in self.spec.regression.usertype

    def record(self, step: str, fit: Fit, chosen: bool, **options: object) -> None:
        """A row of models.csv."""
        criteria = {name: getattr(fit, name) for name in CRITERIA}
        row = {
            "step": step,
            "model": str(fit.order),
            **criteria,
            "converged": fit.converged,
            "chosen": chosen,
        }
        self.tried.append(row | options)
