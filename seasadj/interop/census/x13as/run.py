"""This module runs the jobs of one call, and writes their files."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from seasadj.adjustment import Adjustment
from seasadj.batch.failure import explain
from seasadj.batch.jobs import placed
from seasadj.batch.loading import load_job
from seasadj.errors import SeasadjError
from seasadj.interop.census.saved_tables import saved_files
from seasadj.interop.census.x13as.arguments import Call
from seasadj.interop.census.x13as.jobs import Job, jobs_of, log_name
from seasadj.interop.census.x13as.messages import ERROR, Message
from seasadj.interop.census.x13as.pages import Format, Part, Section
from seasadj.output.single_file import write_file
from seasadj.readers.files import reading_once
from seasadj.studies import study
from seasadj.version import VERSION


def run_call(call: Call, form: Format, show: Callable[[Sequence[str]], None]) -> None:
    """Run every job, whether or not the others fail. `show` prints lines on the screen."""
    log: list[Part] = []
    with reading_once():
        for job in jobs_of(call):
            files, messages = {}, []
            try:
                if result := _adjust(call, job):
                    saved, notices = saved_files(job.name, result)
                    files = {name.removeprefix(job.name): content for name, content in saved.items()}
                    messages = [Message.of(notice) for notice in (*result.warnings, *notices)]
            except Exception as error:
                messages = [Message(ERROR, line) for line in explain(error).split("\n")]
            files[form.errors] = form.page(f"Messages of seasadj for {job.origin.spec}:", messages)
            files[form.printout] = form.page(f"seasadj {VERSION}", messages)
            for suffix, content in files.items():
                write_file(Path(job.output + suffix), content)
            show([line for message in messages for line in message.as_text()])
            log += [Section(job.output), *messages]
    write_file(Path(log_name(call) + form.log), form.page(f"Log of seasadj {VERSION}", log))


def _adjust(call: Call, job: Job) -> Adjustment | None:
    spec = job.origin.load()
    inputs = load_job(job.origin, spec)
    if call.check_only or (call.total_only and not inputs.parts):
        return None
    try:
        return study(spec, replace(inputs, parts=()) if call.total_only else inputs)
    except SeasadjError as error:
        raise placed(error, spec) from None
