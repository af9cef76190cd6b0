"""This module builds Census's holiday variables (Easter, Labor Day and Thanksgiving), and the other Easters."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from seasadj.calendars.days import (
    ORTHODOX_RUN,
    Days,
    boundaries,
    easter_sundays,
    first_days,
    months_of,
    orthodox_easter_sundays,
    shared,
    weekday,
    window_shares,
    years_of,
)
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.spec.grammar import ORTHODOX_VARIABLES, TRAMO_EASTERS
from seasadj.spec.values import Variable
from seasadj.timeseries import Floats, Period, Span

WESTERN_KINDS = frozenset({"easter", "easterstock", "sceaster", *TRAMO_EASTERS})
ORTHODOX_KINDS = frozenset(ORTHODOX_VARIABLES)
FEAST_KINDS = WESTERN_KINDS | ORTHODOX_KINDS | {"labor", "thank"}

_LONG_RUN = np.arange(1600, 2100, dtype=np.int64)  # the years behind Census's Easter means
_SAMPLE_YEARS = 29  # the most that its sample means take in
_EVERY_WEEKDAY = np.array([2001, 2002, 2003, 2004, 2005, 2006, 2009], dtype=np.int64)  # of 1 September
_MEAN_DECIMALS = 4  # Census's means for Labor Day and Thanksgiving are rounded

EASTER_WINDOWS = (1, 8, 15)  # those that an AIC test tries


@lru_cache(maxsize=256)
def feast(variable: Variable, frame: Span, shift: int, sample: Span | None) -> Regressor:
    """Return a holiday's regressor. Easter is centred on its means over `sample`, or else on its long-run means."""
    if shift:
        monthly = feast(variable, months_of(frame, shift), 0, None if sample is None else months_of(sample, shift))
        months = monthly.values.reshape(len(frame), -1)
        values = months[:, -1] if variable.kind.endswith("stock") else months.sum(axis=1)
        # A quarter that holds every window is zero, not the rounding error of its months.
        return replace(monthly, values=shared(values.round(14)))
    window = variable.arguments[0]
    if variable.kind in ("labor", "thank"):
        group = f"{'Labor' if variable.kind == 'labor' else 'Thanksgiving'}[{window}]"
        return Regressor(group, group, str(variable), Effect.HOLIDAY, shared(_autumn(variable, frame)))
    if variable.kind in TRAMO_EASTERS:
        group = f"{variable.kind.removeprefix('easter').title()}Easter"
        by_year = _tramo_easter(window, TRAMO_EASTERS[variable.kind], frame)
    elif variable.kind == "sceaster":
        group, by_year = "StatCanEaster", _canadian_easter(window, frame)
    else:
        stock, orthodox = variable.kind.endswith("stock"), variable.kind in ORTHODOX_KINDS
        group = f"{'Stock' if stock else ''}{'Orthodox' if orthodox else ''}Easter"
        by_year = (_stock_easter if stock else _centred_easter)(window, frame, sample, orthodox=orthodox)
    values = by_year.ravel()[frame.start.number - 1 :][: len(frame)]
    return Regressor(f"{group}[{window}]", group, str(variable), Effect.HOLIDAY, shared(values))


def _easter_shares(window: int, years: Days, frequency: int, *, orthodox: bool) -> Floats:
    """Return a row a year, with each period's share of the days before Easter. A window of 0 is Easter itself."""
    sundays = (orthodox_easter_sundays if orthodox else easter_sundays)(years)[:, None]
    first, end = (sundays - window, sundays) if window else (sundays, sundays + 1)
    edges = first_days(years[:, None], np.arange(1, 14, 12 // frequency, dtype=np.int64))
    return np.diff(np.clip(edges, first, end)).astype(np.float64) / max(window, 1)


@lru_cache(maxsize=64)
def _easter_means(window: int, frequency: int, sample: Span | None, *, orthodox: bool) -> Floats:
    long_run = ORTHODOX_RUN if orthodox else _LONG_RUN
    years = long_run if sample is None else years_of(sample)[:_SAMPLE_YEARS]
    return shared(_easter_shares(window, years, frequency, orthodox=orthodox).mean(axis=0))


def _centred_easter(window: int, frame: Span, sample: Span | None, *, orthodox: bool) -> Floats:
    first, last = frame.start.year, frame.end.year
    shares = _shares_of_centuries(window, first // 100, last // 100, frame.frequency, orthodox=orthodox)
    return shares[first % 100 :][: last - first + 1] - _easter_means(window, frame.frequency, sample, orthodox=orthodox)


@lru_cache(maxsize=64)
def _shares_of_centuries(window: int, first: int, last: int, frequency: int, *, orthodox: bool) -> Floats:
    """Return the shares of whole centuries, so that the spans of a batch or a history share them."""
    years = np.arange(100 * first, 100 * last + 100, dtype=np.int64)
    return shared(_easter_shares(window, years, frequency, orthodox=orthodox))


def _stock_easter(window: int, frame: Span, sample: Span | None, *, orthodox: bool) -> Floats:
    """Return the Easter effect on a stock, which is the flow's effect summed from the start of each year."""
    stocks = _centred_easter(window, frame, sample, orthodox=orthodox).cumsum(axis=1)
    last_month = 5 if orthodox else 4  # by its end every window is over, and the sum is exactly zero
    stocks[:, (last_month - 1) * frame.frequency // 12 :] = 0
    return stocks


def _canadian_easter(window: int, frame: Span) -> Floats:
    """Return Statistics Canada's Easter: the share of the days up to Easter Day that fall in March, undone in April."""
    years = years_of(frame)
    in_april = np.clip(easter_sundays(years) + 1 - first_days(years, 4), 0, window)
    return _from_march_to_april((in_april - window) / window, frame.frequency)


def _tramo_easter(window: int, last_day: int, frame: Span) -> Floats:
    """Return TRAMO's Easter: March's and April's shares of the days up to `last_day` after Easter, less a half each."""
    years = years_of(frame)
    in_april = np.clip(easter_sundays(years) + last_day + 1 - first_days(years, 4), 0, window) / window
    return _from_march_to_april(in_april - 0.5, frame.frequency)


def _from_march_to_april(shares: Floats, frequency: int) -> Floats:
    """Return a row a year, in which April's period gains a share and March's loses it."""
    table = np.zeros((len(shares), frequency))
    table[:, frequency // 4] += shares
    table[:, frequency // 4 - 1] -= shares
    return table


def _autumn(variable: Variable, frame: Span) -> Floats:
    """Return Labor Day's or Thanksgiving's shares, less their means over the seven dates that the day can take."""
    cycle = Span(Period.of(_EVERY_WEEKDAY[0], 1, 12), Period.of(_EVERY_WEEKDAY[-1], 12, 12))
    totals = window_shares(*_autumn_windows(variable, _EVERY_WEEKDAY), boundaries(cycle, 0)).reshape(-1, 12).sum(axis=0)
    means = np.round(totals / len(_EVERY_WEEKDAY), _MEAN_DECIMALS)
    shares = window_shares(*_autumn_windows(variable, years_of(frame)), boundaries(frame, 0))
    centred: Floats = shares - means[frame.ordinals() % 12]
    return centred


def _autumn_windows(variable: Variable, years: Days) -> tuple[Days, Days]:
    """Return the first and the last day of the holiday's window in each year."""
    window = variable.arguments[0]
    if variable.kind == "labor":
        september = first_days(years, 9)
        first_monday = september + -weekday(september) % 7
        return first_monday - window, first_monday - 1
    november = first_days(years, 11)
    fourth_thursday = november + (3 - weekday(november)) % 7 + 21
    return fourth_thursday - window, first_days(years, 12) + 23
