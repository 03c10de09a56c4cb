"""From a take-off's motion to the wire: a gear, a generator, and the converter behind it.

    speed  = N v                       torque = K i
    f      = N (Z_d speed + K i)       Z_d = friction + i w inertia + stiffness / (i w)
    u      = K speed - (resistance + i w inductance) i

The generator's own part of the force, `N K i`, is called the *effort*. It is what a controller commands.
"""

import math
from dataclasses import dataclass

import numpy as np

from wecscope.core.base.numeric import Complex, Real

MAX_EXCESS = 1e-3
"""Limits on power hold at every instant to this share of the peak power."""


@dataclass(frozen=True)
class Drivetrain:
    """Its constants are those at the generator's shaft. The default changes nothing."""

    gear_ratio: float = 1.0
    inertia: float = 0.0
    friction: float = 0.0
    stiffness: float = 0.0
    torque_constant: float = 1.0
    resistance: float = 0.0
    inductance: float = 0.0
    is_given: bool = False
    """Whether the case has one, so that its shaft and its terminals are worth showing."""
    combination: tuple[tuple[str, float], ...] = ()
    """The weights on its signals that make up the user's own."""

    @property
    def effort_per_current(self) -> float:
        """N/A"""
        return self.gear_ratio * self.torque_constant

    @property
    def loss(self) -> float:
        """The windings lose this times the effort squared (W/N²)."""
        return self.resistance / self.effort_per_current**2

    @property
    def is_weightless(self) -> bool:
        """Whether the whole force on the hull is the effort."""
        return not (self.inertia or self.friction or self.stiffness)

    def impedance(self, omega: Real) -> Complex:
        """What the hull feels of it while no current flows (N s/m)."""
        return self.gear_ratio**2 * (self.friction + 1j * omega * self.inertia + self.stiffness / (1j * omega))


@dataclass(frozen=True)
class Converter:
    """The power electronics of each take-off. Any of its limits or losses makes the control problem non-convex."""

    efficiency: float = 1.0
    power_max: float | tuple[float, ...] = math.inf
    reverse_power_max: float | tuple[float, ...] = math.inf
    """W, for all take-offs or for each. Zero is a passive machine."""

    @property
    def highest(self) -> Real:
        """By take-off."""
        return np.atleast_1d(self.power_max)

    @property
    def most_drawn(self) -> Real:
        return np.atleast_1d(self.reverse_power_max)

    @property
    def has_limits(self) -> bool:
        return (self.power_max, self.reverse_power_max) != (math.inf, math.inf)

    @property
    def limits_reverse_power(self) -> bool:
        return self.reverse_power_max != math.inf

    @property
    def is_passive(self) -> bool:
        return not self.most_drawn.any()

    def of(self, takeoff: int) -> "Converter":
        return Converter(self.efficiency, *(float(at[takeoff % len(at)]) for at in (self.highest, self.most_drawn)))

    def delivered(self, power: Real) -> Real:
        """From the power at the generator's terminals. The converter takes its share in both directions."""
        if self.efficiency == 1:
            return power
        return self.efficiency * power.clip(min=0) + power.clip(max=0) / self.efficiency

    def usage(self, power: Real) -> Real:
        """Of the limits, along the last axis. A trace of reverse power is let through, so that zero has a scale."""
        highest, lowest = power.max(axis=-1), power.min(axis=-1)
        return np.maximum(highest / self.highest, -lowest / (self.most_drawn + 2e-3 * abs(highest) + 1e-300))

    def excess(self, power: Real) -> float:
        """How far a history of the power at the terminals passes a limit, as a share of its peak."""
        highest, lowest = power.max(axis=-1), power.min(axis=-1)
        beyond = max((highest - self.highest).max(), (-lowest - self.most_drawn).max(), 0)
        return float(beyond / (abs(highest.max()) or 1))


DIRECT, IDEAL = Drivetrain(), Converter()
