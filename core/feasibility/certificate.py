"""Sphere against ellipsoid (Bacelli's thesis, sections 6.2 and 6.3): 2-norm bounds on the verdict.

A series of n harmonics peaks between `1 / sqrt(2)` and `sqrt(n)` times the 2-norm of its amplitudes.
"""

import math
from typing import Literal

import numpy as np
from scipy.optimize import brentq

from wecscope.core.arrays import Real

Certificate = Literal["feasible", "infeasible", "undecided"]
OUTER = math.sqrt(2)
"""Sets this many times the limits hold every force that meets the limits."""


def inner_factor(harmonics: int) -> float:
    """Every force in sets this many times the limits meets the limits."""
    return 1 / math.sqrt(harmonics)


def touching_factor(blocked: Real, force_max: float, semi_axes: Real) -> float:
    """The factor on both limits at which the force sphere touches the stroke ellipsoid, centred on `blocked`."""

    def norms(log_mu: float) -> tuple[float, float]:
        weight = math.exp(log_mu) * (semi_axes / force_max) ** 2
        force = blocked / (1 + weight)
        return float(np.linalg.norm(force / force_max)), float(np.linalg.norm(force * weight / semi_axes))

    if not blocked.any():
        return 0.0
    return max(norms(brentq(lambda log_mu: np.subtract(*norms(log_mu)), -150, 150, xtol=1e-12)))


def certificate_for(touching: float, harmonics: int) -> Certificate:
    return "feasible" if touching <= inner_factor(harmonics) else "infeasible" if touching > OUTER else "undecided"
