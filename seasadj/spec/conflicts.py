"""This module finds the conflicts between a spec's blocks, which are errors whatever the data."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from seasadj.errors import SpecError
from seasadj.spec.census.table_names import short_name
from seasadj.spec.documents.text import unknown
from seasadj.spec.grammar import CALENDAR_VARIABLES, CENSUS_VARIABLES, DAY_GROUPS, OTHER_EASTERS, is_national

if TYPE_CHECKING:
    from seasadj.spec.spec import Spec


def find_conflicts(spec: "Spec") -> list[SpecError]:
    """Return an error for each conflict in a spec whose blocks are valid one by one."""
    problems = [*_between_blocks(spec), *_unknown_variables(spec)]
    for name, block in spec.blocks.items():
        try:
            for table in getattr(block, "save", ()):
                short_name(name, table)
            block.validate_in(spec)
        except SpecError as error:
            error.option = error.option or name
            problems.append(error)
    return problems


def _between_blocks(spec: "Spec") -> Iterator[SpecError]:
    """Yield the conflicts that belong to no single block."""
    choosers = [name for name in ("arima", "automdl", "pickmdl") if spec.has(name)]
    if len(choosers) > 1:
        yield SpecError(
            f"{choosers[0]} and {choosers[1]} both set the ARIMA model",
            f"Keep one; `{choosers[0]}: no` drops an inherited block",
            option=choosers[1],
        )
    if spec.primary and not spec.has(spec.primary):
        yield SpecError(f"The spec has no {spec.primary} block", "Add it, or name another", option="primary")


def _unknown_variables(spec: "Spec") -> Iterator[SpecError]:
    """Yield an error for each regression variable that is neither built in nor a moving holiday of the spec."""
    moving = [name for name, holiday in spec.calendar.moving.items() if holiday] if spec.calendar else []
    for variable in filter(is_national, spec.regression.variables):
        if variable.kind not in CALENDAR_VARIABLES and variable.kind.partition(".")[0] not in moving:
            easters = (f"{name}[8]" for name in OTHER_EASTERS)
            known = [*CENSUS_VARIABLES, *CALENDAR_VARIABLES, *DAY_GROUPS, *easters, *moving]
            error = unknown("a regression variable", variable.kind, known)
            if not error.cure.endswith("?"):
                error.cure = "Name a moving holiday in calendar.moving, and your own series in regression.user"
            error.option = "regression.variables"
            yield error
