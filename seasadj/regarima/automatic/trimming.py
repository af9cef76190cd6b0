"""`automdl`'s last checks: terms that are not significant, and too few or too many differences."""

from seasadj.numerics.distributions import f_sf
from seasadj.regarima.automatic.aictest import DAY_KINDS, EASTER_KINDS, RegressorTests
from seasadj.regarima.automatic.bench import Bench, Model, Terms
from seasadj.regarima.automatic.orders import Orders, unit_roots
from seasadj.regarima.fit import Fit
from seasadj.regarima.inference import chi2_test, derived, group_columns
from seasadj.regarima.model import Arima
from seasadj.regarima.outliers import Detection
from seasadj.regarima.regressor import Effect
from seasadj.regarima.variables.trading_days import LENGTH_KINDS
from seasadj.spec.blocks.automdl import AutomdlSpec
from seasadj.spec.values import Variable

_SIGNIFICANT = 1.96
_LATER_MEAN_LIMIT = 1.6
_NEAR_UNIT_CIRCLE = 0.95
_OVERDIFFERENCED = 0.001  # the distance from 1 of the sum of a factor's MA coefficients


def test_constant(bench: Bench, terms: Terms, start: Arima, limit: float) -> tuple[Terms, Arima]:
    """The terms with a constant if its t value reaches `limit`, and where the next fit is to start."""
    model = bench.fit(terms.with_constant(), start)
    kept = model.fit.converged and not abs(_constant_t(model.fit)) < limit
    return terms.with_constant(kept), model.fit.restart


def _constant_t(fit: Fit) -> float:
    return next(t for r, t in zip(fit.regressors, fit.t_values, strict=True) if r.variable == "const")


def without_weak_regressors(model: Model, tests: RegressorTests, mean_limit: float) -> Terms:
    """A tested calendar effect needs one significant coefficient, and the constant a t of `mean_limit`."""
    terms, fit = model
    if "td" in tests.names and terms.has(*DAY_KINDS):
        groups = {g: c for g, c in group_columns(fit).items() if fit.regressors[c[0]].effect is Effect.TRADING_DAY}
        t_values = [fit.t_values[column] for columns in groups.values() for column in columns]
        if all(abs(t) < _SIGNIFICANT for t in t_values):
            sundays = (derived(fit, *group) for group in groups.items())
            if all(abs(sunday["t"]) < _SIGNIFICANT for sunday in sundays if sunday):
                terms = terms.without(*DAY_KINDS, *LENGTH_KINDS)
    if "easter" in tests.names and terms.has(*EASTER_KINDS):
        pairs = zip(fit.regressors, fit.t_values, strict=True)
        if all(abs(t) < _SIGNIFICANT for regressor, t in pairs if regressor.group.endswith("Easter")):
            terms = terms.without(*EASTER_KINDS)
    return terms.without("const") if terms.has("const") and abs(_constant_t(fit)) < mean_limit else terms


def with_unit_roots_differenced(
    bench: Bench, model: Model, options: AutomdlSpec, detection: Detection | None
) -> Model | None:
    orders = old = Orders.of(model.fit.order)
    for factor in model.fit.ar_factors:
        if unit_roots(factor, options.urfinal)[0]:
            if factor.period == 1 and orders.d <= 2:
                orders = orders._replace(p=orders.p - 1, d=orders.d + 1)
            elif factor.period > 1 and orders.seasonal_d <= 1 and not bench.has_fixed_seasonal(model.terms):
                orders = orders._replace(seasonal_p=orders.seasonal_p - 1, seasonal_d=orders.seasonal_d + 1)
    if orders == old:
        return None
    terms, start = model.terms, orders.arima
    if terms.has("const"):
        terms, start = test_constant(bench, terms, start, _LATER_MEAN_LIMIT)
    return bench.detect(bench.fit(terms._replace(outliers=()), start), detection)


def without_overdifferencing(
    bench: Bench, model: Model, options: AutomdlSpec, detection: Detection | None
) -> Model | None:
    """A difference that an MA root cancels gives way to a constant, or to fixed seasonal effects."""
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
    model = bench.detect(bench.fit(terms, orders.arima), detection)
    terms, start = model.terms, model.fit.restart
    if options.checkmu:
        model = bench.fit(terms.with_constant(), start)
        terms, start = test_constant(bench, terms, start, _LATER_MEAN_LIMIT)
    if options.seasonaloverdiff and terms.has("seasonal") and _seasonal_p_value(model.fit) > 0.05:
        terms = terms.without("seasonal")
    return model if terms == model.terms else bench.fit(terms, start)


def _seasonal_p_value(fit: Fit) -> float:
    test = chi2_test(fit, group_columns(fit)["Seasonal"])
    freedom = fit.observations - fit.estimated_columns
    return f_sf(test["chi2"] / test["df"] * freedom / fit.observations, test["df"], freedom)


def weak_coefficients(fit: Fit, limit: float) -> tuple[Orders, int] | None:
    """The orders without the weakest of the factors' last coefficients, and how many were that weak."""
    sides = (("p", fit.ar_factors), ("q", fit.ma_factors))
    if len(fit.arma) < 2 or any(f.reach() >= _NEAR_UNIT_CIRCLE for _, factors in sides for f in factors):
        return None
    small = 0.15 if len(fit.sample.model_span) <= 150 else 0.1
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
