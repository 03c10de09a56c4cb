"""The two questions that any case can be asked, whether it is one device or an array."""

from wecscope.core.case import Case
from wecscope.core.farm.solution import solve_array
from wecscope.core.feasibility.assessment import Feasibility
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.solution import Solution, solve_device


def solve(case: Case, hydrodynamics: Hydrodynamics) -> Solution:
    """The control that absorbs the most power within the case's limits, or the verdict that none meets them.

    For an array it is an `ArraySolution`.
    """
    return solve_array(case, hydrodynamics) if case.positions else solve_device(case, hydrodynamics)


def assess_feasibility(case: Case, hydrodynamics: Hydrodynamics) -> Feasibility:
    return Feasibility(solve(case, hydrodynamics))
