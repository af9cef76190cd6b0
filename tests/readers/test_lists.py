"""The files of days that a calendar block names."""

import datetime

import pytest

from seasadj.errors import DataError
from seasadj.readers.files import Source
from seasadj.readers.loading.lists import read_holiday_dates


@pytest.mark.parametrize("cell", ["2024-11-01", "2024/11/1", "20241101", "2024年11月1日", "2024-11-01 00:00:00"])
def test_spellings_of_a_day(cell):
    assert read_holiday_dates(Source.of("days", cell.encode())) == (datetime.date(2024, 11, 1),)


@pytest.mark.parametrize("cell", ["2024-11", "2024/12", "2024-111", "2024111", "202411"])
def test_a_month_is_not_taken_for_a_day_of_january(cell):
    with pytest.raises(DataError, match="is not a date"):
        read_holiday_dates(Source.of("days", cell.encode()))
