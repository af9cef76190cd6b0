"""This module gives X-11's tables under the names, and in the units, that Census saves them in."""

from collections.abc import Callable, Mapping
from functools import partial
from operator import attrgetter

import numpy as np

from seasadj.engines.x11.decomposition import Decomposition
from seasadj.support.lazy import LazyMapping
from seasadj.timeseries import Floats, Series


def x11_tables(x11: Decomposition) -> Mapping[str, Series]:
    """Return the tables, each computed when it is asked for. Under logadd, those of the passes are logs."""
    return LazyMapping(_TABLES, partial(_table, x11))


def _table(x11: Decomposition, name: str) -> Series:
    return x11.series(_TABLES[name](x11))


def _changes(x11: Decomposition, series: Floats) -> Floats:
    """Return the changes of a series from each period to the next, which are relative if the factors are ratios."""
    values = x11.effects.less_constant(series)
    changes = np.diff(values, prepend=np.nan)
    return changes / np.roll(values, 1) if x11.settings.multiplicative else changes


def _per_cent(table: Callable[[Decomposition], Floats]) -> Callable[[Decomposition], Floats]:
    return lambda x11: table(x11) * (100 if x11.settings.multiplicative else 1)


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
}
_PER_CENT = {"psf": "d10", "pir": "d13", "paf": "d16", "pe5": "e5", "pe6": "e6", "pe7": "e7", "pe8": "e8"}
_TABLES |= {name: _per_cent(_TABLES[of]) for name, of in _PER_CENT.items()}
