"""A plain plant for one heaving hull: an adaptive integrator, and the pressure summed over rings and waves each time.

It shares only the fitted radiation and the linear coefficients with the compiled one.
"""

from itertools import pairwise

import numpy as np
from scipy.integrate import solve_ivp
from scipy.special import j0

from wecscope.core.waves.dispersion import wavenumber


def rings_of(outline, across=150):
    """The radius, level and area seen from below of each ring of an outline that runs from the keel upward."""
    points = np.concatenate(
        [np.linspace(start, end, across if start[0] != end[0] else 2) for start, end in pairwise(outline)]
    )
    radii, levels = ((points[1:] + points[:-1]) / 2).T
    return radii, levels, np.pi * np.diff(points[:, 0] ** 2)


def pressure_force(rings, water, omega, waves, position):
    """N upward. `waves` holds each harmonic's elevation on the axis at this instant."""
    radii, levels, areas = rings
    k = wavenumber(omega, water.seabed, water.gravity)[:, None]
    height = levels + position
    below = np.minimum(height - waves.sum(), 0)
    decay = np.exp(k * below) if water.depth is None else np.cosh(k * (below + water.depth)) / np.cosh(k * water.depth)
    head = waves @ (j0(k * radii) * decay) - height
    return water.density * water.gravity * (head * areas)[height < waves.sum()].sum()


def reference_motion(run, rings, resistance, duration):
    """The position against time, from rest. `resistance` gives the other forces from the time and the motion."""
    plant, water = run.setup.plant, run.setup.case.water
    system, radiation = plant.system, plant.radiation
    is_present = plant.waves.elevation != 0
    omega, elevation = plant.waves.omega[is_present], plant.waves.elevation[is_present]
    excitation = system.hydrodynamics.at(omega).excitation[:, 0]
    weight = pressure_force(rings, water, omega, 0 * omega, 0)
    # The linear part of the pressure's force, by a wave that is too small to have any other.
    slopes = [pressure_force(rings, water, omega, 1e-7 * row, 0) - weight for row in np.eye(len(omega))]
    diffraction = excitation - np.array(slopes) / 1e-7

    def rates(time, state):
        position, velocity, *memory = state
        waves = elevation * np.exp(1j * omega * time) * plant.growth(max(time, 0) / plant.step)
        force = pressure_force(rings, water, omega, waves.real, position) - weight + (diffraction @ waves).real
        force -= (system.friction + radiation.damping)[0, 0] * velocity + radiation.c[0] @ memory
        force -= resistance(time, position, velocity)
        acceleration = force / (system.mass + radiation.added_mass)[0, 0]
        return [velocity, acceleration, *(radiation.a @ memory + radiation.b[:, 0] * velocity)]

    start = [plant.displacement, 0, *np.zeros(radiation.order)]
    solution = solve_ivp(rates, (0, duration), start, rtol=1e-5, atol=1e-6, max_step=0.1, dense_output=True)
    return lambda times: solution.sol(times)[0]
