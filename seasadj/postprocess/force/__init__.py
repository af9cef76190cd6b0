"""This package forces the adjusted series of any engine to the yearly totals of the original."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from seasadj.engines.components import Components
from seasadj.engines.derived_series import in_per_cent, period_changes
from seasadj.errors import DataError, Notice, SpecError
from seasadj.postprocess.extended import ExtendedAdjustment
from seasadj.postprocess.force.benchmarking import denton, regression
from seasadj.postprocess.force.rounding import rounded
from seasadj.regarima.prepared import Prepared
from seasadj.spec.blocks.force import ForceSpec
from seasadj.support.lazy import LazyMapping, merged
from seasadj.timeseries import MONTHS, Floats, Mode, Series, Span

_COLUMNS = {"forced": "saa", "rounded": "rnd"}
_CHANGES = {"e6a": "saa", "p6a": "saa", "e6r": "rnd", "p6r": "rnd"}
_MONTHLY_RHO = 0.9


def force(prepared: Prepared, components: Components, options: ForceSpec) -> Components:
    """Return the components with the columns `forced` and `rounded` that the options ask for. `adjusted` stays."""
    extended = ExtendedAdjustment(prepared, components)
    adjusted, target = (Series(extended.span.start, v) for v in (extended.adjusted, extended.target(options.target)))
    tables = forced_tables(options, prepared, adjusted, target, components.mode)
    columns = forced_columns(tables, prepared.span)
    saved = merged(tables, forced_changes(tables, components.mode), components.tables)
    output = components.output._replace(columns={**components.columns, **columns}, tables=saved)
    notices = (*components.notices, *_notices(options, components, columns))
    return replace(components, forced=tables.get("saa", components.forced), output=output, notices=notices)


def forced_columns(tables: Mapping[str, Series], observed: Span) -> dict[str, Floats]:
    """Return the forced and rounded series over the span, by their names in components.csv."""
    return {column: tables[name].cut(observed).values for column, name in _COLUMNS.items() if name in tables}


def forced_changes(tables: Mapping[str, Series], mode: Mode) -> Mapping[str, Series]:
    """Return the changes of the forced and of the rounded series, each computed when it is asked for."""
    return LazyMapping([name for name, of in _CHANGES.items() if of in tables], partial(_changes, tables, mode))


def _changes(tables: Mapping[str, Series], mode: Mode, name: str) -> Series:
    series = tables[_CHANGES[name]]
    changes = period_changes(series.values, mode)
    return series.with_values(in_per_cent(changes, mode) if name.startswith("p") else changes)


def forced_tables(
    options: ForceSpec, prepared: Prepared, adjusted: Series, target: Series, mode: Mode, forced: Series | None = None
) -> dict[str, Series]:
    """Return the forced series, its factors and its rounding, under Census's names (saa, ffc, rnd).

    The series may run past the span. If `forced` is given, it is taken as the forced series.
    """
    observed, frequency = prepared.span, prepared.span.frequency
    span = Span(observed.start, adjusted.end) if options.usefcst else observed
    first = (_first_period(options, frequency) - span.start.ordinal) % frequency
    values, tables = adjusted.over(span), {}
    if np.isnan(values).any():
        cause = f"The adjusted series has no value for {span.start + int(np.isnan(values).argmax())}"
        raise DataError(cause, "Fill the gaps with a missing block", option="force")
    if options.method != "none":
        if forced is None:
            tables = _benchmarked(options, values, target.over(span), first, frequency)
        else:
            tables = {"saa": forced.over(span)}
        tables["ffc"] = _factors(values, tables["saa"], mode)
    if options.round:
        unrounded = tables.get("saa", values)[: len(observed)]
        tables["rnd"] = rounded(unrounded, prepared.spec.series.decimals, first, frequency)
    return {name: Series(span.start, column) for name, column in tables.items()}


def _benchmarked(options: ForceSpec, values: Floats, target: Floats, first: int, frequency: int) -> dict[str, Floats]:
    """Return the forced series (saa) and, by the regression method, its corrections by date (cr) and by year (rr)."""
    years = (len(values) - first) // frequency
    if years < 1:
        raise DataError("The span has no whole year to force", "Use a longer span", option="force")
    rows = slice(first, first + years * frequency)
    totals, sums = (series[rows].reshape(years, frequency).sum(axis=1) for series in (target, values))
    if options.method == "denton":
        return {"saa": values + denton(totals - sums, len(values), first, frequency)}
    rho = _MONTHLY_RHO ** (12 / frequency) if options.rho is None else options.rho
    bias = _bias(totals, sums) if options.rescale else 1.0
    scales = _scales(values, rows, frequency, options.lambda_)
    forced = bias * values + regression(totals - bias * sums, scales, first, frequency, rho)
    mode, yearly = Mode(options.mode == "ratio"), np.zeros(len(values))
    discrepancies = _factors(totals, sums, mode) - mode.neutral
    yearly[rows] = np.repeat(discrepancies if mode.multiplicative else discrepancies / frequency, frequency)
    return {"saa": forced, "cr": _factors(forced, values, mode) - mode.neutral, "rr": yearly}


def _bias(totals: Floats, sums: Floats) -> float:
    """Return the ratio of all the totals to all the adjusted series' sums."""
    if not totals.sum() * sums.sum() > 0:
        cause = "The totals and the adjusted series don't add up to numbers of one sign"
        raise DataError(cause, "Leave it out", option="force.rescale")
    return float(totals.sum() / sums.sum())


def _scales(values: Floats, rows: slice, frequency: int, power: float) -> Floats:
    """Return |value / mean size| ** power, to which the corrections are proportional."""
    sizes = np.abs(values)
    if not power:
        return np.ones(len(values))
    if not (sizes.all() if power < 0 else sizes[rows].reshape(-1, frequency).any(axis=1).all()):
        cause = f"The corrections can't be spread by the power {power:g} of an adjusted series that is zero"
        raise DataError(cause, "Set force.lambda to 0", option="force.lambda")
    scales: Floats = (sizes / sizes.mean()) ** power
    return scales


def _factors(values: Floats, base: Floats, mode: Mode) -> Floats:
    """Return the factors that lead from `base` to the values. A ratio to zero is NaN."""
    return mode.remove(values, np.where(base == 0, np.nan, base) if mode.multiplicative else base)


def _first_period(options: ForceSpec, frequency: int) -> int:
    """Return the month or quarter, from 0, in which the forced years start."""
    if options.start is None:
        return 0
    names = {12: [month.lower() for month in MONTHS], 4: ["q1", "q2", "q3", "q4"]}.get(frequency, [])
    if options.start not in names:
        cure = "Name a month for monthly data or a quarter for quarterly data, or leave it out"
        raise SpecError(f"A year of {frequency} periods can't start in {options.start}", cure, option="force.start")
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
