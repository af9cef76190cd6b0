"""series.fullname reads the very series that it was made from, or none."""

import datetime

import pytest

from seasadj.errors import DataError
from seasadj.readers import load_inputs
from seasadj.spec import build_spec


@pytest.fixture
def load(tmp_path):
    def load(head, cells="{0},{1}", step=1, **options):
        months = [2015 * 12 + 11 + step * k for k in range(30)]
        rows = [f"{m // 12}-{m % 12 + 1:02}-01," + cells.format(100 + k, 200 + k) for k, m in enumerate(months)]
        path = tmp_path / "d.csv"
        path.write_text("\n".join([head, *rows]))
        return load_inputs(build_spec({"series": {"file": str(path), **options}}))

    return load


@pytest.mark.parametrize(
    ("before", "after", "cells"),
    [
        ("date,Retail,Food", "date,Food,Retail", "{1},{0}"),
        ("date,Retail,Food", "date,Retail", "{0}"),
        ("date,Retail,Food", 'date,"Retail, food",RETAIL', "{1},{0}"),
        (",Sales to May 2018\ndate,Retail,Food", ",Sales to June 2018\ndate,Retail,Food", "{0},{1}"),
        ("Updated,on 3 May 2018\ndate,Retail,Food", "Updated,on 4 June 2018\ndate,Retail,Food", "{0},{1}"),
        ("Title,First estimate\ndate,Retail,Food", "Title,First estimate\ndate,Food,Retail", "{1},{0}"),
        ("date,Retail,Food", "Sales\ndate,Retail,Food", "{0},{1}"),
        (",Exports,\ndate,Retail,Food", ",Imports,Exports\ndate,Retail,Retail", "{1},{0}"),
    ],
)
def test_the_series_is_found_in_an_ordinary_delivery(load, before, after, cells):
    found = load(after, cells, fullname=load(before, column="Retail").full_name)
    assert found.series.values[0] == 100
    assert not found.notices


@pytest.mark.parametrize(
    ("before", "after", "cells"),
    [
        ("date,Retail,Food", 'date,"Retail, food",Food', "{0},{1}"),
        ("date,Retail,Food", "date,Wholesale", "{0}"),
        ("date,Retail,Food", "date,Retail,Retail", "{0},{1}"),
        ("date,Retail,Food", "date,Retail,Other\n,food,all", "{0},{1}"),
        ("date,Retail,Food\n,2015=100,2015=100", "date,Retail,Food\n,2020=100,2020=100", "{0},{1}"),
    ],
)
def test_no_other_series_is_taken(load, before, after, cells):
    name = load(before, column="Retail").full_name
    with pytest.raises(DataError, match=r"write its new name in series\.fullname"):
        load(after, cells, fullname=name, column="Retail")


def test_another_title_is_said_and_its_cure_works(load):
    name = load(",Unadjusted\ndate,Retail,Food", column="Retail").full_name
    (notice,) = load(",Adjusted\ndate,Retail,Food", fullname=name).notices
    assert notice.code == "title_changed"
    assert not load(",Adjusted\ndate,Retail,Food", fullname=notice.message.split("'")[-2]).notices


def test_quarters_that_are_dated_by_days_keep_their_first_day(load):
    assert load("date,v", "{0}", step=3).first_day == datetime.date(2015, 12, 1)
    assert load("date,v", "{0}").first_day is None
