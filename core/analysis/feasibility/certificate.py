"""Sphere against ellipsoid (Bacelli's thesis, sections 6.2 and 6.3): 2-norm bounds on the verdict.

A series of n harmonics peaks between `1 / sqrt(2)` and `sqrt(n)` times the 2-norm of its amplitudes. In the space of
forces, the 2-norm of the force is constant on a sphere, and that of any other channel on an ellipsoid.
"""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from wecscope.core.base.numeric import Complex
from wecscope.core.model.channels import channel_of
from wecscope.core.model.signals import LIMITS
from wecscope.core.model.system import Port

Certificate = Literal["feasible", "infeasible", "undecided"]
OUTER = math.sqrt(2)
"""Sets this many times the limits hold every force that meets the limits."""


def inner_factor(harmonics: int) -> float:
    """Every force in sets this many times the limits meets the limits."""
    return 1 / math.sqrt(harmonics)


@dataclass(frozen=True)
class Bounds:
    touching: float
    """The factor on all limits at which their 2-norm sets first have a point in common."""
    touching_at_least: float
    """Within round-off of `touching` once the search has converged. It keeps "infeasible" a proof regardless."""
    harmonics: int

    @property
    def certificate(self) -> Certificate:
        if self.touching <= inner_factor(self.harmonics):
            return "feasible"
        return "infeasible" if self.touching_at_least > OUTER else "undecided"

    @property
    def utilisation(self) -> tuple[float, float]:
        """The range that the exact utilisation must lie in."""
        return self.touching_at_least / OUTER, self.touching / inner_factor(self.harmonics)


def norm_bounds(port: Port, elevation: Complex, limits: dict[str, float]) -> Bounds:
    bounds = _of_both_sides(port, elevation, limits)
    if "force_min" not in limits:
        return bounds
    # A force between -a and b swings about its mean with an RMS value of up to half their sum.
    wider = {name: limit for name, limit in limits.items() if name != "force_min"}
    if "force" in limits:
        wider["force"] = (limits["force"] + limits["force_min"]) / 2
    return replace(bounds, touching_at_least=_of_both_sides(port, elevation, wider).touching_at_least)


def _of_both_sides(port: Port, elevation: Complex, limits: dict[str, float]) -> Bounds:
    """By Lawson's method: weighted least squares, moving weight to the channels that are worst off."""
    if len(limits) < 2:
        return Bounds(0.0, 0.0, len(elevation))
    channels = [(channel_of(LIMITS[name].signal, port, elevation), limit) for name, limit in limits.items()]
    offsets = np.array([channel.offset[0] / limit for channel, limit in channels])
    gains = np.array([channel.gain[:, 0, 0] / limit for channel, limit in channels])
    weights, upper, lower = np.full(len(limits), 1 / len(limits)), math.inf, 0.0
    for _ in range(300):
        velocity = -(weights @ (gains.conj() * offsets)) / (weights @ np.abs(gains) ** 2)
        norms = np.linalg.norm(offsets + gains * velocity, axis=1)
        upper, lower = min(upper, float(norms.max())), max(lower, math.sqrt(weights @ norms**2))
        if upper - lower <= 1e-6 * upper:
            break
        weights = np.maximum(weights * norms / (weights @ norms), 1e-100)
    return Bounds(upper, lower, len(elevation))
