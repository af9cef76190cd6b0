"""This module runs the jobs of one call, and writes their files."""

import os
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from seasadj.adjustment import Adjustment
from seasadj.batch.failure import explain
from seasadj.batch.jobs import placed
from seasadj.batch.loading import load_job
from seasadj.errors import SeasadjError, SpecError
from seasadj.interop.census.saved_tables import saved_files
from seasadj.interop.census.x13as.arguments import Call
from seasadj.interop.census.x13as.graphics import graphics_files
from seasadj.interop.census.x13as.jobs import Job, jobs_of, log_name
from seasadj.interop.census.x13as.messages import ERROR, Message
from seasadj.interop.census.x13as.pages import Format, Part, Section
from seasadj.interop.census.x13as.printout import printout, summary
from seasadj.interop.census.x13as.udg import diagnostic_entries, udg_bytes
from seasadj.interop.census.x13as.udg.values import Entry
from seasadj.output.single_file import write_file
from seasadj.readers.files import RELATIVE_PATHS, reading_once
from seasadj.readers.inputs import Inputs
from seasadj.spec import Spec
from seasadj.spec.documents.paths import map_files
from seasadj.studies import study
from seasadj.version import VERSION

# statsmodels reads the screen only once the program has ended, so a job must not fill a pipe: 4 kB on Windows.
_MOST_SCREEN_LINES = 40


class _Outcome(NamedTuple):
    """An _Outcome is all that one job has to write."""

    messages: Sequence[Message] = ()
    tables: Mapping[str, bytes] = {}  # by path
    printout: Sequence[Part] = ()
    summary: Sequence[str] = ()
    diagnostics: Sequence[Entry] = ()


def run_call(call: Call, form: Format, show: Callable[[Sequence[str]], None]) -> None:
    """Run every job, whether or not the others fail. `show` prints lines on the screen."""
    log: list[Part] = []
    all_read: set[str] = set()
    for job in jobs_of(call):
        started, read = time.process_time(), set[str]()
        try:
            with reading_once():  # for each job anew, as it may read what an earlier one has saved
                spec = job.origin.load()
                read = _files_read(spec)
                outcome = _run(call, job, spec)
            _refuse_to_replace(read, [*outcome.tables, job.output + form.errors, job.output + form.printout])
            _write(outcome.tables)
        except Exception as error:
            outcome = _failure(error)
        try:
            reports = _reports(call, form, job, outcome, time.process_time() - started)
            _write({path: content for path, content in reports.items() if os.path.realpath(path) not in read})
        except SeasadjError as error:
            outcome = outcome._replace(messages=[*_failure(error).messages, *outcome.messages])
        show(_screen(call, form, job, outcome.messages))
        log += [Section(job.output, outcome.summary), *outcome.messages]
        all_read |= read
    _refuse_to_replace(all_read, [log_name(call) + form.log])
    _write({log_name(call) + form.log: form.page(f"Log of seasadj {VERSION}", log)})


def _run(call: Call, job: Job, spec: Spec) -> _Outcome:
    try:
        inputs = load_job(job.origin, spec)
        if not (unit := inputs.series.span.unit).is_part_of_year:
            raise SpecError(f"Census's files have no dates for {unit} data", "Use `seasadj run`", option="series")
        if call.check_only:
            return _checked(spec, inputs)
        if call.total_only and not inputs.parts:
            return _Outcome()
        return _adjusted(call, job, _total(spec, inputs) if call.total_only else study(spec, inputs))
    except SeasadjError as error:
        if error.cure == RELATIVE_PATHS:
            error.cure = "A relative path starts at the working folder"
        raise placed(error, spec) from None


def _files_read(spec: Spec) -> set[str]:
    """Return the real paths of the files that a spec names."""
    paths = set()

    def noted(file: str) -> str:
        paths.add(os.path.realpath(file))
        return file

    map_files(spec.to_blocks(), noted)
    return paths


def _refuse_to_replace(read: set[str], outputs: Sequence[str]) -> None:
    for path in outputs:
        if os.path.realpath(path) in read:
            cure = "Give the output another name, or rename that file"
            raise SeasadjError(f"The output would replace {path}, which a spec reads", cure)


def _checked(spec: Spec, inputs: Inputs) -> _Outcome:
    from seasadj.studies.dry_run import find_faults

    faults = dict.fromkeys(explain(placed(error, spec)) for error in find_faults(spec, inputs))
    return _Outcome([*(Message(ERROR, fault) for fault in faults), *map(Message.of, inputs.notices)])


def _total(spec: Spec, inputs: Inputs) -> Adjustment:
    """Adjust a composite directly, and none of its components."""
    from seasadj.studies.composite import with_series_options

    return study(with_series_options(spec), replace(inputs, parts=())).adding(saved={"cms": inputs.series})


def _adjusted(call: Call, job: Job, result: Adjustment) -> _Outcome:
    saved, notices = saved_files(job.name, result)
    tables = {job.output + name.removeprefix(job.name): content for name, content in saved.items()}
    if call.graphics:
        tables |= graphics_files(_in_graphics_folder(call, job), result)
    return _Outcome(
        messages=[Message.of(notice) for notice in (*result.warnings, *notices)],
        tables=tables,
        printout=list(printout(result, job.name, brief=call.brief)),
        summary=summary(result),
        diagnostics=diagnostic_entries(result, job.name) if call.wants_udg else (),
    )


def _in_graphics_folder(call: Call, job: Job) -> str:
    return str(Path(call.graphics, job.name))


def _failure(error: Exception) -> _Outcome:
    return _Outcome([Message(ERROR, line) for line in explain(error).split("\n")], diagnostics=[("errorstop", "yes")])


def _reports(call: Call, form: Format, job: Job, outcome: _Outcome, seconds: float) -> dict[str, bytes]:
    """Return the error file, the printout and the diagnostics, by path. They replace an earlier run's in any case."""
    # statsmodels reads the messages from the first "spc:" on.
    files = {
        job.output + form.errors: form.page(f"Messages of seasadj for {job.origin.spec}:", outcome.messages),
        job.output + form.printout: form.page(f"seasadj {VERSION}", [*outcome.printout, *outcome.messages]),
    }
    if call.wants_udg and not call.check_only:
        now = time.localtime()
        head = [("date", time.strftime("%b %d, %Y", now)), ("time", time.strftime("%H.%M.%S", now))]
        head += [("program", "seasadj"), ("version", VERSION), ("output", form.printout.removeprefix("."))]
        timing = ("cputime", f"{seconds:.3f}" if call.timed else None)
        stem = _in_graphics_folder(call, job) if call.graphics else job.output
        files[f"{stem}.udg"] = udg_bytes([*head, *outcome.diagnostics, timing])
    return files


def _write(files: Mapping[str, bytes]) -> None:
    for path, content in files.items():
        write_file(Path(path), content)


def _screen(call: Call, form: Format, job: Job, messages: Sequence[Message]) -> list[str]:
    """Return a job's errors and warnings, and a last line with Census's words for how it ended."""
    shown = [message for message in messages if message.kind == ERROR or not call.quiet]
    lines = [line for message in shown for line in message.as_text()]
    if len(lines) > _MOST_SCREEN_LINES:
        lines[_MOST_SCREEN_LINES:] = ["", f" The rest is in {job.output}{form.errors}", ""]
    if any(message.kind == ERROR for message in messages):
        return [*lines, f" Program error(s) halt execution for {job.origin.spec}"]
    return [*lines, f" {'Input checking' if call.check_only else 'Execution'} complete for {job.origin.spec}"]
