"""X-11's tables under Census's names."""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from seasadj.engines.x11.decomposition import Decomposition
from seasadj.regarima.regressor import Effect
from seasadj.support.lazy import LazyMapping
from seasadj.timeseries import Floats, Series

_OF_PASSES = "b2 b3 b4 b5 b6 b7 b8 b9 b10 b11 b13 b17 b20 c1 c2 c4 c5 c6 c7 c9 c10 c11 c13 c17 c20 d1 d2 d4 d5 d6 d7"


def x11_tables(parts: Decomposition) -> Mapping[str, Series]:
    """Over the extended series; those of the seasonal and calendar factors run a year past the span."""
    return LazyMapping(_TABLES, partial(_table, parts))


def _table(parts: Decomposition, name: str) -> Series:
    return Series(parts.span.start, _TABLES[name](parts))


def _seasonal(parts: Decomposition) -> Floats:
    if len(parts.seasonal) > parts.observed.stop:
        return parts.seasonal
    return np.concatenate([parts.seasonal, parts.projected_seasonal()])


def _calendar(parts: Decomposition) -> Floats:
    return parts.effects.or_neutral(parts.whole_calendar, Series(parts.span.start, _seasonal(parts)).span)


def _combined(parts: Decomposition) -> Floats:
    return parts.restore(_seasonal(parts), _calendar(parts))


def _replacements(parts: Decomposition) -> Floats:
    return np.where(parts.table("c17") < 1, parts.passes.tables[2, 9], np.nan)


def _changes(parts: Decomposition, values: Floats) -> Floats:
    changes = np.diff(values, prepend=np.nan)
    return changes / np.roll(values, 1) if parts.settings.multiplicative else changes


def _per_cent(name: str, parts: Decomposition) -> Floats:
    return _TABLES[name](parts) * (100 if parts.settings.multiplicative else 1)


def _of_passes(name: str, parts: Decomposition) -> Floats:
    return parts.table(name)


_TABLES: dict[str, Callable[[Decomposition], Floats]] = {
    **{name: partial(_of_passes, name) for name in _OF_PASSES.split()},
    "b1": lambda parts: parts.effects.prepared.transform.invert(parts.effects.linearized()),
    "d8": lambda parts: parts.passes.tables[2, 8],
    "d9": _replacements,
    "d10": _seasonal,
    "d11": lambda parts: parts.effects.less_constant(parts.adjusted),
    "d12": lambda parts: parts.effects.less_constant(parts.full_trend),
    "d13": lambda parts: parts.full_irregular,
    "d16": _combined,
    "d18": _calendar,
    "e1": lambda parts: parts.effects.less_constant(parts.modified_original),
    "e2": lambda parts: parts.effects.less_constant(parts.modified_adjusted),
    "e3": lambda parts: parts.modified_irregular,
    "e5": lambda parts: _changes(parts, parts.effects.less_constant(parts.original)),
    "e6": lambda parts: _changes(parts, _TABLES["d11"](parts)),
    "e7": lambda parts: _changes(parts, _TABLES["d12"](parts)),
    "e8": lambda parts: _changes(parts, parts.effects.less_constant(parts.remove(parts.original, parts.calendar))),
    "e11": lambda parts: parts.effects.less_constant(
        parts.original - parts.modified_original + parts.modified_adjusted
    ),
    "e18": lambda parts: parts.effects.less_constant(parts.original) / _TABLES["d11"](parts),
    "tad": lambda parts: parts.remove(parts.effects.less_constant(parts.original), _TABLES["d11"](parts)),
    "fsd": lambda parts: parts.trend * (parts.seasonal - 1),
    "fad": lambda parts: parts.original - parts.adjusted,
    "ars": lambda parts: parts.remove(parts.seasonal, parts.factor(Effect.USER_SEASONAL, Effect.SO)),
    "sac": lambda parts: parts.adjusted,
    "tac": lambda parts: parts.full_trend,
    "tal": lambda parts: parts.trend,
    "ira": lambda parts: parts.irregular,
    "bcf": lambda parts: parts.bias,
    **{
        name: partial(_per_cent, of)
        for name, of in {
            "psf": "d10",
            "pir": "d13",
            "paf": "d16",
            **{f"pe{k}": f"e{k}" for k in "5678"},
        }.items()
    },
}
