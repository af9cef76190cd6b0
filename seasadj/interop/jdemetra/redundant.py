"""This module finds the regressors that can't be estimated. JDemetra+ passes over them, where a run would fail."""

import numpy as np

from seasadj.interop.jdemetra.draft import Draft
from seasadj.readers.inputs import Inputs
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.variables.build import column_order
from seasadj.regarima.variables.periodic import differencing
from seasadj.spec import Spec
from seasadj.spec.values import Coefficient

_NOTHING_LEFT = 1e-9  # of a column's length


def hold_redundant(draft: Draft, spec: Spec, inputs: Inputs) -> bool:
    """Fix at zero each regressor that adds nothing to those before it, and tell whether there was any."""
    setup = ModelSetup(spec.regarima, inputs)
    order = setup.arima.order
    free = [r for r in setup.design(setup.transform, spec.regression.variables, order)[1] if r.fixed is None]
    basis, redundant = None, []
    for regressor in free:
        column = regressor.values[setup.frame.rows(setup.model_span)]
        length = np.linalg.norm(column)
        for step in differencing(order, setup.span.seasonal_period):
            column = column[step:] - column[:-step]
        basis = np.empty((0, len(column))) if basis is None else basis
        if len(basis) == len(column):  # too few data, which no coefficient of zero should hide
            return False
        rest = column - basis.T @ (basis @ column)
        if np.linalg.norm(rest) > _NOTHING_LEFT * length:
            basis = np.vstack([basis, rest / np.linalg.norm(rest)])
        else:
            redundant.append(regressor.name)
    names = column_order(setup.context(setup.transform, order))
    given = spec.regression.b or (None,) * len(names)
    if not (redundant := [name for name in names if name in redundant]) or len(given) != len(names):
        return False
    zero = Coefficient(0.0, True)
    draft.set("regression.b", [zero if name in redundant else b for name, b in zip(names, given, strict=True)])
    draft.warnings.append(
        f"Fixed at zero in regression.b, as the data can't tell it from the other regressors: {', '.join(redundant)}."
    )
    return True
