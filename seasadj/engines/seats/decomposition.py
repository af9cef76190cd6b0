"""This module turns the filtered components into the final ones: it corrects their bias, and adds the regression."""

import math
from collections.abc import Collection
from functools import cached_property

import numpy as np

from seasadj.engines.effects import Effects
from seasadj.engines.seats.choice import ModelChoice
from seasadj.engines.seats.extraction import extract
from seasadj.engines.seats.signals import Signal
from seasadj.regarima.regressor import Effect
from seasadj.timeseries import Floats, Span


class FinalComponents:
    """These are SEATS's components. They cover the span and its forecasts, and include `transform.constant`."""

    def __init__(self, effects: Effects, choice: ModelChoice, linearized: Floats) -> None:
        """Filter `linearized`, which covers the span and whatever forecasts RegARIMA made."""
        prepared = effects.prepared
        self.spec, self.effects, self.choice = prepared.spec, effects, choice
        self.span = Span(prepared.span.start, prepared.frame.end)
        self.observed = slice(0, len(prepared.span))
        self.remove, self.restore = effects.mode.remove, effects.mode.restore
        self.linearized = linearized[self.observed]
        self.filtered = self._filtered(linearized)
        self._stochastic = self._on_scale(self.filtered)

    def _filtered(self, linearized: Floats) -> dict[str, Floats]:
        """Return the stochastic components on the transformed scale, by name. They add up to the series."""
        count, length, choice = self.observed.stop, self.span.seasonal_period, self.choice
        own_forecasts, filtered = extract(choice.model, choice.canonical, linearized[:count], len(self.span) - count)
        series = np.concatenate([linearized, own_forecasts[len(linearized) :]])
        # RegARIMA's forecasts stand. What they have more than SEATS's own goes to the trend where it is smooth.
        excess = series - own_forecasts
        if "seasonal" in filtered:
            year = np.ones(length) / length if length % 2 else np.convolve(np.ones(length), [0.5, 0.5]) / length
            smooth = np.convolve(excess, year, "same") if "trend" in choice.canonical.components else 0 * excess
            ahead = slice(count, len(series) - length // 2)
            filtered["seasonal"][ahead] += (excess - smooth)[ahead]
        filtered["trend"][count:] += (series - sum(filtered.values()))[count:]
        return {"seasonal": np.zeros(len(series)), **filtered, "irregular": series - sum(filtered.values())}

    def _on_scale(self, filtered: dict[str, Floats]) -> dict[str, Floats]:
        """Return the components on the scale of the data.

        Under logs, the seasonal is scaled to average 1 over whole years and so is the irregular; the trend makes up.
        """
        if not self.effects.mode.multiplicative:
            return filtered
        factors = {name: np.exp(values) for name, values in filtered.items()}
        count = self.observed.stop
        for name, stop in (("seasonal", count - count % self.span.seasonal_period), ("irregular", count)):
            mean = factors[name][:stop].mean()
            factors[name] /= mean
            factors["trend"] *= mean
        return factors

    def factor(self, *kinds: Effect) -> Floats | None:
        """Return the factor of these regression effects, or None if the model has none of them."""
        return self.effects.over(self.effects.factor(*kinds), self.span)

    @cached_property
    def original(self) -> Floats:
        """Return the series with RegARIMA's forecasts, and NaN past those."""
        return self.effects.original().over(self.span)

    @cached_property
    def seasonal(self) -> Floats:
        """Return the seasonal factors, with the seasonal regression effects."""
        given = self.factor(Effect.SEASONAL, Effect.USER_SEASONAL, Effect.SO)
        return self.restore(self._stochastic["seasonal"], given)

    @cached_property
    def calendar(self) -> Floats:
        """Return the calendar factors, with a moving trading-day effect if the model has one."""
        moving = self._stochastic["transitory"] if self.choice.trading_day else None
        return self.restore(self.effects.or_neutral(self.effects.calendar(), self.span), moving)

    @cached_property
    def adjusted(self) -> Floats:
        """Return the series without its seasonal, calendar and permanent prior factors."""
        permanent = self.effects.over(self.effects.prepared.priors.permanent, self.span)
        return self.remove(self.remove(self.remove(self.original, self.seasonal), self.calendar), permanent)

    @property
    def in_trend(self) -> tuple[Effect, ...]:
        """Return the kinds of outliers that go to the trend."""
        return (Effect.LS, Effect.TC) if self.spec.regression.trendtc else (Effect.LS,)

    @cached_property
    def trend(self) -> Floats:
        """Return the trend, with the level shifts and whatever else the spec assigns to it."""
        shifts = self.factor(*self.in_trend)
        temporary = self.effects.prepared.priors.temporary if self.spec.transform.temppriortrend else None
        return self.restore(self.restore(self._stochastic["trend"], shifts), self.effects.over(temporary, self.span))

    @cached_property
    def transitory(self) -> Floats | None:
        """Return the transitory component, or None if there is none."""
        stochastic = None if self.choice.trading_day else self._stochastic.get("transitory")
        return self.effects.mode.combine(stochastic, self.factor(Effect.TRANSITORY))

    @cached_property
    def irregular(self) -> Floats:
        """Return the irregular, with the outliers that do not go to the trend."""
        return self.restore(self._stochastic["irregular"], self.effects.over(self.effects.in_irregular(), self.span))

    @cached_property
    def stochastic_adjusted(self) -> Floats:
        """Return the adjusted series without the regression effects and the prior factors."""
        return self.restore(*(self._stochastic[name] for name in self.adjusted_names))

    @property
    def stochastic_trend(self) -> Floats:
        """Return the trend without the regression effects and the prior factors."""
        return self._stochastic["trend"]

    @property
    def adjusted_names(self) -> list[str]:
        """Return the names of the stochastic components that stay in the adjusted series."""
        removed = ("seasonal", "transitory") if self.choice.trading_day else ("seasonal",)
        return [name for name in self.filtered if name not in removed]

    def signal(self, names: Collection[str]) -> Signal:
        """Return the model of the sum of these stochastic components."""
        return Signal(self.choice.canonical, self.choice.model.full_ma, names)

    @cached_property
    def shock_deviation(self) -> float:
        """Return the standard deviation of the model's shocks, from SEATS's own residuals."""
        model = self.choice.model
        differences = model.differenced(self.linearized)[0]
        shocks = model.residuals(differences)[0]
        parameters = sum(map(len, model.factors.values())) + model.mean
        return math.sqrt(shocks @ shocks / max(1, len(differences) - (len(model.stationary_ar) - 1) - parameters))
