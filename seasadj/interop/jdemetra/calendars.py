"""This module turns a workspace's calendars into the rules of `calendar.sundays`."""

import datetime
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from seasadj.errors import DataError
from seasadj.interop.jdemetra.spans import DAY
from seasadj.interop.jdemetra.tree import SAVE_AGAIN, Element
from seasadj.spec import limits
from seasadj.spec.documents.text import quote
from seasadj.spec.grammar import MONTH_NUMBERS
from seasadj.spec.holiday_rules import DAY_NAMES, LAST, EasterDay, FixedDay, HolidayRule, WeekdayOfMonth

_DAYS_AFTER_EASTER = {
    "ShroveMonday": -48,
    "ShroveTuesday": -47,
    "AshWednesday": -46,
    "MaundyThursday": -3,
    "GoodFriday": -2,
    "Easter": 0,
    "EasterMonday": 1,
    "Ascension": 39,
    "Pentecost": 49,
    "WhitMonday": 50,
    "CorpusChristi": 60,
}
_FIXED_DAYS = {
    "NewYear": (1, 1),
    "MayDay": (5, 1),
    "Assumption": (8, 15),
    "Halloween": (10, 31),
    "AllSaintsDay": (11, 1),
    "Armistice": (11, 11),
    "Christmas": (12, 25),
}
_WEEKDAYS = {"LaborDay": WeekdayOfMonth(9, 0, 1), "ThanksGiving": WeekdayOfMonth(11, 3, 4)}
_COMMON_YEAR = 2001
_DEEPEST = 8  # of calendars that are made of calendars


class Holidays(NamedTuple):
    """Holidays are a calendar's rules, and whether their long-run means are taken out."""

    rules: tuple[HolidayRule, ...]
    centred: bool = True


class Calendars:
    """Calendars gives each of a workspace's calendars as one list of rules, however it is put together."""

    def __init__(self, elements: Mapping[str, Element]) -> None:
        self.elements = elements
        self.known = {"Default": Holidays(())}

    def holidays(self, name: str, depth: int = 0) -> Holidays:
        if name not in self.known:
            if (element := self.elements.get(name)) is None:
                raise DataError(f"The workspace has no calendar {quote(name)}")
            if depth > _DEEPEST:
                raise DataError(f"The calendar {quote(name)} is made of itself, or of too many", place=element.place)
            self.known[name] = self._read(element, depth + 1)
        return self.known[name]

    def _read(self, element: Element, depth: int) -> Holidays:
        if element.name == "nationalCalendar":
            julian = element.attributes.get("julianCal") == "true"
            rules = dict.fromkeys(_rule(event, julian) for event in element.children)
            return _joined([Holidays(tuple(rules), element.attributes.get("meancorrection") != "false")], element)
        if element.name == "chainedCalendar":
            change = max(element.child("calendarBreak").date().replace(day=1), datetime.date.min + DAY)
            before, after = (self.holidays(element.child(end).text, depth) for end in ("startCalendar", "endCalendar"))
            earlier = tuple(rule._replace(last=min(rule.last, change - DAY)) for rule in before.rules)
            later = tuple(rule._replace(first=max(rule.first, change)) for rule in after.rules)
            return _joined([before._replace(rules=earlier), after._replace(rules=later)], element)
        if element.name == "compositeCalendar":
            return _joined((self._weighted(part, depth) for part in element.children), element)
        raise element.wrong("a kind of calendar", element.name)

    def _weighted(self, part: Element, depth: int) -> Holidays:
        name = part.attributes.get("ref") or part.child("item").text
        holidays, weight = self.holidays(name, depth), part.child("weight").number()
        return holidays._replace(rules=tuple(rule._replace(weight=rule.weight * weight) for rule in holidays.rules))


def _joined(parts: Iterable[Holidays], element: Element) -> Holidays:
    """Return the rules of all the parts. The weights of a rule that several have are added."""
    weights: dict[str, HolidayRule] = {}
    centred = set()
    for part in parts:
        for rule in (rule for rule in part.rules if rule.weight and rule.first <= rule.last):
            earlier = weights.get(key := str(rule._replace(weight=1)))
            weights[key] = rule._replace(weight=round(rule.weight + (earlier.weight if earlier else 0), 12))
            centred.add(part.centred)
        if len(weights) > limits.HOLIDAY_RULES:
            raise DataError(f"The calendar has more than {limits.HOLIDAY_RULES} holidays", place=element.place)
    if len(centred) > 1:
        raise DataError("Only some parts of the calendar are corrected for their means", place=element.place)
    return Holidays(tuple(weights.values()), False not in centred)


def _rule(event: Element, julian: bool) -> HolidayRule:
    element = next((child for child in event.children if child.name.lower() != "validityperiod"), None)
    if element is None:
        raise DataError("The holiday has no day", SAVE_AGAIN, place=event.place)
    weight, validity = element.find("weight"), event.find("validityperiod")
    rule = HolidayRule(_day(element, julian), weight.number() if weight else 1.0)
    if validity and "start" in validity.attributes and not validity.attributes["start"].startswith("-"):
        rule = rule._replace(first=validity.date(validity.attributes["start"]))
    if validity and "end" in validity.attributes and not validity.attributes["end"].startswith("+"):
        rule = rule._replace(last=max(validity.date(validity.attributes["end"]), datetime.date.min + DAY) - DAY)
    return rule


def _day(element: Element, julian: bool) -> FixedDay | WeekdayOfMonth | EasterDay:
    offset = given.integer() if (given := element.find("offset")) else 0
    julian = julian or element.attributes.get("julian") == "true"
    match element.name:
        case "fixedDay":
            return FixedDay(_month(element), element.child("day").integer())
        case "singleDate":
            date = element.child("date").date()
            return FixedDay(date.month, date.day, date.year)
        case "easterRelatedDay":
            return EasterDay(offset, julian)
        case "fixedWeekDay":
            week = (element.find("place") or element.child("week")).integer()
            name = element.child("dayOfWeek").text.lower()[:3]
            if name in DAY_NAMES and week in (LAST, 1, 2, 3, 4):
                return WeekdayOfMonth(_month(element), DAY_NAMES.index(name), week)
        case "specialCalendarDay":
            name = element.child("event").text
            if name in _DAYS_AFTER_EASTER:
                return EasterDay(_DAYS_AFTER_EASTER[name] + offset, julian)
            if name in _FIXED_DAYS and abs(offset) <= 365:
                date = datetime.date(_COMMON_YEAR, *_FIXED_DAYS[name]) + offset * DAY
                return FixedDay(date.month, date.day)
            if name in _WEEKDAYS and not offset:
                return _WEEKDAYS[name]
    raise DataError(f"seasadj has no rule for this <{element.name}>", place=element.place)


def _month(element: Element) -> int:
    month = element.child("month")
    if month.text.lower() not in MONTH_NUMBERS:
        raise month.wrong("a month")
    return MONTH_NUMBERS[month.text.lower()]
