"""Our own blocks together: each option does what it says, or the job says that it did not."""

import datetime

import numpy as np
import pandas as pd
import pytest

from samples import run, sample
from seasadj.calendars.days import day_of
from seasadj.calendars.moving import occasions_on
from seasadj.errors import EstimationError, SpecError

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

AIR, DRIVERS = sample("air_passengers"), sample("uk_driver_deaths")
MODEL = {"arima": {"model": "(0 1 1)(0 1 1)"}}
AIRLINE = MODEL | {"transform": {"function": "log"}}
X11, DECOMP = AIRLINE | {"x11": {}}, {"decomp": {"arorder": 0}}
ANNUAL = {"policy": "annual", "start": "1958.1"}


def codes(result):
    return {notice.code for notice in result.warnings}


def without(series, rows):
    values = series.values.copy()
    values[rows] = np.nan
    return series.with_values(values)


def searching(step, **options):
    return {"search": {"steps": [step], **options}}


def test_the_default_projection_may_be_written_under_either_policy():
    written = run(AIR, X11 | {"history": {"policy": "concurrent", "projection": "model"}})
    assert written.diagnostics["history"] == run(AIR, X11 | {"history": {}}).diagnostics["history"]
    with pytest.raises(SpecError, match="annual policy"):
        run(AIR, X11 | {"history": {"projection": "last"}})


def test_a_yearly_run_that_falls_in_a_gap_is_made_before_it():
    gappy = without(AIR, slice(11, 140, 12))
    blocks = X11 | {"missing": {"method": "neighbours"}}
    december, november = (run(gappy, blocks | {"history": ANNUAL | {"month": month}}) for month in ("dec", "nov"))
    assert december.diagnostics["history"]["mapr"] == november.diagnostics["history"]["mapr"]
    assert december.diagnostics["history"]["mapr"]["adjusted"] > 0


def test_each_engine_s_factors_are_revised_in_its_own_mode():
    table = pd.DataFrame(run(AIR, MODEL | DECOMP | {"x11": {}, "history": ANNUAL}).tables["history"])
    additive = table[table.engine == "decomp"]
    assert np.allclose(additive.seasonal_revision, additive.seasonal_latest - additive.seasonal_first)


def test_ratios_are_not_compared_with_the_differences_of_another_vintage():
    values = AIR.values.copy()
    values[-1] = 0  # the whole series can't take logs, and the earlier vintages do
    result = run(AIR.with_values(values), MODEL | {"transform": {"function": "auto"}, "x11": {}, "history": ANNUAL})
    assert result.diagnostics["history"]["mapr"]["seasonal"] is None


def test_variants_follow_an_additive_engine_and_need_no_base_year():
    lowered = AIR.with_values(AIR.values - 110)
    blocks = DECOMP | {"series": {"rebase": 1950}, "history": {"start": "1960.6", "compare": "x11 miti"}}
    assert run(lowered, blocks).tables["comparison"]["engine"] == ["decomp", "x11", "miti"]


def test_miti_keeps_to_a_shorter_window():
    result = run(AIR, X11 | {"series": {"window": 4}, "history": {"start": "1960.6", "compare": "miti"}})
    assert result.tables["comparison"]["engine"] == ["x11", "miti"]


@pytest.mark.parametrize(
    ("blocks", "code"),
    [
        (AIRLINE | {"history": {}}, "history_skipped"),
        (AIRLINE | {"series": {"rebase": 1955}}, "option_unused"),
        (X11 | {"history": {"fstep": 2}}, "option_unused"),
        (DECOMP | {"history": {"estimates": "aic", "start": "1960.9"}}, "option_unused"),
        (
            AIRLINE | {"calendar": {"country": "US"}} | searching({"calendar.extra": ["12-24", "12-31"]}),
            "search_no_effect",
        ),
    ],
)
def test_an_option_that_does_nothing_is_reported(blocks, code):
    assert code in codes(run(AIR, blocks))


@pytest.mark.parametrize(
    ("blocks", "message"),
    [
        (X11 | {"slidingspans": {"start": "1965.1"}}, "overlap until 1959-12"),
        ({"siml": {"rounds": 2}}, "Set siml.outliers"),
        (AIRLINE | searching({"arima": [{"model": "(0 1 1)"}, {"model": "(0 2 1)"}]}), "not comparable"),
        (AIRLINE | searching({"regression.aictest": ["td", "easter"]}), "automatic choices"),
        (MODEL | searching({"transform.function": ["auto", "none"]}), "automatic choices"),
        (
            DECOMP
            | {"history": {"start": "1960.9", "additivesa": "difference"}}
            | searching({"transform.function": ["log", "none"]}, criterion="mapr"),
            "not comparable",
        ),
    ],
)
def test_what_can_t_be_done_is_refused(blocks, message):
    with pytest.raises(SpecError, match=message):
        run(AIR, blocks)


def test_maprs_are_compared_over_the_same_dates():
    """By default the history of a 3×3 starts after six years, and that of a 3×9 after twelve."""
    blocks = {"x11": {}} | searching({"x11.seasonalma": ["s3x3", "s3x9"]}, criterion="mapr")
    by_default, given = (run(DRIVERS, blocks | {"history": options}) for options in ({}, {"start": "1981.1"}))
    assert by_default.tables["models"]["mapr"] == pytest.approx(given.tables["models"]["mapr"])


def test_a_month_that_is_never_observed_points_to_the_rules():
    with pytest.raises(EstimationError, match="neighbours, split or weighted"):
        run(without(AIR, slice(5, None, 12)), X11)


def test_decomp_drops_an_outlier_that_its_trend_spans():
    blocks = {"arima": {"model": "(0 0 0)"}, "regression": {"variables": "ls1960.11 ao1960.11 ao1960.12"}} | DECOMP
    assert run(AIR, blocks).diagnostics["decomp"]["dropped"] == ["AO1960.Dec"]


def test_beveridge_nelson_takes_twelve_lags():
    trend = run(DRIVERS, {"trend": {"bn": {"arorder": 12, "maorder": 0}}}).tables["trends"]["bn"]
    assert np.nanmean(trend) == pytest.approx(DRIVERS.values.mean(), rel=0.05)


def test_a_holiday_may_move_by_weeks_but_not_miss_a_year():
    def festival(years):
        return [day_of(datetime.date(year, 10 + year % 2, 1 + 14 * (year % 2))) for year in years]

    assert len(occasions_on("fair", festival(range(2000, 2010)), range(2001, 2009)).first) == 10
    with pytest.raises(SpecError, match="2004 is needed"):
        occasions_on("fair", festival((2002, 2003, 2005, 2006)), range(2003, 2006))
