"""What goes wrong only on Windows, with that system's refusals mocked."""

import errno
import io
import ntpath
import os
import pickle
from multiprocessing import connection
from pathlib import Path, PurePath

import pytest

from production.office import AIRLINE, cli, column, contents, finish, first, run, start, summary, write_data, write_spec
from samples import sample
from seasadj.batch import cluster, processes
from seasadj.batch.jobs import Origin
from seasadj.batch.loading import load_job
from seasadj.batch.work import Task, work
from seasadj.support import paths

AIR = sample("air_passengers")
X11 = AIRLINE | {"x11": {}}


@pytest.fixture(autouse=True)
def _two_specs(_in_an_empty_folder):
    write_data("data.csv", air=AIR)
    for name in "ab":
        write_spec(f"specs/{name}.yaml", X11)


@pytest.fixture
def open_in_excel(monkeypatch):
    """A list of files. Neither they nor the folders above them can be renamed or replaced."""
    files, replace = [], Path.replace

    def refusing(source, target):
        if any(file.is_relative_to(source) or file == target for file in map(Path, files)):
            raise PermissionError(13, "Access is denied", str(source), None, str(target))
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", refusing)
    monkeypatch.setattr(paths, "_on_windows", lambda: True)
    monkeypatch.setattr(paths, "_RETRY_SECONDS", (0, 0))
    return files


def test_a_result_that_is_open_fails_its_job_alone_and_only_if_it_has_changed(open_in_excel):
    run("specs")
    open_in_excel.append("out/a/components.csv")
    run("specs")
    write_data("data.csv", air=first(AIR, 143))
    assert "Close the file" in run("specs", status=1).stderr
    assert [(row["status"] == "failed", row["stale"]) for row in summary().values()] == [(True, "yes"), (False, "no")]
    assert [len(column(f"out/{job}")) for job in "ab"] == [144, 143]
    open_in_excel.clear()
    run("specs", "--resume")
    run("specs", out="fresh")
    assert contents("out") == contents("fresh")


def test_an_open_summary_stops_no_job_and_is_not_taken_for_the_new_one(open_in_excel):
    run("specs")
    open_in_excel.append("out/summary.csv")
    write_data("data.csv", air=first(AIR, 143))
    errors = run("specs", status=1).stderr
    assert "up to date, but not summary.csv" in errors and "Close the file" in errors
    assert "has not finished" in cli("export", "out", "-o", "all.csv", status=1).stderr
    open_in_excel.clear()
    assert "(2 unchanged)" in run("specs", "--resume").stderr


def test_a_file_that_a_virus_scanner_holds_for_a_moment_is_waited_for(open_in_excel, monkeypatch):
    run("specs")
    open_in_excel.append("out/a/components.csv")
    monkeypatch.setattr(paths.time, "sleep", lambda _: open_in_excel.clear())
    write_data("data.csv", air=first(AIR, 143))
    run("specs")
    assert len(column("out/a")) == 143


def test_a_path_past_the_limit_fails_its_job_alone(monkeypatch):
    monkeypatch.setattr(paths, "_limits_paths", lambda: True)
    name = "n" * (paths.LONGEST_ON_WINDOWS - len(str(Path("out/deep").absolute())) - 8)
    write_spec(f"specs/deep/{name[:100]}/{name[100:]}.yaml", X11)
    assert "LongPathsEnabled" in run("specs", status=1).stderr
    assert [row["status"] == "failed" for row in summary().values()] == [False, False, True]


def test_no_more_than_63_workers_are_awaited_at_once(monkeypatch):
    def wait(objects, timeout):
        assert len(objects) <= 63
        return connection.wait(objects, timeout)

    monkeypatch.setattr(processes, "wait", wait)
    pipes = [connection.Pipe() for _ in range(130)]
    for place in (3, 70, 129):
        pipes[place][1].send("done")
    assert processes._wait([near for near, _ in pipes], 5) == [pipes[place][0] for place in (3, 70, 129)]


def test_a_task_for_a_cluster_holds_no_path_of_this_system():
    class OnAnotherSystem(pickle.Unpickler):
        def find_class(self, module, name):
            assert name not in ("PosixPath", "WindowsPath")
            return super().find_class(module, name)

    write_spec("a.yaml", X11 | {"history": {"start": "1960.6"}, "search": {"steps": [{"arima.model": "(0 1 0..1)"}]}})
    spec = Origin("a.yaml").load()
    task = Task(0, "a", spec, load_job(Origin("a.yaml"), spec), b"{}", 1)
    (arrived,) = OnAnotherSystem(io.BytesIO(cluster._portable([task]))).load()
    assert isinstance(arrived.spec.series.file, PurePath) and work(arrived, None).files == work(task, None).files


def test_a_reader_that_has_left_the_pipe_is_no_fault(monkeypatch):
    def refuse(_):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(paths, "_on_windows", lambda: True)
    monkeypatch.setattr("seasadj.output.serializing.csv_bytes", refuse)
    assert "Error" not in cli("adjust", "data.csv", status=1).stderr


def test_a_path_on_another_drive_stays_whole(monkeypatch):
    monkeypatch.setattr(os.path, "relpath", ntpath.relpath)
    assert paths.path_from(r"C:\specs", r"D:\data\a.csv") == r"D:\data\a.csv"
    assert paths.path_from(r"C:\specs", r"C:\data\a.csv") == r"..\data\a.csv"


@pytest.mark.parametrize("encoding", ["cp1252", "cp932", "cp437"])
def test_under_any_code_page_data_are_utf8_and_a_message_is_printed(encoding):
    name = "매출 売上 é"
    write_data("named.csv", **{name: AIR, "other": AIR})
    options = {"environment": {"PYTHONIOENCODING": encoding}, "encoding": "utf-8", "errors": "replace"}
    spec, _ = start("init", "named.csv", "--column", name, "-o", "-", **options).communicate()
    assert name in spec
    assert "\\ub9e4" in finish(start("adjust", "named.csv", **options), 1)
