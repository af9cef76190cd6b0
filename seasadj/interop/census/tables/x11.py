"""This module writes X-11's marked SI values, and the estimates and the regressors of `x11regression`."""

import math
from bisect import bisect_left
from functools import partial

import numpy as np

from seasadj.adjustment import Adjustment
from seasadj.engines.x11.calendar_fit import CalendarFit, CalendarFits
from seasadj.engines.x11.decomposition import Decomposition
from seasadj.engines.x11.details import X11Details
from seasadj.interop.census.tables.layout import Writer, by_date, number, tabulated
from seasadj.interop.census.tables.model_files import group_name
from seasadj.regarima.regressor import Effect
from seasadj.regarima.variables.interventions import AUTOMATIC_GROUP
from seasadj.timeseries import Period, Span

# By the fewest terms of the Henderson filter: a level shift reaches one more SI ratio on each side for each of these
# percentages that it exceeds.
_REACH_OF_SHIFTS = {23: (1.1, 1.5, 2.0, 2.9, 5.5), 13: (1.1, 1.8, 3.6), 9: (1.2, 2.6), 7: (1.3,), 0: (1.9,)}


def _x11(result: Adjustment) -> Decomposition | None:
    details = (components.details for components in result.engines.values())
    return next((d.x11 for d in details if isinstance(d, X11Details)), None)


def _marked_si(result: Adjustment) -> str | None:
    """Return D8 with marks: * an extreme value, # an outlier, @ several, & both kinds, - near a level shift."""
    if (x11 := _x11(result)) is None:
        return None
    span, fit = result.prepared.span, result.prepared.fit
    outliers, near_shift = np.zeros(len(span), dtype=int), np.zeros(len(span), dtype=bool)
    for regressor, coefficient in zip(fit.regressors, fit.coefficients.tolist(), strict=True) if fit else ():
        if regressor.date is None or regressor.date not in span or regressor.effect not in result.prepared.effects:
            continue
        row = regressor.date - span.start
        outliers[row] += 1
        if regressor.effect is Effect.LS:
            reach = _reach(x11, coefficient)
            near_shift[max(0, row - reach) : row] = near_shift[row + 1 : row + 1 + reach] = True
    extreme = x11.passes.c.c17.array[x11.observed] < 1
    marks = [("*&&" if low else " #@")[min(count, 2)] for low, count in zip(extreme, outliers, strict=True)]
    si = (f"{result.series_name or 'series'}.d8b", x11.passes.d.d8.array[x11.observed])
    return by_date(span, si, ("Ext&Otl_Label", marks), ("LS_Label", np.where(near_shift, "-", " ")))


def _reach(x11: Decomposition, shift: float) -> int:
    """Return how many SI values on each side of a level shift Census takes it to disturb."""
    if not x11.settings.multiplicative:
        return 1
    steps = next(steps for terms, steps in _REACH_OF_SHIFTS.items() if x11.passes.d.d12_filter.terms >= terms)
    return bisect_left(steps, 100 * abs(math.expm1(-shift)))


def _fits(result: Adjustment) -> CalendarFits:
    """Return the regressions on the irregular, whether they ran before the model or inside X-11."""
    prior, x11 = result.prepared.prior_calendar, _x11(result)
    if prior is not None and isinstance(prior.details, CalendarFits):
        return prior.details
    return CalendarFits(x11.passes.b.b15, x11.passes.c.c15) if x11 else CalendarFits(None, None)


def _outliers(fit: CalendarFit) -> dict[int, Period]:
    return {row: fit.irregular.start + row for row in sorted(fit.solution.outliers)}


def _estimates(which: str, result: Adjustment) -> str | None:
    if (fit := getattr(_fits(result), which)) is None:
        return None
    solution = fit.solution
    pairs = zip(fit.regressors, solution.coefficients, solution.std_errors, strict=True)
    rows = [(group_name(r.name, r.group), r.name, estimate, error) for r, estimate, error in pairs]
    errors = np.sqrt(solution.variance * (1 + solution.leverage()))
    rows += [(AUTOMATIC_GROUP, f"AO{d.census}", solution.errors[row], errors[row]) for row, d in _outliers(fit).items()]
    table = tabulated(("group", "variable", "estimate", "standard error"), rows)
    return f"$regression:\n$regression$estimates:\n{table}$variance:\nols\t{number(solution.variance)}\n"


def _matrix(result: Adjustment) -> str | None:
    if (fit := _fits(result).last) is None:
        return None
    frame = fit.calendar.span
    span = Span(result.prepared.span.start, frame.end)
    columns = [(regressor.name, regressor.values[frame.rows(span)]) for regressor in fit.regressors]
    columns += [(f"AO{date.census}", 1.0 * (span.ordinals() == date.ordinal)) for date in _outliers(fit).values()]
    return by_date(span, *columns, heading="Date")


WRITERS: dict[str, Writer] = {
    "d8b": _marked_si,
    "b15": partial(_estimates, "first"),
    "c15": partial(_estimates, "last"),
    "xrm": _matrix,
}
