"""`aictest` and `chi2test`: which calendar and user regressors the data support."""

from collections.abc import Sequence

from seasadj.errors import Notice, SpecError
from seasadj.numerics.distributions import chi2_quantile
from seasadj.regarima.automatic.bench import Bench, Model, Terms
from seasadj.regarima.inference import chi2_test, group_columns
from seasadj.regarima.regressor import Effect
from seasadj.regarima.variables.build import easter_candidates
from seasadj.regarima.variables.feasts import ORTHODOX_KINDS
from seasadj.regarima.variables.trading_days import FLOW_KINDS, LENGTH_KINDS, STOCK_KINDS
from seasadj.spec.values import ArimaOrder, Variable

DAY_KINDS = tuple(FLOW_KINDS | STOCK_KINDS)
EASTER_KINDS = ("easter", "sceaster", "easterstock", *ORTHODOX_KINDS)
_ONE_COEFFICIENT = {"td": "td1coef", "tdnolpyear": "td1nolpyear", "tdstock": "tdstock1coef"}
_END_OF_MONTH = (31,)
_FAMILIES = ("td", "length", "easter", "user")  # in the order of regression.aicdiff

Candidates = list[tuple[Variable, ...]]


class RegressorTests:
    """False when the spec asks for none."""

    def __init__(self, bench: Bench) -> None:
        self.bench = bench
        self.options = options = bench.spec.regression
        margins = options.aicdiff * len(_FAMILIES) if len(options.aicdiff) == 1 else options.aicdiff
        self.margins = {family: margin or 0.0 for family, margin in zip(_FAMILIES, margins, strict=False)}
        self.names = {_family(name): name for name in options.aictest}
        if bench.frequency not in (12, 4) and self.names.keys() - {"user"}:
            self.names = {"user": "user"} if "user" in self.names else {}
            message = f"The calendar tests were skipped, as the series has {bench.frequency} periods a year."
            bench.notices.append(Notice("calendar_tests_skipped", message))

    def __bool__(self) -> bool:
        return bool(self.names) or self.options.chi2test

    def run(self, terms: Terms, order: ArimaOrder) -> Model:
        """In Census's order; each test starts from the outcome of the one before."""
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
        model = self.bench.fit(terms, self.bench.fresh(order))
        return self._test_holiday_groups(model) if self.options.chi2test else model

    def _given(self, kinds: Sequence[str]) -> tuple[Variable, ...]:
        return tuple(variable for variable in self.options.variables if variable.kind in kinds)

    def _day_candidates(self) -> Candidates:
        name = self.names["td"]
        if given := self._given(DAY_KINDS):
            if name not in ("td", given[0].kind):
                cause = f"{name} is to be tested, and the model has {given[0]}"
                raise SpecError(cause, "Name the same variable in both", option="regression.aictest")
            if given[0].kind == "tdstock" and given[0].regime is None and len(given) == 1:
                return [given, (given[0]._replace(kind="tdstock1coef"),)]
            return [given]
        if self.bench.spec.series.type == "stock" and name in ("td", "tdnolpyear"):
            name = "tdstock"
        kinds = [name, _ONE_COEFFICIENT[name]] if name in _ONE_COEFFICIENT else [name]
        return [(Variable(kind, _END_OF_MONTH if kind in STOCK_KINDS else ()),) for kind in kinds]

    def _easter_candidates(self) -> Candidates:
        names = [name for name in self.options.aictest if name in EASTER_KINDS]
        if given := self._given(EASTER_KINDS):
            if ORTHODOX_KINDS.isdisjoint(variable.kind for variable in given) and not ORTHODOX_KINDS.isdisjoint(names):
                cause = f"The Orthodox Easter is to be tested, and the model has {given[0]}"
                raise SpecError(cause, "List both among the variables, or neither", option="regression.aictest")
            together = [given] if self.options.testalleaster and len(given) > 1 else []
            return [(variable,) for variable in given] + together
        # Of each church's Easter, the last form that is named counts.
        kinds = list({name in ORTHODOX_KINDS: name for name in names}.values())
        if self.bench.spec.series.type == "stock":
            kinds = [f"{kind.removesuffix('stock')}stock" for kind in kinds]
        setup = self.bench.setup
        return [(variable,) for variable in easter_candidates(kinds, setup.context(setup.transform, None))]

    def _test(self, family: str, bare: Terms, candidates: Candidates, order: ArimaOrder) -> Terms:
        named = {" ".join(map(str, variables)): bare.adding(variables) for variables in candidates}
        return self._choose(family, bare, named, order)

    def _test_user(self, terms: Terms, order: ArimaOrder) -> Terms:
        """Seasonal user regressors are not tested."""
        regressors = self.bench.design(terms, order)[1]
        groups = {r.group for r in regressors if r.user and r.effect is not Effect.USER_SEASONAL}
        if not groups:
            return terms
        return self._choose(
            "user", terms._replace(dropped_groups=terms.dropped_groups | groups), {"user": terms}, order
        )

    def _choose(self, family: str, bare: Terms, candidates: dict[str, Terms], order: ArimaOrder) -> Terms:
        bench, start = self.bench, self.bench.fresh(order)
        fitted = {name: model for name, terms in candidates.items() if (model := bench.candidate(terms, start, name))}
        base = bench.fit(bare, start)
        best = None
        for model in fitted.values():
            # Of the two trading-day models, it is the larger, which comes first, that must earn its place.
            if best is None or (
                not self._beats(family, best, model) if family == "td" else self._beats(family, model, best)
            ):
                best = model
        chosen = best if best is not None and self._beats(family, best, base) else base
        models = {"none": base, **fitted}
        for name, model in models.items():
            bench.record(f"aictest {family}", model.fit, model is chosen, variables=name)
        bench.choices[f"aictest_{family}"] = {
            "chosen": next(name for name, model in models.items() if model is chosen),
            "aicc": {name: model.fit.aicc for name, model in models.items()},
        }
        return chosen.terms

    def _beats(self, family: str, model: Model, other: Model) -> bool:
        margin = self.margins.get(family, 0.0)
        extra = model.fit.parameters - other.fit.parameters
        if self.options.pvaictest is not None and extra > 0:
            margin = chi2_quantile(1 - self.options.pvaictest, extra) - 2 * extra
        return other.fit.aicc - model.fit.aicc > margin

    def _test_holiday_groups(self, model: Model) -> Model:
        fit, failed = model.fit, set()
        for group, columns in group_columns(fit).items():
            free = [i for i in columns if fit.regressors[i].fixed is None]
            tested = free and fit.regressors[free[0]].user and fit.regressors[free[0]].effect is Effect.HOLIDAY
            if tested and chi2_test(fit, free)["p_value"] >= self.options.chi2testcv:
                failed.add(group)
        self.bench.choices["chi2test"] = {"dropped": sorted(failed | model.terms.dropped_groups)}
        terms = model.terms._replace(dropped_groups=model.terms.dropped_groups | failed)
        return self.bench.refit(model, terms) if failed else model


def _family(name: str) -> str:
    return "td" if name in DAY_KINDS else "easter" if name in EASTER_KINDS else "user" if name == "user" else "length"
