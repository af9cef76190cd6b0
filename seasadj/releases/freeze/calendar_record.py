"""This module records the calendar days of a frozen spec, so that no later `holidays` package moves its figures."""

from pathlib import Path

from seasadj.calendars.counts import REFERENCE_YEARS
from seasadj.calendars.days import boundaries, years_between
from seasadj.calendars.documents import RECORD_FORMAT, encode_calendars
from seasadj.calendars.resolving import may_use_days, resolve_calendars
from seasadj.output.serializing import json_bytes
from seasadj.readers.inputs import Inputs
from seasadj.regarima.variables.context import shift_of
from seasadj.spec import Spec
from seasadj.timeseries import Span

OPTION = "calendar.record"


def record_calendar(spec: Spec, inputs: Inputs, frame: Span, path: Path) -> tuple[dict[str, object], dict[Path, bytes]]:
    """Return the changes to the frozen `spec`, which is to be written to `path`, and the files to write beside it."""
    # A folder in format 1 holds no days.
    calendars = (inputs.calendars or resolve_calendars(spec, inputs.series.span)) if may_use_days(spec) else {}
    if not calendars:
        return ({OPTION: None} if spec.has(OPTION) else {}), {}
    last = max(years_between(boundaries(frame, shift_of(spec.regarima, inputs)))[-1], REFERENCE_YEARS[-1])
    used = {
        country: days._replace(years=tuple(listed for listed in days.years if listed.year <= last))
        for country, days in calendars.items()
    }
    file = path.with_suffix(".calendar.json")
    content = json_bytes({"format": RECORD_FORMAT, "calendars": encode_calendars(used)}, indent=True)
    return {OPTION: str(file)}, {file: content}
