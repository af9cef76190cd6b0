"""seasadj adjusts series seasonally, by RegARIMA with X-11, SEATS, DECOMP or SIML under one spec."""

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
