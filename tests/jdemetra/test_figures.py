"""Converted items against JDemetra+ 3.6.0: adjusted.json has every fifth of its values for the same settings."""

import json
from pathlib import Path

import numpy as np
import pytest

from jdemetra.workspaces import (
    doubles,
    event,
    fixed_day,
    holiday,
    item,
    national,
    param,
    params,
    series,
    simulated,
    span,
    tramo,
    x13,
)

THEIRS = json.loads(Path(__file__).with_name("adjusted.json").read_text())
TOLERANCES = {"X-11 alone": 3e-4, "fixed model with a gap": 1e-3}
LOG = {"function": "Log"}
VARIABLES = {
    name: series(simulated(12, 15, seed) / 100, year=2004, tag="tsdata") for name, seed in (("a", 2), ("b", 3))
}
CALENDARS = (
    national(
        "North",
        *map(holiday, (fixed_day("JULY", 14), fixed_day("December", 24, 0.5), event("MayDay"))),
        *map(holiday, (event("EasterMonday"), event("Ascension"))),
        holiday(fixed_day("MAY", 8), 'start="2010-01-01"'),
    )
    + national("South", *map(holiday, (event("Assumption"), fixed_day("JULY", 14), event("GoodFriday"))))
    + '<compositeCalendar name="Both"><wCalendar><item>North</item><weight>0.7</weight></wCalendar>'
    '<wCalendar ref="South"><weight>0.3</weight></wCalendar></compositeCalendar>'
    '<chainedCalendar name="Moved"><startCalendar>South</startCalendar><endCalendar>North</endCalendar>'
    "<calendarBreak>2011-01-01</calendarBreak></chainedCalendar>"
)


def user(name, lag, component, coefficient=None):
    return {"id": f"regs.{name}", "lag": lag, "coef": param(coefficient), "attribute1": ["regeffect", component]}


def with_calendar(name):
    days = {"option": "TD3c", "holidays": name, "tdcoef": params(0.01, -0.004)}
    return item(x13(transform=LOG, regression={"tradingdays": days}))


def with_gap():
    return np.where(np.arange(144) == 50, np.nan, simulated())


CASES = {
    "groups with holidays": item(
        x13(
            transform=LOG,
            regression={
                "tradingdays": {"option": "TD4", "leapyear": "LeapYear", "holidays": "North"},
                "easter": {"type": "Easter", "param": 8},
            },
        )
    ),
    "calendar Both": with_calendar("Both"),
    "calendar Moved": with_calendar("Moved"),
    "user regressors": item(
        x13(
            transform=LOG,
            regression={
                "user1": user("a", 2, "Undefined", 0.3),
                "user2": user("b", 0, "Series", 0.2),
                "user3": user("b", -1, "SeasonallyAdjusted", 0.4),
                "user4": user("a", 0, "Seasonal"),
            },
        )
    ),
    "filters and spans": item(
        x13(
            basic={"span": span("<from>2006-03-01</from>")},
            transform=LOG,
            estimate={"span": span("<to>2015-01-01</to>")},
            x11={
                "mode": "LogAdditive",
                "seasonalma": ["S3X9"],
                "trendma": 17,
                "lsigma": 1.8,
                "usigma": 2.8,
                "fcasts": -2,
            },
        )
    ),
    "no forecasts": item(x13(transform=LOG, x11={"mode": "Multiplicative", "calendarsigma": "All"})),
    "benchmarking": item(
        x13(
            transform=LOG,
            regression={"tradingdays": {"option": "TD2", "autoadjust": False}},
            benchmarking={"enabled": True, "target": "CalendarAdjusted"},
        )
    ),
    "X-11 alone": item(x13(basic={"preprocess": False}, x11={"mode": "Multiplicative"}), frequency=4),
    "RSA5c": item(
        x13(
            transform={"function": "Auto"},
            automdl={},
            outlier={"ao": 0.0, "ls": 0.0, "tc": 0.0},
            regression={
                "tradingdays": {"option": "TD7", "leapyear": "LeapYear", "test": "Remove"},
                "easter": {"type": "Easter", "param": 8, "test": "Add"},
            },
        )
    ),
    "events in quarters": item(
        tramo(
            regression={
                "calendar": {"easter": {"type": "IncludeEasterMonday", "coefficient": param(3)}},
                "outlier1": {"type": "TC", "pos": "2009-04-01", "rate": 0.7, "coef": param(8)},
                "outlier2": {"type": "SO", "pos": "2012-07-01", "coef": param(5)},
                "ramp1": {
                    "start": "2007-01-01",
                    "end": "2008-04-01",
                    "coef": param(20),
                    "attribute1": ["regeffect", "Trend"],
                },
                "ramp2": {
                    "start": "2016-01-01",
                    "end": "2017-10-01",
                    "coef": param(20),
                    "attribute1": ["regeffect", "Trend"],
                },
                "intervention1": {
                    "deltas": 0.8,
                    "sequences": ["2010-01-01.2010-04-01"],
                    "coef": param(4),
                    "attribute1": ["regeffect", "Seasonal"],
                },
            }
        ),
        frequency=4,
    ),
    "fixed model with a gap": item(
        tramo(
            transform=LOG,
            arima={"phi": params(0.6), "d": 1, "theta": params(-0.3), "bd": 1, "btheta": params(-0.99)},
            regression={"mu": param(), "user1": user("a", 0, "Undefined", 0.3), "user2": user("b", 0, "Series", 0.3)},
        ),
        with_gap(),
    ),
}
# The same items as version 2 writes them.
IN_VERSION_2 = {
    "calendar Moved": item(
        x13(
            2,
            transform=LOG,
            arima={"theta": params(None), "btheta": params(None)},
            automdl={"enabled": False},
            regression={
                "tradingdays": {"option": "TD3c", "holidays": "Moved"},
                "fixedcoefficients": {"td#2": doubles(0.01, -0.004)},
            },
            x11={},
            benchmarking={},
        )
    ),
    "filters and spans": item(
        x13(
            2,
            basic={"span": span("<from>2006-02-02</from>")},
            transform=LOG,
            esimate={"span": span("<to>2014-12-31</to>")},
            x11={
                "mode": "LogAdditive",
                "seasonalma": ["S3X9"],
                "trendma": 17,
                "lsigma": 1.8,
                "usigma": 2.8,
                "fcasts": -2,
            },
        )
    ),
    "user regressors": item(
        x13(
            2,
            transform=LOG,
            regression={
                "user1": {"name": "regs.a", "firstlag": 2, "lastlag": 2},
                "user2": {"name": "regs.b", "effect": "Series"},
                "user3": {"name": "regs.c", "firstlag": -1, "lastlag": -1, "effect": "SeasonallyAdjusted"},
                "user4": {"name": "regs.d", "effect": "Seasonal"},
                "fixedcoefficients": {"regs@a": 0.3, "regs@b": 0.2, "regs@c": 0.4},
            },
        )
    ),
    "events in quarters": item(
        tramo(
            2,
            regression={
                "calendar": {"easter": {"type": "IncludeEasterMonday"}},
                "outliers": ["TC.2009-04-01", "SO.2012-07-01"],
                "ramps": ["rp.2007-04-01.2008-03-31", "rp.2016-04-01.2017-09-30"],
                "intervention1": {
                    "name": "Intervention variable",
                    "deltas": 0.8,
                    "sequences": ["2010-01-01.2010-06-30"],
                },
                "fixedcoefficients": {
                    "easter": 3.0,
                    "TC (2009-04-01)": 8.0,
                    "SO (2012-07-01)": 5.0,
                    "rp$2007-04-01$2008-03-31": 20.0,
                    "rp$2016-04-01$2017-09-30": 20.0,
                    "I:{2010-01-01$2010-06-30}(deltas=0,8)": 4.0,
                },
            },
        ),
        frequency=4,
    ),
}


@pytest.mark.parametrize(("name", "version"), [*((name, 3) for name in CASES), *((name, 2) for name in IN_VERSION_2)])
def test_the_adjusted_series_is_that_of_jdemetra(convert, name, version):
    variables = VARIABLES | {"c": VARIABLES["b"], "d": VARIABLES["a"]}
    converted = convert((CASES if version == 3 else IN_VERSION_2)[name], variables=variables, calendars=CALENDARS)
    assert converted.status == 0, converted.messages
    components = converted.run().tables["components"]
    ours = np.asarray(components.get("forced", components["adjusted"]))[::5]
    np.testing.assert_allclose(ours, THEIRS[name], rtol=TOLERANCES.get(name, 1e-4))
