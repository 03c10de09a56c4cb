"""The exact verdict: the smallest factor on the limits that some control can meet. It is a linear program."""

import math
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from wecscope.core.arrays import Complex, Real
from wecscope.core.control.constraints import Constraints, default_samples
from wecscope.core.control.interior_point import Program, minimise
from wecscope.core.control.problem import Problem

_TOLERANCE = 2e-4
_TOLERANCE_AT_THE_EDGE = 2e-5
_MOST_GIVEN_AWAY = 3e-3
_NEGLIGIBLE = 1e-9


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
        channel = problem.channels[next(iter(problem.limits), "stroke")]
        return Utilisation(0.0, -channel.offset / channel.gain)
    _, velocity, samples = _least_factor(problem, problem.limits, None, good_enough)
    return Utilisation(problem.worst_usage(velocity), velocity, samples)


def smallest_limit(problem: Problem, name: str, tolerance: float = _TOLERANCE) -> float | None:
    """The smallest limit on one channel that works with the others as they are. None if the others already clash.

    The value always works. With a larger `tolerance` it comes sooner, and may be that share too high.
    """
    others = problem.with_limits({other: limit for other, limit in problem.limits.items() if other != name})
    channel = problem.channels[name]
    if others.worst_usage(-channel.offset / channel.gain) <= 1:
        return 0.0
    inside = utilisation(others, good_enough=0.8)
    if inside.value > 0.995:
        return None
    unit = float(np.linalg.norm(channel(inside.velocity)))
    scaled = problem.with_limits(others.limits | {name: unit})
    return (
        unit * _least_factor(scaled, {name}, inside.velocity, tolerance=tolerance)[0] * (1 + 2 * _TOLERANCE_AT_THE_EDGE)
    )


def _least_factor(
    problem: Problem,
    stretched: Collection[str],
    start: Complex | None,
    good_enough: float = 0.0,
    tolerance: float = _TOLERANCE,
) -> tuple[float, Complex, int]:
    """Minimise the factor on the `stretched` limits. A finer grid is used where the first leaves doubt."""
    stretch = np.array([float(name in stretched) for name in problem.limits])
    for samples in (coarse := default_samples(problem), 4 * coarse):
        constraints = Constraints(problem, samples)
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
