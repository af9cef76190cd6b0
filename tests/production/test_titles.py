"""`series.titles` gives each job its title."""

from pathlib import Path

import pytest

from production.office import cli, run, summary, write_data, write_spec
from samples import sample


@pytest.fixture(autouse=True)
def _two_columns():
    write_data("data.csv", A1=sample("air_passengers"), B2=sample("air_passengers"))
    write_spec("shops.yaml", {"x11": {}}, columns="all", titles="titles.csv")


def titles(out="out"):
    return {job: row["title"] for job, row in summary(out).items()}


@pytest.mark.parametrize(
    "text", ['column,title\nA1,"Cafés, bars"\nC3,Other\n', "\na1;Cafés, bars;\n\n", "A1\tCafés, bars\r\nB2\t\r\n"]
)
def test_a_listed_column_gets_its_title_and_keeps_its_folder(text):
    Path("titles.csv").write_bytes(text.encode("utf-8-sig"))
    run("shops.yaml", "--report")
    assert titles() == {"shops/A1": "Cafés, bars", "shops/B2": ""}
    assert any("Cafés, bars" in page.read_text(encoding="utf-8") for page in Path("out").rglob("*.html"))


def test_a_frozen_spec_keeps_the_title_without_the_file():
    Path("titles.csv").write_text("A1,Food\nB2,Fuel\n")
    run("shops.yaml")
    cli("verify", "out")
    cli("freeze", "out", "-o", "frozen", "--keep", "model")
    Path("titles.csv").unlink()
    run("frozen", out="later")
    assert titles("later") == {"shops/A1": "Food", "shops/B2": "Fuel"}


def test_a_composite_that_inherits_the_file_keeps_its_own_title():
    Path("titles.csv").write_text("A1,Food\n")
    Path("total.yaml").write_text("composite: {of: [shops.yaml], title: All shops}\nx11:\n")
    run("total.yaml", "--set", "series.titles=titles.csv")
    assert titles() == {"total": "All shops"}


def test_a_new_title_is_not_skipped_by_resume():
    for title in ("Food", "Food and drink"):
        Path("titles.csv").write_text(f"A1,{title}\n")
        run("shops.yaml", "--resume")
        assert titles()["shops/A1"] == title


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A1,Cafés, bars\n", "titles.csv:1: The line is not a name and a title"),
        ("A1,Food\na1,Fuel\n", "titles.csv:2: 'a1' is repeated"),
        ('A1,"Food\n', "titles.csv:1: The titles are not in CSV"),
        (None, "titles.csv: The file can't be read"),
    ],
)
def test_a_bad_file_is_named(text, message):
    if text:
        Path("titles.csv").write_text(text, encoding="utf-8")
    run("shops.yaml", status=1)
    assert message in summary()["shops"]["message"]
