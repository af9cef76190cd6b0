"""This module makes the tables that every job writes, whichever engine made its components."""

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

import numpy as np

from seasadj.adjustment import Table
from seasadj.engines.components import Components
from seasadj.errors import SpecError
from seasadj.numerics.distributions import normal_quantile
from seasadj.regarima.forecast import Prediction
from seasadj.regarima.prepare import expected_values
from seasadj.regarima.prepared import Prepared
from seasadj.timeseries import Date, Floats, Span


def standard_tables(prepared: Prepared, engines: Mapping[str, Components], base_year: int | None) -> dict[str, Table]:
    """Return the tables of the components, the forecasts and the models tried, by their files' names."""
    tables: dict[str, Table] = {}
    for name, components in engines.items():
        table = components_table(prepared, components, base_year)
        if not tables:
            tables = {"components": table, "projected": projected_table(prepared, components)}
        if len(engines) > 1:
            tables[f"components.{name}"] = table
        tables |= components.output.files
    own = next((components.forecast for components in engines.values() if components.forecast), None)
    for name, forecast in (("forecast", prepared.forecast or own), ("backcast", prepared.backcast)):
        if forecast is not None:
            tables[name] = forecast_table(prepared, forecast)
    if tried := prepared.tried:
        tables["models"] = table_of_rows(tried)
    return tables


def components_table(prepared: Prepared, components: Components, base_year: int | None) -> Table:
    """Return the components over the span and, with a `base_year`, the adjusted series as an index."""
    table: dict[str, Floats | Sequence[str]] = {
        "date": prepared.span.labels(),
        "original": prepared.original.values,
        "adjusted": components.adjusted,
        "trend": components.trend,
        "seasonal": components.seasonal,
        "calendar": components.calendar,
        "irregular": components.irregular,
    }
    if components.cycle is not None:
        table["cycle"] = components.cycle
    if len(components.seasonal_parts) > 1:
        table |= {f"seasonal_{int(period)}": factors for period, factors in components.seasonal_parts.items()}
    if (gaps := np.isnan(prepared.original.values)).any():
        filled = prepared.filled.values - prepared.constant if components.filled is None else components.filled
        table["filled"] = np.where(gaps, filled, prepared.original.values)
    if base_year is not None:
        table["index"] = _rebased(components, base_year)
    return {**table, **components.columns}


def projected_table(prepared: Prepared, components: Components) -> Table:
    """Return the factors of the year after the span, and the adjusted values of any data in that year."""
    year = prepared.span.next_year
    table: dict[str, Floats | Sequence[str]] = {
        "date": year.labels(),
        "seasonal": components.projected_seasonal,
        "calendar": components.projected_calendar,
    }
    if prepared.inputs.series.end > prepared.span.end:
        original = prepared.inputs.series.over(year)
        table |= {"original": original, "adjusted": adjust_ahead(prepared, components, original)}
    return table


def adjust_ahead(prepared: Prepared, components: Components, original: Floats) -> Floats:
    """Adjust the year after the span with the projected factors."""
    year, priors = prepared.span.next_year, prepared.priors
    values = priors.mode.remove(original + prepared.constant, priors.over(priors.permanent, year))
    factors = (components.projected_seasonal, components.projected_calendar, components.projected_final)
    return components.mode.remove(values, *factors) - prepared.constant


def forecast_table(prepared: Prepared, forecast: Prediction) -> Table:
    """Return forecasts or backcasts with their limits, on the scale of the data."""

    def restored(values: Floats) -> Floats:
        return prepared.priors.restore(prepared.transform.invert(values), forecast.span) - prepared.constant

    half_width = normal_quantile((1 + prepared.spec.forecast.probability) / 2) * forecast.std_errors
    return {
        "date": forecast.span.labels(),
        "forecast": restored(expected_values(forecast, prepared.spec, prepared.transform)),
        "lower": restored(forecast.mean - half_width),
        "upper": restored(forecast.mean + half_width),
    }


def stacked(dates: Span, columns: Mapping[str, Mapping[str, Floats]]) -> Table:
    """Return a table with a block of rows for each engine or variant, from its columns over the dates."""
    names = dict.fromkeys(name for block in columns.values() for name in block)
    lacking = np.full(len(dates), np.nan)
    return {
        "date": dates.labels() * len(columns),
        "engine": tuple(label for label in columns for _ in range(len(dates))),
        **{name: np.concatenate([block.get(name, lacking) for block in columns.values()]) for name in names},
    }


def table_of_rows(rows: Sequence[Mapping[str, Any]]) -> Table:
    """Return the rows as columns, with None where a row lacks one."""
    names = dict.fromkeys(chain.from_iterable(rows))
    return {name: [row.get(name) for row in rows] for name in names}


def _rebased(components: Components, year: int) -> Floats:
    """Return the adjusted series as an index whose mean in this year is 100."""
    span = components.span
    count = span.frequency if span.unit.is_part_of_year else 12
    first, last = Date(year, 1, count), Date(year, count, count)
    base = Span(first.first_period(span.unit, "series.rebase"), last.last_period(span.unit, "series.rebase"))
    if not span.covers(base) or not (mean := components.adjusted[span.rows(base)].mean()) > 0:
        raise SpecError(
            f"{year} can't be the base: it must lie whole inside the span, {span}, and have a positive mean",
            "Choose another year",
            option="series.rebase",
        )
    index: Floats = 100 * components.adjusted / mean
    return index
