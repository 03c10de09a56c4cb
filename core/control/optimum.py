"""The control that absorbs the most power while every limit holds at every instant. It is a quadratic program."""

from dataclasses import dataclass

import numpy as np

from wecscope.core.arrays import Complex, Real
from wecscope.core.control.constraints import Constraints, default_samples
from wecscope.core.control.interior_point import Program, minimise
from wecscope.core.control.problem import Problem
from wecscope.core.control.utilisation import Utilisation, utilisation

_TOLERANCE = 1e-5
_MOST_GIVEN_AWAY = 3e-3
_CURVATURE_FLOOR = 1e-6
"""Without friction, high harmonics cost nothing and the optimum is not unique. This floor picks the calmest one."""


@dataclass(frozen=True, eq=False)
class Optimum:
    velocity: Complex
    power_per_limit: dict[str, float]
    """Mean power (W) gained per unit of each limit."""


def optimum(problem: Problem, verdict: Utilisation | None = None) -> Optimum | None:
    """None if no control meets the limits. A `verdict` that is already known saves some work."""
    if problem.worst_usage(problem.free_velocity) <= 1:
        return Optimum(problem.free_velocity, dict.fromkeys(problem.limits, 0.0))
    verdict = verdict or utilisation(problem, good_enough=0.9)
    if verdict.value > 1:
        return None
    coarse = default_samples(problem)
    for samples in sorted({max(coarse, verdict.samples), 4 * coarse}):
        found, given_away = _on_grid(problem, verdict.velocity, samples)
        if given_away < _MOST_GIVEN_AWAY * abs(problem.mean_power(found.velocity)):
            break
    worst = problem.worst_usage(found.velocity)
    if worst <= 1:
        return found
    # Rarely a flat crest still pokes through by a hair. Usage is convex, so a step towards the proof removes it.
    step = min(1.0, (worst - 1 + 1e-12) / (worst - verdict.value))
    return Optimum(found.velocity + step * (verdict.velocity - found.velocity), found.power_per_limit)


def _on_grid(problem: Problem, inside: Complex, samples: int) -> tuple[Optimum, float]:
    """The optimum from a start `inside` the limits, and a bound on the power (W) that this grid gives away."""
    constraints = Constraints(problem, samples)
    start = constraints.unknowns_for(inside)
    # At the very edge of feasibility the start's polygon can lie outside the limits although the start itself does not.
    bound = np.maximum(1, np.abs(constraints.offset + constraints.times(start)).max(axis=1) + 1e-7)
    curvature = np.maximum(problem.curvature, _CURVATURE_FLOOR * problem.curvature.max())
    hessian = np.repeat(curvature * constraints.scale**2, 2)
    gradient = ((curvature * constraints.origin - problem.curvature * problem.free_velocity) * constraints.scale).view(
        float
    )
    slope = hessian * start + gradient
    # Feasible points lie within about one unit of each other, so either estimate bounds the power still to be won.
    unit = float(min(np.linalg.norm(slope), slope @ (slope / hessian) / 2)) or float(hessian.max())
    at_origin = problem.mean_power(constraints.origin)

    def allowed_error(x: Real, t: float) -> float:
        return _TOLERANCE * max(abs(at_origin - x @ (hessian * x / 2 + gradient)) / unit, 1e-2)

    point = minimise(Program(constraints, bound, None, hessian / unit, gradient / unit), start, 0.0, 1.0, allowed_error)
    pull = point.multipliers * unit
    prices = {
        name: float(total / limit)
        for (name, limit), total in zip(problem.limits.items(), pull.sum(axis=(0, 2)), strict=True)
    }
    return Optimum(constraints.velocity(point.x), prices), constraints.given_away(point.x, pull[0] - pull[1])
