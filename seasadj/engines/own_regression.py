"""This module serves the engines that estimate the regression themselves, with their series and regressors."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from seasadj.engines.effects import Effects
from seasadj.errors import EstimationError, Notice, SpecError
from seasadj.regarima.inference import component_of
from seasadj.regarima.prepare import unapplied_effects
from seasadj.regarima.prepared import Prepared
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.spec import limits
from seasadj.spec.blocks.own_regression import OwnRegressionSpec
from seasadj.timeseries import Floats, Mode

# What the other columns leave of a column, as a share of its length, when they span it.
_SPANNED = 1e-8
# The same for the series, where only rounding error counts.
_EXACT_FIT = 1e-12
# The components that the adjusted series is without.
REMOVED = ("seasonal", "calendar", "final")


class Basis:
    """A Basis spans what an engine fits without noise: a polynomial trend, a fixed seasonal and added regressors.

    It is orthonormal over the dates at which `observed` is not NaN. `seasons` is 1 for a model without a seasonal.
    """

    def __init__(self, observed: Floats, trend_order: int, seasons: int) -> None:
        self.rows = np.flatnonzero(~np.isnan(observed))
        time = 2 * self.rows / len(observed) - 1
        patterns = np.equal.outer(self.rows % seasons, np.arange(1, seasons))
        self.vectors = np.linalg.qr(np.hstack([np.vander(time, trend_order), patterns]))[0]

    def remainder(self, values: Floats) -> Floats:
        """Return what a regression on the basis leaves of the values, at the observed dates."""
        left = values[self.rows]
        for _ in range(2):  # the second pass removes the rounding error of the first
            left = left - self.vectors @ (left @ self.vectors)
        return left

    def add(self, column: Floats) -> bool:
        """Add a column and return True, or return False if the basis spans it already."""
        left = self.remainder(column)
        if not (length := np.linalg.norm(left)) > _SPANNED * np.linalg.norm(column[self.rows]):
            return False
        self.vectors = np.column_stack([self.vectors, left / length])
        return True

    def fits_exactly(self, values: Floats) -> bool:
        """Tell whether the basis leaves nothing of the values but rounding error."""
        return bool(np.linalg.norm(self.remainder(values)) <= _EXACT_FIT * np.linalg.norm(values[self.rows]))


def own_regression(
    prepared: Prepared, options: OwnRegressionSpec, engine: str, more: Sequence[Regressor] = ()
) -> "OwnRegression":
    """Sort RegARIMA's regressors, and `more` of the engine's own, into the free, the fixed and the dropped."""
    mode = Mode(multiplicative=prepared.transform.function != "none")
    Effects(prepared, mode, engine, kinds=())  # refuses priors of the other mode
    left_in, count = unapplied_effects(prepared.spec), len(prepared.span)
    free, fixed, dropped = [], [], []
    given = {regressor.name: regressor for regressor in prepared.regressors}
    for regressor in (given | {extra.name: extra for extra in more if extra.name not in given}).values():
        # RegARIMA's constant takes its shape from that model's differencing; here the trend holds it.
        if regressor.effect in left_in or (regressor.effect is Effect.CONSTANT and not regressor.user):
            dropped.append(regressor.name)
        elif (coefficient := options.b.get(regressor.name.lower(), regressor.fixed)) is None:
            free.append(regressor)
        else:
            fixed.append(replace(regressor, fixed=coefficient))
    if len(free) > limits.ENGINE_REGRESSORS:
        cause = f"{options.label} is to estimate {len(free):,} regressors, and the limit is {limits.ENGINE_REGRESSORS}"
        raise SpecError(cause, "Remove some, or fix their coefficients", option="regression.variables")
    rows = prepared.frame.rows(prepared.span.widened(after=prepared.span.year_length))
    values = prepared.extended.cut(prepared.span).values - _fixed_effect(fixed, rows)[:count]
    return OwnRegression(prepared, options, engine, mode, rows, values, tuple(free), tuple(fixed), tuple(dropped))


def _fixed_effect(regressors: Sequence[Regressor], rows: slice) -> Floats:
    return sum(((r.fixed or 0.0) * r.values[rows] for r in regressors), np.zeros(rows.stop - rows.start))


@dataclass(frozen=True, eq=False)
class OwnRegression:
    """An OwnRegression holds the series and the regressors that an engine works on, on the transformed scale."""

    prepared: Prepared
    options: OwnRegressionSpec
    engine: str  # the name of its block
    mode: Mode
    rows: slice  # of the frame: the span and the year after it, over which columns and effects run
    values: Floats  # the series over the span, less the effects of `fixed`
    free: tuple[Regressor, ...]
    fixed: tuple[Regressor, ...]
    dropped: tuple[str, ...]

    def identified(self, basis: Basis) -> Self:
        """Add the free regressors to the basis, and return the regression without those that it spans already.

        A constant, fixed seasonal effects and RegARIMA's outliers may be dropped so, and of weeks and days all but the
        user's, since holidays often meet or lie in gaps. Any other is an error.
        """
        spanned = [regressor for regressor in self.free if not basis.add(self.column(regressor))]
        for regressor in spanned:
            is_outlier = regressor.date is not None and self.prepared.fit is not None
            is_of_days = not (regressor.user or self.prepared.span.unit.is_part_of_year)
            if regressor.effect not in (Effect.CONSTANT, Effect.SEASONAL) and not (is_outlier or is_of_days):
                raise EstimationError(
                    f"{self.options.label} can't estimate {regressor.name}: at the observed dates it is zero, or"
                    " a sum of the trend, the seasonal and the other regressors",
                    "Remove it, or fix its coefficient",
                    option="regression",
                )
        free = tuple(regressor for regressor in self.free if regressor not in spanned)
        return replace(self, free=free, dropped=(*self.dropped, *(regressor.name for regressor in spanned)))

    def with_held_as_free(self, basis: Basis) -> Self:
        """Return the regression with the regressors of the engine's `b` among the free, for the engine to hold."""
        held = [r for r in self.fixed if r.name.lower() in self.options.b and basis.add(self.column(r))]
        values = sum((_fixed_effect([regressor], self.rows)[: len(self.values)] for regressor in held), self.values)
        fixed = tuple(regressor for regressor in self.fixed if regressor not in held)
        return replace(self, values=values, free=(*self.free, *held), fixed=fixed)

    def with_regressor(self, regressor: Regressor) -> Self:
        """Return the regression with one more free regressor."""
        return replace(self, free=(*self.free, regressor))

    def column(self, regressor: Regressor) -> Floats:
        """Return a regressor's values over the span and the year after it."""
        return regressor.values[self.rows]

    def columns(self, components: Collection[str] | None = None) -> Floats:
        """Return a column for each free regressor. With `components`, it is zero unless it goes to one of them."""
        matrix = np.zeros((self.rows.stop - self.rows.start, len(self.free)))
        for index, regressor in enumerate(self.free):
            if components is None or self.component(regressor) in components:
                matrix[:, index] = self.column(regressor)
        return matrix

    def component(self, regressor: Regressor) -> str:
        """Return the name of the component that a regressor's effect goes to."""
        if regressor.effect in self.options.final:
            return "final"
        if regressor.effect is Effect.USER:
            return "irregular"
        return component_of(regressor, self.prepared.spec.regression)

    def known(self, *components: str) -> Floats:
        """Return the sum of the fixed effects that go to these components."""
        return _fixed_effect([r for r in self.fixed if self.component(r) in components], self.rows)

    def fixed_effect(self) -> Floats:
        """Return the sum of the effects whose coefficients are fixed."""
        return _fixed_effect(self.fixed, self.rows)

    def filled(self, expected: Floats) -> Floats | None:
        """Return the original with the engine's `expected` values in its gaps, or None if it has no gaps."""
        prepared, gaps = self.prepared, np.isnan(self.values)
        if not gaps.any():
            return None
        values = prepared.transform.invert(expected[: len(gaps)] + self.fixed_effect()[: len(gaps)])
        values = prepared.priors.restore(values, prepared.span) - prepared.constant
        return np.where(gaps, values, prepared.original.values)

    def describe(self, coefficients: Floats, std_errors: Floats) -> dict[str, Any]:
        """Return the regressors as diagnostics.json reports them."""
        estimates = zip(self.free, coefficients.tolist(), std_errors.tolist(), strict=True)
        rows = [row for row in estimates if row[0].fixed is None]
        rows += [(r, r.fixed, math.nan) for r in (*self.free, *self.fixed) if r.fixed is not None]
        regressors = [
            {
                "name": regressor.name,
                "estimate": estimate,
                "std_error": error,
                "t": estimate / error if error else math.nan,
                "component": self.component(regressor),
            }
            for regressor, estimate, error in rows
        ]
        return {"regressors": regressors, "dropped": list(self.dropped)}

    def held_coefficients(self, coefficients: Floats) -> dict[str, object]:
        """Return the option that fixes the engine's coefficients, which differ from RegARIMA's in regression.b."""
        estimates = dict(zip((regressor.name.lower() for regressor in self.free), coefficients.tolist(), strict=True))
        estimates |= {r.name.lower(): 0.0 for r in self.prepared.regressors if r.date and r.name in self.dropped}
        # A holiday that the span lacks stays free, for later data to estimate.
        estimates |= {r.name.lower(): 0.0 for r in self.dropped_holidays() if self.column(r)[: len(self.values)].any()}
        return {f"{self.engine}.b": {**estimates, **self.options.b}} if estimates else {}

    def dropped_holidays(self) -> list[Regressor]:
        """Return the holidays that are dropped because the data can't estimate them."""
        if Effect.HOLIDAY in unapplied_effects(self.prepared.spec):
            return []
        return [r for r in self.prepared.regressors if r.effect is Effect.HOLIDAY and r.name in self.dropped]

    def notices(self) -> tuple[Notice, ...]:
        """Warn of a coefficient in the engine's `b` that belongs to no regressor."""
        names = {regressor.name.lower() for regressor in (*self.prepared.regressors, *self.fixed, *self.free)}
        if not (unknown := [name for name in self.options.b if name not in names]):
            return ()
        message = (
            f"{self.engine}.b names {', '.join(unknown)}, which the regression does not have."
            " Write the names as diagnostics.json does."
        )
        return (Notice("unknown_regressor", message),)
