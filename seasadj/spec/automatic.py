"""This module makes the spec for a series that is given without one."""

from collections.abc import Sequence

from seasadj.spec.documents.text import Document
from seasadj.spec.loading import overridden, parse_override
from seasadj.spec.spec import Spec

_WEEKS = 52
_AROUND_HOLIDAYS = ("weekendholidays", "beforeholidays", "afterholidays", "bridgedays")


def has_preset(overrides: Sequence[str]) -> bool:
    """Tell whether the `--set` overrides name a preset."""
    named = [raw for keys, raw in map(parse_override, overrides) if keys == ["preset"]]
    return bool(named and named[-1]) and str(named[-1]).lower() != "none"


def automatic_spec(overrides: Sequence[str], column: str | None, frequency: int = 12) -> Spec:
    """Return a spec that chooses the transform, the calendar effects, the outliers and the model automatically.

    An automatic choice is left out where one of the `--set` overrides makes that choice.
    """
    given = {".".join(parse_override(override)[0][:size]) for override in overrides for size in (1, 2)}
    if has_preset(overrides):  # which makes the choices in its own way
        return Spec().updated(overridden({"series": {"column": column}}, overrides))
    if frequency > 12:
        spec = Spec().updated(overridden({"series": {"column": column}, **_for_days(given, frequency)}, overrides))
        return with_holidays(spec, frequency)
    document: Document = {"series": {"column": column}, "outlier": {}, "x11": {}}
    if "x11.mode" in given:
        additive = any(override.lower().endswith("=add") for override in overrides)
        document["transform"] = {"function": "none" if additive else "log"}
    elif "transform.power" not in given:
        document["transform"] = {"function": "auto"}
    if frequency in (12, 4):
        document["regression"] = {"aictest": ["td", "easter"]}
    if given.isdisjoint(("arima", "pickmdl")):
        document["automdl"] = {}
    return Spec().updated(overridden(document, overrides))


def with_holidays(spec: Spec, frequency: int) -> Spec:
    """Give an automatic spec of weeks or days the holidays of its `calendar`, unless it lists its variables."""
    calendar = spec.calendar
    if frequency <= 12 or calendar is None or spec.has("regression.variables"):
        return spec
    has_days_off = calendar.country or calendar.file or calendar.extra
    if not has_days_off and not any(calendar.moving.values()):
        return spec
    around = _AROUND_HOLIDAYS if has_days_off and frequency != _WEEKS else ()
    return spec.with_options({"regression.variables": ["namedholidays", *around]})


def _for_days(given: set[str], frequency: int) -> Document:
    """Return the blocks for weeks or days."""
    document: Document = {"outlier": {"types": "all"} if frequency == _WEEKS else {}, "airline": {}}
    if "transform.power" not in given:
        document["transform"] = {"function": "auto"}
    return document
