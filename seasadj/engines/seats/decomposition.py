"""From the filtered components to the final ones: the bias correction, and the regression effects."""

from functools import cached_property

import numpy as np

from seasadj.engines.effects import Effects
from seasadj.engines.seats.choice import Choice
from seasadj.engines.seats.extraction import extract
from seasadj.regarima.regressor import Effect
from seasadj.timeseries import Floats, Span


class Decomposition:
    """Arrays run over the span and its forecasts, and include `transform.constant`."""

    def __init__(self, effects: Effects, choice: Choice, linearized: Floats) -> None:
        """`linearized` runs over the span and whatever forecasts RegARIMA made."""
        prepared = effects.prepared
        self.spec, self.effects, self.choice = prepared.spec, effects, choice
        self.span = Span(prepared.span.start, prepared.frame.end)
        self.observed = slice(0, len(prepared.span))
        self.remove, self.restore = effects.mode.remove, effects.mode.restore
        self._stochastic = self._on_scale(self._filtered(linearized))

    def _filtered(self, linearized: Floats) -> dict[str, Floats]:
        count, period = self.observed.stop, self.span.frequency
        own, found = extract(self.choice.model, self.choice.canonical, linearized[:count], len(self.span) - count)
        series = np.concatenate([linearized, own[len(linearized) :]])
        # RegARIMA's forecasts stand. What they have more than SEATS's own goes to the trend where it is smooth.
        excess = series - own
        if "seasonal" in found:
            year = np.ones(period) / period if period % 2 else np.convolve(np.ones(period), [0.5, 0.5]) / period
            smooth = np.convolve(excess, year, "same") if "trend" in self.choice.canonical.components else 0 * excess
            ahead = slice(count, len(series) - period // 2)
            found["seasonal"][ahead] += (excess - smooth)[ahead]
        found["trend"][count:] += (series - sum(found.values()))[count:]
        return {"seasonal": np.zeros(len(series)), **found, "irregular": series - sum(found.values())}

    def _on_scale(self, found: dict[str, Floats]) -> dict[str, Floats]:
        """Under logs, the seasonal averages 1 over whole years and so does the irregular; the trend makes up."""
        if not self.effects.mode.multiplicative:
            return found
        factors = {name: np.exp(values) for name, values in found.items()}
        count = self.observed.stop
        for name, stop in (("seasonal", count - count % self.span.frequency), ("irregular", count)):
            mean = factors[name][:stop].mean()
            factors[name] /= mean
            factors["trend"] *= mean
        return factors

    def factor(self, *kinds: Effect) -> Floats | None:
        return self.effects.over(self.effects.factor(*kinds), self.span)

    @cached_property
    def original(self) -> Floats:
        """NaN past RegARIMA's forecasts."""
        return self.effects.original().over(self.span)

    @cached_property
    def seasonal(self) -> Floats:
        given = self.factor(Effect.SEASONAL, Effect.USER_SEASONAL, Effect.SO)
        return self.restore(self._stochastic["seasonal"], given)

    @cached_property
    def calendar(self) -> Floats:
        moving = self._stochastic["transitory"] if self.choice.trading_day else None
        return self.restore(self.effects.or_neutral(self.effects.calendar(), self.span), moving)

    @cached_property
    def adjusted(self) -> Floats:
        permanent = self.effects.over(self.effects.prepared.priors.permanent, self.span)
        return self.remove(self.remove(self.remove(self.original, self.seasonal), self.calendar), permanent)

    @cached_property
    def trend(self) -> Floats:
        shifts = self.factor(Effect.LS, Effect.TC) if self.spec.regression.trendtc else self.factor(Effect.LS)
        temporary = self.effects.prepared.priors.temporary if self.spec.transform.temppriortrend else None
        return self.restore(self.restore(self._stochastic["trend"], shifts), self.effects.over(temporary, self.span))

    @cached_property
    def transitory(self) -> Floats | None:
        own = None if self.choice.trading_day else self._stochastic.get("transitory")
        return self.effects.mode.combine(own, self.factor(Effect.TRANSITORY))

    @cached_property
    def irregular(self) -> Floats:
        spikes = self.factor(Effect.AO) if self.spec.regression.trendtc else self.factor(Effect.AO, Effect.TC)
        return self.restore(self._stochastic["irregular"], spikes)
