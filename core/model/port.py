"""A machine as its power take-offs see it: `Z v = E - f` at every frequency."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from wecscope.core.base.numeric import Complex, Real
from wecscope.core.base.per_harmonic import apply, as_diagonal, inverse, product, solve_per_harmonic
from wecscope.core.model.drivetrain import Drivetrain


@dataclass(frozen=True, eq=False)
class Port:
    """What the waves cause is per metre of their amplitude at the origin."""

    omega: Real
    """rad/s"""
    impedance: Complex
    """N s/m, by frequency, take-off and take-off. It is symmetric, so its real part holds all that is lost."""
    excitation: Complex
    """The force (N) that holds the take-offs still, by take-off and frequency."""
    blocked_motion: Complex
    """The modes' velocities (m/s) meanwhile, by mode and frequency."""
    mode_shape: Complex
    """The modes' velocities per unit of each take-off's in still water, by frequency, mode and take-off."""
    incident: Complex
    """The undisturbed wave where each mode is, by mode and frequency."""
    takeoff_modes: list[int]
    """For each take-off, the mode whose submergence it answers for."""
    drivetrains: tuple[Drivetrain, ...]
    """Their inertia, friction and springs are part of the impedance, so `f` is the generator's effort."""
    directions: Real
    """Of the force laws, by law and mode."""
    compliance: Complex
    """The modes' velocities under a push along each law with the take-offs held, by frequency, mode and law."""

    @property
    def takeoffs(self) -> int:
        return len(self.excitation)

    @property
    def drivetrain(self) -> Drivetrain:
        """The first take-off's."""
        return self.drivetrains[0]

    @property
    def hull_impedance(self) -> Complex:
        """Of the first take-off, without its drivetrain."""
        return self.impedance[:, 0, 0] - self.drivetrain.impedance(self.omega)

    def every(self, stride: int) -> "Port":
        """At the harmonics of a period that is this many times shorter."""
        return self.at(slice(stride - 1, None, stride))

    def at(self, kept: slice) -> "Port":
        """At some of its frequencies."""
        by_frequency = {name: getattr(self, name)[kept] for name in ("omega", "impedance", "mode_shape", "compliance")}
        signals = {name: getattr(self, name)[:, kept] for name in ("excitation", "blocked_motion", "incident")}
        return replace(self, **by_frequency, **signals)

    def followed_by(self, higher: "Port") -> "Port":
        """With the frequencies of another port after its own. Laws that were linearised since then are dropped."""
        lower = replace(self, directions=higher.directions, compliance=self.compliance[..., : len(higher.directions)])
        axes = dict.fromkeys(("omega", "impedance", "mode_shape", "compliance"), 0)
        axes |= dict.fromkeys(("excitation", "blocked_motion", "incident"), 1)
        joined: dict[str, Any] = {
            name: np.concatenate([getattr(lower, name), getattr(higher, name)], axis) for name, axis in axes.items()
        }
        return replace(lower, **joined)

    def only(self, takeoff: int) -> "Port":
        """With the other take-offs held still."""
        return replace(
            self,
            impedance=self.impedance[:, [takeoff]][:, :, [takeoff]],
            excitation=self.excitation[[takeoff]],
            mode_shape=self.mode_shape[:, :, [takeoff]],
            takeoff_modes=[self.takeoff_modes[takeoff]],
            drivetrains=(self.drivetrains[takeoff],),
        )

    @property
    def rao(self) -> Real:
        """The stroke of each take-off while none of them pushes."""
        return np.abs(solve_per_harmonic(self.impedance, self.excitation)) / self.omega

    @property
    def mode_rao(self) -> Real:
        """The motion of each mode meanwhile."""
        free = self.blocked_motion + apply(self.mode_shape, solve_per_harmonic(self.impedance, self.excitation))
        return np.abs(free) / self.omega

    @cached_property
    def law_shape(self) -> Complex:
        """The velocity along each law per unit of each take-off's. Its transpose carries their forces back."""
        return self.directions @ self.mode_shape

    @cached_property
    def law_admittance(self) -> Complex:
        """The velocity along each law under a push along each, with the take-offs held."""
        return self.directions @ self.compliance

    def with_impedances(self, impedances: Complex) -> "Port":
        """With a linear force along each law, whose impedances are by law and frequency."""
        felt, (force, motion) = self._felt(impedances), self.reaction(impedances, self.blocked_motion)
        yielding = product(self.compliance, felt)
        return replace(
            self,
            impedance=self.impedance + product(self.law_shape.mT, product(felt, self.law_shape)),
            excitation=self.excitation + force,
            blocked_motion=self.blocked_motion + motion,
            mode_shape=self.mode_shape - product(yielding, self.law_shape),
            compliance=self.compliance - product(yielding, self.law_admittance),
        )

    def reaction(self, impedances: Complex, motion: Complex) -> tuple[Complex, Complex]:
        """What such linear forces add to the held take-offs' force, and to this motion of the modes."""
        forces = apply(self._felt(impedances), self.directions @ motion)
        return -apply(self.law_shape.mT, forces), -apply(self.compliance, forces)

    def _felt(self, impedances: Complex) -> Complex:
        """The impedances in series with the machine's own give."""
        own = as_diagonal(impedances)
        return product(own, inverse(np.eye(len(impedances)) + product(self.law_admittance, own)))
