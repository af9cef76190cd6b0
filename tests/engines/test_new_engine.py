"""A new engine is one block and one module, and all that is built on engines then works with it.

The toy engine's seasonal factor is each month's mean ratio to the mean of its year, which a test can work out by hand.
"""

import sys
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from production.office import AIRLINE, cli, column, diagnostics, rows, run, write_data, write_spec
from samples import sample
from seasadj.engines import Engine
from seasadj.engines.components import Components, Output
from seasadj.engines.effects import Effects
from seasadj.spec.blocks import BLOCKS
from seasadj.spec.engine import EngineSpec
from seasadj.spec.held import HeldOptions
from seasadj.spec.kinds import Integer
from seasadj.spec.schema import option
from seasadj.timeseries import MULTIPLICATIVE

AIR = sample("air_passengers")
LOGS = {"transform": {"function": "log"}}


class ToySpec(EngineSpec):
    """Seasonal adjustment by mean ratios."""

    label = "Toy means"
    in_census = False
    frequencies = ("monthly",)

    years: int | None = option(Integer(1, 100), None, "The last years to average; by default, all.")


def toy_factors(values, years=None):
    """The factors of the twelve months that follow the values."""
    by_year = values[len(values) % 12 :].reshape(-1, 12)[-(years or 0) :]
    return (by_year / by_year.mean(axis=1, keepdims=True)).mean(axis=0)


def toy_adjusted(values, years=None):
    return values / np.resize(toy_factors(values, years)[::-1], len(values))[::-1]


class Toy(Engine[ToySpec]):
    def decompose(self, prepared, *, diagnose):
        span, effects = prepared.span, Effects(prepared, MULTIPLICATIVE, "toy")
        linear = prepared.transform.invert(effects.linearized())[prepared.extended.span.rows(span)]
        years = self.options.years or len(span) // 12
        seasonal, calendar = linear / toy_adjusted(linear, years), effects.or_neutral(effects.calendar(), span)
        adjusted = prepared.filled.values / seasonal / calendar
        return Components(
            span=span,
            mode=MULTIPLICATIVE,
            adjusted=adjusted,
            trend=adjusted,
            seasonal=seasonal,
            calendar=calendar,
            irregular=np.ones(len(span)),
            projected_seasonal=toy_factors(linear, years),
            projected_calendar=effects.or_neutral(effects.calendar(), span.next_year),
            held=HeldOptions(choices={"toy.years": years}),
            output=Output(diagnostics={"years": years}),
        )


@pytest.fixture(autouse=True)
def _with_the_toy_engine(monkeypatch, tmp_path):
    monkeypatch.setitem(BLOCKS, "toy", ToySpec)
    monkeypatch.setitem(sys.modules, "seasadj.engines.toy", SimpleNamespace(ENGINE=Toy))
    monkeypatch.chdir(tmp_path)
    write_data("data.csv", air=AIR)


def adjust(blocks, *flags, status=0):
    write_spec("a.yaml", LOGS | {"toy": {}} | blocks)
    return run("a.yaml", *flags, status=status)


def test_regressors_are_estimated_without_an_arima_block():
    adjust({"regression": {"variables": "td1nolpyear"}})
    calendar = column("out/a", "calendar")
    assert np.ptp(calendar) > 0
    np.testing.assert_allclose(column("out/a"), toy_adjusted(AIR.values / calendar))


def test_history_follows_it_and_keeps_it_out_of_the_variants():
    blocks = AIRLINE | {"history": {"start": "1959.1", "compare": "x11arima"}}
    adjust(blocks)
    methods = diagnostics("out/a")["history"]["methods"]
    first = np.array([toy_adjusted(AIR.values[:end])[-1] for end in range(121, 144)])
    expected = np.abs(100 * (toy_adjusted(AIR.values)[120:143] / first - 1)).mean()
    assert methods["toy"]["mapr"]["adjusted"] == pytest.approx(expected)
    adjust(blocks | {"toy": "no", "x11": {}})
    assert methods["x11arima"]["mapr"] == diagnostics("out/a")["history"]["methods"]["x11arima"]["mapr"]


def test_sliding_spans_adjust_each_span_with_it():
    adjust({"slidingspans": {"length": 96, "numspans": 2}})
    earlier, later = toy_factors(AIR.values[36:132]), toy_factors(AIR.values[48:])
    expected = 100 * (np.maximum(earlier, later) / np.minimum(earlier, later) - 1)
    np.testing.assert_allclose(column("out/a", "mpd", "slidingspans")[:12], expected)


def test_a_search_ranks_its_options_by_revisions():
    adjust({"history": {"start": "1960.1"}, "search": {"criterion": "mapr", "steps": [{"toy.years": [1, 3, 9]}]}})

    def mapr(years):
        first = np.array([toy_adjusted(AIR.values[:end], years)[-1] for end in range(133, 144)])
        return np.abs(100 * (toy_adjusted(AIR.values, years)[132:143] / first - 1)).mean()

    expected = {years: mapr(years) for years in (1, 3, 9)}
    assert [float(row["mapr"]) for row in rows("out/a/models.csv")] == pytest.approx(list(expected.values()))
    assert diagnostics("out/a")["toy"]["years"] == min(expected, key=expected.get)


def test_its_adjusted_series_can_be_forced():
    adjust({"force": {"type": "denton"}})
    np.testing.assert_allclose(column("out/a", "forced").reshape(-1, 12).sum(1), AIR.values.reshape(-1, 12).sum(1))


@pytest.mark.parametrize("level", ["model", "coefficients", "factors"])
def test_a_frozen_spec_holds_its_choice(level):
    write_data("data.csv", air=replace(AIR, values=AIR.values[:132]))
    adjust({})
    cli("freeze", "out", "-o", "frozen", "--keep", level)
    write_data("data.csv", air=AIR)
    run("frozen", out="new")
    projected = AIR.values[132:] / toy_factors(AIR.values[:132])
    expected = projected if level == "factors" else toy_adjusted(AIR.values, 11)[132:]
    np.testing.assert_allclose(column("new/a")[132:], expected)


def test_convert_keeps_it_out_of_a_census_file():
    write_spec("a.yaml", LOGS | {"toy": {}, "x11": {}, "primary": "toy"})
    result = cli("convert", "a.yaml", "-o", "a.spc", status=1)
    assert "toy: Census has no such block" in result.stderr
    assert [line.split()[0] for line in Path("a.spc").read_text().splitlines() if "{" in line] == [
        "series",
        "transform",
        "x11",
    ]


def test_the_report_shows_it_by_its_label():
    adjust({"x11": {}, "primary": "toy"}, "--report")
    (page,) = Path("out/_report").glob("a-*.html")
    assert "Toy means" in page.read_text(encoding="utf-8")
    np.testing.assert_allclose(column("out/a"), toy_adjusted(AIR.values))


def test_a_frequency_that_it_does_not_take_is_refused():
    write_data("data.csv", gas=sample("uk_gas"))
    assert "Toy means can't adjust quarterly data. Use one of x11, seats" in adjust({}, status=1).stderr
