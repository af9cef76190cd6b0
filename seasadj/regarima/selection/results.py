"""This module holds what model selection returns, and writes it out for diagnostics.json and models.csv."""

from collections.abc import Mapping
from typing import NamedTuple

from seasadj.errors import Notice
from seasadj.regarima.fit import Fit
from seasadj.regarima.transform import Transform
from seasadj.spec.values import ArimaOrder, Variable


class AiccTest(NamedTuple):
    """An AiccTest holds the AICC of each alternative of a test, and the name of the one that was chosen."""

    step: str  # such as "transform" or "aictest td"
    chosen: str
    aicc: Mapping[str, float]


class LogsNotTried(NamedTuple):
    """A LogsNotTried says why the transform was chosen without a test."""

    reason: str


class HolidayTest(NamedTuple):
    """A HolidayTest names the groups of user regressors that are out of the model after `chi2test`."""

    dropped: frozenset[str]


class DifferencesChosen(NamedTuple):
    """A DifferencesChosen holds the numbers of regular and seasonal differences that `automdl` took."""

    counts: tuple[int, int]


class BestModels(NamedTuple):
    """A BestModels holds the ARIMA orders with the lowest BIC per observation, the best first."""

    bic: Mapping[ArimaOrder, float]


class FinalCriticalValue(NamedTuple):
    """A FinalCriticalValue holds the lowest critical value for outliers at the end of `automdl`."""

    value: float


Decision = AiccTest | LogsNotTried | HolidayTest | DifferencesChosen | BestModels | FinalCriticalValue


def _described(decision: Decision) -> tuple[str, object]:
    """Return the key and the value that a decision has in diagnostics.json."""
    match decision:
        case AiccTest(step, chosen, aicc):
            return step.replace(" ", "_"), {"chosen": chosen, "aicc": aicc}
        case LogsNotTried(reason):
            return "transform", {"chosen": "none", "reason": reason}
        case HolidayTest(dropped):
            return "chi2test", {"dropped": sorted(dropped)}
        case DifferencesChosen(counts):
            return "differences", list(counts)
        case BestModels(ranking):
            return "best_models", [{"arima": str(order), "bic": bic} for order, bic in ranking.items()]
    return "critical_value", decision.value


class Trial(NamedTuple):
    """A Trial is a model that one step of the selection compared with others."""

    step: str
    fit: Fit
    chosen: bool
    columns: Mapping[str, object] = {}  # what the step adds to models.csv

    def row(self) -> dict[str, object]:
        """Return its row of models.csv."""
        outcome = {"converged": self.fit.converged, "chosen": self.chosen}
        return {"step": self.step, "model": str(self.fit.order), **self.fit.criteria, **outcome, **self.columns}


class Selection(NamedTuple):
    """A Selection holds the selected model, and the record of how it was chosen."""

    transform: Transform
    variables: tuple[Variable, ...]  # those of the spec, less and plus what tests decided
    fit: Fit | None = None
    extend: bool = True  # False when the model forecasts too badly to extend the series
    decisions: tuple[Decision, ...] = ()
    trials: tuple[Trial, ...] = ()
    notices: tuple[Notice, ...] = ()

    @property
    def choices(self) -> dict[str, object]:
        """Return the decisions as diagnostics.json has them. Of a decision that was made again, the last counts."""
        return dict(map(_described, self.decisions))

    @property
    def tried(self) -> tuple[dict[str, object], ...]:
        """Return the rows of models.csv."""
        return tuple(trial.row() for trial in self.trials)
