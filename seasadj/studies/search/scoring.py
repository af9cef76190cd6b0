"""The criteria of a step's candidates."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from seasadj.adjust import adjust, decompose, pose
from seasadj.errors import SeasadjError
from seasadj.inputs import Inputs
from seasadj.regarima.fit import CRITERIA, estimate
from seasadj.regarima.model import Arima
from seasadj.regarima.prepare import apply_model
from seasadj.regarima.problem import Problem
from seasadj.regarima.regressor import Regressor
from seasadj.regarima.selection import Selection
from seasadj.spec import Spec
from seasadj.spec.grammar import parse_model
from seasadj.studies.history import revision_history


class Family(NamedTuple):
    """Candidates that differ in their ARIMA order alone, and so share their data and regressors."""

    spec: Spec
    inputs: Inputs
    orders: tuple[str | None, ...]  # None is the spec's own
    outliers: tuple[Regressor, ...]  # held through the step
    judge: str  # regarima, decomp, siml or mapr


class Score(NamedTuple):
    model: str | None
    criteria: Mapping[str, float]
    parameters: int = 0
    fault: str | None = None  # why the candidate can't win


def score_family(family: Family) -> list[Score]:
    scores = []
    problem = None
    for text in family.orders:
        try:
            if family.judge == "mapr":
                scores.append(_by_revisions(family, text))
                continue
            problem = problem or pose(family.spec, family.inputs)
            if family.judge == "regarima":
                scores.append(_by_likelihood(problem, family, text))
            else:
                scores.append(_by_engine(problem, family))
        except SeasadjError as error:
            scores.append(Score(text, {}, fault=error.cause))
    return scores


def _by_likelihood(problem: Problem, family: Family, text: str | None) -> Score:
    """From Census's starting values. A start from a nested model is faster, but often ends at another maximum."""
    start = problem.arima if text is None else Arima(parse_model(text))
    sample, regressors = problem.setup(problem.transform, family.spec.regression.variables, start.order)
    names = {regressor.name for regressor in regressors}
    held = tuple(outlier for outlier in family.outliers if outlier.name not in names)
    fit = estimate(sample, regressors + held, start, family.spec.estimate)
    criteria = {name: getattr(fit, name) for name in CRITERIA}
    fault = None if fit.converged else "Its estimation did not converge"
    return Score(str(fit.order), criteria, fit.parameters, fault)


def _by_engine(problem: Problem, family: Family) -> Score:
    prepared = apply_model(problem, Selection(problem.transform, family.spec.regression.variables))
    prepared = replace(prepared, regressors=prepared.regressors + family.outliers)
    found = decompose(family.judge, prepared, family.spec, diagnose=False).diagnostics
    return Score(family.judge, {"aic": found["aic"]})


def _by_revisions(family: Family, text: str | None) -> Score:
    spec = family.spec if text is None else with_order(family.spec, text)
    result = adjust(spec, family.inputs)
    mapr = revision_history(result, {}).diagnostics.get("history", {}).get("mapr", {}).get("adjusted")
    if mapr is None or math.isnan(mapr):
        return Score(text, {}, fault="The series is too short for its history")
    fit = result.prepared.fit
    criteria = {name: getattr(fit, name) for name in CRITERIA} if fit else {}
    return Score(str(fit.order) if fit else None, criteria | {"mapr": mapr})


def with_order(spec: Spec, order: object) -> Spec:
    return spec.with_options({"automdl": None, "pickmdl": None, "arima": {"model": order}})
