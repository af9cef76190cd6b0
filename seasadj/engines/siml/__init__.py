"""This package is SIML (Kunitomo and Sato), which shares out the frequency coordinates of a series' differences."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from seasadj.engines import Engine
from seasadj.engines.components import Components, Output
from seasadj.engines.details import Details
from seasadj.engines.own_components import OwnComponents
from seasadj.engines.own_regression import Basis, own_regression
from seasadj.engines.siml.bands import Bands
from seasadj.engines.siml.forecast import trend_forecast
from seasadj.engines.siml.outliers import default_threshold, listed_outliers, search_outliers
from seasadj.engines.siml.regression import Fits
from seasadj.errors import Notice, SpecError
from seasadj.regarima.prepared import Prepared
from seasadj.spec.blocks.siml import SimlSpec
from seasadj.timeseries import Span

_OVERLAP = Notice(
    "siml_bands_overlap",
    "SIML's trend band reaches into a seasonal band, and the seasonal takes what they share."
    " Lower siml.trend or siml.sorder.",
)


class Siml(Engine[SimlSpec]):
    """Siml decomposes a series by frequency bands, and estimates the regressors outside the seasonal's."""

    def decompose(self, prepared: Prepared, *, diagnose: bool) -> Components:
        options, count, seasonal_period = self.options, len(prepared.span), prepared.span.seasonal_period
        option = prepared.spec.series.model_span_option
        if option and prepared.fit is None and not prepared.spec.needs.model_span:
            cause = "SIML's regression runs over the whole span, and the spec has no other model"
            raise SpecError(cause, "Leave it out, or set series.span", option=option)
        bands = Bands(options, count, seasonal_period)
        regression = own_regression(prepared, options, "siml", listed_outliers(prepared, options))
        basis = Basis(regression.values, 1, seasonal_period if bands.half_width else 1)
        regression, outliers = search_outliers(regression.identified(basis), basis, bands, options)
        columns = regression.columns()[:count]
        series = bands.analyse(regression.values)[0]
        fits = Fits(bands, series, bands.analyse(columns.T)[0], regression.free)
        coefficients = fits.used.coefficients
        trend, seasonal = bands.split(regression.values - columns @ coefficients)
        own = OwnComponents(regression, coefficients, trend[:count], seasonal)
        components = own.components()
        files: dict[str, Mapping[str, Any]] = {"frequencies": bands.table(series)} if diagnose else {}
        notices = (*components.notices, _OVERLAP) if bands.overlap else components.notices
        if diagnose and options.trendmodel is not None:
            files["trend_forecast"], of_model = trend_forecast(own, options.trendmodel)
            notices += of_model
        chosen: dict[str, str | list[str]] = {"siml.trend": str(bands.trend_size), "siml.sorder": str(bands.half_width)}
        if "none" not in options.outliers:
            chosen["siml.outliers"] = "none"
        if outliers:
            chosen["siml.variables"] = [*map(str, options.variables), *(outlier.variable for outlier in outliers)]
        aic = fits.narrow.aic if fits.narrow else math.inf
        diagnostics = {
            "aic": aic,
            "aic_wide": fits.wide.aic,
            "trend": bands.trend_size,
            "sorder": bands.half_width,
            "topband": options.topband,
            "direction": options.direction,
            "coordinates": bands.length,
            "fit": ("wide" if fits.used is fits.wide else "narrow") if regression.free else None,
            "f_narrow": fits.narrow.f if fits.narrow else math.nan,
            "f_wide": fits.wide.f,
            "outliers": [outlier.name for outlier in outliers],
            **regression.describe(coefficients, fits.used.std_errors),
        }
        return replace(
            components,
            aic=aic,
            held=components.held._replace(choices=chosen),
            details=_SimlDetails(options, prepared.span),
            output=Output(components.columns, files=files, diagnostics=diagnostics),
            notices=notices,
        )


ENGINE = Siml


@dataclass(frozen=True)
class _SimlDetails(Details):
    options: SimlSpec
    span: Span

    def new_outlier_options(self) -> Mapping[str, object]:
        if not self.options.outlier_search:
            return {}
        return {
            "siml.outliers": self.options.outliers,
            "siml.outlierspan": [str(self.span.end + 1), None],
            "siml.threshold": self.options.threshold or default_threshold(len(self.span)),
        }
