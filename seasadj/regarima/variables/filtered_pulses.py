"""This module builds `regression.interventions`: runs of ones, passed through 1 / (1 − δB)(1 − δₛBˢ)."""

import numpy as np

from seasadj.calendars.days import shared
from seasadj.numerics.recursion_kernel import divided
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.regarima.variables.context import RegressorContext
from seasadj.regarima.variables.periodic import differencing
from seasadj.spec.blocks.regression import InterventionSpec
from seasadj.timeseries import Floats, Span

_EARLIEST = 12_000  # periods before the frame; no longer series is taken


def pulse_columns(context: RegressorContext) -> list[Regressor]:
    """Return a regressor for each intervention of the `regression` block, in the order written."""
    listed = context.spec.regression.interventions if context.terms.block == "regression" else {}
    return [
        Regressor(name, name, name, Effect(options.effect), _values(name, options, context))
        for name, options in listed.items()
        if options is not None
    ]


def shows_in_model(column: Regressor, context: RegressorContext) -> bool:
    """Tell whether anything of the column is left in the model span once it is differenced."""
    values = column.values[context.frame.rows(context.model_span)]
    for step in differencing(context.order, context.span.seasonal_period):
        values = values[step:] - values[:-step]
    return bool(np.abs(values).max(initial=0.0) > 1e-9)


def _values(name: str, options: InterventionSpec, context: RegressorContext) -> Floats:
    frame, option = context.frame, f"interventions.{name}.dates"
    if not frame.unit.is_part_of_year:
        cause = f"Intervention variables are not for {frame.unit.adjective} data"
        raise context.error(cause, "Use outliers, ramps or regression.user", "interventions")
    runs = [Span(*(date.resolve(frame.frequency, context.option(option)) for date in run)) for run in options.dates]
    whole = Span(min(frame.start, *(run.start for run in runs)), frame.end)
    if frame.start - whole.start > _EARLIEST:
        raise context.error(f"{whole.start} is too long before the series", "Write the year with its century", option)
    pulses = np.zeros(len(whole))
    for run in runs:
        if len(inside := run.overlap(whole)):
            pulses[whole.rows(inside)] += 1
    seasonal = np.zeros(frame.seasonal_period + 1)
    seasonal[[0, -1]] = 1, -options.seasonaldelta
    return shared(divided(pulses, np.convolve([1, -options.delta], seasonal))[whole.rows(frame)])
