"""This module lets the block of an engine declare what that engine needs from the rest of a job."""

from collections.abc import Sequence
from typing import ClassVar, Literal, NamedTuple

from seasadj.spec.schema import Block
from seasadj.spec.values import Variable
from seasadj.timeseries import FREQUENCIES, PARTS_OF_YEAR, UNITS

ALL_FREQUENCIES = tuple(dict.fromkeys(unit.adjective for unit in UNITS.values() if unit.per_year > 1))
DAY_FREQUENCIES = tuple(dict.fromkeys(unit.adjective for unit in UNITS.values() if not unit.is_part_of_year))


class Needs(NamedTuple):
    """Needs say what one engine, or all of a spec's together, need from RegARIMA. The defaults are for no engine."""

    engine: bool = False  # there is one, so the series is extended by a year unless the spec says otherwise
    regression: bool = False  # RegARIMA is to estimate the regression, which the engine does not do itself
    model: bool = False  # the engine works on the ARIMA model, so one is always fitted
    values: bool = True  # every date needs a value, as the engine can't step over a gap
    forecast_years: int = 0  # it needs so many years of forecasts, even from a model that forecasts badly
    exact_horizon: bool = False  # its figures depend on how far the forecasts go, so no other engine may add to them
    model_span: bool = False  # it estimates parameters of its own over series.modelspan
    largest_orders: tuple[int, int] | None = None  # of the non-seasonal and of the seasonal AR and MA parts
    multiplicative: bool | None = None  # its mode, if its block states one
    multiplicative_by_default: bool = False  # its mode where the spec states no transform either
    mode_for_zeros: str = ""  # ends the advice to use no transform, if the engine then needs another mode
    seasonal: bool = True  # it finds a seasonal component, which takes up the lengths of the months
    calendar_variables: tuple[Variable, ...] | None = None  # those that it estimates in a regression of its own

    @staticmethod
    def of_all(engines: Sequence["Needs"]) -> "Needs":
        """Return what serves all of these engines with one model."""
        if len(engines) < 2:
            return engines[0] if engines else Needs()
        exact_horizon = any(needs.exact_horizon for needs in engines)
        return Needs(
            engine=True,
            regression=any(needs.regression for needs in engines),
            model=any(needs.model for needs in engines),
            values=any(needs.values for needs in engines),
            forecast_years=0 if exact_horizon else max(needs.forecast_years for needs in engines),
            exact_horizon=exact_horizon,
            model_span=any(needs.model_span for needs in engines),
            largest_orders=min(filter(None, (needs.largest_orders for needs in engines)), default=None),
            multiplicative=next((n.multiplicative for n in engines if n.multiplicative is not None), None),
            multiplicative_by_default=any(needs.multiplicative_by_default for needs in engines),
            mode_for_zeros="".join(needs.mode_for_zeros for needs in engines),
            seasonal=all(needs.seasonal for needs in engines),
            calendar_variables=next((n.calendar_variables for n in engines if n.calendar_variables is not None), None),
        )


class EngineSpec(Block):
    """This is the block of an engine, whose code is the module of the same name in `seasadj.engines`."""

    label: ClassVar[str]  # its name in messages and in the report
    frequencies: ClassVar[tuple[str, ...]] = tuple(PARTS_OF_YEAR[frequency].adjective for frequency in FREQUENCIES)
    is_method: ClassVar[bool] = True  # it adjusts any series, so a message may offer it
    companions: ClassVar[tuple[str, ...]] = ()  # other blocks that are this engine's alone
    # RegARIMA fits no model to weeks and days. The engine then carries out these blocks, such as `outlier`.
    model_blocks: ClassVar[tuple[str, ...]] = ()
    # What its own AIC can rank in a search: any of its models, only sets of regressors, or nothing.
    aic_ranks: ClassVar[Literal["models", "regressors"] | None] = None
    # What makes its seasonal move faster, for the advice of a warning. It is empty where nothing does.
    faster_seasonal: ClassVar[str] = "another ARIMA model"
    has_filter: ClassVar[bool] = False  # with its parameters held, it adjusts each new value from the data up to it
    is_quick: ClassVar[bool] = False  # it estimates nothing by iteration, so `seasadj check` can run it

    def needs(self, *companions: Block | None) -> Needs:
        """Return the engine's needs under these options."""
        return Needs(engine=True, regression=True)

    @property
    def aic_basis(self) -> str:
        """Return the likelihood behind its own AIC, where it has a choice. AICs of two can't be compared."""
        return ""

    @property
    def outlier_search(self) -> dict[str, object]:
        """Return the options of its own search for outliers, or none if it makes no search."""
        return {}

    @property
    def history_options(self) -> dict[str, object]:
        """Return the changes to the spec under which a history fits its vintages, unless it runs the whole spec."""
        return {}
