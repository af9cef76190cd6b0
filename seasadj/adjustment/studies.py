"""This module declares what the studies return. A method is an engine, an older variant or a trend filter."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from seasadj.adjustment.diagnosis import QsTest
from seasadj.timeseries import Floats, Period, Series, Span

INDIRECT = "indirect"  # the method that a composite's indirect adjustment is


class QuantityRevisions(NamedTuple):
    """A QuantityRevisions holds the revisions of one quantity, from first estimate to latest, and their mean sizes."""

    values: Series
    mean: float | None
    by_year: Mapping[int, float]
    by_period: list[float | None]  # by month or quarter
    by_lag: Mapping[int, float | None]  # to or from the estimates that were made so many periods later


class QuantityEstimates(NamedTuple):
    """QuantityEstimates hold one quantity at each date of a history, as it was estimated at different times."""

    first: Floats
    latest: Floats
    later: Mapping[int, Floats]  # by the number of periods after the date
    lagged_revisions: Mapping[int, Floats]  # to or from those


class MethodHistory(NamedTuple):
    """A MethodHistory holds one method's revisions of each quantity: adjusted, change, trend and so on."""

    unit: str  # percent or data
    revisions: Mapping[str, QuantityRevisions]
    first_changes: Series | None = None  # of the adjusted series, each as it was first estimated
    estimates: Mapping[str, QuantityEstimates] = {}

    @property
    def roughness(self) -> float | None:
        """Return the standard deviation of the first changes. Adjusting less lowers the revisions, and raises this."""
        return roughness(self.first_changes.values if self.first_changes else None)

    @property
    def mapr(self) -> dict[str, float | None]:
        """Return each quantity's mean absolute revision, with None for one of the main three that was not followed."""
        return dict.fromkeys(("adjusted", "change", "trend")) | {name: r.mean for name, r in self.revisions.items()}


def roughness(changes: Floats | None) -> float | None:
    """Return the standard deviation of the known changes, if there are two or more."""
    known = np.empty(0) if changes is None else changes[~np.isnan(changes)]
    return float(known.std()) if len(known) > 1 else None


class History(NamedTuple):
    """A History holds the revisions of each method over `dates`."""

    dates: Span
    policy: str
    methods: Mapping[str, MethodHistory]
    squared_forecast_errors: Mapping[int, float]  # summed, by lead
    # By the last date of each vintage. The last two are of the primary engine, and are kept only to be saved.
    models: Mapping[Period, Mapping[str, Any]] = {}  # the rows of history.model.csv
    projected_factors: Mapping[Period, Floats] = {}
    decomposed_models: Mapping[Period, str] = {}

    @property
    def primary(self) -> MethodHistory | None:
        """Return the history of the first method. There is none if only the model was followed."""
        return next(iter(self.methods.values()), None)


class Hinges(NamedTuple):
    """A Hinges holds Tukey's median, upper hinge and maximum of some values."""

    median: float | None
    p75: float | None
    max: float | None


class Stability(NamedTuple):
    """A Stability sums up one method's MPD: the maximum percentage difference between the spans' seasonal factors."""

    mpd: Hinges
    unit: str  # percent or data
    by_year: Mapping[int, float]
    by_period: list[float | None]
    flagged: Mapping[str, float | None]  # the percentage of unstable dates, by quantity; empty in the data's units
    values: Series  # the MPD of each date


class SpanEstimates(NamedTuple):
    """SpanEstimates hold one method's adjustment of one span."""

    seasonal: Series
    calendar: Series
    adjusted: Series


class SlidingSpans(NamedTuple):
    """A SlidingSpans holds the spans that were compared, and the stability of each method."""

    spans: list[Span]
    methods: Mapping[str, Stability]
    estimates: Mapping[str, list[SpanEstimates]] = {}  # by method

    @property
    def primary(self) -> Stability:
        """Return the stability of the primary engine."""
        return next(iter(self.methods.values()))


class RankedCandidate(NamedTuple):
    """A RankedCandidate holds the options that a candidate of a search set, as text, and how it scored."""

    options: Mapping[str, str]
    model: str | None
    criteria: Mapping[str, float]


class SearchStep(NamedTuple):
    """A SearchStep holds the number of candidates in one step of a search, and the best two."""

    tried: int
    winner: RankedCandidate
    runner_up: RankedCandidate | None = None


class SearchOutcome(NamedTuple):
    """A SearchOutcome holds the steps of a search's last round."""

    criterion: str
    rounds: int
    steps: list[SearchStep]


class Discrepancy(NamedTuple):
    """A Discrepancy sums up the absolute differences between the indirect and the direct adjusted series."""

    unit: str  # percent or data
    mean: float
    max: float
    date_of_max: Period
    opposite_changes: int  # the number of periods in which one rises and the other falls


class Roughness(NamedTuple):
    """A Roughness holds Dagum's two measures, over the span and its last three years, and the QS test."""

    r1: float  # the mean square of the changes
    r2: float  # the variance of the series less its Henderson trend
    recent_r1: float
    recent_r2: float
    qs: QsTest


class CompositeComparison(NamedTuple):
    """A CompositeComparison sets the direct adjustment of a composite beside the indirect one."""

    difference: Discrepancy
    direct: Roughness
    indirect: Roughness
