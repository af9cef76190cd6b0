"""This module checks that the jobs of an output folder can still be reproduced."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import orjson

from seasadj.batch.failure import explain
from seasadj.batch.loading import load_job
from seasadj.calendars.country import Change, changes_between, describe_changes
from seasadj.calendars.counts import REFERENCE_YEARS
from seasadj.calendars.documents import decode_calendars
from seasadj.errors import SeasadjError
from seasadj.output.job_files import job_files
from seasadj.output.record import RECORD
from seasadj.output.serializing import json_bytes
from seasadj.output.stored_inputs import decode_series, encode_job
from seasadj.releases.stored import StoredJob, adjusted_of, largest_difference
from seasadj.studies import study
from seasadj.support.printing import one_line
from seasadj.support.program import program_versions
from seasadj.timeseries import Series

_NOT_DATA = ("series.", "notices", "calendars")
_NEWER_INPUTS = ("full_name", "first_day")  # a record without versions has none of them


def verify_stored(job: StoredJob) -> Iterator[str]:
    """Yield a line for each change since a job was run: in its files, the program, its spec or its data."""
    if not job.is_current:
        yield "the latest run left no result" + (", and the folder holds an earlier one" if job.entry.outputs else "")
        return
    if altered := job.altered_files():
        yield f"files have changed since the run: {', '.join(altered)}"
    if RECORD in altered:
        return  # it is what a rerun and a comparison would start from
    try:
        yield from _program_changes(job)
    except SeasadjError as error:
        yield f"the recorded job can't be run again: {explain(error)}"
    try:
        yield from _input_changes(job)
    except SeasadjError as error:
        yield f"its spec or data can't be read: {explain(error)}"


def _program_changes(job: StoredJob) -> Iterator[str]:
    result = study(*job.given)
    again, recorded = job_files(job.name, result, b"{}").digests, job.record.outputs
    if not (changed := [name for name in recorded if again.get(name) != recorded[name]]):
        return
    effect = ""
    if job.adjusted is not None:
        difference = largest_difference(adjusted_of(result), job.adjusted)
        effect = f"; the adjusted series differs by up to {difference:.1e} of its level"
    yield (
        f"the program has changed ({_version_changes(job)}): the recorded spec and data"
        f" give another {', '.join(changed)}{effect}"
    )


def _version_changes(job: StoredJob) -> str:
    """Name the changes of version that may explain other figures from the same spec and data."""
    now, then = program_versions(), job.record.versions
    if not then:
        calendar = job.given[0].calendar
        unknown = "libraries and days off" if calendar and calendar.country else "libraries"
        return f"seasadj {job.record.version} then, {now['seasadj']} now; that run did not record its {unknown}"
    changes = [f"{name} {then.get(name)} then, {now[name]} now" for name in now if then.get(name) != now[name]]
    return "; ".join(changes) or "not in its code or its libraries' versions, so perhaps in its build or the machine"


def _input_changes(job: StoredJob) -> Iterator[str]:
    spec = job.origin.load()
    now, then = orjson.loads(json_bytes(encode_job(spec, load_job(job.origin, spec)))), job.record.given
    yield from _changes(now, then, "", _NOT_DATA if job.record.versions else _NOT_DATA + _NEWER_INPUTS)


def _changes(now: Mapping[str, Any], then: Mapping[str, Any], whose: str, ignored: tuple[str, ...]) -> Iterator[str]:
    if options := _differing(now["spec"], then["spec"]):
        yield f"the spec has changed{whose}: {', '.join(options)}"
    data = [name for name in _differing(now["inputs"], then["inputs"]) if not name.startswith(ignored)]
    if data := [*_series_changes(*(decode_series(job["inputs"]["series"]) for job in (now, then))), *data]:
        yield f"the data have changed{whose}: {', '.join(data)}"
    yield from _calendar_changes(now["inputs"], then["inputs"], whose)
    for new, old in zip(now.get("parts", ()), then.get("parts", ()), strict=False):
        yield from _changes(new, old, f" in {one_line(old['name'])}", ignored)


def _calendar_changes(now: Mapping[str, Any], then: Mapping[str, Any], whose: str) -> Iterator[str]:
    current, recorded = (decode_calendars(inputs.get("calendars", {})) for inputs in (now, then))
    for country in sorted(current.keys() & recorded.keys()):
        new, old = current[country], recorded[country]
        changes = changes_between(old, new)
        if new.covers[0] != old.covers[0] and max(new.covers[0], old.covers[0]) > REFERENCE_YEARS[0]:
            changes.append(Change(f"it starts in {new.covers[0]}, which moves the means"))
        if changes:
            releases = f" ({old.source} then, {new.source} now)" if old.source != new.source else ""
            yield f"the calendar of {country} has changed{whose}{releases}: {describe_changes(changes)}"


def _series_changes(now: Series, then: Series) -> Iterator[str]:
    if now.span != then.span:
        yield f"they ran from {then.span} and now from {now.span}"
    if now.unit is then.unit:
        shared = now.span.overlap(then.span)
        same = np.isclose(now.over(shared), then.over(shared), rtol=0, atol=0, equal_nan=True)
        if not same.all():
            yield f"{np.count_nonzero(~same)} revised, the first in {shared.start + int(same.argmin())}"


def _differing(now: Mapping[str, Any], then: Mapping[str, Any]) -> list[str]:
    """Return the dotted paths at which two nested documents differ."""
    paths = []
    for name in dict.fromkeys((*then, *now)):
        new, old = now.get(name), then.get(name)
        if isinstance(new, dict) and isinstance(old, dict):
            paths += [f"{name}.{path}" for path in _differing(new, old)]
        elif new != old:
            paths.append(name)
    return paths
