"""This module holds what an engine can tell the diagnostics and the studies, beyond its components."""

from collections.abc import Mapping
from typing import NamedTuple

from seasadj.timeseries import Period, Series


class ExtendedFactors(NamedTuple):
    """This adjustment goes on over the model's backcasts and forecasts."""

    adjusted: Series
    seasonal: Series
    combined: Series  # the seasonal and the calendar factors together


class ModifiedSeries(NamedTuple):
    """These series are without the values that the engine takes for extreme, and without additive outliers."""

    original: Series
    adjusted: Series
    irregular: Series


class Quality(NamedTuple):
    """Q is Lothian and Morry's overall statistic, and M7 their test of identifiable seasonality. Above 1 is poor."""

    q: float | None = None
    m7: float | None = None


class StudyLengths(NamedTuple):
    """The default lengths of the studies follow how much of the past the seasonal factors draw on."""

    years_before_history: int = 5
    span_years: int | None = 8  # of a sliding span; None is as long as the data allow
    spans_start_with_year: bool = True


class FrozenRun(NamedTuple):
    """This is the earlier run that a decomposition repeats."""

    end: Period
    differences: int  # d + D of its model
    tested: Mapping[str, Series]  # the series that it tested for seasonality


class Details:
    """The details of one decomposition are computed when they are asked for.

    An engine overrides those that it has. Where one is None, the caller works it out from the components.
    """

    def extended(self) -> ExtendedFactors | None:
        return None

    def preadjusted(self) -> Series | None:
        """Return the series that was decomposed: the data less the prior factors, calendar effects and outliers."""
        return None

    def own_irregular(self) -> Series | None:
        """Return the irregular before the model's outliers go back into it."""
        return None

    def modified(self) -> ModifiedSeries | None:
        return None

    def downweighted(self) -> Series | None:
        """Return the preadjusted series with its extreme values weighted down, as the engine holds it."""
        return None

    def downweighted_adjusted(self) -> Series | None:
        """Return that series on the scale of the data, less the engine's own seasonal factors."""
        return None

    def ic_ratio(self, *, as_chosen: bool) -> float | None:
        """Return the I/C ratio behind a Henderson trend's end weights: as the options give it, or as last chosen."""
        return None

    def quality(self) -> Quality:
        return Quality()

    def decomposed_model(self) -> str | None:
        """Return the orders of the ARIMA model that was decomposed, which may not be the one that was fitted."""
        return None

    def study_lengths(self) -> StudyLengths:
        return StudyLengths()

    def sliding_span_options(self) -> Mapping[str, object]:
        """Return the changes to the spec under which the sliding spans are adjusted."""
        return {}

    def new_outlier_options(self) -> Mapping[str, object]:
        """Return the options with which the engine's own search for outliers goes on after the span."""
        return {}

    def frozen_run(self) -> FrozenRun | None:
        return None
