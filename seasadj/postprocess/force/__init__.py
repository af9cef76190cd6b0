"""Forcing the adjusted series to the yearly totals of the original, for any engine."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from seasadj.engines.components import Components
from seasadj.errors import DataError, Notice, SpecError
from seasadj.postprocess.extension import Extension
from seasadj.postprocess.force.benchmarking import denton, regression
from seasadj.postprocess.force.rounding import rounded
from seasadj.regarima.prepared import Prepared
from seasadj.spec.blocks.force import ForceSpec
from seasadj.support.lazy import merged
from seasadj.timeseries import MONTHS, Floats, Mode, Series, Span

_COLUMNS = {"forced": "saa", "rounded": "rnd"}
_MONTHLY_RHO = 0.9


def force(prepared: Prepared, components: Components, options: ForceSpec) -> Components:
    """`adjusted` stays as it is; the columns `forced` and `rounded` join it."""
    whole = Extension(prepared, components)
    adjusted, target = (Series(whole.span.start, values) for values in (whole.adjusted, target_of(whole, options)))
    tables = forced_tables(options, prepared, adjusted, target, components.mode)
    columns = forced_columns(tables, prepared.span)
    return replace(
        components,
        forced=tables.get("saa", components.forced),
        output=components.output._replace(
            columns={**components.columns, **columns}, tables=merged(tables, components.tables)
        ),
        notices=(*components.notices, *_notices(options, components, columns)),
    )


def target_of(whole: Extension, options: ForceSpec) -> Floats:
    calendar = whole.calendar if options.target in ("calendaradj", "both") else None
    return whole.without(calendar, whole.permanent if options.target in ("permprioradj", "both") else None)


def forced_columns(tables: Mapping[str, Series], observed: Span) -> dict[str, Floats]:
    return {column: tables[name].cut(observed).values for column, name in _COLUMNS.items() if name in tables}


def forced_tables(
    options: ForceSpec, prepared: Prepared, adjusted: Series, target: Series, mode: Mode, forced: Series | None = None
) -> dict[str, Series]:
    """Under Census's names. The series may run past the span; `forced` is one that is forced already."""
    observed, period = prepared.span, prepared.span.frequency
    span = Span(observed.start, adjusted.end) if options.usefcst else observed
    first = (_first_period(options, period) - span.start.ordinal) % period
    values, tables = adjusted.over(span), {}
    if np.isnan(values).any():
        cause = f"The adjusted series has no value for {span.start + int(np.isnan(values).argmax())}"
        raise DataError(cause, "Fill the gaps with a missing block", option="force")
    if options.method != "none":
        if forced is None:
            tables = _benchmarked(options, values, target.over(span), first, period)
        else:
            tables = {"saa": forced.over(span)}
        tables["ffc"] = _quotient(values, tables["saa"]) if mode.multiplicative else values - tables["saa"]
    if options.round:
        tables["rnd"] = rounded(
            tables.get("saa", values)[: len(observed)], prepared.spec.series.decimals, first, period
        )
    return {name: Series(span.start, column) for name, column in tables.items()}


def _benchmarked(options: ForceSpec, values: Floats, target: Floats, first: int, period: int) -> dict[str, Floats]:
    years = (len(values) - first) // period
    if years < 1:
        raise DataError("The span has no whole year to force", "Use a longer span", option="force")
    rows = slice(first, first + years * period)
    totals, sums = (series[rows].reshape(years, period).sum(axis=1) for series in (target, values))
    if options.method == "denton":
        return {"saa": values + denton(totals - sums, len(values), first, period)}
    rho = _MONTHLY_RHO ** (12 / period) if options.rho is None else options.rho
    forced = values + regression(totals - sums, _scales(values, rows, period, options.lambda_), first, period, rho)
    ratios, yearly = options.mode == "ratio", np.zeros(len(values))
    yearly[rows] = np.repeat(_quotient(totals, sums) - 1 if ratios else (totals - sums) / period, period)
    return {"saa": forced, "cr": _quotient(forced, values) - 1 if ratios else forced - values, "rr": yearly}


def _scales(values: Floats, rows: slice, period: int, power: float) -> Floats:
    sizes = np.abs(values)
    if not power:
        return np.ones(len(values))
    if not (sizes.all() if power < 0 else sizes[rows].reshape(-1, period).any(axis=1).all()):
        cause = f"The corrections can't be spread by the power {power:g} of an adjusted series that is zero"
        raise DataError(cause, "Set force.lambda to 0", option="force.lambda")
    scales: Floats = (sizes / sizes.mean()) ** power
    return scales


def _quotient(top: Floats, bottom: Floats) -> Floats:
    quotient: Floats = np.divide(top, bottom, out=np.full(len(top), np.nan), where=bottom != 0)
    return quotient


def _first_period(options: ForceSpec, period: int) -> int:
    """From 0."""
    if options.start is None:
        return 0
    names = {12: [month.lower() for month in MONTHS], 4: ["q1", "q2", "q3", "q4"]}.get(period, [])
    if options.start not in names:
        cure = "Name a month for monthly data or a quarter for quarterly data, or leave it out"
        raise SpecError(f"A year of {period} periods can't start in {options.start}", cure, option="force.start")
    return names.index(options.start)


def _notices(options: ForceSpec, components: Components, columns: Mapping[str, Floats]) -> list[Notice]:
    notices = []
    if options.unused:
        message = f"With force.type {options.method}, these have no effect: {', '.join(options.unused)}."
        notices.append(Notice("force_unused", f"{message} Set force.type, or remove them."))
    if "forced" in columns and columns["forced"].min() < 0 <= components.adjusted.min():
        date = components.span.start + int(columns["forced"].argmin())
        message = f"Forcing made the adjusted series negative in {date}. Use force.type regress with lambda 1."
        notices.append(Notice("negative_forced", message))
    return notices
