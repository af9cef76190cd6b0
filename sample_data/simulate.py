"""Writes the two simulated samples. The tests use the same functions for their known components."""

import datetime
from pathlib import Path
from typing import NamedTuple

import holidays
import numpy as np


class Simulated(NamedTuple):
    """The components are in logs."""

    days: list[datetime.date]
    adjusted: np.ndarray
    week: np.ndarray
    year: np.ndarray
    calendar: np.ndarray

    @property
    def values(self) -> np.ndarray:
        return np.exp(self.adjusted + self.week + self.year + self.calendar).round()


def _days(first: datetime.date, count: int, step: int) -> list[datetime.date]:
    return [first + datetime.timedelta(step * k) for k in range(count)]


def _waves(days: list[datetime.date], sizes: list[float], rng: np.random.Generator) -> np.ndarray:
    years = np.array([day.toordinal() for day in days]) / 365.25
    return sum(size * np.sin(2 * np.pi * k * years + rng.uniform(0, 6)) for k, size in enumerate(sizes, 1))


def daily_payments() -> Simulated:
    """Six years of days, 30% lower on Germany's holidays from Monday to Friday, with one outage."""
    rng, days = np.random.default_rng(1), _days(datetime.date(2014, 1, 1), 2191, 1)
    adjusted = np.log(50_000) + rng.normal(0.0002, 0.002, len(days)).cumsum() + rng.normal(0, 0.015, len(days))
    adjusted[days.index(datetime.date(2017, 6, 21))] -= 0.35
    week = np.array([0.02, 0.0, 0.01, 0.06, 0.18, 0.13, -0.4])[[day.weekday() for day in days]]
    closed = holidays.country_holidays("DE", years=range(2014, 2020))
    calendar = np.log(0.7) * np.array([day in closed and day.weekday() < 5 for day in days])
    return Simulated(days, adjusted, week, _waves(days, [0.06, 0.04, 0.02, 0.015], rng), calendar)


def weekly_claims() -> Simulated:
    """Twelve years of weeks that end on Saturday, 8% lower with a holiday of the United States, and one level shift."""
    rng, days = np.random.default_rng(2), _days(datetime.date(2008, 1, 5), 626, 7)
    adjusted = np.log(300_000) + rng.normal(0, 0.008, len(days)).cumsum() + rng.normal(0, 0.015, len(days))
    adjusted[days.index(datetime.date(2013, 3, 2)) :] -= 0.2
    closed = holidays.country_holidays("US", years=range(2007, 2020))
    counts = [sum(day - datetime.timedelta(back) in closed for back in range(1, 6)) for day in days]
    year = _waves(days, [0.15, 0.1, 0.06, 0.05, 0.03, 0.02], rng)
    return Simulated(days, adjusted, np.zeros(len(days)), year, np.log(0.92) * np.array(counts))


if __name__ == "__main__":
    for simulate in (daily_payments, weekly_claims):
        series, name = simulate(), simulate.__name__
        rows = "".join(f"{day},{value:.0f}\n" for day, value in zip(series.days, series.values, strict=True))
        Path(__file__).with_name(f"simulated_{name}.csv").write_text(f"date,{name.partition('_')[2]}\n{rows}")
