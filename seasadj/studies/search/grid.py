"""This module expands the steps of a search into their candidates, and checks them."""

import math
import re
from collections.abc import Mapping
from decimal import Decimal
from itertools import chain, product
from typing import NamedTuple

from seasadj.errors import SpecError
from seasadj.regarima.variables.periodic import differencing
from seasadj.spec import Spec
from seasadj.spec.blocks import engine_blocks
from seasadj.spec.blocks.search import SearchSpec
from seasadj.spec.grammar import parse_date, parse_model
from seasadj.spec.kinds import Plain
from seasadj.spec.values import ArimaOrder
from seasadj.timeseries import Span

MAX_CANDIDATES = 20_000  # in one step
RAMP = "ramp"
ORDER = "arima.model"
OPTION = "search.steps"

_NUMBERS = re.compile(r"\s*(-?\d+(?:\.\d+)?)\s*\.\.\s*(-?\d+(?:\.\d+)?)(?:\s*/\s*(\d+(?:\.\d+)?))?\s*")
_ORDERS = re.compile(r"(\d{1,9})\.\.(\d{1,9})")
_CHANGES_THE_SAMPLE = ("series.", "missing.", "estimate.exact", "automdl", "pickmdl")
_RULES_FOR_GAPS = ("missing.method", "missing.weight")
_IN_THE_LIKELIHOOD = (RAMP, "transform", "calendar", "regression", "arima", "estimate")


class Grid(NamedTuple):
    """A Grid holds the values that one step tries for each option. A ramp's values are regression variables."""

    values: dict[str, list[Plain]]

    def candidates(self) -> list[dict[str, Plain]]:
        """Return every combination of the values, with the ARIMA order varying fastest."""
        keys = sorted(self.values, key=lambda key: key == ORDER)
        return [dict(zip(keys, row, strict=True)) for row in product(*(self.values[key] for key in keys))]


def grids_of(spec: Spec, options: SearchSpec, span: Span) -> list[Grid]:
    """Return the grid of each step, and refuse one that is too large or whose candidates are not comparable."""
    grids = [Grid({key: _values(key, given, span.frequency) for key, given in step.items()}) for step in options.steps]
    for grid in grids:
        _check_size(math.prod(map(len, grid.values.values())))
        if options.criterion != "mapr":
            _check_comparable(grid, span.seasonal_period)
        for key, values in grid.values.items():
            _check_values(spec, key, values)
    return grids


def _values(key: str, given: Plain, frequency: int) -> list[Plain]:
    values: list[Plain] = []
    if key == RAMP:
        values += _ramps(given, frequency)
    else:
        for item in given if isinstance(given, tuple) else (given,):
            values += _expanded(key, item)
            _check_size(len(values))
    if not values:
        raise SpecError(f"There is no value to try for {key}", "Give a list, or a range that rises", option=OPTION)
    return list(dict.fromkeys(values))


def _expanded(key: str, item: Plain) -> list[Plain]:
    """Return the values that one item stands for: a range such as 1..9/2, or models such as (0..2 1 1)."""
    if not isinstance(item, str):
        return [item]
    if key == ORDER:
        ranges = [range(int(low), int(high) + 1) for low, high in _ORDERS.findall(item)]
        _check_size(math.prod(map(len, ranges)))
        template = _ORDERS.sub("%d", item.replace("%", "%%"))
        return [template % orders for orders in product(*ranges)]
    if not (match := _NUMBERS.fullmatch(item)):
        return [item]
    low, high, step = Decimal(match[1]), Decimal(match[2]), Decimal(match[3] or 1)
    count = math.floor((high - low) / step) + 1 if step else 0
    _check_size(count)
    return [str(low + k * step) for k in range(count)]


def _ramps(given: Plain, frequency: int) -> list[str]:
    """Return a ramp for each pair of a start and a later end."""
    if not isinstance(given, Mapping) or set(given) != {"start", "end"}:
        cure = "Write ramp: {start: 2008.08..2008.11, end: 2009.01..2009.04}"
        raise SpecError("A ramp has a start and an end", cure, option=OPTION)

    def dates(written: Plain) -> list[Span]:
        items = written if isinstance(written, tuple) else (written,)
        ranges = ([parse_date(text.strip()).resolve(frequency) for text in str(item).split("..", 1)] for item in items)
        return [Span(ends[0], ends[-1]) for ends in ranges]

    try:
        starts, ends = dates(given["start"]), dates(given["end"])
    except SpecError as error:
        error.option = OPTION
        raise
    _check_size(max(1, sum(map(len, starts))) * max(1, sum(map(len, ends))))
    pairs = product(chain(*starts), chain(*ends))
    return [f"rp{start.census}-{end.census}".lower() for start, end in pairs if start < end]


def _check_size(count: int) -> None:
    if count > MAX_CANDIDATES:
        many = f"{count:,}" if count < 10**18 else "over a quintillion"
        cause = f"A step has {many} candidates, and the limit is {MAX_CANDIDATES:,}"
        raise SpecError(cause, "Split it into steps, or narrow the ranges", option=OPTION)


def _check_comparable(grid: Grid, seasonal_period: int) -> None:
    """Refuse a grid whose candidates can't be ranked by their likelihoods."""
    cure = "Search it by the criterion mapr, or leave it out"
    for key, values in grid.values.items():
        # Each rule fills the same dates. The model's own expectations would win under that model, whatever the data.
        if key in _RULES_FOR_GAPS and "model" not in (str(value).lower() for value in values):
            continue
        if key.startswith(_CHANGES_THE_SAMPLE) and len(values) > 1:
            cause = f"{key} changes the observations in the likelihood, so the criteria would not be comparable"
            raise SpecError(cause, cure, option=OPTION)
        own_likelihoods = (name for name, block in engine_blocks().items() if block.aic_ranks)
        if not key.startswith((*_IN_THE_LIKELIHOOD, *own_likelihoods, *_CHANGES_THE_SAMPLE)):
            raise SpecError(f"{key} does not enter the likelihood, so no value would win", cure, option=OPTION)
    if len({differencing(_order(text), seasonal_period) for text in grid.values.get(ORDER, ())}) > 1:
        cause = "The models differ in their differencing, so their criteria would not be comparable"
        raise SpecError(cause, "Keep d and D fixed, or let automdl choose them", option=OPTION)


def _order(text: Plain) -> ArimaOrder:
    try:
        return parse_model(str(text))
    except SpecError as error:
        error.option = OPTION
        raise


def _check_values(spec: Spec, key: str, values: list[Plain]) -> None:
    """Refuse a misspelt option or value. It is an error of the spec, not a candidate to drop."""
    for value in values:
        try:
            if key == ORDER:
                _order(value)
            elif key != RAMP:
                spec.with_options({key: value})
        except SpecError as error:
            raise SpecError(f"{key}: {error.cause}", error.cure, option=OPTION) from None
