"""This module finds the parts of a specification, which lie in other places under each method and version."""

from seasadj.errors import DataError
from seasadj.interop.jdemetra.tree import Element, Settings
from seasadj.spec.documents.text import quote

# By method, the subset that holds the model.
_MODELS = {"x13": "regarima", "tramoseats": "tramo", "regarima": "", "tramo": ""}
_X13_OUTLIERS = ("ao", "ls", "tc", "so")
_AIRLINE = {"theta", "btheta"}
_TESTS = {"none": False, "add": True, "remove": True, "separate_t": True, "joint_f": True}


class Specification:
    """A Specification gives the settings of each part, and says which parts JDemetra+ chooses automatically."""

    def __init__(self, element: Element) -> None:
        self.element, self.root = element, Settings(element)
        algorithm = self.root.required("algorithm", element)
        self.method = algorithm.child("name").text.lower()
        if self.method not in _MODELS:
            raise DataError(f"Its method is {quote(self.method)}, not X-13 or TRAMO-SEATS", place=algorithm.place)
        self.is_tramo = self.method.startswith("tramo")
        self.has_engine = bool(_MODELS[self.method])
        self.version = 3 if algorithm.attributes.get("version", "").startswith("3") else 2
        self.model = model = self.root.subset(_MODELS[self.method]) if self.has_engine else self.root
        model.ignore("algorithm")
        self.transform, self.arima, self.automdl = map(model.subset, ("transform", "arima", "automdl"))
        self.outlier, self.regression = model.subset("outlier"), model.subset("regression")
        self.estimate = model.subset("esimate" if "esimate" in model.names() else "estimate")  # as version 2 spells it
        self.basic = self.transform if self.is_tramo else model.subset("basic")
        if self.is_tramo:
            calendar = self.regression.subset("calendar")
            self.days, self.easter = calendar.subset("td"), calendar.subset("easter")
        else:
            self.days = self.regression.subset("tradingdays")
            self.easter = self.regression.subset("easter" if self.version == 3 else "mh1")

    @property
    def has_model(self) -> bool:
        return self.basic.flag("preprocess", True)

    @property
    def function(self) -> str:
        """Return the transform, as `transform.function` names it."""
        return self.transform.choice("function", {name: name for name in ("none", "log", "auto")}, "none")

    @property
    def chooses_orders(self) -> bool:
        return self.automdl.flag("enabled", self.automdl.present)

    @property
    def outlier_types(self) -> list[str]:
        """Return the kinds of outlier that are searched for."""
        if self.is_tramo:
            return [kind.lower() for kind in self.outlier.words("types")]
        return [kind for kind in _X13_OUTLIERS if self.outlier.get(kind)]

    @property
    def chooses_days(self) -> bool:
        """Tell whether the grouping of the trading days is chosen too."""
        return self.days.text("mauto", "unused").lower() != "unused" or self.days.flag("auto")

    @property
    def tests_days(self) -> bool:
        if self.is_tramo:
            return self.days.choice("testtype", _TESTS, self.days.flag("test")) or self.chooses_days
        return self.days.choice("test", _TESTS, False) or self.chooses_days

    @property
    def tests_easter(self) -> bool:
        return self.easter.flag("test") if self.is_tramo else self.easter.choice("test", _TESTS, False)

    @property
    def tests_mean(self) -> bool:
        return self.regression.flag("checkmu") or self.chooses_orders

    @property
    def automatic_parts(self) -> list[str]:
        """Return the names of the parts that JDemetra+ chooses."""
        parts = {
            "transform": self.function == "auto",
            "ARIMA model": self.chooses_orders,
            "mean": self.tests_mean and not self.chooses_orders,
            "trading days": self.tests_days,
            "Easter": self.tests_easter,
            "outliers": bool(self.outlier_types),
        }
        return [name for name, automatic in parts.items() if automatic and self.has_model]

    @property
    def preset(self) -> str | None:
        """Return the name of the preset that makes the same automatic choices, if one does."""
        if not self.has_model:
            return "X11"
        parts = set(self.automatic_parts)
        if not parts:
            plain = self.function == "none" and not self.regression.names() and set(self.arima.names()) <= _AIRLINE
            return "RSA0" if plain else None
        calendar = parts & {"trading days", "Easter"}
        if not parts >= {"transform", "outliers"} or len(calendar) == 1:
            return None
        if not calendar:
            return "RSA3" if self.chooses_orders else "RSA1"
        if self.chooses_days:
            return "RSAfull" if self.is_tramo and self.chooses_orders else None
        option = self.days.text("option").lower()
        number = {"workingdays": 4, "td2": 4, "tradingdays": 5, "td7": 5}.get(option)
        if not self.chooses_orders:
            number = 2 if number == 4 else None
        return f"RSA{number}{'' if self.is_tramo else 'c'}" if number else None
