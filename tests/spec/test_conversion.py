"""These tests convert specs between YAML and Census's syntax."""

import json

import numpy as np
import pytest
from click.testing import CliRunner

from oracle import census_in
from samples import SAMPLE_DATA, SHARED, needs_shared, run, sample
from seasadj.cli import group
from seasadj.spec import Spec, load_spec
from seasadj.spec.blocks import BLOCKS
from seasadj.spec.census.reader import read_spc
from seasadj.spec.census.writer import write_spc
from seasadj.spec.conversion import load_for_conversion
from seasadj.spec.yaml.reader import read_yaml
from seasadj.spec.yaml.writer import write_yaml

REAL = SHARED / "field" / "specs"
BROKEN_AS_PUBLISHED = REAL / "us-census-construction" / "2017" / "s0313una.spc"


def call(*arguments):
    return CliRunner().invoke(group, list(map(str, arguments)))


@needs_shared
def test_every_real_spec_survives_both_conversions():
    paths = [path for path in sorted(REAL.rglob("*")) if path.suffix.lower() == ".spc" and path != BROKEN_AS_PUBLISHED]
    assert len(paths) > 1100
    for path in paths:
        document, comments = load_for_conversion(str(path), path.parent)
        as_yaml = read_yaml(write_yaml(document, comments=comments), str(path))
        text, omissions = write_spc(as_yaml, comments)
        assert not omissions, path
        assert load_spec(path) == Spec().updated(as_yaml) == Spec().updated(read_spc(text, str(path))), path


def test_comments_and_paths_survive(tmp_path):
    first = tmp_path / "air.spc"
    first.write_text("# House rules\nseries{ file='d/air.dat' start=1949.1 period=12 }\nx11{\n mode=add # why\n}\n")
    assert call("convert", first, "-o", tmp_path / "yaml").exit_code == 0
    assert call("convert", tmp_path / "yaml/air.yaml", "-o", tmp_path / "a/b").exit_code == 0
    text = (tmp_path / "a/b/air.spc").read_text()
    assert "# House rules\nseries" in text and "mode=add  # why" in text and '"../../d/air.dat"' in text
    assert load_spec(tmp_path / "a/b/air.spc") == load_spec(first)
    assert call("convert", first, "-o", tmp_path / "yaml").exit_code == 2


def test_what_census_lacks_is_listed(tmp_path):
    (spec := tmp_path / "a.yaml").write_text("series: {window: 5}\nx11:\ndecomp:\n")
    done = call("convert", spec)
    assert done.exit_code == 1
    assert "a.yaml:1: series.window" in done.stderr and "a.yaml:3: decomp" in done.stderr
    assert list(read_spc(done.stdout, "a.spc")) == ["series", "x11"]


@pytest.mark.parametrize(
    ("name", "span", "variables", "model"),
    [
        ("air_passengers", "[1950-03, ~]", "td easter[8] ao1951-05 rp1953.jan-1953.jun", "(0 1 [1 3])(0 1 1)"),
        ("uk_gas", "[1962-Q3, 1985-Q4]", "ls1970-Q3", "(0 1 1)(0 1 1)"),
    ],
)
def test_census_runs_what_is_written(tmp_path, name, span, variables, model):
    (spec := tmp_path / "job.yaml").write_text(
        "x11: {seasonalma: s3x5, sigmalim: [~, 2.8], save: d11}  # engine first\n"
        f"series: {{file: '{SAMPLE_DATA / name}.csv', span: {span}, title: \"It's a test\"}}\n"
        f"transform: {{function: log}}\nregression:\n  variables: {variables}\narima:\n  model: {model}\n"
        "estimate: {tol: 1e-9}\n"
    )
    assert call("convert", spec, "-o", tmp_path / "spc").exit_code == 0
    theirs = census_in(tmp_path / "spc", ["job"], "job").table("d11")
    ours = run(sample(name), load_spec(spec).to_blocks()).tables["components"]["adjusted"]
    np.testing.assert_allclose(ours, theirs, rtol=1e-4)


def test_the_schema_command_covers_every_block():
    assert set(BLOCKS) < set(json.loads(call("schema").stdout)["properties"])
    page = call("schema", "--markdown").stdout
    assert all(f"\n## {name}\n" in page for name in BLOCKS)
