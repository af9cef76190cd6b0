"""Writing a job of an output folder as a spec without automatic choices, and proving that spec."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import starmap
from pathlib import Path
from typing import NamedTuple

import numpy as np

from seasadj.adjust import adjust
from seasadj.batch.jobs import Origin, placed
from seasadj.batch.loading import load_job
from seasadj.errors import DataError, SeasadjError
from seasadj.inputs import Inputs
from seasadj.output.names import JobNames, never_skipped
from seasadj.output.tables import csv_bytes
from seasadj.readers.files import is_readable, locate
from seasadj.releases.levels import hold, hold_factors, with_new_outliers
from seasadj.releases.stored import SAME, StoredJob, adjusted_of, largest_gap
from seasadj.result import Result
from seasadj.series import Floats, Series
from seasadj.spec import Spec
from seasadj.spec.paths import map_files, relative_from
from seasadj.spec.yaml_writer import write_yaml
from seasadj.studies import adjust_searched, study
from seasadj.studies.composite import with_series_options
from seasadj.version import VERSION

_HELD = {
    "model": "The model and filters are fixed. Coefficients are estimated again; any listed here without f are starts.",
    "coefficients": "The model, filters and coefficients are fixed.",
    "factors": "The history is fixed, and new periods take the projected factors.",
}


class Request(NamedTuple):
    folder: Path
    level: str
    new_outliers: bool = False
    overwrite: bool = False


class FreezeError(SeasadjError):
    """A job that can't be frozen."""


def freeze_job(job: StoredJob, request: Request) -> Path:
    """The spec that was written. If it does not give the job's figures, what was there before is put back."""
    if not job.is_current:
        raise FreezeError("The latest run left no result for it", "See summary.csv")
    spec, inputs = job.given
    result = study(spec.with_options({} if spec.search else {"history": None, "slidingspans": None}), inputs)
    if job.adjusted is not None and (gap := largest_gap(adjusted_of(result), job.adjusted)) > SAME:
        cause = f"Run again, the job gives other figures (by up to {gap:.1e} of their level) than its folder holds"
        raise FreezeError(cause, f"Freeze it with seasadj {job.record.version}, or run it again first")
    result = result if spec.search else replace(result, spec=spec)
    path = request.folder.resolve() / f"{'/'.join(map(never_skipped, job.name.split('/')))}.yaml"
    files = _files(job, result, path, request)
    before = {file: file.read_bytes() for file in files if file.exists()}
    if not request.overwrite and (taken := [file for file in before if before[file] != files[file]]):
        raise FreezeError(f"{taken[0]} exists", "Freeze into another folder, or add --force to replace it")
    try:
        for file, content in files.items():
            _write(file, content)
        _prove(path, result)
    except BaseException:
        for file in files:
            with suppress(OSError):
                _write(file, before[file]) if file in before else file.unlink()
        raise
    return path


def _files(job: StoredJob, result: Result, path: Path, request: Request) -> dict[Path, bytes]:
    """The spec, with its factors and the specs of its components."""
    files: dict[Path, bytes] = {}
    factors = path.with_suffix(".factors.csv")
    # A run of frozen factors has no other choices to hold, and must not depend on an earlier release's file.
    level = "factors" if result.spec.frozen else request.level
    if level == "factors":
        spec, table = hold_factors(result, str(factors))
        files[factors] = csv_bytes(table)
    else:
        spec = _plainest(result, level)
    if request.new_outliers and level != "factors":
        spec = with_new_outliers(spec, result)
    names, parts = JobNames(), []
    for part in result.prepared.inputs.parts:
        # The underscore keeps a run of the folder from taking them for jobs.
        parts.append(path.with_name(f"_{path.stem}") / f"{names.claim([part.name])}.yaml")
        files |= _files(job, adjust_searched(with_series_options(part.spec), part.inputs), parts[-1], request)
    if parts:
        spec = spec.with_options({"composite.of": list(map(str, parts))})
    document = map_files(spec.to_blocks(), partial(_name_from, path.parent, job, [factors, *parts]))
    header = f"Frozen by seasadj {VERSION} from a run of {result.prepared.span}.\n{_HELD[level]}"
    return files | {path: write_yaml({k: v for k, v in document.items() if v or k != "regression"}, header).encode()}


def _plainest(result: Result, level: str) -> Spec:
    """Census has no `regression.order`, so it is written only where the figures need it."""
    plain, ordered = hold(result, level), hold(result, level, ordered=True)
    if plain == ordered or _gap(adjust(plain, result.prepared.inputs), result) <= SAME / 100:
        return plain
    return ordered


def _name_from(folder: Path, job: StoredJob, new: list[Path], name: str) -> str:
    """How a spec in `folder` names a file: in full if it lies in another tree, which would not move with the spec."""
    file = Path(name)
    if file not in new and not is_readable(file):
        with suppress(DataError):  # the run may have found it beside the old spec
            file = locate(file, Path(job.origin.spec).parent, "")[0]
    return relative_from(folder)(str(file)) if file.parts[:2] == folder.parts[:2] else str(file)


def _write(file: Path, content: bytes) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    draft = file.with_name(f".{file.name}.part")
    draft.write_bytes(content)
    draft.replace(file)


def _prove(path: Path, result: Result) -> None:
    origin = Origin(str(path))
    spec = origin.load()
    try:
        again = study(spec, _as_then(load_job(origin, spec), result.prepared.inputs))
    except SeasadjError as error:
        raise FreezeError(f"The frozen spec does not run: {placed(error, spec)}") from None
    if (gap := _gap(again, result)) > SAME:
        cause = f"The frozen spec gives other figures than the run, by up to {gap:.1e} of their level"
        raise FreezeError(cause, "Nothing was written for this job; keep its factors instead")


def _gap(again: Result, result: Result) -> float:
    now, then = _figures(again), _figures(result)
    pairs = ((Series(again.prepared.span.start, now[k]), Series(result.prepared.span.start, then[k])) for k in now)
    return max(starmap(largest_gap, pairs))


def _as_then(loaded: Inputs, then: Inputs) -> Inputs:
    """What the frozen spec reads, with the values that the run had: those on disk may have changed since."""
    pairs = zip(loaded.parts, then.parts, strict=True)
    parts = tuple(part._replace(inputs=_as_then(part.inputs, old.inputs)) for part, old in pairs)
    unread = {name: () for name in ("user_regressors", "irregular_regressors", "priors") if not getattr(loaded, name)}
    return replace(then, frozen=loaded.frozen, parts=parts, **unread)  # type: ignore[arg-type]


def _figures(result: Result) -> dict[str, Floats]:
    """Every adjusted series that it holds or, without an engine, the model's residuals."""
    if result.primary is None:
        fit = result.prepared.fit
        return {"": (result.prepared.filled if fit is None else fit.residuals).values}
    return {
        f"{name} {column}": np.asarray(table[column])
        for name, table in result.tables.items()
        for column in ("adjusted", "forced")
        if name.startswith(("components", "projected")) and column in table
    }
