"""DECOMP against the same model written with dense matrices, without any filter."""

import numpy as np
import pytest
from scipy.linalg import block_diag, toeplitz
from statsmodels.tsa.arima_process import arma_acovf
from statsmodels.tsa.stattools import levinson_durbin_pacf

from samples import run, sample
from seasadj.timeseries import Series

CASES = {
    "trigonometric": ("air_passengers", 2, [0.7, -0.3], "trigonometric", [0.01, 0.6, 0.02, 1e-3, 0.01, 1e-4, 0.1, 0.3]),
    "quarterly trigonometric": ("uk_gas", 1, [], "trigonometric", [0.2, 0, 0.05, 0.3]),
    "third order": ("uk_gas", 3, [0.5, -0.3, 0.2, 0.4], "dummy", [1e-3, 0.5, 0.1]),
    "no seasonal": ("air_passengers", 2, [0.8], "none", [0.01, 0.9, 0]),
    "last parcor zero": ("air_passengers", 1, [0.6, 0.0], "dummy", [0.3, 0.9, 0.01]),
    "fixed seasonal": ("uk_gas", 2, [], "dummy", [0.02, 0, 1e-4]),
}
COUNT, GAPS, SHIFT, SPIKE = 60, [0, 17, 18, 40], 30, 45


def blocks_of(frequency, order, parcor, seasonal, variances):
    """(component, recursion, variance)"""
    blocks = [("trend", -np.poly(np.ones(order))[1:], variances[0])]
    if parcor:
        blocks.append(("cycle", levinson_durbin_pacf([1, *parcor])[0], variances[1]))
    if seasonal == "dummy":
        blocks.append(("seasonal", -np.ones(frequency - 1), variances[2]))
    if seasonal == "trigonometric":
        waves = [[2 * np.cos(2 * np.pi * k / frequency), -1] for k in range(1, frequency // 2)]
        blocks += [("seasonal", np.array(w), q) for w, q in zip([*waves, [-1.0]], variances[2:], strict=True)]
    return blocks


def noises(recursion, count):
    """The rows that turn a path into its noises."""
    polynomial = np.r_[1, -recursion, np.zeros(count - len(recursion) - 1)]
    return toeplitz(polynomial, np.eye(count)[0])[len(recursion) :]


def companion(recursion):
    return np.vstack([recursion, np.eye(len(recursion))[:-1]])


def least_squares(y, x, penalties):
    """The paths of all blocks and then the coefficients, with their covariance."""
    seen = ~np.isnan(y)
    design = np.hstack([*[np.eye(len(y))] * len(penalties), x])[seen]
    covariance = np.linalg.inv(design.T @ design + block_diag(*penalties, np.zeros((x.shape[1],) * 2)))
    return covariance @ design.T @ y[seen], covariance


def dense(y, x, blocks):
    """The log likelihood, the variance, each component over the rows of x, and the coefficients."""
    count, length, seen = len(y), len(x), np.flatnonzero(~np.isnan(y))
    backwards = [noises(recursion, count)[:, ::-1] / np.sqrt(q) for _, recursion, q in blocks]
    solution, covariance = least_squares(y, x[:count], [rows.T @ rows for rows in backwards])
    places = [b * count + lag for b, (_, recursion, _) in enumerate(blocks) for lag in range(len(recursion))]
    places += range(len(blocks) * count, len(solution))
    backcast = [np.linalg.matrix_power(companion(recursion), len(recursion))[::-1] for _, recursion, _ in blocks]
    start = block_diag(*backcast, np.eye(x.shape[1])) @ solution[places]

    # Each component is linear in the first state and the noises.
    mean = np.r_[start, np.zeros(len(blocks) * length)]
    spread = block_diag(covariance[np.ix_(places, places)], *(q * np.eye(length) for *_, q in blocks))
    maps, head = {}, 0
    for b, (name, recursion, _) in enumerate(blocks):
        rows = list(np.eye(len(mean))[head : head + len(recursion)][::-1])
        for shock in np.eye(len(mean))[len(start) + b * length :][:length]:
            rows.append(recursion[::-1] @ np.array(rows[-len(recursion) :]) + shock)
        maps[name] = maps.get(name, 0) + np.array(rows[len(recursion) :])
        head += len(recursion)
    betas = np.eye(len(mean))[head : len(start)]
    design = (sum(maps.values()) + x @ betas)[seen]
    variance, errors = design @ spread @ design.T + np.eye(len(seen)), y[seen] - design @ mean
    weights = np.linalg.solve(variance, errors)
    sigma2 = errors @ weights / len(seen)
    loglik = -(len(seen) * (np.log(2 * np.pi * sigma2) + 1) + np.linalg.slogdet(variance)[1]) / 2
    best = mean + spread @ design.T @ weights
    return loglik, sigma2, {name: rows @ best for name, rows in maps.items()}, betas @ best


def posed(case, likelihood="twopass"):
    name, order, parcor, seasonal, variances = CASES[case]
    whole = sample(name)
    values = whole.values[:COUNT].copy()
    values[GAPS] = np.nan
    series = Series(whole.start, values)
    options = {"trendorder": order, "arorder": len(parcor), "seasonal": seasonal, "variances": variances}
    options["likelihood"] = likelihood
    blocks = {
        "transform": {"function": "log"},
        "regression": {"variables": [f"ls{(series.start + SHIFT).census}", f"ao{(series.start + SPIKE).census}"]},
        "decomp": options | ({"parcor": parcor} if parcor else {}),
    }
    time = np.arange(COUNT + series.frequency)
    x = np.column_stack([-1.0 * (time < SHIFT), time == SPIKE])
    return run(series, blocks).primary, np.log(values), x, blocks_of(series.frequency, *CASES[case][1:])


@pytest.mark.parametrize("case", CASES)
def test_likelihood_and_components(case):
    found, y, x, blocks = posed(case)
    loglik, sigma2, parts, betas = dense(y, x, blocks)
    assert found.diagnostics["loglik"] == pytest.approx(loglik, abs=1e-5)
    assert found.diagnostics["sigma2"] == pytest.approx(sigma2, rel=1e-6)
    assert [r["estimate"] for r in found.diagnostics["regressors"]] == pytest.approx(betas, abs=1e-6)
    assert np.log(found.trend) == pytest.approx((parts["trend"] + betas[0] * x[:, 0])[:COUNT], abs=1e-6)
    seasonal = np.log(np.r_[found.seasonal, found.projected_seasonal])
    assert seasonal == pytest.approx(parts.get("seasonal", np.zeros(len(x))), abs=1e-6)
    if "cycle" in parts:
        assert np.log(found.cycle) == pytest.approx(parts["cycle"][:COUNT], abs=1e-6)
    assert np.log(found.columns["filled"][GAPS]) == pytest.approx((sum(parts.values()) + x @ betas)[GAPS], abs=1e-6)
    parameters = len(blocks) + len(CASES[case][2]) + 1 + sum(len(block[1]) for block in blocks) + 2
    assert found.diagnostics["aic"] == pytest.approx(2 * (parameters - loglik + np.nansum(y)), abs=1e-4)


@pytest.mark.parametrize("case", CASES)
def test_the_diffuse_likelihood_is_that_of_generalised_least_squares(case):
    found, y, x, blocks = posed(case, "diffuse")
    seen, fixed, spreads = ~np.isnan(y), {}, {}
    for b, (name, recursion, q) in enumerate(blocks):
        size = len(recursion)
        if name == "cycle":
            spreads[name, b] = toeplitz(arma_acovf(np.r_[1, -recursion], [1], COUNT, q))
            continue
        # A path is linear in the values before the first date, and in the noises.
        paths = np.linalg.inv(np.vstack([np.eye(size, size + COUNT), noises(recursion, size + COUNT)]))[size:]
        fixed[name, b], spreads[name, b] = paths[:, :size], q * paths[:, size:] @ paths[:, size:].T
    design = np.hstack([*fixed.values(), x[:COUNT]])[seen]
    variance = (sum(spreads.values()) + np.eye(COUNT))[np.ix_(seen, seen)]
    information = design.T @ np.linalg.solve(variance, design)
    unknowns = np.linalg.solve(information, design.T @ np.linalg.solve(variance, y[seen]))
    errors = y[seen] - design @ unknowns
    weights = np.linalg.solve(variance, errors)

    def deviance(count):
        return count * (np.log(2 * np.pi * (errors @ weights) / count) + 1) + np.linalg.slogdet(variance)[1]

    loglik = -(deviance(seen.sum() - len(unknowns)) + np.linalg.slogdet(information)[1]) / 2
    assert found.diagnostics["loglik"] == pytest.approx(loglik, abs=1e-5)
    parameters = len(blocks) + len(CASES[case][2]) + 1 + len(unknowns)
    assert found.aic == pytest.approx(deviance(seen.sum()) + 2 * (parameters + np.nansum(y)), abs=1e-4)
    assert list(found.coefficients.values()) == pytest.approx(unknowns[-2:], abs=1e-6)
    first = np.hstack([paths * (name == "seasonal") for (name, _), paths in fixed.items()]) @ unknowns[:-2]
    shocks = sum(spread[:, seen] @ weights for (name, _), spread in spreads.items() if name == "seasonal")
    assert np.log(found.seasonal) == pytest.approx(first + shocks, abs=1e-6)


@pytest.mark.parametrize("likelihood", ["twopass", "diffuse"])
@pytest.mark.parametrize("case", CASES)
def test_std_errors_count_the_data_once(case, likelihood):
    found, y, x, blocks = posed(case, likelihood)
    penalties = [
        np.linalg.inv(toeplitz(arma_acovf(np.r_[1, -recursion], [1], COUNT, q)))
        if name == "cycle"
        else noises(recursion, COUNT).T @ noises(recursion, COUNT) / q
        for name, recursion, q in blocks
    ]
    covariance = found.diagnostics["sigma2"] * least_squares(y, x[:COUNT], penalties)[1]

    def errors(component, columns):
        rows = np.hstack([*(np.eye(COUNT) * (name == component) for name, *_ in blocks), columns[:COUNT]])
        return np.sqrt(np.diag(rows @ covariance @ rows.T))

    reported = [r["std_error"] for r in found.diagnostics["regressors"]]
    assert reported == pytest.approx(np.sqrt(np.diag(covariance)[-2:]), rel=1e-3)
    assert found.columns["trend_std_error"] / found.trend == pytest.approx(errors("trend", x * [1, 0]), rel=2e-3)
    expected = errors("seasonal", 0 * x) * found.adjusted
    assert found.columns["adjusted_std_error"] == pytest.approx(expected, rel=2e-3, nan_ok=True)
