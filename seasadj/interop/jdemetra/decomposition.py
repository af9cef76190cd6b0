"""This module converts an item's X-11 or SEATS settings, its forecasts and its benchmarking."""

from seasadj.errors import DataError
from seasadj.interop.jdemetra.draft import Draft
from seasadj.interop.jdemetra.specification import Specification
from seasadj.interop.jdemetra.tree import Settings
from seasadj.spec.limits import LEADS
from seasadj.timeseries import MONTHS

_MODES = {
    "undefined": "",
    "additive": "add",
    "multiplicative": "mult",
    "logadditive": "logadd",
    "pseudoadditive": "pseudoadd",
}
_SIGMAS = {name: name for name in ("none", "signif", "all", "select")}


def set_engine(draft: Draft, given: Specification) -> tuple[int, int]:
    """Write the engine's block and `forecast`, after the transform. Return the numbers of backcasts and forecasts."""
    frequency = draft.series.frequency
    if not given.has_engine:
        horizons = 0, -1
    elif given.is_tramo:
        horizons = _set_seats(draft, given.root.subset("seats"), given.version)
    else:
        horizons = _set_x11(draft, given.root.subset("x11"), given)
    if not given.has_model:
        return 0, 0
    # A negative number counts years.
    backcasts, leads = (count if count >= 0 else -count * frequency for count in horizons)
    if max(backcasts, leads) > LEADS:
        raise DataError(f"It asks for more than the limit of {LEADS:,} forecasts", place=given.element.place)
    draft.set("forecast.maxlead", leads)
    if backcasts:
        draft.set("forecast.maxback", backcasts)
    return backcasts, leads


def _set_seats(draft: Draft, settings: Settings, version: int) -> tuple[int, int]:
    draft.set("seats.rules", "jdemetra")
    draft.carry(settings, "epsphi", "seats.epsphi", 2)
    draft.carry(settings, "rmod", "seats.rmod", 0.5)
    draft.carry(settings, "smod", "seats.smod", 0.8)
    draft.expect(settings, "stsmod", 0.8, settings.number("smod", 0.8))
    draft.carry(settings, "xl", "seats.xl", 0.95)
    if settings.text("admiss").lower() == "none":
        draft.set("seats.noadmiss", False)
    draft.expect(settings, "admiss", "legacy", "none")
    settings.ignore("method", "nback")  # the methods give the same figures, and SEATS's backcasts change none
    return 0, settings.integer("npred", -1 if version == 2 else -2)


def _set_x11(draft: Draft, settings: Settings, given: Specification) -> tuple[int, int]:
    draft.blocks["x11"] = {}
    _set_mode(draft, settings, given)
    filters = [name.lower() for name in settings.words("seasonalma")]
    if not settings.flag("seasonal", True):
        draft.set("x11.type", "trend")
    elif set(filters) - {"msr"}:
        draft.set("x11.seasonalma", filters[0] if len(set(filters)) == 1 else filters)
    if (limits := [settings.number("lsigma", 1.5), settings.number("usigma", 2.5)]) != [1.5, 2.5]:
        draft.set("x11.sigmalim", limits)
    draft.carry(settings, "trendma", "x11.trendma", 0)
    if settings.flag("excludeforcast"):  # as JDemetra+ spells it
        draft.set("x11.excludefcst", True)
    _set_calendar_sigma(draft, settings)
    # Once version 3 writes any setting, it leaves out a horizon of none.
    return settings.integer("bcasts", 0), settings.integer(
        "fcasts", 0 if given.version == 3 and settings.present else -1
    )


def _set_mode(draft: Draft, settings: Settings, given: Specification) -> None:
    """Write the mode. With a model, JDemetra+ overrules a mode that does not suit the transform."""
    mode = settings.choice("mode", _MODES, "mult" if given.version == 2 or settings.present else "")
    function = draft.blocks.get("transform", {}).get("function")
    if not given.has_model:
        draft.set("x11.mode", mode or "add")
    elif function == "none":
        draft.set("x11.mode", mode if mode == "pseudoadd" else "add")
    elif mode in ("logadd", "pseudoadd") and function == "auto":
        draft.lacks(f"the mode {mode} under an automatic transform")
    elif mode in ("logadd", "pseudoadd"):
        draft.set("x11.mode", mode)
    if mode == "logadd":
        draft.expect(settings, "bias", "legacy")
    settings.ignore("bias")


def _set_calendar_sigma(draft: Draft, settings: Settings) -> None:
    method, groups = settings.choice("calendarsigma", _SIGMAS, "none"), settings.words("sigmavec")
    names = [month.lower() for month in MONTHS] if draft.series.frequency == 12 else [f"q{k}" for k in range(1, 7)]
    first_group = [name for name, group in zip(names, groups, strict=False) if group.lower() == "group1"]
    if method == "select" and 0 < len(first_group) < draft.series.frequency:
        draft.set("x11.calendarsigma", method)
        draft.set("x11.sigmavec", first_group)
    elif method == "select":
        draft.lacks("calendarsigma = Select with all periods in one group")
    elif method != "none":
        draft.set("x11.calendarsigma", method)


def set_benchmarking(draft: Draft, given: Specification) -> None:
    """Write the `force` block. JDemetra+'s method is Cholette's, as Census's `regress` is."""
    settings = given.root.subset("benchmarking")
    if not settings.flag("enabled"):
        settings.ignore()
        return
    power, rho = settings.number("lambda", 1.0), settings.number("rho", 1.0)
    draft.blocks["force"] = {
        "type": "regress",
        "target": settings.choice("target", {"original": "original", "calendaradjusted": "calendaradj"}, "original"),
        "lambda": power,
        "rho": rho,
        "usefcst": settings.flag("forecast"),
    }
    if settings.text("bias").lower() == "multiplicative":
        draft.set("force.rescale", True)
    elif (power, rho) != (0, 1):  # under which the corrections take up any constant
        draft.expect(settings, "bias", "none")
