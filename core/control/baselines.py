"""The best damper and the best PI controller, as responses."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from wecscope.core.control.feedback import Gains, best_damper, best_pi
from wecscope.core.control.problem import Problem
from wecscope.core.control.response import Response
from wecscope.core.numeric import Complex


def baselines(problem: Problem, near: Complex) -> tuple[Response | None, Response | None]:
    """The damper and PI, each None if it cannot hold the limits. With drag, the search starts `near` a motion."""
    if problem.is_linear:
        damper = best_damper(problem)
        return _response(problem, damper), _response(problem, best_pi(problem, damper))
    found = _with_drag(problem, near, best_damper), _with_drag(problem, near, lambda model: best_pi(model, None))
    return found[0], max(filter(None, found[::-1]), key=lambda each: each.mean_power, default=None)


def _response(problem: Problem, gains: Gains | None) -> Response | None:
    return Response(problem, gains.velocity(problem), gains) if gains else None


def _with_drag(problem: Problem, velocity: Complex, search: Callable[[Problem], Gains | None]) -> Response | None:
    """Each stands on the linear damping that is equivalent in its own motion.

    That damping grows with the motion, so the search sees twice it, less a force that makes up for the excess.
    """
    best, tighter = None, {name: 0.998 * limit for name, limit in problem.limits.items()}
    for _ in range(6):
        linear = problem.equivalent(velocity)
        damping = linear.port.impedance - problem.port.impedance
        port = replace(linear.port, impedance=linear.port.impedance + damping)
        waves_only = damping * velocity * (problem.waves.elevation != 0)
        if not (gains := search(replace(linear, port=port, limits=tighter, disturbance=waves_only))):
            break
        before = velocity
        for _ in range(12):
            linear = problem.equivalent(velocity)
            velocity = (velocity + 2 * gains.velocity(linear)) / 3
        if linear.worst_usage(gains.velocity(linear)) <= 1:
            best = _response(linear, gains)
            if np.linalg.norm(velocity - before) < 0.03 * np.linalg.norm(velocity):
                break
    return best
