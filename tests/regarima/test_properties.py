"""What holds for any series."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import toeplitz
from scipy.signal import lfilter
from scipy.stats import multivariate_normal

from samples import run
from simulated import airline_series

SERIES = st.builds(airline_series, st.integers(0, 10**6), st.integers(60, 150), st.sampled_from([12, 4]))
COEFFICIENT = st.floats(-0.85, 0.85).map(lambda value: round(value, 3))


def modelled(mode):
    blocks = {"arima": {"model": "(0 1 1)(0 1 1)"}, "regression": {"variables": "td easter[8] ls2002.2"}}
    return blocks | {"transform": {"function": "none" if mode == "add" else "log"}, "x11": {"mode": mode}}


@given(SERIES, st.sampled_from(["mult", "add", "logadd"]), st.booleans())
def test_components_recombine_to_the_original(series, mode, with_model):
    parts = run(series, modelled(mode) | {"outlier": {}} if with_model else {"x11": {"mode": mode}}).primary
    combine = np.add if mode == "add" else np.multiply
    np.testing.assert_allclose(combine(parts.trend, parts.irregular), parts.adjusted, rtol=1e-12)
    np.testing.assert_allclose(combine.reduce([parts.adjusted, parts.seasonal, parts.calendar]), series.values, 1e-12)


@given(SERIES)
def test_pseudo_additive_components_recombine(series):
    parts = run(series, {"x11": {"mode": "pseudoadd"}}).primary
    np.testing.assert_allclose(parts.trend * (parts.seasonal + parts.irregular - 1), series.values, rtol=1e-12)


@given(SERIES, st.sampled_from(["mult", "add"]), st.integers(-6, 9))
def test_rescaling_the_data_rescales_the_result(series, mode, exponent):
    blocks, scale = modelled(mode) | {"outlier": {}}, 10.0**exponent
    plain, scaled = run(series, blocks), run(series.with_values(series.values * scale), blocks)
    assert [r.name for r in scaled.prepared.regressors] == [r.name for r in plain.prepared.regressors]
    np.testing.assert_allclose(scaled.primary.adjusted / scale, plain.primary.adjusted, rtol=2e-5)


@given(st.integers(0, 10**6), COEFFICIENT, COEFFICIENT, COEFFICIENT, COEFFICIENT, COEFFICIENT)
def test_likelihood_is_that_of_the_dense_covariance_matrix(seed, ar, third_ar, seasonal_ar, ma, seasonal_ma):
    series = airline_series(seed, 50, 4)
    arima = {"model": "(1 1 1)(1 0 0)3(1 1 1)4", "ar": [f"{c}f" for c in (ar, third_ar, seasonal_ar)]}
    model = run(series, {"arima": arima | {"ma": [f"{ma}f", f"{seasonal_ma}f"]}}).diagnostics["model"]
    numerator = np.convolve([1, -ma], [1, 0, 0, 0, -seasonal_ma])
    denominator = np.convolve(np.convolve([1, -ar], [1, 0, 0, -third_ar]), [1, 0, 0, 0, -seasonal_ar])
    weights = lfilter(numerator, denominator, np.eye(1, 2000)[0])
    changes = np.diff(series.values[4:] - series.values[:-4])
    covariance = toeplitz([weights[lag:] @ weights[: len(weights) - lag] for lag in range(len(changes))])
    assert model["loglik"] == pytest.approx(multivariate_normal.logpdf(changes, cov=model["variance"] * covariance))
