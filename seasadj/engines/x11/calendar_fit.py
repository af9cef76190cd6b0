"""This module holds the result of a regression on X-11's irregular, and writes it for output and for freezing."""

from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from seasadj.engines.x11.least_squares import LeastSquares
from seasadj.numerics.distributions import f_sf
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.regarima.variables import RegressorContext
from seasadj.regarima.variables.build import column_order
from seasadj.regarima.variables.trading_days import FLOW_KINDS
from seasadj.spec.blocks.x11regression import X11RegressionSpec
from seasadj.spec.held import HeldOptions, without_user_regressors
from seasadj.spec.values import Coefficient, Variable
from seasadj.support.lazy import LazyMapping
from seasadj.timeseries import Mode, Series

_FIELDS = ("excluded", "trading_days", "holidays", "combined", "calendar")
_TABLES = {
    name: (which, field)
    for which, names in (("first", "b14 b16 bxh bxc b19"), ("last", "c14 c16 xhl xca c19"))
    for name, field in zip(names.split(), _FIELDS, strict=True)
}


class CalendarModel(NamedTuple):
    """A CalendarModel names the variables of a regression, and says whether the user's regressors are in it."""

    variables: tuple[Variable, ...]
    user: bool

    @property
    def has_flow_days(self) -> bool:
        """Tell whether the model has trading days of a flow."""
        return any(variable.kind in FLOW_KINDS for variable in self.variables)


class CalendarFit(NamedTuple):
    """A CalendarFit is table B15 or C15, with its factors over the frame."""

    model: CalendarModel
    context: RegressorContext
    regressors: tuple[Regressor, ...]
    irregular: Series  # over the dates of the regression's rows
    solution: LeastSquares
    trading_days: Series
    holidays: Series
    combined: Series  # of every regressor but the outliers and those of type user
    in_irregular: Series  # of the trading days and holidays, which X-11 takes out of the irregular
    calendar: Series  # those that it takes out of the series: the same, unless there are prior weights

    @property
    def excluded(self) -> Series:
        """Return table 14: the irregulars beyond the sigma limit, and NaN at the other dates."""
        return self.irregular.with_values(np.where(self.solution.kept, np.nan, self.irregular.values))

    @property
    def b(self) -> list[float]:
        """Return the coefficients as the option `b` lists them."""
        estimates = dict(zip((r.name for r in self.regressors), self.solution.coefficients.tolist(), strict=True))
        chosen = self.context._replace(terms=self.context.terms._replace(variables=self.model.variables))
        return [estimates.get(name, 0.0) for name in column_order(chosen)]


class CalendarFits(NamedTuple):
    """These are the fits of passes B and C. Both are None if the tests kept no effect."""

    first: CalendarFit | None
    last: CalendarFit | None

    def tables(self, b1: Series, mode: Mode) -> Mapping[str, Series]:
        """Return the factors, the extreme irregulars and `b1` less the factors, under Census's names."""
        return LazyMapping(_TABLES if self.first and self.last else (), partial(self._table, b1, mode))

    def _table(self, b1: Series, mode: Mode, name: str) -> Series:
        which, field = _TABLES[name]
        series: Series = getattr(getattr(self, which), field)
        return b1.with_values(mode.remove(b1.values, series.over(b1.span))) if field == "calendar" else series

    def diagnostics(self) -> dict[str, Any]:
        """Return the estimates, the test of the trading days and the dates that were left out."""
        if self.first is None or self.last is None:
            return {"regressors": []}
        regressors, solution, dates = self.last.regressors, self.last.solution, self.last.irregular.span.labels()
        rows = zip(regressors, solution.coefficients.tolist(), solution.std_errors.tolist(), strict=True)
        days = [i for i, r in enumerate(regressors) if r.effect is Effect.TRADING_DAY and r.fixed is None]
        test = None
        if days:
            f, freedom = solution.f_statistic(days)
            test = {"f": f, "df": [len(days), freedom], "p_value": f_sf(f, len(days), freedom)}
        return {
            "regressors": [
                {"name": r.name, "estimate": b, "std_error": error or None, "t": b / error if error else None}
                | {"group": r.group}
                for r, b, error in rows
            ],
            "variables": [str(variable) for variable in self.last.model.variables],
            "b": self.last.b,
            "firstb": self.first.b,
            "trading_day_test": test,
            "excluded": [dates[row] for row in (~solution.kept).nonzero()[0]],
            "outliers": [dates[row] for row in sorted(solution.outliers)],
        }

    def held(self, options: X11RegressionSpec, *, with_first_pass: bool) -> HeldOptions:
        """Return the options that fix the tests' choices and the estimates.

        Inside X-11, pass B has estimates of its own, on which the extreme values depend.
        """
        if self.first is None or self.last is None:
            return HeldOptions({"x11regression": options.tdprior and {"tdprior": options.tdprior}})
        model, users = self.last.model, self.last.context.terms.user
        choices: dict[str, object] = {"x11regression.variables": list(map(str, model.variables))}
        choices["x11regression.aictest"] = None
        first, last = ([Coefficient(value, True) for value in fit.b] for fit in (self.first, self.last))
        if users and not model.user:
            choices |= without_user_regressors("x11regression")
            last = last[: -len(users)]
        parameters = {"x11regression.firstb": first[: len(last)]} if with_first_pass else {}
        return HeldOptions(choices, {"x11regression.b": last}, parameters=parameters)
