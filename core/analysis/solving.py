"""From a case to its solution."""

from collections.abc import Callable
from dataclasses import replace

from wecscope.core.analysis.array_solution import ArraySolution
from wecscope.core.analysis.further import best_passive
from wecscope.core.analysis.solution import Solution
from wecscope.core.case import Case
from wecscope.core.case.building import build_problem, own_gains
from wecscope.core.control.independent import independent_control
from wecscope.core.control.linear_gains import linear_damper, linear_pi
from wecscope.core.control.optimum import no_worse_than, optimise
from wecscope.core.control.outcomes import ACCURACY, Optimum
from wecscope.core.control.problem import Problem
from wecscope.core.control.response import Response
from wecscope.core.control.utilisation import utilisation
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.model.drivetrain import Converter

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
    verdict = utilisation(problem, accuracy=accuracy)
    progress(0.3)
    rivals: list[Response] = []
    if verdict.failure != "infeasible":
        damper = linear_damper(problem, rough)
        rivals = list(filter(None, [damper, linear_pi(problem, damper, rough)]))
    progress(0.5)
    outcome = optimise(problem, accuracy, verdict, rivals)
    passive = None
    if outcome.status == "not_converged" and not rough:  # Then the best passive control may well do better.
        passive = best_passive(problem, outcome)
        outcome = no_worse_than(
            [passive.control.under(problem.converter)] if passive.control else [], outcome, accuracy
        )
    progress(0.9)
    # A local search for the most room may end above a control that another search has found.
    known = [control.usage for control in (outcome.control, *rivals) if control and control.holds_all]
    needed = float(min([verdict.value, *known]))
    unconstrained = _unconstrained(problem, outcome, accuracy)
    parts = case, problem, needed, outcome, unconstrained
    if case.devices == 1:
        return Solution(*parts, known_passive=passive)
    is_wanted = case.is_independent and outcome.control
    independent = independent_control(problem, accuracy) if is_wanted else None
    return ArraySolution(*parts, known_passive=passive, known_independent=independent)


def _unconstrained(problem: Problem, outcome: Optimum, accuracy: float) -> Response:
    """Give the optimum without any limits, as a response of the problem that has them."""
    free = replace(problem, limits={}, converter=Converter(problem.converter.efficiency))
    if outcome.control and not (problem.limits or problem.converter.has_limits):
        return outcome.control
    rivals = [outcome.control.within({})] if outcome.control else []
    control = optimise(free, accuracy, rivals=rivals).control
    assert control
    return control.within(problem.limits).under(problem.converter)


def chosen_control(case: Case, problem: Problem, global_control: Response | None) -> Response | None:
    """What the case takes for its optimum, for those who need no whole solution."""
    if global_control and case.is_independent:
        return independent_control(problem).response
    return global_control
