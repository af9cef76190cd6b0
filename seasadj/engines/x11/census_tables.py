"""This module gives X-11's tables under the names, and in the units, that Census saves them in."""

from collections.abc import Callable, Mapping
from functools import partial
from operator import attrgetter

import numpy as np

from seasadj.engines.derived_series import in_per_cent, mcd_average, period_changes
from seasadj.engines.x11.decomposition import Decomposition
from seasadj.regarima.regressor import Effect
from seasadj.support.lazy import LazyMapping
from seasadj.timeseries import Floats, Series


def x11_tables(x11: Decomposition) -> Mapping[str, Series]:
    """Return the tables, each computed when it is asked for. Under logadd, those of the passes are logs."""
    has_forecasts = len(x11.span) > x11.observed.stop
    return LazyMapping(_WITH_FORECASTS if has_forecasts else _TABLES, partial(_table, x11))


def _table(x11: Decomposition, name: str) -> Series:
    if name in _FORECASTS:
        return Series(x11.span.start + x11.observed.stop, _TABLES[_FORECASTS[name]](x11)[x11.observed.stop :])
    return x11.series(_TABLES[name](x11))


def _changes(x11: Decomposition, series: Floats) -> Floats:
    return period_changes(x11.effects.less_constant(series), x11.effects.mode)


def _mcd_average(x11: Decomposition) -> Floats:
    rows, adjusted = x11.observed, x11.effects.less_constant(x11.d11)
    average = mcd_average(adjusted[rows], x11.irregular[rows], x11.trend[rows], x11.effects.mode, x11.span.frequency)
    return Series(x11.span.start + rows.start, average).over(x11.span)


def _holidays(x11: Decomposition) -> Floats:
    """Return the holiday factors of the model and of the regression on the irregular."""
    effects, fit, prior = x11.effects, x11.passes.c.c15, x11.effects.prepared.prior_calendar
    regressed = fit.holidays.values if fit else prior.holidays if prior else None
    return effects.or_neutral(effects.mode.combine(effects.factor(Effect.HOLIDAY), regressed), x11.span)


def _per_cent(table: Callable[[Decomposition], Floats]) -> Callable[[Decomposition], Floats]:
    return lambda x11: in_per_cent(table(x11), x11.effects.mode)


_OF_PASSES = {
    "b": "b2 b3 b4 b5 b6 b7 b8 b9 b10 b11 b13 b17 b20 c1",
    "c": "c2 c4 c5 c6 c7 c9 c10 c11 c13 c17 c20 d1",
    "d": "d2 d4 d5 d6 d7",
}
_TABLES: dict[str, Callable[[Decomposition], Floats]] = {
    **{name: attrgetter(f"passes.{of}.{name}.array") for of, names in _OF_PASSES.items() for name in names.split()},
    "b1": lambda x11: x11.passes.preadjusted.values,
    "d8": lambda x11: x11.passes.d.d8.array,
    "d9": lambda x11: np.where(x11.passes.c.c17.array < 1, x11.passes.d.d9.array, np.nan),
    "d10": lambda x11: x11.d10,
    "d11": lambda x11: x11.effects.less_constant(x11.d11),
    "d12": lambda x11: x11.effects.less_constant(x11.d12),
    "d13": lambda x11: x11.d13,
    "d16": lambda x11: x11.d16,
    "d18": lambda x11: x11.d18,
    "e1": lambda x11: x11.effects.less_constant(x11.e1),
    "e2": lambda x11: x11.effects.less_constant(x11.e2),
    "e3": lambda x11: x11.e3,
    "e5": lambda x11: _changes(x11, x11.original),
    "e6": lambda x11: _changes(x11, x11.d11),
    "e7": lambda x11: _changes(x11, x11.d12),
    "e8": lambda x11: _changes(x11, x11.remove(x11.original, x11.calendar)),
    "e11": lambda x11: x11.effects.less_constant(x11.original - x11.e1 + x11.e2),
    "e18": lambda x11: x11.effects.less_constant(x11.original) / x11.effects.less_constant(x11.d11),
    "tad": lambda x11: x11.remove(x11.effects.less_constant(x11.original), x11.effects.less_constant(x11.d11)),
    "fsd": lambda x11: x11.trend * (x11.seasonal - 1),
    "fad": lambda x11: x11.original - x11.d11,
    "ars": lambda x11: x11.own_seasonal,
    "sac": lambda x11: x11.d11,
    "tac": lambda x11: x11.d12,
    "tal": lambda x11: x11.trend,
    "ira": lambda x11: x11.irregular,
    "bcf": lambda x11: x11.bias,
    "chl": _holidays,
    "f1": _mcd_average,
}
_PER_CENT = {"psf": "d10", "pir": "d13", "paf": "d16", "pe5": "e5", "pe6": "e6", "pe7": "e7", "pe8": "e8"}
_TABLES |= {name: _per_cent(_TABLES[of]) for name, of in _PER_CENT.items()}
_FORECASTS = {"saf": "d11", "trf": "d12", "iwf": "c17"}
_WITH_FORECASTS = dict.fromkeys([*_TABLES, *_FORECASTS])
