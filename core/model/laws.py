"""Forces that are not linear in the motion. Each resists the velocity or the position along one direction.

In the frequency domain a law is projected on the harmonics, so that the take-off's force stays a Fourier series.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from itertools import takewhile
from typing import ClassVar, Literal

import numpy as np

from wecscope.core.base.numeric import Complex, Real

Variable = Literal["velocity", "position"]


@dataclass(frozen=True)
class Law(ABC):
    direction: tuple[float, ...]
    """It acts on this combination of the modes."""
    growth: ClassVar[float] = 1
    """About the power of its variable that the force grows as."""

    @property
    def variable(self) -> Variable:
        return "velocity"

    @abstractmethod
    def force(self, value: Real) -> Real:
        """At an instant, against the motion."""

    def slope(self, value: Real) -> Real:
        step = 1e-5 * (float(np.abs(value).max()) or 1)
        return (self.force(value + step) - self.force(value - step)) / (2 * step)

    @property
    def free_travel(self) -> float:
        """How far its position can go either way before it pushes, as that of an end stop can. Mostly zero."""
        return 0.0

    @property
    def corners(self) -> list[float]:
        """The positive values of its variable at which its force has a kink."""
        return []

    def per_velocity(self, omega: Real) -> Complex:
        """Its variable's harmonics over the velocity's."""
        return 1 / (1j * omega) if self.variable == "position" else np.ones(len(omega), dtype=complex)


@dataclass(frozen=True)
class QuadraticDrag(Law):
    """`coefficient v |v|` (Bacelli's thesis, section 4.3)."""

    coefficient: float
    growth = 2

    def force(self, value: Real) -> Real:
        return self.coefficient * value * np.abs(value)

    def slope(self, value: Real) -> Real:
        return 2 * self.coefficient * np.abs(value)


@dataclass(frozen=True)
class CoulombFriction(Law):
    """`level tanh(v / smoothing)`"""

    level: float
    smoothing: float

    def force(self, value: Real) -> Real:
        return self.level * np.tanh(value / self.smoothing)


@dataclass(frozen=True)
class TabulatedSpring(Law):
    """Straight between its points, on beyond the last, and the same both ways."""

    points: tuple[tuple[float, float], ...]
    """Positions from zero up, each with its force."""

    @property
    def variable(self) -> Variable:
        return "position"

    @property
    def free_travel(self) -> float:
        return max((position for position, _ in takewhile(lambda point: not point[1], self.points)), default=0.0)

    @property
    def corners(self) -> list[float]:
        return [position for position, _ in self.points[1:]]

    def force(self, value: Real) -> Real:
        positions, forces = np.transpose(self.points)
        beyond = (np.abs(value) - positions[-1]).clip(0) * np.diff(forces)[-1] / np.diff(positions)[-1]
        return np.sign(value) * (np.interp(np.abs(value), positions, forces) + beyond)


@dataclass(frozen=True)
class FunctionLaw(Law):
    function: Callable[[Real], Real]
    of: Variable

    @property
    def variable(self) -> Variable:
        return self.of

    def force(self, value: Real) -> Real:
        force = np.asarray(self.function(value), dtype=float)
        if force.shape != value.shape or not np.isfinite(force).all():
            raise ValueError(f"A force law must give one finite force for each {self.of} in an array.")
        return force
