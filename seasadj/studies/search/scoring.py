"""This module computes the criteria by which the candidates of a search are ranked."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

from seasadj.diagnostics.verdict import seasonality_left
from seasadj.errors import SeasadjError, SpecError
from seasadj.pipeline.steps import adjust, decompose, set_up_model
from seasadj.readers.inputs import Inputs
from seasadj.regarima.fit import estimate
from seasadj.regarima.model import Arima
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.prepare import apply_model
from seasadj.regarima.regressor import Regressor
from seasadj.regarima.selection import Selection
from seasadj.spec import Spec
from seasadj.spec.blocks.verdict import VerdictSpec
from seasadj.spec.grammar import parse_model
from seasadj.studies.history import add_history
from seasadj.studies.history.estimates import mean_size
from seasadj.studies.search.grid import OPTION
from seasadj.timeseries import Series, Span

LEAVES_SEASONALITY = "It leaves seasonality in the adjusted series"
_SMALLEST_P = 1e-300


class Family(NamedTuple):
    """A Family holds candidates that differ in their ARIMA order alone, and so share their data and regressors."""

    spec: Spec
    inputs: Inputs
    orders: tuple[str | None, ...]  # None is the spec's own
    outliers: tuple[Regressor, ...]  # held through the step
    scored_by: str  # regarima, mapr, or an engine that has its own AIC


class Score(NamedTuple):
    """A Score holds one candidate's criteria, or the reason why it has none."""

    model: str | None
    criteria: Mapping[str, float]
    parameters: int = 0
    fault: str | None = None  # why the candidate can't win
    cure: str = ""
    basis: str = ""  # what the criteria measure; those of another basis are not comparable
    revisions: Series | None = None  # under mapr
    seasonality_left: float = 0.0  # under mapr: −log p of the verdict's tests of the adjusted series


def score_family(family: Family) -> list[Score]:
    """Score each candidate of a family. An error in one becomes its fault."""
    scores = []
    setup = None
    for text in family.orders:
        try:
            if family.scored_by == "mapr":
                scores.append(_by_revisions(family, text))
                continue
            setup = setup or set_up_model(family.spec, family.inputs)
            by_model = family.scored_by == "regarima"
            scores.append(_by_likelihood(setup, family, text) if by_model else _by_engine(setup, family))
        except SeasadjError as error:
            scores.append(Score(text, {}, fault=error.cause, cure=error.cure))
    return scores


def _by_likelihood(setup: ModelSetup, family: Family, text: str | None) -> Score:
    """Fit from Census's starting values. A start from a nested model is faster, but often ends at another maximum."""
    start = setup.arima if text is None else Arima(parse_model(text))
    sample, regressors = setup.design(setup.transform, family.spec.regression.variables, start.order)
    names = {regressor.name for regressor in regressors}
    held = tuple(outlier for outlier in family.outliers if outlier.name not in names)
    fit = estimate(sample, regressors + held, start, family.spec.estimate)
    criteria = fit.criteria
    fault = None if fit.converged else "Its estimation did not converge"
    cure, basis = "Raise estimate.maxiter, or try smaller models", f"a likelihood of {fit.observations} observations"
    return Score(str(fit.order), criteria, fit.parameters, fault, cure, basis)


def _by_engine(setup: ModelSetup, family: Family) -> Score:
    """Score a candidate by its engine's own AIC."""
    prepared = apply_model(setup, Selection(setup.transform, family.spec.regression.variables))
    prepared = replace(prepared, regressors=prepared.regressors + family.outliers)
    aic = decompose(family.scored_by, prepared, family.spec, diagnose=False).aic
    basis = family.spec.engine_options[family.scored_by].aic_basis
    return Score(family.scored_by, {"aic": math.inf if aic is None else aic}, basis=basis)


def _by_revisions(family: Family, text: str | None) -> Score:
    """Score a candidate by the mean absolute revision (MAPR) of its adjusted series."""
    spec = family.spec if text is None else with_order(family.spec, text)
    result = adjust(spec, family.inputs)
    history = spec.history and add_history(result, spec.history, {}).history
    method = history.primary if history else None
    if method is None or (mapr := method.mapr["adjusted"]) is None or math.isnan(mapr):
        return Score(text, {}, fault="The series is too short for its history", cure="Use another criterion")
    fit, revisions = result.prepared.fit, method.revisions["adjusted"].values
    criteria = fit.criteria if fit else {}
    basis = "revisions in per cent" if method.unit == "percent" else "revisions in the data's units"
    criteria |= {"mapr": mapr, "roughness": method.roughness or math.nan}
    left = -math.log(max(seasonality_left(result), _SMALLEST_P))
    return Score(str(fit.order) if fit else None, criteria, basis=basis, revisions=revisions, seasonality_left=left)


def without_seasonal_ones(scores: list[Score], limits: VerdictSpec) -> list[Score]:
    """Give a fault to each candidate that leaves seasonality, since adjusting less is a way to revise less.

    If all leave some, those stay that leave no more than twice the least.
    """
    least = min((score.seasonality_left for score in scores if score.fault is None), default=0.0)
    significant = -math.log(max(limits.qs, _SMALLEST_P))
    if "residual_seasonality" in limits.ignore:
        return scores
    most = significant if least <= significant else 2 * least
    return [
        score._replace(fault=LEAVES_SEASONALITY) if score.fault is None and score.seasonality_left > most else score
        for score in scores
    ]


def comparable(scores: list[Score]) -> list[Score]:
    """Return the scores on a common basis, or refuse them.

    A history's default start follows the seasonal filter, so the MAPRs are taken over the dates that all have.
    """
    if len(bases := sorted({score.basis for score in scores if score.fault is None})) > 1:
        cause = f"One candidate has {bases[0]} and another {bases[1]}, so their criteria are not comparable"
        raise SpecError(cause, "Keep the option that causes it out of the search", option=OPTION)
    spans = [score.revisions.span for score in scores if score.revisions is not None]
    if len(set(spans)) < 2:
        return scores
    shared = reduce(Span.overlap, spans)

    def over_shared(score: Score) -> Score:
        if score.revisions is None:
            return score
        if not len(shared) or (mapr := mean_size(score.revisions.over(shared))) is None:
            raise SpecError("The candidates' histories share no date", "Set history.start", option=OPTION)
        return score._replace(criteria={**score.criteria, "mapr": mapr})

    return list(map(over_shared, scores))


def with_order(spec: Spec, order: object) -> Spec:
    """Return the spec with this ARIMA order in place of its own model or its automatic choice."""
    return spec.with_options({"automdl": None, "pickmdl": None, "arima": {"model": order}})
