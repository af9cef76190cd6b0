"""Control characters in users' text, and file names that are not UTF-8."""

import json
import re
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from production.office import AIRLINE, cli, column, finish, first, rows, run, start, summary, write_data, write_spec
from production.test_terminal import on_a_terminal
from samples import sample
from seasadj.support.printing import printable, restore_bytes, spell_bytes

AIR, X11 = first(sample("air_passengers"), 72), AIRLINE | {"x11": {}}
ODD = "\x1b]0;title\x07\x1b[45m\x9b\u202ered"
ACTIVE = re.compile("\x1b]|\x1b\\[45m|[\x07\x9b\u202e]")
EXPORTS, IMPORTS = (text.encode("shift_jis").decode(errors="surrogateescape") for text in ("輸出", "輸入"))
linux = pytest.mark.skipif(sys.platform != "linux", reason="needs a file system that takes any bytes")


@pytest.fixture
def _odd_names():
    write_data(f"{ODD}.csv", **{ODD: AIR})
    write_spec(f"specs/{ODD}.yaml", X11, f"{ODD}.csv", title=ODD)
    write_spec(f"bad/{ODD}.yaml", X11, f"{ODD}.csv", column="blue")
    run("specs", out=f"{ODD}out")


@linux
@pytest.mark.usefixtures("_odd_names")
@pytest.mark.parametrize(
    ("call", "status"),
    [
        ("show @.csv", 0),
        ("show @.csv --column blue", 1),
        ("init @.csv", 0),
        ("check bad", 1),
        ("run bad -o @bad", 1),
        ("report @out", 0),
        ("freeze @out -o @frozen --keep model", 0),
        ("export @out -o @all.csv", 0),
        ("seal @out", 0),
        ("run @.csv -o out", 2),
    ],
)
def test_a_log_gets_control_characters_as_text(call, status):
    printed = cli(*call.replace("@", ODD).split(), status=status).output
    assert not ACTIVE.search(printed)
    assert "\\u001b]0;title\\u0007\\u001b[45m" in printed


@linux
@pytest.mark.usefixtures("_odd_names")
def test_a_pipe_gets_the_data_and_a_terminal_their_printable_form():
    piped = json.loads(cli("show", f"{ODD}.csv", "--json").stdout)
    assert "\x9b\u202ered" in piped[0]["name"]
    assert [row["title"] for row in summary(f"{ODD}out").values()] == [ODD]
    shown = on_a_terminal("show", f"{ODD}.csv", "--json", status=0)
    assert json.loads(shown) == piped
    closing = on_a_terminal("run", "bad", "-o", "out", status=1)
    assert "\\u202ered" in closing and "\x1b[31m" in closing
    assert not ACTIVE.search(shown + closing + "".join(summary()))


@linux
@pytest.mark.usefixtures("_odd_names")
def test_a_stream_in_ascii_is_filtered_too():
    errors = finish(start("run", "bad", "-o", "out", environment={"PYTHONIOENCODING": "ascii"}), 1)
    assert "\\u202e" in errors and not ACTIVE.search(errors)


@linux
@pytest.mark.parametrize(
    ("call", "status"),
    [
        ("run bad -o @bad", 1),
        ("check bad", 1),
        ("verify bad", 1),
        ("show @.csv --column blue", 1),
        ("init @.csv", 0),
        ("init @.csv -o specs/@.yaml", 2),
        ("run @.csv -o out", 2),
        ("freeze @out -o @frozen --keep model", 0),
        ("export @out -o @all.csv", 0),
        ("export @out -o @all.txt", 2),
        ("seal @out", 0),
        ("gate bad/@", 1),
    ],
)
def test_a_line_feed_in_a_name_breaks_no_line(call, status):
    name = "two\nlines"
    write_data(f"{name}.csv", air=AIR)
    write_spec(f"specs/{name}.yaml", X11, f"{name}.csv")
    write_spec(f"bad/{name}/{name}.yaml", X11 | {"published": {"column": "air"}}, f"{name}.csv", column="blue")
    run("specs", out=f"{name}out")
    printed = cli(*(word.replace("@", name) for word in call.split()), status=status).output
    assert "two\\u000alines" in printed and name not in printed


@linux
def test_each_problem_of_a_spec_keeps_its_own_line():
    write_spec("two\nlines.yaml", {"x11": {"mode": "blue", "seasonalma": "red"}})
    lines = run("two\nlines.yaml", status=1).stderr.splitlines()
    assert [line.count("two\\u000alines.yaml:") for line in lines] == [1, 1, 0]


def test_the_letters_of_any_script_stay_as_they_are():
    text = "輸出\tمی\u200cخواهم \u200fיצוא\n"
    assert printable(text) == text


@given(st.binary().filter(lambda name: "\ufffd".encode() not in name))
def test_any_file_name_can_be_stored_and_restored(name):
    stored = spell_bytes(name.decode(errors="surrogateescape")).encode()
    assert restore_bytes(stored.decode()).encode(errors="surrogateescape") == name


@linux
@pytest.mark.parametrize("odd", ["spec", "data", "folder", "working folder", "output folder"])
def test_a_year_with_a_name_in_shift_jis(odd, monkeypatch):
    spec, data, folder, home, out = (
        EXPORTS if odd == part else "" for part in ("spec", "data", "folder", "working folder", "output folder")
    )
    Path(f"home{home}").mkdir()
    monkeypatch.chdir(f"home{home}")
    data, out = f"in{folder}/data{data}.csv", f"out{out}"
    write_data(data, air=AIR)
    cli("init", data, "-o", f"specs/in{folder}/a{spec}.yaml")
    write_spec(f"specs/in{folder}/b{spec}.yaml", X11, "absent.csv")
    run("specs", "--report", "--json", out=out, status=1)
    job, failed = summary(out)
    assert "absent.csv does not exist" in summary(out)[failed]["message"]
    Path(f"specs/in{folder}/b{spec}.yaml").unlink()
    assert "(1 unchanged)" in run("specs", "--resume", out=out).stderr
    for call in ("verify", "report", "seal"):
        cli(call, out)
    for level in ("model", "factors"):
        cli("freeze", out, "-o", f"{out}{level}", "--keep", level)
        run(f"{out}{level}", out="new")
        assert summary("new")[job]["warnings"] == summary(out)[job]["warnings"]
        assert column(f"new/{job}") == pytest.approx(column(f"{out}/{job}"))
    write_data(data, air=AIR.with_values(AIR.values + 1))
    run("specs", out="new")
    assert f"{job},revised," in cli("diff", out, "new").stdout
    for suffix in ("csv", "xlsx", "parquet"):
        cli("export", out, "new", "-o", f"{out}.{suffix}")
    assert {row["job"] for row in rows(f"{out}.csv")} == {job}


@linux
def test_names_in_shift_jis_keep_their_jobs_apart_and_may_name_a_series():
    for name, factor in ((EXPORTS, 1), (IMPORTS, 2)):
        Path(f"{name}.dat").write_text(" ".join(map(str, factor * AIR.values)))
    for name in (EXPORTS, IMPORTS):
        write_spec(f"specs/{name}.yaml", X11 | {"x11": {"save": "d11"}}, spell_bytes(f"{name}.dat"), start="1949.1")
    write_spec("specs/sum.yaml", {"composite": {"of": [spell_bytes(f"{EXPORTS}.yaml")]}, "x11": {}}, None)
    run("specs", "--report")
    assert list(summary()) == ["sum", "%97A%8Fo", "%97A%93%FC"]
    cli("verify", "out")
    cli("freeze", "out", "-o", "frozen", "--keep", "coefficients")
    run("frozen", out="new")
    assert [row["warnings"] for row in summary("new").values()] == [row["warnings"] for row in summary().values()]
