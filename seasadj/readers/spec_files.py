"""This module keeps the former path of `reading_of` until its last user has moved."""

from seasadj.readers.loading.spec_files import reading_of

__all__ = ["reading_of"]
