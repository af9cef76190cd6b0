"""This module lays out DECOMP's state, which has a block for the trend, the AR and each part of the seasonal."""

import math

import numpy as np

from seasadj.errors import SpecError
from seasadj.spec.blocks.decomp import DecompModelSpec
from seasadj.timeseries import Floats

# Kitagawa's bounds are part of his method. Under the diffuse likelihood the ceiling only keeps the irregular above 0.
_VARIANCE_BOUNDS = {"twopass": (1e-4, 1.0001), "diffuse": (0.0, 1e4)}
_PARCOR_BOUNDS = (-0.9, 0.9)
# The variances of the trend, AR and seasonal, and the partial autocorrelations. The first is the original's start.
_STARTS_WITH_AR = (
    ((0.005, 0.8, 0.001), (0.88, -0.528, 0.3168, -0.19008)),
    ((0.5, 0.5, 0.5), (0.5, 0.3, 0.1, 0.1)),
    ((0.001, 0.9, 0.1), (0.85, 0.3, -0.1, -0.1)),
    ((0.1, 0.1, 0.1), (-0.5, -0.5, -0.1, -0.1)),
)
_STARTS_WITHOUT_AR = _STARTS_WITH_AR[:2]


class DecompModel:
    """A DecompModel holds the recursion of each block of the state.

    Its parameters form a point: each block's variance over the irregular's, and then the partial autocorrelations of
    the AR. `block` says where the options stand in the spec.
    """

    def __init__(self, options: DecompModelSpec, seasonal_period: int, block: str = "decomp") -> None:
        self.options, self.block = options, block
        self.order, self.diffuse = options.arorder, options.likelihood == "diffuse"
        self.seasons = 1 if options.seasonal == "none" else seasonal_period
        order = options.trendorder
        trend = np.array([-((-1.0) ** lag) * math.comb(order, lag) for lag in range(1, order + 1)])
        seasonal = _seasonal_recursions(options.seasonal, seasonal_period)
        self.recursions = [trend, *([np.zeros(self.order)] if self.order else []), *seasonal]
        self.names = ["trend", *["cycle"] * bool(self.order), *["seasonal"] * len(seasonal)]
        *self.heads, self.states = np.cumsum([0, *map(len, self.recursions)]).tolist()
        self.seasonal_blocks = len(seasonal)
        if options.variances is not None and len(options.variances) not in (3, 2 + len(seasonal)):
            raise SpecError(
                f"There are {len(options.variances)} variances, and the seasonal has {len(seasonal)} harmonics",
                f"Give 3, or {2 + len(seasonal)}",
                option=f"{block}.variances",
            )

    @property
    def free(self) -> list[bool]:
        """Return, for each parameter of a point, whether it is estimated."""
        return [self.options.variances is None] * len(self.names) + [self.options.parcor is None] * self.order

    @property
    def bounds(self) -> list[tuple[float, float]]:
        """Return the bounds of each parameter."""
        return [_VARIANCE_BOUNDS[self.options.likelihood]] * len(self.names) + [_PARCOR_BOUNDS] * self.order

    def shifts(self, count: int) -> Floats:
        """Return what the search adds to each variance before it takes the log, so that it can reach 0 and leave it.

        That is about the least variance that shows in `count` values.
        """
        orders = np.array([self.options.trendorder if name == "trend" else 1 for name in self.names])
        return (3 / count) ** (2 * orders) if self.diffuse else np.zeros(len(orders))

    def on_bounds(self, point: Floats) -> list[str]:
        """Return the components that have an estimated variance on a bound."""
        if self.options.variances is not None:
            return []
        bounds, variances = _VARIANCE_BOUNDS[self.options.likelihood], zip(self.names, point, strict=False)
        names = (name for name, ratio in variances if any(math.isclose(ratio, b, rel_tol=1e-6) for b in bounds))
        return list(dict.fromkeys(names))

    def starts(self) -> list[Floats]:
        """Return the points that the estimation starts from. What the spec fixes is the same in each."""
        options = self.options
        points = (
            (*self._by_block(options.variances or variances), *(options.parcor or parcor)[: self.order])
            for variances, parcor in (_STARTS_WITH_AR if self.order else _STARTS_WITHOUT_AR)
        )
        return [np.array(point) for point in dict.fromkeys(points)]

    def _by_block(self, variances: tuple[float, ...]) -> list[float]:
        trend, cycle, *seasonal = variances
        return [trend, *[cycle] * bool(self.order), *(seasonal * self.seasonal_blocks)[: self.seasonal_blocks]]

    def written(self, point: Floats) -> dict[str, list[float]]:
        """Return the options that fix the parameters at this point."""
        trend, *others = point[: len(self.names)].tolist()
        cycle = others.pop(0) if self.order else 0.0
        return {"variances": [trend, cycle, *(others or [0.0])], "parcor": point[len(self.names) :].tolist()}

    def loading(self, component: str) -> Floats:
        """Return the weights that read a component from the state."""
        weights = np.zeros(self.states)
        weights[self.heads] = [name == component for name in self.names]
        return weights

    def transition(self, coefficients: Floats, regressors: int) -> Floats:
        """Return the transition matrix: a companion matrix for each block, and the identity for the regression."""
        matrix = np.eye(self.states + regressors)
        for head, recursion in zip(self.heads, self.recursions, strict=True):
            block = slice(head, head + len(recursion))
            matrix[block, block] = np.eye(len(recursion), k=-1)
            matrix[head, block] = coefficients[block]
        return matrix


def _seasonal_recursions(form: str, seasonal_period: int) -> list[Floats]:
    """Return the seasonal's recursions: one for the dummy form, or its factors, an oscillator for each harmonic."""
    if form != "trigonometric":
        return [-np.ones(seasonal_period - 1)] if form == "dummy" else []
    return [
        np.array(
            [-1.0]
            if 2 * harmonic == seasonal_period
            else [2 * math.cos(2 * math.pi * harmonic / seasonal_period), -1.0]
        )
        for harmonic in range(1, seasonal_period // 2 + 1)
    ]
