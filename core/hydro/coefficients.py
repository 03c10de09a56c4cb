"""Hydrodynamic coefficients at any frequency: what the rest of the science sees of a hull."""

import copy
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from wecscope.core.base.errors import ModelWarning
from wecscope.core.base.labelled import Array, Contents, Labelled
from wecscope.core.base.numeric import Complex, Real
from wecscope.core.waves.directions import Directions

MAX_DOUBT = 0.05
"""A doubt about a larger share of a result than this gets a warning."""


class Water(Hashable, Protocol):
    @property
    def density(self) -> float: ...
    @property
    def gravity(self) -> float: ...
    @property
    def seabed(self) -> float: ...


@dataclass(frozen=True, eq=False)
class Coefficients:
    """Arrays by frequency and mode (and mode again), for signals `Re[x exp(+iwt)]`."""

    omega: Real
    """rad/s"""
    added_mass: Real
    """kg"""
    radiation_damping: Real
    """N s/m"""
    excitation: Complex
    """N per metre of wave amplitude, with the phase relative to the undisturbed wave on the axis."""


class Hydrodynamics(Labelled, ABC):
    omega: Real
    """Frequencies (rad/s) that span and resolve the coefficients."""
    displaced_mass: Real
    """kg, by mode"""
    hydrostatic_stiffness: Real
    """N/m, by mode"""
    peak_damping: Real
    """Largest radiation damping (N s/m), by mode."""
    made_for: dict[str, Any]
    """The keys of the case that they depend on."""
    mesh_refinement: float = 1.0
    """That which was used. It is above the case's own if that mesh failed its check."""
    facing: Callable[[float | None], "Hydrodynamics"]
    """Gives the same device's in waves of another heading (degrees)."""
    directions: Directions | None = None
    """Those of the sea that it is in, unless all the waves have its own heading."""
    _couplings: tuple[Real | float, Real | float] = (0.0, 0.0)

    @property
    def mass_matrix(self) -> Real:
        """The device's own, unless the case gives another."""
        return np.diag(self.displaced_mass) + self._couplings[0]

    @property
    def stiffness_matrix(self) -> Real:
        return np.diag(self.hydrostatic_stiffness) + self._couplings[1]

    def contents(self) -> Contents:
        """The units are those of translation. A mode that turns has rad for m, and N m for N."""
        found, matrix = self.at(self.omega), ("omega", "influenced_mode", "radiating_mode")
        arrays: dict[str, Array] = {
            "omega": ("omega", found.omega, "rad/s"),
            "added_mass": (matrix, found.added_mass, "kg"),
            "radiation_damping": (matrix, found.radiation_damping, "N s/m"),
            "excitation_magnitude": (matrix[:2], np.abs(found.excitation), "N/m"),
            "excitation_phase": (matrix[:2], np.angle(found.excitation, deg=True), "°"),
        }
        return Contents({"modes": (found.excitation.shape[1], ""), "frequencies": (len(found.omega), "")}, arrays)

    def _keep_matrices(self, mass: Real, stiffness: Real) -> None:
        self.displaced_mass, self.hydrostatic_stiffness = mass.diagonal(), stiffness.diagonal()
        self._couplings = mass - np.diag(mass.diagonal()), stiffness - np.diag(stiffness.diagonal())

    @property
    def sources(self) -> list["Hydrodynamics"]:
        """The tables that one device's coefficients come from."""
        return [self.of_one_device]

    @abstractmethod
    def at(self, omega: Real) -> Coefficients:
        """Coefficients at positive angular frequencies (rad/s)."""

    def incident(self, omega: Real) -> Complex:
        """The undisturbed wave where each mode is, per metre of it at the origin, by frequency and mode."""
        return np.ones((len(omega), len(self.displaced_mass)), dtype=complex)

    def in_sea(self, directions: Directions | None, heading: float | None) -> "Hydrodynamics":
        """Give them for a sea with these directions, and this mean heading."""
        aimed = copy.copy(self.facing(heading))
        aimed.facing = self.facing
        aimed.made_for = self.made_for
        aimed.mesh_refinement = self.mesh_refinement
        aimed.directions = directions
        return aimed

    def forcing(self, coefficients: Coefficients, spread: bool) -> tuple[Complex, Complex]:
        """The excitation and the incident wave, by mode and frequency. In a `spread` sea, those are its harmonics."""
        omega = coefficients.omega
        force, incident = coefficients.excitation.T.copy(), self.incident(omega).T
        if spread and self.directions:
            force = np.zeros_like(force)
            incident = np.zeros_like(force)
            for heading, parts in zip(self.directions.headings.tolist(), self.directions.parts(omega), strict=True):
                own = parts != 0
                if own.any():
                    turned = self.facing(heading)
                    force[:, own] += parts[own] * turned.at(omega[own]).excitation.T
                    incident[:, own] += parts[own] * turned.incident(omega[own]).T
        return force, incident

    @property
    def of_one_device(self) -> "Hydrodynamics":
        """For an array, those of one device on its own."""
        return self

    def largest_damping(self, without_spikes: bool) -> Real:
        """By mode. The spike of a moonpool or an irregular frequency says nothing of the hull's usual damping."""
        evenly = np.exp(np.arange(math.log(self.omega[0]), math.log(self.omega[-1]), 0.01))
        damping = np.diagonal(self.at(evenly if without_spikes else self.omega).radiation_damping, axis1=1, axis2=2)
        if without_spikes and len(damping) > 41:
            damping = np.median(sliding_window_view(damping, 41, axis=0), axis=-1)
        return damping.max(axis=0)

    def caveats(self, omega: Real, importance: Real) -> list[ModelWarning]:
        """Doubts about the coefficients that matter to a result in which each frequency has this share."""
        return []


@dataclass(eq=False)
class LumpedHydrodynamics(Hydrodynamics):
    """Constant matrices. Without a given `excitation` the wave pulls through the springs and the dampers."""

    mass: Real
    damping: Real
    stiffness: Real
    excitation: Real | None

    def __post_init__(self) -> None:
        self._keep_matrices(self.mass, self.stiffness)
        self.peak_damping = self.damping.diagonal()
        mass = self.displaced_mass.clip(1e-9)
        rates = np.sqrt(np.abs(self.hydrostatic_stiffness) / mass)
        self.omega = (max(*rates, *(0.1 * self.peak_damping / mass)) or 1.0) * np.linspace(0.05, 4, 80)

    def at(self, omega: Real) -> Coefficients:
        omega = np.atleast_1d(np.asarray(omega, dtype=float))
        damping, rate = np.tile(self.damping, (len(omega), 1, 1)), 1j * omega[:, None]
        pulled = self.stiffness.sum(axis=1) + rate * self.damping.sum(axis=1)
        return Coefficients(
            omega, 0 * damping, damping, pulled if self.excitation is None else self.excitation + 0 * rate
        )
