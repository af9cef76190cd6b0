"""Series that are very long, very short or very smooth, and other awkward jobs."""

import datetime
from pathlib import Path

import numpy as np
import pytest

from production.office import AIRLINE, AUTO, cli, column, diagnostics, first, run, summary, write_data, write_spec
from samples import sample
from seasadj.regarima import fit
from seasadj.timeseries import Period, Series

AIR, X11 = sample("air_passengers"), {"x11": {}}


def adjusted(values, blocks, start=Period.of(1990, 1, 12), status=0):  # noqa: B008
    write_data("data.csv", a=Series(start, values))
    write_spec("a.yaml", blocks)
    run("a.yaml", status=status)
    return summary()["a"]


def seasonal_walk(count, size=0.1, noise=0.01):
    random = np.random.default_rng(1)
    pattern = size * np.sin(np.arange(count) * np.pi / 6)
    return 100 * np.exp(random.normal(0.001, noise, count).cumsum() + random.normal(0, noise, count) + pattern), pattern


def test_1347_months_take_about_as_many_fits_as_135(monkeypatch):
    """Each fit is linear in the length, so their number stands in for a clock."""
    fits, original = [], fit.Estimation
    monkeypatch.setattr(fit, "Estimation", lambda *given: fits.append(1) or original(*given))
    values, pattern = seasonal_walk(1347)
    adjusted(values[:135], AUTO | X11, Period.of(1910, 1, 12))
    few = len(fits)
    assert adjusted(values, AUTO | X11, Period.of(1910, 1, 12))["date"] == "2022-03"
    assert 0 < len(fits) - few < 2 * few
    assert np.abs(np.log(column("out/a", "seasonal")) - pattern).mean() < 0.006


def test_90_planted_steps_finish_with_a_warning():
    random, steps = np.random.default_rng(2), np.zeros(360)
    steps[random.choice(np.arange(2, 358), 90, replace=False)] = random.choice([-1, 1], 90) * random.uniform(
        0.1, 0.3, 90
    )
    row = adjusted(seasonal_walk(360)[0] * np.exp(steps.cumsum()), AIRLINE | X11 | {"outlier": {"critical": 2.5}})
    assert "many_outliers" in row["warnings"]
    assert np.isfinite(column("out/a")).all()


@pytest.mark.parametrize("seed", range(8))
def test_18_wild_quarters_are_called_short_or_refused(seed):
    values = np.exp(np.random.default_rng(seed).normal(5, 2, 18))
    values[-2:] *= -1
    write_data("data.csv", a=Series(Period.of(2015, 1, 4), values))
    write_spec("a.yaml", AUTO | X11)
    run("a.yaml")
    assert "short_series" in summary()["a"]["warnings"]
    assert np.isfinite(column("out/a")).all()


def test_a_very_smooth_index_under_seats_ends_and_reports_a_bound():
    time = np.arange(240)
    values = 100 * np.exp(0.002 * time + 0.01 * np.sin(time / 40) + 0.001 * np.sin(time * np.pi / 6))
    values *= np.exp(np.random.default_rng(0).normal(0, 1e-6, 240))
    adjusted(values, AUTO | {"seats": {}})
    assert np.abs(column("out/a") / values - 1).max() < 0.0015
    row = adjusted(values, AUTO | {"seats": {}, "estimate": {"maxiter": 2}})
    assert "no_convergence" in row["warnings"]
    assert diagnostics("out/a")["model"]["converged"] is False


@pytest.mark.parametrize(("months", "used"), [(72, ["s3x9"] * 2), (63, ["s3x9", "stable"]), (59, ["stable"] * 2)])
def test_a_short_series_reports_the_filter_that_each_month_really_had(months, used):
    """January and July ask for 3x9, which takes six years."""

    def factors(filters):
        adjusted(first(AIR, months).values, {"x11": {"seasonalma": filters}})
        return column("out/a", "seasonal")

    asked = factors((["s3x9"] + ["s3x3"] * 5) * 2)
    reported = diagnostics("out/a")["x11"]["seasonal_filters"]
    assert reported[::6] == used
    assert factors(reported) == pytest.approx(asked, rel=1e-12)
    assert np.allclose(factors(["stable", *reported[1:]]), asked, rtol=1e-12) == (used[0] == "stable")


def test_half_years_run_without_the_calendar_tests():
    write_data("data.csv", a=Series(Period.of(1949, 1, 2), AIR.values.reshape(-1, 6).sum(axis=1)))
    assert cli("adjust", "data.csv").stdout.count("\n") == 25
    write_spec("a.yaml", AUTO | X11)
    run("a.yaml")
    assert (column("out/a", "calendar") == column("out/a", "calendar")[0]).all()
    assert np.ptp(column("out/a", "seasonal")) > 0.02


def test_fortnights_are_refused_with_the_periods_that_are_supported():
    weeks = (datetime.date(2015, 1, 5) + datetime.timedelta(weeks=2 * k) for k in range(260))
    Path("data.csv").write_text("date,a\n" + "".join(f"{day},{100 + day.month}\n" for day in weeks))
    write_spec("a.yaml", AUTO | X11)
    for result in (run("a.yaml", status=1), cli("adjust", "data.csv", status=1)):
        assert "12, 6, 4, 3 or 2" in result.stderr


def test_a_holiday_that_never_leaves_its_month_is_refused():
    """Differencing leaves only rounding error of it."""
    Path("fair.csv").write_text("".join(f"{year}-06-15\n" for year in range(1980, 2010)))
    holiday = {"calendar": {"moving": {"fair": {"dates": "fair.csv"}}}, "regression": {"variables": "fair"}}
    assert "removed by the model's differencing" in adjusted(AIR.values, AIRLINE | X11 | holiday, status=1)["message"]


def test_a_composite_is_adjusted_directly_and_indirectly_and_the_two_are_compared():
    write_data("data.csv", north=AIR, south=sample("uk_driver_deaths").values[:144])
    for name in ("north", "south"):
        write_spec(f"specs/{name}.yaml", AIRLINE | X11, column=name, comptype="add")
    write_spec("specs/total.yaml", AIRLINE | X11 | {"composite": {"of": ["north.yaml", "south.yaml"]}}, None)
    run("specs")
    direct, indirect = column("out/total"), column("out/total", table="components.indirect")
    assert indirect == pytest.approx(column("out/north") + column("out/south"))
    assert 0 < np.abs(direct / indirect - 1).max() < 0.05
    compared = diagnostics("out/total")["composite"]
    assert compared["difference"]["max"] == pytest.approx(100 * np.abs(indirect / direct - 1).max(), rel=0.03)
    assert compared["direct"].keys() == compared["indirect"].keys()
    cli("verify", "out")
