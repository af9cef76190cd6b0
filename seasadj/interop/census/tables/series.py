"""This module writes the tables that hold one series, over the dates that Census saves it for."""

import math

from seasadj.adjustment import Adjustment
from seasadj.interop.census.tables.layout import by_date
from seasadj.timeseries import Series, Span

# The tables to which `appendfcst` and `appendbcst` add.
_EXTENDED = """
    a4 a10 a13 a18 ars b1 b16 c16 bxc bxh xca xhl chl d8 d9 d10 d16 d18 e18 fad fsd hol otl paf psf
    s10 s11 s12 s14 s16 s18 pss psa se2 se3 ssm cyc ltt tad tc td usr isf ips iaf ipf ica i18
""".split()
_NOT_BACKCAST = ("d8", "d9")
# Those that have dates of their own, past the span or before it.
_UNCUT = "rsd cr rr ffc cri rri iff".split()
_WITH_FORECASTS = "saf trf iwf afd tfd sfd yfd ase tse".split()
_CHANGES = "e5 e6 e7 e8 pe5 pe6 pe7 pe8 ie5 ie6 ie7 ie8 ip5 ip6 ip7 ip8".split()
# Those whose first and last dates may have no value.
_SPARSE = ("a1", "d9", "id9", "b14", "c14")


def series_text(name: str, table: str, series: Series, result: Adjustment) -> str:
    """Return the text of a table, for the job of this name."""
    series = as_saved(table, series, result)
    return by_date(series.span, (f"{name}.{table}", series.values))


def as_saved(table: str, series: Series, result: Adjustment) -> Series:
    """Cut a series to the dates that Census saves this table for."""
    if table in _UNCUT:
        return series
    wanted, frame, blocks = result.prepared.span, result.prepared.frame, result.spec.blocks.values()
    prior = result.prepared.prior_calendar
    # A regression that ran before the model had no forecasts.
    if table in _EXTENDED and not (prior and table in prior.tables and table != "a4"):
        before, after = (any(getattr(b, key, False) for b in blocks) for key in ("appendbcst", "appendfcst"))
        wanted = Span(
            frame.start if before and table not in _NOT_BACKCAST else wanted.start, frame.end if after else wanted.end
        )
    elif table in _WITH_FORECASTS:
        wanted = frame
    elif table in _CHANGES:
        wanted = wanted.widened(before=-1)
    known = [period for period, value in zip(series.span, series.values, strict=True) if not math.isnan(value)]
    available = series.span if table in _SPARSE or not known else Span(known[0], known[-1])
    return series.cut(wanted.overlap(available))
