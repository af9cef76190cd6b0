"""This module is the command `seasadj seal`."""

from pathlib import Path

import click

from seasadj.cli._shared import OUTPUT_FOLDER, tell


@click.command()
@click.argument("out", type=OUTPUT_FOLDER)
@click.option("--incomplete", is_flag=True, help="Seal it even though some jobs have failed or are stale.")
def command(out: Path, incomplete: bool) -> None:
    """Mark an output folder as published, so that its results stay.

    The run must have finished, and its files must be those of the manifest. A report and new files may still be added.
    To lift the seal, delete OUT/seasadj-seal.json.

    \b
    Examples:
      seasadj seal releases/2026-11
    """
    from seasadj.output.findings import open_findings_note
    from seasadj.releases.seal import seal_folder

    sealed_now = seal_folder(out, incomplete=incomplete)
    if note := open_findings_note(out):
        tell(note)
    tell(f"Sealed {out}." if sealed_now else f"{out} is sealed already, and intact.")
