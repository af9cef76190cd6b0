"""This module gathers the terms of an item's regression, and writes them as a `regression` block."""

import re
from dataclasses import dataclass, field

import numpy as np

from seasadj.calendars.days import WEEKDAYS
from seasadj.errors import DataError
from seasadj.interop.jdemetra.draft import Draft
from seasadj.interop.jdemetra.tree import Element, Settings
from seasadj.spec import limits
from seasadj.spec.documents.text import quote
from seasadj.spec.values import Coefficient
from seasadj.timeseries import Series, Span

Fixed = float | None  # a coefficient, if it is fixed

# Names that a file of regressors or a built-in column has already.
_RESERVED = {"date", "constant", "weekday", *(day.lower() for day in WEEKDAYS)}
_LONGEST_NAME = 60


class FixedCoefficients:
    """FixedCoefficients finds a variable's fixed coefficients. Version 3 keeps them beside it, and 2 in one list."""

    def __init__(self, regression: Settings) -> None:
        regression.ignore("coefficients")  # the estimates, which are made again
        self.listed = regression.subset("fixedcoefficients")
        self.names = {_plain(name): name for name in self.listed.names()}

    def of(self, count: int, settings: Settings, option: str, *names: str) -> list[Fixed]:
        """Return `count` coefficients, from an option of `settings` or else under one of the names in the list."""
        values = [parameter.value if parameter.fixed else None for parameter in settings.parameters(option)]
        element = settings.get(option)
        if not values and (name := next((self.names[n] for n in map(_plain, names) if n in self.names), None)):
            element = self.listed.get(name)
            assert element is not None
            values = [element.number()] if not element.children else list(element.children[0].numbers().tolist())
        if all(value is None for value in values):
            return [None] * count
        if element is not None and (len(values) != count or np.isnan([value or 0.0 for value in values]).any()):
            raise element.wrong(f"a list of {count} coefficients", " ".join(map(str, values)))
        return values

    def starting_with(self, prefix: str) -> list[str]:
        return [name for name in self.names if name.startswith(_plain(prefix))]


def _plain(name: str) -> str:
    """Return a name without the marks that stand for its points, and without the count of its columns."""
    return re.sub(r"[@$]", ".", name.partition("#")[0]).removeprefix("td|")


@dataclass
class Terms:
    """Terms holds the regression's variables of each sort, each with its columns' fixed coefficients."""

    draft: Draft
    fixed: FixedCoefficients
    library: dict[str, Element]  # the workspace's variables
    needed: Span  # what a user regressor has to cover
    variables: dict[str, list[Fixed]] = field(default_factory=dict)
    interventions: dict[str, tuple[dict[str, object], Fixed]] = field(default_factory=dict)
    users: dict[str, tuple[str, Fixed]] = field(default_factory=dict)  # with the usertype
    tests: list[str] = field(default_factory=list)

    def add_intervention(self, stem: str, options: dict[str, object], coefficient: Fixed) -> None:
        self.interventions[self._free_name(stem)] = options, coefficient

    def add_user(self, reference: str, lag: int, usertype: str, coefficient: Fixed) -> None:
        """Add a variable of the workspace, or record why it can't be added."""
        element, draft = self.library.get(reference), self.draft
        data = element and element.find("tsdata")
        series = data.series() if data else None
        if series is None or series.frequency != self.needed.frequency:
            cause = "has another frequency" if series else "has no data" if element else "is not in the workspace"
            draft.omissions.append(f"The regressor {quote(reference)} {cause}, so the model lacks it.")
            return
        group, _, name = reference.rpartition(".")
        name = self._free_name(name + (f"_lag{lag}" if lag > 0 else f"_lead{-lag}" if lag else ""))
        lagged = Series(series.start + lag, series.values, name)
        if np.isnan(lagged.over(self.needed, 0.0)).any():
            draft.omissions.append(f"The regressor {quote(reference)} has gaps, which were filled with zeros.")
        if not lagged.span.covers(self.needed):
            draft.warnings.append(
                f"The regressor {name} runs from {lagged.span}, and {self.needed} is needed."
                " It was extended with zeros, as JDemetra+ does."
            )
        draft.regressors_name = draft.regressors_name or group
        draft.regressors.append(lagged.with_values(np.nan_to_num(lagged.values)))
        self.users[name] = usertype, coefficient

    def _free_name(self, wanted: str) -> str:
        """Return a name of letters and digits that no other column has."""
        if len(self.users) + len(self.interventions) >= limits.REGRESSORS:
            raise DataError(f"It has more than the limit of {limits.REGRESSORS} regressors")
        stem = re.sub(r"\W+", "_", wanted).strip("_")[:_LONGEST_NAME]
        name = stem = stem if stem[:1].isalpha() else f"x{stem}"
        taken, count = _RESERVED | {other.lower() for other in (*self.users, *self.interventions)}, 1
        while name.lower() in taken:
            count += 1
            name = f"{stem}_{count}"
        return name

    def write(self) -> None:
        """Put the terms in the draft."""
        draft, types = self.draft, [usertype for usertype, _ in self.users.values()]
        coefficients = [value for values in self.variables.values() for value in values]
        coefficients += [value for _, value in (*self.interventions.values(), *self.users.values())]
        fixed = [None if value is None else Coefficient(value, True) for value in coefficients]
        unapplied = "user" in (*types, *(options["effect"] for options, _ in self.interventions.values()))
        options: dict[str, object] = {
            "variables": list(self.variables),
            "interventions": {name: options for name, (options, _) in self.interventions.items()},
            "user": list(self.users),
            "usertype": types[0] if len(set(types)) == 1 else types,
            "aictest": self.tests,
            "b": fixed if any(fixed) else None,
            "noapply": "user" if unapplied else None,
        }
        for name, value in options.items():
            if value:
                draft.set(f"regression.{name}", value)
        if draft.regressors:
            draft.regressors = _on_one_span(draft.regressors, self.needed)


def _on_one_span(columns: list[Series], needed: Span) -> list[Series]:
    """Return the columns over the dates that all of them have, and with zeros over any others that are needed."""
    start, end = max(column.start for column in columns), min(column.end for column in columns)
    span = Span(min(start, needed.start), max(end, needed.end))
    return [Series(span.start, column.over(span, 0.0), column.name) for column in columns]
