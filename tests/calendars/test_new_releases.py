"""A new release of `holidays`, of a library or of the program moves no figure unsaid."""

import json
from pathlib import Path

import holidays
import numpy as np
import pytest
import scipy

from calendars.calendar_jobs import months, plain_columns, printed, warnings, write_job
from production.office import cli, column, run
from seasadj.batch import cluster
from seasadj.calendars import package
from seasadj.output.record import read_record
from seasadj.output.stored_inputs import decode_job
from seasadj.studies import study
from seasadj.support import program

JAPAN = {"calendar": {"country": "JP"}, "regression": {"variables": ["holidays"]}}


def forget():
    for function in vars(package).values():
        getattr(function, "cache_clear", lambda: None)()


@pytest.fixture
def release(monkeypatch):
    """Stands in for a later release, in which these dates are holidays too."""

    def install(*dates, title="A new day off"):
        plain = holidays.HolidayBase._populate

        def populate(self, year):
            plain(self, year)
            self.update({date: title for date in dates if date.startswith(str(year))})

        monkeypatch.setattr(holidays.HolidayBase, "_populate", populate)
        monkeypatch.setattr("holidays.version.__version__", "9.9")
        forget()

    yield install
    forget()


def freeze(blocks, dates):
    write_job(blocks, dates)
    run("a.yaml", out="review")
    cli("freeze", "review", "-o", "frozen", "--keep", "coefficients")


def test_resume_runs_again_and_verify_names_the_day(release):
    write_job(JAPAN, months(2005, 2019))
    run("a.yaml")
    before = column("out/a")
    release("2015-06-10")
    (line,) = cli("verify", "out", status=1).stdout.splitlines()
    assert line.endswith("then, holidays 9.9 now): 2015-06-10 is now a holiday")
    run("a.yaml", "--resume")
    assert not np.allclose(column("out/a"), before, rtol=1e-9)


def test_a_recorded_job_never_asks_the_package(monkeypatch):
    steps = [{"calendar.country": ["KR", "SG"], "calendar.moving.springfestival.before": "0..4/4"}]
    blocks = {"calendar": {"country": "JP", "moving": {"springfestival": {}}}, "search": {"steps": steps}}
    write_job(blocks | {"regression": {"variables": ["workdays", "springfestival"]}}, months(2005, 2019))
    run("a.yaml")

    monkeypatch.setattr("seasadj.calendars.resolving.country_days", None)
    result = study(*decode_job(read_record(Path("out/a")).given, Path()))
    np.testing.assert_allclose(result.primary.adjusted, column("out/a"), rtol=1e-12)


def test_frozen_figures_stay_and_each_cure_works(release):
    freeze(JAPAN, months(2005, 2019))
    assert "calendar_revised" not in warnings(spec="frozen")
    release("1999-06-10", "2015-06-10")  # the first is in the means alone
    assert "1999-06-10 is now a holiday, 2015-06-10 is now" in warnings(spec="frozen")["calendar_revised"]
    np.testing.assert_allclose(column("out/a"), column("review/a"), rtol=1e-9)

    Path("days.csv").write_text("date,off\n1999-06-10,no\n2015-06-10,no\n")
    assert "calendar_revised" not in warnings("--set", "calendar.file=days.csv", spec="frozen")
    np.testing.assert_allclose(column("out/a"), column("review/a"), rtol=1e-9)

    spec = Path("frozen/a.yaml")
    spec.write_text("".join(line for line in spec.read_text().splitlines(True) if "record:" not in line))
    assert "calendar_revised" not in warnings(spec="frozen")
    assert not np.allclose(column("out/a"), column("review/a"), rtol=1e-9)


def frozen_holidays():

    return printed("frozen/a.yaml", "--uncentred")["Holidays"]


def test_years_beyond_the_record_come_from_the_package(release):
    freeze(JAPAN, months(2010, 2025))
    release("2028-06-07")
    expected = plain_columns(JAPAN["calendar"], ["holidays"], months(2010, 2028))["Holidays"]
    assert expected["2028-06"] == 1
    assert frozen_holidays() == expected
    assert "calendar_revised" not in warnings(spec="frozen")


def test_a_year_that_was_not_announced_comes_from_the_package_once_it_is(release, monkeypatch):
    monkeypatch.setattr(package, "_last_decree", lambda _: 2019)
    forget()
    freeze(JAPAN | {"calendar": {"country": "CN"}}, months(2005, 2019))
    before = frozen_holidays()
    release("2020-07-08")
    assert frozen_holidays() == before
    monkeypatch.setattr(package, "_last_decree", lambda _: 2030)
    forget()
    assert frozen_holidays() == before | {"2020-07": 1}
    assert not [code for code in warnings(spec="frozen") if code.startswith("calendar")]


def test_a_moving_holiday_is_recorded_too(release):
    calendar = {"country": "TR", "moving": {"eidalfitr": {"before": 10}}}
    freeze({"calendar": calendar, "regression": {"variables": ["eidalfitr"]}}, months(2005, 2019))
    release("2014-07-25", title="Eid al-Fitr")
    assert "2014-07-25 is now eidalfitr" in warnings(spec="frozen")["calendar_revised"]
    np.testing.assert_allclose(column("out/a"), column("review/a"), rtol=1e-9)


@pytest.mark.parametrize(
    ("old", "new"),
    [("{", "["), ('"format": 1', '"format": 2'), ("01-01", "13-01"), ('"holidays":', '"holiday":'), ("covers", "x")],
)
def test_a_damaged_record_is_refused(old, new):
    freeze(JAPAN, months(2010, 2019))
    record = Path("frozen/a.calendar.json")
    record.write_text(record.read_text().replace(old, new))
    assert "is not a record of calendar days" in cli("check", "frozen", status=1).output


@pytest.mark.parametrize("name", ["code", "numpy", "scipy"])
def test_other_code_or_libraries_are_run_again_and_named(name, monkeypatch):
    write_job({"outlier": {}}, months(2010, 2019))
    run("a.yaml")
    then = program.program_versions()[name]
    monkeypatch.setitem(program.program_versions(), name, "9.9")
    cli("verify", "out")  # while the figures are the same
    monkeypatch.setattr("seasadj.regarima.outliers.default_critical", lambda *_: 2.0)
    assert f"the program has changed ({name} {then} then, 9.9 now)" in cli("verify", "out", status=1).stdout
    run("a.yaml", "--resume")
    assert json.loads(Path("out/a/job.json").read_text())["versions"][name] == "9.9"


def test_the_versions_are_those_of_the_libraries():

    assert (program.program_versions()["numpy"], program.program_versions()["scipy"]) == (
        np.__version__,
        scipy.__version__,
    )


def test_a_worker_with_other_code_refuses_the_jobs():
    with pytest.raises(ImportError, match=program.code_digest()):
        cluster._run_chunk(cluster._Chunk(print, [], None, f"seasadj {program.VERSION} (code 0)"))


def test_a_record_without_days_takes_them_from_the_package():
    write_job(JAPAN, months(2005, 2019))
    run("a.yaml")
    given = read_record(Path("out/a")).given
    old = {**given, "inputs": {"series": given["inputs"]["series"]}}
    np.testing.assert_allclose(study(*decode_job(old, Path())).primary.adjusted, column("out/a"), rtol=1e-12)
