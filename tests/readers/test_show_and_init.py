import json

import pytest
from click.testing import CliRunner

from samples import SAMPLE_DATA
from seasadj.cli import group

GAS = SAMPLE_DATA / "uk_gas.csv"
TWO = "Monat;a;b\n01.01.2020;1,5;3\n01.02.2020;;4\n01.03.2020;2,5;oops\n01.04.2020;3,5;5\n"


def call(*arguments, given=None):
    return CliRunner().invoke(group, list(map(str, arguments)), input=given)


def test_show_lists_what_is_read_and_what_is_not():
    done = call("show", "-", given=TWO)
    assert done.exit_code == 0
    assert done.stdout.splitlines()[1].split() == ["2020-01", "2020-04", "3", "1", "1.5", "3.5", "a"]
    assert "Not read: b: standard input:4: 'oops' is not a number" in done.stderr
    assert call("show", "-", "--column", "b", given=TWO).exit_code == 1


def test_show_as_json():
    assert json.loads(call("show", GAS, "--json").stdout) == [
        {"name": "gas", "period": 4, "first_date": "1960-Q1", "first_value": 160.1}
        | {"last_date": "1986-Q4", "last_value": 782.8, "count": 108}
    ]


def test_show_as_csv():
    done = call("show", "-", "--column", "A", "--csv", given=TWO)
    assert done.stdout == "date,value\n2020-01,1.5\n2020-02,\n2020-03,2.5\n2020-04,3.5\n"
    assert "Name one in --column" in call("show", "-", "--csv", given=TWO).stderr


def test_show_takes_the_reading_options():
    done = call("show", "-", "--csv", "--set", "series.start=2020.4", "--set", "series.period=4", given="1 2\n")
    assert done.stdout == "date,value\n2020-Q4,1\n2021-Q1,2\n"
    assert call("show", GAS, "--set", "x11.mode=add").exit_code == 2


@pytest.mark.parametrize(("arguments", "jobs"), [((), ["gas/a", "gas/b"]), (("--column", "b"), ["gas"])])
def test_the_starter_spec_runs(tmp_path, arguments, jobs):
    rows = [line.split(",") for line in GAS.read_text().splitlines()[1:]]
    (data := tmp_path / "my data.csv").write_text("t;a;b\n" + "".join(f"{d};{v};{v}1\n" for d, v in rows))
    spec = tmp_path / "specs" / "gas.yaml"
    assert call("init", data, "-o", spec, *arguments).exit_code == 0
    assert "file: ../my data.csv  #" in spec.read_text()
    assert call("run", spec, "-o", tmp_path / "out", "-j", 1).exit_code == 0
    assert all((tmp_path / "out" / job / "components.csv").exists() for job in jobs)


def test_init_replaces_a_spec_only_when_told_to(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (spec := tmp_path / "uk_gas.yaml").write_text("mine")
    assert (call("init", GAS).exit_code, spec.read_text()) == (2, "mine")
    assert call("init", GAS, "--force").exit_code == 0
    assert "x11:" in spec.read_text()
