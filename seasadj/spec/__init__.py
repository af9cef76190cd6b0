"""Specs: one schema, read from YAML or from Census's .spc files into a frozen, typed `Spec`."""

from seasadj.spec.loading import load_spec
from seasadj.spec.model import Spec, build_spec, problems_of

__all__ = ["Spec", "build_spec", "load_spec", "problems_of"]
