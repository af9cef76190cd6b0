"""This module makes a job's row in summary.csv."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from seasadj.adjustment import Adjustment
from seasadj.diagnostics.severity import FAILED, severity_of, weight_of
from seasadj.support.printing import one_line


class SummaryRow(NamedTuple):
    """A SummaryRow is a job's row in summary.csv. A release may add columns only at the end."""

    job: str
    status: str  # ok, warning or failed
    message: str = ""
    warnings: str = ""  # their codes, with spaces between
    stale: bool = False  # the job's folder holds the result of an earlier run
    series: str | None = None
    title: str | None = None
    engine: str | None = None
    transform: str | None = None
    model: str | None = None
    aicc: float | None = None
    q: float | None = None
    mapr: float | None = None
    mpd: float | None = None
    date: str | None = None
    latest: float | None = None
    change: float | None = None
    change_percent: float | None = None
    mapr_unit: str | None = None  # percent or data
    mpd_unit: str | None = None
    severity: int = FAILED  # higher where a look is more urgent

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> "SummaryRow":
        """Read a stored row, whichever release wrote it."""
        row = cls(**{name: record[name] for name in cls._fields if name in record})
        if "severity" in record or (row.status == "failed" and not row.warnings):
            return row
        return row._replace(severity=severity_of(row.warnings.split()))


def summarise(job: str, result: Adjustment) -> SummaryRow:
    """Return the row of a job that has a result."""
    model = result.diagnostics["model"]  # the row repeats these entries of diagnostics.json
    warnings = sorted(result.warnings, key=lambda notice: -weight_of(notice.code))
    codes = dict.fromkeys(notice.code for notice in warnings)
    row = SummaryRow(
        job=job,
        status="warning" if result.warnings else "ok",
        message=one_line(" ".join(notice.message for notice in warnings)),
        warnings=" ".join(codes),
        severity=severity_of(codes),
        series=result.series_name,
        title=result.spec.series.title,
        engine=next(iter(result.engines), None),
        transform=model["transform"],
        model=model.get("arima"),
        aicc=_number(model.get("aicc")),
        q=_number(result.diagnostics.get("x11", {}).get("q")),
    )
    if history := result.history and result.history.primary:
        row = row._replace(mapr=_number(history.mapr["adjusted"]), mapr_unit=history.unit)
    if stability := result.sliding_spans and result.sliding_spans.primary:
        row = row._replace(mpd=_number(stability.mpd.max), mpd_unit=stability.unit)
    if (primary := result.primary) is None:
        return row
    previous, latest = map(_number, primary.adjusted[-2:])
    row = row._replace(date=str(primary.span.end), latest=latest)
    if previous is None or latest is None:
        return row
    change = latest - previous
    return row._replace(change=change, change_percent=100 * change / previous if previous > 0 else None)


def _number(value: Any) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None
