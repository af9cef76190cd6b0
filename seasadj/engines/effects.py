"""What was taken out before X-11 or SEATS ran, as factors that go back into the components."""

import numpy as np

from seasadj.errors import SpecError
from seasadj.regarima.prepared import Prepared
from seasadj.regarima.regressor import Effect
from seasadj.timeseries import Floats, Mode, Series, Span

# Fixed seasonal regressors and the constant are the engines' to find.
PREADJUSTED = tuple(kind for kind in Effect if kind not in (Effect.CONSTANT, Effect.SEASONAL, Effect.MISSING))
CALENDAR = (Effect.TRADING_DAY, Effect.HOLIDAY)


class Effects:
    """Ratios when multiplicative, differences when not. None is a factor that the series does not have."""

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
        """The extended series less all that the engine is not to see, on the transformed scale."""
        extended = self.prepared.extended
        if not self.present:
            return extended.values
        return extended.values - self.prepared.effect(*self.present, over=extended.span)

    def original(self) -> Series:
        """The data with their gaps filled, their backcasts and their forecasts."""
        prepared, extended = self.prepared, self.prepared.extended
        if len(extended) == len(prepared.filled):
            return prepared.filled
        values = np.array(prepared.priors.restore(prepared.transform.invert(extended.values), extended.span))
        values[extended.span.rows(prepared.span)] = prepared.filled.values
        return extended.with_values(values)

    def factor(self, *kinds: Effect) -> Floats | None:
        """Over the frame."""
        total = None
        for kind in self.present:
            if kind in kinds:
                effect = self.prepared.effects[kind]
                total = effect if total is None else total + effect
        return None if total is None else self.mode.from_effect(total)

    def calendar(self, *, holidays: bool = True) -> Floats | None:
        """Over the frame, with the prior adjustments for the calendar."""
        priors = self.prepared.priors
        estimated = self.factor(*CALENDAR) if holidays else self.factor(Effect.TRADING_DAY)
        return self.mode.combine(estimated, priors.length, priors.calendar)

    def less_constant(self, values: Floats) -> Floats:
        return values - self.prepared.constant

    def over(self, factor: Floats | None, span: Span) -> Floats | None:
        return None if factor is None else factor[self.prepared.frame.rows(span)]

    def or_neutral(self, factor: Floats | None, span: Span) -> Floats:
        cut = self.over(factor, span)
        return np.full(len(span), self.mode.neutral) if cut is None else cut
