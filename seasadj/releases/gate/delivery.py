"""This module holds a job's data in one release, in the form in which the gate compares them."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from seasadj.diagnostics.volatility import RelativeScale, seasonal_deviations, seasons_of, unseasonal_changes
from seasadj.regarima.spans import analysis_span
from seasadj.releases.stored import StoredJob
from seasadj.spec import Spec
from seasadj.timeseries import Floats, Series, Span


class Fault(NamedTuple):
    """A Fault is what a check has found, before the spec's `accept` and `ignore` are applied."""

    code: str
    message: str


@dataclass(frozen=True, eq=False)
class Delivery:
    """A Delivery holds the data of one job in one release."""

    job: StoredJob
    spec: Spec
    data_span: Span  # all the dates that were delivered
    data: Series  # the values that figures are published for: the span, and the year after it as far as the data go

    @staticmethod
    def of(job: StoredJob) -> "Delivery":
        """Return the delivery that a stored job was run on."""
        spec, inputs = job.given
        span = analysis_span(spec.series, inputs.series)
        published = Span(span.start, min(inputs.series.end, span.next_year.end))
        return Delivery(job, spec, inputs.series.span, inputs.series.cut(published))


def volatility_over(history: Series, scale: RelativeScale, span: Span) -> Floats:
    """Return the standard deviation of the history's changes, less their seasonal pattern, for each date of `span`."""
    changes = unseasonal_changes(history.with_values(scale.apply(history.values)))
    seasons = seasons_of(span.unit)
    by_season = seasonal_deviations(np.append(changes, np.full(seasons, np.nan)), seasons)
    return by_season[(span.ordinals() - history.start.ordinal) % seasons]
