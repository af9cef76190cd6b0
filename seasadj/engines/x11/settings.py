"""The `x11` block, resolved for one series."""

from functools import lru_cache
from typing import NamedTuple

from seasadj.engines.x11.weights import TREND_TERMS, default_ic_ratio, seasonal_average
from seasadj.errors import DataError, SpecError
from seasadj.numerics.averages_kernel import MovingAverage
from seasadj.regarima.transform import Transform
from seasadj.spec.blocks.x11 import X11Spec
from seasadj.spec.regarima import RegarimaSpec
from seasadj.timeseries import Span, season_number

_AUTOMATIC = ("msr", "x11default")
_FEWEST_YEARS = 3
_YEARS_FOR_3X15 = 20


class Settings(NamedTuple):
    period: int
    mode: str
    filters: tuple[str, ...]  # by month, as the spec names them
    first_averages: tuple[MovingAverage | None, ...]  # for tables 5
    second_averages: tuple[MovingAverage | None, ...]  # for tables 10
    sfshort: bool
    seasonal: bool  # False under `type: trend`
    summary: bool
    trend_terms: tuple[int, int, int]
    given_terms: int
    trend_lengths: tuple[int, ...]
    final_filter: str | None
    ic_ratio: float
    true7term: bool
    lower: float
    upper: float
    calendarsigma: str
    groups: tuple[int, ...]
    excludefcst: bool

    @property
    def multiplicative(self) -> bool:
        return self.mode != "add"


def x11_mode(options: X11Spec, spec: RegarimaSpec, transform: Transform) -> str:
    if options.mode is not None:
        return options.mode
    stated = spec.transform.function is not None or spec.transform.power is not None
    return "add" if stated and transform.function == "none" else "mult"


def resolve(options: X11Spec, mode: str, span: Span, extended: Span) -> Settings:
    period = span.frequency
    if len(span) < _FEWEST_YEARS * period:
        cause = f"X-11 needs {_FEWEST_YEARS} years, and the span has {len(span)} observations ({span})"
        raise DataError(cause, "Add data, or widen series.span", option="x11")
    if (options.trendma or 0) > len(extended):
        cause = f"The filter is longer than the series, which has {len(extended)} values"
        raise SpecError(cause, "Use fewer terms", option="x11.trendma")
    years = extended.end.year - extended.start.year + 1
    return _resolve(options, mode, period, years >= _YEARS_FOR_3X15)


@lru_cache(maxsize=64)
def _resolve(options: X11Spec, mode: str, period: int, long: bool) -> Settings:
    filters = options.seasonalma * period if len(options.seasonalma) == 1 else options.seasonalma
    if len(filters) != period:
        cause = f"There are {len(filters)} filters for {period} periods a year"
        raise SpecError(cause, "Give one, or one for each period", option="x11.seasonalma")
    if options.calendarsigma == "signif" and period not in (12, 4):
        raise SpecError("The test is for months or quarters", "Use all or none", option="x11.calendarsigma")
    filters = tuple("stable" if name == "s3x15" and not long else name for name in filters)
    lower, upper = options.limits
    return Settings(
        period=period,
        mode=mode,
        filters=filters,
        first_averages=tuple(seasonal_average("s3x3" if name in _AUTOMATIC else name) for name in filters),
        second_averages=tuple(seasonal_average("s3x5" if name in _AUTOMATIC else name) for name in filters),
        sfshort=options.sfshort,
        seasonal=options.type != "trend",
        summary=options.type == "summary",
        trend_terms=TREND_TERMS[period],
        given_terms=options.trendma or 0,
        trend_lengths=options.trendmas,
        final_filter=options.finalseasonalma,
        ic_ratio=options.trendic or default_ic_ratio(options.trendma, period),
        true7term=options.true7term,
        lower=lower,
        upper=upper,
        calendarsigma=options.calendarsigma,
        groups=_groups(options, period),
        excludefcst=options.excludefcst,
    )


def _groups(options: X11Spec, period: int) -> tuple[int, ...]:
    if options.calendarsigma != "select":
        return tuple(range(period))
    selected = {season_number(name, period, "x11.sigmavec") for name in options.sigmavec}
    return tuple(int(number in selected) for number in range(1, period + 1))
