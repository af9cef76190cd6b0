"""Each test causes a fault, most of them in a real process."""

import ctypes
import gc
import os
import signal
import subprocess
import sys
import threading
import tracemalloc
from pathlib import Path

import pytest

from production.office import (
    AIRLINE,
    AUTO,
    ENDLESS,
    ENVIRONMENT,
    cli,
    contents,
    finish,
    first,
    run,
    start,
    summary,
    wait_for,
    write_data,
    write_spec,
)
from samples import sample
from seasadj.batch.jobs import list_specs
from seasadj.batch.run import BatchOptions, run_batch
from seasadj.cli._progress import Log
from seasadj.support.paths import is_too_long

AIR, X11 = sample("air_passengers"), {"x11": {}}
linux = pytest.mark.skipif(sys.platform != "linux", reason="uses /proc, /dev/full and signals")


@pytest.fixture(autouse=True)
def _three_specs():
    write_data("data.csv", air=AIR)
    for name in "abc":
        write_spec(f"specs/{name}.yaml", AIRLINE | X11)


def descendants(pid):
    try:
        children = [
            int(word) for file in Path(f"/proc/{pid}/task").glob("*/children") for word in file.read_text().split()
        ]
    except OSError:
        return []
    return [found for child in children for found in (child, *descendants(child))]


def state(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0]
    except OSError:
        return "Z"


def stuck_run(*flags):
    """A run of the three specs and of one that never ends, once the three are written."""
    write_spec("specs/endless.yaml", AIRLINE | X11 | ENDLESS)
    process = start("run", "specs", "-o", "out", *flags)
    wait_for(lambda: all(Path("out", name).exists() for name in "abc"))
    return process


# The program forks a copy of itself for each system call that changes the disk, which is killed just before it.
KILLED_AT_EACH_STEP = """
import itertools, os, shutil, signal, sys
from seasadj.cli import group

def run(out):
    group.main(["run", "specs", "-o", out, "-j", "1"], standalone_mode=False)

def kill_at(step, steps=itertools.count()):
    def hook(event, arguments):
        writes = event == "open" and "killed" in str(arguments[0]) and arguments[2] & (os.O_WRONLY | os.O_RDWR)
        if (writes or event in ("os.rename", "os.remove", "os.rmdir", "os.mkdir")) and next(steps) == step:
            os.kill(os.getpid(), signal.SIGKILL)
    return hook

shutil.copytree("out", "unbroken")
run("unbroken")
for step in range(200):
    shutil.copytree("out", f"killed/{step}")
    if not os.fork():
        sys.addaudithook(kill_at(step))
        run(f"killed/{step}")
        os._exit(0)
    if os.wait()[1] == 0:
        break
"""


@linux
def test_a_kill_at_any_step_leaves_whole_folders_and_resume_ends_with_the_same_bytes():
    Path("specs/c.yaml").unlink()
    run("specs/a.yaml")
    Path("out/a/notes.txt").write_text("mine")
    write_data("data.csv", air=first(AIR, 140))
    subprocess.run([sys.executable, "-c", KILLED_AT_EACH_STEP], env=ENVIRONMENT, check=True, capture_output=True)
    killed = list(Path("killed").iterdir())
    assert 30 < len(killed) < 200

    def ours(folder):
        return {name: content for name, content in contents(folder).items() if name != "notes.txt"}

    for out in killed:
        assert ours(out / "a") in ({}, ours("out/a"), ours("unbroken/a"))
        assert ours(out / "b") in ({}, ours("unbroken/b"))
        run("specs", "--resume", out=out)
        assert contents(out) == contents("unbroken")
    assert contents("unbroken")["a/notes.txt"] == b"mine"


def test_an_earlier_result_survives_a_failed_rerun_and_is_marked_stale():
    run("specs")
    before = contents("out/b")
    write_spec("specs/b.yaml", AIRLINE | X11, span=["1960.1", None])
    run("specs", status=1)
    assert contents("out/b") == before
    assert [(row["status"] == "failed", row["stale"]) for row in summary().values()] == [
        (False, "no"),
        (True, "yes"),
        (False, "no"),
    ]
    assert summary()["b"]["latest"] == ""


def test_a_result_whose_spec_is_gone_stays_and_is_marked_stale():
    run("specs")
    Path("specs/b.yaml").unlink()
    run("specs")
    assert (summary()["b"]["stale"], summary()["b"]["message"][:27]) == ("yes", "Not part of the latest run.")
    assert "2 of 2 verified" in cli("verify", "out").stderr


def test_resume_skips_only_what_is_unchanged(monkeypatch):
    run("specs")
    assert "(3 unchanged)" in run("specs", "--resume").stderr
    write_spec("specs/a.yaml", AIRLINE | {"x11": {"seasonalma": "s3x9"}})
    Path("out/b/components.csv").write_text("damaged")
    assert "(1 unchanged)" in run("specs", "--resume").stderr
    run("specs", out="fresh")
    assert contents("out") == contents("fresh")
    write_data("data.csv", air=first(AIR, 143))
    assert "unchanged" not in run("specs", "--resume").stderr
    monkeypatch.setattr("seasadj.output.record.program_versions", lambda: {"seasadj": "99"})
    assert "unchanged" not in run("specs", "--resume").stderr


@linux
def test_a_crashed_worker_fails_its_job_alone():
    write_spec("specs/z.yaml", AIRLINE | X11)
    process = stuck_run("-j", 2)
    wait_for(Path("out/z").exists)

    def the_busy_worker():
        running = [pid for pid in descendants(process.pid) if state(pid) == "R"]
        return running if len(running) == 1 else None

    os.kill(wait_for(the_busy_worker)[0], signal.SIGSEGV)
    assert "endless failed: The process that ran this job died (Segmentation fault)" in finish(process, 1)
    assert [job for job, row in summary().items() if row["status"] == "failed"] == ["endless"]


def test_a_timeout_fails_its_job_alone():
    write_spec("specs/b.yaml", AIRLINE | X11 | ENDLESS)
    errors = finish(start("run", "specs", "-o", "out", "-j", 1, "--timeout", 2), 1)
    assert "b failed: Stopped after 2 seconds" in errors
    assert [row["status"] == "failed" for row in summary().values()] == [False, True, False]
    assert not Path("out/b").exists()


@linux
@pytest.mark.parametrize(("number", "workers"), [(signal.SIGINT, 1), (signal.SIGINT, 2), (signal.SIGTERM, 2)])
def test_a_signal_stops_the_run_and_leaves_no_process(number, workers):
    process = stuck_run("-j", workers)
    children = descendants(process.pid)
    assert len(children) == (workers if workers > 1 else 0)
    process.send_signal(number)
    assert "Stopped." in finish(process, 128 + number)
    assert all(state(pid) == "Z" for pid in children)
    assert "has not finished" in cli("freeze", "out", "-o", "frozen", "--keep", "model", status=1).stderr


@linux
@pytest.mark.parametrize("name", ["SIGTERM", "SIGKILL"])
def test_the_workers_of_a_worker_end_too(name):
    number = signal.Signals[name]
    write_spec("endless.yaml", AIRLINE | X11 | ENDLESS)
    process = start("run", "endless.yaml", "-o", "out", "-j", 2, "--timeout", 600)
    children = wait_for(lambda: len(found := descendants(process.pid)) == 3 and found)
    process.send_signal(number)
    finish(process, -number if number == signal.SIGKILL else 128 + number)
    wait_for(lambda: all(state(pid) == "Z" for pid in children))


@linux
def test_a_second_run_is_refused_while_the_first_lives_and_not_once_it_is_dead():
    process = stuck_run("-j", 2)
    try:
        Path("specs/endless.yaml").rename("endless.yaml")
        assert "Another run is writing to this folder" in run("specs", status=1).stderr
    finally:
        process.kill()
        process.wait()
    assert "(3 unchanged)" in run("specs", "--resume").stderr
    finish(process, -signal.SIGKILL)


@linux
def test_a_full_disk_is_a_clear_error():
    run("specs")
    before = contents("out")
    Path("out/.seasadj-work").mkdir()
    Path("out/.seasadj-work/manifest.json").symlink_to("/dev/full")
    assert "Can't write here: No space left on device" in run("specs", status=1).stderr
    assert before.items() <= contents("out").items()


@linux
def test_a_write_that_is_cut_short_leaves_the_earlier_result():
    import resource

    run("specs")
    before = contents("out/a")
    write_data("data.csv", air=first(AIR, 140))
    process = start(
        "run", "specs", "-o", "out", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))
    )
    assert "Can't write here: File too large. Check the free space" in finish(process, 1)
    assert contents("out/a") == before


@linux
def test_an_unwritable_folder_is_a_clear_error():
    def heed_permissions():
        drop_capability, override_permissions = 24, 1  # root has it, and for others the call fails
        ctypes.CDLL(None).prctl(drop_capability, override_permissions)

    Path("out").mkdir(0o555)
    errors = finish(start("run", "specs", "-o", "out", preexec_fn=heed_permissions), 1)
    assert "out: Can't write here: Permission denied" in errors
    assert "Not a directory" in run("specs", out="data.csv/out", status=1).stderr


def test_nothing_of_the_users_is_deleted():
    mine = ["notes.txt", "summary.csv", "manifest.json", "a/components.csv", "a/charts/air.png", "b", "d/x.csv"]
    for name in mine:
        Path("out", name).parent.mkdir(parents=True, exist_ok=True)
        Path("out", name).write_text(f"my {name}")
    assert "is now summary.csv.kept" in run("specs").stderr
    Path("out/c/models.csv").write_text("my models")
    for blocks in (AUTO | X11, X11):
        write_spec("specs/c.yaml", blocks)
        run("specs")
    kept = [content for content in contents("out").values() if content[:3] == b"my "]
    assert sorted(kept) == sorted(f"my {name}".encode() for name in (*mine, "models"))
    assert not Path("out/c/forecast.csv").exists()
    cli("verify", "out")


def test_names_stay_inside_differ_and_are_no_formulas():
    names = ["../../escape", "/tmp/x", "..", "a/b", "a_b", "a\\b", "Sales", "SALES", "é", "e\u0301", "CON"]
    names += [] if is_too_long("x" * 200) else ["x" * 300]
    names += ["=1+2", "@SUM(A1)", "+cmd|x", "-2+3", "summary.csv"]
    write_data("in/data.csv", **{name: AIR.with_values(AIR.values + k) for k, name in enumerate(names)})
    write_spec("in/all.yaml", X11, "in/data.csv", columns="all", title='=HYPERLINK("x")')
    write_spec("in/Summary.csv.yaml", X11)
    before = contents(".")
    run("in", out="deep/er/out")
    assert {name for name in contents(".") if not name.startswith("deep/er/out/")} == set(before)
    found = summary("deep/er/out")
    assert len({job.casefold() for job in found}) == len(names) + 1
    assert len({Path("deep/er/out", job, "components.csv").read_bytes() for job in found}) == len(names)
    assert all(job.count("/") == job.startswith("all") for job in found)
    for row in found.values():
        assert not any(row[key].startswith(tuple("=+-@")) for key in ("job", "series", "title", "message"))


@linux
def test_a_shared_data_file_is_read_once():
    """A pipe can be read only once."""
    write_data("all.csv", **dict.fromkeys("xyz", AIR))
    os.mkfifo("pipe.csv")
    write_spec("piped/every.yaml", X11, "pipe.csv", columns="all")
    write_spec("piped/one.yaml", X11, "pipe.csv", column="y")
    threading.Thread(target=Path("pipe.csv").write_bytes, args=[Path("all.csv").read_bytes()], daemon=True).start()
    assert "4 series" in finish(start("run", "piped", "-o", "out", "-j", 2))


def test_a_large_shared_file_is_opened_once(monkeypatch):
    write_data("all.csv", **{f"s{k}": AIR.with_values(AIR.values / 7) for k in range(40)})
    for k in range(5):
        write_spec(f"many/{k}.yaml", X11, "all.csv", column=f"s{k}")
    opened, original = [], Path.open
    monkeypatch.setattr(Path, "open", lambda path, *a, **k: opened.append(path.name) or original(path, *a, **k))
    run("many")
    assert opened.count("all.csv") == 1


def test_memory_does_not_grow_with_the_jobs():
    class Weigher(Log):
        def note(self, row):
            if self.counts.total() in (100, 160):
                gc.collect()
                sizes.append(tracemalloc.get_traced_memory()[0])

    sizes = []
    run("specs")
    for k in range(160):
        write_spec(f"many/{k}.yaml", X11)
    tracemalloc.start()
    try:
        run_batch(list_specs(["many"]), Path("many-out"), BatchOptions(), Weigher())
    finally:
        tracemalloc.stop()
    # A job's name stays; its files alone are 30,000 bytes.
    assert (sizes[1] - sizes[0]) / 60 < 1000
