"""A device without its sea: hydrostatics, coefficients, response and bounds on its power, as plain numbers."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from wecscope.core.case import Case
from wecscope.core.control.posing import pose
from wecscope.core.control.problem import Problem
from wecscope.core.feasibility.plane import force_planes
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.hydro.health import check_health, compare_meshes
from wecscope.core.hydro.revolution import RevolutionHydrodynamics
from wecscope.core.numeric import Real
from wecscope.core.waves.dispersion import group_velocity, wavenumber


def describe_hydrodynamics(
    case: Case,
    hydrodynamics: Hydrodynamics,
    omega: Sequence[float] | Real | None = None,
    finer: Hydrodynamics | None = None,
) -> dict[str, Any]:
    """What `wecscope hydro --json` prints, at `omega` (rad/s) or over the hull's own range.

    Coefficients are the first mode's. Impedance and response are the power take-off's. Given the same hull's
    hydrodynamics on a `finer` mesh, it also says how far they move.
    """
    problem = pose(case, hydrodynamics)
    dynamics, chosen = problem.dynamics, omega is not None and len(omega) > 0
    frequencies = np.array(omega, dtype=float) if chosen else np.linspace(0, hydrodynamics.omega[-1], 31)[1:]
    coefficients, port = hydrodynamics.at(frequencies), dynamics.port(frequencies)
    caveats = hydrodynamics.caveats(frequencies, np.full(len(frequencies), 1 / len(frequencies))) if chosen else []
    curves = {
        "omega": frequencies,
        "added_mass": coefficients.added_mass[:, 0, 0],
        "radiation_damping": coefficients.radiation_damping[:, 0, 0],
        "excitation_magnitude": np.abs(coefficients.excitation[:, 0]),
        "excitation_phase": np.angle(coefficients.excitation[:, 0], deg=True),
        "resistance": port.impedance.real,
        "reactance": port.impedance.imag,
        "free_response": np.abs(port.excitation / (frequencies * port.impedance)),
    }
    bodies, sea = hydrostatics(case, problem), (problem.waves.omega, problem.importance)
    return {
        "natural_period": dynamics.natural_period,
        **{key: bodies[0][key] for key in ("mass", "stiffness", "friction")},
        **{name: values.tolist() for name, values in curves.items()},
        "bodies": bodies,
        "budal": power_bounds(case, problem, frequencies),
        "health": [vars(check) for check in check_health(hydrodynamics, *sea)],
        "finer_mesh": compare_meshes(hydrodynamics, finer, *sea) if finer else None,
        "warnings": [str(caveat) for caveat in caveats],
    }


def hydrostatics(case: Case, problem: Problem) -> list[dict[str, Any]]:
    dynamics = problem.dynamics
    bodies = [
        {"name": name} | {key: float(getattr(dynamics, key)[mode]) for key in ("mass", "stiffness", "friction")}
        for mode, name in enumerate(case.device.bodies)
    ]
    for body, hull in zip(bodies, case.device.hulls, strict=False):
        body |= {key: getattr(hull, key) for key in ("volume", "waterplane_area", "wetted_area", "draft")}
    return bodies


def power_bounds(case: Case, problem: Problem, omega: Real) -> dict[str, Any]:
    """The Budal diagram (Bacelli's thesis, figure 2.15): mean powers (W) in regular waves with the sea's variance.

    Budal's bound is the work of buoyancy alone over the stroke limit, or without one over the draft. It is known for a
    single hull only. The radiation limit is what any heaving body of revolution can absorb.
    """
    water, hydrodynamics = case.water, problem.dynamics.hydrodynamics
    amplitude = case.sea.significant_height / math.sqrt(8)
    planes = force_planes(problem, omega, np.full(len(omega), amplitude))
    radiation = swept = None
    if isinstance(hydrodynamics, RevolutionHydrodynamics):
        flux = water.density * water.gravity * amplitude**2 / 2 * group_velocity(omega, water.seabed, water.gravity)
        radiation = (flux / wavenumber(omega, water.seabed, water.gravity)).tolist()
        if len(sections := hydrodynamics.hull.sections) == 1 and (buoyancy := hydrodynamics.hydrostatic_stiffness[0]):
            swept = (buoyancy * amplitude * omega * problem.limits.get("stroke", sections[0].draft) / 2).tolist()
    return {
        "amplitude": amplitude,
        "radiation_limit": radiation,
        "budal_bound": swept,
        "unconstrained_power": [plane.power_at(plane.free_force) for plane in planes],
        "sinusoid_power": [plane.power for plane in planes],
    }
