"""One process, several, and a real Dask cluster on loopback give the same bytes."""

import json
import os
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import pytest
import trustme

from production.office import (
    AIRLINE,
    AUTO,
    ENDLESS,
    ENVIRONMENT,
    cli,
    contents,
    finish,
    run,
    start,
    summary,
    wait_for,
    write_data,
    write_spec,
)
from samples import SAMPLE_DATA, sample

X11 = {"x11": {}}
SEARCH = {"search": {"steps": [{"regression.variables": [["td"], ["easter[8]"]], "arima.model": "(0..1 1 1)(0 1 1)"}]}}
IMPATIENT = {"DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "1s"}
posix = pytest.mark.skipif(sys.platform == "win32", reason="uses process groups")


class Cluster(NamedTuple):
    address: str
    workers: list[subprocess.Popen]


@pytest.fixture
def cluster(tmp_path_factory):
    with running_cluster(tmp_path_factory.mktemp("cluster"), 2) as running:
        yield running


@contextmanager
def running_cluster(folder, workers, *options):
    """Its processes work in a folder of their own, which hides the holidays package from them."""
    processes = []
    (folder / "holidays.py").write_text("raise ImportError('A worker asked for holidays')")

    def launch(name, *arguments):
        command = [sys.executable, "-m", f"distributed.cli.dask_{name}", "--host", "127.0.0.1", "--no-dashboard"]
        command += ["--dashboard-address", "127.0.0.1:0", *arguments, *options]
        with (folder / f"{name}{len(processes)}.log").open("w") as log:
            processes.append(subprocess.Popen(command, cwd=folder, env=ENVIRONMENT, stderr=log, start_new_session=True))

    def address():
        with suppress(OSError, ValueError):
            return json.loads((folder / "scheduler.json").read_text())["address"]

    try:
        launch("scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
        for _ in range(workers):
            launch("worker", "--scheduler-file", "scheduler.json", "--nthreads", "1", "--no-nanny")
        wait_for(lambda: (folder / "scheduler0.log").read_text().count("Register worker") == workers)
        yield Cluster(wait_for(address), processes[1:])
    finally:
        for process in processes:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()


def write_batch(columns):
    write_data("data.csv", air=sample("air_passengers"))
    names = (SAMPLE_DATA / "us_employment.csv").read_text().partition("\n")[0].split(",")[1 : columns + 1]
    write_spec("specs/jobs.yaml", AUTO | X11, SAMPLE_DATA / "us_employment.csv", columns=names, window=10)
    write_spec(
        "specs/engines.yaml",
        AIRLINE | {"x11": {"save": "d11"}, "seats": {}, "siml": {}, "history": {"start": "1960.1"}},
    )
    write_spec("specs/search.yaml", AIRLINE | X11 | SEARCH)
    calendar = {"country": "KR", "moving": {"springfestival": {"before": 7}}}
    days = {"calendar": calendar, "regression": {"variables": ["workdays", "springfestival.before"]}}
    write_spec("specs/days.yaml", AIRLINE | X11 | days, SAMPLE_DATA / "au_cafe_turnover.csv")
    write_spec("specs/short.yaml", AIRLINE | X11, span=["1960.1", None])
    write_spec("specs/total.yaml", X11 | {"composite": {"of": ["search.yaml", "engines.yaml"]}}, None)


@posix
def test_the_same_bytes_whatever_runs_the_jobs_even_if_workers_die(cluster):
    write_batch(24)
    for workers in (1, 2):
        finish(start("run", "specs", "-o", f"j{workers}", "-j", workers), 1)
    assert [job for job, row in summary("j1").items() if row["status"] == "failed"] == ["short"]
    assert contents("j2") == contents("j1")

    process = start("run", "specs", "-o", "dask", "--scheduler", cluster.address)
    wait_for(lambda: len(list(Path("dask/jobs").glob("*"))) >= 4)
    cluster.workers[0].kill()
    assert not Path("dask/summary.csv").exists()
    finish(process, 1)
    assert contents("dask") == contents("j1")

    write_spec("slow/a.yaml", AIRLINE | X11 | ENDLESS)
    write_spec("slow/b.yaml", AIRLINE | X11)
    finish(start("run", "slow", "-o", "out", "--scheduler", cluster.address, "--timeout", 2), 1)
    assert [row["message"].startswith("Stopped after 2") for row in summary().values()] == [True, False]

    process = start("run", "slow", "-o", "lost", "--scheduler", cluster.address, environment=IMPATIENT)
    wait_for(Path("lost/.seasadj-work").exists)
    cluster.workers[1].kill()
    assert "The scheduler has no workers" in finish(process, 1)


def test_a_lone_search_is_spread_over_the_cores_and_gives_the_same_bytes():
    write_batch(1)
    for workers in (1, 2):
        finish(start("run", "specs/search.yaml", "-o", f"j{workers}", "-j", workers))
    assert contents("j2") == contents("j1")


def test_a_scheduler_that_does_not_answer():
    write_batch(1)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        errors = finish(start("run", "specs", "-o", "out", "--scheduler", address, environment=IMPATIENT), 1)
    assert "No Dask scheduler answers" in errors


def certificates(folder):
    """The environment of a client whose certificate a new authority has signed."""
    authority = trustme.CA()
    folder.mkdir()
    authority.cert_pem.write_to_path(folder / "ca.pem")
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(folder / "own.pem")
    files = {"CA_FILE": "ca.pem", "CLIENT__CERT": "own.pem", "CLIENT__KEY": "own.pem"}
    return {f"DASK_DISTRIBUTED__COMM__TLS__{name}": str(folder / file) for name, file in files.items()}


@posix
def test_a_cluster_under_tls_is_found_by_its_file_and_takes_only_its_own_certificates(tmp_path):
    write_batch(1)
    ours, other = certificates(tmp_path / "ours"), certificates(tmp_path / "other")
    call = ("run", "specs/search.yaml", "-o", "dask", "--scheduler-file", "ours/scheduler.json")
    options = ("--tls-ca-file", "ca.pem", "--tls-cert", "own.pem", "--tls-key", "own.pem")
    with running_cluster(tmp_path / "ours", 1, *options) as running:
        assert running.address.startswith("tls://")
        assert "TLS needs certificates" in cli(*call, status=1).stderr
        assert "The TLS handshake failed" in finish(start(*call, environment=other | IMPATIENT), 1)
        finish(start(*call, environment=ours))
    run("specs/search.yaml")
    assert contents("dask") == contents("out")


def test_a_scheduler_of_another_version_is_named_as_the_cause(monkeypatch):
    def refuse(*_, **__):  # as a scheduler of 2024 answers a client of 2026
        raise TypeError("Scheduler.identity() got an unexpected keyword argument 'n_workers'")

    write_batch(1)
    monkeypatch.setattr("distributed.Client", refuse)
    errors = cli("run", "specs", "-o", "out", "--scheduler", "tcp://127.0.0.1:1", status=1).stderr
    assert "the same version of Dask" in errors and "fault in seasadj" not in errors


@pytest.mark.parametrize(("content", "cause"), [(None, "can't be read"), ("[]", "no scheduler's address")])
def test_a_scheduler_file_that_is_absent_or_wrong_is_refused_at_once(content, cause):
    write_batch(1)
    if content:
        Path("scheduler.json").write_text(content)
    assert cause in cli("run", "specs", "-o", "out", "--scheduler-file", "scheduler.json", status=1).stderr
