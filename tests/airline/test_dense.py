"""The likelihood, the forecasts, the outlier search and the decomposition, against dense matrices."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from airline.dense import Dense, decompose, simulate
from seasadj.engines.airline.canonical import canonical, extract
from seasadj.regarima.fractional.estimation import Estimate, estimate
from seasadj.regarima.fractional.forecast import forecast_means, forecast_std_errors
from seasadj.regarima.fractional.likelihood import FractionalFit
from seasadj.regarima.fractional.model import FractionalAirline
from seasadj.regarima.fractional.outliers import OutlierKind, detect_outliers
from seasadj.regarima.fractional.sample import FractionalSample
from seasadj.spec.values import Coefficient

FORMS = [
    *(((period,), differences) for period in (4.0, 5.4) for differences in (1, 2, 3)),
    *(((3.0, 7.25), differences) for differences in (1, 2, 3)),
    ((3.0, 5.0), 1),
    ((2.0, 4.0), 3),
    ((2.5, 6.3), 3),
    ((2.0, 3.5, 8.4), 2),
]
LENGTH, LEADS = 60, 12


def fit_of(periods, differences, theta, values, columns=None):
    sample = FractionalSample(FractionalAirline(periods, differences), values)
    return FractionalFit(sample, np.array(theta), np.empty((len(values), 0)) if columns is None else columns)


@pytest.mark.parametrize(("periods", "differences"), FORMS)
@settings(max_examples=4)
@given(seed=st.integers(0, 10_000), gaps=st.sets(st.integers(0, LENGTH - 1), max_size=6))
def test_the_fit_and_its_forecasts_are_exact(periods, differences, seed, gaps):
    rng = np.random.default_rng(seed)
    theta, columns = rng.uniform(-0.5, 0.85, len(periods) + 1), rng.standard_normal((LENGTH + LEADS, 2))
    values = simulate(periods, differences, theta, LENGTH, rng) + columns[:LENGTH] @ [3, -1]
    values[list(gaps)] = np.nan
    fit = fit_of(periods, differences, theta, values, columns[:LENGTH])
    dense = Dense(periods, differences, theta, values, columns[:LENGTH])
    assert fit.loglik == pytest.approx(dense.loglik, abs=1e-5)
    assert fit.coefficients == pytest.approx(dense.coefficients, abs=1e-6)
    assert fit.std_errors == pytest.approx(dense.std_errors, rel=1e-5)
    assert fit.filled[sorted(gaps)] == pytest.approx(dense.gaps, abs=1e-5)
    ahead = Dense(periods, differences, theta, np.r_[values, np.full(LEADS, np.nan)], columns)
    assert forecast_means(fit, columns[LENGTH:]) == pytest.approx(ahead.gaps[-LEADS:], abs=1e-4)
    assert forecast_std_errors(fit, columns[LENGTH:]) == pytest.approx(ahead.gap_errors[-LEADS:], rel=1e-5)


@pytest.mark.parametrize("period", [4.0, 7.0, 5.4, 6.25])
@settings(max_examples=4)
@given(regular=st.floats(-0.5, 0.9), seasonal=st.floats(0.1, 0.9))
def test_the_components_are_the_conditional_means(period, regular, seasonal):
    theta = np.array([regular, seasonal])
    values = 50 + simulate((period,), 2, theta, LENGTH, np.random.default_rng(1))
    spectra = canonical(period, theta)
    found = extract(fit_of((period,), 2, theta, values), spectra, LEADS)
    trend, expected, noise = decompose(period, theta, values, LEADS)
    assert spectra.irregular == pytest.approx(noise, abs=1e-6)
    assert found.seasonal == pytest.approx(expected, abs=1e-4)
    assert found.trend == pytest.approx(trend, abs=1e-4)


def test_the_search_takes_the_outliers_that_refitting_every_candidate_would():
    periods, theta, rng = (3.0, 7.25), np.array([0.5, 0.6, 0.7]), np.random.default_rng(3)
    time, values = np.arange(LENGTH), simulate(periods, 3, theta, LENGTH, rng)
    values += 9 * (time == 20) + 8 * (time >= 33) + 12 * (time >= 48) * 0.5 ** np.abs(time - 48.0)
    values[[5, 21]] = np.nan
    kinds = [OutlierKind(name, rate, 3.5, ~np.isnan(values)) for name, rate in (("ao", 0), ("ls", 1), ("tc", 0.5))]

    def refit(columns, _=None):
        return Estimate(fit_of(periods, 3, theta, values, columns))

    def t_value(*outliers):
        columns = np.column_stack([kind.column(row) for kind, row in outliers])
        fit = refit(columns).fit
        return abs(fit.coefficients[-1] / fit.std_errors[-1])

    taken = []
    for count in (1, 2, 3):
        rows = [row for row in range(1, LENGTH - 1) if kinds[0].allowed[row] and row not in [r for _, r in taken]]
        taken.append(max(((kind, row) for kind in kinds for row in rows), key=lambda new: t_value(*taken, new)))
        found = detect_outliers(refit(np.empty((LENGTH, 0))), kinds, refit, count)[1]
        assert {(kind.name, row) for kind, row in found} == {(kind.name, row) for kind, row in taken}
    assert {(kind.name, row) for kind, row in taken} == {("ao", 20), ("ls", 33), ("tc", 48)}


def test_the_estimate_is_the_maximum_and_near_the_truth():
    periods, truth = (5.0, 20.3), [0.4, 0.7, 0.6]
    values = simulate(periods, 3, truth, 3000, np.random.default_rng(2))
    sample, none = FractionalSample(FractionalAirline(periods, 3), values), np.empty((3000, 0))
    fit, converged = estimate(sample, none)
    assert converged and fit.theta == pytest.approx(truth, abs=0.05)
    for step in 0.002 * np.vstack([np.eye(3), -np.eye(3)]):
        assert FractionalFit(sample, fit.theta + step, none).loglik < fit.loglik
    held = estimate(sample, none, [None, Coefficient(0.5, True), Coefficient(0.1)]).fit.theta
    assert held[1] == 0.5 and held[[0, 2]] == pytest.approx([0.4, 0.6], abs=0.1)


def test_a_day_that_never_has_a_value_gets_no_effect_of_its_own():
    rng, time = np.random.default_rng(4), np.arange(700)
    pattern = np.array([3.0, 1, 0, -1, -1, -2, 0])
    values = np.where(time % 7 == 6, np.nan, 100 + pattern[time % 7] + 0.1 * rng.standard_normal(700))
    fit = fit_of((7.0,), 2, [0.95, 0.95], values)
    assert fit.sample.count == 600 - 7
    assert extract(fit, canonical(7.0, fit.theta), 0).seasonal == pytest.approx(pattern[time % 7], abs=0.1)


def test_a_century_of_days_keeps_its_digits_with_every_theta_at_its_bound():
    """The model reads the same in both directions of time, and the recursions do not."""
    time, rng = np.arange(36_525), np.random.default_rng(5)
    values = 1e4 + time / 100 + 30 * np.sin(2 * np.pi * time / 365.25) + rng.standard_normal(len(time))
    forward, backward = (fit_of((7.0, 365.25), 3, [0.99] * 3, x).loglik for x in (values, values[::-1]))
    assert forward == pytest.approx(backward, abs=1e-5)
    spectra = canonical(365.25, np.array([0.99, 0.99]))
    forward, backward = (extract(fit_of((365.25,), 2, [0.99] * 2, x), spectra, 0) for x in (values, values[::-1]))
    assert forward.seasonal == pytest.approx(backward.seasonal[::-1], abs=1e-4)
