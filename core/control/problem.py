"""The control problem: a port in a sea, and the channels that must stay within limits."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, Self

import numpy as np

from wecscope.core.control.channels import CHANNELS, Channel
from wecscope.core.control.constraints import Constraints
from wecscope.core.control.port import Dynamics, Port
from wecscope.core.numeric import Complex, Real
from wecscope.core.waves.realisation import Waves

CURVATURE_FLOOR = 1e-6
"""Without friction, high harmonics cost nothing and the optimum is not unique. This floor picks the calmest one."""


@dataclass(frozen=True, eq=False)
class Problem:
    dynamics: Dynamics
    waves: Waves
    port: Port
    limits: dict[str, float]
    """The limits that apply, by channel."""
    loss: float = 0.0
    """The power take-off loses this times its force squared (W/N²)."""
    disturbance: Complex | float = 0.0
    """A force on the port besides that of the waves, such as its neighbours'."""

    is_linear: ClassVar[bool] = True
    """If not, the solver works on a sequence of its tangents."""

    def with_limits(self, limits: dict[str, float]) -> Self:
        return replace(self, limits=limits)

    @cached_property
    def channels(self) -> Mapping[str, Channel]:
        return self._linear_channels()

    def _linear_channels(self) -> dict[str, Channel]:
        found = {name: build(self.port, self.waves.elevation) for name, build in CHANNELS.items()}
        return found | {"force": replace(found["force"], offset=found["force"].offset + self.disturbance)}

    def constraints(self, samples: int) -> Constraints:
        return Constraints(self.channels, self.limits, samples)

    def objective(self, constraints: Constraints) -> tuple[Real, Real]:
        """The hessian, or its diagonal, and the gradient at zero of minus the power, in the constraints' unknowns."""
        floored = np.maximum(self.curvature, CURVATURE_FLOOR * self.curvature.max())
        gradient = (floored * constraints.origin - self.curvature * self.free_velocity) * constraints.scale
        return np.repeat(floored * constraints.scale**2, 2), gradient.view(float)

    def tangent(self, velocity: Complex) -> "Problem":
        """A linear problem that agrees with this one at this motion and near it."""
        return self

    def equivalent(self, velocity: Complex) -> "Problem":
        """A plain linear problem that loses as much power in this motion."""
        return self

    @property
    def blocked_force(self) -> Complex:
        return self.channels["force"].offset

    @cached_property
    def curvature(self) -> Real:
        """Mean power falls by `curvature |v - v_free|² / 2` at each harmonic."""
        return self.port.impedance.real + self.loss * np.abs(self.port.impedance) ** 2

    @cached_property
    def free_velocity(self) -> Complex:
        """The optimum without limits."""
        return (
            self.blocked_force
            * (0.5 + self.loss * self.port.impedance.conj())
            / np.maximum(self.curvature, np.finfo(float).tiny)
        )

    @property
    def importance(self) -> Real:
        """Each harmonic's share of the power that is available without limits."""
        available = self.harmonic_power(self.free_velocity).clip(0)
        return available / (available.sum() or 1)

    def harmonic_power(self, velocity: Complex) -> Real:
        """Mean power (W) of each harmonic, after the loss. The reactance is left out, since its terms only cancel."""
        mechanical = (self.blocked_force * velocity.conj()).real - self.port.impedance.real * np.abs(velocity) ** 2
        return (mechanical - self.loss * np.abs(self.channels["force"](velocity)) ** 2) / 2

    def mean_power(self, velocity: Complex) -> float:
        return float(self.harmonic_power(velocity).sum())

    def usage(self, velocity: Complex) -> dict[str, float]:
        """Each limited channel's true peak over its limit."""
        return {name: self.channels[name].peak(velocity) / limit for name, limit in self.limits.items()}

    def drag_power(self, velocity: Complex) -> float:
        return 0.0

    def within_limits(self, velocity: Complex) -> bool:
        """Quick where an RMS value already exceeds its limit."""
        rms = (
            np.linalg.norm(self.channels[name](velocity), axis=-1).max() / limit for name, limit in self.limits.items()
        )
        return all(each <= 2**0.5 for each in rms) and self.worst_usage(velocity) <= 1

    def worst_usage(self, velocity: Complex) -> float:
        return max(self.usage(velocity).values(), default=0.0)
