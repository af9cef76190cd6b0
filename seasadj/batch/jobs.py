"""This module finds the jobs that a command line names."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from seasadj.batch.failure import Failure, explain
from seasadj.errors import SeasadjError, SpecError
from seasadj.output.names import JobNames
from seasadj.readers import column_names, with_title
from seasadj.spec import Spec, load_spec
from seasadj.support.lockstep import in_groups
from seasadj.support.printing import restore_bytes

SPEC_SUFFIXES = (".yaml", ".yml", ".spc")
METAFILE_SUFFIXES = (".mta", ".dta")


class Origin(NamedTuple):
    """An Origin says where a job comes from, so that it can be loaded again."""

    spec: str
    overrides: tuple[str, ...] = ()
    column: str | None = None
    file: str | None = None  # from a data metafile
    parts: tuple[tuple[str, "Origin"], ...] = ()  # the components that a spec metafile gives a composite

    def load(self) -> Spec:
        """Read the job's spec."""
        return self.narrowed(load_spec(self.spec, self.overrides))

    def narrowed(self, spec: Spec) -> Spec:
        """Return the spec for this job's own file or column, with its title."""
        if self.file is not None:
            spec = spec.with_options({"series.file": self.file, "series.data": None})
        elif self.column is not None:
            spec = spec.with_options({"series.column": self.column, "series.columns": None})
        try:
            return with_title(spec)
        except SeasadjError as error:
            raise placed(error, spec) from None

    def to_record(self) -> dict[str, Any]:
        """Return the origin as the manifest keeps it."""
        parts = {name: origin.to_record() for name, origin in self.parts}
        fields = self._asdict() | {"spec": os.path.abspath(self.spec), "parts": parts}  # noqa: PTH100
        return {name: value for name, value in fields.items() if value}

    @staticmethod
    def from_record(record: Mapping[str, Any]) -> "Origin":
        """Return the origin that a manifest has kept."""
        parts = tuple((name, Origin.from_record(part)) for name, part in record.get("parts", {}).items())
        spec, file = restore_bytes(record["spec"]), record.get("file") and restore_bytes(record["file"])
        return Origin(spec, tuple(record.get("overrides", ())), record.get("column"), file, parts)


class Job(NamedTuple):
    """A Job is one series to adjust. Its name is that of its output folder."""

    name: str
    origin: Origin
    spec: Spec | Failure


class ListedSpec(NamedTuple):
    """A ListedSpec is a spec that has not been read yet. It may stand for many jobs."""

    name_parts: tuple[str, ...]
    origin: Origin
    failure: Failure | None = None


def list_specs(paths: Sequence[str], overrides: tuple[str, ...] = (), data: str | None = None) -> list[ListedSpec]:
    """List the specs under the paths. `data` is a data metafile, each of whose files is adjusted under each spec."""
    listed = []
    for path in paths:
        for name_parts, file in _files(path):
            try:
                listed += _entries(name_parts, file, overrides, data, several=len(paths) > 1)
            except SeasadjError as error:
                listed.append(ListedSpec(name_parts, Origin(file), Failure(explain(error))))
    return listed


def find_jobs(listed: Iterable[ListedSpec], names: JobNames, *, columns: bool = True) -> Iterator[Job]:
    """Read the specs and yield their jobs: one for each column that a spec names, unless `columns` is false."""
    # Only the specs are read ahead. A file that names the columns must still be in the cache when they are loaded.
    for (name_parts, origin, failure), written in in_groups(map(_with_spec, listed)):
        spec = None
        try:
            spec = None if written is None else origin.narrowed(written)
            wanted = column_names(spec) if spec and columns and spec.series.columns else None
        except SeasadjError as error:
            failure = Failure(explain(placed(error, spec)))
        if failure is not None or spec is None:
            yield Job(names.claim(name_parts), origin, failure or Failure(""))
        elif wanted is None:
            yield Job(names.claim(name_parts), origin, spec)
        else:
            for column in wanted:
                of_column = origin._replace(column=column)
                yield Job(names.claim((*name_parts, column)), of_column, of_column.narrowed(spec))


def _with_spec(listed: ListedSpec) -> tuple[ListedSpec, Spec | None]:
    """Return a listed spec with what its file holds, or else with its failure."""
    try:
        return listed, None if listed.failure else load_spec(listed.origin.spec, listed.origin.overrides)
    except SeasadjError as error:
        return listed._replace(failure=Failure(explain(error))), None


def placed(error: SeasadjError, spec: Spec | None) -> SeasadjError:
    """Return the error, with the file and line of the option that it blames."""
    if spec is not None and not error.place:
        error.place = spec.place(error.option)
    return error


def _files(path: str) -> Iterator[tuple[tuple[str, ...], str]]:
    """Yield each spec file with its name. A folder is searched for specs, and metafiles are run only by name."""
    if not Path(path).is_dir():
        yield (Path(path).stem,), path
        return
    for folder, subfolders, files in os.walk(path):
        subfolders[:] = sorted(name for name in subfolders if not name.startswith(("_", ".")))
        above = Path(folder).relative_to(path).parts
        for name in sorted(files):
            if name.lower().endswith(SPEC_SUFFIXES) and not name.startswith(("_", ".")):
                yield (*above, name.rpartition(".")[0]), os.path.join(folder, name)  # noqa: PTH118


def _entries(
    name_parts: tuple[str, ...], file: str, overrides: tuple[str, ...], data: str | None, several: bool
) -> list[ListedSpec]:
    """List the specs that one file stands for: itself, or the entries of a metafile."""
    suffix = file[-4:].lower()
    if suffix not in METAFILE_SUFFIXES and data is None:
        return [ListedSpec(name_parts, Origin(file, overrides))]
    from seasadj.spec.census.metafiles import read_data_metafile, read_spec_metafile

    if suffix == ".mta":
        listed: list[ListedSpec] = []
        for job in read_spec_metafile(file):
            components = tuple(("/".join(listed[k].name_parts), listed[k].origin) for k in job.components)
            listed.append(ListedSpec(tuple(job.name.split("/")), Origin(str(job.spec), overrides, parts=components)))
        return listed
    if suffix == ".dta":
        data, file = file, file[:-4] + ".spc"
        if not Path(file).is_file():
            cure = f"Name the spec too: seasadj run SPEC --data {data}"
            raise SpecError("A data metafile needs a spec", cure, place=data)
    assert data is not None
    above = name_parts if several or len(name_parts) > 1 else ()
    return [
        ListedSpec((*above, *entry.name.split("/")), Origin(file, overrides, file=str(entry.file)))
        for entry in read_data_metafile(data)
    ]
