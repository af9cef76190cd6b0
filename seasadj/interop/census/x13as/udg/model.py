"""This module gives the keys of the fitted model and of the tests of its residuals."""

from collections import Counter

from seasadj.adjustment import Adjustment
from seasadj.adjustment.diagnosis import ResidualTests
from seasadj.interop.census.tables.model import root_rows
from seasadj.interop.census.tables.model_files import RegressionRow, arma_terms, regression_rows, variance_error
from seasadj.interop.census.x13as.udg.values import Entries, dates, estimate, exact, listed, rounded, yes_no
from seasadj.numerics.distributions import chi2_sf, f_sf
from seasadj.regarima.fit import CRITERIA, Fit
from seasadj.regarima.inference import derived_coefficient, group_columns, wald_test
from seasadj.regarima.regressor import OUTLIERS, Effect
from seasadj.regarima.selection.adequacy import forecast_error
from seasadj.regarima.variables.interventions import AUTOMATIC_GROUP
from seasadj.spec.blocks.check import CheckSpec

# By the first two letters of a regressor's name.
_OUTLIER_KINDS = {"AO": "ao", "LS": "ls", "TC": "tc", "SO": "so", "Rp": "rp", "QI": "rp", "QD": "rp", "TL": "tls"}


def entries(result: Adjustment) -> Entries:
    if (fit := result.prepared.fit) is None:
        return
    options, span = result.spec.estimate, fit.sample.model_span
    yield "modelspan", dates(span)
    yield "nobsmodelspan", len(span)
    yield "arimamdl", str(fit.order)
    yield "maxiter", options.maxiter
    yield "tol", exact(options.tol)
    yield "converged", yes_no(fit.converged)
    yield "niter", fit.iterations
    if not (options.outofsample or (result.spec.pickmdl and result.spec.pickmdl.outofsample)):
        error = rounded(4, forecast_error(fit))
        yield "aape.mode", "withinsample" if error else "none"
        yield "aape.0", error
    yield from _regression(fit, regression_rows(result, fit))
    yield from _arima(fit)
    yield from _outlier_counts(fit)
    yield "nefobs", fit.observations
    yield "loglikelihood", rounded(4, fit.loglik)
    for criterion in CRITERIA:
        yield criterion, rounded(4, getattr(fit, criterion))
    if result.diagnosis.check is not None:
        yield from _residuals(result.diagnosis.check, fit, result.spec.check)


def _group(row: RegressionRow) -> str:
    if row.group == AUTOMATIC_GROUP:
        return "AutoOutlier"
    return "Outlier" if row.regressor.effect in OUTLIERS and not row.regressor.user else row.group


def _regression(fit: Fit, rows: list[RegressionRow]) -> Entries:
    yield "nreg", len(rows)
    for listed_row in rows:
        _, name, value, error, regressor = listed_row
        yield f"{_group(listed_row)}${name}", estimate(value, error, fixed=regressor.fixed is not None)
    groups = group_columns(fit)
    derived = [row for group in groups.items() if (row := derived_coefficient(fit, *group))]
    yield "nregderived", len(derived) or None
    for row in derived:
        yield f"{row.group}${row.name}", estimate(row.estimate, row.std_error)
    freedom = fit.observations - fit.estimated_columns
    for group, columns in groups.items():
        if not (free := [i for i in columns if fit.regressors[i].fixed is None]):
            continue
        count, chi2, p_value = wald_test(fit, free)
        if count > 1:
            yield f"chi${group}", f"{count} {exact(chi2, p_value)}"
        if fit.regressors[free[0]].effect in (Effect.TRADING_DAY, Effect.SEASONAL) and freedom > 0:
            f = chi2 / count * freedom / fit.observations
            yield f"ftest${group}", f"{count} {freedom} {exact(f, f_sf(f, count, freedom))}"
    yield "nfinalreg", 1
    yield "finalreg01", " + ".join(dict.fromkeys(row.group for row in rows)) or "none"


def _arima(fit: Fit) -> Entries:
    seasonal_period = fit.sample.span.seasonal_period
    differences: Counter[int] = Counter()
    for factor, period in zip(fit.order.factors, fit.order.periods(seasonal_period), strict=True):
        differences[period] += factor.differences
    yield "nonseasonaldiff", differences[1]
    yield "seasonaldiff", differences[seasonal_period] if seasonal_period > 1 else 0
    yield "nmodel", len(fit.arma)
    for term, value, error, free in zip(arma_terms(fit), fit.arma, fit.arma_std_errors, fit.free, strict=True):
        yield "$".join(term), estimate(value, error, fixed=not free)
    yield "variance$mle", exact(fit.variance)
    yield "variance$se", exact(variance_error(fit))
    for side, name, count, *figures in root_rows(fit):
        yield f"roots.{side}.{name}.{count}".lower(), exact(*figures)


def _outlier_counts(fit: Fit) -> Entries:
    outliers = [regressor for regressor in fit.regressors if regressor.effect in OUTLIERS]
    counts = Counter(str(r.effect) if r.user else _OUTLIER_KINDS[r.name[:2]] for r in outliers)
    for kind in dict.fromkeys(_OUTLIER_KINDS.values()):
        yield f"outlier.{kind}", counts[kind]
    if any(regressor.user for regressor in fit.regressors):
        yield "outlier.user", sum(outlier.user for outlier in outliers)
    yield "outlier.total", len(outliers)


def _residuals(tests: ResidualTests, fit: Fit, options: CheckSpec) -> Entries:
    yield "qlimit", rounded(4, options.qlimit)
    for name, statistics in (("lb", tests.ljung_box), ("bp", tests.box_pierce)):
        tested = [(lag, q, lag - fit.arma_parameters) for lag, q in enumerate(statistics, 1)]
        failed = {lag: (q, df, p) for lag, q, df in tested if df > 0 and (p := chi2_sf(q, df)) < options.qlimit}
        yield f"n{name}q", len(failed)
        yield from ((f"{name}q${lag:02d}", f"{q:.3f} {df} {p:.3f}") for lag, (q, df, p) in failed.items())
        yield f"{name}lags", listed(failed, "0")
    yield "acflimit", rounded(4, options.acflimit)
    partial_errors = [fit.observations**-0.5] * len(tests.pacf)
    for name, values, errors in (("acf", tests.acf, tests.acf_std_errors), ("pacf", tests.pacf, partial_errors)):
        lags = tests.significant_lags[name]
        yield f"nsig{name}", len(lags)
        for lag in lags:
            value, error = values[lag - 1], errors[lag - 1]
            yield f"sig{name}${lag:02d}", rounded(4, value, error, value / error)
        yield f"sig{name}lags", listed(lags, "0")
    marks = {"skewness": " +" if tests.skewness > 0 else " -", "geary": " *", "kurtosis": " *"}
    for key, (name, mark) in zip(("skewness", "a", "kurtosis"), marks.items(), strict=True):
        yield key, f"{getattr(tests, name):.4f}{mark if name in tests.not_normal else ''}"
    yield "durbinwatson", exact(tests.durbin_watson)
