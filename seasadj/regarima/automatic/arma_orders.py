"""The ARMA orders with the lowest BIC: first the seasonal ones, then the regular, then the seasonal again."""

import math
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from seasadj.errors import EstimationError
from seasadj.regarima.automatic.bench import Bench
from seasadj.regarima.automatic.differences import starting_at
from seasadj.regarima.automatic.hannan_rissanen import hannan_rissanen
from seasadj.regarima.automatic.orders import Linearized, Orders, changed
from seasadj.regarima.fit import Fit
from seasadj.spec.blocks.automdl import AutomdlSpec

_KEPT = 5
_STAND_IN_AR = 3  # the regular part while the seasonal one is chosen


class _Ranked(NamedTuple):
    bic: float  # per observation, without the Jacobian
    orders: Orders


def choose_orders(bench: Bench, series: Linearized, base: Orders, options: AutomdlSpec) -> Orders:
    """`base` holds the differences."""
    most, most_seasonal = options.order_limits
    if largest := bench.spec.needs.largest_orders:
        most, most_seasonal = min(most, largest[0]), min(most_seasonal, largest[1])
    fits: dict[Orders, Fit | None] = {}
    ranking: list[_Ranked] = []

    def best_of(candidates: Iterable[Orders]) -> Orders:
        for orders in candidates:
            mixed = (orders.p and orders.q) or (orders.seasonal_p and orders.seasonal_q)
            if (options.mixed or not mixed) and all(orders != ranked.orders for ranked in ranking):
                if orders not in fits:
                    fits[orders] = _fit(bench, series, orders, options)
                if fit := fits[orders]:
                    ranking.append(_Ranked((fit.bic + 2 * fit.jacobian) / fit.observations, orders))
        if not ranking:
            raise EstimationError("None of the candidate models could be fitted")
        ranking.sort(key=lambda ranked: ranked.bic)
        return ranking[0].orders

    def seasonal_parts(orders: Orders, most_ar: int) -> list[Orders]:
        choices = [(ar, ma) for ar in range(most_ar + 1) for ma in range(most_seasonal + 1)]
        return [Orders(*orders[:3], ar, orders.seasonal_d, ma) for ar, ma in choices]

    best = best_of(seasonal_parts(base._replace(p=_STAND_IN_AR), most_seasonal))
    if most < _STAND_IN_AR:
        ranking.clear()
    regular = best_of(Orders(p, base.d, q, *best[3:]) for p in range(most + 1) for q in range(most + 1))
    if not regular.regular + best.seasonal and len(ranking) > 1:
        regular = ranking[1].orders
    best_of(seasonal_parts(regular, 0 if most_seasonal < 2 and base.seasonal_d else most_seasonal))
    chosen = _simplest_near_best(ranking[:_KEPT], options.balanced)
    for orders, fit in fits.items():
        if fit is not None:
            bench.record("automdl", fit, orders == chosen)
    bench.choices["best_models"] = [{"arima": str(r.orders.arima.order), "bic": r.bic} for r in ranking[:_KEPT]]
    return chosen


def _fit(bench: Bench, series: Linearized, orders: Orders, options: AutomdlSpec) -> Fit | None:
    start = orders.arima
    try:
        if options.hrinitial and orders.regular + orders.seasonal:
            with suppress(EstimationError):
                start = starting_at(orders, *hannan_rissanen(series.values, orders, series.frequency), series.frequency)
        exact = series.rough if series.rough.exact == "arma" else changed(series.rough, exact="arma")
        fit = series.fit(start, exact)
    except EstimationError as error:
        bench.drop(str(start.order), error.cause)
        return None
    if not fit.converged or any(map(math.isnan, fit.arma_std_errors)):
        bench.drop(
            str(start.order),
            "Its coefficients are not identified" if fit.converged else "Its estimation did not converge",
        )
        return None
    return fit


def _simplest_near_best(best: list[_Ranked], balanced: bool) -> Orders:
    """A simpler model displaces the best if its BIC is nearly as low; the closer the five, the nearer."""
    spread = best[-1].bic - best[0].bic if len(best) == _KEPT else math.inf
    unit = 0.0025 * (0.0625 if spread < 0.003 else 0.25 if spread < 0.03 else 1.0)
    place, spent = 0, 0.0
    for rank, (bic, other) in enumerate(best[1:], 1):
        held = best[place].orders
        allowance = max(_for_simplicity(held, other, rank), _for_balance(held, other) if balanced else 0)
        if allowance and bic - best[place].bic < allowance * unit - spent:
            place, spent = rank, spent + bic - best[0].bic
    if not best[place].orders.regular + best[place].orders.seasonal and place + 1 < len(best):
        place += 1
    return best[place].orders


def _for_simplicity(held: Orders, other: Orders, rank: int) -> int:
    """The loss of BIC, in units, at which `other` is still preferred."""
    if other.seasonal == held.seasonal:
        if other.p < held.p and other.q == held.q and other.regular:
            return 3
        return int(0 < other.regular < held.regular or (rank == 1 and (held.regular, other.regular) == (0, 1)))
    return int(0 < other.seasonal < held.seasonal and other.regular == held.regular)


def _for_balance(held: Orders, other: Orders) -> int:
    """The same for a model whose AR order and differences add up more nearly to its MA order."""
    (was, seasonal_was), (now, seasonal_now) = (
        (abs(o.p + o.d - o.q), abs(o.seasonal_p + o.seasonal_d - o.seasonal_q)) for o in (held, other)
    )
    same, seasonal_same = other.regular == held.regular, other.seasonal == held.seasonal
    if same and seasonal_same and (now < was or seasonal_now < seasonal_was):
        return 4
    return int(
        bool(now < was and other.regular <= held.regular and seasonal_same and other.p and other.q)
        or now == seasonal_now == 0
        or (other.regular > held.regular and now == 0 and seasonal_same)
        or (other.seasonal > held.seasonal and seasonal_now == 0 and same)
    )
