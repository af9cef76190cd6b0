"""This module gives SEATS's components under the names of Census's tables."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import cast

from seasadj.engines.seats.decomposition import FinalComponents
from seasadj.support.lazy import LazyMapping
from seasadj.timeseries import Floats, Series


def seats_tables(final: FinalComponents) -> Mapping[str, Series]:
    """Return the tables over the span and its forecasts. Each is computed when it is first read."""
    names = [name for name in _TABLES if final.transitory is not None or name not in ("s14", "psc")]
    return LazyMapping(names, partial(_table, final))


def _table(final: FinalComponents, name: str) -> Series:
    return Series(final.span.start, _TABLES[name](final))


def _per_cent(name: str, final: FinalComponents) -> Floats:
    """Return a table of factors in per cent, or one of differences as it is."""
    return _TABLES[name](final) * (100 if final.effects.mode.multiplicative else 1)


_TABLES: dict[str, Callable[[FinalComponents], Floats]] = {
    "s10": lambda final: final.seasonal,
    "s11": lambda final: final.effects.less_constant(final.adjusted),
    "s12": lambda final: final.effects.less_constant(final.trend),
    "s13": lambda final: final.irregular,
    "s14": lambda final: cast(Floats, final.transitory),  # listed only if there is one
    "s16": lambda final: final.restore(final.seasonal, final.calendar),
    "s18": lambda final: final.effects.less_constant(final.original) / _TABLES["s11"](final),
    "sta": lambda final: final.remove(final.effects.less_constant(final.original), _TABLES["s11"](final)),
    "sec": lambda final: final.adjusted,
    "stc": lambda final: final.trend,
    **{name: partial(_per_cent, of) for name, of in {"pss": "s10", "psi": "s13", "psc": "s14", "psa": "s16"}.items()},
}
