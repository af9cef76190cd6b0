"""This module carries an adjustment on over its forecasts and backcasts, whichever engine made it."""

from functools import cached_property

import numpy as np

from seasadj.engines.components import Components
from seasadj.engines.effects import Effects
from seasadj.regarima.prepared import Prepared
from seasadj.timeseries import Floats, Series


class ExtendedAdjustment:
    """An ExtendedAdjustment holds series and factors over `span`: the dates that have both a value and a factor.

    Some engines adjust the whole extended series. For the others, the projected factors adjust a year of forecasts.
    """

    def __init__(self, prepared: Prepared, components: Components) -> None:
        self.prepared, self.components, self.mode = prepared, components, components.mode
        effects = Effects(prepared, self.mode, "force", kinds=())
        self._from_engine = components.details.extended()
        with_projections = prepared.span.widened(after=prepared.span.year_length)
        with_factors = self._from_engine.adjusted.span if self._from_engine else with_projections
        self.span = with_factors.overlap(prepared.extended.span)
        self.permanent = effects.over(prepared.priors.permanent, self.span)  # the permanent prior factors
        self.original = effects.original().over(self.span) - prepared.constant  # with its gaps filled
        if components.filled is not None:
            self.original[self.span.rows(prepared.span)] = components.filled

    @cached_property
    def calendar(self) -> Floats:
        """Return the calendar factors."""
        if self._from_engine is None:
            return self._joined(self.components.calendar, self.components.projected_calendar)
        return self.mode.remove(self._from_engine.combined.over(self.span), self._from_engine.seasonal.over(self.span))

    @cached_property
    def adjusted(self) -> Floats:
        """Return the seasonally adjusted series."""
        if self._from_engine is not None:
            return self._from_engine.adjusted.over(self.span)
        components = self.components
        neutral = np.full(len(components.span), self.mode.neutral)
        projected = self.mode.restore(components.projected_seasonal, components.projected_final)
        values = self.original_without(self._joined(neutral, projected), self.calendar, self.permanent)
        values[: len(neutral)] = components.adjusted
        return values

    def original_without(self, *factors: Floats | None) -> Floats:
        """Remove these factors from the original. They apply to it with `transform.constant` added."""
        constant = self.prepared.constant
        return self.mode.remove(self.original + constant, self.mode.combine(*factors)) - constant

    def target(self, name: str) -> Floats:
        """Return the series whose yearly totals `force.target` names."""
        calendar = self.calendar if name in ("calendaradj", "both") else None
        return self.original_without(calendar, self.permanent if name in ("permprioradj", "both") else None)

    def _joined(self, observed: Floats, projected: Floats) -> Floats:
        return Series(self.prepared.span.start, np.concatenate([observed, projected])).over(self.span)
