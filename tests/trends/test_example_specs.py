"""The example specs of DECOMP, SIML and the trend filters write what their pages promise."""

import csv
import json
import subprocess
import sys

import numpy as np
import pytest

from samples import ROOT

SPECS = ("decomp", "siml", "trends", "methods/box_cox", "studies/higo_nakada", "methods/bandpass_unextended")


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("examples") / "out"
    specs = [ROOT / "specs" / f"{name}.yaml" for name in SPECS]
    subprocess.run([sys.executable, "-m", "seasadj", "run", *specs, "-o", folder, "-j", "1"], check=True)
    return lambda job, name: next(folder.rglob(f"{job}/{name}"))


def column(path, name):
    with path.open(newline="") as file:
        return np.array([float(row[name]) for row in csv.DictReader(file)])


def test_the_seat_belt_law_is_in_the_column_of_outliers(out):
    factors = column(out("decomp", "components.csv"), "outliers")
    assert 0.7 < factors[-1] / factors[0] < 0.9


def test_siml_forecasts_its_trend(out):
    last = column(out("siml", "components.csv"), "trend")[-1]
    assert column(out("siml", "trend_forecast.csv"), "trend") == pytest.approx(np.full(4, last), rel=0.1)


def test_both_engines_adjust_under_a_power(out):
    assert "power 0." in out("box_cox", "diagnostics.json").read_text()
    decomp, siml = (column(out("box_cox", f"components.{name}.csv"), "adjusted") for name in ("decomp", "siml"))
    assert decomp == pytest.approx(siml, rel=0.05)


def test_higo_and_nakada(out):
    found = json.loads(out("higo_nakada", "diagnostics.json").read_text())["trend"]
    periods = [found[name]["crossover"]["remainder"] for name in ("henderson_9", "henderson_13", "henderson")]
    assert periods == sorted(periods)
    assert {"trend", "remainder", "ar"} <= found["decomp"]["spectra"].keys()
    assert json.loads(out("trends", "diagnostics.json").read_text())["trend"]["decomp"]["crossover"]["ar"] > 12
    assert abs(found["henderson"]["correlations"]["trend seasonal"]["changes"]) < 0.1
    extended, bare = (column(out(job, "trends.csv"), "bandpass") for job in ("higo_nakada", "bandpass_unextended"))
    off = np.abs(np.log(extended / bare))
    assert off[-6:].max() > off[36:-36].max()
