"""An adjustment together with its forecasts and backcasts, whichever engine made it."""

from functools import cached_property

import numpy as np

from seasadj.engines.components import Components
from seasadj.engines.effects import Effects
from seasadj.regarima.prepared import Prepared
from seasadj.series import Floats, Series, Span

# The adjusted series, the seasonal factors, and those with the calendar factors.
_TABLES = (("d11", "d10", "d16"), ("s11", "s10", "s16"))


class Extension:
    """Arrays run over `span`, as far as the model extends the data and the engine its factors."""

    def __init__(self, prepared: Prepared, components: Components) -> None:
        self.prepared, self.components = prepared, components
        self.effects = Effects(prepared, components.multiplicative, "force", kinds=())
        self._names = next((names for names in _TABLES if names[0] in components.tables), None)
        observed, extended = prepared.span, prepared.extended.span
        reach = components.tables[self._names[0]].span if self._names else observed.widened(after=observed.frequency)
        self.span = Span(max(reach.start, extended.start), min(reach.end, extended.end))

    @cached_property
    def original(self) -> Floats:
        """With its gaps filled."""
        values = self.effects.original().over(self.span) - self.prepared.constant
        if "filled" in self.components.columns:
            values[self.span.rows(self.prepared.span)] = self.components.columns["filled"]
        return values

    @cached_property
    def calendar(self) -> Floats:
        if self._names is None:
            return self._joined(self.components.calendar, self.components.projected_calendar)
        _, seasonal, combined = (self.components.tables[name].over(self.span) for name in self._names)
        return self.effects.remove(combined, seasonal)

    @cached_property
    def permanent(self) -> Floats | None:
        return self.effects.over(self.prepared.priors.permanent, self.span)

    @cached_property
    def adjusted(self) -> Floats:
        components = self.components
        if self._names is not None:
            return components.tables[self._names[0]].over(self.span)
        neutral = np.full(len(components.span), float(components.multiplicative))
        projected = self.effects.combine(components.projected_seasonal, components.projected_final)
        assert projected is not None
        values = self.without(self._joined(neutral, projected), self.calendar, self.permanent)
        values[: len(neutral)] = components.adjusted
        return values

    def without(self, *factors: Floats | None) -> Floats:
        """The original less these factors, which belong to it with `transform.constant` added."""
        constant = self.prepared.constant
        return self.effects.remove(self.original + constant, self.effects.combine(*factors)) - constant

    def _joined(self, observed: Floats, projected: Floats) -> Floats:
        return Series(self.prepared.span.start, np.concatenate([observed, projected])).over(self.span)
