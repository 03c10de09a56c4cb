"""Coefficients of an array at any frequency and heading: those of a lone device, and what its neighbours add."""

import copy
import math
from typing import Self

import numpy as np

from wecscope.core.errors import Caveat
from wecscope.core.hydro.coefficients import MOST_DOUBT, Coefficients, Hydrodynamics
from wecscope.core.hydro.interaction import travelling
from wecscope.core.hydro.interaction.far_field import FarField
from wecscope.core.hydro.interaction.hull import ArrayHull
from wecscope.core.hydro.interaction.layout import ORDERS, Layout
from wecscope.core.hydro.panels.geometry import Mask
from wecscope.core.hydro.revolution import RevolutionHydrodynamics
from wecscope.core.hydro.table import Table
from wecscope.core.numeric import Real
from wecscope.core.units import format_quantity, format_share
from wecscope.core.waves.dispersion import frequency, wavenumber

_CROWDED = 0.02
"""Only a sharp resonance brings a table's wavenumbers within this share of each other."""
_SLOSHES = 1.7
"""A round pool first sloshes at `k r = 1.84`."""


class ArrayHydrodynamics(Hydrodynamics):
    """One mode a device, in waves that travel towards `heading` (degrees from +x), with their phase at the origin.

    Damping follows from the excitation at all headings by Haskind's relation. So it is symmetric and positive
    semidefinite, and over all headings the array can absorb on average just what its devices could alone.
    """

    def __init__(self, isolated: RevolutionHydrodynamics, array: ArrayHull, table: Table, heading: float) -> None:
        layout = Layout(array.positions)
        self.isolated, self.positions, self.heading = isolated, layout.positions, heading
        self._far_field = FarField(array.hull, layout, table)
        self.omega = isolated.omega
        self.displaced_mass = np.tile(isolated.displaced_mass, layout.count)
        self.hydrostatic_stiffness = np.tile(isolated.hydrostatic_stiffness, layout.count)
        # A lone device's, so that a friction given as a share of it does not depend on the layout.
        self.peak_damping = np.tile(isolated.peak_damping, layout.count)

    def towards(self, heading: float) -> Self:
        """The same array in waves of another heading. Both share the work of `at` for the same frequencies."""
        turned = copy.copy(self)
        turned.heading = heading
        return turned

    def at(self, omega: Real) -> Coefficients:
        alone, depth = self.isolated.at(omega), self.isolated.hull.depth
        omega, density, gravity = alone.omega, self.isolated.density, self.isolated.gravity
        k = wavenumber(omega, depth, gravity)
        radiation = self._far_field.radiation(k, alone.excitation[:, 0] / (density * gravity))

        added_mass = alone.added_mass * np.eye(len(self.positions)) + density * radiation.added_volume
        damping = (density * omega * travelling.strength(k, depth))[:, None, None] * radiation.mean_square
        heading = math.radians(self.heading)
        incident = np.exp(-1j * np.outer(k, self.positions @ [math.cos(heading), math.sin(heading)]))
        excitation = np.einsum("kj,kjq->kq", incident, np.exp(1j * ORDERS * heading) @ radiation.waves)
        return Coefficients(omega, added_mass, damping, density * gravity * excitation)

    def caveats(self, omega: Real, importance: Real) -> list[Caveat]:
        found, hull, gravity = self.isolated.caveats(omega, importance), self.isolated.hull, self.isolated.gravity
        highest = float(frequency(np.array(self._far_field.fades_from), hull.depth, gravity))
        if (beyond := importance[omega > highest].sum()) > MOST_DOUBT:
            detail = (
                f"{format_share(beyond)} of what matters here lies above {format_quantity(highest, 'rad/s')}, where "
                "the waves that the devices send each other are faded out. These waves are very short for this hull."
            )
            found.append(Caveat("The interaction is left out in short waves", detail))
        resonates = self._moonpool_resonates(wavenumber(omega, hull.depth, gravity))
        if (resonant := importance[resonates].sum()) > MOST_DOUBT:
            detail = (
                f"{format_share(resonant)} of what matters here lies near a resonance of the water inside the hull. "
                "Close neighbours split it into narrow peaks, at which the coefficients may be 10% off or more."
            )
            found.append(Caveat("The moonpools' resonance is not fully resolved", detail))
        return found

    def _moonpool_resonates(self, k: Real) -> Mask:
        """It heaves where the lone hull's table crowds, and it sloshes in waves about as short as it is wide."""
        radius = max((inner for inner, _ in self.isolated.hull.sections[0].waterplanes), default=0.0)
        solved = self.isolated.table.wavenumber
        heaves = np.interp(k, solved, np.gradient(np.log(solved))) < _CROWDED
        return (heaves & (radius > 0)) | (k * radius > _SLOSHES)
