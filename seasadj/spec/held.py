"""This module has the options that hold an engine's choices and estimates where a run left them."""

from collections.abc import Mapping
from typing import NamedTuple


class HeldOptions(NamedTuple):
    """These are changes to a spec, by "block.option". Each refresh policy and each study takes some of the kinds."""

    choices: Mapping[str, object] = {}  # what was chosen automatically, such as filters
    coefficients: Mapping[str, object] = {}  # of a regression
    autoregression: Mapping[str, object] = {}
    parameters: Mapping[str, object] = {}  # the other estimates

    @property
    def estimates(self) -> dict[str, object]:
        return {**self.coefficients, **self.parameters, **self.autoregression}


def without_user_regressors(block: str) -> dict[str, object]:
    """Return the changes that take the user regressors, and the tests that dropped them, out of a block."""
    names = ("user", "usertype", "file", "data", "format", "start", "centeruser", "aictest", "aicdiff")
    return {f"{block}.{name}": None for name in names}
