"""This module gives a series the name by which it is known again in the next delivery of its file."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

from seasadj.errors import DataError
from seasadj.readers.table import Column, Table, listing

_YEAR = re.compile(r"(?<![0-9])(?:19|20)[0-9]{2}(?![0-9]| ?=)|[0-9]+[-/.][0-9]+[-/.][0-9]+")
_PART_OF_A_DATE = re.compile(r"\w+day|st|nd|rd|th|[ap]m|[qm]")


def full_name(table: Table, column: Column) -> str:
    """Return the labels that identify a series. After `

    ` follow its titles and sheet, which may change.
    """
    read = next(other for other in table.as_read if other.content is column.content)
    headings = _headings(read)
    if _heading_uses(table)[tuple(headings)] > (not read.hidden):
        headings = list(column.labels)
    headings = headings or list(read.labels)
    context = [label for label in dict.fromkeys((*read.titles, read.sheet)) if label and label not in headings]
    return " || ".join(" | ".join(labels) for labels in (headings, context) if labels) if headings else ""


def identify(table: Table, name: str, period: int | None) -> Column:
    """Return the series that a full name was made from. It has all the labels before `

    `, and no other heading.
    """
    needed, stated = _keys([name.partition(" || ")[0]]), _keys([name])
    allowed, scores = stated | {"value"}, {}
    for read, column, headings in zip(table.as_read, table.columns, _own_keys(table), strict=True):
        if headings <= allowed and not _lost(needed, column):
            differences = len(stated ^ _keys((*read.labels, read.sheet)))
            if not column.hidden or _keys([read.sheet]) <= stated:
                scores[column] = (column.may_have(period), -len(_lost(stated, column)), -differences)
    top = max(scores.values(), default=None)
    best = [column for column, score in scores.items() if score == top]
    if len(best) != 1:
        names = [full_name(table, c) or c.name if k < 8 else "" for k, c in enumerate(best or table.columns)]
        cause = f"{table.place} has {len(best) or 'no'} series named {name!r}; it has {listing(names)}"
        cure = "Check the delivery. If the series was only renamed, write its new name in series.fullname"
        raise DataError(cause, cure, option="series.fullname")
    (chosen,) = table.of_period(best, period, "series.period")
    if not _lost(stated, chosen):
        return chosen
    cure = f"If it is the same series, set series.fullname to {full_name(table, chosen)!r}."
    return chosen.warned("title_changed", f"The series {name!r} stands under another title or on another sheet. {cure}")


# Each job of a file asks again, and a file may hold thousands.
@lru_cache(maxsize=8)
def _heading_uses(table: Table) -> Counter[tuple[str, ...]]:
    """Count the visible series that have each set of headings."""
    return Counter(tuple(_headings(column)) for column in table.as_read if not column.hidden)


@lru_cache(maxsize=8)
def _own_keys(table: Table) -> list[set[str]]:
    """Return each series' headings, without those that all of several series share."""
    shared = set.intersection(*(_keys(c.labels) for c in table.as_read)) if len(table.columns) > 1 else set()
    return [_keys(_headings(column)) - shared for column in table.as_read]


def _headings(column: Column) -> list[str]:
    """Return the labels without the titles, and without the count of values that some agencies put among them."""
    count = str(len(column.series)) if column.frequency and len(column.labels) > 3 else ""
    return [label for label in column.labels if label not in column.titles and label != count]


def _keys(labels: Iterable[str]) -> set[str]:
    """Return the labels in the form in which two deliveries are compared."""
    return {" ".join(part.casefold().split()) for label in labels for part in label.split("|")} - {""}


def _lost(keys: set[str], column: Column) -> set[str]:
    """Return the labels that the column lacks. A title may differ in its date."""
    lost = keys - _keys((*column.labels, column.sheet, column.series.unit.adjective if column.frequency else ""))
    return {key for key in lost if _undated(key) not in map(_undated, _keys((*column.titles, column.sheet)))}


def _undated(title: str) -> str:
    """Return the words of a title without those of a date."""
    from seasadj.readers.cells.months import is_month_name

    if not _YEAR.search(title):
        return title
    words = re.findall(r"[^\W\d_]+", title)
    return " ".join(word for word in words if not _PART_OF_A_DATE.fullmatch(word) and not is_month_name(word))
