"""This module finds what is wrong with a job without estimating its model, for `seasadj check`."""

from collections.abc import Callable, Iterator
from functools import partial

from seasadj.errors import SeasadjError
from seasadj.pipeline.frequencies import check_frequency
from seasadj.pipeline.steps import decompose
from seasadj.readers.inputs import Inputs
from seasadj.regarima.fit import estimate
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.outliers import detection_of
from seasadj.regarima.prepare import apply_model
from seasadj.regarima.selection import Selection, refuse_constant
from seasadj.regarima.variables import build_variable
from seasadj.spec import Spec
from seasadj.spec.values import Variable


def find_faults(spec: Spec, inputs: Inputs) -> Iterator[SeasadjError]:
    """Yield the errors that a run would meet. Each variable is tried alone, so that one fault hides no other."""
    try:
        check_frequency(spec, inputs.series.unit)
        setup = ModelSetup(spec.regarima, inputs)
    except SeasadjError as error:
        yield error
        return
    steps: list[Callable[[], object]] = [partial(setup.sample, setup.transform, None)]
    steps += [partial(_try_variable, setup, variable) for variable in spec.regression.variables]
    steps += [partial(_try_model, spec, setup), partial(_try_search, spec, inputs)]
    for step in steps:
        try:
            step()
        except SeasadjError as error:
            yield error


def _try_variable(setup: ModelSetup, variable: Variable) -> None:
    build_variable(variable, setup.context(setup.transform, setup.arima.order))


def _try_model(spec: Spec, setup: ModelSetup) -> None:
    """Apply the model with its ARMA coefficients at their starting values, and run the quick engines."""
    variables = spec.regression.variables
    fit = None
    if setup.span.unit.is_part_of_year and (spec.regarima.has_model or (spec.missing and setup.gaps)):
        refuse_constant(setup)
        sample, regressors = setup.design(setup.transform, variables, setup.arima.order)
        unmoved = spec.with_options({"estimate.maxiter": 0}).estimate
        fit = estimate(sample, regressors, setup.arima, unmoved)
        detection_of(spec.regarima, sample)
    prepared = apply_model(setup, Selection(setup.transform, variables, fit, extend=False))
    for name, options in spec.engine_options.items():
        if options.is_quick and spec.search is None:
            decompose(name, prepared, spec.with_options({"force": None}), diagnose=False)


def _try_search(spec: Spec, inputs: Inputs) -> None:
    if spec.search is not None:
        from seasadj.studies.search.grid import grids_of

        grids_of(spec, spec.search, inputs.series.span)
