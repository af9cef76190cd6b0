"""This module measures what each annual estimation revises (Oshima's tables 4 and 5)."""

from collections.abc import Iterator

import numpy as np

from seasadj.studies.history.estimates import mean_size
from seasadj.studies.history.vintages import VintageEstimates
from seasadj.timeseries import Series, Span


def annual_rows(before: VintageEstimates, after: VintageEstimates) -> Iterator[dict[str, object]]:
    """Yield for each engine the mean absolute revision of the changes: in the newest year, and over the whole period.

    What stood published is the earlier vintage, and after its end the first estimates that it projected.
    """
    for engine, quantity, start, revised in after.of_engines:
        if quantity != "change":
            continue
        span = Span(start, after.end)
        published = np.full(len(span), np.nan)
        for earlier in (*before.of_engines, *before.projected):
            if (earlier.method, earlier.quantity) == (engine, quantity):
                values = Series(earlier.start, earlier.values).over(span)
                published = np.where(np.isnan(values), published, values)
        revisions = revised - published
        yield {
            "date": str(after.end),
            "engine": engine,
            "newest_year": mean_size(revisions[span.ordinals() > before.end.ordinal]),
            "whole_period": mean_size(revisions),
            "periods": int(np.count_nonzero(~np.isnan(revisions))),
        }
