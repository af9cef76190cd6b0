"""This module sets the engines and the older variants side by side."""

from typing import Any

import numpy as np

from seasadj.adjustment import Adjustment
from seasadj.pipeline.standard_tables import table_of_rows
from seasadj.studies.variants import variants_of


def compare(result: Adjustment) -> Adjustment:
    """Add the history and the sliding spans that the spec asks for and, with several methods, comparison.csv."""
    variants = variants_of(result)
    if result.spec.history is not None:
        from seasadj.studies.history import add_history

        result = add_history(result, result.spec.history, variants)
    if result.spec.slidingspans is not None:
        from seasadj.studies.slidingspans import add_sliding_spans

        result = add_sliding_spans(result, result.spec.slidingspans, variants)
    if len(result.engines) + len(variants) < 2:
        return result
    rows = [_row(result, name, result, name) for name in result.engines]
    rows += [_row(result, label, variant, variant.spec.engines[0]) for label, variant in variants.items()]
    return result.adding(tables={"comparison": table_of_rows(rows)})


def _row(result: Adjustment, label: str, source: Adjustment, engine: str) -> dict[str, Any]:
    """Return the row of one engine of `source`, which is the job's own result or that of a variant."""
    components, fit = source.engines[engine], source.prepared.fit
    aic = fit.aic if fit and components.aic is None else components.aic
    row: dict[str, Any] = {"engine": label, "aic": aic, "q": components.details.quality().q}
    row |= source.diagnosis.engines[engine]._asdict()
    if (primary := result.primary) is not None:
        base = primary.adjusted[primary.span.rows(components.span)]
        in_per_cent = np.nanmin(base) > 0
        differences = np.abs(components.adjusted - base) * (100 / base if in_per_cent else 1.0)
        row |= {"largest_difference": np.nanmax(differences), "mean_difference": np.nanmean(differences)}
        row["difference_unit"] = "percent" if in_per_cent else "data"
    if result.history and (history := result.history.methods.get(label)):
        row |= {"mapr": history.mapr["adjusted"], **{f"mapr_{k}": history.mapr[k] for k in ("change", "trend")}}
    if result.sliding_spans and (stability := result.sliding_spans.methods.get(label)):
        row |= {f"mpd_{name}": value for name, value in stability.mpd._asdict().items()}
    return row
