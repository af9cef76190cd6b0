"""This module adjusts other spans of a series, for the history and the sliding spans."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple, TypeVar

from seasadj.engines.components import Components
from seasadj.errors import SeasadjError
from seasadj.pipeline.steps import decompose, set_up_model, with_found_outliers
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
from seasadj.spec import Spec
from seasadj.studies.held_model import detected_outliers, model_coefficients, with_model
from seasadj.timeseries import Span

T = TypeVar("T")
_Design = tuple[Sample, tuple[Regressor, ...]]

# So many spans take each step together, which keeps the step's code in the processor's cache. A job with a history
# of the 144 airline passenger figures takes 16% less time than with one span at a time.
_SPANS_AT_ONCE = 40
_VALUES_AT_ONCE = 20_000  # in all those spans, which bounds the memory of a long history
_KINDS = {"td": (Effect.TRADING_DAY,), "holiday": (Effect.HOLIDAY,), "outlier": OUTLIERS}


class Vintage(NamedTuple):
    """A Vintage holds the model and each engine's components for the data up to some date."""

    prepared: Prepared
    engines: Mapping[str, Components]


class RefitOptions(NamedTuple):
    """A RefitOptions says what the adjustment of another span takes over from the base run."""

    outliers: Sequence[Regressor]  # the detected ones that are kept
    fix_model: bool = False  # every coefficient and parameter stays as it was estimated
    fix_regressors: Collection[str] = ()  # the coefficients of td, holiday, user or outlier do
    fix_engine_calendar: bool = False  # those of a calendar regression inside an engine do
    # A free model starts from the estimates of the previous span or of the base run, or from the spec's values.
    start: Literal["previous", "base", "spec"] = "previous"
    outlier_window: int | None = None  # outliers are detected in each span's last period and so many before it
    changes: Mapping[str, object] = {}  # to the spec


def rerun(spec: Spec, inputs: Inputs, span: Span) -> Vintage:
    """Run the whole spec, with its automatic choices, on another span."""
    return _on(span, _adjusted, spec, inputs, span)


def _adjusted(spec: Spec, inputs: Inputs, span: Span) -> Vintage:
    prepared = prepare(set_up_model(spec, inputs, span))
    engines = {name: decompose(name, prepared, spec, diagnose=False) for name in spec.engines}
    return Vintage(with_found_outliers(prepared, engines), engines)


def _on(span: Span, step: Callable[..., T], *arguments: object) -> T:
    """Take a step, and name the span in any error."""
    try:
        return step(*arguments)
    except SeasadjError as error:
        error.cause = f"The study can't adjust the data of {span}. {error.cause}"
        raise


class Refitter:
    """A Refitter adjusts other spans of a series under the model that a base run of the spec chose."""

    def __init__(self, spec: Spec, base: Vintage, options: RefitOptions) -> None:
        self.base, self.base_spec, self.options = base.prepared, spec, options
        changes: dict[str, object] = {}
        for calendar in (components.held_calendar for components in base.engines.values()):
            changes |= {**calendar.choices, **(calendar.coefficients if options.fix_engine_calendar else {})}
        changes |= options.changes
        for components in base.engines.values() if options.fix_model else ():
            changes |= components.held.estimates
        if options.outlier_window is not None and spec.outlier and not self.base.span.unit.is_part_of_year:
            changes["outlier"] = spec.outlier.to_options() | {"last": options.outlier_window + 1, "found": None}
        self.spec = with_model(spec, self.base, outliers=False).with_options(changes)
        self.estimates = model_coefficients(self.base)
        self.engine_estimates = {name: components.coefficients for name, components in base.engines.items()}
        # Each span hands these two on to the next.
        self._outliers, self._start = list(options.outliers), None
        if self.base.fit and (options.fix_model or options.start != "spec"):
            self._start = self.base.fit.fixed_arima if options.fix_model else self.base.fit.restart

    def vintages(self, spans: Sequence[Span], share: range | None = None) -> Iterator[Vintage]:
        """Adjust the spans in order: all, or those at the places in `share`.

        The model is fitted to those between them too, since each fit starts from the one before.
        """
        share = range(len(spans)) if share is None else share
        spans = spans[: share[-1] + 1] if share else ()
        at_once = max(1, min(_SPANS_AT_ONCE, _VALUES_AT_ONCE // len(self.base.span)))
        for first in range(0, len(spans), at_once):
            setups = [_on(span, self._set_up_model, span) for span in spans[first : first + at_once]]
            fitted = enumerate([(s, _on(s.span, self._select, s, design)) for s, design in setups], first)
            models = [_on(s.span, apply_model, s, chosen) for place, (s, chosen) in fitted if place in share]
            yield from (_on(model.span, self._vintage, model) for model in models)

    def _set_up_model(self, span: Span) -> tuple[ModelSetup, _Design | None]:
        setup = set_up_model(self.spec, self.base.inputs, span)
        if self.base.fit is None:
            return setup, None
        return setup, setup.design(setup.transform, self.spec.regression.variables, setup.arima.order)

    def _select(self, setup: ModelSetup, design: _Design | None) -> Selection:
        fit = None
        if self.base.fit and design:
            sample, regressors = design
            held = self._held([*regressors, *self._kept_outliers(sample.model_span, sample.frame)], self.estimates)
            fit = self._fit(sample, held, self._start or setup.arima)
            if (window := self.options.outlier_window) is not None:
                fit = self._with_detected(fit, self.base.fit, Span(setup.span.end - window, setup.span.end))
            fit = with_late_outliers(setup, fit, self.spec.regression.variables)[0]
            if self.options.start == "previous" and not self.options.fix_model:
                self._start = fit.restart
        return Selection(setup.transform, self.spec.regression.variables, fit)

    def _vintage(self, prepared: Prepared) -> Vintage:
        if prepared.span.unit.is_part_of_year:
            return Vintage(prepared, {name: self._decompose(name, prepared) for name in self.spec.engines})
        # The engines of weeks and days estimate the kept outliers, and search the window.
        kept = self._kept_outliers(prepared.span, prepared.frame)
        prepared = replace(prepared, regressors=(*prepared.regressors, *kept))
        engines = {name: self._decompose(name, prepared) for name in self.spec.engines}
        prepared = with_found_outliers(prepared, engines)
        window_start = prepared.span.end - (self.options.outlier_window or 0)
        self._outliers += [outlier for outlier in detected_outliers(prepared) if outlier.date == window_start]
        return Vintage(prepared, engines)

    def _decompose(self, engine: str, prepared: Prepared) -> Components:
        if estimates := self.engine_estimates[engine]:
            given = {regressor.name: regressor.fixed for regressor in self.base.regressors}
            free = [replace(regressor, fixed=given.get(regressor.name)) for regressor in prepared.regressors]
            prepared = replace(prepared, regressors=tuple(self._held(free, estimates)))
        return decompose(engine, prepared, self.spec, diagnose=False)

    def _kept_outliers(self, span: Span, frame: Span) -> list[Regressor]:
        """Return the kept outliers that lie in the span. A level shift at its start is no shift."""
        if not self._outliers:
            return []
        rate = tc_rate(self.spec.regarima, span.unit.per_year)
        return [
            outlier_regressor(outlier.effect, outlier.date, frame, rate)
            for outlier in self._outliers
            if outlier.date and outlier.date in span and (outlier.effect is not Effect.LS or outlier.date > span.start)
        ]

    def _held(self, regressors: list[Regressor], estimates: Mapping[str, float]) -> list[Regressor]:
        """Return the regressors, with the coefficients that the options fix set to these estimates."""
        model, kinds = self.options.fix_model, self.options.fix_regressors
        if not model and not kinds:
            return regressors

        def is_held(regressor: Regressor) -> bool:
            named = any(regressor.effect in _KINDS.get(kind, ()) for kind in kinds)
            return regressor.name in estimates and (model or named or (regressor.user and "user" in kinds))

        return [replace(r, fixed=estimates[r.name]) if is_held(r) else r for r in regressors]

    def _fit(self, sample: Sample, regressors: list[Regressor], start: Arima) -> Fit:
        """Fit the model, leaving out any regressor that this span can't tell from the others."""
        while True:
            try:
                return estimate(sample, regressors, start, self.spec.estimate)
            except CollinearError as error:
                if error.regressor.effect is Effect.MISSING:
                    raise
                regressors.remove(error.regressor)

    def _with_detected(self, fit: Fit, base_fit: Fit, search: Span) -> Fit:
        """Detect outliers within `search`. One at its start is kept, since no later search reaches it."""
        detection, span = detection_of(self.base_spec.regarima, base_fit.sample), fit.sample.model_span
        within = search.overlap(span)
        if detection is None or not len(within):
            return fit
        fit = detect_outliers(fit, detection._replace(span=within), self.spec.regarima)
        self._outliers += [r for r in fit.regressors if r.automatic and r.date == search.start]
        return fit
