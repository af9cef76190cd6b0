"""This package carries out the `search` block. Each step tries a full grid, and its winner goes on to the next."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import groupby
from typing import Any

from seasadj.adjustment import Adjustment
from seasadj.adjustment.studies import RankedCandidate, SearchOutcome, SearchStep
from seasadj.errors import EstimationError, Notice, SpecError
from seasadj.pipeline.standard_tables import table_of_rows
from seasadj.pipeline.steps import adjust, set_up_model
from seasadj.readers.inputs import Inputs
from seasadj.regarima.fit import CRITERIA
from seasadj.regarima.prepare import prepare
from seasadj.regarima.regressor import Regressor
from seasadj.spec import Spec
from seasadj.spec.blocks import engine_blocks
from seasadj.spec.blocks.search import SearchSpec
from seasadj.spec.grammar import parse_model
from seasadj.spec.kinds import Plain
from seasadj.spec.values import ArimaOrder
from seasadj.studies.held_model import detected_outliers, with_model
from seasadj.studies.runner import Runner
from seasadj.studies.search.grid import OPTION, ORDER, RAMP, Grid, grids_of
from seasadj.studies.search.scoring import (
    LEAVES_SEASONALITY,
    Family,
    Score,
    comparable,
    score_family,
    with_order,
    without_seasonal_ones,
)

_MAX_ROUNDS = 10
_TIE = 1e-6  # criteria closer than this are equal: the smaller model wins, and then the earlier one


def run_search(spec: Spec, options: SearchSpec, inputs: Inputs, runner: Runner) -> Adjustment:
    """Search, and return the adjustment under the winning options, with a table of every candidate."""
    search = _GridSearch(spec, options, inputs, runner)
    outcome = search.run()
    result = replace(adjust(_applied(search.base, search.options, search.ramps), inputs), search=outcome)
    notices = list(dict.fromkeys(search.notices))  # each round may repeat them
    return result.adding(tables={"models": table_of_rows([*search.rows, *result.prepared.tried])}, warnings=notices)


class _GridSearch:
    """A _GridSearch holds the options that have won so far, and a row of models.csv for each candidate tried."""

    def __init__(self, spec: Spec, options: SearchSpec, inputs: Inputs, runner: Runner) -> None:
        self.criterion, self.repeat = options.criterion, options.repeat
        self.grids = grids_of(spec, options, inputs.series.span)
        self.base, self.inputs, self.runner = spec.with_options({"search": None}), inputs, runner
        self.options: dict[str, Plain] = {}
        self.ramps: dict[int, str] = {}  # by step
        self.rows: list[dict[str, Any]] = []
        self.notices: list[Notice] = []

    def run(self) -> SearchOutcome:
        """Take each step once or, with `repeat`, round after round until the winners stay the same."""
        seen: list[object] = []
        for rounds in range(1, _MAX_ROUNDS + 1):
            steps = [self._step(number, grid, rounds) for number, grid in enumerate(self.grids, 1)]
            # The same options detect the same outliers, so they alone say whether anything has changed.
            state = (dict(self.options), dict(self.ramps))
            settled = not self.repeat or seen[-1:] == [state]
            if settled or state in seen:
                break
            seen.append(state)
        if not settled:
            message = f"The search had not settled after {rounds} rounds, and the last winners are used."
            self.notices.append(Notice("search_unsettled", message))
        return SearchOutcome(self.criterion, rounds, steps)

    def _step(self, number: int, grid: Grid, round_number: int) -> SearchStep:
        """Score the candidates of a grid, and take over the winner's options."""
        scored_by, candidates = self._scored_by(grid), grid.candidates()
        base, outliers = self._with_choices_made(scored_by, candidates[0].get(ORDER))
        families = []
        for shared, members in groupby(candidates, lambda c: {key: c[key] for key in c if key != ORDER}):
            ramps = self.ramps | ({number: str(shared[RAMP])} if RAMP in shared else {})
            orders = tuple(None if ORDER not in member else str(member[ORDER]) for member in members)
            options = self.options | {key: value for key, value in shared.items() if key != RAMP}
            spec = _applied(base, options, ramps, replacing=tuple(self.ramps.values()))
            if scored_by != "mapr" and spec.regarima.is_automatic:
                cause = "A candidate is one model, and can't make automatic choices of its own"
                raise SpecError(cause, "List the alternatives, or set the option outside the search", option=OPTION)
            families.append(Family(spec, self.inputs, orders, outliers, scored_by))
        if scored_by == "mapr":  # these candidates share no work, and each is worth a core
            families = [family._replace(orders=(order,)) for family in families for order in family.orders]
        batches = self.runner.map(score_family, families, [len(family.orders) for family in families])
        scores = without_seasonal_ones(comparable([score for batch in batches for score in batch]), base.verdict)
        ranking = self._ranking(scores, number)
        self.notices += self._options_without_effect(number, candidates, scores)
        winner = candidates[ranking[0]]
        self.options |= {key: value for key, value in winner.items() if key != RAMP}
        self.ramps |= {number: str(winner[RAMP])} if RAMP in winner else {}
        for index, (candidate, score) in enumerate(zip(candidates, scores, strict=True)):
            row = {"step": number, "model": score.model, **dict.fromkeys(CRITERIA), **score.criteria}
            row |= {
                "converged": score.fault in (None, LEAVES_SEASONALITY),
                "chosen": index == ranking[0],
                **_shown(candidate),
            }
            row |= {"round": round_number} if self.repeat else {}
            self.rows.append(row | ({"fault": score.fault} if score.fault else {}))
        best = (RankedCandidate(_shown(candidates[i]), scores[i].model, scores[i].criteria) for i in ranking[:2])
        return SearchStep(len(scores), *best)

    def _scored_by(self, grid: Grid) -> str:
        """Return what scores the grid's candidates: mapr, regarima, or an engine that has its own AIC."""
        if self.criterion == "mapr":
            return "mapr"
        spec, blocks = self.base, {key.partition(".")[0] for key in grid.values}
        without_model = not (spec.arima or spec.automdl or spec.pickmdl or "arima" in blocks)
        ranks = {name: block.aic_ranks for name, block in engine_blocks().items() if block.aic_ranks}
        engines = [name for name in ranks if name in blocks or (without_model and spec.engines[:1] == (name,))]
        if engines and (self.criterion != "aic" or "arima" in blocks or len(engines) > 1):
            cause = f"{engines[0]} is ranked by its own AIC, which says nothing of another criterion or model"
            raise SpecError(cause, "Use the criterion aic, and a step for each model", option="search.criterion")
        if engines and ranks[engines[0]] == "regressors" and blocks & {engines[0], "transform"}:
            cause = f"{engine_blocks()[engines[0]].label}'s AIC is comparable only between sets of regressors"
            raise SpecError(cause, "Search its options by the criterion mapr", option=OPTION)
        return engines[0] if engines else "regarima"

    def _with_choices_made(self, scored_by: str, order: object) -> tuple[Spec, tuple[Regressor, ...]]:
        """Return the spec with its automatic choices made, and the detected outliers that are held through a step."""
        if scored_by == "mapr" or not (self.base.outlier or self.base.regarima.is_automatic):
            return self.base, ()
        spec = _applied(self.base, self.options, self.ramps)
        if order is not None and not (spec.arima or spec.automdl or spec.pickmdl):
            spec = with_order(spec, _airline_like(parse_model(str(order))))
        prepared = prepare(set_up_model(spec, self.inputs))
        return with_model(spec, prepared, outliers=False), detected_outliers(prepared)

    def _ranking(self, scores: list[Score], number: int) -> list[int]:
        """Return the positions of the candidates that could be fitted, the best first."""
        usable = {i: score.criteria[self.criterion] for i, score in enumerate(scores) if score.fault is None}
        faults = [score.fault for score in scores if score.fault is not None]
        if not usable:
            cause = f"No candidate of step {number} could be fitted. {faults[0]}"
            raise EstimationError(cause, scores[0].cure, option=OPTION)
        if faults:
            message = f"{len(faults)} of the {len(scores)} candidates of step {number} were dropped; see models.csv."
            self.notices.append(Notice("candidate_dropped", f"{message} The first: {faults[0]}."))
        tied = min(usable.values()) + _TIE
        return sorted(usable, key=lambda index: (max(usable[index], tied), scores[index].parameters, index))

    def _options_without_effect(
        self, number: int, candidates: list[dict[str, Plain]], scores: list[Score]
    ) -> Iterator[Notice]:
        """Warn of each option whose values all score the same, such as the window of a holiday that is not used."""
        usable = [(c, s.criteria[self.criterion]) for c, s in zip(candidates, scores, strict=True) if s.fault is None]
        for key in candidates[0]:
            first: dict[tuple[Plain, ...], float] = {}  # by the values of the other options
            same = all(
                abs(first.setdefault(tuple(c[other] for other in c if other != key), value) - value) <= _TIE
                for c, value in usable
            )
            if same and len(first) < len(usable):
                message = f"In step {number}, every value of {key} gives the same {self.criterion}, so the first wins."
                yield Notice("search_no_effect", f"{message} Check that the spec uses what it sets.")


def _airline_like(order: ArimaOrder) -> ArimaOrder:
    """Return the model with these differences and one MA coefficient for each: usually the airline model."""
    return ArimaOrder(tuple(f._replace(ar_lags=(), ma_lags=(1,) if f.differences else ()) for f in order.factors))


def _applied(
    spec: Spec, options: Mapping[str, Plain], ramps: Mapping[int, str], replacing: tuple[str, ...] = ()
) -> Spec:
    """Return the spec with these options, and with these ramps among its variables in place of `replacing`."""
    if ORDER in options:
        spec = with_order(spec, options[ORDER])
    spec = spec.with_options({key: value for key, value in options.items() if key != ORDER})
    if not ramps:
        return spec
    others = [name for name in map(str, spec.regression.variables) if name not in replacing]
    return spec.with_options({"regression.variables": [*others, *ramps.values()]})


def _shown(candidate: Mapping[str, Plain]) -> dict[str, str]:
    """Return a candidate's options as text."""

    def text(value: Plain) -> str:
        if isinstance(value, Mapping):
            return ", ".join(f"{key}: {text(item)}" for key, item in value.items())
        return (" ".join(map(text, value)) if isinstance(value, tuple) else value) or "none"

    return {key: text(value) for key, value in candidate.items()}
