"""From a case with an array to its control problem."""

import math

import numpy as np

from wecscope.core.case import Case
from wecscope.core.control.coupled import CoupledProblem
from wecscope.core.control.optimum import best_effort
from wecscope.core.control.port import check_made_for
from wecscope.core.control.posing import pose
from wecscope.core.control.problem import Problem
from wecscope.core.errors import CaseError
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.hydro.interaction.coefficients import ArrayHydrodynamics
from wecscope.core.waves.dispersion import wavenumber

LARGEST = 1000
"""Devices times harmonics. Time grows with nearly the cube of this, and memory with its square."""


def pose_array(case: Case, hydrodynamics: Hydrodynamics) -> tuple[CoupledProblem, Problem]:
    """The whole array, and one of its devices on its own."""
    if not case.positions:
        raise CaseError({"array.layout": "Choose a layout, or give positions."})
    check_made_for(case, hydrodynamics)
    assert isinstance(hydrodynamics, ArrayHydrodynamics)
    alone, count = _linearised(pose(case.alone, hydrodynamics.isolated)), len(case.positions)
    if count * len(omega := alone.waves.omega) > LARGEST:
        raise CaseError(
            {"numerics.harmonics": f"{count} devices can have {LARGEST // count} harmonics at most, not {len(omega)}."}
        )
    found, dynamics, w = hydrodynamics.at(omega), alone.dynamics, omega[:, None, None]
    own = dynamics.friction + 1j * (w * dynamics.mass - dynamics.stiffness / w)
    heading = math.radians(case.sea.heading or 0)
    ahead = np.array(case.positions) @ [math.cos(heading), math.sin(heading)]
    return CoupledProblem(
        dynamics,
        alone.waves,
        alone.port,
        alone.limits,
        alone.loss,
        impedance=own * np.eye(count) + found.radiation_damping + 1j * w * found.added_mass,
        excitation=found.excitation.T,
        arrival=np.exp(-1j * np.outer(ahead, wavenumber(omega, case.water.seabed, case.water.gravity))),
    ), alone


def _linearised(problem: Problem) -> Problem:
    """With any drag as the damping that loses as much power in the optimum for that damping (thesis, section 5.1)."""
    if problem.is_linear:
        return problem
    velocity = problem.free_velocity
    for _ in range(20):
        linear = problem.equivalent(velocity)
        step = best_effort(linear) - velocity
        if np.linalg.norm(step) < 1e-3 * np.linalg.norm(velocity):
            break
        velocity = velocity + 2 / 3 * step
    return linear
