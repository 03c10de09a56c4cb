"""Hydrodynamic coefficients, computed once and kept."""

from wecscope.cache.coefficients import hydrodynamics

__all__ = ["hydrodynamics"]
