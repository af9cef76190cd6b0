"""This module writes the autocorrelations of the `check` and `identify` blocks."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import groupby
from typing import Any

import numpy as np

from seasadj.adjustment import Adjustment
from seasadj.interop.census.tables.layout import Writer, by_column
from seasadj.numerics.correlation_kernel import autocovariances
from seasadj.numerics.distributions import chi2_sf


def _acf_text(acf: Sequence[float], count: int, parameters: int, qtype: str = "ljungbox", name: str = "ACF") -> str:
    """Return autocorrelations with Bartlett's errors, and the Q up to each lag. Without freedom, its p-value is 0."""
    squares, lags = np.square(acf), np.arange(1, len(acf) + 1)
    q = count * (squares * (count + 2) / (count - lags) if qtype == "ljungbox" else squares).cumsum()
    freedom = (lags - parameters).clip(0).tolist()
    return by_column(
        ("Lag", _two_digits(lags.tolist())),
        (f"Sample_{name}", acf),
        (f"SE_of_{name}", np.sqrt((1 + 2 * (squares.cumsum() - squares)) / count)),
        ("Ljung-Box_Q", q),
        ("df_of_Q", _two_digits(freedom)),
        ("P-value", [chi2_sf(value, df) if df else 0.0 for value, df in zip(q.tolist(), freedom, strict=True)]),
    )


def _pacf_text(pacf: Sequence[float], count: int) -> str:
    lags, errors = _two_digits(range(1, len(pacf) + 1)), [1 / math.sqrt(count)] * len(pacf)
    return by_column(("Lag", lags), ("Sample_PACF", pacf), ("S.E._of_PACF", errors))


def _two_digits(numbers: Sequence[int]) -> list[str]:
    return [f"{number:02d}" for number in numbers]


def _of_residuals(table: str, result: Adjustment) -> str | None:
    fit, check = result.prepared.fit, result.diagnosis.check
    if fit is None or check is None:
        return None
    if table == "pcf":
        return _pacf_text(check.pacf, fit.observations)
    if table == "acf":
        return _acf_text(check.acf, fit.observations, fit.arma_parameters, check.qtype)
    covariances = autocovariances(fit.innovations**2, len(check.acf))
    acf = (covariances[1:] / covariances[0]).tolist()
    return _acf_text(acf, fit.observations, fit.arma_parameters, check.qtype, "ACF2")


def _of_differences(column: str, text: Callable[[Sequence[float], int], str], result: Adjustment) -> str | None:
    """Return a table for each pair of differences in identify.csv."""
    if (table := result.tables.get("identify")) is None:
        return None
    rows: list[Any] = list(zip(*(table[name] for name in ("diff", "sdiff", column, "pacf_std_error")), strict=True))
    sections = []
    rows.sort(key=lambda row: row[:2])
    for (d, seasonal_d), section in groupby(rows, key=lambda row: row[:2]):
        _, _, values, errors = zip(*section, strict=True)
        sections.append(f"$diff={d:2d}\n$sdiff={seasonal_d:2d}\n{text(values, round(errors[0] ** -2))}")
    return "".join(sections)


WRITERS: dict[str, Writer] = {
    **{table: partial(_of_residuals, table) for table in ("acf", "pcf", "ac2")},
    "iac": partial(_of_differences, "acf", partial(_acf_text, parameters=0)),
    "ipc": partial(_of_differences, "pacf", _pacf_text),
}
