"""This module gives the series of an indirect adjustment under the names of Census's tables."""

from collections.abc import Callable, Mapping
from functools import partial
from operator import attrgetter

import numpy as np

from seasadj.engines.derived_series import in_per_cent, mcd_average, period_changes
from seasadj.postprocess.force import forced_changes
from seasadj.regarima.regressor import Effect
from seasadj.studies.indirect import IndirectAdjustment
from seasadj.support.lazy import LazyMapping, merged
from seasadj.timeseries import Floats, Series

_OF_FORCE = {"iaa": "saa", "irn": "rnd", "iff": "ffc", "cri": "cr", "rri": "rr"}
_OF_FORCE |= {"i6a": "e6a", "ipa": "p6a", "i6r": "e6r", "ipr": "p6r"}
_OF_DIRECT = {"cac": "a18", "oac": "a19"}
_NEGLIGIBLE = 1e-4  # the share of an SI value by which it must be modified to count as replaced


def indirect_tables(indirect: IndirectAdjustment) -> Mapping[str, Series]:
    """Return the tables that `composite.save` may ask for. Each is computed when it is read."""
    forced = merged(indirect.forced, forced_changes(indirect.forced, indirect.mode))
    own = LazyMapping(_TABLES, partial(_table, indirect))
    return merged(own, _renamed(forced, _OF_FORCE), _renamed(indirect.direct.saved, _OF_DIRECT))


def _renamed(tables: Mapping[str, Series], names: Mapping[str, str]) -> Mapping[str, Series]:
    return LazyMapping([name for name, of in names.items() if of in tables], partial(_look_up, tables, names))


def _look_up(tables: Mapping[str, Series], names: Mapping[str, str], name: str) -> Series:
    return tables[names[name]]


def _table(indirect: IndirectAdjustment, name: str) -> Series:
    return Series(indirect.span.start, _TABLES[name](indirect))


def _modified(name: str, indirect: IndirectAdjustment) -> Floats:
    return indirect.mode.remove(_TABLES[name](indirect), indirect.extremes)


def _replaced_si(indirect: IndirectAdjustment) -> Floats:
    extreme = np.abs(indirect.extremes - indirect.mode.neutral) >= _NEGLIGIBLE * np.abs(_TABLES["id8"](indirect))
    return np.where(extreme, _modified("id8", indirect), np.nan)


def _mcd_average(indirect: IndirectAdjustment) -> Floats:
    span, rows = indirect.direct.prepared.span, indirect.observed
    adjusted, irregular, trend = indirect.adjusted[rows], indirect.irregular[rows], indirect.smoothed[rows]
    return Series(span.start, mcd_average(adjusted, irregular, trend, indirect.mode, span.frequency)).over(
        indirect.span
    )


def _changes(name: str, indirect: IndirectAdjustment) -> Floats:
    return period_changes(_TABLES[name](indirect), indirect.mode)


def _per_cent(name: str, indirect: IndirectAdjustment) -> Floats:
    return in_per_cent(_TABLES[name](indirect), indirect.mode)


_PER_CENT = {"ips": "isf", "ipi": "iir", "ipf": "iaf", "ip5": "ie5", "ip6": "ie6", "ip7": "ie7", "ip8": "ie8"}
_TABLES: dict[str, Callable[[IndirectAdjustment], Floats]] = {
    "cms": attrgetter("original"),
    "isa": attrgetter("adjusted"),
    "isf": attrgetter("seasonal"),
    "itn": attrgetter("trend"),
    "iir": attrgetter("irregular"),
    "ica": attrgetter("calendar"),
    "ils": attrgetter("level_shifts"),
    "ia3": lambda i: i.aggregate(lambda component: component.prior_adjusted()),
    "iaf": lambda i: i.mode.restore(i.seasonal, i.calendar),
    "iao": lambda i: i.factor(lambda component: component.without_outliers(Effect.AO, Effect.TC)),
    "id8": lambda i: i.mode.remove(i.original, i.trend),
    "id9": _replaced_si,
    "ita": lambda i: i.mode.remove(i.original, i.adjusted),
    "i18": lambda i: i.original / i.adjusted,
    "iee": lambda i: i.original - _modified("cms", i) + _modified("isa", i),
    "if1": _mcd_average,
    "ie8": lambda i: period_changes(i.mode.remove(i.original, i.calendar), i.mode),
    **{name: partial(_modified, of) for name, of in {"ie1": "cms", "ie2": "isa", "ie3": "iir"}.items()},
    **{name: partial(_changes, of) for name, of in {"ie5": "cms", "ie6": "isa", "ie7": "itn"}.items()},
    **{name: partial(_per_cent, of) for name, of in _PER_CENT.items()},
}
