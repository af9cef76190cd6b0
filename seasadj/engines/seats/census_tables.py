"""This module gives SEATS's components under the names of Census's tables."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import cast

import numpy as np

from seasadj.engines.derived_series import in_per_cent
from seasadj.engines.seats.decomposition import FinalComponents
from seasadj.engines.seats.model import lag_polynomial, product
from seasadj.engines.seats.standard_errors import on_data_scale
from seasadj.regarima.regressor import Effect
from seasadj.support.lazy import LazyMapping
from seasadj.timeseries import Floats, Series

_CENSUS_WEIGHTS = 550  # the shocks to come that its revisions count
_SEASONAL_EFFECTS = (Effect.SEASONAL, Effect.USER_SEASONAL)
_OUTLIERS = (Effect.AO, Effect.LS, Effect.TC)
_OF_COMPONENTS = {"tse": "trend", "sse": "seasonal", "cse": "transitory"}
_FORECASTS = {"afd": "s11", "tfd": "s12", "sfd": "psa", "yfd": "psc"}


def seats_tables(final: FinalComponents) -> Mapping[str, Series]:
    """Return the tables over the span and its forecasts. Each is computed when it is first read."""
    components = final.choice.canonical.components
    lacking = {table for table, name in _OF_COMPONENTS.items() if name not in components}
    lacking |= {"s14", "psc", "yfd"} if final.transitory is None else set()
    return LazyMapping(_TABLES.keys() - lacking, partial(_table, final))


def _table(final: FinalComponents, name: str) -> Series:
    return Series(final.span.start, _TABLES[name](final))


def _per_cent(name: str, final: FinalComponents) -> Floats:
    return in_per_cent(_TABLES[name](final), final.effects.mode)


def _forecasts(name: str, final: FinalComponents) -> Floats:
    values = _TABLES[name](final).copy()
    values[final.observed] = np.nan
    return values


def _summed(polynomial: Floats, values: Floats, final: FinalComponents) -> Floats:
    """Apply a lag polynomial to a component or, as Census does, to its common logarithms."""
    sums = np.convolve(np.log10(values) if final.effects.mode.multiplicative else values, polynomial, "valid")
    return np.concatenate([np.full(len(polynomial) - 1, np.nan), sums])


def _differenced(values: Floats, final: FinalComponents) -> Floats:
    model = final.choice.model
    return _summed(product(*[lag_polynomial([1])] * (model.d + model.seasonal_d)), values, final)


def _seasonal_sums(final: FinalComponents) -> Floats:
    terms = final.span.seasonal_period if final.choice.model.seasonal_d else 1
    return _summed(np.ones(terms), final.remove(final.seasonal, final.factor(Effect.SO)), final)


def _differenced_series(final: FinalComponents) -> Floats:
    """Return the linearized series under the model's differences. Census leaves out the last value."""
    differences = np.convolve(final.linearized, final.choice.model.differencing, "valid")
    return np.concatenate([np.full(len(final.linearized) - len(differences), np.nan), differences[:-1]])


def _std_errors(names: Sequence[str], forecasts: Floats | None, final: FinalComponents) -> Floats:
    """Return Census's standard errors of the sum of these components, at its level without regression effects.

    Each date has the revision that is due to the nearer end of the span, as if there were no other end. In a span of
    odd length it has that of the date before. The transitory and the `forecasts` have the revision alone.
    """
    count, mode, signal = final.observed.stop, final.effects.mode, final.signal(names)
    revisions = signal.revision_variances(max(count, _CENSUS_WEIGHTS) + 1)
    revisions = np.maximum(revisions - revisions[_CENSUS_WEIGHTS], 0.0)
    from_end = revisions[count % 2 :][:count]
    variances = np.concatenate([from_end[: (count - 1) // 2], from_end[count // 2 :: -1]])
    variances += 0.0 if names == ["transitory"] else signal.final_variance
    level = mode.from_effect(sum((final.filtered[name][:count] for name in names), np.zeros(count)))
    observed = on_data_scale(final.shock_deviation * np.sqrt(variances), level, mode)
    if forecasts is None:
        return observed
    ahead = final.shock_deviation * np.sqrt(revisions[0] + signal.forecast_variances(len(forecasts) - count))
    return np.concatenate([observed, ahead * (forecasts[count:] if mode.multiplicative else 1.0)])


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
    "se2": lambda final: final.remove(_TABLES["s11"](final), final.factor(Effect.AO, Effect.LS)),
    "se3": lambda final: final.remove(final.irregular, final.factor(Effect.AO)),
    "stl": lambda final: final.remove(final.trend, final.factor(*final.in_trend)),
    "a10": lambda final: final.effects.or_neutral(final.effects.factor(*_SEASONAL_EFFECTS), final.span),
    "dor": _differenced_series,
    "dsa": lambda final: _differenced(final.remove(final.adjusted, final.factor(*_OUTLIERS)), final),
    "dtr": lambda final: _differenced(_TABLES["stl"](final), final),
    "ssm": _seasonal_sums,
    "tse": lambda final: _std_errors(["trend"], final.stochastic_trend, final),
    "ase": lambda final: _std_errors(final.adjusted_names, final.stochastic_adjusted, final),
    "sse": lambda final: in_per_cent(_std_errors(["seasonal"], None, final), final.effects.mode),
    "cse": partial(_std_errors, ["transitory"], None),
    **{name: partial(_forecasts, of) for name, of in _FORECASTS.items()},
    **{name: partial(_per_cent, of) for name, of in {"pss": "s10", "psi": "s13", "psc": "s14", "psa": "s16"}.items()},
}
