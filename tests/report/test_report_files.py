"""What the report writes, keeps and deletes."""

import json
import shutil
import subprocess
import sys

import pytest

from seasadj.output.folder import WORK, lock_output
from seasadj.output.report import series


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_run_writes_no_report_unless_asked(batch):
    batch.add("plain")
    assert batch.run().exit_code == 0
    assert not (batch.out / "index.html").exists() and not (batch.out / "_report").exists()


def test_it_needs_only_the_output_folder_and_gives_the_same_bytes(reported, batch):
    shutil.copytree(reported.out, batch.out, ignore=shutil.ignore_patterns("index.html", "_report"))
    result = batch.report()
    assert (result.exit_code, result.stdout.strip()) == (0, str(batch.out / "index.html"))
    assert contents(batch.out) == contents(reported.out)


def test_the_chart_library_is_there_once_with_its_licence(reported):
    holding = [path.name for path, content in contents(reported.out).items() if b"var uPlot=" in content]
    assert holding == ["uPlot.iife.min.js"]
    assert "MIT License" in (reported.out / "_report" / "uPlot.LICENSE.txt").read_text()


def test_pages_of_removed_jobs_go_and_the_users_files_stay(batch):
    batch.add("plain")
    batch.add("gone", like="plain")
    batch.run("--report")
    page = batch.path_of("gone")
    copy = shutil.copy(page, page.with_name("my copy.html"))
    (batch.specs / "gone.yaml").unlink()
    shutil.rmtree(batch.out / "gone")
    assert batch.run("--report").exit_code == 0
    assert list(batch.rows()) == ["plain"]
    assert not page.exists() and copy.exists()


@pytest.mark.parametrize("name", ["index.html", "_report", "_report/base.css"])
def test_a_users_file_in_the_way_is_kept_aside(batch, name):
    batch.add("plain")
    batch.run()
    (batch.out / name).parent.mkdir(exist_ok=True)
    (batch.out / name).write_text("mine")
    assert "was not written by seasadj" in batch.report().stderr
    assert batch.report().stderr == ""
    assert (batch.out / f"{name}.kept").read_text() == "mine"
    assert batch.path_of("plain").exists()


def test_failed_and_stale_jobs_are_shown_as_such(batch):
    for name in ("breaks", "left", "stays"):
        batch.add(name, like="plain")
    batch.run()
    batch.add("breaks", like="broken")
    (batch.specs / "left.yaml").unlink()
    batch.run("--report")
    rows = batch.rows()
    assert [(rows[job]["status"], rows[job]["stale"]) for job in ("breaks", "left")] == [
        ("failed", True),
        ("stale", True),
    ]
    assert not rows["stays"]["stale"]
    assert rows["breaks"]["sparkline"] == []
    assert batch.page("breaks")["sections"] == batch.page("breaks")["figures"] == []
    assert [status for status, *_ in batch.page("breaks")["verdict"]] == ["failed", "stale"]
    assert batch.page("left")["verdict"][0][0] == "stale"


def test_a_strict_failure_keeps_its_charts(batch):
    batch.add("short")
    batch.run("--report", "--strict")
    page = batch.page("short")
    assert page["status"] == "failed" and page["sections"][0][0] == "Series"
    assert "short_series" in [heading for _, heading, _ in page["verdict"]]


def test_a_changed_table_is_not_drawn(batch):
    batch.add("plain")
    batch.add("edited", like="plain")
    batch.run()
    table = batch.out / "edited" / "components.csv"
    table.write_text(table.read_text().replace("112.0", "121.0"))
    result = batch.report()
    assert result.exit_code == 1 and "edited: Missing, or changed since the run: components.csv" in result.stderr
    assert [(row["status"] == "failed", bool(row["sparkline"])) for row in batch.rows().values()] == [
        (True, False),
        (False, True),
    ]


def test_a_section_that_cannot_be_drawn_is_reported_and_stops_no_other(batch, monkeypatch):
    monkeypatch.setitem(series._SECTIONS, "Spectra", lambda job: job.diagnostics["renamed"])
    batch.add("plain")
    result = batch.run("--report")
    assert result.exit_code == 1 and "plain: The section Spectra can't be drawn" in result.stderr
    assert "can't be drawn" in json.dumps(dict(batch.page("plain")["sections"])["Spectra"])
    assert "Quality" in dict(batch.page("plain")["sections"])


def test_it_refuses_a_folder_without_a_finished_run(batch):
    batch.out.mkdir()
    result = batch.report()
    assert result.exit_code == 1 and "no manifest.json" in result.stderr
    assert list(batch.out.iterdir()) == []
    batch.add("plain")
    batch.run()
    (batch.out / WORK).mkdir()
    assert "has not finished" in batch.report().stderr


def test_it_refuses_a_folder_that_another_process_holds(batch):
    batch.add("plain")
    batch.run()
    with lock_output(batch.out):
        other = subprocess.run([sys.executable, "-m", "seasadj", "report", batch.out], capture_output=True, text=True)
    assert other.returncode == 1 and "Another run is writing" in other.stderr
