"""The files of `seasadj x13as`, against those of the Census program on the same folder."""

import re

import numpy as np
import pytest
from click.testing import CliRunner

from oracle import CensusRun, census_in
from samples import sample
from seasadj.cli import group

NUMBER = re.compile(r"(?<![\w.])[-+]?\d+\.?\d*(?:E[-+]\d+)?(?![\w.])")
# These tell of the program, or of its path to the estimates.
OWN_KEYS = {"date", "time", "version", "srstit", "niter", "nfinalreg", "finalreg01"}
AIR = 'series{file="air.dat" start=1949.1}'
SAVE = "estimate{save=(est mdl)}"
SPECS = {
    "automatic": f"{AIR} transform{{function=auto}} regression{{aictest=(td easter)}} automdl{{}} outlier{{}} x11{{}}",
    "seats": f"""{AIR} transform{{function=log}} regression{{variables=(td ls1953.6 ao1951.May rp1955.2-1955.9)}}
        arima{{model=(2 1 0)(0 1 1)}} seats{{}}""",
    "quarterly": """series{file="gas.dat" start=1960.1 period=4} transform{function=log} regression{variables=const}
        arima{model=(0 1 1)(0 1 1) ma=(0.8f, 0.2)} outlier{} x11{seasonalma=s3x5} force{type=denton}""",
    "studies": f"""{AIR} transform{{function=log}} arima{{model=(0 1 1)(0 1 1)}} x11{{}} slidingspans{{}}
        history{{estimates=(sadj trend) start=1958.1}}""",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for file, name in (("air.dat", "air_passengers"), ("gas.dat", "uk_gas")):
        np.savetxt(file, sample(name).values, "%.10g")
    return tmp_path


def ours_in(folder, arguments, job):
    screen = CliRunner().invoke(group, ["x13as", *arguments, "-s"]).stdout
    assert "ERROR" not in screen, screen
    return CensusRun({path.suffix[1:]: path.read_text() for path in folder.rglob(f"{job}.*")})


def agree(ours, theirs):
    """The same words, and the same numbers as far as Census's estimates have converged."""
    a, b = (np.array(NUMBER.findall(text), dtype=float) for text in (ours, theirs))
    words = [re.findall(r"[A-Za-z]\w*", NUMBER.sub("", text)) for text in (ours, theirs)]
    return words[0] == words[1] and a.shape == b.shape and np.allclose(a, b, rtol=3e-3, atol=2e-3)


@pytest.mark.parametrize("name", SPECS)
def test_the_diagnostics_and_the_model_are_census_s(folder, name):
    (folder / "job.spc").write_text(f"{SPECS[name]} {SAVE}\n".replace("} ", "}\n"))
    theirs, ours = census_in(folder, ["job"], "job"), ours_in(folder, ["job"], "job")
    shared = ours.udg.keys() & theirs.udg.keys() - OWN_KEYS
    assert {"freq", "aicc", "bic", "arimamdl", "qsori", "qssadj", "outlier.total"} <= shared and len(shared) > 90
    assert {key: (ours.udg[key], theirs.udg[key]) for key in shared if not agree(ours.udg[key], theirs.udg[key])} == {}
    assert any("seats" in key for key in ours.udg) == (name == "seats")  # R's seasonal chooses its tables by this
    assert agree(ours.files["est"], theirs.files["est"])
    assert agree(ours.files["mdl"], theirs.files["mdl"])


@pytest.mark.parametrize(
    "blocks",
    [
        "transform{function=log} regression{aictest=(td easter)} automdl{} outlier{types=all critical=3}",
        # Census saves this leap year's coefficient first, where `b` does not have it.
        "transform{function=none} regression{variables=(tc1954.feb td ao1950.1) aictest=td} arima{model=(0 1 1)}",
        "transform{function=log} regression{variables=(td/1955.1/ const) user=u file=u.dat} arima{model=(1 1 0)}",
    ],
)
def test_a_saved_model_gives_the_same_series_when_it_is_fixed(folder, blocks):
    np.savetxt("u.dat", np.random.default_rng(1).normal(size=200))
    (folder / "free.spc").write_text(f"{AIR} {blocks} {SAVE} x11{{save=d11}}")
    free = ours_in(folder, ["free"], "free")
    model = re.sub(r"\b(b|ar|ma)=\([^)]*", lambda m: re.sub(r"(E.\d+)\n", r"\1f\n", m[0]), free.files["mdl"])
    (folder / "held.spc").write_text(f"{AIR} {blocks.split()[0]} {model} x11{{save=d11}}")
    held = ours_in(folder, ["held"], "held")
    assert held.udg["niter"] in "01"
    np.testing.assert_allclose(held.table("d11"), free.table("d11"), rtol=1e-9)


def test_a_saved_model_has_no_outlier_from_outside_its_span(folder):
    series = "series{file=air.dat start=1949.1 span=(1950.1,)}"
    model = "regression{variables=(ao1949.5 ls1953.6-1953.7)} arima{model=(0 1 1)}"
    (folder / "job.spc").write_text(f"{series} {model} {SAVE}")
    assert re.findall(r"(?:ao|ls)19\S+", ours_in(folder, ["job"], "job").files["mdl"]) == ["ls1953.6"]


@pytest.mark.parametrize("flags", [[], ["-c"]])
def test_a_metafile_s_paths_start_from_the_working_folder(folder, flags):
    (folder / "specs").mkdir()
    studies = "" if flags else "history{start=1959.1}\nslidingspans{}\n"
    np.savetxt("twice.dat", 2 * sample("air_passengers").values[::-1], "%.10g")
    for name in ("air", "twice"):
        spec = f'series{{file="{name}.dat" start=1949.1 comptype=add}}\nx11{{save=d11}}\n{studies}'
        (folder / f"specs/{name}.spc").write_text(spec)
    (folder / "specs/total.spc").write_text(f"composite{{{'' if flags else 'save=isa'}}}\nx11{{save=d11}}\n{studies}")
    (folder / "specs/all.mta").write_text("specs/air\nspecs/twice\nspecs/total sum\n")
    arguments = ["-m", "specs/all", *flags]
    theirs, ours = census_in(folder, arguments, "sum"), ours_in(folder, arguments, "sum")
    for table in ["d11"] if flags else ["d11", "isa"]:
        np.testing.assert_allclose(ours.table(table), theirs.table(table), rtol=1e-9)
    for key in [] if flags else ["r01.lag00.aar.all", "r03.lag00.aar.all", "s2.d.per", "s2.di.per", "s3.ai.brk.p03"]:
        assert agree(ours.udg[key], theirs.udg[key]), key
    assert (folder / "specs/air.d11").exists() != bool(flags)
    assert (folder / "specs/all.log").exists() and (folder / "sum.out").exists()


def test_a_data_metafile_runs_one_spec_on_each_file(folder):
    (folder / "house.spc").write_text("series{start=1949.1}\nx11{save=d11}\n")
    (folder / "shops.dta").write_text("gas.dat other\nair.dat\n")
    arguments = ["house", "-d", "shops"]
    theirs, ours = census_in(folder, arguments, "air"), ours_in(folder, arguments, "air")
    np.testing.assert_allclose(ours.table("d11"), theirs.table("d11"), rtol=1e-9)
    assert (folder / "other.d11").exists() and (folder / "shops.log").exists()


def test_the_graphics_folder_lists_census_s_tables(folder):
    (folder / "job.spc").write_text(SPECS["automatic"].replace("} ", "}\n") + "\n")
    (folder / "plots").mkdir()
    (folder / "plots/keep").write_text("")
    arguments = ["job", "-g", "plots"]
    theirs, ours = (
        set(run(folder, arguments, "job").files["gmt"].replace("\\", "/").split()) for run in (census_in, ours_in)
    )
    assert theirs <= ours and "rtd" in ours and "usrdef" not in ours
    assert all((folder / word).exists() for word in ours if "/" in word) and (folder / "plots/job.udg").exists()
