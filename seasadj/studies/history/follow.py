"""Adjusting a series again as its observations arrive: each period, or once a year with projections between."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from seasadj.engines.components import Components
from seasadj.errors import SpecError
from seasadj.pipeline.standard_tables import adjust_ahead
from seasadj.regarima.spans import windowed
from seasadj.result import Result
from seasadj.spec import limits
from seasadj.spec.blocks.history import HistorySpec
from seasadj.studies.history.model_record import ModelRecord
from seasadj.studies.history.period import MODEL_ESTIMATES, HistoryPeriod
from seasadj.studies.history.track import Track
from seasadj.studies.refit import Holding, Refitter, Vintage, rerun
from seasadj.timeseries import Floats, Period, Series, Span, season_number


class Plan(NamedTuple):
    result: Result
    options: HistorySpec
    period: HistoryPeriod
    projection: str | None  # None for the concurrent policy


class Follower:
    """`tracks` are by method (an engine or a trend filter) and then by quantity."""

    def __init__(self, plan: Plan) -> None:
        self.result, self.options, self.period, self.projection = plan
        self.spec, self.whole = self.result.spec, self.period.whole
        self.tracks: dict[str, dict[str, Track]] = {}
        self.yearly: dict[str, Series] = {}  # the trend filters' vintages at each year's end
        wanted = MODEL_ESTIMATES & set(self.options.estimates) and self.result.prepared.fit is not None
        self.model = ModelRecord(self.options, self.result) if wanted else None
        first = self.result.primary
        additive = first is not None and not first.multiplicative and self.options.additivesa == "difference"
        self.in_per_cent = not additive and bool(np.nanmin(self.result.prepared.original.values) > 0)

    def run(self) -> "Follower":
        self._check_size()
        for vintage in self._concurrent() if self.projection is None else self._annual():
            self._note(vintage)
        return self

    def _check_size(self) -> None:
        """Each date takes an adjustment of all the data up to it, so the cost is the product of the two."""
        if len(self.whole) ** 2 <= limits.HISTORY_VALUES:
            return
        sizes = [len(self._span(end)) for end in self._ends(self.period.dates.start, 1)]
        if sum(sizes) > limits.HISTORY_VALUES:
            cause = (
                f"The history would adjust {len(sizes):,} spans with {sum(sizes):,} values in all,"
                f" and the limit is {limits.HISTORY_VALUES:,} values"
            )
            start = self.whole.end + (1 - limits.HISTORY_VALUES // sizes[-1])
            raise SpecError(cause, f"Start it in {start} or later, or set series.window", option="history.start")

    def _span(self, end: Period) -> Span:
        return windowed(self.spec.series, Span(self.whole.start, end))

    def _ends(self, first: Period, step: int) -> Iterator[Period]:
        """A period that has no value has no run. A yearly one is made at the last value before it instead."""
        series = self.result.prepared.inputs.series
        lags = (0, *self.options.sadjlags, *self.options.trendlags)
        needed = self.whole.end if self.model or self.spec.series.window else self.period.dates.end + max(lags)
        for end in map(first.__add__, range(0, min(needed + 1, self.whole.end) - first, step)):
            for date in map(end.__add__, range(0, -step, -1)):
                if not np.isnan(series.values[date - series.start]):
                    yield date
                    break
        yield self.whole.end

    def _concurrent(self) -> Iterator[Vintage]:
        options, start = self.options, self.period.dates.start
        spans = [self._span(end) for end in self._ends(start, 1)]
        if options.rerun:
            return (rerun(self.spec, self.result, span) for span in spans)
        refitter = Refitter(self.result, Holding(self.period.fix_model, options.fixreg, options.fixx11reg))
        if options.outlier == "auto":
            refitter.searched = self.whole.frequency if options.outlierwin is None else options.outlierwin
            refitter.outliers = [r for r in refitter.outliers if r.date and r.date < start - refitter.searched]
        elif options.outlier == "remove":
            refitter.outliers = []
        if options.refresh and (fit := self.result.prepared.fit) and not self.period.fix_model:
            refitter.start, refitter.follows = fit.restart, False
        if options.outlier != "keep":
            return refitter.vintages(spans)
        return chain(refitter.vintages(spans[:-1]), [Vintage(self.result.prepared, self.result.engines)])

    def _annual(self) -> Iterator[Vintage]:
        before, frequency = self.period.dates.start - 1, self.whole.frequency
        month = season_number(self.options.month, frequency, "history.month") if self.options.month else frequency
        for end in self._ends(before - ((before.number - month) % frequency), frequency):
            vintage = rerun(self.spec, self.result, self._span(end))
            for name, components in vintage.engines.items() if end < self.whole.end else ():
                self._project(name, vintage, components)
            yield vintage

    def _project(self, name: str, vintage: Vintage, components: Components) -> None:
        """The first estimates for the year after a re-estimation."""
        end, period = components.span.end, components.span.frequency
        year = Span(end + 1, end + period)
        if self.projection == "filter" and self.spec.engine_options[name].has_filter:
            self._filter(name, vintage, Span(year.start, min(year.end, self.whole.end)))
            return
        last, before = components.seasonal[-period:], components.seasonal[-2 * period : -period]
        if self.projection in ("x11", "last"):
            seasonal = last + (last - before) / 2 if self.projection == "x11" else last
            components = replace(components, projected_seasonal=seasonal)
        adjusted = adjust_ahead(vintage.prepared, components, vintage.prepared.inputs.series.over(year))
        self._track(name, "adjusted").note_first(year.start, adjusted)
        self._track(name, "change").note_first(year.start, self._changes(np.append(components.adjusted[-1], adjusted)))
        if self._has_same_mode(name, components):
            self._track(name, "seasonal").note_first(year.start, components.projected_seasonal)

    def _filter(self, name: str, vintage: Vintage, year: Span) -> None:
        """Run an engine with the last re-estimation's parameters and outliers, on the data up to each date."""
        options = self.spec.without_engines(but=name) | vintage.engines[name].held.estimates
        known = Result(self.spec, vintage.prepared, {name: vintage.engines[name]})
        spans = [Span(vintage.prepared.span.start, end) for end in year]
        for end, filtered in zip(year, Refitter(known, Holding(), options).vintages(spans), strict=True):
            for quantity, start, values in self._quantities(name, filtered.engines[name]):
                self._track(name, quantity).note_first(end, values[end - start :])

    def _note(self, vintage: Vintage) -> None:
        span = vintage.prepared.span
        for name, components in vintage.engines.items():
            for quantity, start, values in self._quantities(name, components):
                track = self._track(name, quantity)
                track.note_vintage(start, values)
                if self.projection is None:
                    track.note_first(span.end, values[-1:])
        if self.spec.trend is not None:
            self._note_trends(vintage)
        if self.model is not None and span.end >= self.period.dates.start:
            self.model.note(vintage.prepared)

    def _note_trends(self, vintage: Vintage) -> None:
        from seasadj.postprocess.trends import filter_trends, subject_of

        assert self.spec.trend is not None
        prepared = vintage.prepared
        series = subject_of(prepared, next(iter(vintage.engines.values()), None))
        for method, lifted in filter_trends(series, prepared.transform.is_log, self.spec.trend).items():
            values = lifted - prepared.constant
            for quantity, track_values in (("trend", values), ("trend_change", self._changes(values))):
                track = self._track(f"trend.{method}", quantity)
                track.note_vintage(series.end + (1 - len(track_values)), track_values)
                track.note_first(series.end, track_values[-1:])
            if self.projection is not None or series.end.number == series.frequency or series.end == self.whole.end:
                self.yearly[f"{method} {series.end}"] = series.with_values(values)

    def _quantities(self, name: str, components: Components) -> Iterator[tuple[str, Period, Floats]]:
        start, estimates = components.span.start, self.options.estimates
        adjusted = components.forced.cut(components.span).values if components.forced else components.adjusted
        yield "adjusted", start, adjusted
        yield "change", start + 1, self._changes(adjusted)
        yield "trend", start, components.trend
        if "trendchng" in estimates:
            yield "trend_change", start + 1, self._changes(components.trend)
        if ("seasonal" in estimates or self.projection is not None) and self._has_same_mode(name, components):
            yield "seasonal", start, components.seasonal

    def _has_same_mode(self, name: str, components: Components) -> bool:
        """Under `transform: auto` a vintage may have differences where the whole series has ratios."""
        return components.multiplicative == self.result.engines[name].multiplicative

    def _changes(self, values: Floats) -> Floats:
        changes = values[1:] - values[:-1]
        return 100 * changes / values[:-1] if self.in_per_cent else changes

    def _track(self, method: str, quantity: str) -> Track:
        tracks = self.tracks.setdefault(method, {})
        if quantity not in tracks:
            lags = self.options.trendlags if quantity.startswith("trend") else self.options.sadjlags
            tracks[quantity] = Track(self.period.dates, lags if quantity != "seasonal" else ())
        return tracks[quantity]
