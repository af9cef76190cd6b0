"""This module is the command `seasadj gate`."""

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import click

from seasadj.cli._shared import OUTPUT_FOLDER, tell
from seasadj.errors import SeasadjError, SpecError
from seasadj.spec.grammar import parse_date
from seasadj.timeseries import DAYS, Period

if TYPE_CHECKING:
    from seasadj.output.findings import Finding


def _parse_expected(_: click.Context, __: click.Parameter, text: str | None) -> Period | None:
    if text is None:
        return None
    with suppress(SpecError):
        date = parse_date(text)
        if date.frequency not in (None, 1) and date.year:
            return date.resolve(DAYS if date.day else date.frequency)
    raise click.BadParameter(f"{text!r} is not a day, a month or a quarter. Write it like 2020-01 or 2020-Q1.")


@click.command()
@click.argument("new", type=OUTPUT_FOLDER)
@click.option("--against", "old", type=OUTPUT_FOLDER, metavar="OLD", help="The output folder of the last release.")
@click.option("--expect", metavar="DATE", callback=_parse_expected, help="The date that the data should end in.")
@click.option("--dropped", multiple=True, metavar="JOB", help="A job of OLD that was given up on purpose.")
@click.option("--json", "as_json", is_flag=True, help="Print the findings as a list of job, code and message.")
def command(new: Path, old: Path | None, expect: Period | None, dropped: tuple[str, ...], as_json: bool) -> None:
    """Say whether a finished run is fit to publish. The findings come worst first, and any gives exit status 1.

    It looks for failed, missing, stale, late and shortened series, gaps, implausible or stuck new values, rescaled,
    shifted or revised data, and large revisions of the adjusted series. A spec's `gate` block sets its own limits,
    and accepts a finding. The report of NEW shows the findings first.

    \b
    Examples:
      seasadj gate releases/2026-11 --against releases/2026-10 --expect 2026-11
      seasadj gate out --json
    """
    from seasadj.output.serializing import json_bytes
    from seasadj.releases.gate import run_gate

    if old is not None and old.samefile(new):
        raise click.BadParameter("This is NEW itself. Give the last release.", param_hint="--against")
    if dropped and old is None:
        raise click.UsageError("--dropped names a job of the last release, so it needs --against.")
    outcome = run_gate(new, old, expect, dropped)
    findings = outcome.findings
    _record(new, findings)
    if as_json:
        click.echo(json_bytes([finding._asdict() for finding in findings], indent=True), nl=False)
    for finding in () if as_json else findings:
        click.echo(f"{finding.job}: {finding.code}: {finding.message}")
    if old is None:
        tell("Without --against, nothing was compared with the last release.")
    if expect is None and not outcome.advanced:
        tell("Without --expect, a delivery that is late as a whole is not noticed.")
    accepted = f" ({outcome.accepted} accepted)" if outcome.accepted else ""
    verdict = f"{len(findings)} finding(s){accepted}. Do not publish" if findings else f"no findings{accepted}"
    tell(f"{outcome.jobs} series: {verdict}.")
    if findings:
        raise click.exceptions.Exit(1)


def _record(out: Path, findings: "list[Finding]") -> None:
    """Keep the findings in the folder, and bring its report up to date. The verdict does not depend on this."""
    from seasadj.output.findings import write_findings
    from seasadj.output.report import has_report, write_report
    from seasadj.output.seal import is_sealed

    if is_sealed(out):
        return
    try:
        write_findings(out, findings)
        if has_report(out):
            write_report(out, tell)
    except SeasadjError as error:
        tell(f"The findings are not in the report: {error}")
