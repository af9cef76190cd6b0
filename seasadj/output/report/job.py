"""A job, as the report reads it back from the output folder."""

import csv
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from hashlib import sha256
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import orjson

from seasadj.output.findings import Finding
from seasadj.output.job_files import DIAGNOSTICS
from seasadj.output.manifest import Entry
from seasadj.output.record import altered_files
from seasadj.output.summary import SummaryRow
from seasadj.timeseries import Floats, Period


class Listing(NamedTuple):
    """What is known of a job before its tables are read."""

    status: str  # the summary's, or `stale` for a job that the latest run did not have
    summary: SummaryRow
    spec: Mapping[str, Any]
    files: tuple[str, ...]  # none unless they are the result that the summary describes
    findings: Sequence[Finding]  # those of the gate

    @property
    def title(self) -> str:
        return self.summary.title or self.summary.job

    @property
    def page(self) -> str:
        """A file name that needs no quoting, and is the same from night to night."""
        readable = re.sub(r"[^a-z0-9]+", "-", self.summary.job.lower())[-40:].strip("-") or "series"
        return f"{readable}-{sha256(self.summary.job.encode()).hexdigest()[:12]}.html"


def list_job(out: Path, entry: Entry, findings: Sequence[Finding], faults: list[str]) -> Listing:
    """A job whose files are not as the run left them is listed as failed, and noted in `faults`."""
    summary = entry.summary
    status = "stale" if entry.is_left_over else summary.status
    if summary.status == "failed" and summary.stale:
        return Listing(status, summary, entry.spec, (), findings)
    read = {name: digest for name, digest in entry.outputs.items() if name.endswith(".csv") or name == DIAGNOSTICS}
    if altered := altered_files(out / entry.job, read):
        message = f"Missing, or changed since the run: {', '.join(altered)}. Run the job again with --resume."
        faults.append(f"{entry.job}: {message}")
        summary = SummaryRow(entry.job, "failed", message, title=summary.title)
        return Listing("failed", summary, entry.spec, (), findings)
    return Listing(status, summary, entry.spec, tuple(read), findings)


class Columns:
    """A CSV file. A column that it lacks reads as empty."""

    def __init__(self, names: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        self.names, self._rows = names, rows

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, name: str) -> Floats:
        return np.array([float(text) if text else np.nan for text in self.text(name)])

    def text(self, name: str) -> list[str]:
        if name not in self.names:
            return [""] * len(self)
        position = self.names.index(name)
        return [row[position] for row in self._rows]

    def has(self, name: str) -> bool:
        return any(self.text(name))

    def split(self, name: str) -> Iterator[tuple[str, "Columns"]]:
        """The rows for each value of a column, in the order in which the values first appear."""
        groups: dict[str, list[Sequence[str]]] = {}
        for value, row in zip(self.text(name), self._rows, strict=True):
            groups.setdefault(value, []).append(row)
        return ((value, Columns(self.names, rows)) for value, rows in groups.items())

    def last(self, count: int) -> "Columns":
        return Columns(self.names, self._rows[-count:])


class Job:
    def __init__(self, out: Path, listing: Listing) -> None:
        self.listing = listing
        self._folder = out / listing.summary.job
        self._tables: dict[str, Columns] = {}

    @cached_property
    def diagnostics(self) -> Mapping[str, Any]:
        return orjson.loads((self._folder / DIAGNOSTICS).read_bytes()) if self.listing.files else {}

    @property
    def period(self) -> int:
        return int(self.diagnostics["series"]["period"])

    def table(self, name: str) -> Columns:
        """Without rows if the job has no such table."""
        if f"{name}.csv" not in self.listing.files:
            return Columns((), ())
        if name not in self._tables:
            with (self._folder / f"{name}.csv").open(newline="", encoding="utf-8") as file:
                names, *rows = csv.reader(file)
            self._tables[name] = Columns(names, rows)
        return self._tables[name]

    def start_of(self, table: Columns) -> Period:
        year, number = re.findall(r"\d+", table.text("date")[0])
        return Period.of(int(year), int(number), self.period)

    @cached_property
    def multiplicative(self) -> bool:
        """Factors are positive and reach 1. Additive effects sum to about zero, so some are negative or all tiny."""
        seasonal = self.table("components")["seasonal"]
        return bool(np.fmin.reduce(seasonal) > 0 and np.fmax.reduce(seasonal) > 0.5)

    def option(self, block: str, name: str, default: float) -> float:
        return float(self.listing.spec.get(block, {}).get(name, default))
