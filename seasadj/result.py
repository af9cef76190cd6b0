"""This module is where the library's `Result` can be imported from, besides `seasadj` itself."""

from seasadj.api.result import Result

__all__ = ["Result"]
