"""Data files to Series: Census's formats, and tables as agencies publish them."""

from seasadj.readers.loading import column_names, load_inputs

__all__ = ["column_names", "load_inputs"]
