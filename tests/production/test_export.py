"""One table from the jobs of output folders."""

import shutil
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from production.office import AIRLINE, cli, column, first, rows, run, write_data, write_spec
from samples import sample
from seasadj.releases.export import round_half_up

AIR, GAS, X11 = first(sample("air_passengers"), 84), first(sample("uk_gas"), 40), AIRLINE | {"x11": {}}
READERS = {
    "csv": lambda path: pd.read_csv(path, converters=dict.fromkeys(("job:Date", "a", "trade/b", "value"), number)),
    "xlsx": lambda path: pd.read_excel(path, engine="openpyxl"),
    "parquet": pd.read_parquet,
}


def number(text):
    """pandas' own parser may miss the last digit."""
    return float(text or "nan")


@pytest.fixture(autouse=True)
def _two_jobs_of_different_spans(_in_an_empty_folder):
    write_data("data.csv", air=AIR)
    write_spec("specs/a.yaml", X11, span=[None, "1954.12"])
    write_spec("specs/trade/b.yaml", X11, span=["1950.1", None])
    run("specs")


def exported(*arguments, status=0):
    result = cli("export", *arguments, "-o", "-", status=status)
    return result.stderr if status else [line.split(",") for line in result.stdout.splitlines()]


@pytest.mark.parametrize("suffix", READERS)
def test_each_figure_stands_at_its_date(suffix):
    write_data("gas.csv", gas=GAS)
    write_spec("specs/Date.yaml", X11, "gas.csv")
    run("specs")
    cli("export", "out", "-o", f"new/all.{suffix}", "--column", "trend")
    frame = READERS[suffix](f"new/all.{suffix}").set_index("date")
    assert list(frame.index) == [*AIR.span.labels(), *GAS.span.labels()]
    assert list(frame) == ["job:Date", "a", "trade/b"]
    for name, figures in frame.items():
        folder = f"out/{name.removeprefix('job:')}"
        assert list(figures.dropna().index) == [row["date"] for row in rows(f"{folder}/components.csv")]
        assert list(figures.dropna()) == pytest.approx(column(folder, "trend"), rel=1e-15 * (suffix == "xlsx"), abs=0)


@pytest.mark.parametrize("suffix", READERS)
def test_several_folders_give_a_row_for_each_figure(suffix):
    run("specs/a.yaml", "--set", "x11.seasonalma=s3x9", out="later")
    cli("export", "out", "later/", "-o", f"all.{suffix}")
    frame = READERS[suffix](f"all.{suffix}")
    assert list(frame) == ["release", "job", "date", "value"]
    groups = dict(list(frame.groupby(["release", "job"])))
    assert sorted(groups) == [("later", "a"), ("out", "a"), ("out", "trade/b")]
    for (release, job), group in groups.items():
        assert list(group["value"]) == pytest.approx(column(f"{release}/{job}"), rel=1e-15)


def test_releases_have_names_that_differ():
    shutil.copytree("out", "2026/out")
    shutil.copytree("out", "2027/out")
    assert {row[0] for row in exported("2026/out", "2027/out")} == {"release", "2026/out", "2027/out"}
    assert {row[0] for row in exported("2026/out", "--long")} == {"release", "out"}
    assert "named twice" in exported("out", "./out", status=1)


def test_text_stays_text():
    shutil.copytree("out", "=1+2")
    write_spec("specs/001.yaml", X11)
    run("specs")
    assert exported("=1+2", "--long")[1][0] == "'=1+2"
    cli("export", "=1+2", "out", "-o", "all.xlsx")
    cells = [row[:3] for row in openpyxl.load_workbook("all.xlsx").active.iter_rows()]
    assert {cell.data_type for row in cells for cell in row} == {"s"}
    assert {"=1+2", "001", "1949-01"} <= {cell.value for row in cells for cell in row}


@pytest.mark.parametrize(
    ("value", "decimals", "text"),
    [(2.5, 0, "3"), (-2.5, 0, "-3"), (1.005, 2, "1.01"), (0.125, 2, "0.13"), (-0.04, 1, "0.0"), (1250.0, -2, "1300")],
)
def test_halves_go_away_from_zero(value, decimals, text):
    assert f"{round_half_up(value, decimals):f}" == text


@given(st.floats(allow_nan=False, allow_infinity=False), st.integers(-15, 15))
def test_a_rounded_figure_is_the_nearest_multiple_of_its_unit(value, decimals):
    rounded, unit = Fraction(round_half_up(value, decimals)), Fraction(10) ** -decimals
    assert rounded % unit == 0 and abs(rounded - Fraction(repr(value))) <= unit / 2


def test_each_spec_has_its_own_decimals_or_is_named():
    assert "spec of a, trade/b" in exported("out", "--decimals", "spec", status=1)
    write_spec("specs/a.yaml", X11, decimals=0)
    write_spec("specs/trade/b.yaml", X11 | {"published": {"decimals": 2}}, decimals=1)
    run("specs")
    assert exported("out", "--decimals", "spec", "--column", "original")[1] == ["1949-01", "112", "112.00"]
    assert exported("out", "--decimals", "-1", "--column", "original")[2] == ["1949-02", "120", "120"]
    cli("export", "out", "-o", "all.xlsx", "--decimals", "spec")
    cells = openpyxl.load_workbook("all.xlsx").active[2][1:]
    value = column("out/a")[0]
    assert [(cell.value, cell.number_format) for cell in cells] == [(round(value), "0"), (round(value, 2), "0.00")]


@pytest.mark.parametrize("fault", ["failed", "strict", "left over", "components.csv", "job.json"])
def test_an_unfit_job_stops_the_export_until_it_is_left_out(fault):
    if fault == "failed":
        write_spec("specs/a.yaml", X11, "absent.csv")
        run("specs", status=1)
    elif fault == "strict":
        write_spec("specs/a.yaml", {"x11": {}}, span=["1952.1", None])
        write_spec("specs/trade/b.yaml", X11 | {"verdict": {"ignore": "residual_trading_day"}})
        run("specs", "--strict", status=1)
    elif fault == "left over":
        Path("specs/a.yaml").unlink()
        run("specs")
    else:
        Path("out/a", fault).write_bytes(Path("out/a", fault).read_bytes().replace(b"112", b"113"))
    Path("all.csv").write_text("the last export")
    assert ": a" in cli("export", "out", "-o", "all.csv", status=1).stderr
    assert Path("all.csv").read_text() == "the last export"
    for choice in ("--skip a", "--job trade", "--job t*/?"):
        assert exported("out", *choice.split())[0] == ["date", "trade/b"]


def test_a_job_that_was_cut_from_the_manifest_is_missed():
    lines = Path("out/manifest.json").read_bytes().splitlines(keepends=True)
    Path("out/manifest.json").write_bytes(b"".join(lines[:1] + lines[2:]))
    assert "manifest.json" in exported("out", status=1)


def test_what_is_not_there_is_said():
    assert "No job matches c" in exported("out", "--job", "c", status=1)
    assert "no series `forced`" in exported("out", "--column", "forced", status=1)
    assert "no series `date`" in exported("out", "--column", "date", status=1)
    assert "no figures" in exported("out", "--skip", "*", status=1)
    for call in ("-o all.txt", "-o all.csv --decimals 16", "-o all.csv --decimals two"):
        cli("export", "out", *call.split(), status=2)
    write_spec("specs/model.yaml", AIRLINE)
    run("specs")
    assert "have no engine: model" in cli("export", "out", "-o", "all.csv").stderr


def test_forced_figures_are_pointed_out():
    write_spec("specs/a.yaml", X11 | {"force": {"type": "denton"}})
    run("specs")
    assert "(--column forced) in a." in cli("export", "out", "-o", "all.csv").stderr
    cli("export", "out", "-o", "all.csv", "--column", "forced", "--job", "a")
    assert column(".", "a", "all")[:12].sum() == pytest.approx(AIR.values[:12].sum())


def test_another_table_of_the_jobs():
    found = exported("out", "--job", "a", "--table", "projected", "--column", "seasonal")
    assert found[1][0] == "1955-01"
    assert np.array_equal([float(row[1]) for row in found[1:]], column("out/a", "seasonal", "projected"))


@pytest.mark.parametrize(("limit", "size"), [("_SHEET_ROWS", 85), ("_SHEET_COLUMNS", 3)])
def test_a_table_too_large_for_a_sheet_is_refused(monkeypatch, limit, size):
    monkeypatch.setattr(f"seasadj.output.table_formats.{limit}", size - 1)
    assert "85 rows and 3 columns" in cli("export", "out", "-o", "x/all.xlsx", status=1).stderr
    assert list(Path("x").iterdir()) == []
    monkeypatch.setattr(f"seasadj.output.table_formats.{limit}", size)
    cli("export", "out", "-o", "x/all.xlsx")


def test_parquet_names_the_library_that_it_needs(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    assert "needs pyarrow" in cli("export", "out", "-o", "all.parquet", status=1).stderr
