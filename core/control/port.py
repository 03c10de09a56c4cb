"""A device as its power take-off sees it: `Z v = E - f` at every frequency."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from wecscope.core.arrays import Complex, Real
from wecscope.core.case import Case
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.hydro.sources import belongs_to

DEFAULT_FRICTION_RATIO = 0.1


@dataclass(frozen=True, eq=False)
class Port:
    omega: Real
    """rad/s"""
    impedance: Complex
    """N s/m"""
    excitation: Complex
    """The force that holds the power take-off still, per metre of wave amplitude (N/m)."""


@dataclass(frozen=True, eq=False)
class Dynamics:
    """A device's hydrodynamics with its mechanics. Arrays are by mode."""

    hydrodynamics: Hydrodynamics
    mass: Real
    friction: Real
    stiffness: Real
    """Hydrostatic plus mooring."""
    pto_map: Real
    """The power take-off's velocity is this combination of the modes' velocities."""

    @classmethod
    def of(cls, case: Case, hydrodynamics: Hydrodynamics) -> Self:
        if not belongs_to(hydrodynamics, case):
            raise ValueError("These hydrodynamics were made for another hull or other water. Get them for this case.")
        device = case.device
        ratio = DEFAULT_FRICTION_RATIO if device.friction_ratio is None else device.friction_ratio
        return cls(
            hydrodynamics,
            mass=hydrodynamics.displaced_mass if device.mass is None else np.array([device.mass]),
            friction=ratio * hydrodynamics.peak_damping if device.friction is None else np.array([device.friction]),
            stiffness=hydrodynamics.hydrostatic_stiffness + device.mooring_stiffness,
            pto_map=np.ones(1),
        )

    def port(self, omega: Real) -> Port:
        coefficients = self.hydrodynamics.at(omega)
        w = coefficients.omega[:, None, None]
        reactance = w * (np.diag(self.mass) + coefficients.added_mass) - np.diag(self.stiffness) / w
        impedance = coefficients.radiation_damping + np.diag(self.friction) + 1j * reactance
        return Port(coefficients.omega, impedance[:, 0, 0], coefficients.excitation[:, 0])

    @property
    def static_stiffness(self) -> float:
        """The stiffness (N/m) that the power take-off feels at rest."""
        return float(self.stiffness[0])

    @cached_property
    def natural_frequency(self) -> float | None:
        """The lowest frequency (rad/s) at which the first mode's inertia balances its spring, if it has a spring."""
        mass, stiffness = self.mass[0], self.stiffness[0]
        if stiffness <= 0:
            return None

        grid = np.union1d(self.hydrodynamics.omega, math.sqrt(stiffness / mass) * np.geomspace(1e-9, 30, 80))
        for _ in range(3):
            imbalance = grid**2 * (mass + self.hydrodynamics.at(grid).added_mass[:, 0, 0]) - stiffness
            if not (above := int(np.argmax(imbalance > 0))):
                return None
            bracket, grid = grid[above - 1 : above + 1], np.linspace(grid[above - 1], grid[above], 64)
        return float(np.interp(0, imbalance[above - 1 : above + 1], bracket))

    @property
    def natural_period(self) -> float | None:
        return 2 * math.pi / self.natural_frequency if self.natural_frequency else None
