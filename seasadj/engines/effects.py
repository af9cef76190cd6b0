"""This module turns what was taken out before an engine ran into factors that go back into its components."""

import numpy as np

from seasadj.errors import SpecError
from seasadj.regarima.prepared import Prepared
from seasadj.regarima.regressor import Effect
from seasadj.timeseries import Floats, Mode, Series, Span

# Fixed seasonal regressors and the constant are the engines' to find.
PREADJUSTED = tuple(kind for kind in Effect if kind not in (Effect.CONSTANT, Effect.SEASONAL, Effect.MISSING))
CALENDAR = (Effect.TRADING_DAY, Effect.HOLIDAY)


class Effects:
    """Effects gives the regression effects of these `kinds`, and the prior adjustments, as factors of the `mode`.

    A factor covers the frame, and is None if the series does not have it. Errors name the block `engine`.
    """

    def __init__(self, prepared: Prepared, mode: Mode, engine: str, kinds: tuple[Effect, ...] = PREADJUSTED) -> None:
        self.prepared, self.mode, multiplicative = prepared, mode, mode.multiplicative
        self.present = [kind for kind in prepared.effects if kind in kinds]
        wanted = "log" if multiplicative else "none"
        if self.present and prepared.transform.function != wanted:
            raise SpecError(
                f"Regression effects under the transform {prepared.transform} can't be taken out of"
                f" {'a multiplicative' if multiplicative else 'an additive'} adjustment",
                f"Set transform.function to {wanted}, or name the effects in regression.noapply",
                option=engine,
            )
        if prepared.priors.total is not None and prepared.priors.mode != mode:
            raise SpecError(
                f"The prior factors are {'differences' if multiplicative else 'ratios'}, and the adjustment"
                f" is {'multiplicative' if multiplicative else 'additive'}",
                "Change transform.mode, or the mode of the adjustment",
                option="transform.mode",
            )

    def linearized(self) -> Floats:
        """Return the extended series less all that the engine is not to see, on the transformed scale."""
        extended = self.prepared.extended
        if not self.present:
            return extended.values
        return extended.values - self.prepared.effect(*self.present, over=extended.span)

    def original(self) -> Series:
        """Return the data with their gaps filled, and with their backcasts and forecasts."""
        prepared, extended = self.prepared, self.prepared.extended
        if len(extended) == len(prepared.filled):
            return prepared.filled
        span = extended.span
        values = np.array(prepared.priors.restore(prepared.transform.invert(extended.values), span))
        values[span.rows(prepared.span)] = prepared.filled.values
        return extended.with_values(values)

    def factor(self, *kinds: Effect) -> Floats | None:
        """Return the joint factor of the regression effects of these kinds."""
        total = None
        for kind in self.present:
            if kind in kinds:
                total = self.prepared.effects[kind] if total is None else total + self.prepared.effects[kind]
        return None if total is None else self.mode.from_effect(total)

    def calendar(self, *, holidays: bool = True) -> Floats | None:
        """Return the joint factor of the estimated calendar effects and the prior adjustments for the calendar."""
        priors, keeps_holidays = self.prepared.priors, self.prepared.spec.regression.keepholiday
        estimated = self.factor(*CALENDAR) if holidays and not keeps_holidays else self.factor(Effect.TRADING_DAY)
        return self.mode.combine(estimated, priors.length, priors.calendar)

    def in_irregular(self) -> Floats | None:
        """Return the joint factor of the outliers and the holidays that go to the irregular."""
        options = self.prepared.spec.regression
        return self.factor(Effect.AO, *[Effect.TC] * (not options.trendtc), *[Effect.HOLIDAY] * options.keepholiday)

    def less_constant(self, values: Floats) -> Floats:
        """Return the values less `transform.constant`."""
        return values - self.prepared.constant

    def over(self, factor: Floats | None, span: Span) -> Floats | None:
        """Return the part of a factor that falls in `span`."""
        return None if factor is None else factor[self.prepared.frame.rows(span)]

    def or_neutral(self, factor: Floats | None, span: Span) -> Floats:
        """Return the part of a factor that falls in `span`, or the neutral factor if there is none."""
        return np.full(len(span), self.mode.neutral) if factor is None else factor[self.prepared.frame.rows(span)]
