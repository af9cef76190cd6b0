"""This package is the gate, which says whether a finished run is fit to publish."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from seasadj.batch.failure import explain
from seasadj.diagnostics.severity import LEVELS, weight_of
from seasadj.errors import SeasadjError, SpecError
from seasadj.output.findings import Finding
from seasadj.output.record import altered_message
from seasadj.releases.gate.dates import check_end, check_gaps, check_length, due_date
from seasadj.releases.gate.delivery import Delivery, Fault
from seasadj.releases.gate.new_values import check_plausible, check_repeats
from seasadj.releases.gate.revisions import check_revisions
from seasadj.releases.integrity import refuse_altered
from seasadj.releases.stored import StoredJob, listed_jobs, stored_jobs
from seasadj.spec.blocks.gate import CODES
from seasadj.support.printing import one_line
from seasadj.timeseries import Date, Period

_WORST_FIRST = ("failed", "missing", "damaged", "stale", *CODES)
# The run's warnings about things that the gate judges itself: always, or where it has a last release.
_JUDGED_ALWAYS = {"skipped_dates", "missing_marks", "blank_end", "recent_outlier", "outlier_after_model_span"}
_JUDGED_AGAINST_RELEASE = {"suspect_value", "suspect_history"}


class GateOutcome(NamedTuple):
    """A GateOutcome holds the open findings about a run, and the counts for the gate's closing line."""

    findings: list[Finding]  # worst first
    jobs: int
    accepted: int  # the findings that the specs accept or ignore
    advanced: int  # the jobs that have a later date than in the last release


def run_gate(new: Path, old: Path | None, expected: Period | None, dropped: Collection[str] = ()) -> GateOutcome:
    """Check the run in `new` against the release in `old`. The jobs in `dropped` were given up on purpose."""
    for folder in filter(None, (new, old)):
        refuse_altered(folder, ())
    released = {job.name: job for job in stored_jobs(old)} if old else {}
    gate = _Gate(expected)
    for job in listed_jobs(new):
        gate.check(job, released.pop(job.name, None))
    cure = "Restore its spec or its column. If it was given up on purpose, name it with --dropped."
    missing = (name for name in released if name not in dropped)
    return gate.finish(
        Finding(name, "missing", f"The last release has this job, and the run has not. {cure}") for name in missing
    )


class _Gate:
    """A _Gate collects the findings job by job, so that no job's data stay in memory."""

    def __init__(self, expected: Period | None) -> None:
        self._expected = expected
        self._findings: list[Finding | None] = []  # None stands for one that its spec accepts
        self._jobs = 0
        self._advanced: Counter[int] = Counter()  # by frequency
        # Without an expected date, a job with no new date is late if most others of its frequency have one.
        self._not_advanced: list[tuple[int, Finding | None]] = []

    def check(self, job: StoredJob, released: StoredJob | None) -> None:
        """Check one job, against its counterpart in the last release if there is one."""
        self._jobs += 1
        if fault := _unusable(job):
            self._findings.append(Finding(job.name, *fault))
            return
        try:
            self._check_delivery(Delivery.of(job), Delivery.of(released) if released and released.is_current else None)
        except SeasadjError as error:
            self._findings.append(Finding(job.name, "damaged", explain(error)))

    def finish(self, more: Iterable[Finding]) -> GateOutcome:
        """Add the late jobs and the findings in `more`, and sort those that stay open."""
        waiting = Counter(frequency for frequency, _ in self._not_advanced)
        late = (finding for frequency, finding in self._not_advanced if self._advanced[frequency] >= waiting[frequency])
        findings = [*self._findings, *late, *more]
        open_ones = sorted(filter(None, findings), key=lambda finding: _WORST_FIRST.index(finding.code))
        return GateOutcome(open_ones, self._jobs, len(findings) - len(open_ones), self._advanced.total())

    def _check_delivery(self, new: Delivery, old: Delivery | None) -> None:
        end = new.data.end
        if old is not None and old.data.unit is not end.unit:
            cause = f"The data are {end.unit}, and the last release's were {old.data.unit}."
            fault = Fault("revised_data", f"{cause} Check that this is the same series.")
            self._findings.append(_finding(new, fault, end))
            old = None
        self._findings += [_finding(new, fault, end) for fault in _faults(new, old)]
        if self._expected is not None:
            due = due_date(self._expected, new)
            self._findings += [_finding(new, fault, due) for fault in check_end(new, self._expected)]
        if old is not None and end > old.data.end:
            self._advanced[end.unit.per_year] += 1
        elif old is not None and end == old.data.end and self._expected is None:
            cause = f"The data still end in {end}, while most other series have a new date. Get the delivery."
            self._not_advanced.append((end.unit.per_year, _finding(new, Fault("late", cause), end + 1)))


def _unusable(job: StoredJob) -> Fault | None:
    """Return the reason why a job has no result to check, if there is one."""
    summary = job.entry.summary
    if job.entry.is_left_over:
        cure = "Restore its spec, or delete the job's folder and run again with --resume."
        return Fault("stale", f"The folder holds a result of an earlier run, which the latest had no job for. {cure}")
    if summary.status == "failed":
        return Fault("failed", summary.message + " The folder holds an earlier run's result." * summary.stale)
    if altered := job.altered_files():
        return Fault("damaged", altered_message(altered))
    return None


def _faults(new: Delivery, old: Delivery | None) -> Iterator[Fault]:
    if old is not None:
        yield from check_length(new, old)
        yield from check_revisions(new, old)
    for check in (check_gaps, check_plausible, check_repeats, _suspect_data):
        yield from check(new, old)


def _suspect_data(new: Delivery, old: Delivery | None) -> Iterator[Fault]:
    """Pass on the run's warnings of suspect data, but for those that the last release had too."""
    seen = _JUDGED_ALWAYS | ({*_JUDGED_AGAINST_RELEASE, *old.job.entry.summary.warnings.split()} if old else set())
    messages = [
        warning["message"]
        for warning in new.job.diagnostics["warnings"]
        if weight_of(warning["code"]) >= LEVELS["suspect"] and warning["code"] not in seen
    ]
    if messages:
        yield Fault("suspect_data", one_line(" ".join(messages)))


def _finding(new: Delivery, fault: Fault, delivery: Period) -> Finding | None:
    """Return the fault with the way to accept it, or None if the spec has done so."""
    name, options = new.job.name, new.spec.gate
    if fault.code in options.ignore:
        return None
    for code, date, series in options.accept:
        if code == fault.code and _names(date, delivery) and series in ("", name, name.rpartition("/")[2]):
            return None
    # The columns of one spec share its block, so there the entry names the series.
    entry = f"{fault.code} {delivery} {name.rpartition('/')[2] if new.job.origin.column else ''}".strip()
    return Finding(name, fault.code, f'{fault.message} To accept it, add "{entry}" to gate.accept and run again.')


def _names(date: Date, delivery: Period) -> bool:
    try:
        return date.resolve(delivery.unit) == delivery
    except SpecError:  # it is for a series of another frequency
        return False
