"""This package writes the HTML report of an output folder.

Python describes each page as JSON, and the scripts in assets/ lay it out. They set text and never markup, so nothing of
a user's can become part of a page.
"""

from collections.abc import Callable
from pathlib import Path

from seasadj.output.findings import Finding, read_findings
from seasadj.output.manifest import locked_manifest
from seasadj.output.names import REPORT_INDEX
from seasadj.output.report.files import ReportFiles, is_our_index
from seasadj.output.report.index import index_page, index_row, worst_first
from seasadj.output.report.job import ReportedJob, list_job
from seasadj.output.report.series import series_page


def has_report(out: Path) -> bool:
    """Tell whether the folder has a report that seasadj wrote."""
    return is_our_index(out / REPORT_INDEX)


def write_report(out: Path, tell: Callable[[str], None]) -> bool:
    """Write the report, and tell whether all could be shown.

    `tell` hears of what could not, and of each file of the user's that is moved.
    """
    faults: list[str] = []
    with locked_manifest(out) as manifest:
        findings = read_findings(out)
        by_job: dict[str, list[Finding]] = {}
        for finding in findings or ():
            by_job.setdefault(finding.job, []).append(finding)
        listed = (list_job(out, entry, by_job.get(entry.job, ()), faults) for entry in manifest)
        listings = worst_first(listed, list(by_job))
        files = ReportFiles(out, [listing.page for listing in listings], tell)
        rows = []
        for position, listing in enumerate(listings):
            job = ReportedJob(out, listing)
            before, after = listings[position - 1 : position], listings[position + 1 : position + 2]
            files.write_page(listing.page, listing.title, series_page(job, before, after, faults))
            rows.append(index_row(job))
        files.finish(index_page(manifest.head, rows, findings))
    for fault in faults:
        tell(fault)
    return not faults
