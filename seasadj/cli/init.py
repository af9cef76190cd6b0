"""This module is the command `seasadj init`."""

from pathlib import Path

import click

from seasadj.cli._shared import column_option, refuse_existing, set_option, tell
from seasadj.support.paths import path_from
from seasadj.support.printing import one_line

_COMMENTS = {
    ("series", "file"): "relative to this spec",
    ("series", "columns"): "one job each; `column: NAME` takes one, and `seasadj show` lists the names",
    ("transform", "function"): "auto chooses between log and none",
    ("regression", "aictest"): "each effect is kept if it improves the model",
    ("outlier",): "an empty block means its defaults: additive outliers and level shifts",
    ("automdl",): "chooses the ARIMA model; `arima: {model: (0 1 1)(0 1 1)}` instead fixes it",
    ("x11",): "the engine; seats, structural, decomp, siml and stl are the others",
    ("airline",): "the engine; stl is the other. For holidays, run init with `--set calendar.country=DE`",
    ("preset",): "chooses the transform, calendar effects and outliers, and adjusts; any block you add overrules it",
}
_OFFER = "\nFor smaller errors and revisions, put `preset: robust` in place of all the blocks after `series`."
_ORDER = ("series", "preset", "transform", "regression", "outlier", "automdl")


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False))
@column_option
@click.option(
    "-o",
    "--output",
    type=click.Path(dir_okay=False, allow_dash=True),
    help="The spec to write, or - for standard output. By default FILE's name with .yaml, in the working folder.",
)
@click.option("--force", is_flag=True, help="Replace that spec if it exists.")
@click.option(
    "--preset",
    type=click.Choice(["robust"]),
    help="Write the most accurate automatic adjustment, not Census's.",
)
@set_option
def command(
    file: str, column: str | None, output: str | None, force: bool, preset: str | None, overrides: tuple[str, ...]
) -> None:
    """Write a commented starter spec for a data file. By default it makes the choices of `seasadj adjust`.

    \b
    Examples:
      seasadj init sales.csv && seasadj run sales.yaml -o out
      seasadj init sales.csv --preset robust
      seasadj init trade.xlsx --column exports -o specs/exports.yaml
      seasadj init sales.csv --set series.decimal=comma -o -
    """
    from seasadj.cli._data import read_file
    from seasadj.output.single_file import write_file
    from seasadj.spec.automatic import automatic_spec, has_preset
    from seasadj.spec.documents.comments import Comments
    from seasadj.spec.documents.text import Document
    from seasadj.spec.loading import parse_override
    from seasadj.spec.yaml.writer import write_yaml

    target = Path(output or Path(file).stem + ".yaml")
    if output != "-" and target.suffix.lower() not in (".yaml", ".yml"):
        raise click.UsageError(f"A spec needs the suffix .yaml, which {one_line(target)} lacks.")
    refuse_existing(target, force or output == "-")
    table, given = read_file(file, overrides)
    column, period = column or given.series.column, given.series.period
    several = not column and len(names := given.series.columns or table.names(period)) > 1
    if several and not given.series.columns:
        names = [name for name in names if table.short_names[name].frequency] or names
    chosen = [table.choose(name, period, "--column").series for name in (names if several else [column])]

    overrides += (f"preset={preset}",) if preset else ()
    frequency = min(series.unit.per_year for series in chosen)
    spec = automatic_spec(overrides, column, frequency)
    blocks = spec.to_blocks(target.parent.resolve())
    options = blocks.get("series")
    if has_preset(overrides):  # the blocks that it alone gives are left to it
        paths = (parse_override(override) for override in overrides)
        blocks = {keys[0]: raw if keys == ["preset"] else blocks.get(keys[0], "no") for keys, raw in paths}
    series: Document = {"file": Path(path_from(target.parent.resolve(), Path(file).resolve())).as_posix()}
    if several:
        series["columns"] = "all" if len(names) == len(table.names(period)) else list(names)
    blocks["series"] = {**series, **(options if isinstance(options, dict) else {})}
    ordered = {name: blocks[name] for name in (*_ORDER, *blocks) if name in blocks}

    start, end = min(str(s.start) for s in chosen), max(str(s.end) for s in chosen)
    header = (
        f"{Path(file).name}: {len(chosen)} series, {start} to {end}.\n"
        f"Adjust with `seasadj run {target.name if output != '-' else 'SPEC'} -o out`."
        " `seasadj schema --markdown` lists every option."
        f"{'' if 'preset' in blocks or frequency > 12 else _OFFER}"
    )
    comments = Comments()
    comments.beside.update({path: [f" {text}"] for path, text in _COMMENTS.items()})
    text = write_yaml(ordered, header, comments)
    if output == "-":
        click.echo(text.encode(), nl=False)
    else:
        write_file(target, text.encode())
        tell(f"Wrote {target}. Next: seasadj run {target} -o out")
