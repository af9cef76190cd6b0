"""This module checks that a spec gives the figures that were published."""

from decimal import Decimal
from typing import NamedTuple

import numpy as np

from seasadj.adjustment import Adjustment
from seasadj.batch.jobs import Origin
from seasadj.batch.loading import load_job
from seasadj.errors import SpecError
from seasadj.regarima.spans import resolve_range
from seasadj.releases.stored import adjusted_of
from seasadj.spec import Spec
from seasadj.studies import adjust_searched
from seasadj.timeseries import Period, Series, Span

# An office publishes the first of these columns that its run has.
_PUBLISHED_COLUMNS = ("index", "rounded", "forced", "adjusted")


class Difference(NamedTuple):
    """A Difference is a date at which the run does not give the published figure."""

    date: Period
    published: float
    ours: float  # NaN where the run has no figure


class PublishedComparison(NamedTuple):
    """A PublishedComparison says how many figures of a span were compared, at what rounding, and which differ."""

    span: Span
    compared: int
    decimals: int
    differences: list[Difference]


def verify_published(origin: Origin, spec: Spec) -> PublishedComparison:
    """Run a spec that has a `published` block, and compare its figures with those that the block names."""
    assert spec.published is not None
    inputs = load_job(origin, spec)
    if (published := inputs.published) is None or not spec.engines:
        cause = "The published figures are not named" if spec.engines else "The spec has no engine"
        raise SpecError(cause, "Verifying needs published.file or published.column, and an engine", option="published")
    ours = _figures(adjust_searched(spec, inputs))
    span = resolve_range(spec.published.span, published.span, "published.span", "the published figures")
    if not spec.published.has("span"):
        span = span.overlap(ours.span)
    theirs, decimals = published.over(span), spec.published.decimals
    known = theirs[~np.isnan(theirs)].tolist()
    if not known:
        cause = f"The published figures ({published.span}) and the run ({ours.span}) share no date"
        raise SpecError(cause, "Check the file and the span", option="published")
    if decimals is None:
        decimals = max(0, *(-int(Decimal(repr(value)).normalize().as_tuple().exponent) for value in known))
    # A figure that lies on the edge may have been rounded either way.
    limits = 0.5 * 10.0**-decimals + 1e-12 * np.abs(theirs)
    now = ours.over(span)
    rows = np.flatnonzero(~np.isnan(theirs) & ~(np.abs(now - theirs) <= limits)).tolist()
    differences = [Difference(span.start + row, float(theirs[row]), float(now[row])) for row in rows]
    return PublishedComparison(span, len(known), decimals, differences)


def _figures(result: Adjustment) -> Series:
    """Return the figures that an office would publish, over the span and the projected periods that have data."""
    components, projected = result.tables["components"], result.tables["projected"]
    name = next(name for name in _PUBLISHED_COLUMNS if name in components)
    values, ahead = np.asarray(components[name]), np.asarray(projected.get("adjusted", ()), dtype=np.float64)
    if name == "index":
        ahead = ahead * np.nansum(values) / np.nansum(adjusted_of(result).values)
    known = result.prepared.inputs.series.end - result.prepared.span.end
    return Series(result.prepared.span.start, np.concatenate([values, ahead[:known]]))
