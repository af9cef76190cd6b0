"""Finding the jobs that a command line names. A job is one series, with the name of its output folder."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from seasadj.batch.failure import Failure
from seasadj.errors import SeasadjError, SpecError
from seasadj.output.names import JobNames
from seasadj.readers import column_names
from seasadj.spec import Spec, load_spec
from seasadj.support.printing import restore_bytes

SPEC_SUFFIXES = (".yaml", ".yml", ".spc")
METAFILE_SUFFIXES = (".mta", ".dta")


class Origin(NamedTuple):
    """Where a job comes from, so that it can be loaded again."""

    spec: str
    overrides: tuple[str, ...] = ()
    column: str | None = None
    file: str | None = None  # from a data metafile
    parts: tuple[tuple[str, "Origin"], ...] = ()  # the components that a spec metafile gives a composite

    def load(self) -> Spec:
        return self.narrowed(load_spec(self.spec, self.overrides))

    def narrowed(self, spec: Spec) -> Spec:
        if self.file is not None:
            return spec.with_options({"series.file": self.file, "series.data": None})
        if self.column is not None:
            return spec.with_options({"series.column": self.column, "series.columns": None})
        return spec

    def to_record(self) -> dict[str, Any]:
        parts = {name: origin.to_record() for name, origin in self.parts}
        fields = self._asdict() | {"spec": os.path.abspath(self.spec), "parts": parts}  # noqa: PTH100
        return {name: value for name, value in fields.items() if value}

    @staticmethod
    def from_record(record: Mapping[str, Any]) -> "Origin":
        parts = tuple((name, Origin.from_record(part)) for name, part in record.get("parts", {}).items())
        overrides, file = tuple(record.get("overrides", ())), record.get("file")
        return Origin(
            restore_bytes(record["spec"]), overrides, record.get("column"), file and restore_bytes(file), parts
        )


class Job(NamedTuple):
    name: str
    origin: Origin
    spec: Spec | Failure


class Listed(NamedTuple):
    """A spec that has not been read yet. It may stand for many jobs."""

    parts: tuple[str, ...]  # of its name
    origin: Origin
    failure: Failure | None = None


def list_specs(paths: Sequence[str], overrides: tuple[str, ...] = (), data: str | None = None) -> list[Listed]:
    """List the specs under the paths. `data` is a data metafile, each of whose files is adjusted under each spec."""
    listed = []
    for path in paths:
        for parts, file in _files(path):
            try:
                listed += _entries(parts, file, overrides, data, several=len(paths) > 1)
            except SeasadjError as error:
                listed.append(Listed(parts, Origin(file), Failure(str(error))))
    return listed


def find_jobs(listed: Iterable[Listed], names: JobNames, *, columns: bool = True) -> Iterator[Job]:
    for parts, origin, failure in listed:
        spec = None
        try:
            if failure is None:
                spec = origin.load()
                wanted = column_names(spec) if columns and spec.series.columns else None
        except SeasadjError as error:
            failure = Failure(str(placed(error, spec)))
        if failure is not None or spec is None:
            yield Job(names.claim(parts), origin, failure or Failure(""))
        elif wanted is None:
            yield Job(names.claim(parts), origin, spec)
        else:
            for column in wanted:
                own = origin._replace(column=column)
                yield Job(names.claim((*parts, column)), own, own.narrowed(spec))


def placed(error: SeasadjError, spec: Spec | None) -> SeasadjError:
    """The error, with the file and line of the option that it blames."""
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
    parts: tuple[str, ...], file: str, overrides: tuple[str, ...], data: str | None, several: bool
) -> list[Listed]:
    suffix = file[-4:].lower()
    if suffix not in METAFILE_SUFFIXES and data is None:
        return [Listed(parts, Origin(file, overrides))]
    from seasadj.spec.metafiles import read_data_metafile, read_spec_metafile

    if suffix == ".mta":
        listed: list[Listed] = []
        for job in read_spec_metafile(file):
            components = tuple(("/".join(listed[k].parts), listed[k].origin) for k in job.components)
            listed.append(Listed(tuple(job.name.split("/")), Origin(str(job.spec), overrides, parts=components)))
        return listed
    if suffix == ".dta":
        data, file = file, file[:-4] + ".spc"
        if not Path(file).is_file():
            cure = f"Name the spec too: seasadj run SPEC --data {data}"
            raise SpecError("A data metafile needs a spec", cure, place=data)
    assert data is not None
    above = parts if several or len(parts) > 1 else ()
    return [
        Listed((*above, *entry.name.split("/")), Origin(file, overrides, file=str(entry.file)))
        for entry in read_data_metafile(data)
    ]
