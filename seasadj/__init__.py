"""Seasonal adjustment: RegARIMA, X-11, SEATS, DECOMP and SIML under one spec."""

import sys
from types import ModuleType
from typing import TYPE_CHECKING

from seasadj.errors import SeasadjError
from seasadj.version import VERSION as __version__

if TYPE_CHECKING:
    import pandas as pd

    from seasadj.result import Result

__all__ = ["SeasadjError", "__version__", "adjust"]


def adjust(series: "pd.Series[float]", /, **blocks: object) -> "Result":
    """Adjust a series that is indexed by its dates. Each keyword is a block of a spec.

    >>> adjust(sales, transform={"function": "log"}, automdl={}, outlier={}, x11={}).components
    """
    from seasadj.api import adjust_series

    return adjust_series(series, blocks)


class _Package(ModuleType):
    def __setattr__(self, name: str, value: object) -> None:
        # Importing the module seasadj.adjust would put it in the place of the function.
        if name != "adjust" or not isinstance(value, ModuleType):
            super().__setattr__(name, value)


sys.modules[__name__].__class__ = _Package
