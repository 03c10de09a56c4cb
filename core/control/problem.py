"""The control problem: a port in a sea, and the channels that must stay within limits."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from wecscope.core.arrays import Complex, Real
from wecscope.core.case import Case
from wecscope.core.control.port import Dynamics, Port
from wecscope.core.control.series import peak
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.waves.realisation import Waves, realise


@dataclass(frozen=True, eq=False)
class Channel:
    """A signal whose harmonics are `offset + gain * velocity`."""

    offset: Complex
    gain: Complex

    def __call__(self, velocity: Complex) -> Complex:
        return self.offset + self.gain * velocity


CHANNELS: dict[str, Callable[[Port, Complex], Channel]] = {
    "force": lambda port, elevation: Channel(port.excitation * elevation, -port.impedance),
    "stroke": lambda port, elevation: Channel(0 * elevation, 1 / (1j * port.omega)),
    "velocity": lambda port, elevation: Channel(0 * elevation, 1 + 0 * elevation),
    "submergence": lambda port, elevation: Channel(
        elevation * (1 - port.blocked_motion[:, 0] / (1j * port.omega)), -port.mode_shape[:, 0] / (1j * port.omega)
    ),
}
"""Each signal that can be limited. The key `pto.<name>_max` of the case holds its limit."""


@dataclass(frozen=True, eq=False)
class Problem:
    dynamics: Dynamics
    waves: Waves
    port: Port
    limits: dict[str, float]
    """The limits that apply, by channel."""
    loss: float = 0.0
    """The power take-off loses this times its force squared (W/N²)."""

    @classmethod
    def of(cls, case: Case, hydrodynamics: Hydrodynamics) -> Self:
        dynamics = Dynamics.of(case, hydrodynamics)
        waves = realise(case, dynamics.natural_frequency)
        limits = {name: limit for name in CHANNELS if (limit := getattr(case.pto, f"{name}_max")) is not None}
        return cls(dynamics, waves, dynamics.port(waves.omega), limits, case.pto.loss or 0.0)

    def with_limits(self, limits: dict[str, float]) -> Self:
        return replace(self, limits=limits)

    @cached_property
    def channels(self) -> dict[str, Channel]:
        return {name: build(self.port, self.waves.elevation) for name, build in CHANNELS.items()}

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
        return {name: peak(self.channels[name](velocity)) / limit for name, limit in self.limits.items()}

    def worst_usage(self, velocity: Complex) -> float:
        return max(self.usage(velocity).values(), default=0.0)
