"""This module applies Higo and Nakada's band-pass filter, which keeps the long cycles of a series' differences."""

import numpy as np

from seasadj.errors import Notice
from seasadj.postprocess.trends.filters import Trend
from seasadj.regarima.fit import Fit
from seasadj.regarima.forecast import backcast, forecast
from seasadj.regarima.plain_fit import convergence_notices, fit_arima
from seasadj.spec.blocks.trend import BandpassSpec
from seasadj.timeseries import Floats, Series

_YEARS_AT_EACH_END = 3
_MOST_OFF = 0.02  # as a share of the level


def bandpass(series: Series, options: BandpassSpec) -> Trend:
    """Return the long cycles of the differences, cumulated to the mean level of the series."""
    shortest = options.shortest or 1.5 * series.span.year_length
    fit = None if options.extend == "none" else _fit(series, options)
    before, after = _leads(series, options.extend)
    values = series.values
    if fit is not None:
        backcasts = backcast(fit, before).mean if before else np.empty(0)
        values = np.concatenate([backcasts, values, forecast(fit, after).mean])
    changes = np.diff(values)
    highest = int(len(changes) / shortest)
    kept = np.fft.irfft(np.fft.rfft(changes)[: highest + 1], len(changes))
    path = np.concatenate([[0.0], kept.cumsum()])[before : before + len(series)]
    settings = {"shortest": shortest, "harmonics": highest, "extend": options.extend, "model": fit and str(fit.order)}
    notices = convergence_notices(fit, "trend.bandpass") if fit else ()
    return Trend(path + (series.values - path).mean(), settings, notices)


def _fit(series: Series, options: BandpassSpec) -> Fit:
    return fit_arima(series, options.model, "trend.bandpass", max(_leads(series, options.extend)))


def _leads(series: Series, extend: str) -> tuple[int, int]:
    """Return the numbers of backcasts and of forecasts."""
    year = series.span.year_length
    if extend != "both":
        return 0, year if extend == "end" else 0
    # With whole years of differences, a fixed seasonal lies on its own harmonics and leaks into no other.
    return _YEARS_AT_EACH_END * year + (1 - len(series)) % year, _YEARS_AT_EACH_END * year


def start_notices(series: Series, trend: Floats, options: BandpassSpec, logs: bool) -> tuple[Notice, ...]:
    """Warn if the first year is far from what backcasts give. The transform joins the series' end to its start."""
    if options.extend != "end":
        return ()
    extended = bandpass(series, BandpassSpec(shortest=options.shortest, model=options.model, extend="both"))
    difference = np.abs(trend - extended.values)[: series.span.year_length].max()
    share = difference if logs else difference / np.abs(series.values).mean()
    if not share > _MOST_OFF:
        return ()
    message = f"The band-pass trend is up to {share:.0%} off in its first year. Set trend.bandpass.extend: both."
    return (Notice("bandpass_start", message),)
