"""The one way to the control that delivers the most power while every limit holds at every instant."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from wecscope.core.base.errors import ComputationError
from wecscope.core.control import dense
from wecscope.core.control.end_stops import clear_of_the_stops
from wecscope.core.control.grids import first_grid, on_grid_of
from wecscope.core.control.most_power import most_power, power_search
from wecscope.core.control.outcomes import ACCURACY, Optimum, Utilisation
from wecscope.core.control.problem import Problem
from wecscope.core.control.referee import Referee
from wecscope.core.control.response import Response
from wecscope.core.control.tuning import Tuner
from wecscope.core.control.utilisation import utilisation
from wecscope.core.plant.details import Details

WELL_INSIDE = 0.9
"""A control that needs less than this share of the limits is all that the methods need to start from."""
_NOTHING = 1e-20
"""W. Waves that are too short to move the hull leave nothing to search for."""


def optimise(
    problem: Problem, accuracy: float = ACCURACY, verdict: Utilisation | None = None, rivals: Sequence[Response] = ()
) -> Optimum:
    """Find the control with the most power, by whichever method suits the problem, and say how that ended.

    Args:
        problem: The machine, its waves and its limits.
        accuracy: The share of the power that may be left.
        verdict: The problem's utilisation, if it is known already, which saves some work.
        rivals: Other controls. The result is no worse than any of them that meets the limits.
    """
    problem = problem.displaced(np.zeros(1))
    rivals = [rival.under(problem.converter) for rival in rivals]
    if verdict and verdict.failure == "infeasible":
        return Optimum("infeasible")
    if not problem.is_convex:
        return _with_converter(problem, accuracy, verdict, rivals)
    if not problem.is_linear:
        return _with_laws(problem, accuracy, verdict, rivals)
    return no_worse_than(rivals, _convex(problem, accuracy, verdict), accuracy)


def _convex(problem: Problem, accuracy: float, verdict: Utilisation | None) -> Optimum:
    if problem.within_limits(problem.unconstrained_velocity):
        control = Response(problem, problem.unconstrained_velocity)
        return Optimum("optimal", control, control.mean_power, 0.0, dict.fromkeys(problem.limits, 0.0))
    verdict = verdict or utilisation(problem, WELL_INSIDE, accuracy)
    if verdict.failure:
        return Optimum(verdict.failure)
    inside = verdict.control
    if dense.suits(problem, accuracy):
        try:
            return dense.most_power(problem, inside, accuracy)
        except ComputationError:  # Rarely it jams against an RMS limit, and splitting does not.
            if "torque_rms" not in problem.limits:
                raise
    # Near the edge the verdict needed a finer grid, and so will the optimum.
    grid = inside.problem.displaced(np.zeros(1))
    return no_worse_than([inside], most_power(power_search(grid), inside, accuracy), accuracy)


def _with_laws(problem: Problem, accuracy: float, verdict: Utilisation | None, rivals: list[Response]) -> Optimum:
    """Search from a linear first guess, and from the best known control too if that does not beat it."""
    verdict = verdict or utilisation(problem, WELL_INSIDE, accuracy)
    inside = None if verdict.failure else verdict.control
    known = [*rivals, verdict.control, *_clear_of_the_stops(problem, accuracy)]
    if not any(control.holds_all for control in known):
        return Optimum("not_found")
    optimum = _best_nearby(problem, None, known, inside, accuracy)
    has_stops = any(law.free_travel for law in problem.system.laws)
    if optimum.status == "optimal" or not has_stops or problem.waves.are_many or accuracy > ACCURACY:
        return optimum
    bouncing = _local(problem, _under_a_damper(problem), inside, accuracy)
    return bouncing if (bouncing.power or 0) > (optimum.power or 0) else optimum


def _under_a_damper(problem: Problem) -> Response:
    """Give a start that already leans on the end stops, which a search cannot find its way to from a linear guess."""
    grid = first_grid(problem)
    referee = Referee(grid, Details())
    return Response(grid, referee.simulated(Tuner(referee, 0).best_damper().gains).pto_velocity)


def _with_converter(problem: Problem, accuracy: float, verdict: Utilisation | None, rivals: list[Response]) -> Optimum:
    """Search from the optimum without the converter, which also bounds the power."""
    if verdict and not verdict.failure:
        verdict = replace(verdict, control=verdict.control.under(problem.convex.converter))
    # A drive that cuts off reverse power is on knots, which a force of given harmonics cannot start from.
    is_a_start = verdict and not verdict.failure and not (problem.is_bandlimited and verdict.control.problem.knots)
    ceiling = optimise(problem.convex, accuracy, verdict if is_a_start else None)
    if not ceiling.control:
        return ceiling
    start = ceiling.control.under(problem.converter)
    efficiency = problem.converter.efficiency
    bound = None if ceiling.bound is None else efficiency * ceiling.bound
    is_calm = np.abs(problem.blocked_force * problem.matched_velocity).sum() < _NOTHING
    if start.holds_all and (efficiency == 1 or is_calm):
        return no_worse_than(rivals, replace(ceiling, control=start), accuracy)
    known = [*rivals, start, *_clear_of_the_stops(problem, accuracy)]
    if verdict:
        known.append(verdict.control.under(problem.converter))
    optimum = _best_nearby(problem, start, known, None, accuracy)
    if not optimum.control and not verdict:
        roomiest = utilisation(problem, accuracy=accuracy).control
        if roomiest.holds_all:
            optimum = _best_nearby(problem, roomiest, [roomiest], None, accuracy)
    return replace(optimum, bound=bound)


def _clear_of_the_stops(problem: Problem, accuracy: float) -> list[Response]:
    """Give the best control that never touches an end stop, if there is a stop and such a control."""
    without_stops = clear_of_the_stops(problem)
    clear = optimise(without_stops, accuracy).control if without_stops else None
    return [Response(on_grid_of(problem, clear), clear.pto_velocity)] if clear else []


def _best_nearby(
    problem: Problem, start: Response | None, known: list[Response], inside: Response | None, accuracy: float
) -> Optimum:
    optimum = no_worse_than(known, _local(problem, start, inside, accuracy), accuracy)
    if optimum.control is not start and any(optimum.control is control for control in known):
        again = _local(problem, optimum.control, inside, accuracy)
        return no_worse_than(known, again, accuracy)
    return optimum


def _local(problem: Problem, start: Response | None, inside: Response | None, accuracy: float) -> Optimum:
    """An abrupt law can make a search diverge. It then finds nothing, and NumPy need not warn of it."""
    with np.errstate(all="ignore"):
        return most_power(power_search(problem, start), inside, accuracy)


def no_worse_than(rivals: Sequence[Response], optimum: Optimum, accuracy: float) -> Optimum:
    """Put the best rival that meets the limits in the optimum's place, if it has more power."""
    power = -np.inf if optimum.power is None else optimum.power
    better = [rival for rival in rivals if rival.mean_power > power and rival.holds_all]
    if not better:
        return optimum
    best = max(better, key=lambda rival: rival.mean_power)
    bound = None if optimum.bound is None else max(optimum.bound, best.mean_power)
    if optimum.control and best.mean_power - power <= accuracy * abs(power):
        return replace(optimum, control=best, bound=bound)
    return Optimum("not_converged", best, bound, None, optimum.power_per_limit)
