"""Cummins' equation for one device as a linear system, stepped exactly for forces that are constant over a step."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.linalg import block_diag, expm

from wecscope.core.base.errors import ComputationError
from wecscope.core.base.numeric import Real
from wecscope.core.model.radiation import Radiation
from wecscope.core.model.signals import Mix
from wecscope.core.model.system import System


@dataclass(frozen=True, eq=False)
class Model:
    """The state is the modes' positions, their velocities, and the radiation's own states."""

    step: float
    """s"""
    transition: Real
    forcing: Real
    """What a force on each mode adds to the state in one step."""
    kinematics: Real
    """By take-off and mode."""
    heave: int
    """The mode that the submergence is of."""
    energy: Real
    """The kinetic and potential energy is `state' energy state / 2`."""

    @classmethod
    def of(cls, system: System, radiation: Radiation, step: float) -> Self:
        """The drivetrain's inertia, friction and spring are part of it, so the take-off's force is the effort."""
        system = system.loaded
        modes, size = len(system.mass), 2 * len(system.mass) + radiation.order
        inertia, stiffness = system.mass + radiation.added_mass, system.stiffness
        if np.linalg.eigvalsh(inertia).min() <= 0:
            raise ComputationError("The mass and the added mass at high frequency add up to less than zero.")
        rates, moving = np.zeros((size + modes, size + modes)), slice(modes, 2 * modes)
        rates[:modes, moving] = np.eye(modes)
        forces = [-stiffness, -system.friction - radiation.damping, -radiation.c, np.eye(modes)]
        rates[moving] = np.linalg.solve(inertia, np.hstack(forces))
        rates[2 * modes : size, modes:size] = np.hstack([radiation.b, radiation.a])
        stepped = expm(rates * step)[:size]
        energy = block_diag(stiffness, inertia, np.zeros_like(radiation.a))
        return cls(step, stepped[:, :size], stepped[:, size:], system.kinematics, system.submerged_modes[0], energy)

    @property
    def modes(self) -> int:
        return self.kinematics.shape[1]

    @property
    def takeoffs(self) -> int:
        return len(self.kinematics)

    @property
    def push(self) -> Real:
        """What one newton of each take-off adds to the state in one step, by state and take-off. It resists motion."""
        return -self.forcing @ self.kinematics.T

    def reading(self, channel: str) -> Real:
        """The weights on the state that give this signal at each take-off, or the "motion" of each mode.

        For the submergence, the wave's elevation is still to add.
        """
        each = np.eye(self.modes)
        rows = {"submergence": -each[[self.heave] * self.takeoffs], "motion": each}.get(channel, self.kinematics)
        return rows @ np.eye(self.modes, len(self.transition), self.modes * (channel == "velocity"))

    def over_a_step(self, mixes: Sequence[Mix]) -> tuple[Real, Real]:
        """The weights on the states before and after a step that give the motion's part in a signal's mean over it."""
        position, velocity = self.reading("stroke"), self.reading("velocity")
        weights = np.array([[mix.position, mix.velocity, mix.acceleration] for mix in mixes]).T[:, :, None]
        change = (weights[1] * position + weights[2] * velocity) / self.step
        return weights[0] * position / 2 - change, weights[0] * position / 2 + change
