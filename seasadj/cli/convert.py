"""This module is the command `seasadj convert`."""

from pathlib import Path

import click
import numpy as np

from seasadj.cli._shared import refuse_existing, tell
from seasadj.errors import SeasadjError, SpecError
from seasadj.spec import Spec, load_spec
from seasadj.spec.census.writer import write_spc
from seasadj.spec.conversion import load_for_conversion
from seasadj.spec.documents.text import Document
from seasadj.spec.loading import is_spc
from seasadj.spec.yaml.writer import write_yaml
from seasadj.support.printing import one_line
from seasadj.timeseries import Series, Span

_TABLE_SUFFIXES = (".csv", ".tsv", ".xls", ".xlsx", ".xlsm", ".xlsb", ".ods")
_BLOCKS_WITH_FILES = ("series", "transform", "regression", "x11regression")
_MISSING = "-99999"


@click.command()
@click.argument("spec_file", metavar="SPEC", type=click.Path(exists=True, dir_okay=False))
@click.option("-o", "--output", type=click.Path(path_type=Path), help="The file to write, or the folder to put it in.")
@click.option("--force", is_flag=True, help="Replace files that exist.")
@click.option("--automatic", is_flag=True, help="Keep a workspace's automatic items automatic, whatever it has saved.")
def command(spec_file: str, output: Path | None, force: bool, automatic: bool) -> None:
    """Convert between .spc and YAML, or from a JDemetra+ workspace.

    What can't be expressed is left out and listed, and the exit status is then 1. Comments are kept. Data that
    Census can't read (a CSV file, a workbook) are copied into the .spc file.

    \b
    Examples:
      seasadj convert exports.spc
      seasadj convert exports.spc -o specs/exports.yaml
      seasadj convert exports.yaml -o for-census
      seasadj convert workspace.xml -o specs
    """
    if spec_file.lower().endswith(".xml"):
        _convert_workspace(Path(spec_file), output, force=force, automatic=automatic)
    elif automatic:
        raise click.UsageError("--automatic is for a JDemetra+ workspace, whose index is an .xml file.")
    else:
        _convert_spec(spec_file, output, force)


def _convert_workspace(index: Path, folder: Path | None, *, force: bool, automatic: bool) -> None:
    from seasadj.interop.jdemetra import convert_workspace
    from seasadj.output.converted_workspace import earlier_specs, lay_out
    from seasadj.output.single_file import write_file

    if folder is None or folder.is_file():
        raise click.UsageError("A workspace becomes many files. Name a folder for them with -o.")
    items, omissions, remarks = convert_workspace(index, automatic=automatic)
    files, specs = layout = lay_out(items)
    if others := earlier_specs(folder, layout):
        _refuse_to_change(others, {folder / path: content for path, content in files.items()})
        remarks.append(f"{len(others)} of the folder's specs are from an earlier conversion, such as {others[0]}.")
    for path in files:
        refuse_existing(folder / path, force)
    for path, content in files.items():
        write_file(folder / path, content)
    for remark in remarks:
        tell(f"Note: {remark}")
    for path, (_, draft, _) in zip(specs, items, strict=True):
        for warning in dict.fromkeys(draft.warnings):
            tell(f"Warning: {folder / path}: {warning}")
        omissions += (f"{folder / path}: {omission}" for omission in dict.fromkeys(draft.omissions))
    for omission in omissions:
        tell(f"Not converted: {omission}")
    if not items:
        raise click.ClickException(f"{one_line(index)} has no item to convert.")
    partial = sum(bool(item.draft.omissions) for item in items)
    tell(f"{len(items)} written to {folder}, {partial or 'none'} with omissions.")
    if omissions:
        raise click.exceptions.Exit(1)


def _refuse_to_change(others: list[Path], files: dict[Path, bytes]) -> None:
    """Refuse to change a file that other specs may extend or read, since their figures would change with it."""
    for path, content in files.items():
        if path.is_file() and path.read_bytes() != content:
            raise click.UsageError(
                f"{one_line(path)} would change, and the folder has specs from an earlier conversion that this one"
                f" does not write, such as {one_line(others[0])}. Name another folder with -o, or remove those specs."
            )


def _convert_spec(spec_file: str, output: Path | None, force: bool) -> None:
    from seasadj.output.single_file import write_file

    target = output and _target(spec_file, output, force)
    spec = load_spec(spec_file)
    document, comments = load_for_conversion(spec_file, (target or Path(spec_file)).parent)
    problems: list[SpecError] = []
    if is_spc(spec_file):
        text = write_yaml(document, comments=comments)
    else:
        problems = _make_data_readable(document, spec)
        text, omissions = write_spc(document, comments)
        problems += omissions
    if target:
        write_file(target, text.encode())
    else:
        click.echo(text.encode(), nl=False)
    for problem in problems:
        tell(f"Not converted: {problem}")
    if problems:
        raise click.exceptions.Exit(1)


def _target(spec_file: str, output: Path, force: bool) -> Path:
    suffixes = (".yaml", ".yml") if is_spc(spec_file) else (".spc",)
    if output.is_dir() or not output.suffix:
        output = output / (Path(spec_file).stem + suffixes[0])
    if output.suffix.lower() not in suffixes:
        raise click.UsageError(f"The converted spec needs the suffix {suffixes[0]}, which {one_line(output)} lacks.")
    refuse_existing(output, force)
    return output


def _make_data_readable(document: Document, spec: Spec) -> list[SpecError]:
    """Give Census in `data` what it can't read from a file, and the period that it can't infer."""
    from seasadj.readers import load_inputs

    unreadable = [name for name in _BLOCKS_WITH_FILES if _census_cannot_read(spec, name)]
    if spec.series.columns or not (unreadable or (spec.series.file and not spec.series.period)):
        return []
    try:
        inputs = load_inputs(spec)
    except SeasadjError as error:
        cause = f"Census can't read this file, nor could its data be copied ({error})"
        return [SpecError(cause, option=f"{name}.file", place=spec.place(f"{name}.file")) for name in unreadable]
    if not (unit := inputs.series.unit).is_part_of_year:
        return [SpecError(f"Census adjusts no {unit.adjective} data", "Keep the spec in YAML", option="series")]
    data = ((inputs.series,), inputs.priors, inputs.user_regressors, inputs.irregular_regressors)
    columns = dict(zip(_BLOCKS_WITH_FILES, data, strict=True))
    for name in unreadable:
        document[name] = _with_data(document, spec, name, columns[name])
        tell(f"The data of {name}.file are copied into {name}.data, for Census to read.")
    if isinstance(series := document["series"], dict) and inputs.series.frequency != 12:
        document["series"] = series | {"period": str(inputs.series.frequency)}
    return []


def _census_cannot_read(spec: Spec, name: str) -> bool:
    """Tell whether a block's file is other than bare numbers or one of Census's formats."""
    block = getattr(spec, name)
    if block is None or not block.file or block.format:
        return False
    files = block.file if isinstance(block.file, tuple) else (block.file,)
    undated = name == "series" and not block.start
    return undated or any(file.suffix.lower() in _TABLE_SUFFIXES for file in files)


def _with_data(document: Document, spec: Spec, name: str, columns: tuple[Series, ...]) -> Document:
    """Return a block's options with its columns in `data`, in place of its file."""
    declared, options = spec.blocks[name].declared, document[name]
    assert isinstance(options, dict)
    applied: tuple[str, ...] = ("file", "divpower", "missingcode")
    if name == "series":  # its own options say how to read the file, but for these two
        applied += tuple(key for key in options if not declared[key].census and key not in ("window", "rebase"))
    kept = {key: raw for key, raw in options.items() if key not in applied}
    start, end = max(column.start for column in columns), min(column.end for column in columns)
    rows = np.column_stack([column.over(Span(start, end)) for column in columns])
    values = [_MISSING if np.isnan(value) else repr(value) for value in rows.ravel().tolist()]
    return kept | {"start": f"{start.year}.{start.number}", "data": list(values)}
