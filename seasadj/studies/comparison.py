"""Engines and variants side by side: their histories, their sliding spans, and comparison.csv."""

from typing import Any

import numpy as np

from seasadj.pipeline.standard_tables import table_of_rows
from seasadj.result import Result
from seasadj.studies.variants import variants_of


def compare(result: Result) -> Result:
    variants = variants_of(result)
    if result.spec.history is not None:
        from seasadj.studies.history import revision_history

        result = revision_history(result, variants)
    if result.spec.slidingspans is not None:
        from seasadj.studies.slidingspans import sliding_spans

        result = sliding_spans(result, variants)
    if len(result.engines) + len(variants) < 2:
        return result
    rows = [_row(result, name, result, name) for name in result.engines]
    rows += [_row(result, label, variant, variant.spec.engines[0]) for label, variant in variants.items()]
    return result.adding(tables={"comparison": table_of_rows(rows)})


def _row(result: Result, label: str, source: Result, engine: str) -> dict[str, Any]:
    components, found = source.engines[engine], source.diagnostics
    aic = found["model"].get("aic") if components.aic is None else components.aic
    row = {"engine": label, "aic": aic, "q": components.details.quality().q}
    row |= found["engines"][engine]
    if (primary := result.primary) is not None:
        base = primary.adjusted[primary.span.rows(components.span)]
        in_per_cent = np.nanmin(base) > 0
        differences = np.abs(components.adjusted - base) * (100 / base if in_per_cent else 1.0)
        row |= {"largest_difference": np.nanmax(differences), "mean_difference": np.nanmean(differences)}
        row["difference_unit"] = "percent" if in_per_cent else "data"
    if history := result.diagnostics.get("history", {}).get("methods", {}).get(label):
        row |= {"mapr": history["mapr"]["adjusted"], **{f"mapr_{k}": history["mapr"][k] for k in ("change", "trend")}}
    if spans := result.diagnostics.get("slidingspans", {}).get("methods", {}).get(label):
        row |= {f"mpd_{name}": value for name, value in spans["mpd"].items()}
    return row
