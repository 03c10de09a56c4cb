"""The force of the undisturbed wave's pressure on a hull."""

import math

import numpy as np
import scipy

from wecscope.core.base.numeric import Complex, Real
from wecscope.core.geometry.panels.geometry import gauss_points
from wecscope.core.geometry.rigid_body import moves_at
from wecscope.core.hydro.coefficients import Water
from wecscope.core.waves.dispersion import wavenumber

_MOST_POINTS = 400_000
_MOST_FREQUENCIES = 400
"""The force is smooth, so at more it is interpolated."""


def froude_krylov(panels: Real, omega: Real, heading: float, water: Water) -> Complex:
    """Give the forces and moments about the origin, per metre of wave there, by frequency and motion, in `exp(+iwt)`.

    `panels` are by panel, corner (four) and axis, with their normals into the water.
    """
    if len(omega) > _MOST_FREQUENCIES:
        nodes = np.linspace(omega[0], omega[-1], _MOST_FREQUENCIES)
        return scipy.interpolate.CubicSpline(nodes, froude_krylov(panels, nodes, heading, water))(omega)
    depth = water.seabed
    wavenumbers = wavenumber(omega, depth, water.gravity)
    panels = panels[(panels[..., 2] > -depth).any(axis=1)]  # No water presses on what stands on the seabed.
    points, areas = _quadrature(panels, float(wavenumbers.max()))
    pushes = -np.einsum("pa,pam->pm", areas, moves_at(points))
    ahead = points[:, :2] @ [math.cos(math.radians(heading)), math.sin(math.radians(heading))]
    height = points[:, 2]
    forces = []
    for k in wavenumbers:
        decay = (np.exp(k * height) + np.exp(-k * (height + 2 * depth))) / (1 + np.exp(-2 * k * depth))
        forces.append((decay * np.exp(-1j * k * ahead)) @ pushes)
    return water.density * water.gravity * np.array(forces)


def _quadrature(panels: Real, largest_wavenumber: float) -> tuple[Real, Real]:
    """Give Gauss points on the panels, and the vector area that each stands for."""
    longest_side = np.linalg.norm(panels - np.roll(panels, 1, axis=1), axis=2).max()
    affordable = max(math.isqrt(_MOST_POINTS // len(panels)), 2)
    return gauss_points(panels, min(3 + int(largest_wavenumber * longest_side / 2), affordable, 64))
