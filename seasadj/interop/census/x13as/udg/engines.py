"""This module gives the keys of X-11 and of SEATS. R's seasonal takes any key with `seats` in it for a SEATS run."""

import re
from collections.abc import Mapping
from typing import Any

from seasadj.adjustment import Adjustment
from seasadj.engines.components import Components
from seasadj.engines.x11.details import X11Details
from seasadj.engines.x11.quality import QualityStatistics
from seasadj.interop.census.tables.model_files import group_name
from seasadj.interop.census.x13as.udg.values import Entries, estimate, listed, rounded, yes_no
from seasadj.regarima.selection.aictest import DAY_KINDS, EASTER_KINDS
from seasadj.spec.blocks.x11regression import X11RegressionSpec

_MODES = {"mult": "multiplicative", "add": "additive", "logadd": "logarithmic", "pseudoadd": "pseudo-additive"}
_FILTERS = {"msr": "MSR", "x11default": "def", "stable": "stable"}
_NO_SEASONAL_PART = "(0 0 0)"


def entries(result: Adjustment) -> Entries:
    if (primary := result.primary) is None:
        return
    engine = result.spec.engines[0]
    if isinstance(primary.details, X11Details):
        yield from _x11(result, primary, primary.details)
    elif engine == "seats":
        yield from _seats(result, primary)
    else:
        yield "samode", f"{engine.upper()} seasonal adjustment"
    yield "finmode", "multiplicative" if primary.multiplicative else "additive"


def _x11(result: Adjustment, components: Components, details: X11Details) -> Entries:
    settings, last_pass = details.x11.settings, details.x11.passes.d
    automatic = result.spec.transform.function == "auto"
    yield "samode", f"{'auto-mode' if automatic else _MODES[settings.mode]} seasonal adjustment"
    yield "siglim", rounded(6, *settings.options.sigmalim)
    yield "seasonalma", listed(_FILTERS.get(name) or name.removeprefix("s") for name in settings.filters)
    yield "trendma", settings.options.trendma or "default"
    yield "x11regress", yes_no(result.spec.x11regression and not result.spec.x11regression.tdprior)
    if "msr" in settings.filters and settings.has_seasonal:
        yield "sfmsr", last_pass.d10_filter.name.removeprefix("s")
    if not settings.options.trendma:
        yield "d7trendma", details.x11.passes.trend_filters[-2].terms
        yield "finaltrendma", last_pass.d12_filter.terms
    yield "f2.ic", rounded(2, last_pass.d12_filter.ic_ratio)
    yield "f2.is", rounded(2, last_pass.d10_filter.moving_seasonality_ratio)
    if details.statistics is not None:
        yield from _quality(details.statistics)
    if result.spec.x11regression is not None:
        yield from _irregular_regression(result, components, result.spec.x11regression)


def _irregular_regression(result: Adjustment, components: Components, options: X11RegressionSpec) -> Entries:
    if options.tdprior:
        yield "priortd", "yes"
    prior: Any = result.prepared.prior_calendar
    fitted = components.diagnostics.get("regression") or (prior and prior.diagnostics.get("x11regression"))
    if not fitted:
        return
    kinds = {re.split(r"\W", variable)[0] for variable in fitted.get("variables", ())}
    for key, family in (("xtd", DAY_KINDS), ("xe", EASTER_KINDS)):
        if not set(family).isdisjoint(options.aictest):
            yield f"aictest.{key}", yes_no(kinds.intersection(family))
    yield "nxreg", len(fitted["regressors"]) + len(fitted.get("outliers", ()))
    for row in fitted["regressors"]:
        yield f"{group_name(row['name'], row['group'])}${row['name']}", estimate(row["estimate"], row["std_error"])


def _quality(statistics: QualityStatistics) -> Entries:
    tests = statistics.tests
    yield "f2.fsd8", f"{tests.stable_f:.3f} {100 * tests.stable_p:.2f}"
    yield "f2.kw", f"{tests.kruskal_wallis:.3f} {100 * tests.kruskal_wallis_p:.2f}"
    yield "f2.msf", f"{tests.moving_f:.3f} {100 * tests.moving_p:.2f}"
    yield "f2.idseasonal", yes_no(tests.identifiable != "no")  # as in Census, "probably not" counts as yes
    for count, value in enumerate(statistics.m, 1):
        yield f"f3.m{count:02d}", rounded(3, value)
    yield "f3.q", rounded(2, statistics.q)
    yield "f3.qm2", rounded(2, statistics.q_without_m2)
    yield "f3.fail", sum(value is not None and value >= 1 for value in statistics.m)


def _seats(result: Adjustment, components: Components) -> Entries:
    described: Mapping[str, Any] = components.diagnostics
    yield "samode", "SEATS seasonal adjustment"
    yield "samodeseats", f"{'logarithmic' if components.multiplicative else 'additive'} seasonal adjustment"
    yield "x13mdl", described["given_model"]["arima"].removesuffix(_NO_SEASONAL_PART)
    yield "seatsadj", "nosf" if any(notice.code == "seats_no_seasonal" for notice in components.notices) else "yes"
    yield "seatsmdl", described["model"]["arima"].removesuffix(_NO_SEASONAL_PART)
    p, d, q, _, seasonal_d, _ = (int(digit) for digit in described["model"]["arima"] if digit.isdigit())
    yield "seats$nonseasonaldiff", d
    yield "seats$seasonaldiff", seasonal_d
    yield "seats$nmodel", len(described["model"]["ar"]) + len(described["model"]["ma"])
    period = f"{result.prepared.span.seasonal_period:02d}"
    for side, regular in (("ar", p), ("ma", q)):
        for lag, value in enumerate(described["model"][side], 1):
            term = f"Nonseasonal$01${lag:02d}" if lag <= regular else f"Seasonal${period}${period}"
            yield f"seats${side.upper()}${term}", estimate(value, None)
