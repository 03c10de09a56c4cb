"""From a case to its solution."""

from collections.abc import Callable

from wecscope.core.analysis.array_solution import ArraySolution
from wecscope.core.analysis.further import best_passive
from wecscope.core.analysis.solution import Solution
from wecscope.core.case import Case
from wecscope.core.case.building import build_problem, own_gains
from wecscope.core.control.independent import independent_control
from wecscope.core.control.linear_gains import linear_damper, linear_pi
from wecscope.core.control.optimum import WELL_INSIDE, no_worse_than, optimise
from wecscope.core.control.outcomes import ACCURACY, Utilisation
from wecscope.core.control.problem import Problem
from wecscope.core.control.response import Response
from wecscope.core.control.utilisation import utilisation
from wecscope.core.hydro.coefficients import Hydrodynamics

_ROUGH_ACCURACY = 0.03


def solve(case: Case, hydrodynamics: Hydrodynamics, progress: Callable[[float], None] = lambda share: None) -> Solution:
    """Find the control that delivers the most power within the case's limits, in the case's own record.

    Args:
        case: The case.
        hydrodynamics: Its coefficients, from `wecscope.hydrodynamics(case)`.
        progress: A function that is told the share of the work that is done.

    Returns:
        A `Solution`, or for an array an `ArraySolution`. Its `status` says how the search ended.
        Powers are in W, forces in N and strokes in m, or N m and rad for a take-off that turns.
    """
    return _solve(case, hydrodynamics, progress, rough=False)


def solve_roughly(case: Case, hydrodynamics: Hydrodynamics) -> Solution:
    """Solve for a slider that is moving. The optimum holds its limits as ever, but has fewer digits."""
    return _solve(case, hydrodynamics, lambda share: None, rough=True)


def _solve(case: Case, hydrodynamics: Hydrodynamics, progress: Callable[[float], None], rough: bool) -> Solution:
    problem = build_problem(case, hydrodynamics)
    accuracy = _ROUGH_ACCURACY if rough else ACCURACY
    own_gains(case, problem.system)  # Refuses unstable gains before the work starts.
    progress(0.1)
    # With limits on power, a local search follows from wherever this one stops.
    good_enough = 0.0 if problem.converter.has_limits else WELL_INSIDE
    verdict = utilisation(problem, good_enough, accuracy)
    progress(0.3)
    # In a random sea linear gains fall far short, so they matter only to a search that may have gone astray.
    may_be_beaten = not (case.sea.is_random and (rough or (problem.is_linear and problem.is_convex)))
    rivals = _linear_controls(problem, verdict, rough) if may_be_beaten else []
    progress(0.5)
    outcome = optimise(problem, accuracy, verdict, rivals)
    if outcome.status != "optimal" and not may_be_beaten:
        rivals = _linear_controls(problem, verdict, rough)
        outcome = no_worse_than(rivals, outcome, accuracy)
    passive = None
    if outcome.status == "not_converged" and not rough:  # Then the best passive control may well do better.
        passive = best_passive(problem, outcome)
        outcome = no_worse_than(
            [passive.control.under(problem.converter)] if passive.control else [], outcome, accuracy
        )
    progress(0.9)
    # A local search for the most room may end above a control that another search has found.
    usages = [control.usage for control in (outcome.control, *rivals) if control and control.holds_all]
    most_needed = float(min([verdict.value, *usages]))
    needed = most_needed if verdict.value >= good_enough else None
    parts = case, problem, outcome, most_needed
    if case.devices == 1:
        return Solution(*parts, sought_accuracy=accuracy, known_needed=needed, known_passive=passive)
    is_wanted = case.is_independent and outcome.control
    independent = independent_control(problem, accuracy) if is_wanted else None
    return ArraySolution(
        *parts, sought_accuracy=accuracy, known_needed=needed, known_passive=passive, known_independent=independent
    )


def _linear_controls(problem: Problem, verdict: Utilisation, rough: bool) -> list[Response]:
    """Give the best damper and PI controller that hold the limits without a cut-off, where there are any."""
    if verdict.failure == "infeasible":
        return []
    damper = linear_damper(problem, rough)
    pi = linear_pi(problem, damper, rough)
    return [control for control in (damper, pi) if control]


def chosen_control(case: Case, problem: Problem, global_control: Response | None) -> Response | None:
    """What the case takes for its optimum, for those who need no whole solution."""
    if global_control and case.is_independent:
        return independent_control(problem).response
    return global_control
