"""This module writes the tables of the `slidingspans` block: each span's figures, and their largest difference."""

from functools import partial

import numpy as np

from seasadj.adjustment import Adjustment
from seasadj.adjustment.studies import INDIRECT
from seasadj.engines.derived_series import in_per_cent
from seasadj.interop.census.tables.layout import Writer, by_date
from seasadj.studies.slidingspans import spread
from seasadj.timeseries import Span

# The quantity, by the names of its tables for the primary engine and for a composite's indirect adjustment.
_QUANTITIES = {
    ("sfs", "sis"): "seasonal",
    ("ads", "ais"): "adjusted",
    ("chs", "cis"): "change",
    ("ycs", "yis"): "yearly_change",
    ("tds",): "calendar",
}


def _by_span(quantity: str, indirect: bool, result: Adjustment) -> str | None:
    study, primary = result.sliding_spans, result.primary
    method = INDIRECT if indirect else next(iter(result.engines), "")
    if study is None or primary is None or method not in study.methods:
        return None
    dates, is_factor = Span(study.spans[0].start, study.spans[-1].end), quantity in ("seasonal", "calendar")
    relative = primary.multiplicative if is_factor else study.methods[method].unit == "percent"
    runs = study.estimates[method]
    figures = np.array([getattr(run, quantity if is_factor else "adjusted").over(dates) for run in runs])
    if lag := {"change": 1, "yearly_change": dates.year_length}.get(quantity):
        before = np.pad(figures, ((0, 0), (lag, 0)), constant_values=np.nan)[:, :-lag]
        figures, relative = (figures - before) * (100 / np.abs(before) if relative else 1.0), False
    elif is_factor:
        figures = in_per_cent(figures, primary.mode)
    columns = [(f"Span{number}", values) for number, values in enumerate(figures, 1)]
    return by_date(dates, *columns, ("Max_%_DIFF", spread(figures, relative)))


WRITERS: dict[str, Writer] = {
    table: partial(_by_span, quantity, indirect)
    for tables, quantity in _QUANTITIES.items()
    for table, indirect in zip(tables, (False, True), strict=False)
}
