"""Yearly series, which have a model and SEATS's trend, and no seasons."""

import numpy as np
import pytest
from click.testing import CliRunner

from agreement import assert_close, assert_same_model, both, saving
from samples import run, sample
from seasadj.cli import group
from seasadj.errors import SpecError
from seasadj.timeseries import Period, Series

CEMENT = sample("au_cement")
TOTALS = CEMENT.values[: len(CEMENT) // 4 * 4].reshape(-1, 4).sum(1).round(3)
YEARS = Series(Period.of(CEMENT.start.year, 1, 1), TOTALS)
LOGS = {"transform": {"function": "log"}}


def test_the_automatic_model_and_its_forecasts_are_those_of_census():
    blocks = {"transform": {"function": "auto"}, "automdl": {}, "outlier": {"critical": 2.8}}
    ours, theirs = both(YEARS, saving(blocks | {"forecast": {"maxlead": 3}}, forecast="fct"))
    assert_same_model(ours, theirs)
    in_logs = ours.diagnostics["automatic"]["transform"]["aicc"]["log"]
    assert in_logs == pytest.approx(float(theirs.udg["aictest.trans.aicc.log"]), abs=0.01)
    assert_close(ours.tables["forecast"]["upper"], theirs.table("fct", 3), 1e-4)


def test_the_trend_of_seats_is_that_of_census():
    blocks = LOGS | {"arima": {"model": "(0 1 1)", "ma": "0.3f"}, "regression": {"variables": ["const", "ls1991"]}}
    ours, theirs = both(YEARS, saving(blocks, seats="s12"))
    assert_close(ours.primary.trend, theirs.table("s12"), 1e-6)
    np.testing.assert_allclose(ours.primary.adjusted, YEARS.values)


def test_a_table_of_years_keeps_its_dates(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = "".join(f"{date},{value}\n" for date, value in zip(YEARS.span.labels(), YEARS.values, strict=True))
    (tmp_path / "a.csv").write_text(f"year,cement\n{rows}")
    (tmp_path / "a.yaml").write_text("series: {file: a.csv, period: 1}\narima: {model: (0 1 1)}\nforecast:\n")
    for command in ("run a.yaml -o out -j 1", "report out", "freeze out -o frozen --keep model"):
        done = CliRunner().invoke(group, command.split())
        assert (done.exit_code, "can't be drawn" in done.output) == (0, False)
    assert (tmp_path / "out/a/forecast.csv").read_text().splitlines()[1].startswith(f"{YEARS.end.year + 1},")


@pytest.mark.parametrize(
    "blocks",
    [
        {"x11": {}},
        {"pickmdl": {}},
        {"arima": {"model": "(0 1 1)(0 1 1)"}},
        {"regression": {"variables": "so1990"}},
        {"automdl": {}, "seats": {}, "slidingspans": {}},
    ],
    ids=str,
)
def test_what_is_seasonal_is_refused(blocks):
    with pytest.raises(SpecError, match="yearly"):
        run(YEARS, blocks)
