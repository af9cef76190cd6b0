"""Which model a spec asks for: none, the one that it gives, or one chosen automatically."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from seasadj.errors import DataError, Notice
from seasadj.regarima.fit import Fit, estimate
from seasadj.regarima.late_outliers import with_late_outliers
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.outliers import detect_outliers, detection_of
from seasadj.regarima.transform import Transform
from seasadj.spec.regarima import RegarimaSpec
from seasadj.spec.values import Variable


@dataclass(frozen=True, eq=False)
class Selection:
    transform: Transform
    variables: tuple[Variable, ...]  # those of the spec, less and plus what tests decided
    fit: Fit | None = None
    extend: bool = True  # False when the model forecasts too badly to extend the series
    choices: Mapping[str, object] = field(default_factory=dict)  # for the diagnostics
    tried: tuple[Mapping[str, object], ...] = ()  # the rows of models.csv
    notices: tuple[Notice, ...] = ()


def select_model(setup: ModelSetup) -> Selection:
    spec = setup.spec
    selection = Selection(setup.transform, spec.regression.variables)
    if spec.is_automatic:
        from seasadj.regarima.automatic import choose_model

        refuse_constant(setup)
        selection = choose_model(setup)
    elif spec.has_model:
        refuse_constant(setup)
        fit = setup.fit(selection.transform, selection.variables, setup.arima)
        if detection := detection_of(spec, fit.sample):
            fit = detect_outliers(fit, detection, spec)
        selection = replace(selection, fit=fit)
    if selection.fit is None:
        return selection
    fit = selection.fit
    if spec.regression.tlimit is not None:
        fit = _without_weak_sequence_terms(fit, spec, spec.regression.tlimit)
    fit, notices = with_late_outliers(setup, fit, selection.variables)
    return replace(selection, fit=fit, notices=(*selection.notices, *notices))


def _without_weak_sequence_terms(fit: Fit, spec: RegarimaSpec, limit: float) -> Fit:
    kept = [
        regressor
        for regressor, t in zip(fit.regressors, fit.t_values, strict=True)
        if not (regressor.in_sequence and abs(t) < limit)
    ]
    return fit if len(kept) == len(fit.regressors) else estimate(fit.sample, kept, fit.restart, spec.estimate)


def refuse_constant(setup: ModelSetup) -> None:
    lowest = np.fmin.reduce(setup.values)
    if lowest == np.fmax.reduce(setup.values):
        raise DataError(
            f"The series is constant: every value is {lowest - setup.constant:g}, so no model can be fitted",
            "It needs no adjustment; check that the right column was read",
            option="series",
        )
