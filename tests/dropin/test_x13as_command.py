"""The command line of `seasadj x13as`, its failures, and its launchers under their clients."""

import html
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

from documented import run_page
from samples import sample
from seasadj.cli import group
from seasadj.errors import SeasadjError
from seasadj.interop.census.x13as.arguments import Call, read_call
from seasadj.interop.census.x13as.messages import WARNING, Message
from seasadj.interop.census.x13as.pages import HTML, TEXT, Section
from seasadj.interop.census.x13as.udg import udg_bytes
from seasadj.support.printing import printable

AIR = 'series{file="air.dat" start=1949.1}'


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.savetxt("air.dat", sample("air_passengers").values)
    Path("job.spc").write_text(f"{AIR} x11{{save=d11}}")
    return tmp_path


def x13as(*arguments, status=0):
    """The screen's text, on one line."""
    result = CliRunner().invoke(group, ["x13as", *arguments], catch_exceptions=False)
    assert result.exit_code == status, result.output
    return " ".join(result.output.split())


def test_flags_come_in_any_order_and_case():
    expected = Call("in", "out", diagnostics=True, brief=True)
    assert read_call(["in", "out", "-s", "-n", "-p"]) == read_call(["-N", "-O", "out", "-S", "-i", "in"]) == expected


@given(st.lists(st.sampled_from(["a", "b", "", "-", "-i", "-o", "-m", "-d", "-g", "-s", "-c", "-z"]), max_size=5))
def test_any_call_names_one_source_of_jobs_or_is_refused_with_a_cure(arguments):
    try:
        call = read_call(arguments)
    except SeasadjError as error:
        assert error.cure
    else:
        assert bool(call.spec) != bool(call.metafile)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "No spec is named"),
        (["job", "-z"], "no flag -z"),
        (["-s", "job"], "needs a flag"),
        (["absent"], "absent.spc - The file can't be read"),
        (["-m", "absent"], "absent.mta - The file can't be read"),
        (["job", "air.dat/out"], "air.dat"),
    ],
)
def test_a_wrong_call_prints_an_error_and_exits_with_zero(arguments, words):
    screen = x13as(*arguments)
    assert screen.startswith("ERROR:") and words in screen and "fault" not in screen


def test_a_failed_job_replaces_its_diagnostics_and_stops_no_other():
    Path("next.spc").write_text(f"{AIR} x11{{save=d11}}")
    Path("both.mta").write_text("job\nnext\n")
    x13as("job", "-s")
    earlier = Path("job.d11").read_text()
    Path("job.spc").write_text(f"{AIR}\nx11{{mode=odd save=d11}}")
    screen = x13as("-m", "both", "-s")
    assert "halt execution for job.spc" in screen and "Execution complete for next.spc" in screen
    assert "ERROR: job.spc:2 - x11.mode" in Path("job.err").read_text().partition("spc:")[2]
    assert Path("job.udg").read_text().endswith("errorstop: yes\n") and "f3.q" not in Path("job.udg").read_text()
    assert Path("job.d11").read_text() == earlier and Path("next.d11").exists()


def test_two_specs_of_a_metafile_cannot_share_an_output_or_its_graphs():
    Path("both.mta").write_text("job out\nnext ./out\n")
    assert "both.mta:2 - The output './out' is that of both.mta:1 too" in x13as("-m", "both")
    Path("both.mta").write_text("job a/out\nnext b/out\n")
    assert "is that of both.mta:1 too" in x13as("-m", "both", "-g", "graphs")


def test_a_component_may_be_listed_for_two_totals():
    Path("part.spc").write_text('series{file="air.dat" start=1949.1 comptype=add} x11{}')
    Path("total.spc").write_text("composite{save=cms} x11{}")
    Path("all.mta").write_text("part\ntotal once\npart\npart\ntotal twice\n")
    assert "ERROR" not in x13as("-m", "all", "-c")
    for name, count in (("once", 1), ("twice", 2)):
        np.testing.assert_array_equal(np.loadtxt(f"{name}.cms", skiprows=2)[:, 1], count * np.loadtxt("air.dat"))


def test_a_job_reads_what_an_earlier_one_has_just_saved():
    Path("reader.spc").write_text('series{file="job.d11" format="x13save" save=a1}')
    Path("old.spc").write_text(f"{AIR} x11{{mode=add save=d11}}")
    Path("all.mta").write_text("reader before\njob\nreader after\n")
    x13as("old", "job")
    x13as("-m", "all")
    before, saved, after = (np.loadtxt(name, skiprows=2) for name in ("before.a1", "job.d11", "after.a1"))
    np.testing.assert_allclose(after, saved)
    assert not np.allclose(before, saved)


@pytest.mark.parametrize("suffix", ["d11", "a1", "out", "err", "log"])
def test_no_output_replaces_the_data(suffix):
    Path(f"job.{suffix}").write_text(Path("air.dat").read_text())
    Path("job.spc").write_text(f'series{{file="job.{suffix}" start=1949.1}} x11{{save=d11}}')
    assert "would replace" in x13as("job", "-g", ".")
    assert Path(f"job.{suffix}").read_text() == Path("air.dat").read_text()


def test_cures_fit_this_command_and_its_syntax():
    Path("job.spc").write_text('series{file="lost/other.txt" start=1949.1}')
    assert "starts at the working folder" in x13as("job")
    assert "`x11{type=summary}`" in Message(WARNING, "Add `x11: {type: summary}`").as_text()[0]


def test_checking_writes_no_table_and_finds_a_fault():
    assert x13as("job", "-v") == "Input checking complete for job.spc" and not Path("job.d11").exists()
    Path("job.spc").write_text(f"{AIR} regression{{variables=ao1990.1}} arima{{model=(0 1 1)}}")
    assert "not within the series" in x13as("job", "-v")


def test_the_printout_has_the_series_unless_it_is_brief():
    x13as("job")
    printed = Path("job.out").read_text().partition("Seasonally adjusted series")[2].splitlines()[2:14]
    values = [float(word) for line in printed for word in line.split()[1:]]
    np.testing.assert_allclose(values, np.loadtxt("job.d11", skiprows=2)[:, 1], atol=0.005)
    x13as("job", "-n")
    assert "1955" not in Path("job.out").read_text() and not Path("job.udg").exists()


def test_the_best_models_stand_where_r_reads_them():
    Path("job.spc").write_text(f"{AIR} transform{{function=log}} automdl{{}}")
    x13as("job", "-s")
    x13as("--html", "job")
    udg = dict(line.split(": ") for line in Path("job.udg").read_text().splitlines())
    best = [(udg[f"automdl.best5.mdl{k}"], udg[f"automdl.best5.bic{k}"]) for k in range(1, 6)]
    text = Path("job.out").read_text().partition("\n  Best Five ARIMA Models\n")[2].splitlines()[1:6]
    assert [(line[18:32], line[50:56]) for line in text] == best
    page = Path("job.html").read_text().partition("\n<p>Best Five ARIMA Models</p>\n")[2].splitlines()[2:7]
    assert [re.search(r"Model #  \d : (.*) \(<abbr.*</abbr> = (.*)\) <br> ", line).groups() for line in page] == best
    assert Path("job_err.html").exists() and Path("job_log.html").exists()


@given(st.text(st.sampled_from("<>&\"'#:\n\x1b aé"), min_size=1))
def test_a_user_s_text_stays_text(text):
    parts = [Section(text, [text]), Message(WARNING, text)]
    page = HTML.page(text, parts).decode()
    plain = HTML.page("a", [Section("a", ["a"]), Message(WARNING, "a")]).decode()
    assert re.findall("<[^>]*>", page) == re.findall("<[^>]*>", plain)
    assert printable(text) in html.unescape(page) and b"\x1b" not in TEXT.page(text, parts)
    assert re.fullmatch(r"[^:\n'\"#]*:[^:\n'\"#]*\n", udg_bytes([(text, text)]).decode())


def test_installing_replaces_only_its_own_launchers():
    Path("bin").mkdir()
    theirs = Path("bin/x13as.exe" if sys.platform == "win32" else "bin/x13as")
    theirs.write_text("Census's program")
    assert "--force" in x13as("--install", "bin", status=1)
    assert theirs.read_text() == "Census's program" and list(Path("bin").iterdir()) == [theirs]
    x13as("--install", "bin", "--force")
    x13as("--install", "bin")
    subprocess.run([Path("bin/x13ashtml").absolute(), "job"], check=True, capture_output=True)
    assert Path("job.html").exists() and Path("job.d11").exists()


@pytest.mark.filterwarnings("ignore::statsmodels.tools.sm_exceptions.X13Warning")
def test_statsmodels_runs_on_the_launcher(folder):
    from statsmodels.tools.sm_exceptions import X13Error
    from statsmodels.tsa.x13 import x13_arima_analysis, x13_arima_select_order

    import seasadj

    path = str(folder / "a folder")
    x13as("--install", path)
    y = pd.Series(sample("air_passengers").values, pd.date_range("1949", periods=144, freq="MS"), name="air")
    order = x13_arima_select_order(y, x12path=path)
    assert (order.order, order.sorder, order.include_mean) == ((0, 1, 1), (0, 1, 1), False)
    result = x13_arima_analysis(y, x12path=path, log_diagnostics=True)
    expected = seasadj.adjust(y, transform={"function": "auto"}, automdl={}, outlier={}, x11={})
    np.testing.assert_allclose(result.seasadj, expected.adjusted, rtol=1e-9)
    assert result.x13_diagnostic["M07"] == round(expected.diagnostics["x11"]["m7"], 3)
    with pytest.raises(X13Error, match="1949"):
        x13_arima_analysis(y - 200, x12path=path, log=True)


def test_the_commands_of_the_page_run(folder):
    assert "arimamdl: (0 1 1)(0 1 1)" in run_page("docs/x13as.md", folder)
