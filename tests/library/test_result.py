"""A result can be shown, drawn, kept, and turned into a spec."""

import pickle
import re
import shutil
import subprocess
import sys
from pathlib import Path

import matplotlib
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.statespace.sarimax import SARIMAX

import seasadj
from production.office import AIRLINE, cli, column, run, write_data
from samples import ROOT, sample

matplotlib.use("agg")
AIR = sample("air_passengers")
Y = pd.Series(AIR.values, pd.date_range("1949-01-01", periods=144, freq="MS"), name="<b>$sales$\x1b[2J")


@pytest.fixture(scope="module")
def result():
    return seasadj.adjust(Y.drop(Y.index[50]), **AIRLINE, x11={}, history={"start": "1959.1"})


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    plt.close("all")


def test_the_coefficients_are_statsmodels_with_the_signs_of_census():
    found = seasadj.adjust(Y, **AIRLINE).coefficients
    theirs = SARIMAX(np.log(Y), order=(0, 1, 1), seasonal_order=(0, 1, 1, 12), simple_differencing=True).fit(disp=0)
    assert list(found.index) == ["MA(1)", "MA(12)"]
    np.testing.assert_allclose(found["estimate"], -theirs.params[:2], atol=1e-3)


def test_every_view_shows_the_warnings_and_keeps_the_name_as_text(result):
    assert result.warnings and list(result.coefficients.index) == ["MA(1)", "MA(12)"]
    for view in (repr(result), str(result.summary()), result._repr_html_()):
        assert all(warning.code in view for warning in result.warnings)
        assert "(0 1 1)(0 1 1)" in view and "\x1b" not in view
    assert len(repr(result)) < 500 and "<b>" not in result._repr_html_()


def test_a_pickled_result_has_everything(result):
    copy = pickle.loads(pickle.dumps(result))
    assert copy.adjusted.equals(result.adjusted) and copy.table("history").equals(result.table("history"))
    assert copy.summary() == result.summary() and copy.to_yaml("model") == result.to_yaml("model")
    np.testing.assert_array_equal(copy.primary.trend, result.primary.trend)


@pytest.mark.filterwarnings("ignore:Glyph")
@pytest.mark.parametrize(
    ("kind", "table", "name", "rows"),
    [
        ("components", "components", "adjusted", slice(None)),
        ("seasonal", "components", "seasonal", slice(2, None, 12)),
        ("spectra", "spectra", "irregular", slice(None)),
        ("revisions", "history", "revision", slice(None)),
    ],
)
def test_a_plot_draws_the_figures_of_its_table(result, kind, table, name, rows):
    figure = result.plot(kind)
    figure.canvas.draw()
    expected = result.table(table)[name].dropna().to_numpy()[rows]
    assert any(np.array_equal(line.get_ydata(), expected) for axes in figure.axes for line in axes.lines)


def test_what_a_result_lacks_is_said_with_the_block_that_gives_it():
    model_alone = seasadj.adjust(Y, **AIRLINE)
    with pytest.raises(seasadj.SeasadjError, match=r"x11=\{\}"):
        _ = model_alone.adjusted
    with pytest.raises(seasadj.SeasadjError, match=r"history=\{\}"):
        model_alone.plot("revisions")


@pytest.mark.parametrize("keep", [None, "model", "coefficients"])
@pytest.mark.parametrize("file", [None, "data.csv"])
def test_the_command_line_repeats_a_result_from_its_yaml(keep, file):
    y = Y.rename("sales").mask(Y.index == "1955-03-01")
    write_data("data.csv", other=AIR, sales=y.to_numpy())
    extra = pd.Series(np.random.default_rng(0).random(200), pd.period_range("1948-01", periods=200, freq="M"))
    result = seasadj.adjust(y, exog=extra, transform={"function": "auto"}, automdl={}, outlier={}, seats={})
    Path("a.yaml").write_text(result.to_yaml(keep, file=file))
    run("a.yaml")
    np.testing.assert_allclose(column("out/a"), result.adjusted, rtol=1e-4 if keep == "model" else 1e-9)
    np.testing.assert_array_equal(seasadj.run("a.yaml").adjusted, column("out/a"))
    assert ("automdl" in Path("a.yaml").read_text()) == (keep is None)


def test_the_types_are_those_of_the_schema():
    assert (ROOT / "seasadj/api/blocks.py").read_text(encoding="utf-8") == cli("schema", "--python").stdout


def test_a_type_checker_finds_a_misspelt_block_option_or_word():
    pytest.importorskip("mypy")
    calls = ["x11={'seasonalma': 's3x9'}, outlier=None", "x12={}", "x11={'seasonalmo': 's3x9'}", "x11={'mode': 'mul'}"]
    Path("use.py").write_text("".join(["import seasadj\n", *(f"seasadj.adjust(..., {call})\n" for call in calls)]))
    files = [ROOT / "seasadj" / name for name in ("__init__.py", "api/__init__.py", "api/blocks.py")]
    command = [sys.executable, "-m", "mypy", "--follow-imports=skip", "--no-site-packages", "use.py", *files]
    said = subprocess.run(command, capture_output=True, text=True).stdout
    assert set(re.findall(r"^use\.py:(\d+): error", said, re.MULTILINE)) == {"3", "4", "5"}, said


def test_the_code_of_the_manual_runs(capsys):
    shutil.copytree(ROOT / "sample_data", "sample_data")
    page = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    exec("".join(re.findall(r"^```python\n(.*?)^```$", page, re.MULTILINE | re.DOTALL)), {})
    assert "(0 1 1)(0 1 1)" in capsys.readouterr().out and Path("components.png").exists()
