"""Cummins' equation as a linear system, stepped exactly for forces that are constant over a step."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.linalg import block_diag, expm

from wecscope.core.control.port import Dynamics
from wecscope.core.errors import ComputationError
from wecscope.core.numeric import Real
from wecscope.core.realtime.radiation import Radiation


@dataclass(frozen=True, eq=False)
class Model:
    """The state is the modes' positions, their velocities, and the radiation's own states."""

    step: float
    """s"""
    transition: Real
    forcing: Real
    """What a force on each mode adds to the state in one step."""
    pto_map: Real
    energy: Real
    """The kinetic and potential energy is `state' energy state / 2`."""

    @classmethod
    def of(cls, dynamics: Dynamics, radiation: Radiation, step: float) -> Self:
        modes, size = len(dynamics.mass), 2 * len(dynamics.mass) + radiation.order
        inertia, stiffness = np.diag(dynamics.mass) + radiation.added_mass, np.diag(dynamics.stiffness)
        if np.linalg.eigvalsh(inertia).min() <= 0:
            raise ComputationError("The mass and the added mass at high frequency add up to less than zero.")
        rates, moving = np.zeros((size + modes, size + modes)), slice(modes, 2 * modes)
        rates[:modes, moving] = np.eye(modes)
        forces = [-stiffness, -np.diag(dynamics.friction) - radiation.damping, -radiation.c, np.eye(modes)]
        rates[moving] = np.linalg.solve(inertia, np.hstack(forces))
        rates[2 * modes : size, modes:size] = np.hstack([radiation.b, radiation.a])
        stepped = expm(rates * step)[:size]
        energy = block_diag(stiffness, inertia, np.zeros_like(radiation.a))
        return cls(step, stepped[:, :size], stepped[:, size:], dynamics.pto_map, energy)

    @property
    def modes(self) -> int:
        return len(self.pto_map)

    @property
    def push(self) -> Real:
        """What one newton of the take-off adds to the state in one step. It resists motion."""
        return -self.forcing @ self.pto_map

    def reading(self, channel: str) -> Real:
        """The weights on the state that give this signal. For the submergence, the wave's elevation is still to add."""
        weights = np.zeros(len(self.transition))
        if channel == "submergence":
            weights[0] = -1
        else:
            weights[self.modes * (channel == "velocity") :][: self.modes] = self.pto_map
        return weights
