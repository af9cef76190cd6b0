"""X-11's tests of seasonality, and M1 to M11 and Q (Lothian and Morry 1978)."""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from seasadj.engines.x11.decomposition import Decomposition
from seasadj.engines.x11.quality_kernel import (
    kruskal_wallis,
    mean_change,
    mean_run,
    moving_seasonality,
    seasonal_movement,
    stable_seasonality,
    variation,
)
from seasadj.numerics.distributions import chi2_sf, f_sf
from seasadj.timeseries import Floats

_WEIGHTS = (10, 11, 10, 8, 11, 10, 18, 7, 7, 4, 4)
# Where M8 to M11 can't be computed, their weights go to M7, M7, M1 and M2.
_STAND_INS = (6, 6, 0, 1)
_ROUNDING = 1e-13


def quality(parts: Decomposition) -> dict[str, Any]:
    """Nothing where the irregular or the trend does not move."""
    ratio, observed = parts.settings.multiplicative, parts.observed
    irregular, trend = parts.irregular[observed], parts.trend[observed]
    noise = _ROUNDING * (1.0 if ratio else abs(trend[0]))
    if not (mean_change(irregular, 1, ratio) > noise and mean_change(trend, 1, ratio) > noise):
        return {}
    tests = seasonality_tests(parts)
    first = [
        *_irregular_shares(parts),
        *_irregular_movement(parts),
        abs(parts.passes.seasonality_ratio - 4) / 2.5,
    ]
    statistics = [min(max(m, 0.0), 3.0) for m in (*first, _m7(tests), *_seasonal_movement(parts))]
    counted = statistics if len(statistics) == len(_WEIGHTS) else statistics + [statistics[k] for k in _STAND_INS]
    weights = [0 if k == 5 and not _rests_on_3x5(parts) else weight for k, weight in enumerate(_WEIGHTS)]
    total = sum(m * weight for m, weight in zip(counted, weights, strict=True))
    second = weights[1] + (0 if counted is statistics else weights[-1])
    return {
        **{f"m{k + 1}": statistics[k] if k < len(statistics) else None for k in range(len(_WEIGHTS))},
        "q": total / sum(weights),
        "q_without_m2": (total - second * statistics[1]) / (sum(weights) - second),
        **tests,
    }


def seasonality_tests(parts: Decomposition) -> dict[str, Any]:
    period, observed = parts.settings.period, parts.observed
    si = parts.passes.tables[2, 8, : observed.stop]  # D8, in logs under logadd
    whole = si[-(parts.span.start.ordinal) % period :]
    years = len(whole) // period
    stable = stable_seasonality(si[observed.start :], period)
    moving = moving_seasonality(whole, period, float(parts.settings.mode in ("mult", "pseudoadd")))
    ranks = kruskal_wallis(si.argsort(), period)
    tests = {
        "stable_seasonality": {
            "f": stable,
            "p_value": f_sf(stable, period - 1, len(si) - observed.start - period),
        },
        "kruskal_wallis": {"chi2": ranks, "p_value": chi2_sf(ranks, period - 1)},
        "moving_seasonality": {"f": moving, "p_value": f_sf(moving, years - 1, (period - 1) * (years - 1))},
    }
    weak, shifting = _weakness(tests)
    if not tests["stable_seasonality"]["p_value"] < 0.001 or (
        tests["moving_seasonality"]["p_value"] <= 0.05 and weak + shifting >= 2
    ):
        verdict = "no"
    else:
        verdict = "yes" if max(weak, shifting) < 1 and tests["kruskal_wallis"]["p_value"] <= 0.001 else "probably not"
    return {**tests, "identifiable_seasonality": verdict}


def _weakness(tests: dict[str, Any]) -> tuple[float, float]:
    stable, moving = tests["stable_seasonality"]["f"], tests["moving_seasonality"]["f"]
    return (min(7 / stable, 9.0), min(3 * moving / stable, 9.0)) if stable > 0 else (9.0, 9.0)


def _m7(tests: dict[str, Any]) -> float:
    return math.sqrt(sum(_weakness(tests)) / 2)


def _irregular_shares(parts: Decomposition) -> tuple[float, float]:
    """M1 and M2: the irregular's share of the changes over a quarter, and of the variance about a line."""
    ratio, observed = parts.settings.multiplicative, parts.observed
    irregular, trend = parts.modified_irregular[observed], parts.trend[observed]
    lag = max(1, parts.settings.period // 4)
    own, *others = (
        mean_change(values[observed], lag, ratio) ** 2
        for values in (parts.modified_irregular, parts.trend, parts.seasonal, parts.calendar)
        if values is not None
    )
    time = _centred_time(len(trend))
    line = time * ((np.log(trend) if ratio else trend) @ time / (time @ time))
    total = variation(parts.remove(parts.modified_original[observed], np.exp(line) if ratio else line), ratio, True)
    priors = 0.0 if parts.prior_effects is None else variation(parts.prior_effects[observed], ratio, True)
    return 10 * own / (own + sum(others)), 10 * variation(irregular, ratio, False) / (abs(total - priors) or math.nan)


@lru_cache(maxsize=16)
def _centred_time(count: int) -> Floats:
    return np.arange(count, dtype=np.float64) - (count - 1) / 2


def _irregular_movement(parts: Decomposition) -> tuple[float, float, float]:
    """M3 to M5: the I/C ratio, the irregular's runs, and the months until the trend dominates it."""
    ratio, period, count = parts.settings.multiplicative, parts.settings.period, parts.observed.stop
    irregular, trend, months = parts.irregular[parts.observed], parts.trend[parts.observed], 12 // period
    runs = abs(3 * (count - 1) / mean_run(irregular) - 2 * count + 1) / (2.577 * math.sqrt(1.6 * count - 2.9))

    def share(lag: int) -> float:
        return mean_change(irregular, lag, ratio) / mean_change(trend, lag, ratio)

    # The shortest span from which on the irregular changes less than the trend, and a fraction of one.
    span = min(period, next((lag + 1 for lag in range(period, 0, -1) if share(lag) >= 1), 1))
    at = share(span)
    fall = at - share(2) if span == 1 else share(span - 1) - at
    if span == 1:
        dominance = min(max(1 + (at - 1) / fall, 0.5), 1.0)
    else:
        dominance = 15.5 * months if fall <= 0 else span + (at - 1) / fall
    return (parts.passes.ic_ratio * months - 1) / 2, runs, (dominance * months - 0.5) / 5


def _seasonal_movement(parts: Decomposition) -> tuple[float, ...]:
    settings, count = parts.settings, parts.observed.stop
    if "stable" in settings.filters or count < 6 * settings.period or not settings.seasonal:
        return ()
    return seasonal_movement(parts.seasonal[:count], settings.period, float(settings.multiplicative))


def _rests_on_3x5(parts: Decomposition) -> bool:
    """M6 judges the 3×5 filter, so Q counts it only with that one."""
    names = {parts.passes.chosen_filter if name == "msr" else name for name in parts.settings.filters}
    return parts.settings.seasonal and names <= {"s3x5", "x11default"}
