"""This module makes the short printout of a run, and its entry in the log."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from seasadj.adjustment import Adjustment
from seasadj.engines.x11.details import X11Details
from seasadj.interop.census.tables.model_files import arma_terms
from seasadj.interop.census.x13as.pages import Part, Section
from seasadj.interop.census.x13as.udg.selection import best_models
from seasadj.interop.census.x13as.udg.settings import transform_name
from seasadj.interop.census.x13as.udg.values import season
from seasadj.regarima.fit import Fit
from seasadj.timeseries import Floats, Span

_BEST_FIVE = "Best Five ARIMA Models"


class _BestFive(NamedTuple):
    """A _BestFive lists models with their BIC. R's seasonal reads them by line and column."""

    models: Sequence[tuple[str, float]]

    def as_text(self) -> list[str]:
        rows = (f"     Model #{k:3} : {order:<21}(BIC ={bic:11.3f})" for k, (order, bic) in enumerate(self.models, 1))
        return [f"  {_BEST_FIVE}", "", *rows, ""]

    def as_html(self) -> list[str]:
        name = '<abbr title="Bayesian information criterion">BIC</abbr>'
        rows = (f"Model #{k:3} : {order} ({name} = {bic:.3f}) <br> " for k, (order, bic) in enumerate(self.models, 1))
        return [f"<p>{_BEST_FIVE}</p>", "", "<p>", *rows, "</p>"]


def summary(result: Adjustment) -> list[str]:
    """Return the main choices and diagnostics. statsmodels reads the automatic model and X-11's three by name."""
    spec, prepared, fit, primary = result.spec, result.prepared, result.prepared.fit, result.primary
    rows = {"Title": spec.series.title, "Span": str(prepared.span)}
    if fit is not None:
        label = "Final automatic model choice" if spec.automdl or spec.pickmdl else "ARIMA model"
        rows |= {"Transformation": transform_name(prepared.transform), label: str(fit.order), "AICC": f"{fit.aicc:.4f}"}
    if primary is not None:
        rows["Adjustment"] = f"{spec.engines[0].upper()}, {'multiplicative' if primary.multiplicative else 'additive'}"
        if isinstance(primary.details, X11Details) and (quality := primary.details.statistics):
            rows["Stable Seasonal F, D8 table"] = f"{quality.tests.stable_f:.3f}"
            rows |= {"M07": f"{quality.m.m7:.3f}", "Q": f"{quality.q:.3f}"}
    for name in ("original", "adjusted"):
        if (test := result.diagnosis.qs.get(name)) and test.statistic is not None:
            rows[f"QS of the {name} series"] = f"{test.statistic:.2f} (p = {test.p_value:.4f})"
    return [f"{label:>28} : {value}" for label, value in rows.items() if value]


def printout(result: Adjustment, name: str, *, brief: bool) -> Iterator[Part]:
    """Yield the summary, the model and, unless `brief`, the final components."""
    yield Section(name, summary(result))
    if models := best_models(result):
        yield _BestFive(models)
    if (fit := result.prepared.fit) is not None and (fit.regressors or fit.arma):
        yield Section("Estimates", _estimates(fit))
    if (primary := result.primary) is not None and not brief:
        decimals = max(result.spec.series.decimals, _decimals(primary.adjusted))
        scale, unit = (100, ", in per cent") if primary.multiplicative else (1, "")
        yield Section("Seasonally adjusted series", _by_year(primary.span, primary.adjusted, decimals))
        if primary.forced is not None:
            forced = primary.forced.over(primary.span)
            yield Section("Seasonally adjusted series, with forced totals", _by_year(primary.span, forced, decimals))
        yield Section("Trend-cycle", _by_year(primary.span, primary.trend, decimals))
        for heading, factors in (("Seasonal factors", primary.seasonal), ("Irregular", primary.irregular)):
            yield Section(heading + unit, _by_year(primary.span, scale * factors, 2 if unit else decimals))


def _estimates(fit: Fit) -> list[str]:
    names = [*(r.name for r in fit.regressors), *(f"{side} {kind} {lag}" for side, kind, _, lag in arma_terms(fit))]
    values, errors = [*fit.coefficients.tolist(), *fit.arma], [*fit.std_errors, *fit.arma_std_errors]
    rows = [
        [name, f"{value:.6g}", *((f"{error:.6g}", f"{value / error:.2f}") if error > 0 else ("", ""))]
        for name, value, error in zip(names, values, errors, strict=True)
    ]
    return _aligned([["", "estimate", "standard error", "t"], *rows, ["Variance", f"{fit.variance:.6g}", "", ""]])


def _decimals(values: Floats) -> int:
    """Return the decimals that show five digits of the largest value."""
    largest = max((abs(value) for value in values.tolist() if math.isfinite(value)), default=0.0)
    return max(0, 4 - math.floor(math.log10(largest))) if largest else 0


def _by_year(span: Span, values: Floats, decimals: int) -> list[str]:
    numbers = range(1, span.frequency + 1)
    rows = [["", *(season(number, span.frequency) for number in numbers)]]
    for year, dated in groupby(zip(span, values.tolist(), strict=True), lambda pair: pair[0].year):
        cells = {period.number: f"{value:.{decimals}f}" for period, value in dated if math.isfinite(value)}
        rows.append([str(year), *(cells.get(number, "") for number in numbers)])
    return _aligned(rows)


def _aligned(rows: list[list[str]]) -> list[str]:
    """Return the rows with the first column to the left, and the others to the right."""
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    return ["  ".join([label.ljust(first), *map(str.rjust, cells, widths)]) for label, *cells in rows]
