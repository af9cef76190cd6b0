"""This package reads data files into series: Census's formats, exchange formats, workbooks and agencies' tables."""

from seasadj.readers.loading import column_names, load_inputs

__all__ = ["column_names", "load_inputs"]
