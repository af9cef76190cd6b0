"""The HTML report of an output folder.

Python describes each page as JSON, and the scripts in assets/ lay it out. They set text and never
markup, so nothing of a user's can become part of a page.
"""

from collections.abc import Callable
from pathlib import Path

from seasadj.output.findings import Finding, read_findings
from seasadj.output.folder import lock_output
from seasadj.output.manifest import read_manifest
from seasadj.output.report.files import INDEX, ReportFiles, is_our_index
from seasadj.output.report.index import index_page, index_row, worst_first
from seasadj.output.report.job import Job, list_job
from seasadj.output.report.series import series_page


def has_report(out: Path) -> bool:
    return is_our_index(out / INDEX)


def write_report(out: Path, tell: Callable[[str], None] = lambda _: None) -> bool:
    """Whether all could be shown. `tell` hears of what could not, and of each file of the user's that is moved."""
    faults: list[str] = []
    read_manifest(out)  # before the lock, which would create a folder
    with lock_output(out):
        manifest = read_manifest(out)
        findings = read_findings(out)
        by_job: dict[str, list[Finding]] = {}
        for finding in findings or ():
            by_job.setdefault(finding.job, []).append(finding)
        listed = (list_job(out, entry, by_job.get(entry.job, ()), faults) for entry in manifest)
        listings = worst_first(listed, list(by_job))
        files = ReportFiles(out, [listing.page for listing in listings], tell)
        rows = []
        for position, listing in enumerate(listings):
            job = Job(out, listing)
            before, after = listings[position - 1 : position], listings[position + 1 : position + 2]
            files.write_page(listing.page, listing.title, series_page(job, before, after, faults))
            rows.append(index_row(job))
        files.finish(index_page(manifest.head, rows, findings))
    for fault in faults:
        tell(fault)
    return not faults
