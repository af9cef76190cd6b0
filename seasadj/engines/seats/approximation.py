"""The models that Census's SEATS puts in place of one that it can't, or won't, decompose."""

from dataclasses import replace
from typing import Any

from seasadj.engines.seats.allocation import inverse_roots
from seasadj.engines.seats.model import MOST_TERMS, Model
from seasadj.spec.blocks.seats import SeatsSpec

_FACTORS = {"p": "ar", "q": "ma", "seasonal_p": "seasonal_ar", "seasonal_q": "seasonal_ma"}


def with_orders(model: Model, **changes: int) -> Model:
    """A model to be estimated; `p`, `q`, `seasonal_p` and `seasonal_q` count coefficients."""
    fields: dict[str, Any] = {
        _FACTORS.get(name, name): (0.0,) * value if name in _FACTORS else value for name, value in changes.items()
    }
    return replace(model, **fields)


def _differenced_more(model: Model, **changes: int) -> Model:
    """One more difference takes the mean away."""
    changed = with_orders(model, **changes)
    return replace(changed, mean=False) if changed.d + changed.seasonal_d > model.d + model.seasonal_d else changed


def recast(model: Model, options: SeatsSpec) -> Model:
    """Stationary parts that nearly cancel go; under `statseas`, strong ones become differences."""
    changes: dict[str, int] = {}
    match model.seasonal_d, model.seasonal_ar, model.seasonal_ma:
        case 0, [ar], [ma] if 0 < ar < ma:
            changes = {"seasonal_q": 0}
        case 0, [ar], [ma] if options.statseas and 0 < ar < -ma:
            changes = {"seasonal_p": 0, "seasonal_d": 1}
        case 0, [ar], [] if options.statseas and ar > options.rmod - 0.2:
            changes = {"seasonal_p": 0, "seasonal_d": 1, "seasonal_q": 1}
        case 0, [ar], [] if options.statseas and 0.2 - options.rmod <= ar <= 0:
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


def nearest_admissible(model: Model) -> Model | None:
    """For the simple models whose admissible region Census knows: coefficients at its edge."""
    p, d, q, period = len(model.ar), model.d, len(model.ma), model.period
    if model.seasonal_ar or model.seasonal_d != 1:
        return None
    if d == 0 and ((period == 4 and p == 0 and q <= 1) or (period == 12 and p + q <= 1)):
        return replace(model, seasonal_ma=())
    if (period, p, d, q, model.seasonal_ma) == (12, 1, 1, 0, ()):
        return replace(model, ar=(0.55,))
    ar, seasonal_ma = sum(model.ar), sum(model.seasonal_ma)
    if p <= 1 and (d, q) == (1, 0) and model.seasonal_ma and period in (4, 12):
        ar, seasonal_ma = (_monthly_ar if period == 12 else _quarterly_ar)(ar, seasonal_ma)
        return replace(model, ar=(ar,)[:p], seasonal_ma=(seasonal_ma,) if abs(seasonal_ma) > 1e-5 else ())
    if (period, p, d, q) == (4, 1, 0, 0):
        edge = 0.95 if seasonal_ma > 0.95 else -0.15 if ar <= -0.65 else -0.3 if ar >= 0.45 else 0.0
        return replace(model, seasonal_ma=(edge,) if edge and model.seasonal_ma else ())
    if p == 0 and q <= 1 and d == 2 and period in (4, 12):
        seasonal_ma = max(seasonal_ma, 0.1)
        least = 5 / 9 * (1 - seasonal_ma) if period == 12 else 3 / 11 * (0.1 - seasonal_ma) + 0.6
        too_low = sum(model.ma) < (least if period == 12 else least - 1.2)
        ma = (least,) if too_low else model.ma
        return replace(model, ma=ma, seasonal_ma=(seasonal_ma,)[: len(model.seasonal_ma)])
    if p == 0 and q <= 1 and d in (1, 2) and seasonal_ma < 0:
        return replace(model, seasonal_ma=())
    return None


def _monthly_ar(ar: float, seasonal_ma: float) -> tuple[float, float]:
    if ar <= 0.15:
        return ar, 0.0
    if ar <= 0.33:
        return (ar, 0.0) if seasonal_ma < 0 else (0.15, seasonal_ma)
    return (0.5, max(seasonal_ma, 0.0)) if ar <= 0.5 else (ar, 2 * ar - 1)


def _quarterly_ar(ar: float, seasonal_ma: float) -> tuple[float, float]:
    if ar <= 0.15:
        return ar, -0.35 if ar <= -0.5 else -ar - 0.4 if ar <= -0.15 else -0.25
    if ar <= 0.33:
        return 0.15, max(seasonal_ma, -0.2)
    return (0.5, max(seasonal_ma, 0.0)) if ar < 0.5 else (ar, -0.3)


def simpler(model: Model) -> Model:
    """One step towards the airline model, to be estimated."""
    p, d, q = len(model.ar), model.d, len(model.ma)
    if d > 2:
        return with_orders(model, d=2)
    if p:
        if any(not root.imag and root.real > 0.5 for root in inverse_roots(model.ar)):
            d = min(d + 1, 2)
        return _differenced_more(model, p=p - 1, d=d, q=min(q + 1, p - 1 + d, MOST_TERMS))
    conditional = replace(model, conditional=True)
    if model.seasonal_ar:
        if model.seasonal_ar[0] >= 0 or model.seasonal_d:
            return with_orders(conditional, seasonal_p=0, seasonal_d=1, seasonal_q=1)
        if (d, q) != (1, 1):
            return _differenced_more(conditional, d=1, q=1)
        return with_orders(conditional, seasonal_q=0) if model.seasonal_ma else with_orders(conditional, seasonal_p=0)
    if not model.seasonal_d:
        return with_orders(conditional, seasonal_q=0) if model.seasonal_ma else with_orders(model, q=max(q - 1, 1))
    if d == 1:
        return with_orders(conditional, q=2) if q > 2 else with_orders(model, q=1)
    if d == 0 and q < 2:
        return _differenced_more(conditional, d=1, q=1, seasonal_q=1)
    return with_orders(conditional, q=max(q - 1, 0))


def airline(model: Model) -> Model:
    """The last resort: `nearest_admissible` can mend any of its estimates."""
    return _differenced_more(model, p=0, d=1, q=1, seasonal_p=0, seasonal_d=1, seasonal_q=1)
