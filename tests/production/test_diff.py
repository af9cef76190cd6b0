import csv
import io
import shutil
from pathlib import Path

import numpy as np
import pytest

from production.office import AIRLINE, AUTO, cli, column, diagnostics, first, rows, run, write_data, write_spec
from samples import run as adjusted
from samples import sample
from seasadj.timeseries import Series

AIR, X11 = sample("air_passengers"), {"x11": {"seasonalma": "s3x5", "trendma": 13}}
CAUSES = ("revised_observations", "new_observations", "coefficients", "model")
FIXED = AIRLINE | {"arima": {"model": "(0 1 1)(0 1 1)", "ma": ["0.4f", "0.6f"]}}
THEN = first(AIR, 132)


def revised(series):
    values = series.values.copy()
    values[125] *= 1.03
    return series.with_values(values)


def vintage(out, series, blocks):
    write_data("data.csv", air=series)
    write_spec("specs/air.yaml", blocks)
    run("specs", out=out)


def diff():
    """The rows by job, once it is known that the parts add up."""
    found = {
        row["job"]: row for row in csv.DictReader(io.StringIO(cli("diff", "old", "new", "--dates", "d.csv").stdout))
    }
    for row, total in [
        *((r, "largest") for r in found.values() if r["status"] == "revised"),
        *((r, "revision") for r in rows("d.csv")),
    ]:
        assert sum(float(row[cause]) for cause in CAUSES) == pytest.approx(float(row[total]), abs=1e-8)
    return found


def by_date(name):
    return column(".", name, "d")


@pytest.mark.parametrize(
    ("before", "series", "after", "causes"),
    [
        (FIXED | X11, revised(THEN), FIXED | X11, "revised_observations"),
        (FIXED | X11, AIR, FIXED | X11, "new_observations"),
        (FIXED | X11, THEN, AIRLINE | X11, "coefficients"),
        (FIXED | X11, THEN, FIXED | {"x11": {"seasonalma": "s3x9"}}, "model"),
        (FIXED | X11, THEN, AIRLINE | {"seats": {}}, "coefficients model"),
        (AIRLINE | X11, revised(AIR), AIRLINE | X11, "revised_observations new_observations coefficients"),
        (AUTO | X11, first(AIR, 133), AUTO | X11, "new_observations coefficients"),
        ({"decomp": {"arorder": 0}}, AIR, {"decomp": {"arorder": 0}}, "new_observations coefficients"),
        ({"siml": {"trend": 12, "sorder": 2}}, AIR, {"siml": {"trend": 12, "sorder": 2}}, "new_observations"),
    ],
)
def test_only_what_changed_is_blamed(before, series, after, causes):
    vintage("old", THEN, before)
    vintage("new", series, after)
    shutil.rmtree("specs")
    Path("data.csv").unlink()
    assert diff()["air"]["note"] == ""
    assert [cause for cause in CAUSES if by_date(cause).any()] == causes.split()


def test_each_part_is_one_change_and_the_sizes_are_as_defined():
    later = AIRLINE | X11 | {"regression": {"variables": "ao1951.may td"}}
    vintage("old", THEN, AIRLINE | X11)
    vintage("new", revised(AIR), later)
    row = diff()["air"]
    held = FIXED | {"arima": FIXED["arima"] | {"ma": [f"{ma!r}f" for ma in diagnostics("old/air")["model"]["ma"]]}}
    steps = [(THEN, held), (revised(THEN), held), (revised(AIR), held), (revised(AIR), AIRLINE), (revised(AIR), later)]
    stages = np.array([adjusted(series, blocks | X11).primary.adjusted[:132] for series, blocks in steps])
    assert np.array([by_date(cause) for cause in CAUSES]) == pytest.approx(np.diff(stages, axis=0), abs=1e-8)

    was, now = stages[[0, -1]]
    levels, (old, new) = 100 * (now / was - 1), (100 * (v[1:] / v[:-1] - 1) for v in (was, now))
    worst = np.abs(levels).argmax()
    assert (row["unit"], row["date"]) == ("percent", str(AIR.start + int(worst)))
    sizes = [levels[worst], np.abs(levels).mean(), max(new - old, key=abs), np.abs(new - old).mean()]
    assert [float(row[key]) for key in ("largest", "mean", "largest_change", "mean_change")] == pytest.approx(sizes)
    assert int(row["turned_signs"]) == np.count_nonzero(np.sign(old) != np.sign(new)) > 0
    assert (row["outliers_added"], row["outliers_removed"]) == ("AO1951.May", "")
    assert row["new_model"] == row["old_model"] + ", Trading Day"


def test_the_worst_come_first():
    spec = AIRLINE | X11
    write_data("data.csv", same=THEN, little=THEN, much=THEN, gone=THEN, broken=THEN, signed=THEN.values - 200)
    write_spec("specs/s.yaml", spec | {"transform": {"function": "none"}, "x11": {"mode": "add"}}, columns="all")
    run("specs", out="old")
    shutil.copytree("old", "new")
    write_data(
        "data.csv",
        same=THEN,
        little=THEN.values + 0.1,
        much=THEN.values + 9,
        broken=THEN.values[:9],
        signed=THEN.values - 199,
        born=THEN,
    )
    run("specs", out="new", status=1)
    assert [(job[2:], row["status"], row["unit"]) for job, row in diff().items()] == [
        ("gone", "removed", ""),
        ("broken", "no result", ""),
        ("born", "added", ""),
        ("signed", "revised", "data"),
        ("much", "revised", "percent"),
        ("little", "revised", "percent"),
        ("same", "unchanged", ""),
    ]


def test_frozen_coefficients_are_not_blamed_when_a_new_outlier_is_found():
    vintage("old", THEN, AUTO | X11)
    cli("freeze", "old", "-o", "frozen", "--keep", "coefficients", "--new-outliers")
    write_data("data.csv", air=AIR.with_values(AIR.values[:136] * np.where(np.arange(136) == 134, 0.9, 1)))
    run("frozen", out="new")
    assert diff()["air"]["outliers_added"] == "AO1960.Mar"
    assert [cause for cause in CAUSES if by_date(cause).any()] == ["new_observations", "model"]


def test_the_review_after_frozen_factors_is_a_change_of_model():
    vintage("review", THEN, AUTO | X11)
    cli("freeze", "review", "-o", "frozen", "--keep", "factors")
    vintage("new", AIR, AUTO | X11)
    run("frozen", out="old")
    row = diff()["air"]
    assert (row["model"], row["old_model"], row["outliers_added"]) == (row["largest"], "frozen", "")


def test_a_revision_that_the_old_model_cannot_explain_still_adds_up():
    values = AIR.values.copy()
    values[140] = -5
    vintage("old", THEN, AIRLINE | X11)
    vintage("new", AIR.with_values(values), {"x11": {"mode": "add"}})
    assert "counts under model" in diff()["air"]["note"]


def test_a_changed_program_is_not_blamed_on_the_data(monkeypatch):
    vintage("old", THEN, AUTO | X11)
    monkeypatch.setattr("seasadj.regarima.outliers.default_critical", lambda *_: 2.5)
    vintage("new", THEN, AUTO | X11)
    row = diff()["air"]
    assert "does not reproduce the old run" in row["note"]
    assert row["model"] == row["largest"]


@pytest.mark.parametrize(
    ("start", "end", "lost"),
    [(0, 108, "1958-01 to 1959-12"), (1, 144, "1949-01"), (24, 131, "1949-01 to 1950-12; 1959-12")],
)
def test_lost_dates_are_named_and_are_no_revised_observations(start, end, lost):
    blocks = AIRLINE | X11 | {"regression": {"variables": "td"}, "outlier": {"critical": 2.8}}
    vintage("old", THEN, blocks)
    vintage("new", Series(AIR.start + start, AIR.values[start:end]), blocks)
    row = diff()["air"]
    assert (row["lost_dates"], row["note"]) == (lost, "")
    assert by_date("new_observations").any() and not by_date("revised_observations").any()


def test_a_revised_observation_beside_lost_dates_is_measured_over_the_dates_that_are_left():
    vintage("old", AIR, FIXED | X11)
    vintage("new", revised(THEN), FIXED | X11)
    diff()
    was, now = (adjusted(series, FIXED | X11).primary.adjusted for series in (THEN, revised(THEN)))
    assert by_date("revised_observations") == pytest.approx(now - was, abs=1e-8)


def test_under_frozen_factors_a_revised_observation_is_one_and_lost_dates_are_named():
    vintage("review", first(AIR, 120), AIRLINE | X11)
    cli("freeze", "review", "-o", "frozen", "--keep", "factors")
    for out, series in (("old", first(AIR, 128)), ("new", revised(THEN))):
        write_data("data.csv", air=series)
        run("frozen", out=out)
    row = diff()["air"]
    assert [float(row[cause]) for cause in CAUSES] == pytest.approx([3, 0, 0, 0])
    write_data("data.csv", air=first(AIR, 126))
    run("frozen", out="new")
    row = diff()["air"]
    assert (row["status"], row["lost_dates"]) == ("shortened", "1959-07 to 1959-08")


def test_new_frozen_factors_are_a_change_of_model():
    for out, count in (("old", 120), ("new", 126)):
        vintage("review", first(AIR, count), AIRLINE | X11)
        cli("freeze", "review", "-o", f"frozen-{out}", "--keep", "factors")
        write_data("data.csv", air=THEN)
        run(f"frozen-{out}", out=out)
    diff()
    assert [cause for cause in CAUSES if by_date(cause).any()] == ["model"]
