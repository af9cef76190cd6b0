"""This package reads a spec, in YAML or in Census's .spc syntax, into a frozen and typed `Spec`.

A file is first read into a document, which is nested text. The declarations in `blocks` then give each value its type.
"""

from seasadj.spec.loading import load_spec
from seasadj.spec.spec import Spec, build_spec

__all__ = ["Spec", "build_spec", "load_spec"]
