"""`aictest` and `chi2test` decide which calendar and user regressors the data support.

The tests follow Census's `tdaic` (trading days), `lomaic` (length of period), `easaic` (Easter), `usraic` (user
regressors) and `chkchi` (groups of user holidays).
"""

from collections.abc import Sequence

from seasadj.errors import SpecError
from seasadj.numerics.distributions import chi2_quantile
from seasadj.regarima.inference import group_columns, wald_test
from seasadj.regarima.regressor import Effect
from seasadj.regarima.selection.candidates import CandidateModel, Fitter, Terms
from seasadj.regarima.selection.results import HolidayTest
from seasadj.regarima.variables.build import easter_candidates
from seasadj.regarima.variables.feasts import ORTHODOX_KINDS
from seasadj.regarima.variables.trading_days import FLOW_KINDS, LENGTH_KINDS, STOCK_KINDS
from seasadj.spec.grammar import DAY_GROUPS, TRAMO_EASTERS
from seasadj.spec.values import ArimaOrder, Variable

DAY_KINDS = (*FLOW_KINDS, *STOCK_KINDS, *DAY_GROUPS)
EASTER_KINDS = ("easter", "sceaster", "easterstock", *ORTHODOX_KINDS, *TRAMO_EASTERS)
# The candidates that a name in `aictest` stands for, from the largest, where it is not the only one.
_DAY_CANDIDATES = {
    "td": ("td", "td1coef"),
    "tdnolpyear": ("tdnolpyear", "td1nolpyear"),
    "tdstock": ("tdstock", "tdstock1coef"),
    "td7": ("td7", "td2"),
    "tdgroups": ("td7", "td4", "td3", "td3c", "td2", "td2c"),
}
_END_OF_MONTH = (31,)
_FAMILIES = ("td", "length", "easter", "user")  # in the order of regression.aicdiff

Alternatives = list[tuple[Variable, ...]]


class RegressorTests:
    """A RegressorTests runs the tests that a spec asks for. It is false if there are none to run."""

    def __init__(self, fitter: Fitter) -> None:
        self.fitter, self.options = fitter, fitter.spec.regression
        options, frequency = self.options, fitter.setup.span.frequency
        margins = options.aicdiff * len(_FAMILIES) if len(options.aicdiff) == 1 else options.aicdiff
        self.margins = {family: margin or 0.0 for family, margin in zip(_FAMILIES, margins, strict=False)}
        self.names = {_family(name): name for name in options.aictest}
        if frequency not in (12, 4) and self.names.keys() - {"user"}:
            self.names = {"user": "user"} if "user" in self.names else {}
            message = f"The calendar tests were skipped, as the series has {frequency} periods a year."
            fitter.notify("calendar_tests_skipped", message)
        elif frequency == 4 and fitter.spec.series.type == "stock" and self._tests_stock_days_by_default():
            del self.names["td"]
            message = "The test of trading days was skipped, as those of a stock need monthly data."
            fitter.notify("calendar_tests_skipped", f"{message} Remove td from regression.aictest.")

    def _tests_stock_days_by_default(self) -> bool:
        """Tell whether the spec asks for a test of trading days that, for a stock, is one of `tdstock`."""
        return self.names.get("td") in ("td", "tdnolpyear") and not self._given(DAY_KINDS)

    def __bool__(self) -> bool:
        return bool(self.names) or self.options.chi2test

    def run(self, terms: Terms, order: ArimaOrder) -> CandidateModel:
        """Run the tests in Census's order, each from the outcome of the one before, and fit the model that is left."""
        if "td" in self.names:
            bare = terms.without(*DAY_KINDS, *(() if "length" in self.names else LENGTH_KINDS))
            terms = self._test("td", bare, self._day_candidates(), order)
        if "length" in self.names:
            given = self._given(tuple(LENGTH_KINDS)) or (Variable(self.names["length"]),)
            if not terms.has("td", "td1coef"):
                terms = self._test("length", terms.without(*LENGTH_KINDS), [given], order)
        if "easter" in self.names:
            terms = self._test("easter", terms.without(*EASTER_KINDS), self._easter_candidates(), order)
        if "user" in self.names:
            terms = self._test_user(terms, order)
        model = self.fitter.fit(terms, self.fitter.test_start(order))
        return self._test_holiday_groups(model) if self.options.chi2test else model

    def _given(self, kinds: Sequence[str]) -> tuple[Variable, ...]:
        """Return the spec's variables of these kinds."""
        return tuple(variable for variable in self.options.variables if variable.kind in kinds)

    def _day_candidates(self) -> Alternatives:
        """Return the spec's own trading-day variables, or else the named kind and its smaller forms."""
        name = self.names["td"]
        if given := self._given(DAY_KINDS):
            if name not in ("td", given[0].kind):
                cause = f"{name} is to be tested, and the model has {given[0]}"
                raise SpecError(cause, "Name the same variable in both", option="regression.aictest")
            if given[0].kind == "tdstock" and given[0].regime is None and len(given) == 1:
                return [given, (given[0]._replace(kind="tdstock1coef"),)]
            return [given]
        if self.fitter.spec.series.type == "stock" and name in ("td", "tdnolpyear"):
            name = "tdstock"
        kinds = _DAY_CANDIDATES.get(name, (name,))
        return [(Variable(kind, _END_OF_MONTH if kind in STOCK_KINDS else ()),) for kind in kinds]

    def _easter_candidates(self) -> Alternatives:
        """Return the spec's own Easter variables one by one, or else the named kinds with each of the usual windows."""
        names = [name for name in self.options.aictest if name in EASTER_KINDS]
        if given := self._given(EASTER_KINDS):
            if ORTHODOX_KINDS.isdisjoint(variable.kind for variable in given) and not ORTHODOX_KINDS.isdisjoint(names):
                cause = f"The Orthodox Easter is to be tested, and the model has {given[0]}"
                raise SpecError(cause, "List both among the variables, or neither", option="regression.aictest")
            together = [given] if self.options.testalleaster and len(given) > 1 else []
            return [(variable,) for variable in given] + together
        # Of each church's Easter, the last form that is named counts.
        kinds = list({name in ORTHODOX_KINDS: name for name in names}.values())
        if self.fitter.spec.series.type == "stock":
            kinds = [f"{kind.removesuffix('stock')}stock" for kind in kinds]
        setup = self.fitter.setup
        return [(variable,) for variable in easter_candidates(kinds, setup.context(setup.transform, None))]

    def _test(self, family: str, bare: Terms, candidates: Alternatives, order: ArimaOrder) -> Terms:
        """Return the `bare` terms with the candidate that is chosen, if any is."""
        named = {" ".join(map(str, variables)): bare.adding(variables) for variables in candidates}
        return self._choose(family, bare, named, order)

    def _test_user(self, terms: Terms, order: ArimaOrder) -> Terms:
        """Return the terms with all the user regressors or with none. Seasonal ones are not tested."""
        regressors = self.fitter.design(terms, order)[1]
        groups = {r.group for r in regressors if r.user and r.effect is not Effect.USER_SEASONAL}
        if not groups:
            return terms
        bare = terms._replace(dropped_groups=terms.dropped_groups | groups)
        return self._choose("user", bare, {"user": terms}, order)

    def _choose(self, family: str, bare: Terms, candidates: dict[str, Terms], order: ArimaOrder) -> Terms:
        """Return the best of the candidates if it beats the `bare` terms, and else those."""
        fitter, start = self.fitter, self.fitter.test_start(order)
        fitted = {name: model for name, terms in candidates.items() if (model := fitter.try_fit(terms, start, name))}
        models, best = {"none": fitter.fit(bare, start), **fitted}, None
        for name, model in fitted.items():
            if best is None or self._displaces(family, model, fitted[best]):
                best = name
        chosen = best if best is not None and self._beats(family, fitted[best], models["none"]) else "none"
        fitter.record_test(f"aictest {family}", "variables", models, chosen)
        return models[chosen].terms

    def _displaces(self, family: str, later: CandidateModel, best: CandidateModel) -> bool:
        """Tell whether a later candidate displaces the best so far.

        Of the two trading-day models it is the larger, which comes first, that must win by the margin (`tdaic`).
        """
        return not self._beats(family, best, later) if family == "td" else self._beats(family, later, best)

    def _beats(self, family: str, model: CandidateModel, other: CandidateModel) -> bool:
        """Tell whether the model's AICC is lower than the other's by more than a margin.

        That is `aicdiff` or, under `pvaictest` = α, χ²(1 − α, k) − 2k for a model with k more parameters.
        """
        margin = self.margins.get(family, 0.0)
        extra = model.fit.parameters - other.fit.parameters
        if self.options.pvaictest is not None and extra > 0:
            margin = chi2_quantile(1 - self.options.pvaictest, extra) - 2 * extra
        return other.fit.aicc - model.fit.aicc > margin

    def _test_holiday_groups(self, model: CandidateModel) -> CandidateModel:
        """Refit without each group of user holidays whose χ² test has a p value of `chi2testcv` or more."""
        fit, failed = model.fit, set()
        for group, columns in group_columns(fit).items():
            free = [i for i in columns if fit.regressors[i].fixed is None]
            tested = free and fit.regressors[free[0]].user and fit.regressors[free[0]].effect is Effect.HOLIDAY
            if tested and wald_test(fit, free).p_value >= self.options.chi2testcv:
                failed.add(group)
        terms = model.terms._replace(dropped_groups=model.terms.dropped_groups | failed)
        self.fitter.decisions.append(HolidayTest(terms.dropped_groups))
        return self.fitter.refit(model, terms) if failed else model


def _family(name: str) -> str:
    """Return the test that a name in `aictest` asks for."""
    return (
        "td" if name.startswith("td") else "easter" if name in EASTER_KINDS else "user" if name == "user" else "length"
    )
