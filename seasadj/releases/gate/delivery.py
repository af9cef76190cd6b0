"""A job's data and figures in one release, as the gate compares them."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from seasadj.diagnostics.volatility import RelativeScale, seasonal_deviations, unseasonal_changes
from seasadj.regarima.spans import analysis_span
from seasadj.releases.stored import StoredJob
from seasadj.spec import Spec
from seasadj.timeseries import Floats, Series, Span


class Fault(NamedTuple):
    """What a check has found, before the spec's `accept` and `ignore` are applied."""

    code: str
    message: str


@dataclass(frozen=True, eq=False)
class Delivery:
    job: StoredJob
    spec: Spec
    file_span: Span  # all the dates that were delivered
    data: Series  # the values that figures are published for: the span, and the year after it as far as the data go

    @staticmethod
    def of(job: StoredJob) -> "Delivery":
        spec, inputs = job.given
        span = analysis_span(spec.series, inputs.series)
        published = Span(span.start, min(inputs.series.end, span.end + span.frequency))
        return Delivery(job, spec, inputs.series.span, inputs.series.cut(published))


def volatility_over(history: Series, scale: RelativeScale, span: Span) -> Floats:
    """Return the standard deviation of the history's changes, less their seasonal pattern, for each date of `span`."""
    changes = unseasonal_changes(history.with_values(scale.apply(history.values)))
    first_year = seasonal_deviations(np.append(changes, np.full(span.frequency, np.nan)), span.frequency)
    return first_year[(span.ordinals() - history.start.ordinal) % span.frequency]
