"""Work that follows a solution, and is done only for those who ask: the best passive control, and lone devices."""

from wecscope.core.control.linear_gains import linear_damper
from wecscope.core.control.optimum import optimise
from wecscope.core.control.outcomes import Optimum
from wecscope.core.control.problem import Problem


def best_passive(problem: Problem, outcome: Optimum) -> Optimum:
    """Find the best control that never returns power. The `outcome` is that of the problem as it is."""
    if not outcome.control or problem.converter.is_passive:
        return outcome
    damper = linear_damper(problem)
    return optimise(problem.passive, rivals=[damper] if damper else [])


def isolated_powers(array: Problem) -> list[float | None]:
    """Find the power (W) of each device in isolation, with the same limits and the waves at its own position."""
    return [optimise(array.alone_at(device)).power for device in range(array.takeoffs)]
