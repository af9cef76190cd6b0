"""Adjusting other spans of a series under the model that was chosen for the whole."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from seasadj.engines.components import Components
from seasadj.errors import SeasadjError
from seasadj.pipeline.steps import decompose, set_up_model
from seasadj.readers.inputs import Inputs
from seasadj.regarima.fit import CollinearError, Fit, estimate
from seasadj.regarima.late_outliers import with_late_outliers
from seasadj.regarima.model import Arima, Sample
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.outliers import detect_outliers, detection_of
from seasadj.regarima.prepare import apply_model, prepare
from seasadj.regarima.prepared import Prepared
from seasadj.regarima.regressor import OUTLIERS, Effect, Regressor
from seasadj.regarima.selection import Selection
from seasadj.regarima.variables import outlier_regressor, tc_rate
from seasadj.result import Result
from seasadj.spec import Spec
from seasadj.studies.holding import model_coefficients, with_model
from seasadj.timeseries import Span

T = TypeVar("T")

_SPANS_AT_ONCE = 40
_VALUES_AT_ONCE = 20_000  # in all those spans, which bounds the memory of a long history
_KINDS = {
    "td": (Effect.TRADING_DAY,),
    "holiday": (Effect.HOLIDAY,),
    "outlier": OUTLIERS,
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
    return _on(span, _adjusted, spec, result.prepared.inputs, span)


def _adjusted(spec: Spec, inputs: Inputs, span: Span) -> Vintage:
    prepared = prepare(set_up_model(spec, inputs, span))
    return Vintage(prepared, {name: decompose(name, prepared, spec, diagnose=False) for name in spec.engines})


def _on(span: Span, step: Callable[..., T], *arguments: object) -> T:
    """A step, whose error says which span it comes from."""
    try:
        return step(*arguments)
    except SeasadjError as error:
        error.cause = f"The study can't adjust the data of {span}. {error.cause}"
        raise


class Refitter:
    """`outliers` are the detected ones that a refit keeps, and `start` is where its estimation starts."""

    def __init__(self, result: Result, holding: Holding, changes: Mapping[str, object] | None = None) -> None:
        self.whole = whole = result.prepared
        self.original_spec, self.holding = result.spec, holding
        options: dict[str, object] = {}
        for calendar in (components.held_calendar for components in result.engines.values()):
            options |= {**calendar.choices, **(calendar.coefficients if holding.irregular_regression else {})}
        options |= changes or {}
        for components in result.engines.values() if holding.model else ():
            options |= components.held.estimates
        self.spec = with_model(result.spec, whole, outliers=False).with_options(options)
        self.outliers = [regressor for regressor in whole.regressors if regressor.automatic]
        self.start = whole.fit.fixed_arima if whole.fit and holding.model else None
        self.follows = not holding.model  # whether each fit starts from the one before
        self.searched: int | None = None  # outliers are detected in each span's last period and so many before it
        self.estimates = model_coefficients(whole)
        self.own_estimates = {name: components.coefficients for name, components in result.engines.items()}

    def vintages(self, spans: Sequence[Span]) -> Iterator[Vintage]:
        """Several spans take each step together, which keeps its code in the processor's cache."""
        at_once = max(1, min(_SPANS_AT_ONCE, _VALUES_AT_ONCE // len(self.whole.span)))
        for first in range(0, len(spans), at_once):
            setups = [_on(span, self._set_up_model, span) for span in spans[first : first + at_once]]
            selections = [_on(setup.span, self._select, setup) for setup in setups]
            prepared = [_on(p.span, apply_model, p, chosen) for p, chosen in zip(setups, selections, strict=True)]
            yield from (_on(one.span, self._vintage, one) for one in prepared)

    def _set_up_model(self, span: Span) -> ModelSetup:
        setup = set_up_model(self.spec, self.whole.inputs, span)
        if self.whole.fit is not None:
            self._design(setup)  # the setup keeps it
        return setup

    def _design(self, setup: ModelSetup) -> tuple[Sample, tuple[Regressor, ...]]:
        return setup.design(setup.transform, self.spec.regression.variables, setup.arima.order)

    def _select(self, setup: ModelSetup) -> Selection:
        fit = None
        if self.whole.fit is not None:
            sample, regressors = self._design(setup)
            held = self._held([*regressors, *self._kept_outliers(sample)], self.estimates)
            fit = self._fit(sample, held, self.start or setup.arima)
            if self.searched is not None:
                fit = self._with_detected(fit, Span(setup.span.end - self.searched, setup.span.end))
            fit = with_late_outliers(setup, fit, self.spec.regression.variables)[0]
            if self.follows:
                self.start = fit.restart
        return Selection(setup.transform, self.spec.regression.variables, fit)

    def _vintage(self, prepared: Prepared) -> Vintage:
        return Vintage(prepared, {name: self._decompose(name, prepared) for name in self.spec.engines})

    def _decompose(self, engine: str, prepared: Prepared) -> Components:
        if estimates := self.own_estimates[engine]:
            given = {regressor.name: regressor.fixed for regressor in self.whole.regressors}
            free = [replace(regressor, fixed=given.get(regressor.name)) for regressor in prepared.regressors]
            prepared = replace(prepared, regressors=tuple(self._held(free, estimates)))
        return decompose(engine, prepared, self.spec, diagnose=False)

    def _kept_outliers(self, sample: Sample) -> list[Regressor]:
        rate, span = tc_rate(self.spec.regarima, sample.span.frequency), sample.model_span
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

    def _with_detected(self, fit: Fit, search: Span) -> Fit:
        """An outlier at the start of the search is kept, since no later search reaches it."""
        assert self.whole.fit is not None
        detection, span = detection_of(self.original_spec.regarima, self.whole.fit.sample), fit.sample.model_span
        within = search.overlap(span)
        if detection is None or not len(within):
            return fit
        fit = detect_outliers(fit, detection._replace(span=within), self.spec.regarima)
        self.outliers += [r for r in fit.regressors if r.automatic and r.date == search.start]
        return fit
