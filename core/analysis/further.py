"""Work that follows a solution, and is done only for those who ask: the best passive control, and lone devices."""

from dataclasses import replace

from wecscope.core.control.linear_gains import linear_damper
from wecscope.core.control.optimum import optimise
from wecscope.core.control.outcomes import Optimum
from wecscope.core.control.problem import Problem
from wecscope.core.control.response import Response
from wecscope.core.model.drivetrain import Converter


def best_passive(problem: Problem, outcome: Optimum) -> Optimum:
    """Find the best control that never returns power. The `outcome` is that of the problem as it is."""
    if not outcome.control or problem.converter.is_passive:
        return outcome
    damper = linear_damper(problem)
    return optimise(problem.passive, rivals=[damper] if damper else [])


def isolated_powers(array: Problem) -> list[float | None]:
    """Find the power (W) of each device in isolation, with the same limits and the waves at its own position."""
    return [optimise(array.alone_at(device)).power for device in range(array.takeoffs)]


def without_limits(problem: Problem, outcome: Optimum, accuracy: float) -> Response:
    """Give the optimum without any limits, as a response of the problem that has them."""
    if outcome.control and not (problem.limits or problem.converter.has_limits):
        return outcome.control
    free = replace(problem, limits={}, converter=Converter(problem.converter.efficiency))
    rivals = [outcome.control.within({})] if outcome.control else []
    control = optimise(free, accuracy, rivals=rivals).control
    assert control
    return control.within(problem.limits).under(problem.converter)
