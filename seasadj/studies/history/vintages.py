"""This module adjusts a series again as its observations arrive, and returns what each vintage estimated."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from seasadj.adjustment import Adjustment
from seasadj.engines.components import Components
from seasadj.errors import SpecError
from seasadj.pipeline.standard_tables import adjust_ahead
from seasadj.regarima.spans import windowed
from seasadj.spec import limits
from seasadj.spec.blocks.history import HistorySpec
from seasadj.spec.blocks.trend import TrendSpec
from seasadj.spec.census.table_names import short_name
from seasadj.studies.held_model import detected_outliers
from seasadj.studies.history.dates import MODEL_ESTIMATES, HistoryPlan
from seasadj.studies.history.model_record import ModelRecord
from seasadj.studies.refit import RefitOptions, Refitter, Vintage, rerun
from seasadj.timeseries import Date, Floats, Period, Span, season_number


class Figures(NamedTuple):
    """Figures are one method's estimates of one quantity, from `start` on."""

    method: str  # an engine, or a trend filter
    quantity: str
    start: Period
    values: Floats


class VintageEstimates(NamedTuple):
    """VintageEstimates hold all that a history keeps of one vintage."""

    end: Period
    of_engines: list[Figures]
    of_filters: list[Figures]
    projected: list[Figures]  # under the annual policy, the first estimates of the year after it
    model_row: dict[str, Any] | None
    # Of the primary engine, if a saved table needs them.
    projected_factors: Floats | None
    decomposed_model: str | None


class Vintages:
    """Vintages adjusts the data of one run up to each of the dates `ends`.

    Without a `projection` there is a vintage for each period. With one there is a vintage each year, and the
    projection gives the first estimates until the next.
    """

    def __init__(self, result: Adjustment, options: HistorySpec, plan: HistoryPlan, projection: str | None) -> None:
        self.result, self.options, self.plan, self.projection = result, options, plan, projection
        self.spec, self.full_span, prepared, primary = result.spec, plan.full_span, result.prepared, result.primary
        follows_model = MODEL_ESTIMATES & set(options.estimates) and prepared.fit is not None
        self.model = ModelRecord(options, prepared.original) if follows_model else None
        additive = primary is not None and not primary.multiplicative and options.additivesa == "difference"
        self.in_per_cent = not additive and bool(np.nanmin(prepared.original.values) > 0)
        self.saves = {short_name("history", table) for table in options.save}
        self._check_size()
        self.ends = list(self._ends(plan.dates.start, 1) if projection is None else self._yearly_ends())

    def estimates(self, share: range) -> Iterator[VintageEstimates]:
        """Yield the estimates of the vintages at these places in `ends`. They are the same in any share."""
        spans = [self._span(end) for end in self.ends]
        if self.projection is not None or self.options.rerun:
            return (self._read(rerun(self.spec, self.result.prepared.inputs, spans[place])) for place in share)
        return map(self._read, self._refitted(spans, share))

    def of_year_before(self) -> VintageEstimates | None:
        """Return the vintage that projects the factors of the first year, if a saved table needs them."""
        start = self.plan.dates.start
        if self.projection is not None or not self.saves & {"sfr", "sfe"} or not start.unit.is_part_of_year:
            return None
        span = self._span(start - start.number)
        if self.options.rerun:
            return self._read(rerun(self.spec, self.result.prepared.inputs, span))
        return self._read(next(self._refitted([span, self._span(start)], range(1))))

    def _check_size(self) -> None:
        """Refuse a history that is too large. Each date takes an adjustment of all the data up to it."""
        if len(self.full_span) ** 2 <= limits.HISTORY_VALUES or (
            self.projection and not self.full_span.unit.is_part_of_year
        ):
            return
        sizes = [len(self._span(end)) for end in self._ends(self.plan.dates.start, 1)]
        if sum(sizes) > limits.HISTORY_VALUES:
            cause = (
                f"The history would adjust {len(sizes):,} spans with {sum(sizes):,} values in all,"
                f" and the limit is {limits.HISTORY_VALUES:,} values"
            )
            start = self.full_span.end - (limits.HISTORY_VALUES // sizes[-1] - 1)
            raise SpecError(cause, f"Start it in {start} or later, or set series.window", option="history.start")

    def _span(self, end: Period) -> Span:
        """Return the span of the vintage that ends at this date."""
        return windowed(self.spec.series, Span(self.full_span.start, end))

    def _ends(self, first: Period, step: int) -> Iterator[Period]:
        """Yield the last date of each vintage, `step` periods apart.

        A period without a value has no vintage. A yearly vintage is made at the last value before it instead.
        """
        series = self.result.prepared.inputs.series
        lags = (0, *self.options.sadjlags, *self.options.trendlags)
        needed = self.full_span.end if self.model or self.spec.series.window else self.plan.dates.end + max(lags)
        for offset in range(0, min(needed + 1, self.full_span.end) - first, step):
            for date in (first + offset - back for back in range(step)):
                if not np.isnan(series.values[date - series.start]):
                    yield date
                    break
        yield self.full_span.end

    def _refitted(self, spans: list[Span], share: range) -> Iterator[Vintage]:
        """Return vintages under the run's own model. If its outliers are kept, the run itself is the last."""
        options, start = self.options, self.plan.dates.start
        base, window = Vintage(self.result.prepared, self.result.engines), None
        outliers = () if options.outlier == "remove" else detected_outliers(base.prepared)
        if options.outlier == "auto":
            window = self.full_span.year_length if options.outlierwin is None else options.outlierwin
            outliers = tuple(outlier for outlier in outliers if outlier.date and outlier.date < start - window)
        refit = RefitOptions(
            outliers,
            fix_model=self.plan.fix_model,
            fix_regressors=options.fixreg,
            fix_engine_calendar=options.fixx11reg,
            start="base" if options.refresh else "previous",
            outlier_window=window,
            changes={k: v for engine in self.spec.engine_options.values() for k, v in engine.history_options.items()},
        )
        vintages = Refitter(self.spec, base, refit).vintages
        if options.outlier == "keep" and len(spans) - 1 in share:
            return chain(vintages(spans, share[:-1]), [base])
        return vintages(spans, share)

    def _yearly_ends(self) -> Iterator[Period]:
        """Yield the last date of each yearly vintage. Those of weeks and days are the last of `history.month`."""
        before, unit = self.plan.dates.start - 1, self.full_span.unit
        frequency = unit.per_year if unit.is_part_of_year else 12
        month = season_number(self.options.month, frequency, "history.month") if self.options.month else frequency
        if unit.is_part_of_year:
            yield from self._ends(before - ((before.number - month) % frequency), frequency)
            return
        if self.projection in ("x11", "last"):
            cause = f"{unit.adjective} data have no whole cycle of a year to project".capitalize()
            raise SpecError(cause, "Leave it out, for the engine's own factors", option="history.projection")
        ends = [Date(year, month, 12).last_period(unit) for year in range(before.year - 1, self.full_span.end.year + 1)]
        first = max(end for end in ends if end <= before)
        yield from (end for end in ends if first <= end < self.full_span.end)
        yield self.full_span.end

    def _read(self, vintage: Vintage) -> VintageEstimates:
        prepared, end = vintage.prepared, vintage.prepared.span.end
        projects = self.projection is not None and end < self.full_span.end
        model = self.model if end >= self.plan.dates.start else None
        primary = next(iter(vintage.engines.values()), None)
        return VintageEstimates(
            end,
            [figures for name, components in vintage.engines.items() for figures in self._figures(name, components)],
            [] if self.spec.trend is None else list(self._filtered_trends(vintage, self.spec.trend)),
            [figures for name in vintage.engines for figures in self._projected(name, vintage)] if projects else [],
            model.row(prepared, prepared.fit) if model and prepared.fit else None,
            primary.projected_seasonal if primary and self.saves & {"sfr", "sfe", "ssh"} else None,
            primary.details.decomposed_model() if primary and "smh" in self.saves else None,
        )

    def _projected(self, name: str, vintage: Vintage) -> Iterator[Figures]:
        """Yield the first estimates of the year after a vintage, from its projected factors or its filter."""
        components = vintage.engines[name]
        year, seasonal_period = components.span.next_year, components.span.year_length
        if self.projection == "filter" and self.spec.engine_options[name].has_filter:
            yield from self._filtered(name, vintage, Span(year.start, min(year.end, self.full_span.end)))
            return
        if self.projection in ("x11", "last"):
            last = components.seasonal[-seasonal_period:]
            before = components.seasonal[-2 * seasonal_period : -seasonal_period]
            seasonal = last + (last - before) / 2 if self.projection == "x11" else last
            components = replace(components, projected_seasonal=seasonal)
        adjusted = adjust_ahead(vintage.prepared, components, vintage.prepared.inputs.series.over(year))
        yield Figures(name, "adjusted", year.start, adjusted)
        yield Figures(name, "change", year.start, self._changes(np.append(components.adjusted[-1], adjusted)))
        if self._has_same_mode(name, components):
            yield Figures(name, "seasonal", year.start, components.projected_seasonal)

    def _filtered(self, name: str, vintage: Vintage, year: Span) -> Iterator[Figures]:
        """Run an engine with the last re-estimation's parameters and outliers, on the data up to each date."""
        changes = self.spec.without_engines(but=name) | vintage.engines[name].held.estimates
        base = Vintage(vintage.prepared, {name: vintage.engines[name]})
        refitter = Refitter(self.spec, base, RefitOptions(detected_outliers(base.prepared), changes=changes))
        spans = [Span(vintage.prepared.span.start, end) for end in year]
        for end, filtered in zip(year, refitter.vintages(spans), strict=True):
            for _, quantity, start, values in self._figures(name, filtered.engines[name]):
                yield Figures(name, quantity, end, values[end - start :])

    def _filtered_trends(self, vintage: Vintage, options: TrendSpec) -> Iterator[Figures]:
        from seasadj.postprocess.trends import filter_trends, series_to_filter

        prepared = vintage.prepared
        series = series_to_filter(prepared, vintage.engines)
        for method, with_constant in filter_trends(series, prepared.transform.is_log, options).items():
            values = with_constant - prepared.constant
            yield Figures(f"trend.{method}", "trend", series.start, values)
            yield Figures(f"trend.{method}", "trend_change", series.start + 1, self._changes(values))

    def _figures(self, name: str, components: Components) -> Iterator[Figures]:
        """Yield each quantity of an engine that is followed."""
        start, wanted = components.span.start, self.options.estimates
        adjusted = components.final_adjusted
        yield Figures(name, "adjusted", start, adjusted)
        yield Figures(name, "change", start + 1, self._changes(adjusted))
        yield Figures(name, "trend", start, components.trend)
        if "trendchng" in wanted:
            yield Figures(name, "trend_change", start + 1, self._changes(components.trend))
        if ("seasonal" in wanted or self.projection is not None) and self._has_same_mode(name, components):
            yield Figures(name, "seasonal", start, components.seasonal)

    def _has_same_mode(self, name: str, components: Components) -> bool:
        """Tell whether a vintage has the mode of the run. Under `transform: auto` it may not."""
        return components.multiplicative == self.result.engines[name].multiplicative

    def _changes(self, values: Floats) -> Floats:
        changes = values[1:] - values[:-1]
        return 100 * changes / values[:-1] if self.in_per_cent else changes
