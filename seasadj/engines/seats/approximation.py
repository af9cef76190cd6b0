"""This module holds the models that Census's SEATS puts in place of one that it can't, or won't, decompose.

The rules and thresholds are those of its routines `ChangeModel`, `KnownApprox` and `APPROXIMATE`. A model is
(p d q)(P D Q). Its first coefficients, with Census's signs, are φ and θ in the regular part and Φ and Θ in the
seasonal; one that it lacks counts as 0.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from seasadj.engines.seats.allocation import inverse_roots
from seasadj.engines.seats.model import MOST_TERMS, SeatsModel
from seasadj.spec.blocks.seats import SeatsSpec

_FACTORS = {"p": "ar", "q": "ma", "seasonal_p": "seasonal_ar", "seasonal_q": "seasonal_ma"}
_SEASONAL_RMOD_MARGIN = 0.2  # a seasonal AR coefficient is strong from `rmod` less this
_STRONG_ROOT = 0.5  # a real inverse AR root above this becomes a difference when an AR term is dropped
_NEGLIGIBLE = 1e-5
# The edge of the admissible region of (1 1 0)(0 1 1), by seasonal period.
# In a row: the highest φ that it is for, and the new (φ, Θ) from the old.
_AR_EDGES: dict[int, tuple[tuple[float, Callable[[float, float], tuple[float, float]]], ...]] = {
    12: (
        (0.15, lambda ar, ma: (ar, 0.0)),
        (0.33, lambda ar, ma: (ar, 0.0) if ma < 0 else (0.15, ma)),
        (0.5, lambda ar, ma: (0.5, max(ma, 0.0))),
        (math.inf, lambda ar, ma: (ar, 2 * ar - 1)),
    ),
    4: (
        (-0.5, lambda ar, ma: (ar, -0.35)),
        (-0.15, lambda ar, ma: (ar, -ar - 0.4)),
        (0.15, lambda ar, ma: (ar, -0.25)),
        (0.33, lambda ar, ma: (0.15, max(ma, -0.2))),
        (math.nextafter(0.5, 0), lambda ar, ma: (0.5, max(ma, 0.0))),
        (math.inf, lambda ar, ma: (ar, -0.3)),
    ),
}
# The same for the quarterly (1 0 0)(0 1 1), unless Θ is above its highest. In a row: the highest φ, and the new Θ.
_STATIONARY_AR_EDGES = ((-0.65, (-0.15,)), (math.nextafter(0.45, 0), ()), (math.inf, (-0.3,)))
_HIGHEST_SEASONAL_MA = 0.95
_LOWEST_SEASONAL_MA = 0.1  # of (0 2 1)(0 1 1)


def with_orders(model: SeatsModel, **changes: int) -> SeatsModel:
    """Return a model with other orders, to be estimated; `p`, `q`, `seasonal_p` and `seasonal_q` count coefficients."""
    fields: dict[str, Any] = {
        _FACTORS.get(name, name): (0.0,) * value if name in _FACTORS else value for name, value in changes.items()
    }
    return replace(model, **fields)


def _differenced_more(model: SeatsModel, **changes: int) -> SeatsModel:
    """Return a model with other orders, and without its mean if it has gained a difference."""
    changed = with_orders(model, **changes)
    return replace(changed, mean=False) if changed.d + changed.seasonal_d > model.d + model.seasonal_d else changed


def without_stationary_parts(model: SeatsModel, options: SeatsSpec) -> SeatsModel:
    """Return the model without the stationary parts that Census's `ChangeModel` does not keep.

    Only a part without differences changes. Rules marked * apply under `statseas` alone.

    seasonal (1 0 1), 0 < Φ < Θ                becomes (1 0 0)
    seasonal (1 0 1), 0 < Φ < −Θ             * becomes (0 1 1)
    seasonal (1 0 0), Φ > rmod − 0.2         * becomes (0 1 1)
    seasonal (1 0 0), 0.2 − rmod ≤ Φ ≤ 0     * becomes (0 0 0)
    regular (1 0 1), 0 < φ < −θ              * becomes (0 1 1)
    regular (1 0 q), q ≠ 1, φ > rmod         * becomes (0 1 1)
    regular (0 0 1), no seasonal part left     becomes (0 0 0)
    """
    changes: dict[str, int] = {}
    match model.seasonal_d, model.seasonal_ar, model.seasonal_ma:
        case 0, [ar], [ma] if 0 < ar < ma:
            changes = {"seasonal_q": 0}
        case 0, [ar], [ma] if options.statseas and 0 < ar < -ma:
            changes = {"seasonal_p": 0, "seasonal_d": 1}
        case 0, [ar], [] if options.statseas and ar > options.rmod - _SEASONAL_RMOD_MARGIN:
            changes = {"seasonal_p": 0, "seasonal_d": 1, "seasonal_q": 1}
        case 0, [ar], [] if options.statseas and _SEASONAL_RMOD_MARGIN - options.rmod <= ar <= 0:
            changes = {"seasonal_p": 0}
    seasonal = with_orders(model, **changes)
    match model.d, model.ar, model.ma:
        case 0, [ar], [ma] if options.statseas and 0 < ar < -ma:
            changes |= {"p": 0, "d": 1}
        case 0, [ar], _ if options.statseas and len(model.ma) != 1 and ar > options.rmod:
            changes |= {"p": 0, "d": 1, "q": 1}
        case 0, [], [_] if not (seasonal.seasonal_ar or seasonal.seasonal_d or seasonal.seasonal_ma):
            changes |= {"q": 0}
    return _differenced_more(model, **changes)


def nearest_admissible(model: SeatsModel) -> SeatsModel | None:
    """Return the model at the edge of its admissible region, if that is one that Census's `KnownApprox` knows."""
    if model.seasonal_ar or model.seasonal_d != 1:
        return None
    ar, seasonal_ma, p = sum(model.ar), sum(model.seasonal_ma), len(model.ar)
    match model.seasonal_period, (p, model.d, len(model.ma)), len(model.seasonal_ma):
        case 4, (0, 0, 0 | 1), _:
            return replace(model, seasonal_ma=())
        case 12, (1, 1, 0), 0:
            return replace(model, ar=(0.55,))
        case 4 | 12, (0 | 1, 1, 0), 1:
            edge = next(edge for highest, edge in _AR_EDGES[model.seasonal_period] if ar <= highest)
            ar, seasonal_ma = edge(ar, seasonal_ma)
            return replace(model, ar=(ar,)[:p], seasonal_ma=(seasonal_ma,) if abs(seasonal_ma) > _NEGLIGIBLE else ())
        case 4, (1, 0, 0), 1 if seasonal_ma > _HIGHEST_SEASONAL_MA:
            return replace(model, seasonal_ma=(_HIGHEST_SEASONAL_MA,))
        case 4, (1, 0, 0), seasonal_q:
            new_seasonal_ma = next(new for highest, new in _STATIONARY_AR_EDGES if ar <= highest)
            return replace(model, seasonal_ma=new_seasonal_ma[:seasonal_q])
        case 4 | 12, (0, 2, 0 | 1), _:
            return _twice_differenced_edge(model)
        case _, (0, 1 | 2, 0 | 1), _ if seasonal_ma < 0:
            return replace(model, seasonal_ma=())
    return None


def _twice_differenced_edge(model: SeatsModel) -> SeatsModel:
    """Raise Θ to 0.1, and a low θ to 5/9·(1 − Θ) for months or to 3/11·(0.1 − Θ) + 0.6 for quarters."""
    seasonal_ma, monthly = max(sum(model.seasonal_ma), _LOWEST_SEASONAL_MA), model.seasonal_period == 12
    edge = 5 / 9 * (1 - seasonal_ma) if monthly else 3 / 11 * (_LOWEST_SEASONAL_MA - seasonal_ma) + 0.6
    # For quarters, Census tests θ against the line with − 0.6 and moves it to the one with + 0.6. Both are kept.
    ma = (edge,) if sum(model.ma) < (edge if monthly else edge - 1.2) else model.ma
    return replace(model, ma=ma, seasonal_ma=(seasonal_ma,)[: len(model.seasonal_ma)])


def simpler(model: SeatsModel) -> SeatsModel:
    """Return the model, to be estimated, that is one step nearer the airline model (Census's `APPROXIMATE`)."""
    p, d, q, conditional = len(model.ar), model.d, len(model.ma), replace(model, conditional=True)
    match (p, d, q), (len(model.seasonal_ar), model.seasonal_d, len(model.seasonal_ma)):
        case (_, 3, _), _:
            return with_orders(model, d=2)
        case (1 | 2 | 3, _, _), _:
            if any(not root.imag and root.real > _STRONG_ROOT for root in inverse_roots(model.ar)):
                d = min(d + 1, 2)
            return _differenced_more(model, p=p - 1, d=d, q=min(q + 1, p - 1 + d, MOST_TERMS))
        case _, (1, seasonal_d, _) if seasonal_d or model.seasonal_ar[0] >= 0:
            return with_orders(conditional, seasonal_p=0, seasonal_d=1, seasonal_q=1)
        case (0, 1, 1), (1, 0, 0):
            return with_orders(conditional, seasonal_p=0)
        case ((0, 1, 1), (1, 0, 1)) | (_, (0, 0, 1)):
            return with_orders(conditional, seasonal_q=0)
        case _, (1, 0, _):
            return _differenced_more(conditional, d=1, q=1)
        case _, (0, 0, 0):
            return with_orders(model, q=max(q - 1, 1))
        case (0, 1, 0 | 1 | 2), _:
            return with_orders(model, q=1)
        case (0, 0, 0 | 1), _:
            return _differenced_more(conditional, d=1, q=1, seasonal_q=1)
    return with_orders(conditional, q=max(q - 1, 0))


def airline(model: SeatsModel) -> SeatsModel:
    """Return the airline model, the last resort: `nearest_admissible` can mend any of its estimates."""
    return _differenced_more(model, p=0, d=1, q=1, seasonal_p=0, seasonal_d=1, seasonal_q=1)
