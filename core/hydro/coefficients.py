"""Hydrodynamic coefficients at any frequency: what the rest of the science sees of a hull."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from wecscope.core.errors import Caveat
from wecscope.core.numeric import Complex, Real

MOST_DOUBT = 0.05
"""A doubt about a larger share of a result than this gets a warning."""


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


class Hydrodynamics(ABC):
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

    @abstractmethod
    def at(self, omega: Real) -> Coefficients:
        """Coefficients at positive angular frequencies (rad/s)."""

    def largest_damping(self, without_spikes: bool) -> Real:
        """By mode. The spike of a moonpool or an irregular frequency says nothing of the hull's usual damping."""
        evenly = np.exp(np.arange(math.log(self.omega[0]), math.log(self.omega[-1]), 0.01))
        damping = np.diagonal(self.at(evenly if without_spikes else self.omega).radiation_damping, axis1=1, axis2=2)
        if without_spikes and len(damping) > 41:
            damping = np.median(sliding_window_view(damping, 41, axis=0), axis=-1)
        return damping.max(axis=0)

    def caveats(self, omega: Real, importance: Real) -> list[Caveat]:
        """Doubts about the coefficients that matter to a result in which each frequency has this share."""
        return []


@dataclass(eq=False)
class LumpedHydrodynamics(Hydrodynamics):
    """Constant coefficients. Without a given `excitation` the wave pulls through the spring and the damper."""

    mass: float
    damping: float
    stiffness: float
    excitation: float | None

    def __post_init__(self) -> None:
        rate = max((self.stiffness / self.mass) ** 0.5, 0.1 * self.damping / self.mass) or 1.0
        self.omega = rate * np.linspace(0.05, 4, 80)
        self.displaced_mass, self.hydrostatic_stiffness = np.array([self.mass]), np.array([self.stiffness])
        self.peak_damping = np.array([self.damping])

    def at(self, omega: Real) -> Coefficients:
        omega = np.atleast_1d(np.asarray(omega, dtype=float))
        ones = np.ones((len(omega), 1, 1))
        force = self.stiffness + 1j * omega * self.damping if self.excitation is None else self.excitation + 0j * omega
        return Coefficients(omega, 0 * ones, self.damping * ones, force[:, None])
