"""Direct and indirect adjustments of aggregates, through the command line."""

import csv
import json
import shutil

import numpy as np
import pytest
from click.testing import CliRunner

from oracle import CensusRun, census_in, spc_text
from samples import ROOT, SHARED, needs_shared, run, sample
from seasadj.cli import group
from seasadj.errors import DataError, SpecError
from seasadj.readers.inputs import Inputs, Part
from seasadj.spec import build_spec
from seasadj.studies.composite import aggregate
from seasadj.timeseries import Series

AIR = sample("air_passengers")
DEATHS = Series(AIR.start, sample("uk_driver_deaths").values[:144] / 10)
MODEL = {
    "transform": {"function": "log"},
    "arima": {"model": "(0 1 1)(0 1 1)"},
    "estimate": {"tol": "1e-10", "maxiter": 3000},
}
EFFECTS = MODEL | {"regression": {"variables": ["td", "ao1951.may", "ls1954.jun"]}}
X11, SEATS = {"x11": {}}, {"seats": {}}
TABLES = ["cms", "isa", "isf", "itn", "iir", "iaf", "ica"]
FORCED = {"force": {"type": "regress"}}

# Both components' blocks, how the second joins the first, the composite's blocks, and the tables to compare.
CASES = {
    "weighted sum": (X11, {"comptype": "add", "compwt": 0.5}, X11, [*TABLES, "id8"]),
    "difference": (X11, {"comptype": "sub"}, {"x11": {"mode": "add"}}, TABLES),
    "product": (X11, {"comptype": "mult"}, {"x11": {"trendma": 9}}, TABLES),
    "ratio": (X11, {"comptype": "div", "compwt": 0.01}, X11, TABLES),
    "regression effects": (EFFECTS | X11, {"comptype": "add"}, EFFECTS | X11, [*TABLES, "ils", "iao"]),
    "final": (EFFECTS | {"x11": {"final": ["ls"]}}, {"comptype": "add"}, X11, TABLES),
    "indoutlier": (EFFECTS | X11, {"comptype": "add"}, X11 | {"composite": {"indoutlier": "no"}}, TABLES),
    "model span": (X11, {"comptype": "add"}, MODEL | X11 | {"composite": {"modelspan": ["1952.1", "1959.12"]}}, TABLES),
    "seats": (EFFECTS | SEATS, {"comptype": "add"}, MODEL | X11, ["isa", "isf"]),
    "forced": (MODEL | X11, {"comptype": "add"}, MODEL | X11 | FORCED, ["isa", "iaa"]),
    "forced parts": (X11 | FORCED, {"comptype": "add"}, X11 | {"force": {"rho": 1, "indforce": "no"}}, ["iaa"]),
}


def run_command(spec, out):
    done = CliRunner().invoke(group, ["run", str(spec), "-o", str(out), "-j", "1"])
    assert done.exit_code == 0, done.output


def both(folder, metafile, name):
    """Our output folder for the job `name`, our tables and Census's."""
    theirs = census_in(folder, ["-m", metafile], name)
    run_command(folder / f"{metafile}.mta", folder / "out")
    (job,) = (folder / "out").rglob(name)
    return job, CensusRun({path.suffix[1:]: path.read_text() for path in job.glob(f"{name}.*")}), theirs


def column(path, name):
    with path.open(newline="") as file:
        return np.array([float(row[name]) for row in csv.DictReader(file)])


def assert_roughness_equals(job, theirs):
    found = json.loads((job / "diagnostics.json").read_text())["composite"]
    for measure in ("r1", "r2"):
        keys = (measure, f"recent_{measure}")
        gains = [100 * (1 - found["indirect"][key] / found["direct"][key]) for key in keys]
        np.testing.assert_allclose(gains, np.array(theirs.udg[f"{measure}mse"].split(), float), rtol=1e-4, atol=2e-3)


@pytest.mark.parametrize("case", CASES)
def test_equals_census(case, tmp_path):
    part_blocks, joining, blocks, tables = CASES[case]
    for name, series, options in (("a", AIR, {"comptype": "add"}), ("b", DEATHS, joining)):
        head = {"start": "1949.1", "data": series.values, **options}
        (tmp_path / f"{name}.spc").write_text(spc_text({"series": head, **part_blocks}))
    own = {"composite": {"save": tables, **blocks.get("composite", {})}, "x11": blocks["x11"] | {"save": ["d11"]}}
    (tmp_path / "total.spc").write_text(spc_text(own | blocks | own))
    (tmp_path / "all.mta").write_text("a\nb\ntotal\n")
    job, ours, theirs = both(tmp_path, "all", "total")
    for name in [*tables, "d11"]:
        expected = theirs.table(name)
        np.testing.assert_allclose(ours.table(name), expected, atol=2e-6 * np.abs(expected).max(), err_msg=name)
    if "itn" in tables:
        assert_roughness_equals(job, theirs)


@needs_shared
def test_new_zealand(tmp_path):
    folder = tmp_path / "nz"
    shutil.copytree(SHARED / "field/specs/nz-hlfs/composite-renumbered", folder, copy_function=shutil.copyfile)
    folder.chmod(0o755)
    (folder / "emp.mta").write_text("memp\nfemp\nemp\n")
    spec = folder / "emp.spc"
    spec.write_text(spec.read_text().replace("title='emp'", "title='emp' save=(isa isf itn iir)"))
    job, _, theirs = both(folder, "emp", "emp")
    # Only factors are read, so that the store holds none of the agency's data.
    for file, names in (("components.csv", ("d10", "d13")), ("components.indirect.csv", ("isf", "iir"))):
        seasonal, irregular = map(theirs.table, names)
        adjusted = column(job / file, "original") / seasonal
        expected = {"seasonal": seasonal, "irregular": irregular, "adjusted": adjusted, "trend": adjusted / irregular}
        for name, values in expected.items():
            np.testing.assert_allclose(column(job / file, name), values, rtol=1e-9, err_msg=f"{file}: {name}")
    assert_roughness_equals(job, theirs)


def test_the_example_writes_and_compares_both_adjustments(tmp_path):
    run_command(ROOT / "specs" / "composite", tmp_path)
    direct, indirect = (column(tmp_path / "total" / f"components{k}.csv", "adjusted") for k in ("", ".indirect"))
    found = json.loads((tmp_path / "total" / "diagnostics.json").read_text())
    assert found["composite"]["difference"]["max"] == pytest.approx(100 * np.abs(indirect / direct - 1).max())
    assert 0 < found["composite"]["difference"]["max"] < 1
    assert found["composite"]["indirect"]["qs"]["p_value"] > 0.01
    assert found["series"]["title"].startswith("US employment")


def part(name, series, blocks=X11, **options):
    return Part(name, build_spec({"series": options, **blocks}), Inputs(series))


def composite(parts, blocks):
    blocks = {"composite": {}} | blocks
    return run(aggregate(build_spec(blocks), parts), blocks, parts=tuple(parts))


def test_components_may_use_any_engine():
    parts = [part("a", AIR, {"decomp": {}}), part("b", DEATHS, MODEL | {"siml": {}}, compwt=2)]
    blocks = MODEL | SEATS | {"composite": {"decimals": 1}, "force": {"round": "yes"}}
    table = composite(parts, blocks).tables["components.indirect"]
    own = [run(p.inputs.series, p.spec.to_blocks()).primary.adjusted for p in parts]
    np.testing.assert_allclose(table["adjusted"], own[0] + 2 * own[1])
    np.testing.assert_allclose(table["trend"] * table["seasonal"] * table["irregular"], table["original"])
    assert 0.04 < np.abs(table["rounded"] - table["adjusted"]).max() < 0.1


@pytest.mark.parametrize(
    ("parts", "error", "words"),
    [
        ([part("a", AIR), part("b", DEATHS, span=["1950.1", "1960.12"])], DataError, "b runs from 1950-01"),
        ([part("a", AIR, comptype="mult"), part("b", DEATHS)], SpecError, "nothing to multiply"),
        ([part("a", AIR), part("b", AIR.with_values(AIR.values - 118), comptype="div")], DataError, "zero in 1949-02"),
        ([part("a", AIR), part("b", DEATHS, {})], SpecError, "Component b: The spec has no engine"),
        ([part("a", AIR), part("b", DEATHS.with_values(DEATHS.values - 150))], DataError, "Component b"),
    ],
)
def test_refusals(parts, error, words):
    with pytest.raises(error, match=words):
        composite(parts, X11)
