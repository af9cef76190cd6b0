"""A sealed folder keeps its results, and no command trusts a file that differs from the manifest."""

import json
import shutil
from hashlib import sha256
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from production.office import AIRLINE, cli, contents, first, run, summary, write_data, write_spec
from samples import sample

AIR, X11 = first(sample("air_passengers"), 72), AIRLINE | {"x11": {}}
SEAL = Path("out/seasadj-seal.json")


@pytest.fixture(autouse=True)
def _a_finished_run(_in_an_empty_folder):
    write_data("data.csv", air=AIR)
    for name in "ab":
        write_spec(f"specs/{name}.yaml", X11)
    run("specs")


def deliver_other_data():
    write_data("data.csv", air=AIR.with_values(2 * AIR.values))


@pytest.mark.parametrize(
    "call",
    [
        "run specs -o out",
        "run specs -o out --resume --report",
        "run specs -o out/a",
        "run specs -o out/new/deeper",
        "run specs -o link",
        "run specs -o specs/../out",
        "run above -o .",
        "run above/out.yaml -o .",
        "diff out new --dates out/a/components.csv",
        "diff out new --dates out/seasadj-seal.json",
        "diff out new --dates linked.csv",
        "export new -o out/summary.csv",
        "export new -o link/published.csv",
        "freeze new -o out/frozen --keep factors --force",
        "init data.csv -o out/frozen/a.yaml --force",
        "convert specs/a.yaml -o out/a.spc --force",
    ],
)
def test_no_command_changes_a_file_of_a_sealed_folder(call):
    cli("export", "out", "-o", "out/published.csv")
    cli("freeze", "out", "-o", "out/frozen", "--keep", "factors")
    cli("convert", "specs/a.yaml", "-o", "out/a.spc")
    cli("seal", "out")
    before = contents("out")
    deliver_other_data()
    run("specs", out="new")
    write_spec("above/out/a.yaml", X11)
    write_spec("above/out.yaml", X11)
    Path("link").symlink_to("out")
    Path("linked.csv").symlink_to("out/a/components.csv")
    assert "sealed" in cli(*call.split(), status=1).stderr
    assert contents("out") == before
    assert not Path("out/new").exists()


def test_a_run_above_a_sealed_folder_writes_its_other_jobs():
    cli("seal", "out")
    write_spec("above/out/a.yaml", X11)
    write_spec("above/z.yaml", X11)
    run("above", out=".", status=1)
    assert {job: row["status"] == "failed" for job, row in summary(".").items()} == {"out/a": True, "z": False}


def test_a_report_and_new_files_may_be_added_and_all_can_be_done_twice():
    cli("seal", "out")
    before = contents("out")
    for _ in range(2):
        for call in ("report out", "export out -o out/all.xlsx", "diff out out --dates out/d.csv", "verify out"):
            cli(*call.split())
        assert "sealed already" in cli("seal", "out").stderr
    assert {name: content for name, content in contents("out").items() if name in before} == before
    assert {"index.html", "all.xlsx", "d.csv"} <= set(contents("out"))


def test_deleting_the_seal_lifts_it_and_damaging_it_does_not():
    cli("seal", "out")
    SEAL.write_text("")
    assert "The seal is damaged" in cli("seal", "out", status=1).stderr
    assert f"delete {SEAL.resolve()}" in run("specs", status=1).stderr
    SEAL.unlink()
    run("specs")


def test_a_result_that_was_swapped_along_with_its_manifest_is_found():
    cli("seal", "out")
    digests = json.loads(SEAL.read_text())["files"]
    assert digests["manifest.json"] == sha256(Path("out/manifest.json").read_bytes()).hexdigest()
    deliver_other_data()
    run("specs", out="new")
    shutil.copytree("new", "out", dirs_exist_ok=True)
    for call in ("verify out", "seal out", "export out -o all.csv"):
        assert "manifest.json" in cli(*call.split(), status=1).output


@pytest.mark.parametrize("name", ["a/components.csv", "b/job.json", "summary.csv"])
def test_an_altered_folder_is_not_sealed_until_it_is_run_again(name):
    Path("out", name).write_bytes(Path("out", name).read_bytes().replace(b"1", b"2"))
    assert name in cli("seal", "out", status=1).stderr
    assert not SEAL.exists()
    run("specs", "--resume")
    cli("seal", "out")


def test_only_a_finished_run_is_sealed():
    assert "no manifest.json" in cli("seal", "specs", status=1).stderr
    assert sorted(contents("specs")) == ["a.yaml", "b.yaml"]
    Path("out/.seasadj-work").mkdir()
    assert "has not finished" in cli("seal", "out", status=1).stderr


def test_failed_and_stale_jobs_are_named_with_cures_that_work():
    Path("specs/b.yaml").unlink()
    write_spec("specs/c.yaml", X11, "absent.csv")
    run("specs", status=1)
    message = cli("seal", "out", status=1).stderr
    assert "Failed: c." in message and "no such job: b." in message
    shutil.copytree("out", "as-it-is")
    cli("seal", "as-it-is", "--incomplete")
    shutil.rmtree("out/b")
    write_spec("specs/c.yaml", X11)
    run("specs", "--resume")
    cli("seal", "out")


def test_a_runs_own_files_are_not_replaced_even_without_a_seal():
    before = contents("out")
    for name in ("summary.csv", "a/components.csv"):
        assert "a run's own files" in cli("export", "out", "-o", f"out/{name}", status=1).stderr
    assert contents("out") == before


@settings(max_examples=25)
@given(st.floats(0, 1, exclude_max=True), st.sampled_from(b'07a" '))
def test_resume_mends_a_record_with_any_byte_changed(position, byte):
    right, path = contents("out"), Path("out/a/job.json")
    content = bytearray(path.read_bytes())
    content[int(position * len(content))] = byte
    path.write_bytes(content)
    run("specs", "--resume")
    Path("out/a/job.json.kept").unlink(missing_ok=True)
    assert contents("out") == right


def test_resume_does_not_take_a_copy_of_another_job():
    right = contents("out")
    shutil.copytree("out/a", "out/b", dirs_exist_ok=True)
    assert "(1 unchanged)" in run("specs", "--resume").stderr
    assert contents("out") == right


@pytest.mark.parametrize("name", ["job.json", "components.csv", "diagnostics.json"])
def test_diff_and_freeze_name_an_altered_file_and_go_on_with_the_other_jobs(name):
    deliver_other_data()
    run("specs", out="new")
    path = Path("out/a", name)
    path.write_bytes(path.read_bytes().replace(b"12", b"13", 1))
    result = cli("diff", "out", "new", status=1)
    assert [line.split(",")[:2] for line in result.stdout.splitlines()[1:]] == [["a", "damaged"], ["b", "revised"]]
    assert str(path) in result.stderr
    assert str(path) in cli("freeze", "out", "-o", "frozen", "--keep", "model", status=1).stderr
    assert list(contents("frozen")) == ["b.yaml"]
