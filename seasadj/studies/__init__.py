"""A whole job: whatever adjusts a series many times, around the one adjustment that is published."""

from collections.abc import Callable

from seasadj.adjust import adjust
from seasadj.diagnostics.verdict import judge
from seasadj.inputs import Inputs
from seasadj.result import Result
from seasadj.spec import Spec


def study(spec: Spec, inputs: Inputs, workers: int = 1, progress: Callable[[int, int], None] | None = None) -> Result:
    result = adjust(spec, inputs)
    return judge(result)
