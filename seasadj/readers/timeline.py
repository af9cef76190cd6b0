"""This module makes a regular series of dated rows: it settles the frequency, the order and the gaps."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seasadj.errors import DataError, Notice
from seasadj.readers import limits
from seasadj.readers.table import Column, listing
from seasadj.timeseries import DAYS, FREQUENCIES, PARTS_OF_YEAR, DaysOfWeek, Floats, Period, Series, Span, TimeUnit
from seasadj.timeseries.units import UNITS, WEEKDAY_NAMES, days_of_week, months_of

FISCAL_CURE = (
    "Give each period its calendar year, or set series.yearstart to the month in which the file's years begin: "
    "4 if 2020 begins in April 2020, -10 if it begins in October 2019"
)
SUPPORTED = "seasadj adjusts days, weeks, and series with 12, 6, 4, 3 or 2 periods a year"
_MONTHS = PARTS_OF_YEAR[12]
_SHORTEST_MONTH = 26  # days between two dates of monthly data, such as last working days
_MOVED_WEEKS = 0.1  # the share of weeks that may be dated by another day, as around holidays
_RARE = 0.1  # a weekday with so small a share of another's values is hardly a part of the working week


class Timeline(NamedTuple):
    """A Timeline holds the date of each row, as the ordinal of a period."""

    ordinals: NDArray[np.intp]
    unit: TimeUnit

    @property
    def frequency(self) -> int:
        """Return the number of periods in a year, rounded for weeks and days."""
        return self.unit.per_year

    def period(self, ordinal: int) -> Period:
        """Return the period that has this ordinal."""
        return Period(int(ordinal), self.unit)

    def refuse_repeats(self, place: Callable[[int], str]) -> None:
        """Refuse the first date that comes twice. `place` says where a row is in the file."""
        order = np.argsort(self.ordinals, kind="stable")
        repeats = np.flatnonzero(np.diff(self.ordinals[order]) == 0)
        if len(repeats):
            earliest = repeats[np.argmin(order[repeats + 1])]
            first, second = int(order[earliest]), int(order[earliest + 1])
            cause = f"{self.period(self.ordinals[second])} is repeated: it is also at {place(first)}"
            cure = "Correct the date, or remove one of the two; series.keycolumns names what tells series apart"
            raise DataError(cause, cure, place=place(second))

    def refuse_fiscal_years(self, place: Callable[[int], str]) -> None:
        """Refuse April to March under one year, which would put the last three months a year too early."""
        if not self.unit.is_part_of_year:
            return
        steps, years = np.diff(self.ordinals), self.ordinals // self.frequency
        wraps = np.flatnonzero((np.abs(steps) == self.frequency - 1) & (np.diff(years) == 0))
        if self.frequency > 2 and len(wraps) and 2 * np.count_nonzero(np.abs(steps) == 1) > len(steps):
            row = int(wraps[0])
            earlier, later = map(self.period, self.ordinals[row : row + 2])
            cause = f"{later} follows {earlier}: the year is missing, or is a fiscal one"
            raise DataError(cause, FISCAL_CURE, place=place(row + 1))

    def is_restated_by(self, values: Floats) -> bool:
        """Tell whether the values only say the dates again: their calendar or fiscal years, months or quarters."""
        known = ~np.isnan(values)
        if np.count_nonzero(known) < 3 or values[known.argmax()] % 1:
            return False
        if not self.unit.is_part_of_year:
            return _restate_days(values[known], self.unit.days(self.ordinals[known]))
        years, numbers = np.divmod(self.ordinals[known], self.frequency)
        if np.isin(values[known] - years, (-1, 0, 1)).all():
            return len(set(values[known])) > 1 or bool((values[known] == years).all())
        periods = (numbers + 1, numbers * 4 // self.frequency + 1)
        return len(years) > 2 * self.frequency and any((values[known] == period).all() for period in periods)

    def coarsened(self, period: int | None = None) -> "Timeline":
        """Return the dates in the longest unit that has one for each: months as quarters, days as weeks or months.

        Days stay days where `period` says so.
        """
        if self.unit is DAYS:
            return self if period == DAYS.per_year else _coarsened_days(self)
        if self.frequency == 12 and len(self.ordinals) >= 3:
            steps = np.diff(np.sort(self.ordinals))
            step = int(np.gcd.reduce(steps))
            if step in (2, 3, 4, 6) and 2 * np.count_nonzero(steps == step) > len(steps):
                return Timeline(self.ordinals // step, PARTS_OF_YEAR[12 // step])
        return self

    def fitted_to(self, values: Floats, period: int | None) -> tuple["Timeline", NDArray[np.intp]]:
        """Return the dates in the unit of one series, with the rows that they are for.

        A monthly table may hold a series that has a value every third month, and a daily one a series of business days.
        """
        timeline, known = self.coarsened(period), np.flatnonzero(~np.isnan(values))
        finest = self if self.unit is DAYS else timeline
        sparse = Timeline(finest.ordinals[known], finest.unit).coarsened(period)
        if timeline.frequency != period and sparse.frequency < timeline.frequency:
            return sparse, known
        return timeline, np.arange(len(values))

    def column(self, values: Floats, place: str, notices: tuple[Notice, ...] = ()) -> Column:
        """Return the series in the order of time, without the blanks at its ends, and with notices of its gaps."""
        known = self.ordinals[~np.isnan(values)]
        if not len(known):
            raise DataError("There are no values", place=place)
        first, last = int(known.min()), int(known.max())
        limits.check_observations(last - first + 1, self.unit, place)
        if not self.unit.is_part_of_year and len(known) > 2 and np.median(np.diff(np.sort(known))) > 1:
            cause = f"The dates are irregular: most lie more than a {self.unit.noun} apart, and are no weeks or months"
            raise DataError(cause, f"{SUPPORTED}. If day and month were mistaken, set series.dateformat", place=place)
        ordered = np.full(last - first + 1, np.nan)
        ordered[known - first] = values[~np.isnan(values)]
        ordered.flags.writeable = False
        start, end = self.period(self.ordinals.min()), self.period(self.ordinals.max())
        column = Column((), Series(self.period(first), ordered), notices, start, last_date=end)
        if len(gaps := first + np.flatnonzero(np.isnan(ordered))):
            listed = np.isin(gaps, self.ordinals)
            kinds = (("missing_marks", "have no value for", gaps[listed]), ("skipped_dates", "skip", gaps[~listed]))
            for code, verb, ordinals in kinds:
                if len(ordinals):
                    dates = stretches(ordinals, self.unit)
                    column = column.warned(code, f"The data {verb} {dates}, which is read as a gap.")
        return column


def are_four_weekly(days: "Sequence[int] | NDArray[np.intp]") -> bool:
    """Tell whether days, given by their numbers, all lie four weeks apart, which months do not for long."""
    return len(days) > 4 and bool((np.diff(np.unique(days)) == 28).all())


def _coarsened_days(days: Timeline) -> Timeline:
    """Return days as months or weeks, if they mostly lie so far apart, and else as the weekdays that they fall on."""
    distinct = np.unique(days.ordinals)
    if len(distinct) < 3:
        return days
    step, counts = np.sort(np.diff(distinct))[(len(distinct) - 2) // 2], np.bincount(distinct % 7, minlength=7)
    if step >= _SHORTEST_MONTH and not are_four_weekly(distinct):
        return Timeline(months_of(DAYS.days(days.ordinals)), _MONTHS).coarsened()
    if step == 7 and counts.max() >= (1 - _MOVED_WEEKS) * len(distinct):
        unit = days_of_week((int(counts.argmax()),))
        return Timeline(unit.ordinals_of(days.ordinals + 3), unit)
    if step >= 7 or distinct[-1] - distinct[0] < 14:
        return days
    unit = days_of_week(tuple(np.flatnonzero(counts).tolist()))
    return Timeline(unit.ordinals_of(days.ordinals), unit)


def usual_weekdays(dates: Timeline, values: Floats, period: int | None) -> tuple[Floats, tuple[Notice, ...]]:
    """Warn of weekdays that seldom have a value, and leave those out if `period` is that of the other weekdays."""
    if dates.unit is not DAYS:
        return values, ()
    known, weekdays = ~np.isnan(values), dates.ordinals % 7
    counts = np.bincount(weekdays[known], minlength=7)
    rare = known & (counts < _RARE * counts.max())[weekdays]
    if not rare.any():
        return values, ()
    others = np.where(rare, np.nan, values)
    usual = dates.fitted_to(others, None)[0].unit
    if len(usual.seasonal_periods) < 2 or period not in (None, usual.per_year):
        return values, ()
    names = " and ".join(f"{WEEKDAY_NAMES[day]}s" for day in np.unique(weekdays[rare]))
    cause = f"{names} have a value only on {stretches(np.sort(dates.ordinals[rare]), DAYS)}"
    if period:
        return others, (Notice("rare_weekdays", f"{cause}, which series.period leaves out. Remove these values."),)
    cure = "Remove these values" + (f", or set series.period to {usual.per_year}" if usual.per_year in UNITS else "")
    return values, (Notice("rare_weekdays", f"{cause}, and so have a say in the level of all adjusted days. {cure}."),)


def moved_weeks(days: Timeline, weeks: Timeline) -> tuple[Notice, ...]:
    """Warn of the days that were taken for the nearest date of a weekly series."""
    if days.unit is not DAYS or weeks.unit.is_part_of_year:
        return ()
    moved = DAYS.days(days.ordinals) != weeks.unit.days(weeks.ordinals)
    if not moved.any():
        return ()
    usual = WEEKDAY_NAMES[weeks.unit.first_day(int(weeks.ordinals[0])).weekday()]
    message = (
        f"Most weeks are dated by their {usual}, but not {stretches(np.sort(days.ordinals[moved]), DAYS)}."
        f" Each was read as the nearest {usual}; write that date, if it is right."
    )
    return (Notice("moved_weeks", message),)


def on_business_days(series: Series, unit: TimeUnit) -> Series:
    """Return a daily series at the dates of `unit` if that is a working week, and any other series as it is."""
    if series.unit is not DAYS or not isinstance(unit, DaysOfWeek) or len(unit.weekdays) < 2:
        return series
    days = series.span.ordinals()
    kept = np.isin(days % 7, unit.weekdays)
    return Series(Period(int(unit.ordinals_of(days[kept])[0]), unit), series.values[kept], series.name)


def _restate_days(values: Floats, days: NDArray[np.datetime64]) -> bool:
    """Tell whether the values are the year, the quarter, the month, the week, or the day of one of those."""
    if values.min() < 0 or values.max() > 9999 or (values % 1).any():
        return False
    dates = days.tolist()
    parts = np.array(
        [(d.year, (d.month + 2) // 3, d.month, d.day, d.timetuple().tm_yday, *d.isocalendar()) for d in dates]
    )
    weekday = parts[:, -1]
    return any((values == part).all() for part in (*parts.T, weekday - 1, weekday % 7, weekday % 7 + 1))


def frequency_of_numbers(years: Sequence[int], numbers: Sequence[int], period: int | None) -> int:
    """Return the frequency of dates such as 2020.3: 4 if every year ends at 4, and so on, or else 12."""
    highest = max(numbers)
    if period in PARTS_OF_YEAR and period and highest <= period:
        # Quarters said to be months would leave two thirds of each year empty.
        return highest if highest in FREQUENCIES and _wraps(years, numbers) >= 2 else period
    return highest if highest in FREQUENCIES and _wraps(years, numbers) else 12


def _wraps(years: Sequence[int], numbers: Sequence[int]) -> int:
    """Count how often the highest number of one year is followed by the first of the next."""
    dates, highest = set(zip(years, numbers, strict=True)), max(numbers)
    return sum(number == highest and (year + 1, 1) in dates for year, number in dates)


def stretches(ordinals: NDArray[np.intp], unit: TimeUnit) -> str:
    """Return sorted dates for a message, with neighbours joined: 2020-01 to 2020-03; 2021-07."""
    texts = []
    for run in np.split(ordinals, np.flatnonzero(np.diff(ordinals) > 1) + 1):
        start, end = Period(int(run[0]), unit), Period(int(run[-1]), unit)
        texts.append(str(start if start == end else Span(start, end)))
    return listing(texts)


def full_year(year: int, yr2000: bool = True) -> int:
    """Give a year of two digits its century, by Census's rule."""
    if year >= 100:
        return year
    return year + (2000 if yr2000 and year <= 45 else 1900)
