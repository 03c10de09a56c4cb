"""The case, its validation and its formats."""

from wecscope.core.case.model import Case

__all__ = ["Case"]
