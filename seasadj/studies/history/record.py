"""This module collects the estimates of a history's vintages, in order, from one process or several."""

import time
from collections.abc import Iterator
from functools import partial
from typing import Any

from seasadj.errors import SeasadjError
from seasadj.studies.history.annual import annual_rows
from seasadj.studies.history.estimates import Estimates
from seasadj.studies.history.vintages import VintageEstimates, Vintages
from seasadj.studies.runner import Runner
from seasadj.timeseries import Floats, Period, Series

_WORTH_PROCESSES = 0.4  # seconds of work; starting them would take up any gain on less


class VintageRecord:
    """A VintageRecord holds what all the vintages of one run estimated."""

    def __init__(self, vintages: Vintages, runner: Runner) -> None:
        self.vintages = vintages
        self.estimates: dict[str, dict[str, Estimates]] = {}  # by engine or trend filter, and then by quantity
        self.yearly_trends: dict[str, Series] = {}  # the trend filters' vintages at each year's end
        self.annual_rows: list[dict[str, object]] = []
        self.models: dict[Period, dict[str, Any]] = {}
        self.projected_factors: dict[Period, Floats] = {}
        self.decomposed_models: dict[Period, str] = {}
        if (before := vintages.of_year_before()) and before.projected_factors is not None:
            self.projected_factors[before.end] = before.projected_factors
        previous = None
        for vintage in _in_order(vintages, runner):
            self._note(vintage)
            if previous is not None and previous.projected:
                self.annual_rows += annual_rows(previous, vintage)
            previous = vintage

    def _note(self, vintage: VintageEstimates) -> None:
        """Record a vintage. Its last value is a first estimate, unless an earlier vintage has projected that."""
        end, is_annual = vintage.end, self.vintages.projection is not None
        for method, quantity, start, values in vintage.projected:
            self._estimates(method, quantity).note_first(start, values)
        for figures, is_first in ((vintage.of_engines, not is_annual), (vintage.of_filters, True)):
            for method, quantity, start, values in figures:
                estimates = self._estimates(method, quantity)
                estimates.note_vintage(start, values)
                if is_first:
                    estimates.note_last_as_first(start, values)
        for method, quantity, start, values in vintage.of_filters:
            if quantity == "trend" and (is_annual or end.number == end.frequency or end == self.vintages.full_span.end):
                self.yearly_trends[f"{method.removeprefix('trend.')} {end}"] = Series(start, values)
        if vintage.model_row:
            self.models[end] = vintage.model_row
        if vintage.projected_factors is not None:
            self.projected_factors[end] = vintage.projected_factors
        if vintage.decomposed_model is not None:
            self.decomposed_models[end] = vintage.decomposed_model

    def _estimates(self, method: str, quantity: str) -> Estimates:
        by_quantity = self.estimates.setdefault(method, {})
        if quantity not in by_quantity:
            options = self.vintages.options
            lags = options.trendlags if quantity.startswith("trend") else options.sadjlags
            by_quantity[quantity] = Estimates(self.vintages.plan.dates, lags if quantity != "seasonal" else ())
        return by_quantity[quantity]


def _in_order(vintages: Vintages, runner: Runner) -> Iterator[VintageEstimates]:
    """Yield each vintage's estimates. If the first shows that it pays, each of n workers takes every n-th other one."""
    count = len(vintages.ends)
    workers, done = min(runner.workers, count - 1), 0
    if workers > 1:
        started, done = time.perf_counter(), 1
        yield from vintages.estimates(range(1))
        workers = workers if (time.perf_counter() - started) * count > _WORTH_PROCESSES else 1
    if workers <= 1:
        yield from vintages.estimates(range(done, count))
        return
    shares = [range(first, count, workers) for first in range(1, workers + 1)]
    outcomes = runner.map(partial(_share_of, vintages), shares, list(map(len, shares)))
    for place in range(count - 1):
        outcome = outcomes[place % workers][place // workers]
        if isinstance(outcome, SeasadjError):
            raise outcome
        yield outcome


def _share_of(vintages: Vintages, share: range) -> list[VintageEstimates | SeasadjError]:
    """Return the estimates up to the first error, and then that, so that the earliest error of all is raised."""
    outcomes: list[VintageEstimates | SeasadjError] = []
    try:
        outcomes += vintages.estimates(share)
    except SeasadjError as error:
        outcomes.append(error)
    return outcomes
