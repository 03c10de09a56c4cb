"""Hydrodynamic coefficients, computed once and kept, and the executor for many solves."""

from wecscope.cache.coefficients import hydrodynamics
from wecscope.cache.executing import executor

__all__ = ["executor", "hydrodynamics"]
