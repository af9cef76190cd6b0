"""This package selects the model that a spec asks for: the transform, the regressors, the ARIMA orders and outliers.

The work is done by a procedure. That is a module of this package whose `choose_model` is a `Procedure`: `given`
fits the spec's own model, and `automdl` and `pickmdl` choose one. To add another, declare its block in
`RegarimaSpec`, name the module after the block, and list the name in `PROCEDURES`.

The rules and their thresholds are those of the Census Bureau's X-13ARIMA-SEATS 1.1, so that both programs choose
the same model. A name such as "Census's `iddiff`" is that of the routine in its Fortran source that has the rule.
"""

from collections.abc import Callable
from importlib import import_module
from typing import Any

import numpy as np

from seasadj.errors import DataError
from seasadj.regarima.fit import Fit, estimate
from seasadj.regarima.late_outliers import with_late_outliers
from seasadj.regarima.model import Arima
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.selection.candidates import ChosenModel, Fitter, Terms
from seasadj.regarima.selection.results import Selection as Selection
from seasadj.regarima.transform import Transform
from seasadj.spec.regarima import RegarimaSpec

# It takes the fitter, the regression terms and the ARIMA model to start from, and the options of its own block.
Procedure = Callable[[Fitter, Terms, Arima, Any], ChosenModel]
PROCEDURES = ("automdl", "pickmdl")


def select_model(setup: ModelSetup) -> Selection:
    """Choose the transform, and then fit or choose the model. The selection has no fit if the spec needs none."""
    if not setup.span.unit.is_part_of_year:
        return _without_model(setup)
    spec, fitter = setup.spec, Fitter(setup)
    terms, start, fit, extend = Terms(setup.transform, spec.regression.variables), setup.arima, None, True
    if spec.is_automatic or spec.has_model:
        refuse_constant(setup)
    if spec.transform.function == "auto":
        from seasadj.regarima.selection.logs_or_levels import choose_transform

        terms, start = choose_transform(fitter.before_calendar(), terms)
    if spec.has_model:
        procedure, options = _procedure(spec)
        (terms, fit), extend = procedure(fitter, terms, start, options)
        fit, notices = with_late_outliers(setup, _without_weak_sequence_terms(fit, spec), terms.variables)
        fitter.notices += notices
    return fitter.selection(terms, fit, extend or spec.needs.forecast_years > 0)


def _without_model(setup: ModelSetup) -> Selection:
    """Choose only the transform. The models of weeks and days are the engines' own."""
    if setup.spec.transform.function != "auto":
        return Selection(setup.transform, setup.spec.regression.variables)
    from seasadj.regarima.selection.daily_transform import choose_daily_transform

    refuse_constant(setup)
    return choose_daily_transform(setup)


def chosen_transform(setup: ModelSetup) -> Transform:
    """Return the transform that `select_model` will take, for a step that runs before it."""
    if setup.spec.transform.function != "auto":
        return setup.transform
    from seasadj.regarima.selection.logs_or_levels import choose_transform

    refuse_constant(setup)
    return choose_transform(Fitter(setup), Terms(setup.transform, setup.spec.regression.variables))[0].transform


def _procedure(spec: RegarimaSpec) -> tuple[Procedure, object]:
    """Return the procedure that the spec asks for, and its options. A run imports no procedure but that one."""
    name = next((name for name in PROCEDURES if getattr(spec, name) is not None), "given")
    return import_module(f"{__name__}.{name}").choose_model, getattr(spec, name, None)


def _without_weak_sequence_terms(fit: Fit, spec: RegarimaSpec) -> Fit:
    """Refit without those outliers of an AOS or LSS sequence whose t values are below `regression.tlimit`."""
    if (limit := spec.regression.tlimit) is None:
        return fit
    kept = [r for r, t in zip(fit.regressors, fit.t_values, strict=True) if not (r.in_sequence and abs(t) < limit)]
    return fit if len(kept) == len(fit.regressors) else estimate(fit.sample, kept, fit.restart, spec.estimate)


def refuse_constant(setup: ModelSetup) -> None:
    """Raise a DataError if every value of the series is the same."""
    lowest = np.fmin.reduce(setup.values)
    if lowest == np.fmax.reduce(setup.values):
        raise DataError(
            f"The series is constant: every value is {lowest - setup.constant:g}, so no model can be fitted",
            "It needs no adjustment; check that the right column was read",
            option="series",
        )
