"""This package writes a job of an output folder as a frozen spec, and checks that the spec gives the run's figures."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from seasadj.adjustment import Adjustment
from seasadj.batch.jobs import Origin, placed
from seasadj.batch.loading import load_job
from seasadj.errors import DataError, SeasadjError
from seasadj.output.names import JobNames, never_skipped
from seasadj.output.serializing import csv_bytes
from seasadj.output.single_file import write_file
from seasadj.readers import load_inputs
from seasadj.readers.files import is_readable, locate
from seasadj.readers.inputs import Inputs
from seasadj.releases.freeze.calendar_record import record_calendar
from seasadj.releases.freeze.levels import figures_difference, hold_factors
from seasadj.releases.freeze.policies import INEXACT, SUMMARIES, notes_on_policy, under_policy
from seasadj.releases.stored import SAME, StoredJob, adjusted_of, largest_difference
from seasadj.spec import Spec
from seasadj.spec.blocks.refresh import RefreshSpec
from seasadj.spec.documents.paths import map_files, relative_from
from seasadj.spec.yaml.writer import write_yaml
from seasadj.studies import adjust_searched, study
from seasadj.studies.composite import with_series_options
from seasadj.studies.frozen_data import data_record, frozen_data_notices
from seasadj.version import VERSION

# Estimates that start elsewhere end within this share of the level. A larger difference means another choice.
_SAME_CHOICES = 1e-4


class FreezeOptions(NamedTuple):
    """FreezeOptions say where frozen specs are written, and under which refresh policy."""

    folder: Path
    refresh: RefreshSpec | None  # for the jobs whose specs have none
    overrule: bool = False  # for the others too
    overwrite: bool = False


def freeze_job(job: StoredJob, options: FreezeOptions) -> list[str]:
    """Write the frozen spec, and return what the user should know of it. On failure, earlier files are put back."""
    if not job.is_current:
        raise SeasadjError("The latest run left no result for it", "See summary.csv")
    spec, inputs = job.given
    path = options.folder.resolve() / f"{'/'.join(map(never_skipped, job.name.split('/')))}.yaml"
    result = study(spec.with_options({} if spec.search else {"history": None, "slidingspans": None}), inputs)
    if job.adjusted is not None and (share := largest_difference(adjusted_of(result), job.adjusted)) > job.same:
        cause = f"Run again, the job gives other figures (by up to {share:.1e} of their level) than its folder holds"
        raise SeasadjError(cause, f"Freeze it with seasadj {job.record.version}, or run it again first")
    result = result if spec.search else replace(result, spec=spec)
    frozen = _FrozenFiles(job, options)
    frozen.add(path, spec, result, options.refresh)
    files = frozen.files
    before = {file: file.read_bytes() for file in files if file.exists()}
    if not options.overwrite and (taken := [file for file in before if before[file] != files[file]]):
        raise SeasadjError(f"{taken[0]} exists", "Freeze into another folder, or add --force to replace it")
    try:
        for file, content in files.items():
            write_file(file, content)
        return [*frozen.notes, *_check_by_rerun(path, result, frozen.is_exact)]
    except BaseException:
        for file in files:
            with suppress(OSError, SeasadjError):
                write_file(file, before[file]) if file in before else file.unlink()
        raise


class _FrozenFiles:
    """_FrozenFiles collects a frozen job's files: its spec, what that reads, and the same for each component."""

    def __init__(self, job: StoredJob, options: FreezeOptions) -> None:
        self.job, self.options = job, options
        self.files: dict[Path, bytes] = {}
        self.notes: list[str] = []
        self.is_exact = True  # whether the specs have to give the run's figures

    def add(self, path: Path, given: Spec, result: Adjustment, default: RefreshSpec | None, label: str = "") -> None:
        """Add the files of one spec. `given` is the spec before any search, and `label` starts each of its notes."""
        refresh, notes = self._refresh(given, default)
        assert refresh.policy is not None
        self.notes += [f"{label}{note}" for note in (*notes, *notes_on_policy(result, given, refresh))]
        self.is_exact &= refresh.policy not in INEXACT
        if refresh.policy == "factors":
            factors = path.with_suffix(".factors.csv")
            spec, table = hold_factors(result, str(factors))
            self.files[factors] = csv_bytes(table)
        else:
            spec = under_policy(result, given, refresh)
        if parts := self._add_components(path, result, self.options.refresh or refresh):
            spec = spec.with_options({"composite.of": list(map(str, parts))})
        changes, calendar_files = record_calendar(spec, result.prepared.inputs, result.prepared.frame, path)
        self.files |= calendar_files
        spec = _with_record(spec.with_options(changes), given, result)
        document = map_files(spec.to_blocks(), partial(_name_from, path.parent, self.job, list(self.files)))
        header = f"Frozen by seasadj {VERSION} from a run of {result.prepared.span}.\n{SUMMARIES[refresh.policy]}"
        self.files[path] = write_yaml({k: v for k, v in document.items() if v or k != "regression"}, header).encode()

    def _add_components(self, path: Path, result: Adjustment, default: RefreshSpec) -> list[Path]:
        names, paths = JobNames(), []
        for part in result.prepared.inputs.parts:
            # The underscore keeps a run of the folder from taking them for jobs.
            paths.append(path.with_name(f"_{path.stem}") / f"{names.claim([part.name])}.yaml")
            adjusted = adjust_searched(with_series_options(part.spec), part.inputs)
            try:
                self.add(paths[-1], part.spec, adjusted, default, f"Component {part.name}: ")
            except SeasadjError as error:
                error.cause = f"Component {part.name}: {error.cause}"
                raise
        return paths

    def _refresh(self, given: Spec, default: RefreshSpec | None) -> tuple[RefreshSpec, list[str]]:
        """Return the policy of one spec, with a note if it is not the one that the command asked for."""
        asked = self.options.refresh
        if given.frozen is not None:
            # Such a run has no other choices to hold, and must not depend on an earlier release's file.
            refresh, note = RefreshSpec(policy="factors"), "Its factors were frozen already, so it keeps those."
        elif given.refresh is not None and not self.options.overrule:
            refresh, note = given.refresh, f"It follows its spec's own refresh block ({given.refresh.policy})."
        elif default is not None:
            return default, []
        else:
            raise SeasadjError("Its spec has no refresh block", "Add one, or give --keep or --policy")
        return refresh, [] if asked in (None, refresh) else [note]


def _with_record(spec: Spec, given: Spec, result: Adjustment) -> Spec:
    """Return the spec with the name of its series and a record of its data."""
    prepared = result.prepared
    spec = spec.with_options({"frozenfrom": data_record(prepared.original)})
    if any(notice.code == "no_start" for notice in prepared.inputs.notices):  # YAML has no default start
        spec = spec.with_options({"series.start": "1.1"})
    if name := prepared.inputs.full_name or _name_on_disk(given, spec):
        return spec.with_options({"series.fullname": name, "series.period": prepared.span.unit.per_year})
    return spec


def _name_on_disk(given: Spec, frozen: Spec) -> str:
    """Return the series' full name in its file, if the values under it are still the run's.

    Folders of format 1 hold no full name.
    """
    if given.composite is None:
        with suppress(SeasadjError):
            inputs = load_inputs(given)
            return "" if frozen_data_notices(frozen, inputs.series) else inputs.full_name
    return ""


def _name_from(folder: Path, job: StoredJob, new: list[Path], name: str) -> str:
    """Return a file's name as a spec in `folder` writes it.

    A file in another tree would not move with the spec, so it is named in full.
    """
    file = Path(name)
    if file not in new and not is_readable(file):
        with suppress(DataError):  # the run may have found it beside the old spec
            file = locate(file, Path(job.origin.spec).parent, "")[0]
    return relative_from(folder)(str(file)) if file.parts[:2] == folder.parts[:2] else str(file)


def _check_by_rerun(path: Path, result: Adjustment, is_exact: bool) -> list[str]:
    """Run the written spec on the run's data. A policy that searches again may move the figures, with a note."""
    origin = Origin(str(path))
    spec = origin.load()
    try:
        again = study(spec, _with_run_values(load_job(origin, spec), result.prepared.inputs))
    except SeasadjError as error:
        raise SeasadjError(f"The frozen spec does not run: {placed(error, spec)}") from None
    if (share := figures_difference(again, result)) > SAME and is_exact:
        cause = f"The frozen spec gives other figures than the run, by up to {share:.1e} of their level"
        raise SeasadjError(cause, "Nothing was written for this job; keep its factors instead")
    if share > _SAME_CHOICES:
        return [f"On the run's own data, what the policy finds again moves the figures by up to {100 * share:.2g}%."]
    return []


def _with_run_values(loaded: Inputs, then: Inputs) -> Inputs:
    """Return what the frozen spec reads, with the values that the run had: those on disk may have changed."""
    pairs = zip(loaded.parts, then.parts, strict=True)
    parts = tuple(part._replace(inputs=_with_run_values(part.inputs, old.inputs)) for part, old in pairs)
    unread = {name: () for name in ("user_regressors", "irregular_regressors", "priors") if not getattr(loaded, name)}
    return replace(then, frozen=loaded.frozen, calendars=loaded.calendars, parts=parts, **unread)  # type: ignore[arg-type]
