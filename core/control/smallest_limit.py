"""The edge of feasibility along one value. What is found here works when it is given back as that value."""

import math
from collections.abc import Callable

import numpy as np

from wecscope.core.control.outcomes import ACCURACY
from wecscope.core.control.problem import Problem
from wecscope.core.control.utilisation import least_factor, utilisation

_MARGIN = 5e-5
"""Every limit keeps this share in hand, so that the verdict on the result cannot fall on the wrong side."""
_MAX_TRIALS = 14
BRACKET = 3e-3
"""The share to which a search closes in on the edge."""
_WIDEST_STEP = math.log(30)


def smallest_limit(problem: Problem, name: str, accuracy: float = ACCURACY) -> float | None:
    """Find the smallest limit on one channel that works with the others as they are. None if those already clash."""

    def needed(limit: float) -> float:
        return utilisation(problem.with_limits(problem.limits | {name: limit}), accuracy=accuracy, decide=False).value

    estimate = estimate_limit(problem, name, accuracy)
    return estimate and least_that_works(needed, estimate, 0.3 * accuracy, 0.3 * accuracy)


def estimate_limit(problem: Problem, name: str, accuracy: float = ACCURACY) -> float | None:
    """Estimate that limit, without the limits on power. The estimate is unchecked, and may be a little too low."""
    problem = problem.convex
    others = problem.with_limits({other: limit for other, limit in problem.limits.items() if other != name})
    if others.within_limits(problem.channels[name].nulled()):
        return 0.0
    inside = utilisation(others, 0.8, accuracy, decide=False)
    if inside.failure:
        return None
    control = inside.control
    if inside.value > 0.998:  # The other limits leave no room to start from, or to gain anything.
        return control.reached(name) * 1.01
    # A linear control that holds the others gives the scale.
    unit = min(control.reached(name), starting_limit(problem, name, 0.0)) or 1.0
    limits = {other: limit * (1 - _MARGIN) for other, limit in others.limits.items()} | {name: unit}
    return unit * least_factor(control.within(limits), [name], accuracy).value * (1 + _MARGIN)


def starting_limit(problem: Problem, name: str, needed: float) -> float:
    """A rough guess at the smallest limit, from the utilisation that the problem has."""
    ample = 3 * float(np.linalg.norm(problem.channels[name](problem.matched_velocity), axis=1).max())
    return min(problem.limits[name] * needed**2, 10 * ample) if name in problem.limits and needed else ample


def least_that_works(
    verdict: Callable[[float], float], start: float, spare: float = 0.0, bracket: float = BRACKET
) -> float | None:
    """The least value tried whose `verdict`, a utilisation that falls as the value grows, is at most one.

    It is a secant search on the logarithms, for verdicts that are not linear programs. It stops early at a value
    whose utilisation is within `spare` of one.
    """
    tried: list[tuple[float, float]] = []
    value, least, failing = start, math.inf, 0.0
    for _ in range(_MAX_TRIALS):
        excess = math.log(max(verdict(value), 1e-9))
        tried.append((math.log(value), excess))
        least, failing = (value, failing) if excess <= 0 else (least, value)
        if least <= failing * (1 + bracket) or -spare <= excess <= 0:
            break
        slope = -0.5
        if len(tried) > 1:
            run, rise = np.subtract(tried[-1], tried[-2])
            slope = min(rise / run, -1e-3)
        # Aiming a little past the edge closes the bracket from its other side.
        step = -excess / slope + math.copysign(0.45 * bracket, excess)
        value *= math.exp(np.clip(step, -_WIDEST_STEP, _WIDEST_STEP))
        if not failing < value < least:
            value = math.sqrt(failing * least)
    return least if math.isfinite(least) else None
