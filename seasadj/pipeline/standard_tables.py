"""The tables that every job writes, whichever engine made its components."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from seasadj.engines.components import Components
from seasadj.errors import SpecError
from seasadj.regarima.forecast import Forecast
from seasadj.regarima.prepare import expected_values
from seasadj.regarima.prepared import Prepared
from seasadj.result import Table
from seasadj.spec import Spec
from seasadj.timeseries import Floats, Period, Span


def standard_tables(spec: Spec, prepared: Prepared, engines: Mapping[str, Components]) -> dict[str, Table]:
    tables: dict[str, Table] = {}
    for name, components in engines.items():
        table = components_table(spec, prepared, components)
        if not tables:
            tables = {"components": table, "projected": projected_table(prepared, components)}
        if len(engines) > 1:
            tables[f"components.{name}"] = table
        tables |= components.output.files
    for name, cast in (("forecast", prepared.forecast), ("backcast", prepared.backcast)):
        if cast is not None:
            tables[name] = forecast_table(prepared, cast)
    if prepared.tried:
        tables["models"] = table_of_rows(prepared.tried)
    return tables


def components_table(spec: Spec, prepared: Prepared, components: Components) -> Table:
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
    if (gaps := np.isnan(prepared.original.values)).any():
        table["filled"] = np.where(gaps, prepared.filled.values - prepared.constant, prepared.original.values)
    if spec.series.rebase is not None:
        table["index"] = _rebased(components, spec.series.rebase)
    return {**table, **components.columns}


def projected_table(prepared: Prepared, components: Components) -> Table:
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


def forecast_table(prepared: Prepared, cast: Forecast) -> Table:
    def restored(values: Floats) -> Floats:
        return prepared.priors.restore(prepared.transform.invert(values), cast.span) - prepared.constant

    lower, upper = map(restored, cast.limits(prepared.spec.forecast.probability))
    return {
        "date": cast.span.labels(),
        "forecast": restored(expected_values(cast, prepared.spec, prepared.transform)),
        "lower": lower,
        "upper": upper,
    }


def stacked(dates: Span, columns: Mapping[str, Mapping[str, Floats]]) -> Table:
    """A block of rows for each engine or variant, from its columns over the dates."""
    names = dict.fromkeys(name for own in columns.values() for name in own)
    lacking = np.full(len(dates), np.nan)
    return {
        "date": dates.labels() * len(columns),
        "engine": tuple(label for label in columns for _ in range(len(dates))),
        **{name: np.concatenate([own.get(name, lacking) for own in columns.values()]) for name in names},
    }


def table_of_rows(rows: Sequence[Mapping[str, Any]]) -> Table:
    names = dict.fromkeys(name for row in rows for name in row)
    return {name: [row.get(name) for row in rows] for name in names}


def _rebased(components: Components, year: int) -> Floats:
    span = components.span
    base = Span(Period.of(year, 1, span.frequency), Period.of(year, span.frequency, span.frequency))
    if not span.covers(base) or not (mean := components.adjusted[span.rows(base)].mean()) > 0:
        raise SpecError(
            f"{year} can't be the base: it must lie whole inside the span, {span}, and have a positive mean",
            "Choose another year",
            option="series.rebase",
        )
    index: Floats = 100 * components.adjusted / mean
    return index
