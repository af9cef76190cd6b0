"""This package runs a whole job: the adjustment that is published, and the studies that adjust the series again."""

from seasadj.adjustment import Adjustment
from seasadj.diagnostics.verdict import judge
from seasadj.pipeline.steps import adjust_in_steps
from seasadj.readers.inputs import Inputs
from seasadj.spec import Spec
from seasadj.studies.frozen_data import checking_frozen_data
from seasadj.studies.runner import SERIAL, Runner
from seasadj.support.lockstep import Steps, finish


def study(spec: Spec, inputs: Inputs, runner: Runner = SERIAL) -> Adjustment:
    """Adjust the series, carry out the studies that the spec asks for, and add the quality warnings."""
    return finish(study_in_steps(spec, inputs, runner))


def study_in_steps(spec: Spec, inputs: Inputs, runner: Runner) -> Steps[Adjustment]:
    """Do as `study` does, with a pause between the steps."""
    if inputs.parts:
        from seasadj.studies.composite import add_indirect, with_series_options

        result = add_indirect(adjust_searched(with_series_options(spec), inputs, runner), adjust_searched)
    else:
        result = yield from _adjust_searched_in_steps(spec, inputs, runner)
    yield
    if spec.history is not None or spec.slidingspans is not None or len(spec.engines) > 1:
        from seasadj.studies.comparison import compare

        result = compare(result, runner)
        yield
    return judge(result)


def adjust_searched(spec: Spec, inputs: Inputs, runner: Runner = SERIAL) -> Adjustment:
    """Adjust the series, under the winning options if the spec has a search. No other study is made."""
    return finish(_adjust_searched_in_steps(spec, inputs, runner))


def _adjust_searched_in_steps(spec: Spec, inputs: Inputs, runner: Runner) -> Steps[Adjustment]:
    with checking_frozen_data(spec, inputs.series) as notices:
        if spec.search is None:
            result = yield from adjust_in_steps(spec, inputs)
        else:
            from seasadj.studies.search import run_search

            result = run_search(spec, spec.search, inputs, runner)
    return result.adding(warnings=notices) if notices else result
