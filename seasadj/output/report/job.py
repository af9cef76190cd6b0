"""This module reads a job back from the output folder, for the report."""

import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from hashlib import sha256
from pathlib import Path
from typing import Any, NamedTuple

import orjson

from seasadj.output.findings import Finding
from seasadj.output.job_files import DIAGNOSTICS
from seasadj.output.manifest import Entry
from seasadj.output.record import altered_files, altered_message
from seasadj.output.stored_tables import StoredTable, mode_of
from seasadj.output.summary import SummaryRow
from seasadj.timeseries import Mode, Period
from seasadj.timeseries.units import TimeUnit, described_unit


class Listing(NamedTuple):
    """A Listing holds what is known of a job before its tables are read."""

    status: str  # the summary's, or `stale` for a job that the latest run did not have
    summary: SummaryRow
    spec: Mapping[str, Any]
    files: tuple[str, ...]  # none unless they are the result that the summary describes
    findings: Sequence[Finding]  # those of the gate

    @property
    def title(self) -> str:
        """Return the title of its page."""
        return self.summary.title or self.summary.job

    @property
    def page(self) -> str:
        """Return the file name of its page, which needs no quoting and is the same from night to night."""
        readable = re.sub(r"[^a-z0-9]+", "-", self.summary.job.lower())[-40:].strip("-") or "series"
        return f"{readable}-{sha256(self.summary.job.encode()).hexdigest()[:12]}.html"


def list_job(out: Path, entry: Entry, findings: Sequence[Finding], faults: list[str]) -> Listing:
    """Return a job's listing.

    If its files are not as the run left them, list it as failed, and note that in `faults`.
    """
    summary = entry.summary
    status = "stale" if entry.is_left_over else summary.status
    if summary.status == "failed" and summary.stale:
        return Listing(status, summary, entry.spec, (), findings)
    read = {name: digest for name, digest in entry.outputs.items() if name.endswith(".csv") or name == DIAGNOSTICS}
    if altered := altered_files(out / entry.job, read):
        message = altered_message(altered)
        faults.append(f"{entry.job}: {message}")
        summary = SummaryRow(entry.job, "failed", message, title=summary.title)
        return Listing("failed", summary, entry.spec, (), findings)
    return Listing(status, summary, entry.spec, tuple(read), findings)


class ReportedJob:
    """A ReportedJob reads a job's diagnostics and tables as the sections of its page ask for them."""

    def __init__(self, out: Path, listing: Listing) -> None:
        self.listing = listing
        self._folder = out / listing.summary.job
        self._tables: dict[str, StoredTable] = {}

    @cached_property
    def diagnostics(self) -> Mapping[str, Any]:
        """Return the contents of diagnostics.json, or nothing for a job without a result."""
        return orjson.loads((self._folder / DIAGNOSTICS).read_bytes()) if self.listing.files else {}

    @property
    def frequency(self) -> int:
        """Return the number of periods in a year, rounded for weeks and days."""
        return int(self.diagnostics["series"]["period"])

    @cached_property
    def unit(self) -> TimeUnit:
        """Return the length of the series' periods."""
        return described_unit(self.diagnostics["series"])

    def table(self, name: str) -> StoredTable:
        """Return one of the job's tables. It has no rows if the job has no such table."""
        if name not in self._tables and f"{name}.csv" in self.listing.files:
            self._tables[name] = StoredTable.parse((self._folder / f"{name}.csv").read_bytes())
        return self._tables.get(name, StoredTable())

    def start_of(self, table: StoredTable) -> Period:
        """Return the date of a table's first row."""
        return table.start(self.unit)

    @cached_property
    def mode(self) -> Mode:
        """Return the mode of the job's factors."""
        return mode_of(self.table("components")["seasonal"])

    def option(self, block: str, name: str, default: float) -> float:
        """Return a numeric option of the job's spec."""
        return float(self.listing.spec.get(block, {}).get(name, default))
