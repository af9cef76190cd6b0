"""This module holds a spec while an item is being converted."""

from dataclasses import dataclass, field

from seasadj.interop.jdemetra.tree import Settings
from seasadj.timeseries import Series, Span


@dataclass(eq=False)
class Draft:
    """A Draft holds an item's blocks without their files, the data for those files, and what is to be said of it."""

    series: Series
    span: Span
    model_span: Span
    blocks: dict[str, dict[str, object]] = field(default_factory=dict)
    regressors: list[Series] = field(default_factory=list)  # those of regression.user
    regressors_name: str = ""  # of the group of variables that the first is from
    holdout: int | None = 0  # the periods after the model span, or None if it ends on a date
    calendar_name: str = ""
    remarks: list[str] = field(default_factory=list)  # for comments
    warnings: list[str] = field(default_factory=list)  # what is as in JDemetra+, and yet doubtful
    omissions: list[str] = field(default_factory=list)

    def set(self, path: str, value: object) -> None:
        """Set an option such as `transform.function`."""
        block, _, option = path.partition(".")
        self.blocks.setdefault(block, {})[option] = value

    def carry(self, settings: Settings, name: str, path: str, default: float) -> None:
        """Set an option to a number of JDemetra+'s, unless that has the default of both programs."""
        if (value := settings.number(name, default)) != default:
            self.set(path, int(value) if value.is_integer() else value)

    def expect(self, settings: Settings, name: str, *usual: str | float) -> None:
        """Record an omission if a setting that has no counterpart has any but these values."""
        if (value := settings.get(name)) is not None:
            given = value.text.lower() if isinstance(usual[0], str) else value.number()
            if given not in usual:
                self.lacks(f"{settings.path}{name} = {value.text}")

    def lacks(self, setting: str) -> None:
        self.omissions.append(f"seasadj has no counterpart of {setting}.")
