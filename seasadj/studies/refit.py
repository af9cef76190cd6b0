"""Adjusting other spans of a series under the model that was chosen for the whole."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import NamedTuple

from seasadj.adjust import decompose, pose
from seasadj.engines.components import Components
from seasadj.regarima.fit import CollinearError, Fit, estimate
from seasadj.regarima.model import Arima, Sample
from seasadj.regarima.outliers import Detection, detect_outliers, detection_of
from seasadj.regarima.prepare import apply_model, prepare
from seasadj.regarima.prepared import Prepared
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.regarima.selection import Selection
from seasadj.regarima.variables import outlier_regressor, tc_rate
from seasadj.result import Result
from seasadj.series import Span
from seasadj.spec import Spec
from seasadj.studies.holding import engine_coefficients, irregular_regression_options, model_coefficients, with_model

_KINDS = {
    "td": (Effect.TRADING_DAY,),
    "holiday": (Effect.HOLIDAY,),
    "outlier": (Effect.AO, Effect.LS, Effect.TC, Effect.SO),
}


class Vintage(NamedTuple):
    prepared: Prepared
    engines: Mapping[str, Components]


class Holding(NamedTuple):
    """What stays as it was estimated from the whole series."""

    model: bool = False  # every coefficient and parameter
    regressors: Collection[str] = ()  # td, holiday, user or outlier
    irregular_regression: bool = False


def rerun(spec: Spec, result: Result, span: Span) -> Vintage:
    """The whole spec, with its automatic choices, on another span."""
    prepared = prepare(pose(spec, result.prepared.inputs, span))
    return Vintage(prepared, {name: decompose(name, prepared, spec, diagnose=False) for name in spec.engines})


class Refitter:
    """`outliers` are the detected ones that the next refit keeps, and `start` is where its estimation starts."""

    def __init__(self, result: Result, holding: Holding, changes: Mapping[str, object] | None = None) -> None:
        self.whole = whole = result.prepared
        self.original_spec, self.holding = result.spec, holding
        options = irregular_regression_options(result, fixed=holding.irregular_regression) | dict(changes or {})
        for components in result.engines.values() if holding.model else ():
            options |= components.estimated_options
        self.spec = with_model(result.spec, whole, outliers=False).with_options(options)
        self.outliers = [regressor for regressor in whole.regressors if regressor.automatic]
        self.start = whole.fit.fixed_arima if whole.fit and holding.model else None
        self.estimates = model_coefficients(whole)
        self.own_estimates = {name: engine_coefficients(result, name) for name in result.engines}

    def run(self, span: Span, search: Span | None = None) -> Vintage:
        """Outliers are detected within `search`."""
        spec, problem = self.spec, pose(self.spec, self.whole.inputs, span)
        selection = Selection(problem.transform, spec.regression.variables)
        if self.whole.fit is not None:
            sample, regressors = problem.setup(selection.transform, selection.variables, problem.arima.order)
            held = self._held([*regressors, *self._kept_outliers(sample)], self.estimates)
            fit = self._fit(sample, held, self.start or problem.arima)
            if search is not None and (detection := self._detection(sample, search)):
                fit = detect_outliers(fit, detection, spec)
            if not self.holding.model:
                self.start = fit.restart
            selection = replace(selection, fit=fit)
        prepared = apply_model(problem, selection)
        return Vintage(prepared, {name: self._decompose(name, prepared) for name in spec.engines})

    def _decompose(self, engine: str, prepared: Prepared) -> Components:
        if estimates := self.own_estimates[engine]:
            given = {regressor.name: regressor.fixed for regressor in self.whole.regressors}
            free = [replace(regressor, fixed=given.get(regressor.name)) for regressor in prepared.regressors]
            prepared = replace(prepared, regressors=tuple(self._held(free, estimates)))
        return decompose(engine, prepared, self.spec, diagnose=False)

    def _kept_outliers(self, sample: Sample) -> list[Regressor]:
        rate, span = tc_rate(self.spec, sample.span.frequency), sample.model_span
        return [
            outlier_regressor(outlier.effect, outlier.date, sample.frame, rate)
            for outlier in self.outliers
            if outlier.date and outlier.date in span and (outlier.effect is not Effect.LS or outlier.date > span.start)
        ]

    def _held(self, regressors: list[Regressor], estimates: Mapping[str, float]) -> list[Regressor]:
        model, kinds, _ = self.holding
        if not model and not kinds:
            return regressors

        def is_held(regressor: Regressor) -> bool:
            named = any(regressor.effect in _KINDS.get(kind, ()) for kind in kinds)
            return regressor.name in estimates and (model or named or (regressor.user and "user" in kinds))

        return [replace(r, fixed=estimates[r.name]) if is_held(r) else r for r in regressors]

    def _fit(self, sample: Sample, regressors: list[Regressor], start: Arima) -> Fit:
        """A regressor that this span can't tell from the others is left out of it."""
        while True:
            try:
                return estimate(sample, regressors, start, self.spec.estimate)
            except CollinearError as error:
                if error.regressor.effect is Effect.MISSING:
                    raise
                regressors.remove(error.regressor)

    def _detection(self, sample: Sample, search: Span) -> Detection | None:
        detection = detection_of(self.original_spec, self.whole.fit.sample) if self.whole.fit else None
        within = Span(max(search.start, sample.model_span.start), min(search.end, sample.model_span.end))
        return detection._replace(span=within) if detection and len(within) else None
