"""SIML: rotate the differences into frequency coordinates, and give each component its own (Kunitomo and Sato)."""

import math
from dataclasses import replace

from seasadj.engines.components import Components
from seasadj.engines.own_regression import Basis, OwnRegression
from seasadj.engines.siml.bands import Bands
from seasadj.engines.siml.outliers import listed_outliers, search_outliers
from seasadj.engines.siml.regression import Fits
from seasadj.errors import Notice, SpecError
from seasadj.regarima.prepared import Prepared
from seasadj.spec import Spec

_OVERLAP = Notice(
    "siml_bands_overlap",
    "SIML's trend band reaches into a seasonal band, and the seasonal takes what they share."
    " Lower siml.trend or siml.sorder.",
)


def decompose(prepared: Prepared, spec: Spec, *, diagnose: bool = True) -> Components:
    options, count, frequency = spec.siml, len(prepared.span), prepared.span.frequency
    assert options is not None
    if any(spec.series.modelspan) and prepared.fit is None and spec.decomp is None:
        cause = "SIML's regression runs over the whole span, and the spec has no other model"
        raise SpecError(cause, "Leave it out, or set series.span", option="series.modelspan")
    bands = Bands(options, count, frequency)
    regression = OwnRegression(prepared, spec, "siml", listed_outliers(prepared, spec, options))
    basis = Basis(regression.values, 1, frequency if bands.half_width else 1)
    regression.identify(basis)
    found = search_outliers(regression, basis, bands, options)
    columns = regression.columns()[:count]
    series = bands.analyse(regression.values)[0]
    fits = Fits(bands, series, bands.analyse(columns.T)[0], regression.free)
    coefficients = fits.used.coefficients
    components = regression.components(coefficients, *bands.split(regression.values - columns @ coefficients), None)
    chosen: dict[str, str | list[str]] = {"siml.trend": str(bands.trend_size), "siml.sorder": str(bands.half_width)}
    if "none" not in options.outliers:
        chosen["siml.outliers"] = "none"
    if found:
        chosen["siml.variables"] = [*map(str, options.variables), *(outlier.variable for outlier in found)]
    diagnostics = {
        "aic": fits.narrow.aic if fits.narrow else math.inf,
        "aic_wide": fits.wide.aic,
        "trend": bands.trend_size,
        "sorder": bands.half_width,
        "topband": options.topband,
        "direction": options.direction,
        "coordinates": bands.length,
        "fit": ("wide" if fits.used is fits.wide else "narrow") if regression.free else None,
        "f_narrow": fits.narrow.f if fits.narrow else math.nan,
        "f_wide": fits.wide.f,
        "outliers": [outlier.name for outlier in found],
        **regression.describe(coefficients, fits.used.std_errors),
    }
    return replace(
        components,
        files={"frequencies": bands.table(series)} if diagnose else {},
        diagnostics=diagnostics,
        chosen_options=chosen,
        notices=(*components.notices, _OVERLAP) if bands.overlap else components.notices,
    )
