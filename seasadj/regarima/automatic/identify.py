"""This module has moved."""

from seasadj.regarima.selection.identify import identify

__all__ = ["identify"]
