"""This module does the prior adjustment, in which known factors are taken out before anything is estimated."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from seasadj.errors import DataError, SpecError
from seasadj.readers.inputs import Inputs
from seasadj.regarima.variables.trading_days import leap_year_factors, length_factors
from seasadj.spec.held import HeldOptions
from seasadj.spec.regarima import RegarimaSpec
from seasadj.support.lazy import cached_property
from seasadj.timeseries import MULTIPLICATIVE, Floats, Mode, Series, Span


class PriorCalendar(NamedTuple):
    """A PriorCalendar holds calendar factors, over the frame, that an engine has found before the model is fitted."""

    factors: Floats
    mode: Mode
    tables: Mapping[str, Series]  # under Census's names
    diagnostics: Mapping[str, object] = {}  # for `automatic` in diagnostics.json
    held: HeldOptions = HeldOptions()
    holidays: Floats | None = None  # the part of the factors that is due to holidays
    details: object = None  # the engine's own record of its estimation


@dataclass(frozen=True, eq=False)
class Priors:
    """Priors hold the prior factors over `frame`, in the given mode. One that the series does not have is None."""

    frame: Span
    mode: Mode
    permanent: Floats | None = None  # stays out of the adjusted series
    temporary: Floats | None = None  # goes back into it
    length: Floats | None = None  # length of month or leap year: a calendar effect, and always a ratio
    calendar: Floats | None = None  # an engine's own

    @cached_property
    def total(self) -> Floats | None:
        """Return all the factors combined."""
        return self.mode.combine(self.permanent, self.temporary, self.length, self.calendar)

    def over(self, factors: Floats | None, span: Span) -> Floats | None:
        """Return the part of some factors of the frame that lies in `span`."""
        return None if factors is None else factors[self.frame.rows(span)]

    def remove(self, values: Floats, span: Span) -> Floats:
        """Take all the factors out of values that run over `span`."""
        return self.mode.remove(values, self.over(self.total, span))

    def restore(self, values: Floats, span: Span) -> Floats:
        """Put all the factors back into values that run over `span`."""
        return self.mode.restore(values, self.over(self.total, span))

    def with_calendar(self, calendar: PriorCalendar) -> "Priors":
        """Return these priors with an engine's factors, whose mode counts if there are no others."""
        return replace(self, mode=calendar.mode if self.total is None else self.mode, calendar=calendar.factors)

    def with_length(self, adjustment: str, shift: int, spared: slice) -> "Priors":
        """Return these priors with the adjustment `lom`, `loq` or `lpyear`, which leaves out the rows `spared`."""
        if not self.mode.multiplicative and self.total is not None:
            raise SpecError(
                f"The {adjustment} adjustment is a ratio, and the prior factors are differences",
                "Give the factors as ratios, or use a regression variable for the length of the period",
                option="transform.mode",
            )
        factors = (leap_year_factors if adjustment == "lpyear" else length_factors)(self.frame, shift)
        if spared != slice(0):
            factors = factors.copy()
            factors[spared] = 1.0
        return replace(self, mode=MULTIPLICATIVE, length=factors)


def user_priors(spec: RegarimaSpec, inputs: Inputs, span: Span, frame: Span) -> Priors:
    """Return the factors of the `transform` block. Past their ends they are neutral, as in Census."""
    if not inputs.priors:
        return Priors(frame, Mode(not _is_additive(spec)))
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
    return Priors(frame, Mode(modes[0] != "diff"), factors.get("perm"), factors.get("temp"))


def _is_additive(spec: RegarimaSpec) -> bool:
    if spec.needs.multiplicative is not None:
        return not spec.needs.multiplicative
    if spec.transform.function is None and spec.transform.power is None:
        return not spec.needs.multiplicative_by_default
    return spec.transform.function in ("none", "auto") or spec.transform.power == 1


def _mode(spec: RegarimaSpec, index: int) -> str:
    """Return how the set of factors at `index` is written: as a diff, a ratio or a percent."""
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
