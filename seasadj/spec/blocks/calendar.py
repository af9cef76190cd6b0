"""The `calendar` block."""

from collections.abc import Mapping
from pathlib import Path

from seasadj.spec.kinds import FILE, TEXT, FrozenMap, Integer, ListOf, Named
from seasadj.spec.schema import Block, Nested, option


class MovingHoliday(Block):
    """A holiday whose date moves. Its name becomes a regression variable."""

    dates: Path | None = option(FILE, None, "A file of its dates, for a holiday that is not built in.")
    before: int = option(Integer(0), 0, "The days of the window before it.")
    after: int = option(Integer(0), 0, "The days of the window after it.")


class CalendarSpec(Block):
    """A country's days off, for the calendar regressors."""

    country: str | None = option(
        TEXT, None, "A country or subdivision of the `holidays` package, such as `JP` or `DE-BY`."
    )
    extra: tuple[str, ...] = option(
        ListOf(TEXT), (), "More days off: every year (`12-29..01-03`) or once (`2019-05-01`)."
    )
    file: Path | None = option(FILE, None, "A CSV of `date,off` rows that overrule both.")
    moving: Mapping[str, MovingHoliday | None] = option(
        Named(Nested(MovingHoliday)), FrozenMap(), "Moving holidays, by name."
    )
