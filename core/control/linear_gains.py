"""The best gains that stay within the limits in the linear hull's own record, without ever being cut off.

They are controls that an optimum must not fall short of. They are not shown: tuning.py finds the gains that are.
"""

from collections.abc import Callable

import numpy as np

from wecscope.core.control.feedback import Gains, best_damper, best_pi
from wecscope.core.control.grids import with_harmonics
from wecscope.core.control.harmonic_balance import BALANCED
from wecscope.core.control.law_problem import LawProblem
from wecscope.core.control.problem import Problem
from wecscope.core.control.response import Response

_MOST_ROUNDS = 8
_MORE_HARMONICS = 3
"""Times the waves' own, for what the force laws add."""


def linear_damper(problem: Problem, rough: bool = False) -> Response | None:
    """None if there is none. Among many waves there hardly ever is, so none is sought."""
    if problem.waves.are_many:
        return None
    if problem.is_linear:
        return _response(problem, best_damper(problem, rough))
    return None if rough else _with_laws(problem, best_damper)


def linear_pi(problem: Problem, damper: Response | None, rough: bool = False) -> Response | None:
    """Likewise."""
    if problem.waves.are_many:
        return None
    if problem.is_linear:
        return _response(problem, best_pi(problem, damper.gains if damper else None, rough))
    return None if rough else _with_laws(problem, lambda model: best_pi(model, None))


def _response(problem: Problem, gains: Gains | None) -> Response | None:
    return Response(problem, gains.velocity(problem), gains) if gains else None


def _with_laws(problem: Problem, search: Callable[[Problem], Gains | None]) -> Response | None:
    """Choose gains on the linear equivalents of the laws, and judge them with the laws themselves.

    A drag's damping grows with the motion, so the search sees twice it, less a force that makes up for the excess.
    """
    assert isinstance(problem, LawProblem)
    best = None
    limits = {name: 0.998 * limit for name, limit in problem.limits.items()}
    has_waves = problem.waves.elevation != 0
    velocity = problem.matched_velocity
    for _ in range(_MOST_ROUNDS):
        linear = problem.equivalent(velocity)
        steeper = problem.linearised([law.growth * value for law, value in linear.system.equivalents])
        signals = linear.mode_velocities(velocity), linear.channels["effort"](velocity), velocity
        gains = search(steeper.moving_as(*(signal * has_waves for signal in signals)).with_limits(limits))
        if not gains:
            break
        response = _under_gains(problem, gains)
        if not response:
            break
        before = velocity
        velocity = response.pto_velocity[:, : problem.harmonics]
        is_settled = np.linalg.norm(velocity - before) < 0.03 * np.linalg.norm(velocity)
        if response.holds_all:
            best = max(filter(None, [best, response]), key=lambda response: response.mean_power)
            if is_settled:
                break
        elif is_settled:  # The laws add harmonics, whose peaks the search does not see.
            limits = {name: limit / max(1.002 * response.usages(name).max(), 1) for name, limit in limits.items()}
    return best


def _under_gains(problem: LawProblem, gains: Gains) -> Response | None:
    """Give the periodic motion under linear gains, with the real laws. None if it was not found."""
    fine = problem if problem.is_bandlimited else with_harmonics(problem, _MORE_HARMONICS * problem.harmonics)
    assert isinstance(fine, LawProblem)
    velocity, error = fine.under_impedance(gains.impedances(fine.takeoffs, fine.port.omega))
    if not error < BALANCED:
        return None
    # The laws' mean force moves the hull until its springs balance it.
    mean_effort = fine.channels["effort"].mean_under(velocity)
    stiffness = fine.equivalent(velocity).system.rest_stiffness + np.diag(gains.springs(fine.takeoffs))
    return Response(fine.displaced(np.linalg.pinv(stiffness) @ mean_effort), velocity, gains)
