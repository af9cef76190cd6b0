"""Prior adjustment: known factors that are taken out before anything is estimated."""

from dataclasses import dataclass, replace

import numpy as np

from seasadj.errors import DataError, SpecError
from seasadj.inputs import Inputs
from seasadj.lazy import cached_property
from seasadj.regarima.variables import leap_year_factors, length_factors
from seasadj.series import Floats, Series, Span
from seasadj.spec import Spec


@dataclass(frozen=True, eq=False)
class Priors:
    """Factors over `frame`: ratios around 1 when multiplicative, differences when not. None: not given."""

    frame: Span
    multiplicative: bool
    permanent: Floats | None = None  # stays out of the adjusted series
    temporary: Floats | None = None  # goes back into it
    length: Floats | None = None  # length of month or leap year: a calendar effect, and always a ratio
    calendar: Floats | None = None  # from the x11regression block

    @cached_property
    def total(self) -> Floats | None:
        kinds = (self.permanent, self.temporary, self.length, self.calendar)
        given = [factors for factors in kinds if factors is not None]
        if not given:
            return None
        if len(given) == 1:
            return given[0]
        total: Floats = np.prod(given, axis=0) if self.multiplicative else np.sum(given, axis=0)
        return total

    def remove(self, values: Floats, span: Span) -> Floats:
        if self.total is None:
            return values
        factors = self.total[self.frame.rows(span)]
        return values / factors if self.multiplicative else values - factors

    def restore(self, values: Floats, span: Span) -> Floats:
        if self.total is None:
            return values
        factors = self.total[self.frame.rows(span)]
        return values * factors if self.multiplicative else values + factors

    def with_length(self, adjustment: str, shift: int, spared: slice) -> "Priors":
        """These priors and the adjustment `lom`, `loq` or `lpyear`, but for the rows `spared`."""
        if not self.multiplicative and self.total is not None:
            raise SpecError(
                f"The {adjustment} adjustment is a ratio, and the prior factors are differences",
                "Give the factors as ratios, or use a regression variable for the length of the period",
                option="transform.mode",
            )
        factors = (leap_year_factors if adjustment == "lpyear" else length_factors)(self.frame, shift)
        if spared != slice(0):
            factors = factors.copy()
            factors[spared] = 1.0
        return replace(self, multiplicative=True, length=factors)


def user_priors(spec: Spec, inputs: Inputs, span: Span, frame: Span) -> Priors:
    """The factors of the `transform` block. Past their ends they are neutral, as in Census."""
    if not inputs.priors:
        return Priors(frame, multiplicative=not _is_additive(spec))
    modes = [_mode(spec, i) for i in range(len(inputs.priors))]
    if len({mode == "diff" for mode in modes}) > 1:
        raise SpecError(
            "One set of prior factors is a difference, and the other is not",
            "Give both as differences, or both as ratios or percentages",
            option="transform.mode",
        )
    kinds = spec.transform.type or ("permanent",)
    factors = {
        kind[:4]: _factors(series, mode, span, frame)
        for kind, series, mode in zip(kinds, inputs.priors, modes, strict=True)
    }
    return Priors(frame, modes[0] != "diff", factors.get("perm"), factors.get("temp"))


def _is_additive(spec: Spec) -> bool:
    if spec.x11 is not None and spec.x11.mode is not None:
        return spec.x11.mode == "add"
    if spec.transform.function is None and spec.transform.power is None:
        return spec.x11 is None
    return spec.transform.function in ("none", "auto") or spec.transform.power == 1


def _mode(spec: Spec, index: int) -> str:
    if modes := spec.transform.mode:
        return modes[min(index, len(modes) - 1)]
    if _is_additive(spec):
        return "diff"
    formats = spec.transform.format or ("",)
    # Census saves its own factors as ratios.
    return "ratio" if formats[min(index, len(formats) - 1)].lower() in ("x12save", "x13save") else "percent"


def _factors(series: Series, mode: str, span: Span, frame: Span) -> Floats:
    if not series.span.covers(span):
        raise DataError(
            f"The prior factors run from {series.span}, and do not cover the span, {span}",
            "Extend the factors, or shorten series.span",
            option="transform.file",
        )
    scale = 100.0 if mode == "percent" else 1.0
    factors = series.over(frame, outside=0.0 if mode == "diff" else scale) / scale
    unusable = np.isnan(factors) if mode == "diff" else ~(factors > 0)
    if unusable.any():
        raise DataError(
            f"The prior factor for {frame.start + int(unusable.argmax())} is missing or not positive",
            "Correct it; for additive factors, set transform.mode to diff",
            option="transform.file",
        )
    return factors
