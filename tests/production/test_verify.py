import json
import shutil
from pathlib import Path

import pytest

from documented import run_page
from production.office import AIRLINE, AUTO, cli, column, first, rows, run, summary, write_data, write_spec
from samples import ROOT, sample

AIR, X11 = sample("air_passengers"), {"x11": {}}


def test_the_release_in_specs_is_reproduced():
    result = cli("verify", ROOT / "specs" / "release")
    assert result.stdout.count("129 of 129 figures agree at 0 decimals, from 2009-01 to 2019-09") == 3


def test_the_year_of_production_in_the_manual(tmp_path):
    printed = run_page("docs/production.md", tmp_path)
    assert "the data have changed: they ran from 1939-01 to 2018-12 and now from 1939-01 to 2019-03" in printed
    assert "jobs/CEU2000000001: implausible: The value for 2019-02" in printed
    assert "stopped with exit status 1\n2019-01," in printed
    assert rows("office/database/adjusted.csv")[-1]["date"] == "2019-03"
    assert "the program has changed" not in printed
    revisions = rows("office/releases/2019-02/revisions.csv")
    assert [(row["status"], float(row["model"])) for row in revisions] == [("revised", 0)] * 2


def publish(decimals, /, changes=(), blocks=X11, name="adjusted", **options):
    """Eleven years are adjusted, and the twelfth is published from projected factors."""
    write_data("data.csv", air=AIR)
    write_spec("air.yaml", AIRLINE | blocks, span=[None, "1959.12"], **({"rebase": 1955} if name == "index" else {}))
    run("air.yaml")
    ahead = column("out/air", table="projected") * (
        column("out/air", name)[0] / column("out/air")[0] if name == "index" else 1
    )
    figures = AIR.with_values(AIR.values.copy())
    figures.values[:] = [round(value, decimals) for value in (*column("out/air", name), *ahead)]
    for row, change in changes:
        figures.values[row] = round(figures.values[row] + change, decimals)
    write_data("published.csv", air=figures)
    with Path("air.yaml").open("a") as file:
        file.write(f"published: {json.dumps({'file': 'published.csv', **options})}\n")
    return figures.values


@pytest.mark.parametrize(("decimals", "options"), [(0, {}), (2, {}), (1, {"decimals": 1}), (-1, {"decimals": -1})])
def test_figures_agree_at_their_rounding(decimals, options):
    publish(decimals, **options)
    assert f"144 of 144 figures agree at {decimals} decimals" in cli("verify", "air.yaml").stdout


def test_an_index_and_forced_figures_are_what_is_published():
    publish(1, name="index")
    cli("verify", "air.yaml")
    publish(1, blocks=X11 | {"force": {"type": "denton"}}, name="forced")
    cli("verify", "air.yaml")


def test_the_dates_that_differ_are_printed_projected_ones_too():
    figures = publish(1, [(2, 0.1), (140, -0.1)])
    lines = cli("verify", "air.yaml", status=1).stdout.splitlines()
    assert "142 of 144" in lines[0]
    assert [line.partition(", now")[0] for line in lines[1:]] == [
        f"  1949-03: published {figures[2]:.1f}",
        f"  1960-09: published {figures[140]:.1f}",
    ]
    cli("verify", "air.yaml", "--set", "published.span=1950.1,1960.8")


def test_a_published_date_that_the_run_does_not_reach_differs():
    publish(0, span=["1949.1", "1960.12"])
    assert "1960-12: published" in cli("verify", "air.yaml", "--set", "series.span=,1959.11", status=1).stdout


def test_verifying_nothing_is_a_failure():
    write_data("data.csv", air=AIR)
    write_spec("air.yaml", X11)
    assert "Nothing was verified" in cli("verify", "air.yaml", status=1).stderr


@pytest.fixture
def finished():
    write_data("data.csv", air=first(AIR, 140), other=AIR.values[:140] + 5)
    write_spec("specs/air.yaml", AUTO | {"x11": {"save": "d11"}}, column="air")
    run("specs", "--set", "x11.seasonalma=s3x5")
    assert cli("verify", "out").stdout == ""


def finding():
    (line,) = cli("verify", "out", status=1).stdout.splitlines()
    return line


def test_changed_data_are_named(finished):
    write_data("data.csv", air=first(AIR, 140), other=AIR.values[:140])
    cli("verify", "out")
    revised = AIR.values.copy()
    revised[[14, 20]] += 1
    write_data("data.csv", air=AIR.with_values(revised))
    assert finding() == (
        "air: the data have changed: they ran from 1949-01 to 1960-08 and now from 1949-01 to 1960-12,"
        " 2 revised, the first in 1950-03"
    )


def test_a_changed_spec_is_named(finished):
    write_spec("specs/air.yaml", AUTO | {"x11": {"save": "d11", "trendma": 9}}, column="air")
    assert finding() == "air: the spec has changed: x11.trendma"
    shutil.rmtree("specs")
    assert "its spec or data can't be read" in finding()


def test_a_changed_program_is_named(finished, monkeypatch):
    monkeypatch.setattr("seasadj.regarima.outliers.default_critical", lambda *_: 2.5)
    assert "the program has changed" in (line := finding())
    assert "the adjusted series differs by up to" in line


@pytest.mark.parametrize("name", ["air/components.csv", "air/air.d11", "air/job.json", "summary.csv"])
def test_a_changed_file_is_named(finished, name):
    with Path("out", name).open("a") as file:
        file.write("\n")
    assert Path(name).name in finding()


def test_a_folder_that_moves_with_its_specs_is_still_verified(finished):
    Path("archive").mkdir()
    for name in ("out", "specs", "data.csv"):
        shutil.move(name, "archive")
    cli("verify", "archive/out")


def test_a_failed_job_and_a_later_format_are_not_verified(finished):
    run("specs", "--set", "series.column=absent", status=1)
    assert summary()["air"]["stale"] == "yes"
    assert "left no result, and the folder holds an earlier one" in finding()
    manifest = Path("out/manifest.json")
    manifest.write_text(manifest.read_text().replace('"format":1', '"format":2'))
    assert "has format 2" in cli("verify", "out", status=1).stderr
