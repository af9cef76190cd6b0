"""seasadj seasonally adjusts quarterly to daily series, by X-11, SEATS, DECOMP, STL and more under one spec."""

from typing import TYPE_CHECKING, Any

from seasadj.errors import SeasadjError
from seasadj.version import VERSION as __version__

__all__ = ["Batch", "Result", "SeasadjError", "__version__", "adjust", "adjust_many", "run", "run_many"]

if TYPE_CHECKING:
    from seasadj.api import Batch, Result, adjust, adjust_many, run, run_many
else:

    def __getattr__(name: str) -> Any:
        """Import the library on first use, so that the command line does not load pandas."""
        if name not in __all__:
            raise AttributeError(f"module 'seasadj' has no attribute {name!r}")
        from seasadj import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return __all__
