"""This module goes from RegARIMA's model to the one that is decomposed, as Census's `SEATS` and `SIGEX` do."""

from dataclasses import dataclass, replace

from seasadj.engines.seats import approximation, jdemetra_rules
from seasadj.engines.seats.allocation import allocate
from seasadj.engines.seats.canonical import Canonical, canonical
from seasadj.engines.seats.estimation import bounded, coordinates, estimate
from seasadj.engines.seats.model import MOST_TERMS, SeatsModel
from seasadj.errors import EstimationError
from seasadj.numerics.correlation_kernel import ljung_box
from seasadj.spec.blocks.seats import SeatsSpec
from seasadj.timeseries import Floats

_MOST_CHANGES = 24
_LJUNG_BOX_LAGS = {12: 24, 6: 24, 4: 16, 3: 12, 2: 8, 1: 8}  # by seasonal period
_WORSE_THAN_REGARIMA = 1.5  # the ratio of SEATS's Ljung–Box Q to RegARIMA's above which it doubts the estimates


@dataclass(frozen=True, eq=False)
class ModelChoice:
    """A ModelChoice holds the model that is decomposed, its decomposition, and why it is not the given one."""

    model: SeatsModel
    canonical: Canonical
    trading_day: bool  # the transitory component is a moving trading-day effect
    reasons: tuple[str, ...]  # for each change of model, in order
    converged: bool


class _ModelSearch:
    """A _ModelSearch holds the model so far, and the record of the changes that led to it."""

    def __init__(self, model: SeatsModel, values: Floats, options: SeatsSpec) -> None:
        self.model, self.values, self.options = model, values, options
        self.reasons: list[str] = []
        self.converged = True
        self.refused: list[str] = []

    def change(self, model: SeatsModel, reason: str, held: tuple[float, ...] = ()) -> None:
        """Estimate this model and take it. Its first coordinates stay at `held`."""
        self.reasons.append(reason)
        if len(self.values) < len(model.full_ar) + sum(map(len, model.factors.values())) + 2:
            cause = f"{reason}, and {len(self.values)} observations are too few for {model} in its place"
            raise EstimationError(cause, "Use a longer span, or another model", option="seats")
        self.model, self.converged = estimate(model, self.values, self.options, held)

    def approximate(self) -> None:
        """Replace a model that has no admissible decomposition by the nearest that has, or else by a simpler one.

        Census's rules can go round in a circle, so the same orders are moved to an edge twice at most, and a simpler
        model that has been refused already gives way to the airline model.
        """
        model, reason = self.model, f"{self.model} has no admissible decomposition"
        if not self.options.noadmiss:
            cure = "Give another model, or set seats.noadmiss to yes for the nearest one that has"
            raise EstimationError(reason, cure, option="seats.noadmiss")
        visits = self.refused.count(str(model))
        self.refused.append(str(model))
        nearest = approximation.nearest_admissible(model)
        if nearest is not None and nearest != model and visits < 2:
            self.reasons.append(reason)
            self.model = nearest
        else:
            changed = (approximation if self.options.rules == "census" else jdemetra_rules).simpler(model)
            self.change(approximation.airline(model) if str(changed) in self.refused else changed, reason)


def choose(given: SeatsModel, values: Floats, options: SeatsSpec, given_q: float, has_trading_day: bool) -> ModelChoice:
    """Return the given model, or the one that these rules put in its place.

    1. Seasonal differences beyond the first are dropped.
    2. The model is estimated again if the Ljung–Box Q of SEATS's own residuals is above both `qmax` and 1.5 times
       `given_q`, that of RegARIMA's.
    Then, until none applies:
    3. Some stationary parts are dropped, or become differences.
    4. If the regression has trading days, a cycle at their frequency is a moving trading-day effect. Should the
       transitory have other roots too, an AR term becomes an MA term, and the cycle's roots are held.
    5. A model without an admissible decomposition is approximated.

    JDemetra+ has only the first rule and the last.
    """
    by_census = options.rules == "census"
    search = _ModelSearch(bounded(given) if by_census else given, values, options)
    if given.seasonal_d > 1:
        search.model = replace(search.model, seasonal_d=1)
        search.reasons.append(f"{given} has more than the one seasonal difference that SEATS takes")
    if by_census and approximation.without_stationary_parts(search.model, options) == search.model:
        own_q = _ljung_box(search.model, values)
        if own_q > max(options.qmax, _WORSE_THAN_REGARIMA * given_q):
            reason = f"SEATS's residuals of {search.model} have a Ljung–Box Q of {own_q:.1f}, above qmax"
            search.change(search.model, reason)
    for _ in range(_MOST_CHANGES):
        model = search.model = search.model if by_census else jdemetra_rules.bounded(search.model, options)
        if by_census and (changed := approximation.without_stationary_parts(model, options)) != model:
            search.change(changed, f"{model} has a stationary part that SEATS does not keep")
            continue
        allocation = (allocate if by_census else jdemetra_rules.allocate)(model, options)
        root = allocation.trading_day_root if has_trading_day else None
        if root is not None and len(allocation.transitory) > 3:  # the cycle's own polynomial has three terms
            smaller = approximation.with_orders(model, p=len(model.ar) - 1, q=min(len(model.ma) + 1, MOST_TERMS))
            held = tuple(coordinates([2 * root.real, -(abs(root) ** 2)]))
            search.change(smaller, f"{model} mixes a trading-day cycle with other transitory roots", held)
            continue
        decomposition = canonical(model, allocation)
        if decomposition.admissible:
            return ModelChoice(model, decomposition, root is not None, tuple(search.reasons), search.converged)
        search.approximate()
    cause = f"Neither {given} nor the {_MOST_CHANGES} models tried in its place have an admissible decomposition"
    raise EstimationError(cause, "Give another model", option="seats")


def _ljung_box(model: SeatsModel, values: Floats) -> float:
    """Return the Ljung–Box Q of SEATS's own residuals of the model."""
    differences = model.differenced(values)[0]
    lags = min(_LJUNG_BOX_LAGS[model.seasonal_period], len(differences) - 2)
    return ljung_box(model.residuals(differences)[0], lags)[0]
