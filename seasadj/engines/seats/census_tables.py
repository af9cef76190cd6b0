"""SEATS's tables under Census's names."""

from collections.abc import Callable, Mapping
from functools import partial

from seasadj.engines.seats.decomposition import Decomposition
from seasadj.support.lazy import LazyMapping
from seasadj.timeseries import Floats, Series


def seats_tables(parts: Decomposition) -> Mapping[str, Series]:
    """Over the span and its forecasts."""
    names = [name for name in _TABLES if parts.transitory is not None or name not in ("s14", "psc")]
    return LazyMapping(names, partial(_table, parts))


def _table(parts: Decomposition, name: str) -> Series:
    return Series(parts.span.start, _TABLES[name](parts))


def _transitory(parts: Decomposition) -> Floats:
    assert parts.transitory is not None
    return parts.transitory


def _per_cent(name: str, parts: Decomposition) -> Floats:
    return _TABLES[name](parts) * (100 if parts.effects.mode.multiplicative else 1)


_TABLES: dict[str, Callable[[Decomposition], Floats]] = {
    "s10": lambda parts: parts.seasonal,
    "s11": lambda parts: parts.effects.less_constant(parts.adjusted),
    "s12": lambda parts: parts.effects.less_constant(parts.trend),
    "s13": lambda parts: parts.irregular,
    "s14": _transitory,
    "s16": lambda parts: parts.restore(parts.seasonal, parts.calendar),
    "s18": lambda parts: parts.effects.less_constant(parts.original) / _TABLES["s11"](parts),
    "sta": lambda parts: parts.remove(parts.effects.less_constant(parts.original), _TABLES["s11"](parts)),
    "sec": lambda parts: parts.adjusted,
    "stc": lambda parts: parts.trend,
    **{name: partial(_per_cent, of) for name, of in {"pss": "s10", "psi": "s13", "psc": "s14", "psa": "s16"}.items()},
}
