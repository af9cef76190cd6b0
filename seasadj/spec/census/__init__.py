"""This package reads and writes Census's files: .spc specs and metafiles."""
