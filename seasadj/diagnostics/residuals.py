"""This module carries out the `check` block, which tests whether a model's residuals are white and normal."""

import math
from functools import lru_cache

import numpy as np

from seasadj.adjustment.diagnosis import ResidualTests
from seasadj.numerics.correlation_kernel import autocovariances, autoregression, shape_statistics
from seasadj.numerics.distributions import chi2_sf
from seasadj.regarima.fit import Fit
from seasadj.spec.blocks.check import CheckSpec

# The one per cent points that Census tests against (Pearson and Hartley, Biometrika Tables), by sample size.
# fmt: off
_SKEWNESS = {
    25: 1.061, 30: 0.986, 35: 0.923, 40: 0.870, 45: 0.825, 50: 0.787, 60: 0.723, 70: 0.673, 80: 0.631,
    90: 0.596, 100: 0.567, 125: 0.508, 150: 0.464, 175: 0.430, 200: 0.403, 250: 0.360, 300: 0.329,
    350: 0.305, 400: 0.285, 450: 0.269, 500: 0.255,
}
_GEARY = {
    11: (0.6675, 0.9359), 16: (0.6829, 0.9137), 21: (0.6950, 0.9001), 26: (0.7040, 0.8901),
    31: (0.7110, 0.8827), 36: (0.7167, 0.8769), 41: (0.7216, 0.8722), 46: (0.7256, 0.8682),
    51: (0.7291, 0.8648), 61: (0.7347, 0.8592), 71: (0.7393, 0.8549), 81: (0.7430, 0.8515),
    91: (0.7460, 0.8484), 101: (0.7487, 0.8460), 201: (0.7629, 0.8322), 301: (0.7693, 0.8260),
    401: (0.7731, 0.8223), 501: (0.7757, 0.8198), 601: (0.7776, 0.8179), 701: (0.7791, 0.8164),
    801: (0.7803, 0.8152), 901: (0.7814, 0.8142), 1001: (0.7822, 0.8134),
}
_KURTOSIS = {
    50: (1.95, 4.88), 75: (2.08, 4.59), 100: (2.18, 4.39), 125: (2.24, 4.24), 150: (2.29, 4.13),
    200: (2.37, 3.98), 250: (2.42, 3.87), 300: (2.46, 3.79), 350: (2.50, 3.72), 400: (2.52, 3.67),
    450: (2.55, 3.63), 500: (2.57, 3.60), 600: (2.60, 3.54), 700: (2.62, 3.50), 800: (2.65, 3.46),
    900: (2.66, 3.43), 1000: (2.68, 3.41),
}
# fmt: on
_NORMAL_VALUES = {"skewness": 0.0, "kurtosis": 3.0, "geary": math.sqrt(2 / math.pi)}
_TABLES = {
    "skewness": {size: (-point, point) for size, point in _SKEWNESS.items()},
    "kurtosis": _KURTOSIS,
    "geary": _GEARY,
}


def check_residuals(fit: Fit, options: CheckSpec, noise: float) -> ResidualTests | None:
    """Test the residuals of a fit. Return None if they vary by no more than `noise`, their rounding error."""
    count = fit.observations
    residuals = np.ascontiguousarray(fit.residuals.values[-count:])
    last_lag = min(options.maxlag or 2 * fit.residuals.span.seasonal_period, count - 1)
    covariances = autocovariances(residuals, last_lag)
    if last_lag < 1 or not covariances[0] > noise * noise:
        return None
    correlations = (covariances[1:] / covariances[0]).tolist()
    std_errors, ljung_box, box_pierce = [], [], []
    squares = weighted = 0.0
    for lag, correlation in enumerate(correlations, 1):
        std_errors.append(math.sqrt((1 + 2 * squares) / count))  # Bartlett's formula
        squares += correlation * correlation
        weighted += correlation * correlation / (count - lag)
        box_pierce.append(count * squares)
        ljung_box.append(count * (count + 2) * weighted)
    chosen = ljung_box if options.qtype == "ljungbox" else box_pierce
    p_values = [chi2_sf(q, df) if df > 0 else None for df, q in enumerate(chosen, 1 - fit.arma_parameters)]
    partials = autoregression(covariances, 0.0)[1].tolist()
    skewness, kurtosis, geary, durbin_watson = shape_statistics(residuals)
    shape = {"skewness": skewness, "kurtosis": kurtosis, "geary": geary}
    limit, partial_limit = options.acflimit, options.acflimit / math.sqrt(count)
    return ResidualTests(
        acf=correlations,
        acf_std_errors=std_errors,
        pacf=partials,
        ljung_box=ljung_box,
        box_pierce=box_pierce,
        qtype=options.qtype,
        p_values=p_values,
        significant_lags={
            "q": [lag for lag, p in enumerate(p_values, 1) if p is not None and p < options.qlimit],
            "acf": [lag for lag, r in enumerate(correlations, 1) if abs(r) > limit * std_errors[lag - 1]],
            "pacf": [lag for lag, r in enumerate(partials, 1) if abs(r) > partial_limit],
        },
        durbin_watson=durbin_watson,
        **shape,
        not_normal=[name for name, low, high in _normal_limits(count) if not low <= shape[name] <= high],
    )


@lru_cache(maxsize=256)
def _normal_limits(count: int) -> tuple[tuple[str, float, float], ...]:
    """Return the lower and upper one per cent points of each statistic whose table goes down to this sample size."""
    limits = []
    for name, table in _TABLES.items():
        if count >= min(table):
            # The points close in on the normal value as 1/√n does, which also carries them past the table.
            sizes = sorted(table, reverse=True)
            scales = [0.0, *(size**-0.5 for size in sizes)]
            low, high = (
                float(np.interp(count**-0.5, scales, [_NORMAL_VALUES[name], *(table[n][side] for n in sizes)]))
                for side in (0, 1)
            )
            limits.append((name, low, high))
    return tuple(limits)
