"""This module is the command `seasadj run`."""

import math
import sys
from pathlib import Path

import click

from seasadj.batch.threads import usable_cores
from seasadj.cli._shared import data_option, set_option, specs_argument, specs_in


class _RunCommand(click.Command):
    """This command's --strict takes a value only after an equals sign, so that a spec may follow the bare flag."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        options = args.index("--") if "--" in args else len(args)
        spelt_out = ["--strict=quality" if word == "--strict" else word for word in args[:options]]
        return super().parse_args(ctx, spelt_out + args[options:])


def _levels_and_codes(_: click.Context, __: click.Parameter, values: tuple[str, ...]) -> frozenset[str]:
    if not values:
        return frozenset()
    from seasadj.diagnostics.severity import LEVELS, WEIGHTS
    from seasadj.spec.documents.text import unknown

    words = ",".join(values).lower().replace(" ", "").split(",")
    for word in words:
        if word not in LEVELS and word not in WEIGHTS:
            raise click.BadParameter(str(unknown("a level or a warning's code", word, [*LEVELS, *WEIGHTS])))
    return frozenset(words)


@click.command(cls=_RunCommand)
@specs_argument
@click.option("-o", "--out", required=True, type=click.Path(file_okay=False, path_type=Path), help="The output folder.")
@click.option("-j", "--jobs", type=click.IntRange(1, 1024), help="Processes to use; by default, every core.")
@set_option
@data_option
@click.option("--resume", is_flag=True, help="Skip a series whose spec, data and program are unchanged.")
@click.option("--report", is_flag=True, help="Write the HTML report too.")
@click.option("--json", "as_json", is_flag=True, help="Print the summary on standard output.")
@click.option(
    "--strict",
    multiple=True,
    metavar="[=WHICH]",
    callback=_levels_and_codes,
    help="Count a warning as a failure: every one; or, after =, those from a level up (suspect, method, quality)"
    " and those of some codes, with commas between.",
)
@click.option("--timeout", type=click.FloatRange(0, min_open=True), metavar="SECONDS", help="The limit for one series.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on the Dask cluster at this address.")
@click.option("--scheduler-file", type=click.Path(), help="Run on the Dask cluster whose scheduler wrote this file.")
def command(
    *,
    paths: tuple[str, ...],
    out: Path,
    jobs: int | None,
    overrides: tuple[str, ...],
    data: str | None,
    resume: bool,
    report: bool,
    as_json: bool,
    strict: frozenset[str],
    timeout: float | None,
    scheduler: str | None,
    scheduler_file: str | None,
) -> None:
    """Adjust the series of some specs, metafiles or folders of specs.

    Folders are searched in depth; names that start with _ are skipped. One failing series stops no other.

    \b
    Examples:
      seasadj run specs -o out
      seasadj run exports.yaml -o out --set x11.seasonalma=s3x9
      seasadj run nightly.mta -o out --resume --strict=suspect --report
    """
    from seasadj.batch.run import BatchOptions, run_batch
    from seasadj.cli._progress import watch
    from seasadj.output.names import REPORT_INDEX, SUMMARY

    if timeout is not None and not math.isfinite(timeout):
        raise click.BadParameter("Give a number of seconds.", param_hint="--timeout")
    if scheduler_file is not None:
        if scheduler is not None:
            raise click.UsageError("Give --scheduler or --scheduler-file, not both.")
        from seasadj.batch.dask_client import address_in

        scheduler = address_in(scheduler_file)
    listed = specs_in(paths, overrides, data)
    with watch(len(listed)) as log:
        run_batch(listed, out, BatchOptions(jobs or usable_cores(), resume, strict, timeout, scheduler), log)
    shown = True
    if report:
        from seasadj.output.report import write_report

        shown = write_report(out, log.tell)
    log.close(str(out / (REPORT_INDEX if report else SUMMARY)))
    if as_json:
        _print_summary(out)
    if log.counts["failed"] or not shown:
        raise click.exceptions.Exit(1)


def _print_summary(out: Path) -> None:
    from seasadj.output.manifest import read_manifest
    from seasadj.output.serializing import json_bytes

    for position, entry in enumerate(read_manifest(out)):
        sys.stdout.buffer.write((b",\n" if position else b"[\n") + json_bytes(entry.summary._asdict()))
    sys.stdout.buffer.write(b"\n]\n")
