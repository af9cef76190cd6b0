"""An adjustment together with its forecasts and backcasts, whichever engine made it."""

from functools import cached_property

import numpy as np

from seasadj.engines.components import Components
from seasadj.engines.effects import Effects
from seasadj.regarima.prepared import Prepared
from seasadj.timeseries import Floats, Series


class Extension:
    """Arrays run over `span`, as far as the model extends the data and the engine its factors."""

    def __init__(self, prepared: Prepared, components: Components) -> None:
        self.prepared, self.components = prepared, components
        self.effects = Effects(prepared, components.mode, "force", kinds=())
        self._own = components.details.extended()
        observed, extended = prepared.span, prepared.extended.span
        reach = self._own.adjusted.span if self._own else observed.widened(after=observed.year_length)
        self.span = reach.overlap(extended)

    @cached_property
    def original(self) -> Floats:
        """With its gaps filled."""
        values = self.effects.original().over(self.span) - self.prepared.constant
        if self.components.filled is not None:
            values[self.span.rows(self.prepared.span)] = self.components.filled
        return values

    @cached_property
    def calendar(self) -> Floats:
        if self._own is None:
            return self._joined(self.components.calendar, self.components.projected_calendar)
        return self.components.mode.remove(self._own.combined.over(self.span), self._own.seasonal.over(self.span))

    @cached_property
    def permanent(self) -> Floats | None:
        return self.effects.over(self.prepared.priors.permanent, self.span)

    @cached_property
    def adjusted(self) -> Floats:
        components = self.components
        if self._own is not None:
            return self._own.adjusted.over(self.span)
        neutral = np.full(len(components.span), components.mode.neutral)
        projected = self.effects.mode.combine(components.projected_seasonal, components.projected_final)
        assert projected is not None
        values = self.without(self._joined(neutral, projected), self.calendar, self.permanent)
        values[: len(neutral)] = components.adjusted
        return values

    def without(self, *factors: Floats | None) -> Floats:
        """The original less these factors, which belong to it with `transform.constant` added."""
        constant = self.prepared.constant
        return self.effects.mode.remove(self.original + constant, self.effects.mode.combine(*factors)) - constant

    def _joined(self, observed: Floats, projected: Floats) -> Floats:
        return Series(self.prepared.span.start, np.concatenate([observed, projected])).over(self.span)
