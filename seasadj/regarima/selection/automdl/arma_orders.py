"""This module chooses the ARMA orders by BIC, with the rules and thresholds of Census's `amdid`."""

import math
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from seasadj.errors import EstimationError
from seasadj.regarima.fit import Fit
from seasadj.regarima.selection.automdl.hannan_rissanen import hannan_rissanen, starting_at
from seasadj.regarima.selection.candidates import Fitter
from seasadj.regarima.selection.orders import Linearized, Orders, changed
from seasadj.regarima.selection.results import BestModels, Trial
from seasadj.spec.blocks.automdl import AutomdlSpec

_KEPT = 5  # the best models, among which a simpler one may be preferred
_STAND_IN_AR = 3  # the regular part while the seasonal one is chosen
# The loss of BIC that is allowed for a preferred model is counted in units, which shrink if the best five are close.
_BIC_UNIT = 0.0025
_UNIT_SHARES = ((0.003, 0.0625), (0.03, 0.25))  # for a spread of BIC under the first, the unit shrinks to the second
_UNITS_FOR_FEWER_AR_TERMS, _UNITS_FOR_BALANCE_AT_SAME_SIZE = 3, 4  # every other preference has one unit


class Ranked(NamedTuple):
    """A Ranked is a candidate's orders, with the BIC by which it is ranked."""

    bic: float  # per observation, without the Jacobian
    orders: Orders


def choose_orders(fitter: Fitter, series: Linearized, differences: Orders, options: AutomdlSpec) -> Orders:
    """Return the `differences` with ARMA orders: first the seasonal ones, then the regular, then the seasonal again."""
    most, most_seasonal = options.order_limits
    if largest := fitter.spec.needs.largest_orders:
        most, most_seasonal = min(most, largest[0]), min(most_seasonal, largest[1])
    fits: dict[Orders, Fit | None] = {}
    ranking: list[Ranked] = []

    def best_of(candidates: Iterable[Orders]) -> Orders:
        """Add these candidates to the ranking, and return the orders that lead it."""
        for orders in candidates:
            mixed = (orders.p and orders.q) or (orders.seasonal_p and orders.seasonal_q)
            if (options.mixed or not mixed) and all(orders != ranked.orders for ranked in ranking):
                if orders not in fits:
                    fits[orders] = _fit(fitter, series, orders, options)
                if fit := fits[orders]:
                    ranking.append(Ranked((fit.bic + 2 * fit.jacobian) / fit.observations, orders))
        if not ranking:
            raise EstimationError("None of the candidate models could be fitted")
        ranking.sort(key=lambda ranked: ranked.bic)
        return ranking[0].orders

    def seasonal_parts(orders: Orders, most_ar: int) -> list[Orders]:
        choices = [(ar, ma) for ar in range(most_ar + 1) for ma in range(most_seasonal + 1)]
        return [Orders(*orders[:3], ar, orders.seasonal_d, ma) for ar, ma in choices]

    if fitter.is_yearly:
        best, most_seasonal = differences, 0
    else:
        best = best_of(seasonal_parts(differences._replace(p=_STAND_IN_AR), most_seasonal))
    if most < _STAND_IN_AR:
        ranking.clear()
    regular = best_of(Orders(p, differences.d, q, *best[3:]) for p in range(most + 1) for q in range(most + 1))
    if not regular.regular + best.seasonal and len(ranking) > 1:
        regular = ranking[1].orders
    best_of(seasonal_parts(regular, 0 if most_seasonal < 2 and differences.seasonal_d else most_seasonal))
    chosen = preferred_orders(ranking[:_KEPT], options.balanced)
    fitter.trials += (Trial("automdl", fit, orders == chosen) for orders, fit in fits.items() if fit)
    fitter.decisions.append(BestModels({orders.arima.order: bic for bic, orders in ranking[:_KEPT]}))
    return chosen


def _fit(fitter: Fitter, series: Linearized, orders: Orders, options: AutomdlSpec) -> Fit | None:
    """Fit a candidate roughly. Return None if it is not identified, or with a notice if it can't be fitted."""
    start, seasonal_period = orders.arima, series.seasonal_period
    if options.hrinitial and orders.regular + orders.seasonal:
        with suppress(EstimationError):
            start = starting_at(orders, *hannan_rissanen(series.values, orders, seasonal_period), seasonal_period)
    try:
        fit = series.fit(start, series.rough if series.rough.exact == "arma" else changed(series.rough, exact="arma"))
        if fit.converged:
            return fit if is_identified(fit, series.rough.tol) else None
        cause = "Its estimation did not converge"
    except EstimationError as error:
        cause = error.cause
    fitter.drop(str(start.order), cause)
    return None


def is_identified(fit: Fit, tolerance: float) -> bool:
    """Tell whether the ARMA coefficients have a covariance, by the test of rank in Census's `covar`.

    Its threshold is the estimation's tolerance, as a share of the residuals' sum of squares. A fit fails it when an AR
    root has run to the unit circle, and an MA root after it.
    """
    return fit.arma_condition * 2 * tolerance / fit.observations < 1


def preferred_orders(best: list[Ranked], balanced: bool) -> Orders:
    """Return the best orders, or simpler or more `balanced` ones whose BIC is nearly as low.

    Each change uses up some of the allowance. A model without ARMA coefficients gives way to the next.
    """
    spread = best[-1].bic - best[0].bic if len(best) == _KEPT else math.inf
    unit = _BIC_UNIT * next((share for widest, share in _UNIT_SHARES if spread < widest), 1.0)
    place, used = 0, 0.0
    for rank, (bic, other) in enumerate(best[1:], 1):
        held = best[place].orders
        allowance = max(_for_simplicity(held, other, rank), _for_balance(held, other) if balanced else 0)
        if allowance and bic - best[place].bic < allowance * unit - used:
            place, used = rank, used + bic - best[0].bic
    if not best[place].orders.regular + best[place].orders.seasonal and place + 1 < len(best):
        place += 1
    return best[place].orders


def _for_simplicity(held: Orders, other: Orders, rank: int) -> int:
    """Return the loss of BIC, in units, that is allowed because `other`, at this rank, is simpler than `held`."""
    if other.seasonal != held.seasonal:
        return int(0 < other.seasonal < held.seasonal and other.regular == held.regular)
    if other.p < held.p and other.q == held.q and other.regular:
        return _UNITS_FOR_FEWER_AR_TERMS
    runner_up_has_a_term = rank == 1 and (held.regular, other.regular) == (0, 1)
    return int(0 < other.regular < held.regular or runner_up_has_a_term)


def _for_balance(held: Orders, other: Orders) -> int:
    """Return the loss of BIC, in units, that is allowed because `other` is more balanced: p + d is nearer to q."""
    (held_gap, held_seasonal_gap), (gap, seasonal_gap) = (
        (abs(o.p + o.d - o.q), abs(o.seasonal_p + o.seasonal_d - o.seasonal_q)) for o in (held, other)
    )
    same_regular, same_seasonal = other.regular == held.regular, other.seasonal == held.seasonal
    if same_regular and same_seasonal and (gap < held_gap or seasonal_gap < held_seasonal_gap):
        return _UNITS_FOR_BALANCE_AT_SAME_SIZE
    mixed_and_nearer = other.p > 0 and other.q > 0 and gap < held_gap and other.regular <= held.regular
    balanced_by_regular_terms = other.regular > held.regular and gap == 0
    balanced_by_seasonal_terms = other.seasonal > held.seasonal and seasonal_gap == 0
    regular_gain = same_seasonal and (mixed_and_nearer or balanced_by_regular_terms)
    return int(gap == seasonal_gap == 0 or regular_gain or (same_regular and balanced_by_seasonal_terms))
