"""This module resolves the `x11` block for one series."""

from functools import lru_cache
from typing import NamedTuple, TypeAlias

from seasadj.engines.x11.weights import FEWEST_YEARS, seasonal_averages
from seasadj.errors import DataError, SpecError
from seasadj.numerics.averages_kernel import MovingAverage
from seasadj.numerics.henderson import TREND_TERMS, TrendTerms, default_ic_ratio
from seasadj.regarima.transform import Transform
from seasadj.spec.blocks.x11 import X11Spec
from seasadj.spec.regarima import RegarimaSpec
from seasadj.timeseries import Span, season_number

Averages: TypeAlias = tuple[MovingAverage | None, ...]  # by month; None is the stable filter

_SHORTEST_YEARS = 3


class TrendCandidates(NamedTuple):
    """These are the Henderson filters among which each of the four trends chooses."""

    b7: TrendTerms
    c7: TrendTerms
    d7: TrendTerms
    d12: TrendTerms


class Settings(NamedTuple):
    """Settings hold the options, and what follows from them for a series of one frequency and length."""

    options: X11Spec
    mode: str
    seasonal_period: int
    filters: tuple[str, ...]  # by month, as the spec names them
    has_seasonal: bool  # False under `type: trend`
    fewest_to_move: int  # fewer SI ratios take the stable filter, whichever one the spec names
    first_averages: Averages  # for tables B5, C5 and D5
    second_averages: Averages  # for B10 and C10, and for D10 where the spec does not say msr
    trend_candidates: TrendCandidates
    ends_ic_ratio: float  # for the end weights of the first trend
    limits: tuple[float, float]  # in sigmas
    groups: tuple[int, ...]  # by month, the group whose sigma it shares under `calendarsigma`

    @property
    def multiplicative(self) -> bool:
        """Tell whether the final factors are ratios."""
        return self.mode != "add"


def x11_mode(options: X11Spec, spec: RegarimaSpec, transform: Transform) -> str:
    """Return the mode that the block gives, or else mult, unless the spec says that there is no transform."""
    if options.mode is not None:
        return options.mode
    stated = spec.transform.function is not None or spec.transform.power is not None
    return "add" if stated and transform.function == "none" else "mult"


def resolve(options: X11Spec, mode: str, span: Span, extended: Span) -> Settings:
    """Return the settings for a series with these dates, or refuse one that is too short for them."""
    if len(span) < _SHORTEST_YEARS * span.seasonal_period:
        cause = f"X-11 needs {_SHORTEST_YEARS} years, and the span has {len(span)} observations ({span})"
        raise DataError(cause, "Add data, or widen series.span", option="x11")
    if (options.trendma or 0) > len(extended):
        cause = f"The filter is longer than the series, which has {len(extended)} values"
        raise SpecError(cause, "Use fewer terms", option="x11.trendma")
    years = extended.end.year - extended.start.year + 1
    return _resolve(options, mode, span.frequency, span.seasonal_period, years >= FEWEST_YEARS["s3x15"])


@lru_cache(maxsize=64)
def _resolve(options: X11Spec, mode: str, frequency: int, seasonal_period: int, fits_3x15: bool) -> Settings:
    filters = options.seasonalma * seasonal_period if len(options.seasonalma) == 1 else options.seasonalma
    if len(filters) != seasonal_period:
        cause = f"There are {len(filters)} filters for {seasonal_period} periods a year"
        raise SpecError(cause, "Give one, or one for each period", option="x11.seasonalma")
    if options.calendarsigma == "signif" and seasonal_period not in (12, 4):
        raise SpecError("The test is for months or quarters", "Use all or none", option="x11.calendarsigma")
    filters = tuple("stable" if name == "s3x15" and not fits_3x15 else name for name in filters)
    return Settings(
        options=options,
        mode=mode,
        seasonal_period=seasonal_period,
        filters=filters,
        has_seasonal=options.type != "trend",
        fewest_to_move=0 if options.sfshort else 5 * seasonal_period,
        first_averages=seasonal_averages(filters, msr="s3x3", x11default="s3x3"),
        second_averages=seasonal_averages(filters, msr="s3x5", x11default="s3x5"),
        trend_candidates=_trend_candidates(options, TREND_TERMS[frequency]),
        ends_ic_ratio=options.trendic or default_ic_ratio(options.trendma, frequency),
        limits=options.limits,
        groups=_groups(options, seasonal_period),
    )


def _trend_candidates(options: X11Spec, free: TrendTerms) -> TrendCandidates:
    """Return the lengths that the spec fixes, or else the free choice, in which B7 never takes the long filter."""
    if fixed := (options.trendma,) * 4 if options.trendma else options.trendmas:
        return TrendCandidates(*(TrendTerms(terms, terms, terms) for terms in fixed))
    return TrendCandidates(free._replace(long=free.usual), free, free, free)


def _groups(options: X11Spec, seasonal_period: int) -> tuple[int, ...]:
    """Return a group for each month, or under `select` one for the months of `sigmavec` and one for the rest."""
    if options.calendarsigma != "select":
        return tuple(range(seasonal_period))
    selected = {season_number(name, seasonal_period, "x11.sigmavec") for name in options.sigmavec}
    return tuple(int(number in selected) for number in range(1, seasonal_period + 1))
