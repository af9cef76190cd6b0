"""What the first release stored, in format1/, opens whole and gives its figures."""

import csv
import io
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from production.office import cli, column, contents, run, summary
from seasadj.cli import group

JOBS, LEVELS = ("construction", "retail", "total"), ("model", "coefficients", "factors")
STORED = Path(__file__).with_name("format1")


@pytest.fixture(autouse=True)
def _a_copy_of_the_stored_files(_in_an_empty_folder):
    shutil.copytree(STORED, ".", dirs_exist_ok=True)


def assert_the_stored_figures(out):
    for job in JOBS:
        assert column(f"{out}/{job}") == pytest.approx(column(STORED / "out" / job), rel=1e-7)


@pytest.mark.parametrize("level", LEVELS)
def test_frozen_specs_give_their_figures_and_those_of_later_data(level):
    run(f"frozen/{level}", out="same")
    assert_the_stored_figures("same")
    shutil.copy("later.csv", "data.csv")
    run(f"frozen/{level}", out="later")
    for job in JOBS:
        assert column(f"later/{job}") == pytest.approx(column(".", f"{level}/{job}", "later-adjusted"), rel=1e-7)


@pytest.mark.parametrize("level", LEVELS)
def test_the_folder_can_be_frozen(level):
    cli("freeze", "out", "-o", "again", "--keep", level)
    run("again", out="new")
    assert_the_stored_figures("new")


@pytest.mark.parametrize(("share", "status"), [(1e-6, 0), (1e-4, 1)])
def test_its_figures_may_differ_by_the_tolerance_of_an_estimate(monkeypatch, share, status):
    monkeypatch.setattr("seasadj.releases.freeze.largest_difference", lambda *_: share)
    cli("freeze", "out", "-o", "again", "--keep", "model", status=status)


def test_the_report_shows_every_job():
    cli("report", "out")
    assert [page.name.partition("-")[0] for page in sorted(Path("out/_report").glob("*.html"))] == list(JOBS)


def test_diff_splits_the_revisions_since():
    shutil.copy("later.csv", "data.csv")
    run("frozen/coefficients", out="new")
    found = list(csv.DictReader(io.StringIO(cli("diff", "out", "new").stdout)))
    assert sorted(row["job"] for row in found) == list(JOBS)
    for row in found:
        assert row["note"] == ""
        assert float(row["new_observations"]) == pytest.approx(float(row["largest"]), abs=1e-5)


def test_verify_finds_the_files_specs_and_data_unchanged():
    result = CliRunner().invoke(group, ["verify", "out"])
    assert "of 3 verified" in result.stderr
    # Another processor can change the last digits, which counts as a changed program.
    assert [line for line in result.stdout.splitlines() if "the program has changed" not in line] == []


def test_export_and_seal():
    cli("seal", "out")
    cli("export", "out", "-o", "all.csv")
    for job in JOBS:
        assert list(column(".", job, "all")) == list(column(f"out/{job}"))
    first = cli("export", "out", "-o", "-", "--job", "construction", "--decimals", "spec").stdout.splitlines()[1]
    assert first == f"2013-01,{column('out/construction')[0]:.1f}"


def test_resume_ends_with_the_files_of_a_new_run():
    run("specs", "--resume")
    run("specs", out="fresh")
    assert contents("out") == contents("fresh")
    assert_the_stored_figures("out")


def test_a_damaged_record_is_found_without_a_checksum():
    right, path = summary()["retail"]["latest"], Path("out/retail/job.json")
    path.write_text(path.read_text().replace(right, "9999.0"))
    for call in ("verify out", "seal out", "export out -o all.csv", "freeze out -o again --keep model"):
        assert "job.json" in cli(*call.split(), status=1).output
    run("specs", "--resume")
    assert float(summary()["retail"]["latest"]) == pytest.approx(float(right))
