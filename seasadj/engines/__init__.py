"""Each engine is a module named after its block, whose `ENGINE` is a subclass of `Engine`."""

from abc import ABC, abstractmethod
from functools import cache
from importlib import import_module
from typing import Any, Generic, TypeVar

from seasadj.engines.components import Components
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.prepared import Prepared
from seasadj.spec.engine import EngineSpec
from seasadj.spec.schema import Block

Options = TypeVar("Options", bound=EngineSpec)


class Engine(ABC, Generic[Options]):
    """An Engine is a method of decomposition, with its own options and the blocks that they name as companions."""

    def __init__(self, options: Options, *companions: Block | None) -> None:
        self.options, self.companions = options, companions

    def before_model(self, setup: ModelSetup) -> ModelSetup:
        """Take out of the series what the engine finds before the model is fitted. Most find nothing."""
        return setup

    @abstractmethod
    def decompose(self, prepared: Prepared, *, diagnose: bool) -> Components:
        """Decompose the series. Without `diagnose`, as in a refit, only the components are needed."""


@cache
def engine_class(name: str) -> type[Engine[Any]]:
    """Import an engine. This is done on first use, so that a run pays only for the engines that it names."""
    engine: type[Engine[Any]] = import_module(f"seasadj.engines.{name}").ENGINE
    return engine
