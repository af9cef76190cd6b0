"""The gate stops each kind of bad delivery, and lets a sound one pass."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from production.office import AIRLINE, cli, contents, first, write_data, write_spec
from seasadj.cli import group
from seasadj.timeseries import Series
from simulated import airline_series

Y = airline_series(3, 121, start=2010)  # to 2020-01
X11 = AIRLINE | {"outlier": {}, "x11": {}}


def release(out, blocks=X11, **columns):
    shutil.rmtree(out, ignore_errors=True)
    write_data("data.csv", **columns)
    write_spec("specs/a.yaml", blocks, **({"columns": "all"} if len(columns) > 1 else {}))
    cli("run", "specs", "-o", out, "-j", 1)


def gate(*flags, against="old"):
    """The findings, whose presence the exit status must show."""
    done = CliRunner().invoke(group, ["gate", "new", "--json", *(["--against", against] * bool(against)), *flags])
    findings = json.loads(done.stdout)
    assert done.exit_code == bool(findings)
    return findings


def codes(*flags, **options):
    return [finding["code"] for finding in gate(*flags, **options)]


def times(rows, factor, series=Y):
    values = series.values.copy()
    values[rows] *= factor
    return series.with_values(values)


BAD_DELIVERIES = {
    "a digit too many": (times(-1, 10), "implausible", "2020-01"),
    "a value 10% too low": (times(-1, 0.9), "implausible", "below the last release's forecast"),
    "a typing error further back": (times(-6, 1.1), "revised_data", "2019-08"),
    "another unit": (times(slice(None), 1000), "rescaled", "1000 times"),
    "another base year, rounded": (Y.with_values((0.93 * Y.values).round(1)), "rescaled", "0.93"),
    "another series": (airline_series(4, 121, start=2010), "revised_data", "same series"),
    "a month out of step": (Y.with_values(np.append(Y.values[0], Y.values[:-1])), "shifted", "1 period(s) later"),
    "a row deleted": (Y.with_values(np.append(np.delete(Y.values, 90), 100)), "shifted", "1 period(s) earlier"),
    "no new month": (first(Y, 120), "late", "2020-01 is expected"),
    "a year lost at the end": (first(Y, 108), "shortened", "2019-01 to 2019-12"),
    "two years lost at the start": (Series(Y.start + 24, Y.values[24:]), "shortened", "2010-01 to 2011-12"),
    "a gap": (times(-3, np.nan), "gap", "2019-11"),
    "carried forward": (Y.with_values(np.append(Y.values[:-1], Y.values[-2])), "stuck", "the one before"),
    "last year's value": (Y.with_values(np.append(Y.values[:-2], Y.values[-14:-12])), "stuck", "a year earlier"),
}


@pytest.mark.parametrize("fault", BAD_DELIVERIES)
def test_a_bad_delivery_is_stopped_until_it_is_accepted(fault):
    delivery, code, words = BAD_DELIVERIES[fault]
    release("old", y=first(Y, 120))
    release("new", y=delivery)
    findings = gate("--expect", "2020-01")
    assert words in next(finding["message"] for finding in findings if finding["code"] == code)
    accepted = [finding["message"].rsplit('"', 2)[1] for finding in findings]
    release("new", X11 | {"gate": {"accept": accepted}}, y=delivery)
    assert codes("--expect", "2020-01") == []


@pytest.mark.parametrize("blocks", [X11, {"x11": {}}, {"x11": {"mode": "add"}}, {"decomp": {}}, AIRLINE])
@pytest.mark.parametrize("frequency", [12, 4])
def test_any_spec_passes_a_sound_value_and_stops_a_wrong_one(blocks, frequency):
    series = airline_series(5, 100, frequency)
    release("old", blocks, y=first(series, 99))
    release("new", blocks, y=times(slice(-4, -1), 1.002, series))
    assert codes() == codes(against=None) == []
    release("new", blocks, y=times(-1, 1.15, series))
    assert "implausible" in codes()
    assert "implausible" in codes(against=None)


@settings(max_examples=8)
@given(seed=st.integers(0, 999), unit=st.sampled_from([1e-6, 1, 1e9]), level=st.sampled_from([0, 100]))
def test_the_limits_follow_the_volatility_whatever_the_unit_or_sign(seed, unit, level):
    noise = np.random.default_rng(seed).normal(size=121).clip(-2, 2)
    series = Y.with_values(unit * (level + 5 * np.sin(np.arange(121) * np.pi / 6) + noise))
    blocks = {"arima": AIRLINE["arima"], "x11": {"mode": "add"}}
    release("old", blocks, y=first(series, 120))
    release("new", blocks, y=series)
    assert codes() == []
    release("new", blocks, y=series.with_values(series.values + 15 * unit * (np.arange(121) == 120)))
    assert "implausible" in codes()


def test_each_of_several_new_values_is_checked():
    release("old", y=first(Y, 117))
    release("new", y=times(-3, 1.2))
    assert "2019-11" in gate()[0]["message"]


def test_a_new_value_is_checked_after_an_accepted_change_of_unit():
    release("old", y=first(Y, 120))
    release("new", X11 | {"gate": {"accept": "rescaled 2020-01"}}, y=times(slice(-1), 1000))
    assert codes()[0] == "implausible"


def test_an_acceptance_holds_for_one_delivery_and_one_series():
    blocks = X11 | {"gate": {"accept": ["implausible 2019-12", "implausible 2020-01 b"]}}
    release("old", blocks, a=first(Y, 120), b=first(Y, 120))
    release("new", blocks, a=times(-1, 1.1), b=times(-1, 1.1))
    (finding,) = gate()
    assert finding["job"] == "a/a"
    assert '"implausible 2020-01 a"' in finding["message"]


def test_a_series_has_its_own_limits():
    release("old", y=first(Y, 120))
    revised = times(-2, 1.01)
    for limits, expected in (
        ({}, []),
        ({"datarevision": 0.9}, ["revised_data"]),
        ({"datarevision": 1.1, "revision": 0.1}, ["large_revision"]),
        ({"surprise": 0.001}, ["implausible"]),
        ({"surprise": 0.001, "ignore": "implausible"}, []),
    ):
        release("new", X11 | {"gate": limits}, y=revised)
        assert codes() == expected


def test_a_changed_spec_shows_as_a_large_revision():
    release("old", y=first(Y, 120))
    release("new", X11 | {"regression": {"variables": "ls2015.1", "b": "0.2f"}, "x11": {"final": "ls"}}, y=Y)
    assert codes() == ["large_revision"]


def test_the_expected_date_is_that_of_the_series_own_frequency():
    release("new", y=airline_series(1, 40, 4, start=2010))
    expected = {"2019-12": [], "2020-02": [], "2020-03": ["late"], "2019-Q4": [], "2019-Q3": ["early"]}
    assert {date: codes("--expect", date, against=None) for date in expected} == expected
    release("new", X11 | {"gate": {"lag": 1}}, y=airline_series(1, 40, 4, start=2010))
    assert codes("--expect", "2020-Q1", against=None) == []


def test_without_a_date_a_series_is_late_if_the_others_have_moved_on():
    old = first(Y, 120)
    release("old", a=old, b=old, c=old)
    release("new", a=old, b=old, c=old)
    assert codes() == []
    release("new", a=Y, b=Y, c=old)
    assert ("a/c", "late") in [(finding["job"], finding["code"]) for finding in gate()]


def test_a_file_that_rolls_forward_and_a_gap_of_every_year_are_sound():
    blocks = X11 | {"missing": {"method": "neighbours"}}
    yearly_gaps = times(slice(12, None, 12), np.nan, airline_series(3, 122, start=2010))
    release("old", blocks, y=first(yearly_gaps, 120))
    release("new", blocks, y=Series(Y.start + 2, yearly_gaps.values[2:]))
    assert codes() == []


def test_jobs_without_a_sound_result_come_first():
    old = first(Y, 120)
    release("old", typo=old, gone=old, broken=old, edited=old, earlier=old)
    release("new", typo=Y, earlier=Y)
    write_data("data.csv", typo=times(-1, 1.1), broken=times(5, -1), edited=Y)
    cli("run", "specs", "-o", "new", status=1)
    Path("new/a/edited/components.csv").write_text("date\n")
    assert codes() == ["failed", "missing", "damaged", "stale", "implausible"]
    assert "missing" not in codes("--dropped", "a/gone")


def test_a_warning_of_suspect_data_is_a_finding_unless_the_last_release_had_it():
    release("old", y=first(times(50, 10), 120))
    release("new", y=times(50, 10))
    assert codes(against=None) == ["suspect_data"]
    assert codes() == []


def test_the_report_shows_the_findings_of_the_latest_run_only():
    release("old", a=first(Y, 120), z=first(Y, 120))
    release("new", a=Y, z=times(-5, 1.08))
    cli("report", "new")
    cli("gate", "new", "--against", "old", status=1)
    index = Path("new/index.html").read_text()
    assert "revised_data" in index
    assert index.index('"a/z"') < index.index('"a/a"')
    write_data("data.csv", a=Y, z=Y)
    cli("run", "specs", "-o", "new", "--report")
    assert '"findings":null' in Path("new/index.html").read_text()


def test_export_and_seal_speak_of_open_findings():
    release("new", y=times(-1, 1.2))
    gate(against=None)
    assert "1 open finding" in cli("export", "new", "-o", "all.csv").stderr
    assert "1 open finding" in cli("seal", "new").stderr


def test_a_sealed_folder_is_judged_and_not_written_to():
    release("new", y=times(-1, 1.2))
    cli("seal", "new")
    before = contents("new")
    assert codes(against=None) == ["implausible"]
    assert contents("new") == before


@pytest.mark.parametrize("flags", [("--expect", "2020.1"), ("--against", "new"), ("--dropped", "a")])
def test_a_wrong_call_is_refused(flags):
    release("new", y=Y)
    assert "Error" in cli("gate", "new", *flags, status=2).stderr


def test_a_calendar_factor_below_a_half_is_still_a_ratio():
    closed = np.zeros(len(Y) + 24)
    closed[[7, 21, 38, 52, 71, 89, 102, 120]] = 1
    holiday = {"user": ["closed"], "usertype": ["holiday"], "start": "2010.01", "data": closed.tolist()}
    release("new", X11 | {"regression": holiday}, y=times(closed[: len(Y)] == 1, 0.4))
    assert codes(against=None) == []


def test_a_users_file_that_the_report_needs_the_name_of_is_not_moved_in_silence():
    release("new", y=Y)
    cli("report", "new")
    Path("new/_report/.seasadj-files").unlink()
    Path("new/_report/base.css").write_text("mine")
    assert "is now base.css.kept" in cli("gate", "new").stderr
    assert Path("new/_report/base.css.kept").read_text() == "mine"
