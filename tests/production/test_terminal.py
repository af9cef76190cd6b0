"""The command line as a person and a script meet it."""

import json
import os
import re
import shlex
import sys
from contextlib import suppress
from pathlib import Path

import click
import pytest
from click.testing import CliRunner

from production.office import AIRLINE, AUTO, cli, column, first, run, start, summary, write_data, write_spec
from samples import SAMPLE_DATA, sample
from seasadj.cli import group

AIR, X11 = sample("air_passengers"), {"x11": {}}
COMMANDS = group.list_commands(click.Context(group))
COLOUR = re.compile(r"\x1b\[(\d+;)*(3|9)[0-8](;\d+)*m")


@pytest.fixture(autouse=True)
def _a_good_and_a_doubtful_spec():
    write_data("data.csv", air=AIR)
    write_spec("specs/good.yaml", AIRLINE | X11 | {"regression": {"variables": "td"}})
    write_spec("specs/short.yaml", X11, span=["1957.1", None])


@pytest.mark.parametrize("name", COMMANDS)
def test_help_has_examples_whose_options_exist(name):
    assert re.search(rf"^  {name} ", cli("--help").stdout, re.MULTILINE)
    examples = re.findall(rf"seasadj {name}\b([^|>\n]*)", cli(name, "--help").stdout.partition("Examples:")[2])
    assert examples
    known = {flag for parameter in group.get_command(None, name).params for flag in parameter.opts}
    words = [word for line in examples for word in shlex.split(line)]
    assert {word.partition("=")[0] for word in words if re.match("--?[a-z]", word)} <= known


@pytest.mark.parametrize("command", [(), *zip(COMMANDS)], ids=" ".join)
def test_help_fits_80_columns_and_cuts_no_line_off(command):
    # On a terminal of 80 columns, click writes 78.
    usage, *lines = CliRunner().invoke(group, [*command, "--help"], terminal_width=78).stdout.splitlines()
    assert usage.startswith("Usage: seasadj")
    assert [line for line in lines if len(line) > 80 or line.endswith("...")] == []


@pytest.mark.parametrize(
    ("words", "offered"), [("fr", "freeze"), ("run --res", "--resume"), ("freeze out --keep co", "coefficients")]
)
def test_completion(words, offered):
    asked = {"COMP_WORDS": f"seasadj {words}", "COMP_CWORD": str(len(words.split()))}
    process = start(environment={"_SEASADJ_COMPLETE": "bash_complete", **asked})
    assert process.communicate()[0].split() == [f"plain,{offered}"]


@pytest.mark.parametrize(
    "call",
    [
        "run specs",
        "run absent -o out",
        "run data.csv -o out",
        "run empty -o out",
        "run specs -o data.csv",
        "run specs -o out -j 0",
        "run specs -o out --timeout 0",
        "run specs -o out --timeout nan",
        "run specs -o out --set x11.seasonalmo=s3x5",
        "run specs -o out --set x11",
        "freeze specs -o frozen --keep all",
        "diff specs",
        "adjust absent.csv",
        "rum",
    ],
)
def test_a_wrong_call_exits_with_2_and_writes_nothing(call):
    Path("empty").mkdir()
    assert cli(*call.split(), status=2).stdout == ""
    assert not Path("out").exists()


def test_a_failure_exits_with_1_and_the_others_are_written():
    Path("specs/bad.yaml").write_text("x11: {seasonalmo: s3x5}\n")
    result = run("specs", status=1)
    assert result.stdout == ""
    assert f"bad failed: {Path('specs/bad.yaml')}:1" in result.stderr
    assert "3 series: 1 ok, 1 warning, 1 failed" in result.stderr
    assert "\x1b" not in result.stderr
    assert len(column("out/good")) == 144


def test_strict_makes_a_warning_a_failure_even_on_resume():
    run("specs")
    assert [row["status"] for row in summary().values()] == ["ok", "warning"]
    run("specs", "--strict", "--resume", status=1)
    assert [row["status"] for row in summary().values()] == ["ok", "failed"]
    run("specs", "--resume")
    run("specs/good.yaml", "--strict", out="other")


def test_json_is_the_summary():
    found = json.loads(run("specs", "--json").stdout)
    assert [list(row) for row in found] == [list(row) for row in summary().values()]
    assert (found[0]["job"], found[0]["latest"], found[0]["mapr"]) == ("good", column("out/good")[-1], None)


def test_check_lists_every_problem():
    assert "2 checked, none with problems" in cli("check", "specs").stderr
    Path("specs/typos.yaml").write_text("x11:\n  seasonalmo: s3x5\n  mode: plus\n")
    write_spec("specs/lost.yaml", X11, "absent.csv")
    lines = cli("check", "specs", status=1).stdout.splitlines()
    assert [Path(line.partition(": ")[0]).name for line in lines] == ["lost.yaml:2", "typos.yaml:2", "typos.yaml:3"]
    assert "lost.yaml" not in cli("check", "specs", "--no-data", status=1).stdout


def test_adjust_is_the_automatic_spec_from_a_file_or_standard_input():
    write_spec("auto.yaml", AUTO | X11)
    run("auto.yaml")
    expected = Path("out/auto/components.csv").read_text()
    assert cli("adjust", "data.csv").stdout == expected
    assert cli("adjust", "-", stdin=Path("data.csv").read_bytes()).stdout == expected
    assert cli("adjust", "data.csv", "--set", "x11=no", "--set", "seats=").stdout not in ("", expected)
    assert cli("adjust", "-", stdin=b"", status=1).stdout == ""


def test_adjust_asks_for_a_column():
    file = SAMPLE_DATA / "us_employment.csv"
    assert "has 148 series" in cli("adjust", file, status=1).stderr
    assert cli("adjust", file, "--column", "CEU2000000001", "--set", "series.window=8").stdout.count("\n") == 97


def on_a_terminal(*arguments, status, **environment):
    """All that an 80-column terminal is sent."""
    import pty

    ours, theirs = pty.openpty()
    environment = {"TERM": "xterm", "COLUMNS": "80", "NO_COLOR": ""} | environment
    process = start(*arguments, environment=environment, stdout=theirs, stderr=theirs)
    os.close(theirs)
    sent = b""
    with suppress(OSError):
        while chunk := os.read(ours, 65536):
            sent += chunk
    os.close(ours)
    assert process.wait() == status, sent
    return sent.decode()


def screen_lines(sent):
    """Those that are left once the progress bar has been wiped."""
    text = re.sub(r"\x1b\[[\d;?]*\w", "", sent.rpartition("\x1b[2K")[2])
    return [line[k : k + 80] for line in text.splitlines() for k in range(0, len(line), 80)]


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_closing_tables_fit_a_screen_and_heed_no_color():
    names = [f"[bold]a long name of a series, number {k} " + "and more " * 5 for k in range(40)]
    for out, count in (("old", 132), ("new", 144)):
        write_data("many.csv", **{name: first(AIR, 20 if k % 8 == 0 else count) for k, name in enumerate(names)})
        write_spec("many/all.yaml", X11, "many.csv", columns="all")
        sent = on_a_terminal("run", "many", "-o", out, status=1, NO_COLOR="1" * (out == "new"))
        assert bool(COLOUR.search(sent)) == (out == "old")
    lines = screen_lines(sent)
    assert len(lines) <= 24
    assert "[bold]" in lines[1] and "failed" in lines[1]
    assert re.match(r"40 series: .* 5 failed", lines[-1])
    lines = screen_lines(on_a_terminal("diff", "old", "new", status=0))
    assert len(lines) <= 24
    assert "40 of 40 series differ" in "".join(lines)


def test_a_reader_that_leaves_early_causes_no_traceback():
    process = start("adjust", "data.csv")
    process.stdout.close()
    assert "Error" not in process.stderr.read()
    process.stderr.close()
    process.wait()
