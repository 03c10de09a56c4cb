"""The gains of a damper or a PI controller, whose effort is `damping v + spring z`."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from wecscope.core.base.numeric import Complex, Real
from wecscope.core.base.per_harmonic import as_diagonal, solve_per_harmonic
from wecscope.core.control.problem import Problem
from wecscope.core.model.system import System


@dataclass(frozen=True)
class Gains:
    """A gain is one value for all take-offs, or a tuple by take-off in their own units."""

    damping: float | tuple[float, ...]
    """N s/m"""
    spring: float | tuple[float, ...] = 0.0
    """N/m"""

    @classmethod
    def of(cls, damping: Any, spring: Any = 0.0) -> Self:
        """Make them from numbers, or from any sequences of numbers."""
        return cls(_plain(damping), _plain(spring))

    def dampings(self, takeoffs: int) -> Real:
        return np.resize(self.damping, takeoffs)

    def springs(self, takeoffs: int) -> Real:
        return np.resize(self.spring, takeoffs)

    @property
    def has_spring(self) -> bool:
        return bool(np.any(self.spring))

    def are_stable(self, system: System) -> bool:
        """Say whether the springs leave the machine a position of rest."""
        springs = self.springs(len(system.takeoffs))
        return bool((springs >= 0).all() or np.linalg.eigvalsh(system.rest_stiffness + np.diag(springs)).min() > 0)

    def of_takeoff(self, takeoff: int) -> Self:
        return self.of(self.dampings(takeoff + 1)[takeoff], self.springs(takeoff + 1)[takeoff])

    def times(self, factor: float) -> Self:
        return self.of(np.multiply(factor, self.damping), np.multiply(factor, self.spring))

    def impedances(self, takeoffs: int, omega: Real) -> Complex:
        """Give the effort over the velocity, by take-off and frequency."""
        return self.dampings(takeoffs)[:, None] + self.springs(takeoffs)[:, None] / (1j * omega)

    def velocity(self, problem: Problem) -> Complex:
        controller = as_diagonal(self.impedances(problem.takeoffs, problem.port.omega))
        return solve_per_harmonic(problem.port.impedance + controller, problem.blocked_force)


def _plain(values: Any) -> float | tuple[float, ...]:
    numbers = np.ravel(values).astype(float).tolist()
    return numbers[0] if len(set(numbers)) == 1 else tuple(numbers)
