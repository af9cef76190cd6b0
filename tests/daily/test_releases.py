"""Studies, freezing, the gate, diff and export on weeks and days."""

import csv
import io
import json

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

import seasadj
from daily.truth import DAILY, HOLIDAYS, LOGS, PAYMENTS, WEEKLY
from production.office import cli, column, diagnostics, rows, run, summary, write_spec
from seasadj.cli import group

STL = {**LOGS, "stl": {}}
AIRLINE = {**HOLIDAYS, "calendar": {"country": "US"}, "airline": {}}


def release(y, blocks, out):
    y.to_csv("data.csv")
    write_spec("specs/job.yaml", blocks)
    run("specs", out=out)


def findings(*arguments):
    return {
        f["code"]: f["message"] for f in json.loads(CliRunner().invoke(group, ["gate", *arguments, "--json"]).stdout)
    }


def test_a_history_is_the_adjustments_of_the_shorter_spans():
    history = seasadj.adjust(DAILY, **STL, history={"start": "2019-12-20"}).table("history")
    for day in ("2019-12-20", "2019-12-30"):
        assert history.loc[day, "first"] == pytest.approx(seasadj.adjust(DAILY[:day], **STL).adjusted.iloc[-1])


def test_a_history_keeps_the_outliers_that_the_engine_found():
    history = seasadj.adjust(WEEKLY, **AIRLINE, history={"start": "2019-12"}).table("history")
    listed = {"regression": {"variables": ["namedholidays", "ls2013-03-02"]}, "calendar": {"country": "US"}}
    first = seasadj.adjust(WEEKLY[:"2019-12-14"], **LOGS, **listed, airline={}).adjusted.iloc[-1]
    assert history.loc["2019-12-14", "first"] == pytest.approx(first, rel=1e-5)


def test_an_annual_history_projects_from_each_december():
    history = seasadj.adjust(WEEKLY, **STL, history={"start": "2018-03", "policy": "annual"}).table("history")
    for year in ("2018", "2019"):
        projected = seasadj.adjust(WEEKLY, series={"span": [None, f"{int(year) - 1}-12"]}, **STL).projected
        dates = history.loc[year].index
        np.testing.assert_allclose(history.loc[dates, "first"], projected.loc[dates, "adjusted"])


def test_sliding_spans_are_the_adjustments_of_those_spans():
    result = seasadj.adjust(DAILY, **STL, slidingspans={})
    start, end = result.diagnostics["slidingspans"]["spans"][1]
    factors = result.table("slidingspans")["span2"].dropna()
    np.testing.assert_allclose(factors, seasadj.adjust(DAILY[start:end], **STL).seasonal[factors.index])


@pytest.mark.parametrize("engine", ["airline", "stl"])
@pytest.mark.parametrize("policy", ["factors", "current", "fixed", "parameters", "lastoutliers", "outliers"])
def test_a_frozen_spec_repeats_the_run_and_takes_new_weeks(policy, engine):
    blocks = {**HOLIDAYS, "calendar": {"country": "US"}, engine: {}}
    release(WEEKLY[:-4], blocks, "old")
    cli("freeze", "old", "-o", "frozen", "--policy", policy)
    run("frozen", out="same")
    np.testing.assert_allclose(column("same/job"), column("old/job"), rtol=1e-6)
    WEEKLY.to_csv("data.csv")
    run("frozen", out="new")
    assert summary("new")["job"]["status"] == "ok"
    factors = (column("old/job", name, "projected")[:4] for name in ("seasonal", "calendar"))
    expected = WEEKLY[-4:] / np.multiply(*factors)
    np.testing.assert_allclose(column("new/job")[-4:], expected, rtol=1e-9 if policy == "factors" else 0.05)


def test_a_frozen_search_finds_an_outlier_in_the_new_weeks():
    release(WEEKLY[:-6], AIRLINE, "old")
    cli("freeze", "old", "-o", "frozen", "--keep", "coefficients", "--new-outliers")
    (WEEKLY * np.where(WEEKLY.index == "2019-12-07", 1.3, 1)).to_csv("data.csv")
    run("frozen", out="new")
    assert diagnostics("new/job")["airline"]["outliers"] == ["AO2019-12-07"]


def test_frozen_factors_of_business_days_with_gaps():
    y = DAILY[DAILY.index.day_of_week < 5].drop("2016-03-25")  # Good Friday
    release(y[:-10], {**STL, "calendar": {"country": "DE"}}, "old")
    cli("freeze", "old", "-o", "frozen", "--keep", "factors")
    y.to_csv("data.csv")
    run("frozen", out="new")
    np.testing.assert_allclose(column("new/job")[-10:], y[-10:] / column("old/job", "seasonal", "projected")[:10])
    assert "skipped_dates" not in summary("new")["job"]["warnings"]


@pytest.mark.parametrize(
    ("spoil", "code"),
    [
        (lambda y: y, None),
        (lambda y: y * np.where(y.index == "2019-11-20", 1.2, 1), "implausible"),
        (lambda y: y.drop("2019-11-20"), "gap"),
        (lambda y: y[:-1], "late"),
        (lambda y: y * 1000, "rescaled"),
        (lambda y: y.shift(7, "D")[:"2019-11-30"], "shifted"),
    ],
    ids=range(6),
)
def test_the_gate_finds_what_was_spoilt(spoil, code):
    blocks = {**LOGS, "stl": {"periods": 7, "seasonal": 101}, "verdict": {"qs": 0}}
    release(DAILY[:"2019-10-31"], blocks, "old")
    release(spoil(DAILY[:"2019-11-30"]), blocks, "new")
    found = findings("new", "--against", "old", "--expect", "2019-11")
    assert code in found if code else not found


def test_the_limit_of_a_surprise_rises_with_the_number_of_new_days():
    blocks = {**LOGS, "stl": {"periods": 7, "seasonal": 101}, "verdict": {"qs": 0}, "gate": {"surprise": 1}}
    release(DAILY[:"2019-10-31"], blocks, "old")
    release(DAILY[:"2019-11-30"], blocks, "new")
    assert not findings("new", "--against", "old")


@pytest.mark.parametrize(("closed", "expected", "late"), [(True, "26", False), (True, "27", True), (False, "26", True)])
def test_data_are_not_late_while_the_office_is_closed(closed, expected, late):
    y = DAILY[(DAILY.index.day_of_week < 5) & ((PAYMENTS.calendar == 0) | (not closed))]
    release(y[:"2019-12-24"], {**STL, "calendar": {"country": "DE"}}, "out")
    assert ("late" in findings("out", "--expect", f"2019-12-{expected}")) == late


def test_the_gate_expects_a_day_and_accepts_a_finding():
    release(WEEKLY, STL, "out")
    assert not findings("out", "--expect", "2020-01-03")
    assert "early" in findings("out", "--expect", "2019-12-27")
    assert '"late 2020-01-04"' in findings("out", "--expect", "2020-01-04")["late"]
    release(WEEKLY, STL | {"gate": {"accept": ["late 2020-01-04"]}}, "out")
    assert not findings("out", "--expect", "2020-01-04")


def test_diff_splits_a_revision_by_its_causes():
    release(WEEKLY[:-8], AIRLINE, "old")
    release(WEEKLY * np.where(WEEKLY.index == "2019-05-04", 1.03, 1), AIRLINE, "new")
    (row,) = csv.DictReader(io.StringIO(cli("diff", "old", "new", "--csv").stdout))
    assert (row["date"], row["note"], float(row["model"])) == ("2019-05-04", "", 0.0)
    assert 2 < float(row["revised_observations"]) < 3
    cli("verify", "new")


def test_export_puts_weeks_and_days_on_the_same_rows():
    for name, y in (("days", DAILY), ("weeks", WEEKLY), ("months", DAILY.resample("MS").sum())):
        y.to_csv(f"{name}.csv")
        write_spec(f"specs/{name}.yaml", STL, f"{name}.csv")
    run("specs")
    cli("export", "out", "-o", "all.csv")
    table = pd.read_csv("all.csv", index_col="date")
    assert table.index.is_unique
    for name in table:
        assert table[name].dropna().to_dict() == pytest.approx(
            {row["date"]: float(row["adjusted"]) for row in rows(f"out/{name}/components.csv")}
        )
