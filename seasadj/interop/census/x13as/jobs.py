"""This module lists the jobs of a call. As in Census, every relative path starts from the working folder."""

import os
from pathlib import Path
from typing import NamedTuple

from seasadj.batch.jobs import Origin
from seasadj.errors import SpecError
from seasadj.interop.census.x13as.arguments import Call
from seasadj.spec import Spec
from seasadj.spec.census.metafiles import find_file, is_composite, read_entries
from seasadj.spec.documents.paths import map_files
from seasadj.spec.documents.text import Place, located, place_of, quote
from seasadj.spec.loading import load_document


class _CensusOrigin(Origin):
    """A _CensusOrigin is a spec whose files are named from the working folder."""

    def load(self) -> Spec:
        document = map_files(load_document(self.spec), _from_working_folder)
        return self.narrowed(Spec().updated(document, source=self.spec))


def _from_working_folder(name: str) -> str:
    return located(str(Path.cwd() / name), place_of(name)) if name.strip() else name


class Job(NamedTuple):
    """A Job is one run of one spec."""

    origin: Origin
    output: str  # the path of its files, less their suffixes

    @property
    def name(self) -> str:
        return Path(self.output).name


def jobs_of(call: Call) -> list[Job]:
    """Return the jobs in the order in which they run."""
    if call.metafile:
        return _listed_specs(f"{_stem(call.metafile, '.mta')}.mta", call.graphics)
    spec = _spec_file(call.spec)
    if not call.data_metafile:
        return [Job(_CensusOrigin(spec), call.output or _stem(call.spec, ".spc"))]
    entries = _entries(f"{_stem(call.data_metafile, '.dta')}.dta", "", call.graphics)
    return [Job(_CensusOrigin(spec, file=str(Path.cwd() / file)), output) for file, output in entries]


def log_name(call: Call) -> str:
    """Return the path of the call's one log, less its suffix."""
    return _stem(call.metafile, ".mta") or _stem(call.data_metafile, ".dta") or call.output or _stem(call.spec, ".spc")


def _listed_specs(metafile: str, graphics: str) -> list[Job]:
    """Return a job for each line. A composite is made of the jobs since the last composite."""
    jobs: list[Job] = []
    components: list[tuple[str, Origin]] = []
    for written, output in _entries(metafile, ".spc", graphics):
        spec = _spec_file(written)
        if is_composite(Path(spec)):
            jobs.append(Job(_CensusOrigin(spec, parts=tuple(components)), output))
            components = []
        else:
            jobs.append(Job(_CensusOrigin(spec), output))
            components.append((jobs[-1].name, jobs[-1].origin))
    return jobs


def _entries(metafile: str, suffix: str, graphics: str) -> list[tuple[str, str]]:
    """Return each line's file and output. By default the output is the file, less this suffix or else any.

    A line may be repeated, as for a component of two composites. Two files can't share an output or its graphs.
    """
    entries: list[tuple[str, str]] = []
    owners: dict[str, tuple[str, Place]] = {}
    for written, named, place in read_entries(metafile):
        default = _stem(written, suffix) if suffix else os.path.splitext(written)[0]  # noqa: PTH122
        output = (named or default).replace("\\", "/")
        for stem in (output, str(Path(graphics, Path(output).name))) if graphics else (output,):
            owner, first = owners.setdefault(os.path.normcase(os.path.realpath(stem)), (written, place))
            if owner != written:
                cure = "Give each line its own output name, after the file"
                raise SpecError(f"The output {quote(stem)} is that of {first} too", cure, place=str(place))
        entries.append((written, output))
    return entries


def _spec_file(written: str) -> str:
    return str(find_file(Path(), _stem(written, ".spc"), (".spc",)))


def _stem(name: str, suffix: str) -> str:
    """Take a suffix off a name. Census refuses such names, but they can mean only one thing."""
    return name[: -len(suffix)] if name.lower().endswith(suffix) else name
