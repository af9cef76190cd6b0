"""X-11's kernels against plain numpy formulas, with seasonal periods shorter and longer than twelve."""

import numpy as np
import pytest
from scipy import stats

from seasadj.engines.x11 import quality_kernel
from seasadj.engines.x11.extremes_kernel import extreme_weights, replace_extremes
from seasadj.engines.x11.filters_kernel import centred_average, moving_seasonality_ratio, seasonal_factors
from seasadj.engines.x11.table_kernel import PassTable
from seasadj.engines.x11.weights import seasonal_average

YEARS = 9
pytestmark = pytest.mark.parametrize("cycle", [7, 12, 24, 52])


@pytest.fixture
def si(cycle):
    """Ratios with a row for each year, and some extreme values."""
    rng = np.random.default_rng(cycle)
    return 1 + rng.normal(0, 0.1, cycle) + 0.01 * rng.standard_t(3, (YEARS, cycle))


def table(by_year):
    return PassTable(by_year.ravel(), by_year.shape[1], 0)


def yearly_mean(values, cycle):
    weights = np.ones(cycle) if cycle % 2 else np.convolve(np.ones(cycle), [0.5, 0.5])
    return np.convolve(values, weights / cycle, "valid")


def graded(deviations, sigma):
    return np.clip(2.5 - np.abs(deviations) / sigma, 0, 1)


def test_arithmetic_is_numpys_and_keeps_the_margins(si, cycle):
    series, values = table(si), si.ravel()
    trend = centred_average(series)
    result = (series - trend * (series - 1)) / trend + 2
    np.testing.assert_array_equal(result.array, (values - trend.array * (values - 1)) / trend.array + 2)
    assert result.margin == cycle // 2
    with pytest.raises(ValueError, match="differ in length"):
        series / table(si[1:])


def test_centred_average(si, cycle):
    expected = np.pad(yearly_mean(si.ravel(), cycle), cycle // 2, constant_values=np.nan)
    np.testing.assert_allclose(centred_average(table(si)).array, expected, rtol=1e-13)


def test_seasonal_factors(si, cycle):
    weights = np.array([np.convolve(row, [1, 2, 3, 2, 1], "same") / 9 for row in np.eye(YEARS)])
    weights[0, :3], weights[1, :4] = np.array([11, 11, 5]) / 27, np.array([7, 10, 7, 3]) / 27
    weights[-2:] = weights[1::-1, ::-1]
    smoothed = (weights @ si).ravel()
    expected = smoothed / np.pad(yearly_mean(smoothed, cycle), cycle // 2, mode="edge")
    factors = seasonal_factors(table(si), (seasonal_average("s3x3"),) * cycle, True)
    np.testing.assert_allclose(factors.array, expected, rtol=1e-13)


def test_moving_seasonality_ratio(si):
    extended = np.vstack([*[si[:3].mean(0)] * 3, si, *[si[-3:].mean(0)] * 3])
    seasonal = np.array([extended[year : year + 7].mean(0) for year in range(YEARS)])
    irregular_change, seasonal_change = (np.abs(np.diff(x, axis=0)).sum() for x in (si - seasonal, seasonal))
    correction = 12.247449 / (73.239334 + 2 * 12.247449) / (1.732051 / (8.485281 + 2 * 1.732051))
    expected = correction * irregular_change / seasonal_change
    assert moving_seasonality_ratio(table(si), si.size, False, False) == pytest.approx(expected, rel=1e-12)


def test_weights_by_group_of_months(si, cycle):
    deviations, groups = si - si.mean(0), np.arange(cycle) // 2
    expected = np.empty_like(si)
    for group in set(groups):
        values = deviations[:, groups == group]
        ordinary = np.abs(values) <= 2.5 * np.sqrt(np.mean(values**2))
        expected[:, groups == group] = graded(values, np.sqrt(np.mean(values[ordinary] ** 2)))
    weights = extreme_weights(table(deviations), 0.0, (1.5, 2.5), (0, si.size), tuple(groups.tolist()))
    np.testing.assert_allclose(weights.array, expected.ravel(), atol=1e-12)
    assert expected.min() == 0


def test_weights_over_five_years(si):
    deviations = (si - si.mean(0))[:5]
    ordinary = np.abs(deviations) <= 2.5 * np.sqrt(np.mean(deviations**2))
    weights = extreme_weights(table(deviations), 0.0, (1.5, 2.5), (0, deviations.size), None)
    expected = graded(deviations, np.sqrt(np.mean(deviations[ordinary] ** 2)))
    np.testing.assert_allclose(weights.array, expected.ravel(), atol=1e-12)


def test_extreme_ratios_are_replaced_by_their_neighbours(si):
    weights, expected = np.ones_like(si), si.copy()
    weights[4, -1], weights[0, 1] = 0.25, 0.0
    expected[4, -1] = (0.25 * si[4, -1] + si[[2, 3, 5, 6], -1].sum()) / 4.25
    expected[0, 1] = si[1:5, 1].mean()
    np.testing.assert_allclose(replace_extremes(table(si), table(weights), si.size).array, expected.ravel(), rtol=1e-13)


def test_the_tests_of_seasonality(si, cycle):
    values, sizes = si.ravel(), np.abs(si - 1)
    assert quality_kernel.stable_seasonality(values, cycle) == pytest.approx(stats.f_oneway(*si.T).statistic)
    assert quality_kernel.kruskal_wallis(values.argsort(), cycle) == pytest.approx(stats.kruskal(*si.T).statistic)
    residuals = sizes - sizes.mean(0) - sizes.mean(1, keepdims=True) + sizes.mean()
    expected = cycle * sizes.mean(1).var(ddof=1) / ((residuals**2).sum() / ((YEARS - 1) * (cycle - 1)))
    assert quality_kernel.moving_seasonality(values, cycle, 1.0) == pytest.approx(expected)


def test_m8_to_m11(si, cycle):
    standard = 10 * (si - 1) / np.sqrt(np.mean((si - 1) ** 2))
    expected = [
        measure
        for years in (standard, standard[-6:-2])
        for measure in (np.abs(np.diff(years, axis=0)).mean(), np.abs(years[-1] - years[0]).mean() / (len(years) - 1))
    ]
    assert quality_kernel.seasonal_movement(si.ravel(), cycle, 1.0) == pytest.approx(expected)
