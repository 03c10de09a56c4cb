"""The exact verdict: the smallest factor on the limits that some control can meet. It is a linear program."""

import math
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from wecscope.core.control.constraints import default_samples
from wecscope.core.control.interior_point import Program, minimise
from wecscope.core.control.problem import Problem
from wecscope.core.numeric import Complex, Real

_TOLERANCE = 2e-4
_TOLERANCE_AT_THE_EDGE = 2e-5
_MOST_GIVEN_AWAY = 3e-3
_NEGLIGIBLE = 1e-9
_MOST_ROUNDS = 14


@dataclass(frozen=True, eq=False)
class Utilisation:
    value: float
    """The problem is feasible exactly when this is at most one."""
    velocity: Complex
    """A motion whose true peaks are within the limits times `value`: the proof."""
    samples: int = 0
    """The grid on which it was found."""


def utilisation(problem: Problem, good_enough: float = 0.0) -> Utilisation:
    """Stops early, with an upper bound, on finding a control that needs less than `good_enough`."""
    if len(problem.limits) < 2:  # One limit alone can always be met: that channel can be held at zero.
        return Utilisation(0.0, problem.channels[next(iter(problem.limits), "stroke")].nulled())
    if not problem.is_linear:
        return _by_tangents(problem, good_enough)
    _, velocity, samples = _least_factor(problem, problem.limits, None, good_enough)
    return Utilisation(problem.worst_usage(velocity), velocity, samples)


def smallest_limit(problem: Problem, name: str, tolerance: float = _TOLERANCE) -> float | None:
    """The smallest limit on one channel that works with the others as they are. None if the others already clash.

    The value always works. With a larger `tolerance` it comes sooner, and may be that share too high.
    """
    others = problem.with_limits({other: limit for other, limit in problem.limits.items() if other != name})
    if others.worst_usage(problem.channels[name].nulled()) <= 1:
        return 0.0
    inside = utilisation(others, good_enough=0.8)
    if inside.value > 0.995:
        return None
    if problem.is_linear:
        return _least_limit(others, name, inside.velocity, tolerance)[0]
    # Each tangent's answer is drawn back until the other limits truly hold, so the result always works.
    velocity, tighter = inside.velocity, {other: 0.999 * limit for other, limit in others.limits.items()}
    best, around = problem.channels[name].peak(velocity), velocity
    for _ in range(_MOST_ROUNDS):
        tangent = others.tangent(around).with_limits(tighter)
        if (start := utilisation(tangent, good_enough=0.8)).value > 0.995:
            break
        around = around + 0.8 * (_least_limit(tangent, name, start.velocity, 1e-3)[1] - around)
        if others.worst_usage(around) <= 1:
            before, best = best, min(best, problem.channels[name].peak(around))
            if before - best < 2e-3 * best:
                break
    return best * 1.003


def _by_tangents(problem: Problem, good_enough: float) -> Utilisation:
    """Sequential linear programming. Its proof is real, but a case that it finds infeasible is only so nearby."""
    motion = problem.with_limits({name: limit for name, limit in problem.limits.items() if name != "force"})
    velocity = problem.free_velocity / max(motion.worst_usage(problem.free_velocity), 1)
    value = problem.worst_usage(velocity)
    for _ in range(_MOST_ROUNDS):
        if value < good_enough:
            break
        aim = utilisation(problem.tangent(velocity), 0.8 * good_enough).velocity
        tried = [velocity + share * (aim - velocity) for share in (0, 0.1, 0.3, 0.6, 1)]
        values = [value, *map(problem.worst_usage, tried[1:])]
        before, value, velocity = value, min(values), tried[int(np.argmin(values))]
        if before - value < (3e-4 if abs(value - 1) < 0.03 else 5e-3) * value:
            break
    return Utilisation(value, velocity)


def _least_limit(others: Problem, name: str, inside: Complex, tolerance: float) -> tuple[float, Complex]:
    unit = float(np.linalg.norm(others.channels[name](inside)))
    scaled = others.with_limits(others.limits | {name: unit})
    factor, velocity, _ = _least_factor(scaled, {name}, inside, tolerance=tolerance)
    return unit * factor * (1 + 2 * _TOLERANCE_AT_THE_EDGE), velocity


def _least_factor(
    problem: Problem,
    stretched: Collection[str],
    start: Complex | None,
    good_enough: float = 0.0,
    tolerance: float = _TOLERANCE,
) -> tuple[float, Complex, int]:
    """Minimise the factor on the `stretched` limits. A finer grid is used where the first leaves doubt."""
    for samples in (coarse := default_samples(len(problem.waves.omega)), 4 * coarse):
        constraints = problem.constraints(samples)
        stretch = np.array([float(name in stretched) for name in constraints.names])
        x = np.zeros(constraints.unknowns) if start is None else constraints.unknowns_for(start)
        first = float(np.abs(constraints.offset + constraints.times(x))[stretch > 0].max())
        if first < max(good_enough, _NEGLIGIBLE):
            return first, constraints.velocity(x), samples

        def allowed_error(x: Real, t: float, floor: float = 1e-3 * first) -> float:
            at_the_edge = start is None and abs(t - 1) < 5 * tolerance
            return (
                math.inf if t < good_enough else (_TOLERANCE_AT_THE_EDGE if at_the_edge else tolerance) * max(t, floor)
            )

        point = minimise(Program(constraints, 1 - stretch, stretch), x, 1.2 * first, first, allowed_error)
        if point.t < good_enough:
            break
        doubt = constraints.given_away(point.x, point.multipliers[0] - point.multipliers[1])
        undecided = start is None and point.t - doubt <= 1 < point.t
        if doubt < max(_MOST_GIVEN_AWAY, 10 * tolerance) * point.t and not undecided:
            break
    return point.t, constraints.velocity(point.x), samples
