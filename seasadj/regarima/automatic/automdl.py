"""This module has moved."""

from seasadj.regarima.selection.automdl import choose_model

__all__ = ["choose_model"]
