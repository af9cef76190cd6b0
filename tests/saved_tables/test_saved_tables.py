"""The files that `save` writes, against Census's."""

import re

import numpy as np
import pytest

from agreement import assert_close, both, saving
from oracle import census_in, spc_text
from samples import run, sample
from seasadj.batch.jobs import list_specs
from seasadj.batch.loading import load_job
from seasadj.interop.census.saved_tables import saved_files
from seasadj.spec.census.table_names import _short_names
from seasadj.studies import study
from seasadj.timeseries import Series

AIR = sample("air_passengers")
DEATHS = Series(AIR.start, sample("uk_driver_deaths").values[:144] / 10)
NUMBER = re.compile(r"(?<![\w.])[-+]?\d+\.?\d*(?:E[-+]\d+)?(?![\w.])")
MODEL = {
    "transform": {"function": "log"},
    "arima": {"model": "(0 1 1)(0 1 1)"},
    "estimate": {"tol": "1e-10", "maxiter": 3000},
}
EFFECTS = MODEL | {"regression": {"variables": ["td", "easter[8]", "ls1954.jun"]}}
AR = {"arima": {"model": "(2 1 0)(0 1 1)"}}
LEVELS = {"transform": {"function": "none"}}
X11, SEATS = {"x11": {}}, {"seats": {}}
FOLLOWED = ["sadj", "sadjchng", "trend", "trendchng", "seasonal"]

CASES = {
    "model": saving(
        EFFECTS | AR | {"outlier": {"types": ["all"]}, "forecast": {"maxlead": 6}},
        regression="rmx",
        estimate="ref rcm acm rts lks",
        outlier="fts",
        check="acf pcf ac2",
        forecast="ftr fvr",
    ),
    "identify": saving({"identify": {"diff": [0, 1], "sdiff": [0, 1]}}, identify="iac ipc"),
    "a tested td": saving(MODEL | X11 | {"regression": {"aictest": ["td"]}}, transform="a3 trn"),
    "x11": saving(
        EFFECTS | X11 | {"force": {"type": "denton"}},
        x11="f1 chl saf trf iwf d8b",
        force="e6a p6a ffc",
        spectrum="sp0 sp1 sp2 spr st0 st1 st2 str",
    ),
    "long spectra": saving(MODEL | X11 | {"spectrum": {"start": "1949.6", "tukey120": "no"}}, spectrum="sp1 st1"),
    "x11regression": saving(X11 | {"x11regression": {"variables": ["td"]}}, x11regression="b14 c14 b15 c15", x11="b19"),
    "x11regression before a model": saving(
        MODEL | X11 | {"x11regression": {"variables": ["td", "easter[8]"]}}, x11regression="c15 xrm", transform="a4d"
    ),
    "seats": saving(
        EFFECTS | SEATS,
        seats="ase tse sse afd tfd sfd dor dsa dtr ssm se2 se3 stl mdc wkf",
        spectrum="s1s s2s t1s",
    ),
    "seats, an odd length": saving(MODEL | AR | SEATS | {"series": {"span": ["", "1960.11"]}}, seats="ase cse yfd mdc"),
    "seats in levels": saving(MODEL | LEVELS | SEATS, seats="ase sse dsa cyc ltt"),
    "history": saving(
        MODEL | X11 | {"history": {"start": "1959.3", "estimates": FOLLOWED, "sadjlags": [6, 1], "trendlags": [3]}},
        history="sar sae chr che trr tre tcr tce sfr sfe",
    ),
    "history of the model": saving(
        EFFECTS | X11 | {"history": {"start": "1959.6", "estimates": ["aic", "arma", "td", "fcst"]}},
        history="lkh amh fce fch",
    ),
    "sliding spans": saving(
        MODEL | X11 | {"regression": {"variables": ["td"]}, "slidingspans": {"numspans": 2, "fixmdl": "no"}},
        slidingspans="sfs ads chs ycs tds",
    ),
}


def assert_same_files(name, ours, theirs, tables):
    files, notices = saved_files(name, ours)
    assert not notices
    for table in tables:
        found, expected = (text.splitlines() for text in (files[f"{name}.{table}"].decode(), theirs.files[table]))
        assert len(found) == len(expected), table
        rows = [[NUMBER.findall(line) for line in lines if not line.startswith("--")] for lines in (found, expected)]
        if len({len(row) for row in rows[1][1:]}) > 1:  # it is no rectangle
            rows = [[[], *([number] for row in of for number in row)] for of in rows]
        for column, wanted in zip(*(np.array(of[1:], float).T for of in rows), strict=True):
            assert np.array_equal(column == -999, wanted == -999), table
            assert_close(column[wanted != -999], wanted[wanted != -999], 1e-3 if wanted[0] < 1e5 else 0, table)


@pytest.mark.parametrize("case", CASES)
def test_equals_census(case):
    ours, theirs = both(AIR, CASES[case])
    assert_same_files("run", ours, theirs, [table for _, table in ours.spec.saves])


def test_marks_of_si_values_equal_census():
    ours, theirs = both(AIR, saving(EFFECTS | X11 | {"outlier": {"critical": 3}}, x11="d8b"))
    texts = saved_files("run", ours)[0]["run.d8b"].decode(), theirs.files["d8b"]
    found, expected = ([line.split("\t")[2:] for line in text.splitlines()[2:]] for text in texts)
    assert found == expected
    assert {mark for row in found for mark in row} >= set("*#-")


def test_the_indirect_adjustment_and_its_studies_equal_census(tmp_path):
    studies = {"history": {"start": "1959.1", "estimates": ["sadj"]}, "slidingspans": {"numspans": 2, "length": 96}}
    for name, series, weight in (("a", AIR, 1), ("b", DEATHS, 0.5)):
        head = {"start": "1949.1", "data": series.values, "comptype": "add", "compwt": weight}
        (tmp_path / f"{name}.spc").write_text(spc_text({"series": head, **MODEL, **X11, **studies}))
    total = saving(
        {"composite": {}} | MODEL | X11 | studies,
        composite="ia3 id9 ie1 ie2 ie3 ie5 ip6 ie7 ip8 iee i18 if1",
        spectrum="is1 is2",
        history="iar iae",
        slidingspans="sis cis yis",
    )
    (tmp_path / "total.spc").write_text(spc_text(total))
    (tmp_path / "all.mta").write_text("a\nb\ntotal\n")
    theirs, origin = census_in(tmp_path, ["-m", "all"], "total"), list_specs([str(tmp_path / "all.mta")])[-1].origin
    ours = study(origin.load(), load_job(origin, origin.load()))
    assert_same_files("total", ours, theirs, [table for _, table in ours.spec.saves])


STUDIES = {"history": {"start": "1960.9", "estimates": [*FOLLOWED, "aic", "fcst", "arma", "td"]}, "slidingspans": {}}
ANY_RUN = {
    "no model": X11 | STUDIES,
    "no engine": EFFECTS | STUDIES,
    "fixed coefficients": MODEL | SEATS | STUDIES | {"arima": {"model": "(0 1 1)(0 1 1)", "ma": ["0.4f", "0.6f"]}},
    "no seasonal": MODEL | SEATS | {"arima": {"model": "(0 1 0)"}},
    "other engines": {"transform": {"function": "log"}, "decomp": {}, "siml": {}, "slidingspans": {}},
    "annual": MODEL | X11 | {"history": {"policy": "annual", "start": "1959.1"}},
}


@pytest.mark.parametrize("case", ANY_RUN)
def test_every_table_is_written_or_named_in_the_warning(case):
    blocks = {"spectrum": {}} | ANY_RUN[case] | ({"check": {}, "forecast": {}} if "arima" in ANY_RUN[case] else {})
    names = {block: " ".join(set(_short_names(block).values())) for block in blocks if _short_names(block)}
    result = run(AIR, saving(blocks, **names))
    files, (notice,) = saved_files("air", result)
    for block, table in result.spec.saves:
        assert f"air.{table}" in files or f"{block}.{table}" in notice.message
    assert not any(b"nan" in text.lower() for text in files.values())
