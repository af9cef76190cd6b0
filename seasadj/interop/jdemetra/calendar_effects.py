"""This module converts an item's trading days, leap year and Easter."""

from seasadj.errors import DataError, SpecError
from seasadj.interop.jdemetra.calendars import Calendars
from seasadj.interop.jdemetra.specification import Specification
from seasadj.interop.jdemetra.terms import Terms
from seasadj.interop.jdemetra.tree import Settings
from seasadj.spec.grammar import DAY_GROUPS
from seasadj.spec.holiday_rules import parse_holiday_rule

_GROUPS = {"none": "", "workingdays": "td2", "tradingdays": "td7", **{kind: kind for kind in DAY_GROUPS}}
# Census's names for two of them: with the leap year, and without.
_CENSUS_KINDS = {"td7": ("td", "tdnolpyear"), "td2": ("td1coef", "td1nolpyear")}
_LENGTHS = {"none": "", "false": "", "true": "lpyear", "leapyear": "lpyear", "lengthofperiod": "length"}
_TRAMO_EASTERS = {
    "unused": "",
    "standard": "eastersat",
    "includeeaster": "eastersun",
    "includeeastermonday": "eastermon",
}
_X13_EASTERS = {"unused": "", "none": "", "easter": "easter", "julianeaster": "orthodoxeaster", "sceaster": "sceaster"}
_TRAMO_SIGNIFICANCE = 0.01  # of its test for trading days
_TRAMO_WINDOW, _X13_WINDOW = 6, 8


def add_trading_days(terms: Terms, given: Specification, fitted: Specification, calendars: Calendars) -> None:
    """Add the trading days and the length of the period. `fitted` is the saved model, or else `given` again."""
    source = fitted if given.tests_days else given
    days, tested, draft = source.days, source.tests_days, terms.draft
    days.ignore("pftd", "autopval1", "autopval2", "autoadjust")  # JDemetra+'s tests give way to the AICC
    kind = days.choice("option", _GROUPS, "") or ("td7" if source.chooses_days else "")
    length, calendar, users = _length(terms, days, "leapyear"), days.text("holidays"), days.words("user")
    stock_day = days.integer("stocktd", 0)
    prior = _length(terms, given.transform, "adjust") or _length(terms, fitted.transform, "adjust")
    if users or stock_day:
        kind = length = ""
    if users:
        _add_user_days(terms, days, users)
        terms.tests += ["user"] * tested
    elif stock_day > 0:
        terms.variables[f"tdstock[{stock_day}]"] = terms.fixed.of(6, days, "tdcoef", "td")
        terms.tests += ["td"] * tested
    elif stock_day < 0:
        draft.lacks(f"{days.path}stocktd = {stock_day}")
    fixed_length = terms.fixed.of(1, days, "lpcoef", "lp")
    if kind and fixed_length == [None] and _adjusts_for_length(given):
        # A saved model in logs has the adjustment and no longer the regressor.
        prior = prior or _length(terms, given.days, "leapyear")
    function = fitted.function if given.function == "auto" else given.function
    if function == "none":
        prior = ""

    with_holidays = bool(kind and calendar) and _set_calendar(terms, calendar, calendars)
    census = () if with_holidays else _CENSUS_KINDS.get(kind, ())
    # Census's td has the leap year as a prior adjustment in logs, and as a regressor in levels.
    joint = bool(census) and (length if function == "none" else prior) == "lpyear"
    if kind:
        coefficients = terms.fixed.of(len(DAY_GROUPS[kind]) - 1, days, "tdcoef", "td")
        name = census[0 if joint else 1] if census else kind
        if source.chooses_days:
            if given.is_tramo:
                draft.set("regression.pvaictest", days.number("pftd", _TRAMO_SIGNIFICANCE))
            terms.tests.append("tdgroups" if given.version == 3 and not given.is_tramo and not joint else name)
        else:
            terms.variables[name] = coefficients + (fixed_length if joint and function == "none" else [])
            terms.tests += [name] * tested
    if joint:
        return
    if prior and function == "log":
        draft.set("transform.adjust", prior)
    elif length or prior:
        terms.variables[length or prior] = fixed_length
        terms.tests += [length or prior] * tested
        if prior:
            draft.remarks.append(
                f"{prior} is a regressor here. JDemetra+ makes it a prior adjustment if it takes logs."
            )


def _length(terms: Terms, settings: Settings, option: str) -> str:
    """Return lpyear, lom or loq, or nothing."""
    length = settings.choice(option, _LENGTHS, "")
    return length if length != "length" else "lom" if terms.needed.frequency == 12 else "loq"


def _adjusts_for_length(given: Specification) -> bool:
    """Tell whether, in logs, a prior adjustment takes the place of the leap year's regressor."""
    if not given.days.flag("autoadjust", not given.is_tramo):
        return False
    return given.version == 2 or given.tests_days or given.function == "auto"


def _add_user_days(terms: Terms, days: Settings, users: list[str]) -> None:
    together = terms.fixed.of(len(users), days, "tdcoef", "td", "usertd")
    for name, coefficient in zip(users, together, strict=True):
        (own,) = terms.fixed.of(1, Settings(), "", name)
        terms.add_user(name.removeprefix("td|"), 0, "td", coefficient if own is None else own)


def _set_calendar(terms: Terms, name: str, calendars: Calendars) -> bool:
    """Write the holidays that count as Sundays, and tell whether there are any."""
    draft = terms.draft
    try:
        holidays = calendars.holidays(name)
        rules = [str(parse_holiday_rule(str(rule))) for rule in holidays.rules]
    except (DataError, SpecError) as error:
        cause = ": ".join(filter(None, (error.place, error.cause)))
        draft.omissions.append(f"{cause}, so the trading days take no account of holidays.")
        return False
    if rules:
        draft.calendar_name = name
        draft.set("calendar.sundays", rules)
        if not holidays.centred:
            draft.set("calendar.centresundays", False)
    return bool(rules)


def add_easter(terms: Terms, given: Specification, fitted: Specification) -> None:
    """Add the Easter variable, or its test."""
    source = fitted if given.tests_easter else given
    easter, tested = source.easter, source.tests_easter
    if given.is_tramo:
        kind, window = easter.choice("type", _TRAMO_EASTERS, ""), easter.integer("duration", _TRAMO_WINDOW)
        kind = "orthodoxeaster" if given.easter.flag("julian") and kind else kind
    else:
        # A model that version 3 has saved calls either Easter the Western one.
        kind = easter.choice("type", _X13_EASTERS, "") and given.easter.choice("type", _X13_EASTERS, "")
        window = easter.integer("param", _X13_WINDOW)
    coefficient = terms.fixed.of(1, easter, "coefficient" if given.is_tramo else "coef", "easter")
    if not kind:
        return
    if tested:
        terms.tests.append(kind if kind == "orthodoxeaster" else "easter")
    # The test Add tries 1, 8 and 15 days, as aictest does if no variable is listed.
    if easter.text("test") != "Add" or kind == "sceaster":
        terms.variables[f"{kind}[{window}]"] = coefficient
