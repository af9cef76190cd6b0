"""The engines. Each is a folder named after its block, whose `decompose` is an `Engine`."""

from importlib import import_module
from typing import Protocol, cast

from seasadj.engines.components import Components
from seasadj.regarima.prepared import Prepared
from seasadj.spec import Spec


class Engine(Protocol):
    def __call__(self, prepared: Prepared, spec: Spec, *, diagnose: bool = True) -> Components:
        """Decompose the series. Without `diagnose`, as in a refit, only the components are needed."""


def find_engine(block: str) -> Engine:
    """Imported on first use, so that a run pays only for the engines that it names."""
    return cast(Engine, import_module(f"seasadj.engines.{block}").decompose)
