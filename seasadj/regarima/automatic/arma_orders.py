"""This module has moved."""

from seasadj.regarima.selection.orders import Linearized

__all__ = ["Linearized"]
