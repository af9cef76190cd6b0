"""This module computes X-11's tests of seasonality, and M1 to M11 and Q (Lothian and Morry 1978).

I is the irregular, C the trend, S the seasonal and D the calendar factors. A bar is a mean absolute change.
"""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from seasadj.engines.derived_series import cyclical_dominance
from seasadj.engines.x11 import quality_kernel
from seasadj.engines.x11.decomposition import Decomposition
from seasadj.engines.x11.quality_kernel import mean_change, mean_run, variation
from seasadj.numerics.distributions import chi2_sf, f_sf
from seasadj.timeseries import Floats

_ROUNDING = 1e-13


class SeasonalityTests(NamedTuple):
    """These are the three tests on the SI ratios of table D8, with their p-values."""

    stable_f: float
    stable_p: float
    kruskal_wallis: float
    kruskal_wallis_p: float
    moving_f: float
    moving_p: float

    @property
    def t1_t2(self) -> tuple[float, float]:
        """Return T1 = 7 / F(stable) and T2 = 3 F(moving) / F(stable), each at most 9."""
        stable = self.stable_f
        return (min(7 / stable, 9.0), min(3 * self.moving_f / stable, 9.0)) if stable > 0 else (9.0, 9.0)

    @property
    def identifiable(self) -> str:
        """Return the verdict of the combined test for identifiable seasonality."""
        t1, t2 = self.t1_t2
        if not self.stable_p < 0.001 or (self.moving_p <= 0.05 and t1 + t2 >= 2):
            return "no"
        return "yes" if max(t1, t2) < 1 and self.kruskal_wallis_p <= 0.001 else "probably not"


class MStatistics(NamedTuple):
    """Each M statistic lies between 0 and 3, and above 1 is poor. M8 to M11 need six years of a moving seasonal."""

    m1: float  # the irregular's share of the changes over three months
    m2: float  # its share of the variance about a line
    m3: float  # its change from month to month, against the trend's
    m4: float  # its autocorrelation
    m5: float  # the months that the trend's change takes to exceed it
    m6: float  # its change from year to year, against the seasonal's
    m7: float  # moving against stable seasonality
    m8: float | None = None  # the seasonal's fluctuation from year to year
    m9: float | None = None  # its drift
    m10: float | None = None  # its fluctuation in recent years
    m11: float | None = None  # its drift in recent years


_WEIGHTS = MStatistics(m1=10, m2=11, m3=10, m4=8, m5=11, m6=10, m7=18, m8=7, m9=7, m10=4, m11=4)


class QualityStatistics(NamedTuple):
    """QualityStatistics hold M1 to M11, their weighted mean Q, and the tests behind M7."""

    m: MStatistics
    q: float
    q_without_m2: float
    tests: SeasonalityTests

    def diagnostics(self) -> dict[str, Any]:
        """Return the statistics as diagnostics.json has them."""
        return {
            **self.m._asdict(),
            "q": self.q,
            "q_without_m2": self.q_without_m2,
            "stable_seasonality": {"f": self.tests.stable_f, "p_value": self.tests.stable_p},
            "kruskal_wallis": {"chi2": self.tests.kruskal_wallis, "p_value": self.tests.kruskal_wallis_p},
            "moving_seasonality": {"f": self.tests.moving_f, "p_value": self.tests.moving_p},
            "identifiable_seasonality": self.tests.identifiable,
        }


def quality_statistics(x11: Decomposition) -> QualityStatistics | None:
    """Return the statistics of a run, or None if its irregular or its trend does not move."""
    ratio, irregular, trend = x11.settings.multiplicative, x11.irregular[x11.observed], x11.trend[x11.observed]
    noise = _ROUNDING * (1.0 if ratio else abs(trend[0]))
    if not (mean_change(irregular, 1, ratio) > noise and mean_change(trend, 1, ratio) > noise):
        return None
    tests = _seasonality_tests(x11)
    unbounded = _m1(x11), _m2(x11), _m3(x11), _m4(x11), _m5(x11), _m6(x11), _m7(tests), *_m8_to_m11(x11)
    m = MStatistics(*(min(max(value, 0.0), 3.0) for value in unbounded))
    return QualityStatistics(m, *_q(m, with_m6=_rests_on_3x5(x11)), tests)


def _seasonality_tests(x11: Decomposition) -> SeasonalityTests:
    """Test table D8, which is in logs under logadd, up to the last observation."""
    cycle, observed = x11.settings.seasonal_period, x11.observed
    si = x11.passes.d.d8.array[: observed.stop]
    from_january = si[-x11.passes.d.d8.phase % cycle :]
    years = len(from_january) // cycle
    stable = quality_kernel.stable_seasonality(si[observed.start :], cycle)
    moving = quality_kernel.moving_seasonality(from_january, cycle, x11.settings.mode in ("mult", "pseudoadd"))
    ranks = quality_kernel.kruskal_wallis(si.argsort(), cycle)
    stable_p = f_sf(stable, cycle - 1, len(si) - observed.start - cycle)
    moving_p = f_sf(moving, years - 1, (cycle - 1) * (years - 1))
    return SeasonalityTests(stable, stable_p, ranks, chi2_sf(ranks, cycle - 1), moving, moving_p)


def _m1(x11: Decomposition) -> float:
    """Return 10 Ī² / (Ī² + C̄² + S̄² + D̄²) for the changes over three months, where I is table E3."""
    lag = max(1, x11.span.frequency // 4)
    irregular, *others = (
        mean_change(values[x11.observed], lag, x11.settings.multiplicative) ** 2
        for values in (x11.e3, x11.trend, x11.seasonal, x11.calendar)
        if values is not None
    )
    return 10 * irregular / (irregular + sum(others))


def _m2(x11: Decomposition) -> float:
    """Return 10 var(E3) / |var(E1 less the trend's straight line) − var(prior effects)|, in logs for ratios."""
    ratio, observed, prior_effects = x11.settings.multiplicative, x11.observed, x11.prior_effects
    trend = x11.trend[observed]
    time = _centred_time(len(trend))
    line = time * ((np.log(trend) if ratio else trend) @ time / (time @ time))
    total = variation(x11.remove(x11.e1[observed], x11.effects.mode.from_effect(line)), ratio, True)
    priors = 0.0 if prior_effects is None else variation(prior_effects[observed], ratio, True)
    return 10 * variation(x11.e3[observed], ratio, False) / (abs(total - priors) or math.nan)


@lru_cache(maxsize=16)
def _centred_time(count: int) -> Floats:
    return np.arange(count, dtype=np.float64) - (count - 1) / 2


def _m3(x11: Decomposition) -> float:
    """Return (Ī/C̄ − 1) / 2, where the I/C ratio of table D12 is scaled to months."""
    return (x11.passes.d.d12_filter.ic_ratio * (12 // x11.span.frequency) - 1) / 2


def _m4(x11: Decomposition) -> float:
    """Return |3(n − 1) / ADR − 2n + 1| / (2.577 √(1.6n − 2.9)), where ADR is the irregular's mean length of run."""
    n, adr = int(x11.observed.stop), mean_run(x11.irregular[x11.observed])
    return abs(3 * (n - 1) / adr - 2 * n + 1) / (2.577 * math.sqrt(1.6 * n - 2.9))


def _m5(x11: Decomposition) -> float:
    """Return (MCD − 0.5) / 5. MCD, the months for cyclical dominance, is the lag from which on Ī/C̄ stays below 1."""
    ratio, frequency = x11.settings.multiplicative, x11.span.frequency
    irregular, trend, months = x11.irregular[x11.observed], x11.trend[x11.observed], 12 // frequency

    def ic_ratio(lag: int) -> float:
        return mean_change(irregular, lag, ratio) / mean_change(trend, lag, ratio)

    lag = cyclical_dominance(ic_ratio, frequency)
    # The crossing of 1 is interpolated between this lag and its neighbour.
    at_lag = ic_ratio(lag)
    if lag == 1:
        dominance = min(max(1 + (at_lag - 1) / (at_lag - ic_ratio(2)), 0.5), 1.0)
    else:
        fall = ic_ratio(lag - 1) - at_lag
        dominance = 15.5 * months if fall <= 0 else lag + (at_lag - 1) / fall
    return (dominance * months - 0.5) / 5


def _m6(x11: Decomposition) -> float:
    """Return |Ī/S̄ − 4| / 2.5, where Ī/S̄ is the moving seasonality ratio."""
    return abs(x11.passes.d.d10_filter.moving_seasonality_ratio - 4) / 2.5


def _m7(tests: SeasonalityTests) -> float:
    """Return √((T1 + T2) / 2)."""
    return math.sqrt(sum(tests.t1_t2) / 2)


def _m8_to_m11(x11: Decomposition) -> tuple[float, ...]:
    """Return the four measures of `seasonal_movement`, or none if the seasonal is stable or shorter than six years."""
    settings, count = x11.settings, x11.observed.stop
    if "stable" in settings.filters or count < 6 * settings.seasonal_period or not settings.has_seasonal:
        return ()
    return quality_kernel.seasonal_movement(x11.seasonal[:count], settings.seasonal_period, settings.multiplicative)


def _q(m: MStatistics, *, with_m6: bool) -> tuple[float, float]:
    """Return the weighted mean Q, with and without M2. Where M8 to M11 are missing, M7, M7, M1 and M2 stand in."""
    weights: Any = _WEIGHTS if with_m6 else _WEIGHTS._replace(m6=0)
    counted, m2_weight = m, weights.m2
    if m.m8 is None:
        counted, m2_weight = m._replace(m8=m.m7, m9=m.m7, m10=m.m1, m11=m.m2), weights.m2 + weights.m11
    total = sum(value * weight for value, weight in zip(counted, weights, strict=True))
    return total / sum(weights), (total - m2_weight * m.m2) / (sum(weights) - m2_weight)


def _rests_on_3x5(x11: Decomposition) -> bool:
    """Tell whether the final factors come from the 3×5 filter. M6 judges that filter, so Q counts it only then."""
    names = {x11.passes.d.d10_filter.chosen if name == "msr" else name for name in x11.settings.filters}
    return x11.settings.has_seasonal and names <= {"s3x5", "x11default"}
