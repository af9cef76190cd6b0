"""This module writes the tables of the `regression`, `estimate` and `outlier` blocks."""

import cmath
import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from seasadj.adjustment import Adjustment
from seasadj.interop.census.tables.layout import Writer, by_date, number, tabulated
from seasadj.regarima.fit import Fit
from seasadj.regarima.outliers import KINDS, candidate_t_values, detection_of
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.regarima.roots import Factor
from seasadj.timeseries import Floats, Span

# The columns of the regression effects, in Census's order. The lengths of periods go by the name of their regressor.
_HEADINGS = {
    Effect.SEASONAL: "Seasonal",
    Effect.USER_SEASONAL: "Seasonal",
    Effect.TRADING_DAY: "Trading Day",
    **{name: name for name in ("Length-of-Month", "Length-of-Quarter", "Leap Year")},
    Effect.HOLIDAY: "Holiday",
    Effect.AO: "AO",
    Effect.LS: "LS and Ramp",
    Effect.TC: "TC",
    Effect.USER: "User-defined",
    Effect.MISSING: "Missing Value",
    Effect.SO: "SO",
    Effect.CONSTANT: "Constant",
    Effect.TRANSITORY: "Transitory",
}


def census_order(result: Adjustment, fit: Fit) -> list[int]:
    """Return the places of the regressors in Census's order: listed, added by a test, detected, and fixed."""
    tests = result.spec.regression.aictest
    mean_is_listed = any(variable.kind == "const" for variable in result.spec.regression.variables)

    def rank(place: int) -> tuple[bool, ...]:
        regressor = fit.regressors[place]
        days = regressor.effect is Effect.TRADING_DAY and _heading(regressor) == "Trading Day"
        # The leap year that comes with a tested td stays before it.
        others = (name for name in tests if not name.startswith("td"))
        tested = any(name.startswith("td") for name in tests) if days else regressor.variable.startswith(tuple(others))
        added_mean = regressor.variable == "const" and not mean_is_listed
        return regressor.fixed is not None, regressor.automatic, tested and not regressor.user, added_mean

    return sorted(range(len(fit.regressors)), key=rank)


def _regression_matrix(result: Adjustment, fit: Fit) -> str | None:
    span = Span(result.prepared.span.start, result.prepared.extended.end)
    regressors = (fit.regressors[place] for place in census_order(result, fit))
    columns = [(regressor.name, regressor.values[fit.sample.frame.rows(span)]) for regressor in regressors]
    return by_date(span, *columns, heading="Date") if columns else None


def _regression_effects(result: Adjustment, fit: Fit) -> str:
    """Return the effect of each kind of regressor on the transformed scale, their total, and the series less that."""
    series, effects = result.prepared.extended, dict[str, Floats]()
    for regressor, coefficient in zip(fit.regressors, fit.coefficients.tolist(), strict=True):
        effect = coefficient * regressor.values[fit.sample.frame.rows(series.span)]
        effects[_heading(regressor)] = effects.get(_heading(regressor), 0.0) + effect
    total = sum(effects.values(), np.zeros(len(series)))
    # The series has its gaps filled already.
    rest = series.values - total + effects.get(_HEADINGS[Effect.MISSING], 0.0)
    columns = [(heading, effects[heading]) for heading in dict.fromkeys(_HEADINGS.values()) if heading in effects]
    return by_date(series.span, *columns, ("Total Reg", total), ("Reg Resids", rest), heading="Date")


def _heading(regressor: Regressor) -> str:
    if regressor.effect is Effect.TRADING_DAY and not regressor.user:
        return next((name for name in _HEADINGS.values() if regressor.name.startswith(name)), "Trading Day")
    return _HEADINGS[regressor.effect]


def _regression_covariance(result: Adjustment, fit: Fit) -> str | None:
    free = [place for place in census_order(result, fit) if fit.regressors[place].fixed is None]
    if not free:
        return None
    # Unlike the standard errors, this table rests on the unbiased estimate of the variance.
    covariance = fit.covariance_of(free) * fit.observations / (fit.observations - len(free))
    rows = ([fit.regressors[place].name, *row] for place, row in zip(free, covariance, strict=True))
    return tabulated(["variable", *(f"var{k}" for k in range(1, len(free) + 1))], rows)


def operators(fit: Fit) -> Iterator[tuple[str, str, Factor]]:
    """Yield each ARMA factor, after Census's names for its side and its period: AR or MA, Seasonal or Nonseasonal."""
    names = {fit.sample.span.seasonal_period: "Seasonal", 1: "Nonseasonal"}
    for side, factors in (("AR", fit.ar_factors), ("MA", fit.ma_factors)):
        for factor in factors:
            yield side, names.get(factor.period, f"Period {factor.period}"), factor


def _arma_covariance(_: Adjustment, fit: Fit) -> str | None:
    if not fit.arma_parameters:
        return None
    terms = [(f"{period} {side}", lag) for side, period, factor in operators(fit) for lag in factor.lags]
    estimated = (term for term, free in zip(terms, fit.free, strict=True) if free)
    rows = ([*term, *row] for term, row in zip(estimated, fit.arma_covariance, strict=True))
    return tabulated(["parameter", *(f"parm{k}" for k in range(1, fit.arma_parameters + 1))], rows)


def root_rows(fit: Fit) -> list[tuple[str, str, str, float, float, float, float]]:
    """Return each ARMA root's side, period and number, its real and imaginary parts, its modulus and its frequency."""
    rows = []
    for side, period, factor in operators(fit):
        roots = [complex(1 / inverse) + 0j for inverse in factor.inverse_roots() if inverse]
        for count, root in enumerate(sorted(roots, key=lambda z: (round(abs(z), 9), -z.imag)), 1):
            frequency = cmath.phase(root) / (2 * math.pi)
            rows.append((side, period, f"{count:02d}", root.real, root.imag, abs(root), frequency))
    return rows


def _roots(_: Adjustment, fit: Fit) -> str | None:
    rows = root_rows(fit)
    headings = ("Operator", "Factor", "Root", "Real", "Imaginary", "Modulus", "Frequency")
    return tabulated(headings, rows) if rows else None


def _likelihood(_: Adjustment, fit: Fit) -> str:
    observations = len(fit.sample.model_span)
    counts = {"nobs": observations, "nefobs": fit.observations, "d": observations - fit.observations}
    figures = {
        "lndetcov": -2 * fit.loglik - fit.observations * (math.log(2 * math.pi * fit.variance) + 1),
        "var": fit.variance,
        **({} if fit.sample.transform.function == "none" else {"trnadj": fit.jacobian}),
        "lnlkhd": fit.loglik,
        "aic": fit.aic,
        "Aicc": fit.aicc,
        "hnquin": fit.hq,
        "bic": fit.bic,
    }
    lines = [f"{name}{count:17d}" for name, count in (counts | {"np": fit.parameters}).items()]
    lines += [f"{name}{number(value).replace('+0.', ' 0.'):>30}" for name, value in figures.items()]
    return "".join(f"{line}\n" for line in ["", *lines])


def _outlier_tests(result: Adjustment, fit: Fit) -> str | None:
    """Return the t value that each outlier would have in the final model, or zero where it is no candidate."""
    if (detection := detection_of(result.prepared.spec, fit.sample)) is None:
        return None
    t_values = candidate_t_values(fit, detection)[:, fit.sample.model_span.rows(detection.span)]
    tested = zip(KINDS, detection.critical, t_values, strict=False)
    return by_date(detection.span, *((f"t({kind.upper()})", t) for kind, limit, t in tested if limit < math.inf))


def _of_fit(write: Callable[[Adjustment, Fit], str | None], result: Adjustment) -> str | None:
    return None if result.prepared.fit is None else write(result, result.prepared.fit)


_OF_FIT: dict[str, Callable[[Adjustment, Fit], str | None]] = {
    "rmx": _regression_matrix,
    "ref": _regression_effects,
    "rcm": _regression_covariance,
    "acm": _arma_covariance,
    "rts": _roots,
    "lks": _likelihood,
    "fts": _outlier_tests,
}
WRITERS: dict[str, Writer] = {table: partial(_of_fit, write) for table, write in _OF_FIT.items()}
