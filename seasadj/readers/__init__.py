"""This package reads data files into series: Census's formats, exchange formats, workbooks and agencies' tables."""

from seasadj.readers.loading import column_names, load_inputs
from seasadj.readers.loading.titles import with_title

__all__ = ["column_names", "load_inputs", "with_title"]
