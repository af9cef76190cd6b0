"""Severity, --strict and diagnostics.csv."""

import re
from pathlib import Path

import numpy as np
import pytest

from production.office import AIRLINE, cli, diagnostics, rows, run, summary, write_data, write_spec
from samples import ROOT
from seasadj.diagnostics.severity import LEVELS, WEIGHTS, severity_of
from seasadj.spec.blocks.verdict import CODES
from simulated import airline_series

SOUND = airline_series(1, 180)
NOISE = np.random.default_rng(0).lognormal(4, 0.2, 180)
ROWS = np.arange(180)


@pytest.fixture
def office():
    typo = SOUND.values * np.where(ROWS == 174, 10, 1)
    write_data("data.csv", sound=SOUND, noise=NOISE, typo=typo, negative=-SOUND.values)
    write_spec("a.yaml", AIRLINE | {"outlier": {}, "x11": {}}, columns="all")


def test_suspect_data_rank_between_a_failure_and_poor_quality(office):
    run("a.yaml", status=1)
    found = {job[2:]: int(row["severity"]) for job, row in summary().items()}
    assert found["negative"] > found["typo"] >= LEVELS["suspect"] > found["noise"] > found["sound"] == 0
    assert summary()["a/typo"]["message"].startswith("The value for 2014-07")


def test_three_signs_of_weak_seasonality_count_as_one():
    assert severity_of(["no_seasonality", "high_q", "high_m7"]) == severity_of(["high_q"])
    assert severity_of(["high_q", "autocorrelated_residuals"]) > severity_of(["high_q"])


@pytest.mark.parametrize("level", ["suspect", "method"])
def test_no_number_of_lesser_warnings_reaches_a_level(level):
    assert severity_of(code for code, weight in WEIGHTS.items() if weight < LEVELS[level]) < LEVELS[level]


def test_every_warning_has_a_weight():
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "seasadj").rglob("*.py"))
    assert {*re.findall(r'Notice\(\s*"(\w+)"', source), *CODES.split()} - set(WEIGHTS) == set()


@pytest.mark.parametrize(
    ("flags", "failed"),
    [
        (["--strict"], "noise typo negative"),
        (["--strict=suspect"], "typo negative"),
        (["--strict=high_m7"], "noise negative"),
        (["--strict=short_series,method"], "typo negative"),
        (["--strict=suspect", "--strict=high_q"], "noise typo negative"),
    ],
)
def test_strict_takes_a_level_or_codes(office, flags, failed):
    run(*flags, "a.yaml", status=1)
    assert [job[2:] for job, row in summary().items() if row["status"] == "failed"] == failed.split()


def test_strict_refuses_an_unknown_code(office):
    assert "high_q" in run("a.yaml", "--strict=highq", status=2).stderr


def test_the_table_of_diagnostics_holds_each_single_value(office):
    write_spec("b.yaml", AIRLINE | {"seats": {}}, column="sound", title='=1, "two"\nthree')
    run("a.yaml", "b.yaml", status=1)
    table = {row["job"]: row for row in rows("out/diagnostics.csv")}
    assert list(table) == list(summary())
    assert float(table["a/sound"]["x11.m7"]) == diagnostics("out/a/sound")["x11"]["m7"]
    assert float(table["b"]["qs.adjusted.p_value"]) == diagnostics("out/b")["qs"]["adjusted"]["p_value"]
    assert (table["b"]["series.title"], table["b"]["model.converged"]) == ('\'=1, "two"\nthree', "yes")
    assert table["b"]["x11.m7"] == table["a/sound"]["engines.seats.qs"] == ""
    assert set(table["a/negative"].values()) == {"a/negative", "failed", ""}
    written = Path("out/diagnostics.csv").read_bytes()
    cli("run", "a.yaml", "b.yaml", "-o", "out", "--resume", "-j", 2, status=1)
    assert Path("out/diagnostics.csv").read_bytes() == written


def test_a_users_own_table_of_that_name_is_kept(office):
    Path("out").mkdir()
    Path("out/diagnostics.csv").write_text("mine\n")
    run("a.yaml", status=1)
    assert Path("out/diagnostics.csv.kept").read_text() == "mine\n"
