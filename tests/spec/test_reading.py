"""These tests read YAML, .spc files, extends, --set and metafiles, up to their limits."""

import re
from contextlib import suppress

import jsonschema
import pytest
import yaml
from click.testing import CliRunner
from hypothesis import given, settings

from damage import damaged
from samples import sample
from seasadj.cli import group
from seasadj.errors import SpecError
from seasadj.readers import load_inputs
from seasadj.spec import Spec, build_spec, load_spec
from seasadj.spec.census.metafiles import read_data_metafile, read_spec_metafile
from seasadj.spec.census.reader import read_spc
from seasadj.spec.documents import files
from seasadj.spec.loading import MAX_EXTENDS, overridden
from seasadj.spec.reference import json_schema
from seasadj.spec.yaml.reader import read_yaml
from seasadj.timeseries import Date

YAML = """\
series: {file: air.dat, start: 1949.01, span: [1950.10, ~], title: Air travel}
transform: {function: log}
regression:
  variables: td easter[8] ao1951.may rp1953.1-1953.6
arima: {model: '(0 1 [1 3])(0 1 1)', ma: [0.1f, 0.2, 0.3]}
outlier:
x11: {seasonalma: s3x5, sigmalim: [1.8, 2.8], save: [d10, d11]}
"""
SPC = """\
# The same, as Census writes it
SERIES{ File="air.dat"\tstart=1949.01 span=(1950.10, ) title='Air travel' print=(none + a1) }
transform{ function=LOG }  # logs
regression{ variables=(TD easter [ 8 ], AO1951.May
                       rp1953.1-1953.6) }
arima{ model=(0 1 [1 3])(0,1,1) ma=(0.1f, 0.2, 0.3) }
outlier{}
x11{ seasonalma=s3x5 sigmalim=(1.8 2.8) save=(d10 d11) savelog=q }
"""
OWN_BLOCKS = """\
series: {file: trade.csv, columns: all, window: 5}
calendar:
  country: NO
  extra: [12-29..01-03, 2019-05-01]
  moving: {springfestival: {before: 7, after: 7}}
regression: {variables: [td, holidays, springfestival]}
arima: {model: (0 1 1)(0 1 1)}
search:
  criterion: aic
  steps:
    - ramp: {start: 2008.08..2008.11, end: 2009.01..2009.04}
      arima.model: (0..2 1 0..2)(0..2 1 0..2)
decomp: {trendorder: 2, arorder: 1}
trend: {hp: {lambda: 14400}, bn: {}}
history: {start: 2006.01}
"""


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


def test_both_syntaxes_give_one_spec(write):
    assert load_spec(write("a.spc", SPC.replace("\n", "\r\n"))) == load_spec(write("a.yaml", YAML))


def test_scalars_are_typed_by_the_schema(write):
    assert load_spec(write("a.yaml", YAML)).series.span.start == Date(1950, 10)
    assert load_spec(write("b.yaml", OWN_BLOCKS)).calendar.country == "NO"


def test_an_older_spelling_moves_to_its_block(write):
    spec = load_spec(write("a.spc", "series{ savelog=peaks spectrumstart=1990.1 }"))
    assert spec.spectrum.start == Date(1990, 1)


def test_latin_1_with_tabs_and_capitals_in_a_deep_folder(write):
    folder = "/".join(["a folder with spaces"] * 6)
    write(f"{folder}/a, b/x y.dat", " ".join(map(str, sample("air_passengers").values)))
    title = "Données brutes, año " + "x" * 300
    text = f"# Café\r\nSERIES\t{{\tTITLE='{title}'\tFILE='a, b/x y.dat'\r\n\tSTART=1949.JAN\t}}\r\nX11{{}}\r\n"
    spec = load_spec(write(f"{folder}/AIR.SPC", text.encode("latin-1")))
    inputs = load_inputs(spec)
    assert (spec.series.title, spec.engines, inputs.notices) == (title, ("x11",), ())
    assert inputs.series.values.tolist() == sample("air_passengers").values.tolist()


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.yaml", "x11:\noutliers:\n", r"a.yaml:2: .*Did you mean 'outlier'"),
        ("a.yaml", "x11:\n  seasonalam: s3x5\n", r"a.yaml:2: .*Did you mean 'seasonalma'"),
        ("a.yaml", "transform:\n\n  function: logs\n", r"a.yaml:3: .*Did you mean 'log'"),
        ("a.yaml", "x11:\nseasonalma: s3x5\n", r"a.yaml:2: .*indent it below x11"),
        ("a.yaml", "regression:\n  variables: [td, easter[8]]\n", r"a.yaml:2: .*variables: td easter\[8\]"),
        ("a.yaml", "x11:\nx11:\n", r"a.yaml:2: 'x11' is given twice"),
        ("a.yaml", "x11:\n\tmode: add\n", r"a.yaml:2: .*tabs"),
        ("a.yaml", "", "empty"),
        ("a.spc", "x11{\n seasonalam=s3x5 }", r"a.spc:2: .*Did you mean 'seasonalma'"),
        ("a.spc", "series{}\nx11{ mode=add\nforecast{}", r"a.spc:2: The x11 block is not closed"),
        ("a.spc", "series{\ntitle='Air }", r"a.spc:2: A quote is not closed"),
    ],
)
def test_a_mistake_is_named_with_its_line(write, name, text, message):
    with pytest.raises(SpecError, match=message):
        load_spec(write(name, text))


@pytest.mark.parametrize(
    ("encoding", "title"), [("shift_jis", "完全失業者"), ("gbk", "出口总值"), ("cp1252", "Produção")]
)
def test_legacy_encodings_are_for_spc_only(write, encoding, title):
    assert load_spec(write("a.spc", f"series{{title='{title}'}}".encode(encoding))).series.title == title
    with pytest.raises(SpecError, match=r"a.yaml:2: The text is not UTF-8"):
        load_spec(write("a.yaml", f"series:\n  title: {title}".encode(encoding)))


def test_every_problem_is_listed(write):
    with pytest.raises(SpecError) as raised:
        load_spec(write("a.yaml", "x11: {mode: plus}\nforecast: {maxlead: many}\nautomodel:\n"))
    assert re.findall(r"a\.yaml:(\d+): ", str(raised.value)) == ["1", "2", "3"]


def test_extends_merges_option_by_option(write, tmp_path):
    write("rules/_base.spc", "series{file='air.dat'} outlier{} x11{mode=add sigmalim=(1 2) save=(d10 d11)}")
    write("rules/_more.yaml", "extends: _base.spc\nforecast: {maxlead: 6}\n")
    spec = load_spec(write("a.yaml", "extends: rules/_more.yaml\noutlier: no\nforecast:\nx11: {save: d12, mode: ~}\n"))
    blocks = {
        "series": {"file": "rules/air.dat"},
        "forecast": {"maxlead": 6},
        "x11": {"sigmalim": [1, 2], "save": "d12"},
    }
    assert spec == build_spec(blocks, tmp_path)
    assert spec.place("x11.sigmalim").endswith("_base.spc:1")


def test_overrides(write):
    overrides = [
        "x11.seasonalma=s3x9",
        "outlier=no",
        "series.span=1951.1,",
        "x11.save=",
        "seats=",
        "x11.sigmalim=[1, 2]",
    ]
    spec = load_spec(write("a.yaml", YAML), overrides)
    assert (spec.x11.seasonalma, spec.x11.save, spec.x11.sigmalim) == (("s3x9",), (), (1, 2))
    assert (spec.outlier, spec.engines, spec.series.span) == (None, ("x11", "seats"), (Date(1951, 1), None))
    with pytest.raises(SpecError, match=r"--set: .*Did you mean 'mode'"):
        load_spec(write("a.yaml", YAML), ["x11.mod=add"])


def test_limits(write, monkeypatch):
    for k in range(MAX_EXTENDS + 2):
        write(f"{k}.yaml", f"extends: {k - 1}.yaml\n" if k else "x11:\n")
    assert load_spec(write("a.yaml", f"extends: {MAX_EXTENDS - 1}.yaml")).engines == ("x11",)
    aliases = "a0: &a0 [x, x]\n" + "".join(f"a{k}: &a{k} [{f'*a{k - 1}, ' * 9}]\n" for k in range(1, 12))
    for text, message in (
        (f"extends: {MAX_EXTENDS}.yaml", "32 files"),
        ("extends: a.yaml", "extends itself"),
        ("extends: nothing.yaml", "no file"),
        (aliases, "Aliases repeat"),
        ("x11: " + "[" * 5000, "nest more than"),
    ):
        with pytest.raises(SpecError, match=message):
            load_spec(write("a.yaml", text))
    monkeypatch.setattr(files, "MAX_BYTES", 10)
    with pytest.raises(SpecError, match="A spec may have"):
        load_spec(write("a.yaml", YAML))


def test_a_spec_metafile(write):
    for name in ("Men.spc", "sub/my women.spc"):
        write(name, "series{comptype=add}")
    write("total.spc", "composite{}")
    jobs = read_spec_metafile(write("a.mta", 'men\r\n"sub\\my women" women\r\n\r\ntotal ../../all\r\n'))
    assert [(job.name, job.spec.name.lower(), job.components) for job in jobs] == [
        ("men", "men.spc", ()),
        ("women", "my women.spc", ()),
        ("all", "total.spc", (0, 1)),
    ]
    with pytest.raises(SpecError, match=r"a.dta:2: Line 1 has the output name"):
        read_data_metafile(write("a.dta", "a.dat x\nb.dat X\n"))


def test_metafiles_run(write, tmp_path):
    values = sample("air_passengers").values
    write("air.dat", " ".join(map(str, values)))
    write("twice.dat", " ".join(map(str, 2 * values)))
    spec = write("air.spc", "series{file='air.dat' start=1949.1} x11{}")
    for arguments in ([write("a.mta", "air one\n")], [spec, "--data", write("a.dta", "twice.dat two\n")]):
        out = tmp_path / f"out{len(arguments)}"
        assert CliRunner().invoke(group, ["run", *map(str, arguments), "-o", str(out), "-j", "1"]).exit_code == 0
    firsts = [
        (tmp_path / job / "components.csv").read_text().splitlines()[1].split(",") for job in ("out1/one", "out3/two")
    ]
    assert [float(row[1]) for row in firsts] == [112, 224]


@pytest.mark.parametrize("text", [YAML, OWN_BLOCKS.replace("NO", "JP").replace("2019-05-01", "'2019-05-01'")])
def test_the_json_schema_accepts_good_specs(text):
    schema = json_schema()
    jsonschema.Draft7Validator.check_schema(schema)
    jsonschema.validate(yaml.safe_load(text), schema)


@pytest.mark.parametrize(
    ("right", "wrong"), [("outlier", "outliers"), ("sigmalim", "sigmalin"), ("log", "logs"), ("s3x5", "s3x6")]
)
def test_the_json_schema_rejects_misspelt_specs(right, wrong):
    assert not jsonschema.Draft7Validator(json_schema()).is_valid(yaml.safe_load(YAML.replace(right, wrong)))


def check_damaged(read, text):
    try:
        spec = Spec().updated(read(text, "spec"), source="spec")
    except SpecError as error:
        assert error.place.startswith("spec")
    else:
        assert build_spec(spec.to_blocks()) == spec


@settings(max_examples=300)
@given(damaged([SPC]))
def test_damaged_spc(text):
    check_damaged(read_spc, text)


@settings(max_examples=300)
@given(damaged([YAML, OWN_BLOCKS]))
def test_damaged_yaml(text):
    check_damaged(read_yaml, text)


@settings(max_examples=100)
@given(damaged(["x11.sigmalim=[1.5, 2.5]", "search.steps.1.ramp={start: 2008.1..2008.3}", "series.span=1990.1,"]))
def test_damaged_overrides(text):
    with suppress(SpecError):
        assert isinstance(Spec().updated(overridden(read_yaml(OWN_BLOCKS, "spec"), [text])), Spec)


def test_projection_by_filter_names_the_engines_that_have_one(monkeypatch):
    blocks = {"x11": {}, "history": {"policy": "annual", "projection": "filter"}}
    with pytest.raises(SpecError, match=r"Only DECOMP has a filter\. Add a decomp block"):
        build_spec(blocks)
    monkeypatch.setattr("seasadj.spec.blocks.siml.SimlSpec.has_filter", True)
    with pytest.raises(SpecError, match=r"Only DECOMP or SIML has a filter\. Add a decomp or siml block"):
        build_spec(blocks)
    assert build_spec(blocks | {"siml": {}}).engines == ("x11", "siml")


@pytest.mark.parametrize(
    ("options", "kept"),
    [("function=none power=0.5", {"power": "0.5"}), ("power=0.5 function=log", {"function": "log"})],
)
def test_in_a_spc_file_the_later_of_function_and_power_counts(options, kept):
    assert read_spc(f"transform{{{options}}}", "a.spc") == {"transform": kept}


def test_a_spc_file_without_a_start_begins_in_the_year_1_and_can_be_frozen(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    values = " ".join(map(str, sample("air_passengers").values))
    (tmp_path / "a.spc").write_text(f"series{{period=12 data=({values})}} x11{{}}")
    inputs = load_inputs(load_spec("a.spc"))
    assert (str(inputs.series.start), [notice.code for notice in inputs.notices]) == ("0001-01", ["no_start"])
    for command in ("run a.spc -o out -j 1", "freeze out -o frozen --keep model"):
        assert CliRunner().invoke(group, command.split()).exit_code == 0
    assert load_inputs(load_spec("frozen/a.yaml")).series.start == inputs.series.start
