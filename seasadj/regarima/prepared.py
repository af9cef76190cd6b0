"""This module holds what RegARIMA hands to the engines."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from seasadj.errors import Notice
from seasadj.readers.inputs import Inputs
from seasadj.regarima.fit import Fit
from seasadj.regarima.forecast import Forecast
from seasadj.regarima.priors import PriorCalendar, Priors
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.regarima.selection.results import Selection
from seasadj.regarima.transform import Transform
from seasadj.spec.regarima import RegarimaSpec
from seasadj.spec.values import Variable
from seasadj.support.lazy import cached_property
from seasadj.timeseries import Floats, Series, Span


@dataclass(frozen=True, eq=False)
class Prepared:
    """A Prepared holds a series with its model. Each series in it but `original` has `transform.constant` added."""

    spec: RegarimaSpec
    inputs: Inputs
    original: Series  # over the span, as observed: a gap is NaN
    filled: Series  # over the span, with the gaps filled
    constant: float
    transform: Transform
    frame: Span  # the span, its backcasts, and its forecasts or a year, whichever is longer
    priors: Priors  # over the frame
    # Transformed and prior-adjusted, gaps filled, with the backcasts and forecasts that the spec asks for.
    # The regression effects are still in it.
    extended: Series
    regressors: tuple[Regressor, ...]  # given and detected; none of Effect.MISSING
    selection: Selection  # how the model was chosen
    # Over the frame, on the transformed scale: those that are estimated and are to be taken out.
    effects: Mapping[Effect, Floats] = field(default_factory=dict)
    fit: Fit | None = None  # None when the spec has no ARIMA model
    forecast: Forecast | None = None
    backcast: Forecast | None = None
    variables: tuple[Variable, ...] = ()  # the regression variables, after any tests
    prior_calendar: PriorCalendar | None = None
    notices: tuple[Notice, ...] = ()

    @cached_property
    def span(self) -> Span:
        """Return the dates that are adjusted."""
        return self.original.span

    @property
    def choices(self) -> Mapping[str, object]:
        """Return the automatic decisions as diagnostics.json has them."""
        return self.selection.choices

    @property
    def tried(self) -> tuple[Mapping[str, object], ...]:
        """Return the rows of models.csv."""
        return self.selection.tried

    def effect(self, *kinds: Effect, over: Span | None = None) -> Floats:
        """Return the sum of these effects on the transformed scale, over the frame or a part of it."""
        total = np.zeros(len(self.frame))
        for kind in kinds:
            if kind in self.effects:
                total += self.effects[kind]
        return total if over is None else total[self.frame.rows(over)]
