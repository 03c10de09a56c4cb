"""A solution as plain numbers, and back. Another process can then show it without solving anything again."""

from dataclasses import replace
from typing import Any

import numpy as np

from wecscope.core.analysis.array_solution import ArraySolution
from wecscope.core.analysis.solution import Solution
from wecscope.core.case import Case
from wecscope.core.case.building import build_problem
from wecscope.core.control.gains import Gains
from wecscope.core.control.grids import with_harmonics
from wecscope.core.control.independent import Independent
from wecscope.core.control.outcomes import Optimum
from wecscope.core.control.problem import Problem
from wecscope.core.control.referee import Referee
from wecscope.core.control.response import Response
from wecscope.core.control.simulated import SimulatedResponse
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.plant.details import Details

Stored = dict[str, Any]


def dump_solution(solution: Solution) -> Stored:
    """Give a solution with the further work on the ideal machine that a page shows."""
    stored: Stored = {"unconstrained": _dump_response(solution.unconstrained)}
    stored["needed"] = solution.needed
    stored["equivalents"] = solution.problem.system.equivalent_values
    stored["outcome"] = _dump_outcome(solution.outcome)
    stored["passive"] = _dump_outcome(solution.passive_outcome)
    stored["closest"] = None if solution.global_control else _dump_response(solution.closest)
    if isinstance(solution, ArraySolution):
        independent = solution.known_independent
        stored["isolated_powers"] = solution.isolated_powers
        stored["independent"] = independent and vars(independent) | {"response": _dump_response(independent.response)}
    return stored


def load_solution(case: Case, hydrodynamics: Hydrodynamics, stored: Stored) -> Solution:
    problem = build_problem(case, hydrodynamics, stored["equivalents"])
    parts: Stored = {"known_unconstrained": _load_response(problem, stored["unconstrained"])}
    parts["known_needed"] = stored["needed"]
    parts["most_needed"] = stored["needed"]
    parts["outcome"] = _load_outcome(problem, stored["outcome"])
    parts["known_passive"] = _load_outcome(problem.passive, stored["passive"])
    parts["known_closest"] = _load_response(problem, stored["closest"])
    if case.devices == 1:
        return Solution(case, problem, **parts)
    independent = stored["independent"]
    if independent:
        response = _load_response(problem, independent["response"])
        parts["known_independent"] = Independent(**independent | {"response": response})
    return ArraySolution(case, problem, **parts, known_isolated_powers=stored["isolated_powers"])


def _dump_outcome(outcome: Optimum) -> Stored:
    return vars(outcome) | {"control": _dump_response(outcome.control)}


def _load_outcome(problem: Problem, stored: Stored) -> Optimum:
    return replace(Optimum(**stored), control=_load_response(problem, stored["control"]))


def _dump_response(response: Response | None) -> Stored | None:
    if not response:
        return None
    gains = response.gains and vars(response.gains)
    if isinstance(response, SimulatedResponse):  # Simulating it again is quicker than storing it.
        return {"gains": gains}
    return {
        "velocity": [response.pto_velocity.real.tolist(), response.pto_velocity.imag.tolist()],
        "mean_stroke": response.problem.mean_strokes.tolist(),
        "knots": response.problem.knots,
        "gains": gains,
    }


def _load_response(problem: Problem, stored: Stored | None) -> Response | None:
    if not stored:
        return None
    gains = stored["gains"] and Gains.of(**stored["gains"])
    if "velocity" not in stored:
        return Referee(problem, Details()).response(gains)
    real, imaginary = np.array(stored["velocity"])
    grid = replace(with_harmonics(problem, real.shape[1]), knots=stored["knots"])
    return Response(grid.displaced(np.array(stored["mean_stroke"])), real + 1j * imaginary, gains)
