"""The control that absorbs the most power while every limit holds at every instant. It is a quadratic program."""

from dataclasses import dataclass

import numpy as np

from wecscope.core.control.constraints import default_samples
from wecscope.core.control.interior_point import Program, minimise
from wecscope.core.control.problem import Problem
from wecscope.core.control.utilisation import Utilisation, utilisation
from wecscope.core.numeric import Complex, Real

_TOLERANCE = 2e-4
"""On the duality gap. The true error is far smaller."""
_MOST_GIVEN_AWAY = 3e-3
_MOST_ROUNDS = 25
_ROOM = 3e-4
"""A tangent's force limit is lower by this share, so that the true force can meet the limit."""


@dataclass(frozen=True, eq=False)
class Optimum:
    velocity: Complex
    power_per_limit: dict[str, float]
    """Mean power (W) gained per unit of each limit."""


def optimum(problem: Problem, verdict: Utilisation | None = None) -> Optimum | None:
    """None if no control meets the limits. A `verdict` that is already known saves some work."""
    if problem.within_limits(problem.free_velocity):
        return Optimum(problem.free_velocity, dict.fromkeys(problem.limits, 0.0))
    verdict = verdict or utilisation(problem, good_enough=0.9)
    if verdict.value > 1:
        return None
    if not problem.is_linear:
        return _by_tangents(problem, verdict.velocity)
    coarse, tried = default_samples(len(problem.waves.omega)), []
    for samples in sorted({max(coarse, verdict.samples), 4 * coarse, 16 * coarse}):
        found, given_away = _on_grid(problem, verdict.velocity, samples)
        tried.append(_drawn_back(problem, found, verdict))
        power = problem.mean_power(found.velocity)
        # The finest grid is only for the very edge of feasibility, where drawing back can cost much of the power.
        lost = power - problem.mean_power(tried[-1].velocity) + given_away * (samples < 4 * coarse)
        if lost <= _MOST_GIVEN_AWAY * abs(power):
            break
    return max(tried, key=lambda each: problem.mean_power(each.velocity))


def best_effort(problem: Problem) -> Complex:
    """The optimum's velocity, or else that which comes closest to the limits."""
    return (optimum(problem) or utilisation(problem)).velocity


def _drawn_back(problem: Problem, found: Optimum, verdict: Utilisation) -> Optimum:
    """Rarely a flat crest still pokes through by a hair. Usage is convex, so a step towards the proof removes it."""
    worst = problem.worst_usage(found.velocity)
    if worst <= 1:
        return found
    step = min(1.0, (worst - 1 + 2e-9) / (worst - verdict.value))
    return Optimum(found.velocity + step * (verdict.velocity - found.velocity), found.power_per_limit)


def _by_tangents(problem: Problem, inside: Complex) -> Optimum:
    """Sequential quadratic programming. Under a force limit the result is a local optimum."""
    limits = {name: limit * (1 - _ROOM * (name == "force")) for name, limit in problem.limits.items()}
    velocity, last, best = problem.free_velocity, -np.inf, Optimum(inside, dict.fromkeys(limits, 0.0))
    for turn in range(_MOST_ROUNDS):
        if not (found := optimum(problem.tangent(velocity).with_limits(limits))):
            velocity = (velocity + inside) / 2
            continue
        power = problem.mean_power(found.velocity)
        if problem.worst_usage(found.velocity) <= 1:
            best = max(best, found, key=lambda each: problem.mean_power(each.velocity))
            if abs(power - last) < 3e-4 * abs(power):
                break
        velocity, last = velocity + (1 if turn < 5 else 0.5) * (found.velocity - velocity), power
    return best


def _on_grid(problem: Problem, inside: Complex, samples: int) -> tuple[Optimum, float]:
    """The optimum from a start `inside` the limits, and a bound on the power (W) that this grid gives away."""
    constraints = problem.constraints(samples)
    start = constraints.unknowns_for(inside)
    # At the very edge of feasibility the start's polygon can lie outside the limits although the start itself does not.
    bound = np.maximum(1, np.abs(constraints.offset + constraints.times(start)).max(axis=1) + 1e-7)
    hessian, gradient = problem.objective(constraints)
    program = Program(constraints, bound, None, hessian, gradient)
    slope = program.slope(start)
    # Feasible points lie within about one unit of each other, so either estimate bounds the power still to be won.
    newton = np.linalg.solve(hessian, slope) if hessian.ndim == 2 else slope / hessian
    unit = min(float(np.linalg.norm(slope)), float(slope @ newton) / 2)
    unit = max(unit, 1e-24 * float(hessian.max()))  # Waves too short to move the hull leave nothing to win.
    at_origin = problem.mean_power(constraints.origin)

    def allowed_error(x: Real, t: float) -> float:
        return _TOLERANCE * max(abs(at_origin - float(x @ (program.slope(x) + gradient)) / 2) / unit, 1e-2)

    point = minimise(Program(constraints, bound, None, hessian / unit, gradient / unit), start, 0.0, 1.0, allowed_error)
    pull = point.multipliers * unit
    totals, names = pull.sum(axis=(0, 2)), np.array(constraints.names)
    prices = {name: float(totals[names == name].sum() / limit) for name, limit in problem.limits.items()}
    return Optimum(constraints.velocity(point.x), prices), constraints.given_away(point.x, pull[0] - pull[1])
