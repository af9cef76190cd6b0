"""This module carries out the augmented Dickey–Fuller test for a unit root."""

import math
from typing import Any

import numpy as np

from seasadj.timeseries import Floats

# MacKinnon (2010): each critical value is a cubic in one over the number of observations.
# The forms stand in the order of their number of deterministic terms.
_CRITICAL = {
    "none": {
        "1%": (-2.56574, -2.2358, -3.627, 0.0),
        "5%": (-1.941, -0.2686, -3.365, 31.223),
        "10%": (-1.61682, 0.2656, -2.714, 25.364),
    },
    "constant": {
        "1%": (-3.43035, -6.5393, -16.786, -79.433),
        "5%": (-2.86154, -2.8903, -4.234, -40.04),
        "10%": (-2.56677, -1.5384, -2.809, 0.0),
    },
    "trend": {
        "1%": (-3.95877, -9.0531, -28.428, -134.155),
        "5%": (-3.41049, -4.3904, -9.036, -45.374),
        "10%": (-3.12705, -2.5856, -3.925, -22.38),
    },
}
# A column of which the earlier ones leave less than this share is made of them.
_SPANNED = 1e-10


def dickey_fuller(values: Floats) -> dict[str, dict[str, Any] | None]:
    """Test in each form. The outcome is None where the values follow their lags exactly, as a few waves do."""
    return {form: _test(values, terms, form) for terms, form in enumerate(_CRITICAL)}


def _test(values: Floats, terms: int, form: str) -> dict[str, Any] | None:
    """Test in one form, with the lags that AIC chooses up to Schwert's limit, on the dates of the longest model."""
    most = min(math.ceil(12 * (len(values) / 100) ** 0.25), len(values) // 2 - terms - 2)
    if most < 0 or (triangle := _triangle(values, terms, most)) is None:
        return None
    squares = np.cumsum(triangle[::-1, -1] ** 2)[::-1][terms + 1 :]  # of the residuals, by number of lags
    lags = int(np.argmin((len(values) - 1 - most) * np.log(squares) + 2 * np.arange(most + 1)))
    if (triangle := _triangle(values, terms, lags)) is None:
        return None
    count = len(values) - 1 - lags
    weights = np.linalg.inv(triangle[:-1, :-1])[terms]
    error = abs(triangle[-1, -1]) / math.sqrt(count - len(weights)) * np.linalg.norm(weights)
    statistic = float(weights @ triangle[:-1, -1] / error)
    critical = {level: sum(c / count**i for i, c in enumerate(cubic)) for level, cubic in _CRITICAL[form].items()}
    return {"statistic": statistic, "lags": lags, "critical": critical, "stationary": statistic < critical["5%"]}


def _triangle(values: Floats, terms: int, lags: int) -> Floats | None:
    """Return the QR factor R of the deterministic terms, the last level, the lagged changes and the change."""
    changes = np.lib.stride_tricks.sliding_window_view(np.diff(values), lags + 1)
    deterministic = np.vander(np.arange(len(changes), dtype=np.float64), terms)
    matrix = np.column_stack([deterministic, values[lags:-1], changes[:, -2::-1][:, :lags], changes[:, -1]])
    triangle = np.asarray(np.linalg.qr(matrix, mode="r"))
    return triangle if np.all(np.abs(triangle.diagonal()) > _SPANNED * np.linalg.norm(matrix, axis=0)) else None
