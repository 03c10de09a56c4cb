"""A device as its power take-off sees it: `Z v = E - f` at every frequency."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from wecscope.core.case import Case
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.hydro.sources import hydrodynamic_inputs
from wecscope.core.numeric import Complex, Real

DEFAULT_FRICTION_RATIO = 0.1


def check_made_for(case: Case, hydrodynamics: Hydrodynamics) -> None:
    if hydrodynamics.made_for != hydrodynamic_inputs(case):
        raise ValueError("These hydrodynamics were made for another hull, water or heading. Get them for this case.")


@dataclass(frozen=True, eq=False)
class Port:
    omega: Real
    """rad/s"""
    impedance: Complex
    """N s/m"""
    excitation: Complex
    """The force that holds the power take-off still, per metre of wave amplitude (N/m)."""
    blocked_motion: Complex
    """Each mode's velocity (m/s) per metre of wave while the power take-off is held still, by frequency and mode."""
    mode_shape: Complex
    """Each mode's velocity per unit of the power take-off's, in still water."""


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
    drag: float = 0.0
    """A single mode is also resisted by this times `v |v|`."""
    drag_damping: float = 0.0
    """The part of the friction that stands in for drag."""

    @classmethod
    def of(cls, case: Case, hydrodynamics: Hydrodynamics) -> Self:
        check_made_for(case, hydrodynamics)
        device = case.device
        ratio = DEFAULT_FRICTION_RATIO if device.friction_ratio is None else device.friction_ratio
        bodies = np.ones(len(device.bodies))
        return cls(
            hydrodynamics,
            mass=hydrodynamics.displaced_mass if device.mass is None else bodies * device.mass,
            friction=ratio * hydrodynamics.peak_damping if device.friction is None else bodies * device.friction,
            stiffness=hydrodynamics.hydrostatic_stiffness + device.mooring_stiffness * np.diag(bodies)[-1],
            pto_map=np.array([1.0, -1.0])[: len(bodies)],
            drag=case.water.density * device.drag_coefficient * device.drag_area / 2
            if device.drag_coefficient
            else 0.0,
        )

    def port(self, omega: Real) -> Port:
        coefficients = self.hydrodynamics.at(omega)
        w, force = coefficients.omega[:, None, None], coefficients.excitation
        resistance = coefficients.radiation_damping + np.diag(self.friction)
        reactance = w * (np.diag(self.mass) + coefficients.added_mass) - np.diag(self.stiffness) / w
        if len(self.pto_map) == 1:
            return Port(
                coefficients.omega, (resistance + 1j * reactance)[:, 0, 0], force[:, 0], 0 * force, 1 + 0 * force
            )
        admittance = np.linalg.inv(resistance + 1j * reactance)
        free, pushed = np.einsum("kij,kj->ki", admittance, force), admittance @ self.pto_map
        shape = pushed / (pushed @ self.pto_map)[:, None]
        # Taken from the energy of the motion, the resistance survives beside a reactance many orders larger.
        losses = np.einsum("ki,kij,kj->k", shape.conj(), resistance, shape).real
        impedance = np.maximum(losses, 1e-200) + 1j * (1 / (pushed @ self.pto_map)).imag
        blocked_motion = free - shape * (free @ self.pto_map)[:, None]
        return Port(coefficients.omega, impedance, np.sum(shape * force, axis=1), blocked_motion, shape)

    @property
    def static_stiffness(self) -> float:
        """The stiffness (N/m) that the power take-off feels at rest: the modes' springs in series."""
        return float(1 / np.sum(self.pto_map**2 / self.stiffness)) if self.stiffness.all() else 0.0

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
