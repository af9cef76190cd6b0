"""This module writes the tables of the `history` block."""

from collections.abc import Callable
from functools import partial

import numpy as np

from seasadj.adjustment import Adjustment
from seasadj.adjustment.studies import INDIRECT, History, MethodHistory
from seasadj.engines.derived_series import in_per_cent
from seasadj.interop.census.tables.layout import Column, Writer, by_column, by_date, date_text, number, tabulated
from seasadj.interop.census.tables.model import operators
from seasadj.regarima.inference import derived_coefficient, group_columns
from seasadj.regarima.regressor import Effect
from seasadj.studies.history.estimates import revisions
from seasadj.timeseries import Floats, Period, Series, Span

# The quantity and Census's label, by the names of the tables of its revisions and of its estimates.
_QUANTITIES = {
    ("sar", "sae"): ("adjusted", "SA"),
    ("chr", "che"): ("change", "CHNG"),
    ("trr", "tre"): ("trend", "TRND"),
    ("tcr", "tce"): ("trend_change", "CHNG_TRND"),
    ("iar", "iae"): ("adjusted", "Ind_SA"),
}


def _method(history: History, label: str) -> MethodHistory | None:
    return history.methods.get(INDIRECT) if label.startswith("Ind") else history.primary


def _revisions(quantity: str, label: str, _: Adjustment, history: History) -> str | None:
    if (method := _method(history, label)) is None or quantity not in method.revisions:
        return None
    lagged = sorted(method.estimates[quantity].lagged_revisions.items())
    columns = [(f"{label}_rev({lag})", values) for lag, values in lagged]
    return by_date(history.dates, (f"{label}_revision", method.revisions[quantity].values.values), *columns)


def _estimates(quantity: str, label: str, _result: Adjustment, history: History) -> str | None:
    if (method := _method(history, label)) is None or quantity not in method.estimates:
        return None
    first, latest, later, _ = method.estimates[quantity]
    columns = [(f"Conc({lag:02d})_{label}", np.nan_to_num(values)) for lag, values in sorted(later.items())]
    return by_date(history.dates, (f"Conc_{label}", first), (f"Final_{label}", latest), *columns)


def _seasonal(result: Adjustment, history: History, *, revised: bool) -> str | None:
    """Return the concurrent factors, those projected at the end of the year before, and the latest."""
    if not result.primary or not history.primary or "seasonal" not in history.primary.estimates:
        return None
    (first, latest, _, _), mode = history.primary.estimates["seasonal"], result.primary.mode
    projected = np.full(len(history.dates), np.nan) if history.policy == "concurrent" else first
    for end, factors in history.projected_factors.items():
        if end.number == end.frequency:
            projected = np.where(np.isnan(projected), Series(end + 1, factors).over(history.dates), projected)
    if revised:
        columns = {"SF_revision": first, "Proj_SF_revision": projected}
        return by_date(history.dates, *((k, revisions(v, latest, mode.multiplicative)) for k, v in columns.items()))
    columns = {"Conc_SF": first, "Proj_SF": projected, "Final_SF": latest}
    return by_date(history.dates, *((heading, in_per_cent(values, mode)) for heading, values in columns.items()))


def _projections(_: Adjustment, history: History) -> str | None:
    """Return each vintage's factors for the year ahead, after the first date that they are for."""
    lines = []
    for end, factors in sorted(history.projected_factors.items()):
        if end >= history.dates.start:
            lines += [f"{(end + 1).year:5d}{(end + 1).number:5d}", *(f"  {number(factor)}" for factor in factors)]
    return "".join(f"{line}\n" for line in lines) or None


def _decomposed_models(_: Adjustment, history: History) -> str | None:
    models = history.decomposed_models
    return by_column(("date", [end.census for end in models]), ("SEATS_Model", models.values())) if models else None


def _outliers(result: Adjustment, history: History) -> str | None:
    """Return when the whole series' outliers were left out of the model, and when each came back."""
    options, start = result.spec.history, history.dates.start
    if options is None or options.outlier != "keep" or options.rerun or history.policy != "concurrent":
        return None
    late = sorted((r.date, r.name) for r in result.prepared.regressors if r.date is not None and r.date > start)
    rows = [(start.census, "deleted", "+".join(name for _, name in late) or "none")]
    return tabulated(("date", "action", "regressors"), rows + [(date.census, "added", name) for date, name in late])


def _column(history: History, name: str) -> Floats:
    """Return one figure of each vintage's model."""
    return np.array([figures.get(name, np.nan) for figures in history.models.values()], dtype=np.float64)


def _of_models(history: History, *columns: Column, heading: str = "date") -> str | None:
    return by_column((heading, map(date_text, history.models)), *columns) if history.models and columns else None


def _likelihoods(result: Adjustment, history: History) -> str | None:
    if not _follows(result, "aic"):
        return None
    return _of_models(history, ("Log_Likelihood", _column(history, "loglik")), ("AICC", _column(history, "aicc")))


def _arma(result: Adjustment, history: History) -> str | None:
    if result.prepared.fit is None or not _follows(result, "arma"):
        return None
    terms = ((side, period, lag) for side, period, factor in operators(result.prepared.fit) for lag in factor.lags)
    columns = [(f"{period} {side}[{lag}]", _column(history, f"{side.lower()}{lag}")) for side, period, lag in terms]
    return _of_models(history, *columns)


def _trading_days(result: Adjustment, history: History) -> str | None:
    if (fit := result.prepared.fit) is None or not _follows(result, "td"):
        return None
    columns: list[Column] = []
    for group, places in group_columns(fit).items():
        if fit.regressors[places[0]].effect is Effect.TRADING_DAY:
            estimates = {fit.regressors[place].name: _column(history, fit.regressors[place].name) for place in places}
            if derived := derived_coefficient(fit, group, places):
                estimates[derived.name] = (-1.0 if len(places) > 1 else -2.5) * np.sum(list(estimates.values()), axis=0)
            columns += [(f"{group}.{name}", values) for name, values in estimates.items()]
    return _of_models(history, *columns, heading="Span End")


def _forecasts(_: Adjustment, history: History, *, summed: bool) -> str | None:
    """Return the forecasts and their errors, or the sums of the squared errors so far, by the date that is forecast."""
    if not (leads := sorted(history.squared_forecast_errors)):
        return None
    origins = list(history.models)
    dates = Span(origins[0] + leads[0], origins[-1])

    def by_target(name: str, lead: int) -> Floats:
        made: dict[Period, float] = dict(zip(origins, _column(history, f"{name}_{lead}").tolist(), strict=True))
        return np.nan_to_num([made.get(date - lead, 0.0) for date in dates])

    columns: list[Column] = []
    for lead in leads:
        errors = by_target("error", lead)
        if summed:
            columns.append((f"SumSqFcstError({lead:02d})", (errors**2).cumsum()))
        else:
            columns += [(f"Forecast({lead:02d})", by_target("forecast", lead)), (f"FcstError({lead:02d})", errors)]
    return by_date(dates, *columns)


def _follows(result: Adjustment, estimate: str) -> bool:
    return result.spec.history is not None and estimate in result.spec.history.estimates


def _of_history(write: Callable[[Adjustment, History], str | None], result: Adjustment) -> str | None:
    return None if result.history is None else write(result, result.history)


_OF_HISTORY: dict[str, Callable[[Adjustment, History], str | None]] = {
    **{
        table: partial(write, *quantity)
        for tables, quantity in _QUANTITIES.items()
        for table, write in zip(tables, (_revisions, _estimates), strict=True)
    },
    "sfr": partial(_seasonal, revised=True),
    "sfe": partial(_seasonal, revised=False),
    "ssh": _projections,
    "smh": _decomposed_models,
    "rot": _outliers,
    "lkh": _likelihoods,
    "amh": _arma,
    "tdh": _trading_days,
    "fce": partial(_forecasts, summed=True),
    "fch": partial(_forecasts, summed=False),
}
WRITERS: dict[str, Writer] = {table: partial(_of_history, write) for table, write in _OF_HISTORY.items()}
