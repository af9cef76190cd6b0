"""From RegARIMA's model to the one that is decomposed."""

from dataclasses import dataclass, replace

from seasadj.engines.seats.allocation import allocate
from seasadj.engines.seats.approximation import airline, nearest_admissible, recast, simpler, with_orders
from seasadj.engines.seats.canonical import Canonical, canonical
from seasadj.engines.seats.estimation import bounded, coordinates, estimate
from seasadj.engines.seats.model import MOST_TERMS, Model
from seasadj.errors import EstimationError
from seasadj.numerics.correlation_kernel import ljung_box
from seasadj.spec.blocks.seats import SeatsSpec
from seasadj.timeseries import Floats

_MOST_CHANGES = 24
_LJUNG_BOX_LAGS = {12: 24, 6: 24, 4: 16, 3: 12, 2: 8}


@dataclass(frozen=True, eq=False)
class Choice:
    model: Model
    canonical: Canonical
    trading_day: bool  # the transitory component is a moving trading-day effect
    reasons: tuple[str, ...]  # for each change of model, in order
    converged: bool


class _Search:
    def __init__(self, model: Model, values: Floats, options: SeatsSpec) -> None:
        self.model, self.values, self.options = model, values, options
        self.reasons: list[str] = []
        self.converged = True
        self.refused: list[str] = []

    def change(self, model: Model, reason: str, held: tuple[float, ...] = ()) -> None:
        self.reasons.append(reason)
        if len(self.values) < len(model.whole_ar) + sum(map(len, model.factors.values())) + 2:
            cause = f"{reason}, and {len(self.values)} observations are too few for {model} in its place"
            raise EstimationError(cause, "Use a longer span, or another model", option="seats")
        self.model, self.converged = estimate(model, self.values, self.options, held)

    def approximate(self) -> None:
        model, reason = self.model, f"{self.model} has no admissible decomposition"
        if not self.options.noadmiss:
            cure = "Give another model, or set seats.noadmiss to yes for the nearest one that has"
            raise EstimationError(reason, cure, option="seats.noadmiss")
        visits = self.refused.count(str(model))
        self.refused.append(str(model))
        nearest = nearest_admissible(model)
        if nearest is not None and nearest != model and visits < 2:
            self.reasons.append(reason)
            self.model = nearest
        else:
            # Census's rules can go round in a circle.
            changed = simpler(model)
            self.change(airline(model) if str(changed) in self.refused else changed, reason)


def choose(given: Model, values: Floats, options: SeatsSpec, statistic: float, has_trading_day: bool) -> Choice:
    """`statistic` is the Ljung–Box Q from RegARIMA, against which SEATS judges its own residuals."""
    search = _Search(bounded(given), values, options)
    if given.seasonal_d > 1:
        search.model = replace(search.model, seasonal_d=1)
        search.reasons.append(f"{given} has more than the one seasonal difference that SEATS takes")
    if recast(search.model, options) == search.model:
        own = _ljung_box(search.model, values)
        if own > max(options.qmax, 1.5 * statistic):
            search.change(
                search.model, f"SEATS's residuals of {search.model} have a Ljung–Box Q of {own:.1f}, above qmax"
            )
    for _ in range(_MOST_CHANGES):
        model = search.model
        if (changed := recast(model, options)) != model:
            search.change(changed, f"{model} has a stationary part that SEATS does not keep")
            continue
        allocation = allocate(model, options)
        root = allocation.trading_day_root if has_trading_day else None
        if root is not None and len(allocation.transitory) > 3:
            smaller = with_orders(model, p=len(model.ar) - 1, q=min(len(model.ma) + 1, MOST_TERMS))
            held = tuple(coordinates([2 * root.real, -(abs(root) ** 2)]))
            search.change(smaller, f"{model} mixes a trading-day cycle with other transitory roots", held)
            continue
        decomposition = canonical(model, allocation)
        if decomposition.admissible:
            return Choice(model, decomposition, root is not None, tuple(search.reasons), search.converged)
        search.approximate()
    raise EstimationError(
        f"Neither {given} nor the {_MOST_CHANGES} models tried in its place have an admissible decomposition",
        "Give another model",
        option="seats",
    )


def _ljung_box(model: Model, values: Floats) -> float:
    differences = model.differenced(values)[0]
    lags = min(_LJUNG_BOX_LAGS[model.period], len(differences) - 2)
    return ljung_box(model.residuals(differences)[0], lags)[0]
