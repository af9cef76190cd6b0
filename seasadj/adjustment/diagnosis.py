"""This module declares what the diagnostics return. The names of the fields are the keys of diagnostics.json."""

from collections.abc import Mapping
from typing import NamedTuple

from seasadj.timeseries import Floats, Period


class QsTest(NamedTuple):
    """A QsTest holds the QS statistic for seasonality and its p-value, which are None where it can't be computed."""

    statistic: float | None
    p_value: float | None
    recent: "QsTest | None" = None  # the same test from spectrum.start on, if that is after the series' start


class CycleTest(NamedTuple):
    """A CycleTest tests for a pattern of the week or of the year. Its statistic is χ² with 2 × `harmonics` degrees."""

    statistic: float
    harmonics: int
    p_value: float


class Peaks(NamedTuple):
    """A Peaks holds the outcome of Census's visual test of one spectrum, which is in decibels."""

    median: float
    range: float
    stars: Mapping[str, float]  # the height at each tested frequency (s1, t2), in 52nds of the range
    seasonal_peaks: list[float]  # the frequencies at which it is significant
    trading_day_peaks: list[float]


class Spectra(NamedTuple):
    """A Spectra holds the spectra of the tested series and their peaks, by the name of the series."""

    start: Period
    table: Mapping[str, Floats]
    peaks: Mapping[str, Peaks]


class ResidualTests(NamedTuple):
    """A ResidualTests holds the tests of whether a model's residuals are white and normal. Lags run from 1."""

    acf: list[float]
    acf_std_errors: list[float]
    pacf: list[float]
    ljung_box: list[float]
    box_pierce: list[float]
    qtype: str  # which of those two the p-values belong to
    p_values: list[float | None]
    significant_lags: Mapping[str, list[int]]  # of q, acf and pacf
    durbin_watson: float
    skewness: float
    kurtosis: float
    geary: float
    not_normal: list[str]  # those of the last three that reject normality at one per cent


class Smoothness(NamedTuple):
    """A Smoothness holds the standard deviation of each series' changes from one period to the next."""

    unit: str  # percent or data
    deviations: Mapping[str, float | None]


class EngineMeasures(NamedTuple):
    """An EngineMeasures holds the QS test and the smoothness of one engine's adjusted series."""

    qs: float | None
    qs_p_value: float | None
    smoothness: float | None


class Diagnosis(NamedTuple):
    """A Diagnosis holds all the tests of one adjustment. The default is that of one that was not tested."""

    check: ResidualTests | None = None  # None also where there are no residuals, or they do not vary
    qs: Mapping[str, QsTest] = {}  # by the name of the series
    quarterly_qs: Mapping[str, QsTest] = {}
    spectra: Spectra | None = None
    smoothness: Smoothness | None = None
    engines: Mapping[str, EngineMeasures] = {}
    cycles: Mapping[str, Mapping[str, CycleTest]] = {}  # in place of `qs` for weeks and days: by series, and by cycle
