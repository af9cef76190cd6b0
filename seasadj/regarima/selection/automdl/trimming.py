"""This module makes `automdl`'s final checks: for terms that are not significant, and for wrong differences."""

from collections.abc import Container

from seasadj.numerics.distributions import f_sf
from seasadj.regarima.fit import Fit
from seasadj.regarima.inference import derived_coefficient, group_columns, wald_test
from seasadj.regarima.model import Arima
from seasadj.regarima.outliers import Detection
from seasadj.regarima.regressor import Effect
from seasadj.regarima.selection.aictest import DAY_KINDS, EASTER_KINDS
from seasadj.regarima.selection.candidates import CandidateModel, Fitter, Terms
from seasadj.regarima.selection.orders import Orders, unit_roots
from seasadj.regarima.variables.trading_days import LENGTH_KINDS
from seasadj.spec.blocks.automdl import AutomdlSpec
from seasadj.spec.values import Variable

SIGNIFICANT = 1.96  # the t value that a calendar regressor needs, and the constant of the default model
_LATER_MEAN_LIMIT = 1.6  # the t value that the constant needs after a change of differences (Census's `chkmu`)
_OVERDIFFERENCED = 0.001  # the distance from 1 of the sum of a factor's MA coefficients
_SEASONAL_TEST_LEVEL = 0.05
_NEAR_UNIT_CIRCLE = 0.95  # with an inverse root of this modulus, no coefficient is dropped (Census's `chkurt`)
_SHORT, _SMALL_IF_SHORT, _SMALL = 150, 0.15, 0.1  # a model span's length, and the sizes of a weak coefficient


def with_tested_constant(fitter: Fitter, terms: Terms, start: Arima, limit: float) -> tuple[Terms, Arima]:
    """Return the terms with a constant if its t value reaches `limit`, and where the next fit is to start."""
    model = fitter.fit(terms.with_constant(), start)
    kept = model.fit.converged and not abs(_constant_t(model.fit)) < limit
    return terms.with_constant(kept), model.fit.restart


def _constant_t(fit: Fit) -> float:
    return next(t for r, t in zip(fit.regressors, fit.t_values, strict=True) if r.variable == "const")


def without_weak_regressors(model: CandidateModel, tested: Container[str], mean_limit: float) -> Terms:
    """Return the model's terms without those that are not significant, as Census's `pass0` does.

    A calendar effect that is `tested` needs one significant coefficient, and the constant a t value of `mean_limit`.
    """
    terms, fit = model
    if "td" in tested and terms.has(*DAY_KINDS):
        groups = {g: c for g, c in group_columns(fit).items() if fit.regressors[c[0]].effect is Effect.TRADING_DAY}
        t_values = [fit.t_values[column] for columns in groups.values() for column in columns]
        if all(abs(t) < SIGNIFICANT for t in t_values):
            sundays = (derived_coefficient(fit, *group) for group in groups.items())
            if all(abs(sunday.t) < SIGNIFICANT for sunday in sundays if sunday):
                terms = terms.without(*DAY_KINDS, *LENGTH_KINDS)
    if "easter" in tested and terms.has(*EASTER_KINDS):
        pairs = zip(fit.regressors, fit.t_values, strict=True)
        if all(abs(t) < SIGNIFICANT for regressor, t in pairs if regressor.group.endswith("Easter")):
            terms = terms.without(*EASTER_KINDS)
    return terms.without("const") if terms.has("const") and abs(_constant_t(fit)) < mean_limit else terms


def with_unit_roots_differenced(
    fitter: Fitter, model: CandidateModel, options: AutomdlSpec, detection: Detection | None
) -> CandidateModel | None:
    """Refit with a difference in place of each AR root within `urfinal`, as Census's `automd` does; or return None."""
    orders = old = Orders.of(model.fit.order)
    for factor in model.fit.ar_factors:
        if unit_roots(factor, options.urfinal)[0]:
            if factor.period == 1 and orders.d <= 2:
                orders = orders._replace(p=orders.p - 1, d=orders.d + 1)
            elif factor.period > 1 and orders.seasonal_d <= 1 and not fitter.has_fixed_seasonal(model.terms):
                orders = orders._replace(seasonal_p=orders.seasonal_p - 1, seasonal_d=orders.seasonal_d + 1)
    if orders == old:
        return None
    terms, start = model.terms, orders.arima
    if terms.has("const"):
        terms, start = with_tested_constant(fitter, terms, start, _LATER_MEAN_LIMIT)
    return fitter.with_outliers(fitter.fit(terms._replace(outliers=()), start), detection)


def without_overdifferencing(
    fitter: Fitter, model: CandidateModel, options: AutomdlSpec, detection: Detection | None
) -> CandidateModel | None:
    """Refit without each difference that an MA root cancels, as Census's `tstodf` does; or return None.

    A regular difference gives way to a constant and a seasonal one to fixed seasonal effects, if these are significant.
    """
    orders = old = Orders.of(model.fit.order)
    terms = model.terms._replace(outliers=())
    for factor in model.fit.ma_factors:
        if abs(sum(factor.coefficients) - 1) < _OVERDIFFERENCED:
            if factor.period == 1 and orders.d:
                orders, terms = orders._replace(d=orders.d - 1, q=orders.q - 1), terms.with_constant()
            elif factor.period > 1 and orders.seasonal_d and options.seasonaloverdiff:
                orders = orders._replace(seasonal_d=orders.seasonal_d - 1, seasonal_q=orders.seasonal_q - 1)
                terms = terms.adding([Variable("seasonal")])
    if orders == old:
        return None
    model = fitter.with_outliers(fitter.fit(terms, orders.arima), detection)
    terms, start = model.terms, model.fit.restart
    if options.checkmu:
        model = fitter.fit(terms.with_constant(), start)
        terms, start = with_tested_constant(fitter, terms, start, _LATER_MEAN_LIMIT)
    if options.seasonaloverdiff and terms.has("seasonal") and _seasonal_p_value(model.fit) > _SEASONAL_TEST_LEVEL:
        terms = terms.without("seasonal")
    return model if terms == model.terms else fitter.fit(terms, start)


def _seasonal_p_value(fit: Fit) -> float:
    """Return the p value of the F test that the fixed seasonal effects are all zero."""
    test = wald_test(fit, group_columns(fit)["Seasonal"])
    freedom = fit.observations - fit.estimated_columns
    return f_sf(test.chi2 / test.df * freedom / fit.observations, test.df, freedom)


def weak_coefficients(fit: Fit, limit: float) -> tuple[Orders, int] | None:
    """Return the orders without the weakest last coefficient of a factor, and how many are weak; or None if none is.

    As in Census's `tstmd2`, a coefficient is weak if it is small and its t value is under `limit`.
    """
    sides = (("p", fit.ar_factors), ("q", fit.ma_factors))
    if len(fit.arma) < 2 or any(f.largest_inverse_root() >= _NEAR_UNIT_CIRCLE for _, factors in sides for f in factors):
        return None
    small = _SMALL_IF_SHORT if len(fit.sample.model_span) <= _SHORT else _SMALL
    errors, last = fit.arma_std_errors, -1
    weak: dict[str, float] = {}
    for letter, factors in sides:
        for factor in factors:
            last += len(factor.lags)
            t = abs(fit.arma[last]) / errors[last]
            if t < limit and abs(fit.arma[last]) < small:
                weak[letter if factor.period == 1 else f"seasonal_{letter}"] = t
    if not weak:
        return None
    name, orders = min(weak, key=weak.__getitem__), Orders.of(fit.order)
    # As in Census, only those after the weakest are counted with it.
    return orders._replace(**{name: getattr(orders, name) - 1}), len(weak) - list(weak).index(name)
